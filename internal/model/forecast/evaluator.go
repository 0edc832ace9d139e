// Package forecast scores plans on a day that goes as timetabled: it times the
// vehicles and moves the passengers, who all know the whole plan.
package forecast

import (
	"errors"
	"math"
	"slices"

	"github.com/archipel/archipel/internal/model/assign"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/model/timetable"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/island"
)

// Evaluator scores plans exactly. It keeps the vehicles and passengers of one
// plan, its anchor, and works out another from the difference, so a plan is the
// quicker to score the closer it is to the anchor.
type Evaluator struct {
	*problem.Problem
	clock      *timetable.Clock
	passengers *assign.Assignment
	baseline   plan.Cost

	anchor, trial state
	changed       []int // the rows in which the clock has the trial's itineraries, not the anchor's
	uncommitted   bool  // the passengers have the trial's times, to be committed or reverted

	ignoreLimits bool // max_actions and max_extra do not apply

	memo        memo
	evaluations int
	visits      []timetable.Visit
}

// state is a plan and what is known of it.
type state struct {
	plan       island.Individual
	hash       uint64
	actions    int
	amendments int // see Problem.Amendments; counted from the standing instructions
	score      float64
}

// NewEvaluator returns an evaluator that is anchored at the plan with no instruction.
func NewEvaluator(p *problem.Problem) *Evaluator {
	e := &Evaluator{Problem: p, clock: timetable.NewClock(&p.Timetable), memo: make(memo, memoSize)}
	e.passengers = assign.New(p.Network(), e.clock.Times)
	e.baseline = e.cost()
	e.anchor.plan, e.trial.plan = slices.Clone(p.Idle()), slices.Clone(p.Idle())
	for r, row := range p.Idle() {
		e.anchor.amendments += p.Amendments(r, p.Standing()[r], row)
	}
	e.anchor.score = e.score(e.anchor)
	return e
}

// Evaluations returns how many plans have had their passengers assigned.
func (e *Evaluator) Evaluations() int { return e.evaluations }

// Damage returns what the incidents cost with no plan.
func (e *Evaluator) Damage() float64 { return e.baseline.Total - e.Undisturbed().Total }

// Work returns a count that grows in step with the time spent on evaluations.
func (e *Evaluator) Work() int { return e.passengers.Work() }

// Repair takes out of a plan, in place, what its spare buses cannot do.
func (e *Evaluator) Repair(x island.Individual) { e.Problem.Repair(x, e.anchor.plan) }

// Evaluate returns the gain of a repaired plan, or minus infinity if it breaks a
// rule. Where instructions already stand, it is the changes to them that cost an action.
func (e *Evaluator) Evaluate(x island.Individual) float64 {
	if e.isScoredTrial(x) {
		return e.trial.score
	}
	e.startTrial(x)
	if score, known := e.memo.get(e.trial.hash); known {
		e.changed = e.changed[:0]
		return score
	}
	if _, err := e.scoreTrial(); err != nil {
		return math.Inf(-1)
	}
	e.memo.put(e.trial.hash, e.trial.score)
	return e.trial.score
}

// Estimate returns roughly how much more than the anchor a repaired plan gains,
// for a small part of the work of evaluating it.
func (e *Evaluator) Estimate(x island.Individual) float64 {
	e.startTrial(x)
	if score, known := e.memo.get(e.trial.hash); known {
		e.changed = e.changed[:0]
		return score - e.anchor.score
	}
	if _, _, err := e.setRuns(); err != nil {
		return math.Inf(-1)
	}
	loss := e.passengers.Estimate(assign.Weights(e.Weights)) + e.ActionCost*float64(e.trial.amendments-e.anchor.amendments)
	e.uncommitted = false // the estimate has reverted the passengers
	e.revert()
	return -loss
}

// Difference returns a hash of how a plan differs from the anchor.
func (e *Evaluator) Difference(x island.Individual) uint64 {
	e.startTrial(x)
	e.changed = e.changed[:0]
	return e.trial.hash - e.anchor.hash
}

// WithinLimits returns a repaired plan without the instructions that exceed max_actions, and
// without those of the runs that end too late.
func (e *Evaluator) WithinLimits(x island.Individual) island.Individual {
	x = e.Trim(x)
	for r := e.rowPastLimit(x); r != noRow; r = e.rowPastLimit(x) {
		x[r] = e.Idle()[r]
	}
	return x
}

// What is returned instead of the row that breaks a rule.
const (
	noRow     = -1 // no rule is broken
	wholePlan = -2 // the rule is on the plan as a whole
)

func (e *Evaluator) rowPastLimit(x island.Individual) int {
	e.startTrial(x)
	_, row, _ := e.timeTrial()
	return row
}

// Settle makes a plan the anchor, unless it breaks a rule.
func (e *Evaluator) Settle(x island.Individual) { _, _ = e.settle(x) }

func (e *Evaluator) settle(x island.Individual) (row int, err error) {
	if !e.isScoredTrial(x) {
		e.startTrial(x)
		if row, err := e.scoreTrial(); err != nil {
			return row, err
		}
	}
	e.passengers.Commit()
	plan := e.anchor.plan
	e.anchor, e.uncommitted, e.changed = e.trial, false, e.changed[:0]
	e.anchor.plan = append(plan[:0], x...)
	return 0, nil
}

// isScoredTrial reports whether the passengers are assigned to a plan already, and have yet to be committed or reverted.
func (e *Evaluator) isScoredTrial(x island.Individual) bool {
	return e.uncommitted && slices.Equal(x, e.trial.plan)
}

// startTrial makes a plan the trial, and finds the rows in which it differs from the anchor.
func (e *Evaluator) startTrial(x island.Individual) {
	e.revert()
	plan := append(e.trial.plan[:0], x...)
	t := &e.trial
	*t, t.plan = e.anchor, plan
	for r, row := range x {
		if old := e.anchor.plan[r]; row != old && !row.Equal(old) {
			e.changed = append(e.changed, r)
			t.hash += hashRow(r, row) - hashRow(r, old)
			t.actions += e.Amendments(r, e.Idle()[r], row) - e.Amendments(r, e.Idle()[r], old)
			t.amendments += e.Amendments(r, e.Standing()[r], row) - e.Amendments(r, e.Standing()[r], old)
		}
	}
}

// Why a plan is not allowed.
var (
	errTooMany = errors.New("the plan has more instructions than max_actions")
	errTooLate = errors.New("with its instructions it ends more than max_extra later than with no plan")
)

// scoreTrial scores the trial, or returns the row that breaks a rule.
func (e *Evaluator) scoreTrial() (row int, err error) {
	moved, row, err := e.setRuns()
	if err != nil {
		return row, err
	}
	if moved {
		e.passengers.Update()
		e.evaluations++
	}
	e.trial.score = e.score(e.trial)
	return 0, nil
}

// setRuns times the trial's runs, and gives the assignment those whose times change.
func (e *Evaluator) setRuns() (moved bool, row int, err error) {
	runs, row, err := e.timeTrial()
	if err != nil {
		return false, row, err
	}
	for _, run := range runs {
		e.passengers.Set(int(run), e.clock.Times[run])
	}
	e.uncommitted = true
	return len(runs) > 0, noRow, nil
}

// timeTrial returns the runs whose times change under the trial, or the row that breaks a rule.
func (e *Evaluator) timeTrial() (runs []int32, row int, err error) {
	if e.ignoreLimits {
		return e.retime(e.trial.plan), noRow, nil
	}
	if e.MaxActions >= 0 && e.trial.actions > e.MaxActions {
		e.changed = e.changed[:0]
		return nil, wholePlan, errTooMany
	}
	runs = e.retime(e.trial.plan)
	row = e.lateRow(runs)
	if row != noRow {
		return nil, row, errTooLate
	}
	return runs, noRow, nil
}

// retime gives the clock a plan's itineraries in the changed rows, and returns the runs whose
// times change.
func (e *Evaluator) retime(x island.Individual) []int32 {
	for _, r := range e.changed {
		e.visits = e.Vehicle(r).AppendVisits(e.visits[:0], x[r])
		e.clock.Set(e.Rows[r].RunIndex, e.visits)
	}
	return e.clock.Update()
}

// lateRow returns a row of the trial that has instructions and ends too late, or noRow.
func (e *Evaluator) lateRow(moved []int32) int {
	late := func(r int) bool {
		if r < 0 || e.Vehicle(r).IsSpare() {
			return false
		}
		times := e.clock.Times[e.Rows[r].RunIndex]
		return times[len(times)-1].Arrival > e.Rows[r].Deadline && !e.trial.plan[r].Equal(e.Idle()[r])
	}
	if i := slices.IndexFunc(e.changed, late); i >= 0 {
		return e.changed[i]
	}
	for _, run := range moved {
		if r := e.RowOf(run); late(r) {
			return r
		}
	}
	return noRow
}

// revert brings the vehicles and the passengers back to the anchor.
func (e *Evaluator) revert() {
	if e.uncommitted {
		e.passengers.Revert()
	}
	e.retime(e.anchor.plan)
	e.uncommitted, e.changed = false, e.changed[:0]
}

func (e *Evaluator) cost() plan.Cost { return e.Weigh(e.passengers.Cost()) }

func (e *Evaluator) score(s state) float64 {
	return e.baseline.Total - e.cost().Total - e.ActionCost*float64(s.amendments)
}

// Traffic returns the passengers at a cell under the anchor.
func (e *Evaluator) Traffic(row, cell int) assign.Traffic {
	e.revert()
	return e.passengers.TrafficAt(int(e.Rows[row].RunIndex), e.Vehicle(row).Slot(cell))
}

// Gain is like Evaluate, but charges for every instruction, even one that drivers already have.
func (e *Evaluator) Gain(x island.Individual) float64 {
	return e.Evaluate(x) + e.ActionCost*float64(e.trial.amendments-e.trial.actions)
}

// GainBeforeCost is Evaluate with no cost for any instruction.
func (e *Evaluator) GainBeforeCost(x island.Individual) float64 {
	return e.Evaluate(x) + e.ActionCost*float64(e.trial.amendments)
}
