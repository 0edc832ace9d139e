package coordinator

import (
	"context"
	"time"

	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/search/cores"
	"github.com/archipel/archipel/island"
)

// candidate is a plan, in the search's coding, whose gain on the forecast this process has worked out.
type candidate struct {
	island.Individual
	gain  float64
	genes []byte
}

const (
	// progressInterval is the longest time between two calls of Progress.
	progressInterval = 200 * time.Millisecond
	// After scoring a worker's plan, the next one waits until this many times the
	// time that took has passed. So checking takes little from the local islands.
	verifySpacing = 25
	// readySpacing does the same for making the best plan ready as an answer.
	readySpacing = 50
	// gainTolerance, in passenger-minutes, allows for processors that round differently.
	gainTolerance = 1e-3
)

// follow reads the islands' reports and keeps the best plan so far. It returns
// when the search should stop, with the reason.
func (s *solver) follow(ctx context.Context, local *localIslands) (stoppedBy string) {
	timer := time.NewTimer(0)
	defer timer.Stop()
	var verifyAt, readyAt, progressAt time.Time
	if s.sketchesOnly && s.ready.outcome != nil { // the first answer has taken the first check's turn
		verifyAt = time.Now().Add(verifySpacing * s.budget.assignment / 2)
	}
	shownGain := s.best.gain
	for {
		select {
		case <-ctx.Done():
			return plan.StoppedByInterrupt
		case <-local.wake:
			s.readLocal(local)
		case r, open := <-s.Remote:
			s.readRemote(r, open)
		case <-timer.C:
		}
		s.replaceBrokenJudge()
		s.budget.slowdown = cores.Slowdown()

		now := time.Now()
		if now.After(verifyAt) {
			verified := s.goal.verifyBestClaim()
			if verified {
				verifyAt = now.Add(verifySpacing * time.Since(now))
			}
		}
		if s.best.gain != shownGain || now.After(progressAt) {
			s.offerReady()
			s.showProgress()
			shownGain, progressAt = s.best.gain, now.Add(progressInterval)
		}
		left := s.budget.searchLeft(s.goal.finishingTime())
		if reason := s.reasonToStop(ctx, left); reason != "" {
			return reason
		}
		if s.ready.isBehind && !s.lendsJudge && now.After(readyAt) {
			began := time.Now()
			s.makeReady(s.goal.bestPlan())
			readyAt = began.Add(readySpacing * time.Since(began))
			left -= time.Since(began)
		}
		timer.Reset(min(left, progressInterval))
	}
}

// reasonToStop returns "" while the search should go on.
func (s *solver) reasonToStop(ctx context.Context, left time.Duration) string {
	ended, generations := s.tracker.allEnded(s.Islands), s.tracker.leastGenerations()
	limit := s.Search.Generations
	switch {
	case ended && limit > 0 && generations >= limit:
		return plan.StoppedByGenerations
	case left <= 0:
		return plan.StoppedByTimeLimit
	case ended && s.Remote == nil && s.tracker.allFailed():
		return plan.StoppedByInterrupt
	case ended && limit == 0 && generations > 0 && s.Islands > 0 && ctx.Err() == nil:
		return plan.StoppedByConvergence
	}
	return ""
}

func (s *solver) showProgress() {
	if s.Progress == nil {
		return
	}
	p := Progress{Gain: s.best.gain, Genes: s.best.genes, Islands: len(s.tracker.islands), Left: s.budget.left()}
	for _, is := range s.tracker.islands {
		p.Evaluations += is.Evaluations
		p.MigrantsAccepted += is.MigrantsAccepted
		p.MigrantsDropped += is.MigrantsDropped
	}
	p.MigrantsDropped += s.tracker.falseClaims
	s.Progress(p)
}

// readLocal takes in what the local islands have sent.
func (s *solver) readLocal(local *localIslands) {
	for _, event := range local.take() {
		r := event.report
		state := s.tracker.record(r, time.Since(s.budget.start))
		if event.err != nil {
			state.failed, state.verified = true, true
			s.judgeBroken = s.judgeBroken || event.brokeJudge
			s.notePanic("island "+r.Island, event.err)
			continue
		}
		s.goal.noteLocal(state)
	}
}

func (s *solver) readRemote(r plan.IslandReport, open bool) {
	if open {
		s.tracker.record(r, time.Since(s.budget.start))
	} else {
		s.Remote = nil
	}
}

// drainRemote reads the workers' reports that have already arrived.
func (s *solver) drainRemote() {
	for range len(s.Remote) {
		r, open := <-s.Remote
		s.readRemote(r, open)
	}
}

// verifyClaims scores the workers' plans that claim to beat the best. Even if the time
// is up, it goes on until one is true or a few have been false.
func (s *solver) verifyClaims(ctx context.Context) {
	const mostLateChecks = 8
	for checks := 1; ; checks++ {
		falseBefore := s.tracker.falseClaims
		verified := s.goal.verifyBestClaim()
		wasTrue := s.tracker.falseClaims == falseBefore
		if !verified || ctx.Err() != nil && (wasTrue || checks >= mostLateChecks) {
			return
		}
	}
}
