package main

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"slices"
	"sync"
	"time"

	"github.com/archipel/archipel/config"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/search"
	"github.com/archipel/archipel/internal/search/race"
	"github.com/archipel/archipel/migration"
)

// machines simulates a machine for each island. An island's clock runs only while it has one of the
// real cores, and a core that falls free goes to the island whose clock is furthest behind. Islands share
// nothing but the compiled problem, and a migrant never arrives before it was sent.
type machines struct {
	limit     time.Duration
	transport migration.Transport

	mu        sync.Mutex
	freeCores int
	waiting   []*machine
	sent      map[*byte]time.Duration // when each migrant was, by the first byte of its genes
	reports   []timedReport
}

type timedReport struct {
	plan.IslandReport
	at time.Duration
}

// machine is the clock and the port of one island.
type machine struct {
	*machines
	migration.Port
	stop  context.CancelFunc
	turn  chan struct{} // gives it a core
	used  time.Duration // until it last got one
	since time.Time     // when that was
	early []migration.Migrant
}

// rig says how a search differs from the default.
type rig struct {
	settings func(*config.Config)
	shared   func(*race.Shared)
}

// simulate runs some islands, each for the same time, and returns their reports in the order of their times.
func simulate(p *problem.Problem, r rig, seed uint64, islands int, limit time.Duration) []timedReport {
	cfg := config.Default()
	cfg.Search.Seed, cfg.Migration.Topology = seed, *topology
	if r.settings != nil {
		r.settings(&cfg)
	}
	runtime.GC()
	all := &machines{
		limit: limit, transport: migration.NewMemory(cfg.Migration.Topology, seed),
		freeCores: runtime.GOMAXPROCS(0), sent: map[*byte]time.Duration{},
	}
	var running sync.WaitGroup
	for index := range islands {
		ctx, stop := context.WithCancel(context.Background())
		name := fmt.Sprint(index)
		m := &machine{machines: all, Port: all.transport.Open(name), stop: stop, turn: make(chan struct{}, 1)}
		task := search.Task{Problem: p, Search: cfg.Search, Migration: cfg.Migration, Island: name, Index: index, Port: m, Report: m.report, Now: m.now, End: time.Time{}.Add(limit)}
		running.Go(func() {
			defer stop()
			m.takeCore()
			defer m.leaveCore()
			if p.LimitsOrders() {
				task.Shared = race.NewShared(p, seed)
			}
			if r.shared != nil && p.LimitsOrders() {
				r.shared(task.Shared)
			}
			search.Run(ctx, task)
		})
	}
	running.Wait()
	slices.SortStableFunc(all.reports, func(a, b timedReport) int { return cmp.Compare(a.at, b.at) })
	return all.reports
}

// elapsed returns the island's time, and stops its search if that is up.
func (m *machine) elapsed() time.Duration {
	elapsed := m.used + time.Since(m.since)
	if elapsed >= m.limit {
		m.stop()
	}
	return elapsed
}

func (m *machine) now() time.Time { return time.Time{}.Add(m.elapsed()) }

func (m *machine) takeCore() {
	m.mu.Lock()
	m.waiting = append(m.waiting, m)
	m.shareCores()
	m.mu.Unlock()
	<-m.turn
	m.since = time.Now()
}

func (m *machine) leaveCore() {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.freeCores++
	m.shareCores()
}

func (all *machines) shareCores() {
	slices.SortStableFunc(all.waiting, func(a, b *machine) int { return cmp.Compare(a.used, b.used) })
	for ; all.freeCores > 0 && len(all.waiting) > 0; all.freeCores-- {
		all.waiting[0].turn <- struct{}{}
		all.waiting = all.waiting[1:]
	}
}

func (m *machine) report(r plan.IslandReport) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.reports = append(m.reports, timedReport{r, min(m.elapsed(), m.limit)})
}

// Send notes when migrants leave. The plan with no orders has no genes, and is not worth sending.
func (m *machine) Send(migrants []migration.Migrant) {
	migrants = slices.DeleteFunc(migrants, func(o migration.Migrant) bool { return len(o.Genes) == 0 })
	m.mu.Lock()
	for _, o := range migrants {
		m.sent[&o.Genes[0]] = m.elapsed()
	}
	m.mu.Unlock()
	m.Port.Send(migrants)
}

// Receive, which an island calls between generations, first lets those that are behind catch up.
func (m *machine) Receive() (arrived []migration.Migrant) {
	m.used = m.elapsed()
	m.mu.Lock()
	m.freeCores++ // takeCore shares it out, with this island among those that wait
	m.mu.Unlock()
	m.takeCore()

	m.mu.Lock()
	defer m.mu.Unlock()
	coming := append(m.early, m.Port.Receive()...)
	m.early = nil
	for _, o := range coming {
		if m.sent[&o.Genes[0]]+networkDelay <= m.used {
			arrived = append(arrived, o)
		} else {
			m.early = append(m.early, o)
		}
	}
	return arrived
}

// networkDelay is how long a migrant is taken to travel.
const networkDelay = 5 * time.Millisecond

// leader returns the genes of the plan that a coordinator would hold for the best at some time.
func (j *judge) leader(reports []timedReport, at time.Duration) []byte {
	latest := map[string]plan.IslandReport{}
	for _, r := range reports {
		if r.at <= at {
			latest[r.Island] = r.IslandReport
		}
	}
	var best plan.IslandReport
	for _, r := range latest {
		if best.Genes == nil || cmp.Or(race.CompareReports(&r, &best, j.damage), cmp.Compare(r.Island, best.Island)) < 0 {
			best = r
		}
	}
	return best.Genes
}
