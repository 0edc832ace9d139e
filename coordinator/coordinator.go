// Package coordinator runs one job from start to answer. It starts islands, reads
// their reports and those of any workers' islands, stops the search in time for
// the deadline, joins the best plans, and scores the result itself. It keeps an
// answer ready all along, and gives that one if the finishing work is not done in time.
package coordinator

import (
	"context"
	"fmt"
	"math/rand/v2"
	"runtime"
	"time"

	"github.com/archipel/archipel/config"
	"github.com/archipel/archipel/internal/guard"
	"github.com/archipel/archipel/internal/model/forecast"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/model/street"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/search/cores"
	"github.com/archipel/archipel/internal/search/finish"
	"github.com/archipel/archipel/internal/search/race"
	"github.com/archipel/archipel/island"
	"github.com/archipel/archipel/migration"
)

// Job is a problem to solve by a deadline.
// Its functions are all called from the goroutine that calls Run.
type Job struct {
	Problem   *problem.Problem
	Search    config.Search
	Migration config.Migration
	Deadline  time.Time // when Run must have returned; zero for none
	// Afterwards is the time that the caller has kept for its own work after the deadline.
	// On an overloaded machine that work takes longer, so Run returns sooner.
	Afterwards time.Duration

	Worker    string              // the name of this process
	Islands   int                 // in this process; may be 0 if there are workers
	Transport migration.Transport // nil for one in memory
	Start     [][]byte            // genes to start from

	// Remote brings the reports of workers' islands, whose plans are scored
	// again before they count. It is nil in one process.
	Remote <-chan plan.IslandReport
	// Progress, if set, is called at each new best and a few times a second.
	Progress func(Progress)
	// Searched, if set, is called when the search ends and the finishing work begins.
	Searched func()
	// Panicked, if set, is called with each panic that the job survives. The plan
	// gets a warning in any case.
	Panicked func(error)
}

// Progress is how far a job has come.
type Progress struct {
	Gain  float64 // of the best plan so far, on the forecast
	Genes []byte  // of the best plan so far

	Evaluations, Islands              int
	MigrantsAccepted, MigrantsDropped int
	Left                              time.Duration // until the deadline
}

// solver is a Job under way. Only one goroutine uses it.
type solver struct {
	Job
	keeper  *keeper
	budget  budget
	tracker *tracker
	goal    goal
	best    candidate
	shared  *race.Shared // shared by the local islands; nil with no limit on orders
	// sketchesOnly says that the problem is too large for its islands to forecast any plan.
	sketchesOnly bool
	// awaitUndisturbed returns once the day with no incident has been assigned. Any goroutine may call it.
	awaitUndisturbed func()

	keepsReady  bool // an answer stands by for the deadline
	ready       ready
	firstAnswer time.Time // when one was first ready

	stoppedBy  string // "" while the search goes on
	searchTook time.Duration

	judge *forecast.Judge
	// lendsJudge says that an island has the judge's evaluator during the search.
	lendsJudge bool
	// judgeBroken is set when a panic may have left the judge halfway through a change.
	judgeBroken bool
	warnings    []string // one for each panic that the job has survived
}

// goal is what differs between a job that limits its orders and one that does not.
type goal interface {
	// considerStart looks at the plans to start from.
	considerStart()
	// firstPlan returns the best plan that can be had with no search, vehicle by vehicle.
	firstPlan() island.Individual
	// bestPlan returns the best plan so far, vehicle by vehicle.
	bestPlan() island.Individual
	// noteLocal looks at a local island that has just reported, and can be trusted.
	noteLocal(*islandState)
	// verifyBestClaim scores a worker's plan that would be the best so far, and reports whether there was one.
	verifyBestClaim() bool
	// finishingTime returns the time that finish should get, beyond that for the final score.
	finishingTime() time.Duration
	// finish turns the islands' plans into the answer. Every step but the final score is
	// cut short when the context ends, and left out if it panics.
	finish(context.Context) (*plan.Outcome, error)
}

// Run returns the best plan that it finds by the deadline. If the context ends
// sooner, it returns the best so far. If the deadline passes before any plan has
// been scored, it returns the best of the first plans as soon as it can.
//
// If the deadline overtakes the finishing work, the plan has a warning. The step that
// is under way then ends in the background, and no other starts.
//
// After a panic in the search or in the finishing work, it still returns its best
// plan, with a warning. It returns an error only if it cannot score that plan.
func Run(ctx context.Context, job Job) (out *plan.Outcome, err error) {
	defer guard.Recover(&err)
	if job.Search.Seed == 0 {
		job.Search.Seed = 1 + uint64(rand.Uint32())
	}
	if job.Transport == nil {
		job.Transport = migration.NewMemory(job.Migration.Topology, job.Search.Seed)
	}
	waiting, answered := context.WithCancel(context.Background())
	defer answered()
	searching, stop := withDeadline(ctx, job.Deadline)
	defer stop()

	k := newKeeper(waiting)
	relayed, searched := k.relay(job)
	s := newSolver(relayed, k)
	guard.Go(func() { k.offer(s.solve(ctx, searching, stop)) }, func(err error) { k.offer(answer{err: err}) })
	given := k.await()
	_ = guard.Run(searched) // a panic in it must not cost the answer
	return given.result()
}

func newSolver(job Job, k *keeper) *solver {
	b := budget{start: time.Now(), deadline: job.Deadline, afterwards: job.Afterwards, slowdown: 1}
	return &solver{Job: job, keeper: k, budget: b, tracker: newTracker()}
}

// solve searches and then finishes. The islands run under searching, which stop ends.
func (s *solver) solve(ctx, searching context.Context, stop context.CancelFunc) answer {
	local := s.start(searching)
	stoppedBy := plan.StoppedByInterrupt // also if a panic ends the search
	s.attempt("the search", func() { stoppedBy = s.follow(ctx, local) })
	stop()
	defer s.claim(finish.Players())()
	s.stoppedBy, s.searchTook = stoppedBy, time.Since(s.budget.start)
	if s.Searched != nil {
		s.attempt("ending the search", s.Searched)
	}
	s.attempt("reading the last reports", func() { s.awaitLastReports(local) })
	s.offerReady()
	if err := s.keeper.waiting.Err(); err != nil {
		return answer{err: err}
	}

	if s.budget.large {
		runtime.GC() // so that the finishing work reuses the islands' memory
	}
	finishing, cancel := withDeadline(s.keeper.waiting, s.budget.optionalWorkEnd(stoppedBy == plan.StoppedByInterrupt))
	defer cancel()
	out, err := s.goal.finish(finishing)
	if err != nil {
		return answer{err: fmt.Errorf("score the final plan: %w", err)}
	}
	s.drainRemote()
	return s.answerWith(out)
}

// claim keeps other jobs' islands off some cores, until it is released or the answer has been given.
func (s *solver) claim(count int) (release func()) {
	if s.Deadline.IsZero() {
		return func() {}
	}
	release = cores.Claim(s.Problem, count)
	context.AfterFunc(s.keeper.waiting, release)
	return release
}

// withDeadline is context.WithDeadline, except that the zero time sets no deadline.
func withDeadline(ctx context.Context, deadline time.Time) (context.Context, context.CancelFunc) {
	if deadline.IsZero() {
		return context.WithCancel(ctx)
	}
	return context.WithDeadline(ctx, deadline)
}

// endingSooner returns a context that leaves some time before another's deadline, and half of it at least.
func endingSooner(ctx context.Context, by time.Duration) (context.Context, context.CancelFunc) {
	end, bounded := ctx.Deadline()
	if !bounded {
		return context.WithCancel(ctx)
	}
	return context.WithDeadline(ctx, end.Add(-min(by, time.Until(end)/2)))
}

// pace returns how long the finishing work's steps should take under the present load. Until a local
// island has recorded a day on the street, that goes by the number of people and by the forecast's speed.
func (s *solver) pace() finish.Pace {
	if s.budget.day == 0 {
		s.budget.day = max(time.Duration(street.Effort(s.Problem))*timePerPerson, s.budget.assignment/4)
		if s.budget.large { // its labels are far from fitting in the processor's cache
			s.budget.day = max(s.budget.day, s.budget.assignment)
		}
	}
	day := s.budget.day
	if s.shared != nil && s.shared.DayTime() > 0 {
		day = s.shared.DayTime()
	}
	return finish.Pace{Day: s.budget.slowed(day), Assignment: s.budget.slowed(s.budget.assignment)}
}
