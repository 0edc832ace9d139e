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
	"github.com/archipel/archipel/internal/cluster/wire"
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
	return m.start(ctx, key, r, m.compile)
}

// SubmitProblem starts a job on a problem that does not come from uploaded files. The time
// that compile takes counts against the job's limit.
func (m *Manager) SubmitProblem(ctx context.Context, name string, settings map[string]string, compile func() (*problem.Problem, error)) (*Job, error) {
	j, _, err := m.start(ctx, "", Request{Name: name, Settings: settings},
		func(context.Context, Request, config.Search) (*problem.Problem, plan.GivenInstructions, error) {
			p, err := compile()
			return p, plan.GivenInstructions{}, err
		})
	return j, err
}

// compiler returns a request's problem, and what its earlier plan has told the drivers.
type compiler func(context.Context, Request, config.Search) (*problem.Problem, plan.GivenInstructions, error)

func (m *Manager) start(ctx context.Context, key string, r Request, compile compiler) (j *Job, fresh bool, err error) {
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
	p, given, err := compile(ctx, r, c.Search)
	if err != nil {
		return nil, false, err
	}
	encoded, err := p.MarshalBinary()
	if err != nil {
		return nil, false, err
	}
	limit := c.Search.TimeLimit
	used := time.Duration(min(r.SecondsUsed, limit.Seconds()) * float64(time.Second))
	j = newJob(snapshot{record: record{
		Format: recordFormat, Key: key, Fingerprint: r.fingerprint(), Search: c.Search, Migration: c.Migration, Given: given, Attended: r.Attended,
		Status: Status{
			ID: id, Name: r.Name, State: Searching, Incidents: incidentTexts(p.Incidents), DemandEstimated: p.DemandEstimated,
			Submitted: arrived.UTC(), TimeLimitSeconds: limit.Seconds(),
		},
	}}, encoded, arrived.Add(limit-used))
	m.launch(j, p)
	return j, true, nil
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
		m.node.Metrics.JobsRefused.Inc()
		return nil, refusal.Errorf(refusal.ErrBusy, "the coordinator is at its limit of %d live jobs; wait for one or stop one", most)
	}
	m.countActive()
	m.preparing[key] = make(chan struct{})
	return nil, nil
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

// compile is the compiler of a scenario that names uploaded files.
func (m *Manager) compile(ctx context.Context, r Request, settings config.Search) (p *problem.Problem, given plan.GivenInstructions, err error) {
	if len(r.Scenario) > scenario.MaxBytes {
		return nil, given, input.TooLarge(r.Name, scenario.MaxBytes)
	}
	parse := scenario.Parse
	if r.Follow {
		parse = scenario.Follow
	}
	s, err := parse(ctx, r.Name, []byte(r.Scenario), m.uploads.For(r.Name, r.Files))
	if err != nil {
		return nil, given, err
	}
	s.Horizon = min(s.Horizon, cmp.Or(r.HorizonSeconds, s.Horizon))
	if r.From == nil {
		return pipeline.Compile(pipeline.Read(s), nil, settings)
	}
	earlier, err := plan.Parse(cmp.Or(r.From.Name, "from"), []byte(r.From.Text))
	if err != nil {
		return nil, given, err
	}
	p, given, err = pipeline.Compile(pipeline.Read(s), earlier.Plan, settings)
	return p, given, earlier.Locate(err)
}

func incidentTexts(incidents []plan.Incident) (texts []string) {
	for _, in := range incidents {
		texts = append(texts, in.Text)
	}
	return texts
}
