package search

import (
	"context"
	"slices"

	"github.com/archipel/archipel/config"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/search/ordermoves"
	"github.com/archipel/archipel/internal/search/race"
	"github.com/archipel/archipel/island"
)

// orderSearch is the search for a few orders: a row for each series of vehicles, scored
// on the street. From time to time it reviews its progress, and takes more days if it
// gains no more than luck would.
type orderSearch struct {
	*searcher
	evaluator *race.Evaluator
	proposer  *ordermoves.Proposer // nil in the paper's mode
	drafting  *draftSearch         // nil if a sketch does not suit the problem
	reviewed  struct {
		evaluations, generations int
		score                    float64
	}
}

// startOrderSearch starts from the drafts, if there are any, and from the first plans.
func startOrderSearch(ctx context.Context, s *searcher, drafting *draftSearch) {
	o, settings := &orderSearch{searcher: s, drafting: drafting}, islandSettings(s.task, paperOrderDefaults, memeticOrderDefaults)
	var sketcher *race.Sketcher
	var seeds []island.Individual
	if drafting != nil {
		sketcher = drafting.sketcher
		seeds = drafting.handOver(settings.Population)
	}
	e := s.task.Shared.NewEvaluator(s.task.Evaluator, sketcher)
	o.evaluator = e
	if s.task.Search.Mode != config.Paper {
		o.proposer = ordermoves.New(e.Expander, s.task.Shared.Survey())
		settings.Proposer = o.proposer
		if drafting != nil {
			o.proposer.Screen = e.Screen
		}
	}
	if drafting == nil {
		seeds = append(s.decodeStart(e.Idle), ordermoves.FirstPlans(e.Expander)...)
	}
	// Reports are of the drafts until this population has been scored.
	proven := island.New(e.Scheme, e.Idle, e, settings, s.rng)
	e.BeforeWork = func() bool {
		s.betweenSteps()
		return ctx.Err() == nil
	}
	proven.Seed(ctx, seeds)
	if drafting == nil || ctx.Err() == nil {
		s.method, s.scheme, s.island = o, e.Scheme, proven
		s.stallLimit = stallLimit(e.Scheme, settings, triesPerOrderChoice)
	}
}

func (o *orderSearch) advance(ctx context.Context) {
	_, before := o.island.Best()
	o.focus(o.proposer, o.status.Generations)
	o.step(ctx, 0)
	if o.borrows() {
		o.island.Graft(ctx, o.drafting.nextDonor(ctx))
	}
	if o.evaluator.Evaluations()-o.reviewed.evaluations >= reviewEvaluations*max(1, o.evaluator.Days()) || o.status.Generations-o.reviewed.generations >= reviewGenerations {
		o.review(ctx)
	}
	if _, after := o.island.Best(); after != before {
		o.improvedAt = o.status.Generations
	}
}

// review gives the drafts the best plan to build on, and takes more days if they are needed.
func (o *orderSearch) review(ctx context.Context) {
	if best, _ := o.island.Best(); o.borrows() {
		o.drafting.drafts.Welcome(ctx, slices.Clone(best))
	}
	if o.needsMoreDays() && o.evaluator.TakeMoreDays() {
		o.island.Rescore(ctx)
	}
	o.reviewed.evaluations, o.reviewed.generations = o.evaluator.Evaluations(), o.status.Generations
	_, o.reviewed.score = o.island.Best()
}

// borrows reports whether drafts are crossed with the best plan.
func (o *orderSearch) borrows() bool {
	return o.drafting != nil && o.proposer != nil && o.island.PCross > 0
}

// needsMoreDays reports whether the scores have become too rough for the search to go on by.
func (o *orderSearch) needsMoreDays() bool {
	best, score := o.island.Best()
	if score-o.reviewed.score < clearProgress*o.evaluator.Luck() {
		return true
	}
	return o.evaluator.Days() == 0 && !o.evaluator.IsBorneOut(best)
}

func (o *orderSearch) gain(x island.Individual, _ float64) float64 {
	return o.evaluator.ForecastGain(x)
}

func (o *orderSearch) count(r *plan.IslandReport) {
	r.Operators = nil
	if o.drafting != nil {
		o.drafting.count(r)
	}
	r.Evaluations, r.Days = o.evaluator.Evaluations(), 1+o.evaluator.Days()
	r.Operators = append(r.Operators, operatorsOf(o.island, plan.OnStreet)...)
}

func (o *orderSearch) bearsOut(claimed, scored float64) bool {
	return race.BearsOut(claimed, scored, o.task.Evaluator.Damage())
}

func (o *orderSearch) migrates() bool { return true }
