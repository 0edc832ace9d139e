package jobs

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"github.com/archipel/archipel/internal/cluster/store"
	"github.com/archipel/archipel/internal/guard"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/server/refusal"
)

const (
	// overdueTimeLimit is the time that a job gets to finish its plan, if
	// its own time ran out while it had no coordinator.
	overdueTimeLimit = time.Second
	// mostRestarts ends the loop if the job itself is what brings coordinators down.
	mostRestarts = 5
)

// restore takes over the saved jobs, the running ones first. Whatever is stored, a
// job that cannot be taken over fails alone. An error means that Redis did not
// answer or that the manager is closing, and restore can then be called again.
func (m *Manager) restore(ctx context.Context, finishedByID map[string]bool) error {
	for _, finished := range []bool{false, true} {
		for id := range finishedByID {
			if _, err := m.Find(id); err == nil || finishedByID[id] != finished {
				continue
			}
			err := m.restoreJob(ctx, id)
			if errors.Is(err, store.ErrWrongType) || errors.Is(err, errDamaged) {
				m.addUnreadable(id, err)
			} else if err != nil && !errors.Is(err, store.ErrGone) {
				return err
			}
		}
	}
	return nil
}

func (m *Manager) restoreJob(ctx context.Context, id string) error {
	saved, err := m.archive.Load(ctx, id)
	if err != nil {
		return err
	}
	r, err := parseRecord(saved)
	if err != nil {
		m.addUnreadable(id, err)
		return nil
	}
	s := snapshot{record: r, best: saved.Best, files: saved.Files}
	if !saved.Finished {
		return m.resume(ctx, s, saved.Problem)
	}
	m.add(newJob(s, saved.Problem, time.Time{}))
	return nil
}

func parseRecord(saved store.Job) (r record, err error) {
	err = json.Unmarshal(saved.Record, &r)
	switch {
	case r.Format != 0 && r.Format != recordFormat:
		return r, fmt.Errorf("its record has format %d, and this archipel reads format %d", r.Format, recordFormat)
	case err != nil:
		return r, fmt.Errorf("its record is damaged: %w", err)
	case r.Format == 0 || r.Status.ID != saved.ID || r.Status.State.Over() != saved.Finished || r.Restarts < 0:
		return r, errors.New("its record is damaged: it does not describe this job")
	}
	return r, nil
}

// addUnreadable lists a saved job as failed, and leaves it in the archive as it is:
// another version of archipel may be able to read it.
func (m *Manager) addUnreadable(id string, cause error) {
	m.node.Log.Warn("cannot read a saved job; it is left as it is until it expires", "job", id, "error", cause)
	s := snapshot{record: record{Status: Status{ID: id, Name: id, Submitted: time.Now().UTC()}}}
	s.end(nil, nil, fmt.Errorf("the coordinator restarted and cannot read the saved job: %w", cause))
	j := newJob(s, nil, time.Time{})
	j.unreadable = true
	m.add(j)
}

// resume goes on with a job for the time that it has left.
func (m *Manager) resume(ctx context.Context, s snapshot, encoded []byte) error {
	s.Restarts++
	if s.Restarts > mostRestarts {
		m.addFailed(s, encoded, fmt.Errorf("that has happened %d times, so the job may be too large for its memory", s.Restarts))
		return nil
	}
	deadline, missed, err := m.findProgress(ctx, s.Status)
	if err != nil {
		return err
	}
	j := newJob(s, encoded, deadline)
	j.missed = missed
	// The restart is counted in the archive before the problem is touched, since no guard
	// can stop a process from running out of memory.
	if err := m.save(ctx, j); err != nil && !errors.Is(err, store.ErrFull) { // no room is made until all are restored
		return err
	}
	p, err := m.decodeSaved(encoded)
	if err != nil {
		m.addFailed(s, encoded, err)
		return nil
	}

	m.mu.Lock()
	closed := m.closed
	if !closed {
		m.countActive()
	}
	m.mu.Unlock()
	if closed {
		return refusal.ErrUnavailable // it stays saved for the next coordinator
	}
	m.launch(j, p, "the coordinator restarted during the search, or a standby took over, and the job was taken up again")
	return nil
}

// findProgress returns a saved job's deadline, and what workers have reported on it. That
// is read now, so that it counts however little time is left.
func (m *Manager) findProgress(ctx context.Context, s Status) (deadline time.Time, missed []plan.IslandReport, err error) {
	left := time.Until(s.Submitted.Add(time.Duration(s.TimeLimitSeconds * float64(time.Second))))
	if m.node.Store != nil { // the last coordinator may have had another clock
		missed, err = m.node.Store.Reports(s.ID, func(error) {}).Next(ctx, 0) // collect counts the bad frames
		if err != nil {
			return deadline, nil, err
		}
		asked := time.Now()
		search, err := m.node.Store.SearchState(ctx, s.ID)
		if err != nil {
			return deadline, nil, err
		}
		left = search.Left - time.Since(asked)
	}
	if left <= 0 {
		left = overdueTimeLimit
	}
	return time.Now().Add(left), missed, nil
}

func (m *Manager) decodeSaved(encoded []byte) (_ *problem.Problem, err error) {
	defer guard.Recover(&err)
	return m.unmarshal(encoded)
}

// addFailed ends a job that was running under the last coordinator.
func (m *Manager) addFailed(s snapshot, encoded []byte, cause error) {
	m.node.Metrics.JobsFailed.Inc()
	m.node.Log.Error("job failed", "job", s.Status.ID, "error", cause)
	s.end(nil, nil, fmt.Errorf("the coordinator restarted and cannot take the job up: %w", cause))
	m.add(newJob(s, encoded, time.Time{}))
}
