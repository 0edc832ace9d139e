package worker

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/archipel/archipel/internal/cluster/node"
	"github.com/archipel/archipel/internal/cluster/store"
	"github.com/archipel/archipel/internal/cluster/wire"
	"github.com/archipel/archipel/internal/guard"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/search"
	"github.com/archipel/archipel/internal/search/race"
)

// work runs on one job as many of this node's islands as it has memory for, until the job's time is up or ctx ends.
func (w *worker) work(ctx context.Context, part *participation) error {
	id := part.job
	offer, deadline, err := fetch(ctx, w.Store, id, func() (store.Offer, error) { return w.Store.ReadOffer(ctx, id) })
	if err != nil {
		return err
	}
	ctx, cancel := context.WithDeadline(ctx, deadline)
	defer cancel()
	defer func() { part.ranOut = !time.Now().Before(deadline) }()
	need, err := w.needOf(ctx, id, offer)
	if err != nil {
		return err
	}
	seat := w.takeSeat(ctx, id)
	defer seat.leave()
	room := w.findRoom(ctx, part, offer, need, seat)
	if room == nil {
		return nil
	}
	defer room.claim.Release()
	defer w.Metrics.CountLeftOut(w.Islands - room.islands)()
	return w.searchIn(ctx, part, room)
}

// searchIn fetches a job's problem, runs the islands that fit in some room, and publishes their reports.
func (w *worker) searchIn(ctx context.Context, part *participation, room *room) error {
	id := part.job
	share, p, err := w.fetchProblem(ctx, id, room.islands)
	if err != nil {
		return err
	}
	deadline, _ := ctx.Deadline()
	w.Log.Info("joined a job", "job", id, "left", time.Until(deadline).Round(time.Millisecond), "from_best", share.Best != nil, "islands", room.islands)
	defer w.Log.Info("left a job", "job", id)
	defer w.Metrics.CountLiveJob(p.UsefulIslands())()

	// The coordinator would take a new island with an old name for one whose reports come late.
	names := make([]string, room.islands)
	for i := range names {
		part.started++
		names[i] = fmt.Sprintf("%s/%d", w.Name, part.started)
	}
	out := newOutbox(w.Node, id, share.Format)
	report := func(r plan.IslandReport) {
		if room.noteReport(r) {
			part.enter(running, room.claim.Size())
		}
		out.add(r)
	}
	searched := make(chan struct{})
	guard.Go(func() {
		defer close(searched)
		w.search(ctx, id, p, share, names, report)
	}, w.PanicLogger(id, "starting the islands"))
	out.publish(ctx, searched)
	return nil
}

// fetchProblem takes a share in a job for some islands.
func (w *worker) fetchProblem(ctx context.Context, id string, islands int) (store.Share, *problem.Problem, error) {
	share, _, err := fetch(ctx, w.Store, id, func() (store.Share, error) { return w.Store.Join(ctx, id, islands) })
	if err != nil {
		return share, nil, err
	}
	if wire.Hash(share.Encoded) != share.Problem {
		return share, nil, store.UnusableError{Reason: "its problem does not match its hash"}
	}
	p, err := problem.Unmarshal(share.Encoded)
	if err != nil {
		return share, nil, store.UnusableError{Reason: err.Error()}
	}
	share.Encoded = nil
	return share, p, nil
}

// fetch reads something of a job that is on offer, and tries until Redis answers. The deadline comes from
// the time left, since no two machines agree on the time of day.
func fetch[T store.Offer | store.Share](ctx context.Context, s *store.Store, id string, read func() (T, error)) (value T, deadline time.Time, err error) {
	for {
		asked := time.Now()
		state, err := s.SearchState(ctx, id)
		if err == nil && state.Left > 0 {
			value, err = read()
			if _, unusable := errors.AsType[store.UnusableError](err); unusable || err == nil {
				return value, asked.Add(state.Left), err
			}
		}
		if err == nil || !node.Sleep(ctx, retryEvery) {
			return value, asked, store.ErrGone
		}
	}
}

// search returns when all of its islands have ended. One that panics ends alone,
// and its last report still counts.
func (w *worker) search(ctx context.Context, id string, p *problem.Problem, share store.Share, names []string, report func(plan.IslandReport)) {
	transport := w.Transport(ctx, id, share.Format, share.Migration, share.Search.Seed, w.PanicLogger(id, "exchanging migrants"))
	var shared *race.Shared
	if p.LimitsOrders() {
		shared = race.NewShared(p, share.Search.Seed)
	}
	var islands sync.WaitGroup
	for i, name := range names {
		task := search.Task{
			Problem: p, Search: share.Search, Migration: share.Migration,
			Worker: w.Name, Island: name, Index: share.Index + i,
			Port: transport.Open(name), Report: report, Shared: shared,
		}
		if share.Best != nil {
			task.Start = [][]byte{share.Best}
		}
		islands.Go(func() {
			err := guard.Run(func() {
				defer task.Port.Close()
				search.Run(ctx, task)
			})
			if err != nil {
				w.PanicLogger(id, "running island "+name)(err)
			}
		})
	}
	islands.Wait()
}
