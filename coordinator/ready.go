package coordinator

import (
	"slices"
	"time"

	"github.com/archipel/archipel/internal/model/forecast"
	"github.com/archipel/archipel/internal/output/words"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/search/finish"
	"github.com/archipel/archipel/island"
)

// ready is the answer that is given if the finishing work does not end in time.
type ready struct {
	outcome *plan.Outcome     // nil until there is one
	plan    island.Individual // vehicle by vehicle
	// isBehind says that the solver has a better plan, which it has yet to describe.
	isBehind bool
}

// describe scores a plan and puts it into words. It does not start once the answer has been given.
func (s *solver) describe(x island.Individual) (*plan.Outcome, forecast.Listing, error) {
	if err := s.keeper.waiting.Err(); err != nil {
		return nil, forecast.Listing{}, err
	}
	out, listing, err := s.judge.Outcome(x)
	if err == nil {
		words.Describe(out)
	}
	return out, listing, err
}

// prepareFirstAnswer makes the best of the first plans ready, and leaves the judge as an island expects it.
func (s *solver) prepareFirstAnswer() {
	// A job that is late already loses little by the usual finishing, if its forecasts are quick.
	if s.Deadline.IsZero() || s.budget.left() == 0 && s.pace().IsQuick() {
		return
	}
	s.keepsReady = true
	s.attempt("making a first answer ready", func() {
		s.makeReady(s.goal.firstPlan())
		if s.lendsJudge {
			s.judge.Settle(s.Problem.Idle())
		}
	})
	s.replaceBrokenJudge()
}

// bestOf returns whichever has the highest score, of a plan and some others. On a large
// problem, or if the time is up and forecasts are slow, it stops at the first that beats the plan.
func (s *solver) bestOf(best island.Individual, others []island.Individual, score func(island.Individual) float64) island.Individual {
	highest := score(best)
	for _, x := range others {
		if scored := score(x); scored > highest {
			best, highest = x, scored
			if s.sketchesOnly || !s.Deadline.IsZero() && s.budget.left() == 0 && !s.pace().IsQuick() {
				break
			}
		}
	}
	return best
}

// makeReady has a plan that has not been through the finishing work stand by for the
// deadline, unless it loses on the forecast.
func (s *solver) makeReady(x island.Individual) {
	if !s.keepsReady {
		return
	}
	if s.ready.outcome == nil || !x.Equal(s.ready.plan) {
		out, _, err := s.describe(x)
		if err == nil && (out.Plan.Gain >= 0 || x.Equal(s.Problem.Standing())) {
			s.keepUnchecked(out, x)
			return
		}
	}
	s.ready.isBehind = false
	s.offerReady()
}

// keepUnchecked has a copy of an outcome stand by for the deadline, with a warning that the finishing work may yet change it.
func (s *solver) keepUnchecked(out *plan.Outcome, x island.Individual) {
	out = out.Clone()
	finish.WarnOfNoChecks(out.Plan)
	s.keepReady(out, x)
}

// keepReady has an outcome stand by for the deadline. The caller must not change it afterwards.
func (s *solver) keepReady(out *plan.Outcome, x island.Individual) {
	s.ready = ready{outcome: out, plan: slices.Clone(x)}
	s.offerReady()
}

// noteBetterPlan says that the answer which is ready is no longer the best.
func (s *solver) noteBetterPlan() {
	s.ready.isBehind = true
	s.offerReady()
}

// offerReady gives the keeper the answer that is ready, with the search's latest figures.
func (s *solver) offerReady() {
	if s.ready.outcome == nil || !s.keepsReady {
		return
	}
	a := s.answerWith(s.ready.outcome)
	a.due = s.budget.end()
	if s.ready.isBehind {
		a.due = a.due.Add(max(0, s.budget.share(graceShare)))
	}
	s.keeper.offer(a)
}

// answerWith returns an answer that is due at once.
func (s *solver) answerWith(out *plan.Outcome) answer {
	if s.firstAnswer.IsZero() {
		s.firstAnswer = time.Now()
	}
	a := answer{outcome: out, search: s.tracker.summary(), history: slices.Clip(s.tracker.history), warnings: slices.Clip(s.warnings)}
	a.firstAt = s.firstAnswer
	a.search.Mode, a.search.Seed = s.Search.Mode, s.Search.Seed
	a.search.Seconds, a.search.StoppedBy = s.searchTook.Seconds(), s.stoppedBy
	if s.stoppedBy == "" {
		a.search.Seconds, a.search.StoppedBy = time.Since(s.budget.start).Seconds(), plan.StoppedByTimeLimit
	}
	return a
}
