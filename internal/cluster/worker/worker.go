// Package worker runs a process's islands on every job that is on offer in Redis.
package worker

import (
	"context"
	"errors"
	"slices"
	"sync"
	"time"

	"github.com/archipel/archipel/internal/cluster/node"
	"github.com/archipel/archipel/internal/cluster/store"
	"github.com/archipel/archipel/internal/guard"
)

const (
	pollEvery  = time.Second            // when Redis signals no change
	retryEvery = 200 * time.Millisecond // after Redis has failed
)

type worker struct {
	*node.Node
	running sync.WaitGroup
	jobs    map[string]*participation // by id; only Run's goroutine uses it
	sizing  sync.Mutex                // is held while a problem is read only to learn its size
}

// Run works until ctx ends. It returns once every island has published its best.
func Run(ctx context.Context, n *node.Node) {
	w := &worker{Node: n, jobs: map[string]*participation{}}
	defer w.running.Wait()
	// A blocking read outlasts its context, so it has a goroutine that nobody waits for.
	offers := make(chan []string)
	guard.Go(func() {
		w.repeatAfterPanic(ctx, "watching the offers", func() { w.watch(ctx, offers) })
	}, func(err error) { w.Log.Error("stopped watching the offers", "error", err) })
	w.repeatAfterPanic(ctx, "joining and leaving jobs", func() { w.followOffers(ctx, offers) })
}

// repeatAfterPanic runs a loop that serves all jobs, and starts it again if it panics.
func (w *worker) repeatAfterPanic(ctx context.Context, activity string, loop func()) {
	guard.Repeat(ctx, loop, func(err error) {
		w.LogPanic(activity, err)
		node.Sleep(ctx, retryEvery)
	})
}

func (w *worker) followOffers(ctx context.Context, offers <-chan []string) {
	for {
		select {
		case <-ctx.Done():
			return
		case live := <-offers:
			w.leaveAllBut(ctx, live)
			w.join(ctx, live)
			w.makeWay(live)
		}
	}
}

// watch sends the ids on offer whenever they may have changed.
func (w *worker) watch(ctx context.Context, offers chan<- []string) {
	watcher := w.Store.WatchOffers()
	var wait time.Duration
	for ctx.Err() == nil {
		live, err := watcher.Next(ctx, wait)
		if err != nil {
			wait = 0
			node.Sleep(ctx, retryEvery)
			continue
		}
		wait = pollEvery
		select {
		case <-ctx.Done():
		case offers <- live:
		}
	}
}

// join starts work on the jobs on offer that are new to this worker, and on those
// that it had given up because Redis had lost them, or to make room.
func (w *worker) join(ctx context.Context, live []string) {
	for _, id := range live {
		last := w.jobs[id]
		if last != nil && !last.mayRejoin() {
			continue
		}
		ctx, stop := context.WithCancel(ctx)
		part := &participation{job: id, stop: stop, ended: make(chan struct{})}
		if last != nil {
			part.started = last.started
		}
		w.jobs[id] = part
		w.running.Go(func() {
			defer close(part.ended)
			defer stop()
			if err := guard.Run(func() { part.err = w.work(ctx, part) }); err != nil {
				w.PanicLogger(id, "working on the job")(err)
			}
			if unusable, ok := errors.AsType[store.UnusableError](part.err); ok {
				w.Log.Error("taking no part in a job", "job", id, "reason", unusable.Reason)
			}
		})
	}
}

// leaveAllBut stops the jobs that have been withdrawn. One that Redis has
// merely lost goes on until its time is up.
func (w *worker) leaveAllBut(ctx context.Context, live []string) {
	for id, part := range w.jobs {
		if slices.Contains(live, id) {
			continue
		}
		if part.hasEnded() {
			delete(w.jobs, id)
		} else if state, err := w.Store.SearchState(ctx, id); err == nil && state.Stopped {
			part.stop()
		}
	}
}
