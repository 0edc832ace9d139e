// Package jobs runs a coordinator's jobs, offers them to the workers, and
// remembers them.
//
// The coordinator's memory is the truth. Redis, or else the data folder, has a copy of
// it, corrected whenever they differ. Nothing on the way to an answer waits for either.
package jobs

import (
	"context"
	"maps"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/archipel/archipel/internal/cluster/memory"
	"github.com/archipel/archipel/internal/cluster/node"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/server/refusal"
	"github.com/archipel/archipel/internal/server/storage"
	"github.com/archipel/archipel/internal/server/uploads"
)

// Manager holds the jobs of one coordinator.
type Manager struct {
	node      *node.Node
	uploads   *uploads.Library
	archive   archive // nil if jobs are not saved
	renderer  renderer
	unmarshal func([]byte) (*problem.Problem, error) // problem.Unmarshal, except in tests

	running         sync.WaitGroup // counts the same jobs as active
	wake            chan struct{}  // signalled when the janitor has work
	stopJanitor     func()
	displacedInARow int         // jobs that the janitor has deleted since Redis last had room
	restored        atomic.Bool // whatever an earlier coordinator left has been read

	mu        sync.Mutex
	jobs      map[string]*Job
	preparing map[string]chan struct{} // by idempotency key; closed when the job has started or been refused
	active    int                      // the number of jobs that are being prepared or are live
	closed    bool
}

// Start takes over the jobs of an earlier coordinator, if they can be read now
// or as soon as they can.
func Start(n *node.Node, library *uploads.Library) *Manager {
	m := newManager(n, library)
	ctx, cancel := context.WithCancel(context.Background())
	m.cleanUp(ctx)
	var janitor sync.WaitGroup
	janitor.Go(func() { m.runJanitor(ctx) })
	m.stopJanitor = func() {
		cancel()
		janitor.Wait()
	}
	return m
}

func newManager(n *node.Node, library *uploads.Library) *Manager {
	m := &Manager{
		node: n, uploads: library, unmarshal: problem.Unmarshal, wake: make(chan struct{}, 1),
		jobs: map[string]*Job{}, preparing: map[string]chan struct{}{},
	}
	library.CountIn(n.Memory)
	if n.Store != nil {
		m.archive = n.Store
	} else if data := n.Config.Desk.Data; data != "" {
		m.archive = folderArchive{storage.Folder(filepath.Join(data, "jobs"))}
	}
	m.restored.Store(m.archive == nil)
	return m
}

// Close refuses new jobs, stops the live ones early and saves their plans. It
// reports whether there were any.
func (m *Manager) Close() (interrupted bool) {
	m.mu.Lock()
	m.closed, interrupted = true, m.active > 0
	for _, j := range m.jobs {
		j.Stop()
	}
	m.mu.Unlock()
	m.stopJanitor()
	m.running.Wait()
	m.cleanUp(context.Background())
	return interrupted
}

// add lists a job that is over.
func (m *Manager) add(j *Job) {
	memory.Keep(m.Memory(), j, int64(j.size()))
	m.mu.Lock()
	defer m.mu.Unlock()
	m.jobs[j.id] = j
}

// Find returns the job with this id.
func (m *Manager) Find(id string) (*Job, error) {
	restored := m.restored.Load()
	m.mu.Lock()
	defer m.mu.Unlock()
	switch j := m.jobs[id]; {
	case j != nil:
		return j, nil
	case !restored:
		return nil, refusal.Errorf(refusal.ErrUnavailable, "the job may be in Redis, which has not answered since the coordinator started")
	}
	return nil, refusal.Errorf(refusal.ErrUnknown, "there is no job %.40q; a finished job is kept for up to %v", id, m.node.Config.Jobs.Keep)
}

// List returns the jobs, the newest first.
func (m *Manager) List() []*Job {
	m.mu.Lock()
	defer m.mu.Unlock()
	return slices.SortedFunc(maps.Values(m.jobs), func(a, b *Job) int {
		return b.snapshot().Status.Submitted.Compare(a.snapshot().Status.Submitted)
	})
}

// Delete forgets a job that is over. The janitor then deletes its saved copy.
func (m *Manager) Delete(j *Job) error {
	if !j.snapshot().Status.State.Over() {
		return refusal.Errorf(refusal.ErrConflict, "the job is under way; stop it first")
	}
	m.mu.Lock()
	delete(m.jobs, j.id)
	m.mu.Unlock()
	m.wakeJanitor()
	return nil
}
