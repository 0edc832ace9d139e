// Package finish prepares the best plan of a search for the dispatcher.
//
// For a search over orders, Judge chooses between the islands' plans on the street,
// drops the orders that do not earn their place, and measures the gain on days that
// nothing was chosen on.
//
// For a search with no limit on orders, Appraise drops the instructions that do not
// earn their cost, and finds the worth of each of the others: the gain that the plan
// would lose without it. It picks a shortlist for a control room that cannot give them
// all. GainUnderNoise tries the plan under noise in running times and demand.
package finish

import (
	"context"
	"math"
	"slices"

	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/model/forecast"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/island"
)

// Appraisal is a plan in which every instruction earns its cost.
type Appraisal struct {
	Plan island.Individual
	// Complete is false if the time ran out before every instruction was tried.
	Complete bool

	// worth has no entry for an instruction without which the plan breaks a rule.
	worth         map[problem.Action]float64
	shortlist     []problem.Action // nil if the plan is short anyway, or the time ran out
	shortlistGain float64          // of the shortlist alone
}

// Appraise tries a plan without each of its instructions in turn, and drops any
// without which it scores as well. That changes what the others are worth, so it
// goes round until it has tried them all on the same plan, or ctx ends.
func Appraise(ctx context.Context, e *forecast.Evaluator, x island.Individual) *Appraisal {
	return appraise(ctx, e, x, true)
}

// Weigh is Appraise for a plan that must stay as it is, since its instructions belong to orders.
func Weigh(ctx context.Context, e *forecast.Evaluator, x island.Individual) *Appraisal {
	return appraise(ctx, e, x, false)
}

func appraise(ctx context.Context, e *forecast.Evaluator, x island.Individual, mayDrop bool) *Appraisal {
	a := &Appraisal{Plan: x, worth: map[problem.Action]float64{}}
	e.Settle(x)
	// The score decides what is dropped, and the gain gives the worths. They differ
	// where drivers have instructions already: withdrawing one costs the score an action.
	score, gain, actions := e.Evaluate(x), e.Gain(x), e.Actions(x)
	next, tried := 0, 0 // tried counts since the plan last changed
	for tried < len(actions) {
		if ctx.Err() != nil {
			return a
		}
		next %= len(actions)
		reduced, reducedScore := scoreWithout(e, a.Plan, actions[next])
		if mayDrop && reducedScore >= score {
			e.Settle(reduced)
			a.Plan, score, gain, actions = reduced, reducedScore, e.Gain(reduced), e.Actions(reduced)
			tried = 0
			clear(a.worth)
			continue
		}
		if !math.IsInf(reducedScore, -1) {
			a.worth[actions[next]] = gain - e.Gain(reduced)
		}
		next++
		tried++
	}
	a.Complete = true
	if len(actions) > shortlistLength && ctx.Err() == nil {
		a.shortlist, a.shortlistGain = a.chooseShortlist(ctx, e, actions)
	}
	return a
}

// scoreWithout returns a plan less one instruction, and its score. The score is
// minus infinity if the plan would then break a rule.
func scoreWithout(e *forecast.Evaluator, x island.Individual, action problem.Action) (island.Individual, float64) {
	row := e.Undo(x[action.Row], action)
	if row == nil {
		return nil, math.Inf(-1)
	}
	reduced := x.With(action.Row, row)
	e.Repair(reduced)
	return reduced, e.Evaluate(reduced)
}

// Annotate writes the worths and the shortlist into the plan file of a.Plan, in
// which instruction i stands for actions[i].
func (a *Appraisal) Annotate(pl *plan.Plan, actions []problem.Action) {
	if a.shortlist != nil {
		pl.Shortlist = &plan.Shortlist{Gain: a.shortlistGain}
	}
	for i, action := range actions {
		if worth, known := a.worth[action]; known {
			pl.Instructions[i].Worth = &worth
		}
		if slices.Contains(a.shortlist, action) {
			pl.Shortlist.Instructions = append(pl.Shortlist.Instructions, i)
		}
	}
	if !a.Complete {
		pl.Warn(func(l language.Language) string { return l.Say("warning.instructions_not_weighed") })
	}
}
