package jobs

import (
	"context"
	"sync"
	"time"

	"github.com/archipel/archipel/config"
	"github.com/archipel/archipel/internal/cluster/memory"
	"github.com/archipel/archipel/internal/plan"
)

// State is how far a job has come.
type State string

// The states through which a job goes. It ends in one of the last two.
const (
	Queued    State = "queued" // for want of memory; its time runs, and it is never saved in this state
	Searching State = "searching"
	Finishing State = "finishing"
	Done      State = "done"
	Failed    State = "failed"
)

// Over reports whether a job in this state will change no more.
func (s State) Over() bool { return s == Done || s == Failed }

// Status is what a client sees of a job.
type Status struct {
	ID               string    `json:"id"`
	Name             string    `json:"name"`
	State            State     `json:"state"`
	Incidents        []string  `json:"incidents,omitempty"`
	Submitted        time.Time `json:"submitted"`
	Finished         time.Time `json:"finished,omitzero"`
	TimeLimitSeconds float64   `json:"time_limit_seconds"`
	SecondsLeft      float64   `json:"seconds_left"`
	LateSeconds      float64   `json:"late_seconds,omitempty"` // of a job that is done; its plan says why
	Gain             float64   `json:"gain"`                   // the forecast's
	StreetGain       *float64  `json:"street_gain,omitempty"`  // nil until the job is done, and if time ran short
	DemandEstimated  bool      `json:"demand_estimated,omitempty"`
	Evaluations      int       `json:"evaluations"`
	Islands          int       `json:"islands"`
	Files            []string  `json:"files,omitempty"` // in the order in which to write them
	Error            string    `json:"error,omitempty"`
}

// recordFormat is the version of record.
const recordFormat = 1

// record is what is saved of a job, beside its problem, its best plan and its files.
type record struct {
	Format      int                    `json:"format"`
	Status      Status                 `json:"status"`
	Key         string                 `json:"key,omitempty"` // the client's idempotency key
	Fingerprint string                 `json:"fingerprint"`   // of its request
	Search      config.Search          `json:"search"`
	Migration   config.Migration       `json:"migration"`
	Given       plan.GivenInstructions `json:"given,omitzero"`     // to the drivers, by the plan that it starts from
	Restarts    int                    `json:"restarts,omitempty"` // of the coordinator, while it ran
	Attended    bool                   `json:"attended,omitempty"` // it is stopped if nobody follows it
	History     []plan.Sample          `json:"history,omitempty"`
}

// Job is one search for a plan.
type Job struct {
	id       string
	encoded  []byte    // the problem; it is set before the job is first Searching
	deadline time.Time // zero if it was over before this process started
	stop     context.CancelFunc
	room     room
	bequest  chan *memory.Claim // nil unless its claim is handed over at its end
	// missed holds what workers reported before this process took the job over.
	missed []plan.IslandReport
	// unreadable marks the failed stand-in for a saved job that this process cannot
	// read. It is never saved, so as not to overwrite what is there.
	unreadable bool
	// displaced marks a finished job that has been deleted from a full Redis. Only the janitor uses it.
	displaced bool
	followers followers

	mu      sync.Mutex
	state   snapshot
	changed chan struct{} // closed, and replaced, at each change of state
}

// snapshot is all of a job that changes. Its slices and maps are replaced, never written to.
type snapshot struct {
	record
	best  []byte            // genes; nil before the first
	files map[string][]byte // once it is done
}

func newJob(s snapshot, encoded []byte, deadline time.Time) *Job {
	return &Job{id: s.Status.ID, encoded: encoded, deadline: deadline, stop: func() {}, state: s, changed: make(chan struct{})}
}

// Status returns the job's status, and a channel that is closed when it changes.
func (j *Job) Status() (Status, <-chan struct{}) {
	s, changed := j.watch()
	if !s.Status.State.Over() {
		s.Status.SecondsLeft = max(time.Until(j.deadline), 0).Seconds()
	}
	return s.Status, changed
}

// Stop ends the search early. The job still finishes its plan.
func (j *Job) Stop() { j.stop() }

// Wait returns the job's status once it is over, or when ctx ends.
func (j *Job) Wait(ctx context.Context) Status {
	for {
		status, changed := j.Status()
		if status.State.Over() {
			return status
		}
		select {
		case <-ctx.Done():
			return status
		case <-changed:
		}
	}
}

func (j *Job) watch() (snapshot, <-chan struct{}) {
	j.mu.Lock()
	defer j.mu.Unlock()
	return j.state, j.changed
}

func (j *Job) snapshot() snapshot {
	s, _ := j.watch()
	return s
}

func (j *Job) update(change func(*snapshot)) {
	j.mu.Lock()
	defer j.mu.Unlock()
	change(&j.state)
	close(j.changed)
	j.changed = make(chan struct{})
}

// size is roughly the number of bytes that a finished job holds.
func (j *Job) size() int {
	size := len(j.encoded)
	for _, content := range j.snapshot().files {
		size += len(content)
	}
	return size
}
