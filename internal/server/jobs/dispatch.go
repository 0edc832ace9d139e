package jobs

import (
	"bytes"
	"context"
	"time"

	"github.com/archipel/archipel/internal/cluster/node"
	"github.com/archipel/archipel/internal/cluster/store"
	"github.com/archipel/archipel/internal/cluster/wire"
)

const (
	checkEvery = 250 * time.Millisecond // that Redis still has a live job
	retryEvery = 100 * time.Millisecond // after Redis has failed
)

// dispatch keeps a job on offer, and its best plan in Redis, until searching ends.
func (m *Manager) dispatch(searching context.Context, j *Job, v wire.Version, need store.Memory) {
	// If this fails, saving the result withdraws the job.
	defer func() { _ = m.node.Store.Withdraw(context.WithoutCancel(searching), j.id, time.Until(j.deadline)) }()
	check := time.NewTicker(checkEvery)
	defer check.Stop()
	var saved []byte
	m.offer(searching, j, v, need)
	for {
		s, changed := j.watch()
		if !bytes.Equal(s.best, saved) {
			if err := m.node.Store.SaveBest(searching, j.id, s.best, m.timeToLive(j)); err == nil {
				saved = s.best
			}
		}
		select {
		case <-searching.Done():
			return
		case <-changed:
		case <-check.C:
			m.offer(searching, j, v, need)
		}
	}
}

// saveWhileSearching is dispatch for a coordinator that has a data folder and no Redis.
func (m *Manager) saveWhileSearching(searching context.Context, j *Job) {
	for m.save(searching, j) != nil && node.Sleep(searching, checkEvery) {
	}
	var saved []byte
	for node.Sleep(searching, checkEvery) {
		if best := j.snapshot().best; !bytes.Equal(best, saved) && m.archive.SaveBest(searching, j.id, best, 0) == nil {
			saved = best
		}
	}
}

// offer saves and offers a job unless Redis has it. If that fails, the next check tries again.
func (m *Manager) offer(ctx context.Context, j *Job, v wire.Version, need store.Memory) {
	if state, err := m.node.Store.SearchState(ctx, j.id); err != nil || state != (store.SearchState{}) {
		return
	}
	if err := m.save(ctx, j); err != nil {
		return
	}
	s := j.snapshot()
	offer := store.Offer{
		Format: v, Problem: wire.Hash(j.encoded), Search: s.Search, Migration: s.Migration, FirstIndex: max(m.node.Islands, s.Status.Islands),
		Memory: need,
	}
	if left := time.Until(j.deadline); left > 0 {
		_ = m.node.Store.Offer(ctx, j.id, offer, left)
	}
}
