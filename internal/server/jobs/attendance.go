package jobs

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/archipel/archipel/internal/cluster/node"
	"github.com/archipel/archipel/internal/cluster/store"
	"github.com/archipel/archipel/internal/plan"
)

// lostAfter is how long a worker may be silent before it counts as lost. It is well under the time that gossip
// takes to notice a crash, and it also finds a worker that gossips but cannot reach Redis.
const lostAfter = 3 * time.Second

// attendance follows which workers search a job, sit it out, or are lost.
type attendance struct {
	mu      sync.Mutex
	workers map[string]*attendee
	// asked is when the seats were last read. Silence is counted only up to then, since
	// no worker is to blame while this node cannot reach Redis.
	asked time.Time
}

// attendee is what has been heard of one worker.
type attendee struct {
	heard  time.Time
	seat   store.Seat      // the zero value for a worker of the first release
	isDone map[string]bool // by island

	satOut, ranFewer bool // at some time, for want of memory
}

func (a *attendance) hear(worker string, at time.Time) *attendee {
	if a.workers == nil {
		a.workers = map[string]*attendee{}
	}
	if a.workers[worker] == nil {
		a.workers[worker] = &attendee{isDone: map[string]bool{}}
	}
	a.workers[worker].heard = at
	return a.workers[worker]
}

func (a *attendance) noteReport(r plan.IslandReport, at time.Time) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.hear(r.Worker, at).isDone[r.Island] = r.Done
}

func (a *attendance) noteSeats(seats map[string]store.Seat, asked time.Time) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.asked = asked
	for name, seat := range seats {
		if known := a.workers[name]; known != nil && known.seat == seat {
			continue
		}
		w := a.hear(name, asked)
		w.seat = seat
		w.satOut = w.satOut || seat.LeftOut > 0 && seat.Islands == 0
		w.ranFewer = w.ranFewer || seat.LeftOut > 0 && seat.Islands > 0
	}
}

// isSearching reports whether the worker had islands at work when it was last heard.
func (w *attendee) isSearching() bool {
	switch {
	case w.seat.HasLeft:
		return false
	case len(w.isDone) == 0:
		return w.seat.Islands > 0
	}
	return slices.Contains(slices.Collect(maps.Values(w.isDone)), false)
}

func (a *attendance) isSilent(w *attendee) bool { return a.asked.Sub(w.heard) > lostAfter }

// where returns the names of the workers of which something holds, sorted.
func (a *attendance) where(holds func(*attendee) bool) (names []string) {
	a.mu.Lock()
	defer a.mu.Unlock()
	for name, w := range a.workers {
		if holds(w) {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}

func (a *attendance) lost() []string {
	return a.where(func(w *attendee) bool { return w.isSearching() && a.isSilent(w) })
}

// leftOut returns how many islands the workers that are there now have no memory for.
func (a *attendance) leftOut() (islands int) {
	a.mu.Lock()
	defer a.mu.Unlock()
	for _, w := range a.workers {
		if !w.seat.HasLeft && !a.isSilent(w) {
			islands += w.seat.LeftOut
		}
	}
	return islands
}

func (a *attendance) warnings() (warnings []string) {
	warn := func(format string, names []string) {
		const mostNamed = 20
		if more := len(names) - mostNamed; more > 0 {
			names = append(names[:mostNamed], fmt.Sprintf("and %d more", more))
		}
		if len(names) > 0 {
			warnings = append(warnings, fmt.Sprintf(format, strings.Join(names, ", ")))
		}
	}
	warn("these workers were lost during the search, and only what they had reported counts: %s", a.lost())
	warn("for want of memory, these workers sat out some or all of the search: %s", a.where(func(w *attendee) bool { return w.satOut }))
	warn("for want of memory, these workers ran fewer islands: %s", a.where(func(w *attendee) bool { return w.ranFewer }))
	return warnings
}

// watchSeats reads the workers' seats until ctx ends. It logs each worker that is lost.
func (m *Manager) watchSeats(ctx context.Context, id string, a *attendance) {
	endCount := func() {}
	defer func() { endCount() }()
	var known []string
	for node.Sleep(ctx, checkEvery) {
		asked := time.Now()
		seats, err := m.node.Store.Seats(ctx, id)
		if err != nil {
			continue
		}
		a.noteSeats(seats, asked)
		endLast := endCount
		endCount = m.node.Metrics.CountLeftOut(a.leftOut())
		endLast()
		lost := a.lost()
		for _, worker := range lost {
			if !slices.Contains(known, worker) {
				m.node.Log.Warn("a worker has fallen silent", "job", id, "worker", worker)
			}
		}
		known = lost
	}
}
