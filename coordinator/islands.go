package coordinator

import (
	"context"
	"fmt"
	"runtime"
	"sync"

	"github.com/archipel/archipel/internal/guard"
	"github.com/archipel/archipel/internal/model/forecast"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/search"
	"github.com/archipel/archipel/internal/search/cores"
	"github.com/archipel/archipel/internal/search/race"
)

// localIslands are the islands that run in the coordinator's process, each in a
// goroutine of its own.
type localIslands struct {
	wake    chan struct{}   // signalled when events is not empty
	stopped []chan struct{} // one for each island, closed when its goroutine ends
	// borrower is the one of stopped whose island uses the judge's evaluator, or nil.
	borrower chan struct{}

	mu     sync.Mutex
	events []islandEvent // not yet read by the solver
}

// islandEvent is a local island's report, or the panic that ended the island.
type islandEvent struct {
	report     plan.IslandReport // after a panic, only the names
	err        error
	brokeJudge bool // the island panicked while it had the judge's evaluator
}

func (l *localIslands) put(event islandEvent) {
	l.mu.Lock()
	l.events = append(l.events, event)
	l.mu.Unlock()
	select {
	case l.wake <- struct{}{}:
	default:
	}
}

func (l *localIslands) take() (events []islandEvent) {
	l.mu.Lock()
	defer l.mu.Unlock()
	events, l.events = l.events, nil
	return events
}

// start makes the judge and a first answer, and starts the local islands.
//
// With no workers' plans to check, the judge has nothing to do until the search
// ends, so the first island borrows its evaluator. That saves an evaluator's
// memory, and the final plan is then quick to score, being close to the last one scored.
func (s *solver) start(ctx context.Context) *localIslands {
	local := &localIslands{wake: make(chan struct{}, 1)}
	p := s.Problem
	defer s.claim(1)()
	if p.LimitsOrders() {
		s.shared = race.NewShared(p, s.Search.Seed)
		s.sketchesOnly = s.shared.SketchesOnly
	}
	s.assignUndisturbed()
	makeJudge := sync.OnceValue(func() *forecast.Judge {
		var judge *forecast.Judge
		s.budget.assignment = cores.Time(func() { judge = forecast.NewJudge(p) })
		return judge
	})
	if s.sketchesOnly {
		s.shared.Damage = sync.OnceValue(func() float64 { return makeJudge().Damage() })
	}

	s.lendsJudge = s.Remote == nil && s.Islands > 0 && !s.sketchesOnly
	for index := range s.Islands {
		if ctx.Err() == nil && (index > 0 || !s.lendsJudge) {
			s.startIsland(ctx, local, index, nil)
		}
	}
	s.judge, s.budget.large = makeJudge(), p.IsLarge()
	if s.sketchesOnly {
		s.awaitUndisturbed()
		s.shared.Damage() // after which nothing but the solver holds on to the judge
	}
	if p.LimitsOrders() {
		s.goal = newByOrders(s)
	} else {
		s.goal = newByVehicle(s)
	}
	if s.Remote != nil || p.LimitsOrders() {
		s.attempt("scoring the plans to start from", s.goal.considerStart)
	}
	s.budget.slowdown = cores.Slowdown()
	s.prepareFirstAnswer()
	if s.lendsJudge && (s.Deadline.IsZero() || s.budget.left() > 0) {
		local.borrower = s.startIsland(ctx, local, 0, s.judge.Evaluator)
	}
	return local
}

// assignUndisturbed starts on the day with no incident. No plan has a score without it, so it has one
// core while the judge has another. On a large problem, collections let each step reuse the last one's memory.
func (s *solver) assignUndisturbed() {
	collect := func() {}
	if s.sketchesOnly {
		collect = runtime.GC
	}
	collect()
	s.awaitUndisturbed = sync.OnceFunc(func() {
		s.Problem.Undisturbed()
		collect()
	})
	// A panic is repeated, and so reported, when the result is asked for.
	guard.Go(s.awaitUndisturbed, func(error) {})
}

// startIsland runs an island with a borrowed evaluator, or with its own if that is
// nil. It returns a channel that is closed when the island has stopped.
func (s *solver) startIsland(ctx context.Context, local *localIslands, index int, borrowed *forecast.Evaluator) chan struct{} {
	name := fmt.Sprintf("%s/%d", s.Worker, index+1)
	task := search.Task{
		Problem: s.Problem, Search: s.Search, Migration: s.Migration, Start: s.Start,
		Worker: s.Worker, Island: name, Index: index, Port: s.Transport.Open(name), Evaluator: borrowed, Shared: s.shared,
		Report: func(r plan.IslandReport) { local.put(islandEvent{report: r}) },
	}
	stopped := make(chan struct{})
	local.stopped = append(local.stopped, stopped)
	go func() {
		defer close(stopped)
		if err := guard.Run(func() { runIsland(ctx, task, s.awaitUndisturbed) }); err != nil {
			local.put(islandEvent{report: plan.IslandReport{Worker: task.Worker, Island: name}, err: err, brokeJudge: borrowed != nil})
		}
	}()
	return stopped
}

func runIsland(ctx context.Context, task search.Task, awaitUndisturbed func()) {
	defer task.Port.Close()
	if task.Evaluator == nil {
		// Waiting for the undisturbed day leaves the judge a core to itself, and
		// this island's evaluator can then reuse that day's memory.
		awaitUndisturbed()
		if ctx.Err() != nil {
			return
		}
	}
	search.Run(ctx, task)
}

// awaitLastReports reads the last reports of islands that have been told to stop.
// It waits for the island with the judge's evaluator however long that takes, since
// nothing can be scored without it, and for the others only as long as the budget allows.
func (s *solver) awaitLastReports(local *localIslands) {
	grace, cancel := context.WithTimeout(context.Background(), s.budget.stopGrace())
	defer cancel()
	if local.borrower != nil {
		s.readLocal(local)
		s.offerReady()
		<-local.borrower
	}
	for _, stopped := range local.stopped {
		select {
		case <-stopped:
		case <-grace.Done():
		}
	}
	s.readLocal(local)
	s.drainRemote()
}
