package jobs

import (
	"cmp"
	"context"
	"crypto/rand"
	"encoding/json"
	mathrand "math/rand/v2"
	"strings"
	"time"

	"github.com/archipel/archipel/config"
	"github.com/archipel/archipel/internal/cluster/memory"
	"github.com/archipel/archipel/internal/cluster/wire"
	"github.com/archipel/archipel/internal/guard"
	"github.com/archipel/archipel/internal/model/footprint"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/pipeline"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/read/scenario"
	"github.com/archipel/archipel/internal/server/refusal"
	"github.com/archipel/archipel/internal/transit"
)

// Request asks for a job.
type Request struct {
	Name     string            `json:"name,omitempty"` // of the scenario, for messages
	Scenario string            `json:"scenario"`
	Files    map[string]string `json:"files,omitempty"` // hashes, by the names in the scenario
	Settings map[string]string `json:"settings,omitempty"`
	From     *Text             `json:"from,omitempty"`   // an earlier plan
	Follow   bool              `json:"follow,omitempty"` // read the scenario as scenario.Follow does
	// HorizonSeconds shortens the scenario's horizon, unless it is 0.
	HorizonSeconds transit.Seconds `json:"horizon_seconds,omitempty"`
	// SecondsUsed is the part of the time limit that the client has spent or
	// keeps for itself. It may differ when a request is repeated.
	SecondsUsed float64 `json:"seconds_used,omitempty"`
	// Attended asks that the job be stopped when nobody follows its events. It is not in the body, which the first release would refuse.
	Attended bool `json:"-"`
}

// Text is a file that is sent inside a request.
type Text struct {
	Name string `json:"name,omitempty"`
	Text string `json:"text"`
}

// fingerprint is the same for a request and its repeats.
func (r Request) fingerprint() string {
	r.SecondsUsed = 0
	text, _ := json.Marshal(r) // strings and numbers cannot fail to encode
	return wire.Hash(text)
}

// Submit checks a request and starts its job, whose time runs from now. If a
// job has this idempotency key already, it returns that one, and fresh is false.
func (m *Manager) Submit(ctx context.Context, key string, r Request) (j *Job, fresh bool, err error) {
	return m.start(ctx, key, r, m.read)
}

// Source is a scenario that has been read. Compiling it takes far more memory, so that waits until there is room.
type Source struct {
	Size footprint.Size
	// Compile returns the problem, and what its earlier plan has told the drivers. It may be called after the job has been submitted.
	Compile func() (*problem.Problem, plan.GivenInstructions, error)

	isHandedOver bool
}

// SubmitSource starts a job on a scenario that does not come from uploaded files. The time that read
// takes counts against the job's limit. The caller may inherit the job's memory when it is done.
func (m *Manager) SubmitSource(ctx context.Context, name string, settings map[string]string, read func() (Source, error)) (*Job, error) {
	j, _, err := m.start(ctx, "", Request{Name: name, Settings: settings}, func(context.Context, Request, config.Search) (Source, error) {
		source, err := read()
		source.isHandedOver = true
		return source, err
	})
	return j, err
}

// reader reads a request's scenario.
type reader func(context.Context, Request, config.Search) (Source, error)

func (m *Manager) start(ctx context.Context, key string, r Request, read reader) (j *Job, fresh bool, err error) {
	arrived := time.Now()
	id := strings.ToLower(rand.Text()[:16])
	key = cmp.Or(key, id)
	j, err = m.admit(ctx, key)
	if err != nil {
		return nil, false, err
	}
	if j != nil {
		if j.snapshot().Fingerprint != r.fingerprint() {
			return nil, false, refusal.Errorf(refusal.ErrConflict, "job %s has this key and another request; use a new key", j.id)
		}
		return j, false, nil
	}
	defer func() { m.endPreparing(key, fresh) }()

	c, err := m.settings(r)
	if err != nil {
		return nil, false, err
	}
	r.Name = cmp.Or(r.Name, "scenario")
	source, err := read(ctx, r, c.Search)
	if err != nil {
		return nil, false, err
	}
	limit := c.Search.TimeLimit
	used := time.Duration(min(r.SecondsUsed, limit.Seconds()) * float64(time.Second))
	j = newJob(snapshot{record: record{
		Format: recordFormat, Key: key, Fingerprint: r.fingerprint(), Search: c.Search, Migration: c.Migration, Attended: r.Attended,
		Status: Status{
			ID: id, Name: r.Name, State: Queued, Submitted: arrived.UTC(), TimeLimitSeconds: limit.Seconds(),
		},
	}}, nil, arrived.Add(limit-used))
	if err := m.begin(j, source); err != nil {
		return nil, false, err
	}
	return j, true, nil
}

// begin launches a new job. If there is room it compiles it first, so that a fault in its scenario refuses the request.
func (m *Manager) begin(j *Job, source Source) error {
	if source.isHandedOver {
		j.bequest = make(chan *memory.Claim, 1)
	}
	isQueued, err := m.reserve(j, source.Size)
	if err != nil {
		return err
	}
	if isQueued {
		j.room.source = &source
		m.launch(j, nil)
		return nil
	}
	var p *problem.Problem
	if panicked := guard.Run(func() { p, err = j.compile(source) }); panicked != nil || err != nil {
		j.room.claim.Release()
		return cmp.Or(panicked, err)
	}
	m.launch(j, p)
	return nil
}

// compile gives a job its problem.
func (j *Job) compile(source Source) (*problem.Problem, error) {
	p, given, err := source.Compile()
	if err != nil {
		return nil, err
	}
	j.encoded, err = p.MarshalBinary()
	if err != nil {
		return nil, err
	}
	j.update(func(s *snapshot) {
		s.Given, s.Status.State = given, Searching
		s.Status.Incidents, s.Status.DemandEstimated = incidentTexts(p.Incidents), p.DemandEstimated
	})
	return p, nil
}

// admit returns the job that has this key, once it has been prepared. If there is
// none, it counts a new job as active, and the caller must call endPreparing.
func (m *Manager) admit(ctx context.Context, key string) (*Job, error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	for m.preparing[key] != nil && ctx.Err() == nil {
		prepared := m.preparing[key]
		m.mu.Unlock()
		select {
		case <-ctx.Done():
		case <-prepared:
		}
		m.mu.Lock()
	}
	for _, j := range m.jobs {
		if j.snapshot().Key == key {
			return j, nil
		}
	}
	switch most := m.node.Config.Jobs.MaxLive; {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case m.closed:
		return nil, refusal.Errorf(refusal.ErrUnavailable, "the coordinator is stopping")
	case m.active >= most:
		m.node.Metrics.CountRefusedJob()
		return nil, refusal.Until(m.firstDeadline(), refusal.Errorf(refusal.ErrBusy, "the coordinator is at its limit of %d live jobs; wait for one or stop one", most))
	}
	m.countActive()
	m.preparing[key] = make(chan struct{})
	return nil, nil
}

// firstDeadline returns the time by which some job will have ended. It is zero if all are still being prepared. The caller holds m.mu.
func (m *Manager) firstDeadline() (first time.Time) {
	for _, j := range m.jobs {
		if !j.snapshot().Status.State.Over() && (first.IsZero() || j.deadline.Before(first)) {
			first = j.deadline
		}
	}
	return first
}

func (m *Manager) endPreparing(key string, started bool) {
	m.mu.Lock()
	defer m.mu.Unlock()
	close(m.preparing[key])
	delete(m.preparing, key)
	if !started {
		m.active--
		m.running.Done()
	}
}

// countActive counts one more job against the limit. The caller holds m.mu.
func (m *Manager) countActive() {
	m.active++
	m.running.Add(1)
}

func (m *Manager) settings(r Request) (config.Config, error) {
	c, err := m.node.Config.WithJobValues(r.Settings)
	switch {
	case err != nil:
		return c, err
	case c.Search.TimeLimit > c.Jobs.MaxTimeLimit:
		return c, input.Errorf("", 0, "the time limit of %v is more than this coordinator's limit of %v", c.Search.TimeLimit, c.Jobs.MaxTimeLimit)
	case r.SecondsUsed < 0 || r.HorizonSeconds < 0:
		return c, input.Errorf("", 0, "seconds_used and horizon_seconds may not be negative")
	}
	// Drawn here, since every node must have the same. JavaScript can hold 53 bits.
	c.Search.Seed = cmp.Or(c.Search.Seed, 1+mathrand.Uint64N(1<<53-1))
	return c, nil
}

// read is the reader of a scenario that names uploaded files.
func (m *Manager) read(ctx context.Context, r Request, settings config.Search) (Source, error) {
	if len(r.Scenario) > scenario.MaxBytes {
		return Source{}, input.TooLarge(r.Name, scenario.MaxBytes)
	}
	parse := scenario.Parse
	if r.Follow {
		parse = scenario.Follow
	}
	s, err := parse(ctx, r.Name, []byte(r.Scenario), m.uploads.For(r.Name, r.Files))
	if err != nil {
		return Source{}, err
	}
	s.Horizon = min(s.Horizon, cmp.Or(r.HorizonSeconds, s.Horizon))
	source := Source{Size: footprint.OfScenario(pipeline.WithOrderLimit(s, settings))}
	if r.From == nil {
		source.Compile = func() (*problem.Problem, plan.GivenInstructions, error) {
			return pipeline.Compile(pipeline.Read(s), nil, settings)
		}
		return source, nil
	}
	earlier, err := plan.Parse(cmp.Or(r.From.Name, "from"), []byte(r.From.Text))
	source.Compile = func() (*problem.Problem, plan.GivenInstructions, error) {
		p, given, err := pipeline.Compile(pipeline.Read(s), earlier.Plan, settings)
		return p, given, earlier.Locate(err)
	}
	return source, err
}

func incidentTexts(incidents []plan.Incident) (texts []string) {
	for _, in := range incidents {
		texts = append(texts, in.Text)
	}
	return texts
}
