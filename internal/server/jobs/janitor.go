package jobs

import (
	"context"
	"encoding/json"
	"slices"
	"time"

	"github.com/archipel/archipel/internal/cluster/store"
	"github.com/archipel/archipel/internal/guard"
)

const cleanUpEvery = 500 * time.Millisecond

// runJanitor cleans up at that interval, and whenever a job ends, until ctx ends.
func (m *Manager) runJanitor(ctx context.Context) {
	tick := time.NewTicker(cleanUpEvery)
	defer tick.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-tick.C:
		case <-m.wake:
		}
		m.cleanUp(ctx)
	}
}

func (m *Manager) wakeJanitor() {
	select {
	case m.wake <- struct{}{}:
	default:
	}
}

// cleanUp drops what has been kept long enough, and makes the archive agree with memory.
func (m *Manager) cleanUp(ctx context.Context) {
	err := guard.Run(func() {
		m.uploads.Expire(time.Now().Add(-m.node.Config.Jobs.Keep))
		m.evict()
		if m.archive != nil {
			m.syncArchive(ctx)
		}
	})
	if err != nil {
		m.node.Log.Error("recovered from a panic", "while", "cleaning up", "error", err)
	}
}

// syncArchive writes nothing until it has read what an earlier coordinator left.
func (m *Manager) syncArchive(ctx context.Context) {
	saved, err := m.archive.Saved(ctx, m.node.Config.Jobs.Keep)
	if err == nil && !m.restored.Load() {
		err = m.restore(ctx, saved)
		m.restored.Store(err == nil)
	}
	if err == nil {
		m.reconcile(ctx, saved)
	}
}

// evict drops the finished jobs that have expired, and the oldest of those that are
// over the limit on their number or their size. The newest is kept whatever its
// size. An unreadable job only expires, and displaces no other.
func (m *Manager) evict() {
	limits := m.node.Config.Jobs
	finished := slices.DeleteFunc(m.List(), func(j *Job) bool { return !j.snapshot().Status.State.Over() })
	slices.SortFunc(finished, func(a, b *Job) int { return b.snapshot().Status.Finished.Compare(a.snapshot().Status.Finished) })
	m.mu.Lock()
	defer m.mu.Unlock()
	count, size := 0, 0
	for _, j := range finished {
		overLimit := false
		if !j.unreadable {
			count, size = count+1, size+j.size()
			overLimit = count > limits.MaxKept || count > 1 && size>>20 >= limits.MaxKeptMiB
		}
		if overLimit || m.timeToLive(j) <= 0 {
			delete(m.jobs, j.id)
		}
	}
}

// timeToLive is how much longer a job is to be kept.
func (m *Manager) timeToLive(j *Job) time.Duration {
	keep := m.node.Config.Jobs.Keep
	if status := j.snapshot().Status; status.State.Over() {
		return time.Until(status.Finished.Add(keep))
	}
	return max(time.Until(j.deadline), 0) + keep
}

// reconcile saves the results that the archive lacks, and deletes the jobs that it should
// not have. It gives up at the first failure, until the next round.
func (m *Manager) reconcile(ctx context.Context, saved map[string]bool) {
	for _, j := range m.List() {
		if j.snapshot().Status.State.Over() && !saved[j.id] && !j.unreadable {
			if err := m.save(ctx, j); err != nil {
				return
			}
		}
		delete(saved, j.id)
	}
	for id := range saved {
		if err := m.archive.Delete(ctx, id); err != nil {
			return
		}
	}
}

func (m *Manager) save(ctx context.Context, j *Job) error {
	s := j.snapshot()
	text, err := json.Marshal(s.record)
	if err != nil {
		return err
	}
	saved := store.Job{ID: j.id, Record: text, Problem: j.encoded, Best: s.best, Finished: s.Status.State.Over(), Files: s.files}
	return m.archive.Save(ctx, saved, time.Until(j.deadline), m.timeToLive(j))
}
