package jobs

import (
	"context"
	"encoding/json"
	"errors"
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
		m.node.LogPanic("cleaning up", err)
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
		m.makeRoom(ctx, saved)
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

// reconcile deletes the jobs that the archive should not have, and then saves the results that it lacks.
// It gives up at the first failure, until the next round.
func (m *Manager) reconcile(ctx context.Context, saved map[string]bool) {
	for id := range saved {
		if _, err := m.Find(id); err != nil && m.archive.Delete(ctx, id) != nil {
			return
		}
	}
	for _, j := range m.List() {
		if j.snapshot().Status.State.Over() && !saved[j.id] && !j.unreadable && !j.displaced && m.save(ctx, j) != nil {
			return
		}
	}
}

// makeRoom deletes finished jobs from a full Redis, the oldest first, since live jobs and the desk need the room more.
// They can still be read from this coordinator. It starts with one, since Redis may be full only of its clients'
// buffers for a moment, and deletes twice as many in each round for as long as it stays full.
func (m *Manager) makeRoom(ctx context.Context, saved map[string]bool) {
	isFull := func() bool { return errors.Is(m.node.Store.CheckRoom(ctx), store.ErrFull) }
	if m.node.Store == nil || !isFull() {
		m.displacedInARow = 0
		return
	}
	most := 2*m.displacedInARow + 1
	for _, j := range slices.Backward(m.List()) {
		if _, isSaved := saved[j.id]; !isSaved || !j.snapshot().Status.State.Over() || j.unreadable {
			continue
		}
		if m.displacedInARow == most || !isFull() || m.archive.Delete(ctx, j.id) != nil {
			return
		}
		j.displaced = true
		m.displacedInARow++
		m.node.Log.Warn("deleted a finished job from Redis to make room; it will not outlive this coordinator", "job", j.id)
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
