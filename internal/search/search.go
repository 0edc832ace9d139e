// Package search runs one island on a problem. Package island has no clock and no
// network, so this package decides when the island stops, exchanges its migrants
// and reports its best plan.
//
// The island exchanges migrants between its generations (migrate.go). What its rows stand
// for and how they are scored depends on the problem: a few orders, which are drafted on the
// sketch (drafts.go) and must then win on the street (orders.go), or any number of
// instructions that win on the forecast (vehicles.go). The numbers that steer them
// are in parameters.go.
package search

import (
	"context"
	"math"
	"math/rand/v2"
	"time"

	"github.com/archipel/archipel/config"
	"github.com/archipel/archipel/internal/model/forecast"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/search/cores"
	"github.com/archipel/archipel/internal/search/ordermoves"
	"github.com/archipel/archipel/internal/search/race"
	"github.com/archipel/archipel/island"
	"github.com/archipel/archipel/migration"
)

// Task is one island's share of a job.
type Task struct {
	Problem        *problem.Problem
	Search         config.Search
	Migration      config.Migration
	Worker, Island string // names
	// Index differs between a job's islands. It picks the island's random
	// sequence and, under several incidents, the one that it works on first.
	Index int
	Port  migration.Port
	Start [][]byte // encoded plans to start from, beside the playbook's
	// Report is called soon after each new best, about once a second or more in any
	// case, and once at the end. It must not block.
	Report func(plan.IslandReport)

	// Shared is for a problem that limits its orders. The islands of a process share it.
	// If it is nil, Run makes one.
	Shared *race.Shared
	// Evaluator is the island's until Run returns. If it is nil, Run makes one if it needs one.
	Evaluator *forecast.Evaluator
	// Now is the clock by which reports and migrants are sent. If it is nil, that is the real one.
	Now func() time.Time
	// End is when the context is expected to end, by that clock. If it is zero, that is the context's deadline, if it has one.
	End time.Time
}

// method is what differs between the kinds of search.
type method interface {
	// advance runs one generation or more.
	advance(context.Context)
	// count writes into a report how much has been scored, and by which operators.
	count(*plan.IslandReport)
	// migrates reports whether the island takes part in migration for now.
	migrates() bool
	// gain returns the forecast's gain of an individual with some score.
	gain(x island.Individual, score float64) float64
	// bearsOut reports whether a migrant's score here fits the one that its sender claims.
	bearsOut(claimed, scored float64) bool
}

// searcher is the state of a Task under way.
type searcher struct {
	task   Task
	method method
	scheme island.Scheme
	island *island.Island
	rng    *rand.Rand // shared with the island and the proposer

	core  *cores.Searcher
	ended <-chan struct{} // closed when the search's context ends

	improvedAt int // the generation count when the last new best had been found
	stallLimit int // in generations since then
	nextSend   time.Time
	waiting    []migration.Migrant // the last to come before the island took part in migration

	// status is the next report. Its gain, genes and evaluations are as last reported.
	status     plan.IslandReport
	reportedAt time.Time
	reportTook time.Duration
}

// Run searches until the context ends, the generations are done or the island
// has converged. With a limit on generations and no migrant, its course depends
// on the seed alone. It does not close the port.
func Run(ctx context.Context, task Task) {
	s := newSearcher(ctx, task)
	defer s.core.Close()
	s.start(ctx)
	for !s.done(ctx) {
		s.method.advance(ctx)
		s.migrate(ctx)
	}
	s.sendMigrants()
	s.status.Done = true
	s.report()
}

func newSearcher(ctx context.Context, task Task) *searcher {
	s := &searcher{
		task:   task,
		rng:    rand.New(rand.NewPCG(task.Search.Seed, uint64(task.Index))),
		status: plan.IslandReport{Worker: task.Worker, Island: task.Island},
	}
	if task.Now == nil {
		s.task.Now = time.Now
	}
	if task.End.IsZero() {
		s.task.End, _ = ctx.Deadline()
	}
	patience := time.Duration(math.MaxInt64)
	if !s.task.End.IsZero() {
		patience = time.Duration(pauseShare * float64(s.task.End.Sub(s.task.Now())))
	}
	s.core, s.ended = cores.NewSearcher(task.Problem, patience), ctx.Done()
	return s
}

// start builds the island and scores its first population.
func (s *searcher) start(ctx context.Context) {
	if s.task.Problem.LimitsOrders() {
		s.startOverOrders(ctx)
	} else {
		s.makeEvaluator()
		startVehicleSearch(ctx, s)
	}
	s.nextSend = s.task.Now().Add(s.task.Migration.Interval)
}

// betweenSteps reports if that is due, and pauses while other jobs need the cores to answer.
func (s *searcher) betweenSteps() {
	s.reportIfDue()
	s.core.GiveWay(s.ended)
}

func (s *searcher) startOverOrders(ctx context.Context) {
	t := &s.task
	if t.Shared == nil {
		t.Shared = race.NewShared(t.Problem, t.Search.Seed)
	}
	if !t.Shared.SketchesOnly {
		s.makeEvaluator()
	}
	if t.Shared.Survey() == nil {
		startOrderSearch(ctx, s, nil)
	} else {
		startDraftSearch(ctx, s, t.Shared.NewSketcher(s.damage()))
	}
}

func (s *searcher) damage() float64 {
	if s.task.Evaluator == nil {
		return s.task.Shared.Damage()
	}
	return s.task.Evaluator.Damage()
}

func (s *searcher) makeEvaluator() {
	if s.task.Evaluator == nil {
		s.task.Evaluator = forecast.NewEvaluator(s.task.Problem)
	}
}

// focus has a proposer, which may be nil, work on one district for a few generations and then on the
// next. Islands start on different ones, so their improvements add up when they migrate.
func (s *searcher) focus(proposer *ordermoves.Proposer, generation int) {
	if districts := s.task.Shared.Districts(); proposer != nil && districts.Count > 1 {
		turn := (s.task.Index + generation/generationsPerDistrict) % districts.Count
		proposer.Focus(func(row int) bool { return districts.OfRow[row] == turn })
	}
}

// done reports whether the search must stop. With a limit on generations it does
// not stop for having converged.
func (s *searcher) done(ctx context.Context) bool {
	if ctx.Err() != nil {
		return true
	}
	if limit := s.task.Search.Generations; limit > 0 {
		return s.status.Generations >= limit
	}
	return s.status.Generations-s.improvedAt >= s.stallLimit
}

// step runs one generation.
func (s *searcher) step(ctx context.Context, temperature float64) {
	s.island.Step(ctx, temperature)
	s.status.Generations++
	s.betweenSteps()
}

// decodeStart returns the task's plans to start from. One that does not obey the
// scheme is counted as a dropped migrant.
func (s *searcher) decodeStart(idle island.Individual) (start []island.Individual) {
	for _, genes := range s.task.Start {
		x, err := s.scheme.Decode(genes, idle)
		if err != nil {
			s.status.MigrantsDropped++
			continue
		}
		start = append(start, x)
	}
	return start
}
