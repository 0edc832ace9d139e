package worker

import (
	"context"
	"log/slog"
	"sync"
	"time"

	"github.com/archipel/archipel/internal/cluster/memory"
	"github.com/archipel/archipel/internal/cluster/store"
	"github.com/archipel/archipel/internal/model/footprint"
	"github.com/archipel/archipel/internal/plan"
)

// room is the memory that a worker has for one job.
type room struct {
	claim   *memory.Claim
	need    footprint.Search
	islands int

	mu       sync.Mutex
	reported map[string]bool // by island
}

// needOf returns what a job's islands take. An old coordinator's offer does not say, so its problem
// is read and dropped again. A problem takes a small part of what its islands do, and one is read at a time.
func (w *worker) needOf(ctx context.Context, id string, offer store.Offer) (footprint.Search, error) {
	if need := footprint.Search(offer.Memory); need.IsPlausible() {
		return need, nil
	}
	w.sizing.Lock()
	defer w.sizing.Unlock()
	_, p, err := w.fetchProblem(ctx, id, 0)
	if err != nil {
		return footprint.Search{}, err
	}
	return footprint.Of(p).Search(offer.Search.Population), nil
}

// findRoom claims memory for as many islands as fit. If not one does, it sits the job out until
// one does. It returns nil if ctx ends first.
func (w *worker) findRoom(ctx context.Context, part *participation, offer store.Offer, need footprint.Search, s *seat) *room {
	deadline, _ := ctx.Deadline()
	least := min(w.Islands, 1)
	claim := w.Memory.Take(need.Peak(least), deadline)
	if claim == nil {
		s.set(0, w.Islands)
		claim = w.sitOut(ctx, part, offer, need.Peak(least), deadline)
	}
	if claim == nil {
		return nil
	}
	islands, _ := claim.Fit(least, w.Islands, need.Peak)
	if islands < w.Islands {
		w.Log.Warn("running fewer islands for want of memory", "job", part.job, "islands", islands, "of", w.Islands, w.figures(need.Peak(w.Islands)))
	}
	part.enter(starting, claim.Size())
	s.set(islands, w.Islands-islands)
	return &room{claim: claim, need: need, islands: islands, reported: map[string]bool{}}
}

// sitOut waits for a claim, or returns nil once ctx has ended.
func (w *worker) sitOut(ctx context.Context, part *participation, offer store.Offer, size int64, deadline time.Time) *memory.Claim {
	defer w.Metrics.CountLeftOut(w.Islands)()
	ctx, seated := context.WithCancel(ctx)
	defer seated()
	w.PassOn(ctx, part.job, offer.Format, offer.Migration)
	if size > w.Memory.Capacity() {
		w.Log.Warn("sitting a job out: one island of it needs more memory than this worker has", "job", part.job, w.figures(size))
		<-ctx.Done()
		return nil
	}
	claim := w.Memory.Queue(size, deadline)
	part.enter(waiting, size)
	w.Log.Warn("sitting a job out until there is memory for it", "job", part.job, w.figures(size))
	if claim.Wait(ctx) != nil {
		return nil
	}
	return claim
}

func (w *worker) figures(needs int64) slog.Attr {
	return slog.Group("memory", "needs", memory.Text(needs), "claimed", memory.Text(w.Memory.Claimed()), "capacity", memory.Text(w.Memory.Capacity()))
}

// noteReport gives back what the islands took only to start, once each has reported. It returns true at that report.
func (r *room) noteReport(report plan.IslandReport) (allHaveStarted bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.reported[report.Island] {
		return false
	}
	r.reported[report.Island] = true
	return len(r.reported) == r.islands && r.claim.Resize(r.need.Running(r.islands))
}
