package forecast

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/archipel/archipel/internal/model/assign"
	"github.com/archipel/archipel/internal/model/orders"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/model/timetable"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/transit"
	"github.com/archipel/archipel/island"
)

// Judge is an Evaluator that also keeps the runs and journeys of the baseline, so that it can
// report in full what a plan changes.
type Judge struct {
	*Evaluator
	runs     []plan.Run // as they go with no plan
	journeys assign.Journeys
	orders   *orders.Reader

	// What drivers already have: its outcome, or nil, and the orders that this lists.
	earlier  *plan.Outcome
	standing []orders.Order
}

// NewJudge scores the baseline.
func NewJudge(p *problem.Problem) *Judge {
	e := NewEvaluator(p)
	j := &Judge{Evaluator: e, journeys: e.passengers.Journeys(), orders: orders.NewReader(p)}
	for r := range p.Runs {
		run := &p.Runs[r]
		if run.IsSpare() {
			break
		}
		out := run.Trip.PlanRun()
		out.Scheduled, out.Baseline = p.Published[r], appendVisits(nil, run, e.clock.Times[r])
		if out.Scheduled == nil && !run.Resumed {
			out.Scheduled = run.Visits()
		}
		out.Prelude = p.PreludeOf(int32(r))
		j.runs = append(j.runs, out)
	}
	j.earlier, j.standing = j.describeStanding()
	return j
}

func appendVisits(visits []plan.Visit, run *timetable.Run, calls []timetable.TimedCall) []plan.Visit {
	visits = slices.Grow(visits, len(calls))
	for _, c := range calls {
		slot := int(c.Slot)
		visits = append(visits, plan.Visit{
			Stop: run.Stop(slot), Sequence: run.Sequence(slot), Arrival: c.Arrival, Departure: c.Departure, NoBoard: c.NoBoard, NoAlight: c.NoAlight,
		})
	}
	return visits
}

// Outcome scores a plan that breaks no rule, and anchors the judge there. The
// instructions and the orders have no words yet.
func (j *Judge) Outcome(x island.Individual) (*plan.Outcome, Listing, error) {
	if _, err := j.settle(x); err != nil {
		return nil, Listing{}, err
	}
	out, listing := j.describeAnchor()
	j.compareWithStanding(out, listing.Orders)
	return out, listing, nil
}

func (j *Judge) describeAnchor() (*plan.Outcome, Listing) {
	out, actions, runOf := j.describeVehicles()
	timed := j.timeOrders(j.orders.Read(j.anchor.plan), actions, runOf)
	slices.SortStableFunc(timed, func(a, b timedOrder) int { return cmp.Compare(a.first, b.first) })
	return out, Listing{actions, j.addOrders(out, timed)}
}

// describeVehicles returns the anchor's outcome without its orders, what its instructions stand for, and the index of each row's run.
func (j *Judge) describeVehicles() (*plan.Outcome, []problem.Action, map[int]int) {
	p, regulated, actions := j.Problem, j.cost(), j.anchor.actions
	out := &plan.Outcome{
		Midnight: p.Midnight, Now: p.Now, End: p.End, Stops: p.Stops, Routes: p.Routes, Feeds: p.Feeds,
		Incidents: p.Incidents, Finishing: p.Finishing, Atlas: p.Atlas(), Language: p.Language, DerivedTexts: p.DerivedTexts,
		Effects: j.Network().Effects(j.journeys, j.passengers.Journeys()),
		Plan: &plan.Plan{
			Format: plan.Format, Date: p.Date, Now: p.Now.String(), Language: p.Language,
			Gain:    j.baseline.Total - regulated.Total - j.ActionCost*float64(actions),
			Damage:  j.Damage(),
			Actions: actions, Criteria: assign.Improvement(j.baseline, regulated),
			Undisturbed: j.Undisturbed(), Baseline: j.baseline, Regulated: regulated,
			DemandEstimated: j.DemandEstimated, DerivedFlexibility: j.DerivedRules, Carried: j.Carried,
			Orders: []plan.Order{}, Instructions: []plan.Instruction{}, Trips: []plan.Trip{}, Search: plan.Search{Workers: []plan.Worker{}}, Warnings: append([]string{}, j.Warnings...),
		},
	}
	for _, in := range j.Incidents {
		out.Plan.Incidents = append(out.Plan.Incidents, in.Text)
	}
	sorted := j.sortByTime(j.Actions(j.anchor.plan))
	runOf := j.listRuns(out, sorted)
	for _, a := range sorted {
		j.addInstruction(out, a, runOf[a.Row])
	}
	return out, sorted, runOf
}

func (j *Judge) sortByTime(actions []problem.Action) []problem.Action {
	// At one call, the vehicle is sent there before it is held there.
	holdsLast := func(a problem.Action) int {
		if a.Kind == plan.Hold {
			return 1
		}
		return 0
	}
	slices.SortStableFunc(actions, func(a, b problem.Action) int {
		return cmp.Or(cmp.Compare(j.timeOf(a), j.timeOf(b)), a.Row-b.Row, holdsLast(a)-holdsLast(b))
	})
	return actions
}

// listRuns fills in the outcome's runs and the plan's trips, and
// returns the index in the outcome of each row's run that has instructions.
func (j *Judge) listRuns(out *plan.Outcome, actions []problem.Action) map[int]int {
	runOf := map[int]int{}
	for _, a := range actions {
		runOf[a.Row] = 0
	}
	out.Runs = slices.Clone(j.runs)
	var visits []plan.Visit
	p := j.Problem
	for r := range p.Runs {
		run, row, i := &p.Runs[r], p.RowOf(int32(r)), r
		visits = appendVisits(visits[:0], run, j.clock.Times[r])
		if len(visits) == 0 {
			continue
		}
		if run.IsSpare() {
			before := j.clock.Before(int32(r))
			out.Runs, i = append(out.Runs, plan.Run{Vehicle: run.Spare.Vehicle, EmptyFrom: before.Stop, EmptyAt: before.Time}), len(out.Runs)
		}
		if !slices.Equal(visits, out.Runs[i].Baseline) {
			out.Runs[i].Regulated = slices.Clone(visits)
		}
		if _, instructed := runOf[row]; instructed {
			runOf[row], out.Runs[i].Trip = i, len(out.Plan.Trips)
			out.Plan.Trips = append(out.Plan.Trips, j.trip(int32(r), visits))
		}
	}
	return runOf
}

func (j *Judge) trip(r int32, visits []plan.Visit) plan.Trip {
	run := &j.Problem.Runs[r]
	trip := plan.Trip{Vehicle: run.Spare.Vehicle}
	if !run.IsSpare() {
		trip.TripID, trip.StartTime = run.Trip.ID, run.Trip.Start.String()
	}
	for i, v := range visits {
		call := plan.Call{StopID: j.Stops[v.Stop].ID, Hold: int(transit.Minute) * int(j.clock.Itinerary(r)[i].Hold), Arrival: v.Arrival.String(), Departure: v.Departure.String()}
		if v.Sequence != plan.Added {
			call.StopSequence = new(int(v.Sequence))
		}
		trip.Calls = append(trip.Calls, call)
	}
	return trip
}

// Describe scores the plan that some genes stand for.
func Describe(p *problem.Problem, genes []byte) (*plan.Outcome, error) {
	x, err := p.Scheme().Decode(genes, p.Idle())
	if err != nil {
		return nil, fmt.Errorf("read plan: %w", err)
	}
	p.Repair(x, p.Idle())
	out, _, err := NewJudge(p).Outcome(x)
	return out, err
}

// Check tests a plan against the rules, and scores it. With no plan it scores the baseline.
func Check(p *problem.Problem, pl *plan.Plan) (*plan.Outcome, error) {
	out, _, err := NewJudge(p).check(pl)
	return out, err
}

func (j *Judge) check(pl *plan.Plan) (*plan.Outcome, Listing, error) {
	if pl == nil {
		pl = new(plan.Plan)
	}
	reading, errs := j.Read(pl.Trips)
	if len(errs) > 0 {
		return nil, Listing{}, errs[0]
	}
	row, err := j.settle(reading.Individual)
	if err != nil && row == wholePlan {
		return nil, Listing{}, &input.Error{Err: err}
	}
	if err != nil {
		return nil, Listing{}, reading.ErrorAt(row, err)
	}
	return j.Outcome(reading.Individual)
}
