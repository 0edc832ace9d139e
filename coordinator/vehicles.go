package coordinator

import (
	"context"
	"math/rand/v2"
	"time"

	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/search"
	"github.com/archipel/archipel/internal/search/finish"
	"github.com/archipel/archipel/island"
)

// byVehicle is the goal with no limit on orders: the highest gain on the forecast. Gains
// are exact, so the best plan so far is the one with the highest that has been reported.
type byVehicle struct{ *solver }

func newByVehicle(s *solver) *byVehicle {
	idle := s.Problem.Idle()
	s.best = candidate{idle, s.judge.Evaluate(idle), []byte{}}
	return &byVehicle{s}
}

func (s *byVehicle) adopt(c candidate) { s.best, s.ready.isBehind = c, true }

func (s *byVehicle) bestPlan() island.Individual { return s.best.Individual }

func (s *byVehicle) firstPlan() island.Individual {
	return s.bestOf(s.best.Individual, search.FirstPlans(s.judge.Evaluator), func(x island.Individual) float64 {
		s.judge.Repair(x)
		return s.judge.Evaluate(x)
	})
}

func (s *byVehicle) noteLocal(r *islandState) {
	r.verified = true
	if r.Gain <= s.best.gain {
		return
	}
	if x, err := s.Problem.Scheme().Decode(r.Genes, s.best.Individual); err == nil {
		s.adopt(candidate{x, r.Gain, r.Genes})
	}
}

// verifyBestClaim scores the best plan that a worker claims to have, if that would
// be a new best, and reports whether there was one.
func (s *byVehicle) verifyBestClaim() bool {
	claim := s.tracker.bestUnverified()
	if claim == nil || claim.Gain <= s.best.gain {
		return false
	}
	// The genes are put back only if they prove good, so ones that cause a panic are not tried twice.
	genes := claim.Genes
	claim.Genes, claim.verified = nil, true
	gain, valid := s.considerGenes(genes)
	if valid && gain >= claim.Gain-gainTolerance {
		claim.Genes = genes
	} else {
		s.tracker.falseClaims++
	}
	return true
}

func (s *byVehicle) considerStart() {
	for _, genes := range s.Start {
		s.considerGenes(genes)
	}
}

// considerGenes is consider for an encoded plan, which may not be valid.
func (s *byVehicle) considerGenes(genes []byte) (gain float64, valid bool) {
	x, err := s.Problem.Scheme().Decode(genes, s.best.Individual)
	if err != nil {
		return 0, false
	}
	return s.consider(x), true
}

// consider scores a plan, and keeps it if it is the best so far.
func (s *byVehicle) consider(x island.Individual) (gain float64) {
	s.judge.Repair(x)
	gain = s.judge.Evaluate(x)
	if gain > s.best.gain {
		s.judge.Settle(x)
		s.adopt(candidate{x, gain, s.Problem.Scheme().Encode(x)})
	}
	return gain
}

func (s *byVehicle) finishingTime() time.Duration {
	actions := len(s.Problem.Actions(s.best.Individual))
	return min(s.budget.appraisingTime(actions, s.tracker.timePerEvaluation())+s.streetTime(), s.budget.share(optionalShare))
}

// streetTime is the time that is kept for the street's figures.
func (s *byVehicle) streetTime() time.Duration {
	if s.Problem.Calm() == nil {
		return 0
	}
	return min(finish.StreetTime(s.Problem, s.pace()), s.budget.share(streetShare))
}

func (s *byVehicle) finish(whole context.Context) (*plan.Outcome, error) {
	ctx, cancel := endingSooner(whole, s.streetTime())
	defer cancel()

	s.replaceBrokenJudge()
	s.attempt("joining the islands' plans", func() {
		s.verifyClaims(ctx)
		if s.tracker.summary().Generations == 0 {
			s.considerStart()
			s.consider(s.firstPlan())
		}
		s.makeReady(s.best.Individual)
		s.aggregate(ctx)
	})

	s.replaceBrokenJudge()
	final := s.best.Individual
	var appraisal *finish.Appraisal
	s.attempt("working out what each instruction is worth", func() {
		appraisal = s.appraise(ctx)
		final = appraisal.Plan
	})

	s.replaceBrokenJudge()
	out, listing, err := s.describe(final)
	if err != nil {
		return nil, err
	}
	if appraisal != nil {
		s.attempt("noting what each instruction is worth", func() { appraisal.Annotate(out.Plan, listing.Actions) })
	}
	s.attempt("working out what each order is worth", func() { finish.WeighOrders(ctx, s.judge.Evaluator, final, out.Plan, listing.Orders) })
	s.keepUnchecked(out, final)
	if len(listing.Actions) > 0 {
		if gains, sampled := s.noiseSamples(ctx, final); sampled {
			finish.Range(out.Plan, gains)
		}
	}
	if s.Problem.Calm() != nil {
		s.keepUnchecked(out, final)
		s.attempt("trying the plan on the street", func() { finish.OnStreet(whole, s.Problem, final, out.Plan, s.pace()) })
	}
	return out, nil
}

// aggregate copies into the best plan each part of the other islands' plans that
// improves it. It takes a third of the time left at most.
func (s *byVehicle) aggregate(ctx context.Context) {
	if end, bounded := ctx.Deadline(); bounded {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, time.Until(end)/3)
		defer cancel()
	}
	scheme := s.Problem.Scheme()
	joined := island.New(scheme, s.best.Individual, s.judge, island.Settings{Population: 2}, rand.New(rand.NewPCG(s.Search.Seed, 0)))
	for _, is := range s.tracker.ranked() {
		if donor, err := scheme.Decode(is.Genes, s.best.Individual); err == nil && ctx.Err() == nil {
			joined.Graft(ctx, donor)
		}
	}
	s.best.Individual, s.best.gain = joined.Best()
}

// appraise works out what each instruction is worth. It leaves time for the fewest
// noise samples that give a range, unless they would take over half of the time left.
func (s *byVehicle) appraise(ctx context.Context) *finish.Appraisal {
	sampling := s.budget.samplingTime(finish.FewestSamples)
	if end, bounded := ctx.Deadline(); bounded && 2*sampling < time.Until(end) {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, end.Add(-sampling))
		defer cancel()
	}
	return finish.Appraise(ctx, s.judge.Evaluator, s.best.Individual)
}
