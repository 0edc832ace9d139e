package search

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/archipel/archipel/config"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/search/ordermoves"
	"github.com/archipel/archipel/internal/search/race"
	"github.com/archipel/archipel/island"
)

// draftSearch evolves drafts: plans of a few orders that are scored on the sketch alone. That is
// quick enough for a population of very different plans. A search over orders starts with it, and then
// hands over to an orderSearch, unless the problem is too large for anything but the sketch.
type draftSearch struct {
	*searcher
	drafts   *island.Island
	sketcher *race.Sketcher
	proposer *ordermoves.Proposer // nil in the paper's mode
	// The task's plans to start from, and the playbook's.
	start, playbook []island.Individual

	began       time.Time
	lenient     bool // the sketch is, as it is at first
	generations int  // its own, which the task counts only if it never hands over
	bestAt      int  // the generation of its last new best
}

func startDraftSearch(ctx context.Context, s *searcher, sketcher *race.Sketcher) {
	d := &draftSearch{searcher: s, began: s.task.Now(), sketcher: sketcher, start: s.decodeStart(sketcher.Idle), playbook: ordermoves.FirstPlans(sketcher.Expander)}
	settings := islandSettings(s.task, paperOrderDefaults, memeticDraftDefaults)
	if s.task.Search.Mode != config.Paper {
		d.proposer = ordermoves.New(sketcher.Expander, s.task.Shared.Survey())
		d.proposer.AddsService = true
		settings.Proposer = d.proposer
	}
	d.lenient = len(d.start) == 0 // a plan to start from is past the trough that leniency is for
	sketcher.SetLenient(d.lenient)
	d.drafts = island.New(sketcher.Scheme, sketcher.Idle, sketcher, settings, s.rng)
	s.method, s.scheme, s.island = d, sketcher.Scheme, d.drafts
	s.stallLimit = stallLimit(s.scheme, settings, triesPerOrderChoice)

	// The playbook's plans are small and ahead at first, so they would crowd out the full ones.
	seeds := slices.Concat(d.start, d.fullPlans())
	if d.proposer == nil || s.task.Shared.SketchesOnly {
		seeds = append(seeds, d.playbook...)
	}
	d.drafts.Seed(ctx, seeds)
}

// fullPlans returns random plans that use all their orders, or none in the paper's mode.
func (d *draftSearch) fullPlans() (plans []island.Individual) {
	if d.proposer == nil {
		return nil
	}
	d.proposer.Focus(func(int) bool { return true })
	for range fullPlans {
		plans = append(plans, d.proposer.FullPlan(d.rng))
	}
	return plans
}

func (d *draftSearch) advance(ctx context.Context) {
	d.evolve(ctx)
	stalled := d.generations-d.bestAt >= draftPatience
	switch {
	case ctx.Err() != nil:
	case d.lenient:
		if stalled || d.sketcher.Estimates() >= lenientEstimates {
			d.endLeniency(ctx)
		}
	case !d.task.Shared.SketchesOnly:
		if stalled || d.sketcher.Estimates() >= draftEstimates || len(d.start) > 0 || d.isLate() {
			startOrderSearch(ctx, d.searcher, d)
		}
	default:
		if stalled && d.sketcher.TakeMoreDays() {
			d.drafts.Rescore(ctx)
			d.bestAt = d.generations
		}
		d.status.Generations++
		d.improvedAt = d.status.Generations - (d.generations - d.bestAt)
	}
	d.betweenSteps()
}

// isLate reports whether the drafts have had their share of the time. With a limit on generations, time plays no part.
func (d *draftSearch) isLate() bool {
	t := &d.task
	return !t.End.IsZero() && t.Search.Generations == 0 && t.Now().Sub(d.began).Seconds() > draftShare*t.End.Sub(d.began).Seconds()
}

// endLeniency scores the drafts as they really do. New full plans then get a chance, since on
// some networks no number of buses is enough, and a plan that draws fewer people does better.
func (d *draftSearch) endLeniency(ctx context.Context) {
	d.lenient, d.bestAt = false, d.generations
	d.sketcher.SetLenient(false)
	d.drafts.Rescore(ctx)
	d.drafts.Seed(ctx, d.fullPlans())
}

// nextDonor lets the drafts evolve for one more generation, and returns one of them.
func (d *draftSearch) nextDonor(ctx context.Context) island.Individual {
	if d.generations-d.bestAt >= restartPatience {
		d.drafts.Restart(ctx, d.fullPlans())
		d.bestAt = d.generations
	}
	d.evolve(ctx)
	drafts, _ := d.drafts.Emigrants(d.drafts.Population)
	return drafts[d.rng.IntN(len(drafts))]
}

// handOver returns the plans from which the search on the street starts: the best few drafts, the task's own,
// and those of the playbook that the sketch does not put far behind. Each takes long to score.
func (d *draftSearch) handOver(drafts int) []island.Individual {
	plans, scores := d.drafts.Emigrants(drafts)
	for _, x := range d.playbook {
		if d.sketcher.Evaluate(x) >= scores[0]-playbookDoubt*math.Abs(d.damage()) {
			plans = append(plans, x)
		}
	}
	return append(plans, d.start...)
}

// evolve runs one generation.
func (d *draftSearch) evolve(ctx context.Context) {
	d.focus(d.proposer, d.generations)
	_, before := d.drafts.Best()
	d.drafts.Step(ctx, 0)
	d.generations++
	if _, after := d.drafts.Best(); after > before {
		d.bestAt = d.generations
	}
}

func (d *draftSearch) gain(x island.Individual, _ float64) float64 {
	if d.task.Shared.SketchesOnly {
		return d.sketcher.Gain(x)
	}
	return d.task.Evaluator.Gain(d.sketcher.Expand(x).Vehicles)
}

func (d *draftSearch) count(r *plan.IslandReport) {
	r.Estimates, r.Operators = d.sketcher.Estimates(), operatorsOf(d.drafts, plan.OnSketch)
	if d.task.Shared.SketchesOnly && !d.lenient {
		r.Days = d.sketcher.Days()
	}
}

func (d *draftSearch) bearsOut(claimed, scored float64) bool {
	return race.BearsOut(claimed, scored, d.damage())
}

// migrates is false before the drafts are handed over. Islands that keep apart until then end up
// with plans of different shapes, and the best shape is seldom the one that leads at first.
func (d *draftSearch) migrates() bool {
	return d.task.Shared.SketchesOnly && !d.lenient
}
