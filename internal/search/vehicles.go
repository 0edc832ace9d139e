package search

import (
	"context"
	"math"

	"github.com/archipel/archipel/config"
	"github.com/archipel/archipel/internal/model/forecast"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/search/moves"
	"github.com/archipel/archipel/internal/search/playbook"
	"github.com/archipel/archipel/island"
)

// vehicleSearch is the search with no limit on orders: a row for each vehicle, scored on
// the forecast. It runs one annealing phase after another (schedule.go).
type vehicleSearch struct {
	*searcher
	evaluator *forecast.Evaluator
	proposer  *moves.Proposer // nil in the paper's mode
	schedule  schedule
}

func startVehicleSearch(ctx context.Context, s *searcher) {
	p, settings := s.task.Problem, islandSettings(s.task, paperDefaults, memeticDefaults)
	v := &vehicleSearch{searcher: s, evaluator: s.task.Evaluator, schedule: newSchedule(hillClimbing)}
	if s.task.Search.Mode != config.Paper {
		v.schedule, v.proposer = newSchedule(memeticPhases...), moves.New(v.evaluator, s.task.Index)
		settings.Proposer = v.proposer
	}
	s.method, s.scheme, s.stallLimit = v, p.Scheme(), stallLimit(p.Scheme(), settings, triesPerChoice)
	s.island = island.New(s.scheme, p.Idle(), reportingEvaluator{v.evaluator, s}, settings, s.rng)
	s.island.Seed(ctx, append(s.decodeStart(p.Idle()), FirstPlans(v.evaluator)...))
}

// advance draws an annealing phase and runs its generations. Afterwards the local
// search returns to the best plan, and copies in each vehicle's change that improves it.
func (v *vehicleSearch) advance(ctx context.Context) {
	best, gainBefore := v.island.Best()
	phase := v.schedule.draw(gainBefore, v.rng)
	if phase.restricted {
		v.proposer.Restrict(v.rng)
		defer v.proposer.Unrestrict()
	}
	if phase.reset {
		v.island.Jump(ctx, v.proposer.ResetRestricted(best))
	}
	for generation := 0; generation < phase.generations && !v.done(ctx); generation++ {
		v.step(ctx, phase.temperatureAt(generation))
	}
	v.island.Retreat(ctx)

	_, gainAfter := v.island.Best()
	phase.learn(gainAfter - gainBefore)
	if gainAfter > gainBefore {
		v.improvedAt = v.status.Generations
	}
}

func (v *vehicleSearch) count(r *plan.IslandReport) {
	r.Evaluations, r.Operators = v.evaluator.Evaluations(), operatorsOf(v.island, plan.OnForecast)
}

func (v *vehicleSearch) gain(_ island.Individual, score float64) float64 { return score }

func (v *vehicleSearch) migrates() bool { return true }

func (v *vehicleSearch) bearsOut(claimed, scored float64) bool {
	return math.Abs(scored-claimed) <= claimTolerance
}

// FirstPlans returns the plans from which a search with no limit on orders starts, beside
// doing nothing: an earlier plan's instructions, and the playbook's answers.
func FirstPlans(e *forecast.Evaluator) (plans []island.Individual) {
	for _, x := range append([]island.Individual{e.Standing()}, playbook.Plans(e.Problem)...) {
		plans = append(plans, e.WithinLimits(x))
	}
	return plans
}

// reportingEvaluator lets a searcher report between two evaluations, as a
// generation on a large network can take seconds.
type reportingEvaluator struct {
	*forecast.Evaluator
	searcher *searcher
}

func (e reportingEvaluator) Evaluate(x island.Individual) float64 {
	e.searcher.betweenSteps()
	return e.Evaluator.Evaluate(x)
}
