package jobs

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"runtime"
	"slices"
	"sync"

	"github.com/archipel/archipel/internal/cluster/memory"
	"github.com/archipel/archipel/internal/cluster/wire"
	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/model/footprint"
	"github.com/archipel/archipel/internal/model/forecast"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/output"
	"github.com/archipel/archipel/internal/output/words"
	"github.com/archipel/archipel/internal/pipeline"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/server/refusal"
)

// File returns one output file of a job's plan, less what is omitted. While the job
// runs, the plan is the best so far. With no language, it is in the scenario's.
func (m *Manager) File(ctx context.Context, j *Job, name string, without Omitted, l language.Language) ([]byte, error) {
	s := j.snapshot()
	files, err := s.files, error(nil)
	switch {
	case s.Status.State == Failed:
		err = refusal.Errorf(refusal.ErrConflict, "the job failed: %s", s.Status.Error)
	case s.Status.State == Queued:
		err = refusal.Errorf(refusal.ErrConflict, "the job is queued, and has no plan yet")
	case s.Status.State != Done && !without.isEmpty():
		err = refusal.Errorf(refusal.ErrConflict, "orders and instructions can be left out only once the job is done")
	case s.Status.State != Done:
		files, err = m.render(j, rendering{key: wire.Hash(s.best), score: s.bestSoFar}, l)
	case !without.isEmpty():
		reduced := func(p *problem.Problem) (*plan.Outcome, error) { return s.reduced(ctx, p, without) }
		files, err = m.render(j, rendering{key: fmt.Sprint(without), score: reduced, plays: true}, l)
	case l != "" && l.String() != s.language().String():
		files, err = m.render(j, rendering{key: "whole", score: s.whole}, l)
	}
	if err != nil {
		return nil, err
	}
	content, ok := files[name]
	if !ok {
		return nil, refusal.Errorf(refusal.ErrUnknown, "there is no file %.40q; a job has %s", name, input.List(slices.Sorted(maps.Keys(files)), "and"))
	}
	return content, nil
}

// Result returns the problem and the plan of a job that is done.
func (j *Job) Result() (*problem.Problem, *plan.Plan, error) {
	p, err := problem.Unmarshal(j.encoded)
	if err != nil {
		return nil, nil, err
	}
	found := new(plan.Plan)
	return p, found, json.Unmarshal(j.snapshot().files[output.PlanName], found)
}

func (s snapshot) bestSoFar(p *problem.Problem) (*plan.Outcome, error) {
	return pipeline.Describe(p, s.best)
}

// renderer makes the files of plans that are not stored, and caches the last. It
// does one at a time, so that clients cannot take all processors from the searches.
type renderer struct {
	mu      sync.Mutex
	job     string            // an id
	problem *problem.Problem  // of job
	key     string            // tells apart the plans of one job
	files   map[string][]byte // of key
}

// rendering is one plan of a job.
type rendering struct {
	key   string // tells it from the job's other plans
	score func(*problem.Problem) (*plan.Outcome, error)
	plays bool // score may try it on the street
}

// render speaks a language or, if that is empty, the job's own.
func (m *Manager) render(j *Job, of rendering, l language.Language) (map[string][]byte, error) {
	r := &m.renderer
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.job != j.id {
		p, err := problem.Unmarshal(j.encoded)
		if err != nil {
			return nil, refusal.Errorf(refusal.ErrConflict, "the job can no longer be scored: %v", err)
		}
		r.job, r.problem, r.key = j.id, p, ""
		memory.Keep(m.Memory(), p, footprint.Of(p).Problem())
	}
	key := of.key + " " + string(l)
	if r.key != key {
		size := footprint.Of(r.problem)
		bytes := size.Scoring()
		if of.plays { // on the street after the forecast, and not beside it
			bytes = max(bytes, size.Playing(runtime.GOMAXPROCS(0)))
		}
		claim, err := m.Claim(bytes)
		if err != nil {
			return nil, err
		}
		defer claim.Release()
		o, err := of.score(r.problem)
		if err != nil {
			return nil, err
		}
		words.Describe(o)
		words.Supersede(o, j.snapshot().Given)
		if l != "" {
			o = words.Translate(o, l)
		}
		files, err := output.Render(o)
		if err != nil {
			return nil, err
		}
		r.key, r.files = key, byName(files)
	}
	return r.files, nil
}

// language returns that of a finished job's files.
func (s snapshot) language() language.Language {
	var spoken struct{ Language language.Language }
	_ = json.Unmarshal(s.files[output.PlanName], &spoken) // a plan that does not say is in English
	return spoken.Language
}

// whole returns the outcome of a finished job's plan, with the figures that its search found.
func (s snapshot) whole(p *problem.Problem) (*plan.Outcome, error) {
	found := new(plan.Plan)
	if err := json.Unmarshal(s.files[output.PlanName], found); err != nil {
		return nil, err
	}
	o, err := forecast.Check(p, found)
	if err != nil {
		return nil, err
	}
	if found.Orders == nil { // as in a plan of the first release
		found.Orders = o.Plan.Orders
	}
	o.Plan, o.History = found, s.History
	return o, nil
}
