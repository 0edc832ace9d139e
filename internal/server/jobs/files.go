package jobs

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"sync"

	"github.com/archipel/archipel/internal/cluster/wire"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/output"
	"github.com/archipel/archipel/internal/output/words"
	"github.com/archipel/archipel/internal/pipeline"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/read/input"
)

// File returns one output file of a job's plan, less what is omitted. While the job
// runs, the plan is the best so far.
func (m *Manager) File(ctx context.Context, j *Job, name string, without Omitted) ([]byte, error) {
	s := j.snapshot()
	files, err := s.files, error(nil)
	switch {
	case s.Status.State == Failed:
		err = refuse(ErrConflict, "the job failed: %s", s.Status.Error)
	case s.Status.State != Done && !without.isEmpty():
		err = refuse(ErrConflict, "orders and instructions can be left out only once the job is done")
	case s.Status.State != Done:
		files, err = m.renderer.render(j, wire.Hash(s.best), s.bestSoFar)
	case !without.isEmpty():
		files, err = m.renderer.render(j, fmt.Sprint(without), func(p *problem.Problem) (*plan.Outcome, error) { return s.reduced(ctx, p, without) })
	}
	if err != nil {
		return nil, err
	}
	content, ok := files[name]
	if !ok {
		return nil, refuse(ErrUnknown, "there is no file %.40q; a job has %s", name, input.List(slices.Sorted(maps.Keys(files)), "and"))
	}
	return content, nil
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

func (r *renderer) render(j *Job, key string, score func(*problem.Problem) (*plan.Outcome, error)) (map[string][]byte, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.job != j.id {
		p, err := problem.Unmarshal(j.encoded)
		if err != nil {
			return nil, refuse(ErrConflict, "the job can no longer be scored: %v", err)
		}
		r.job, r.problem, r.key = j.id, p, ""
	}
	if r.key != key {
		o, err := score(r.problem)
		if err != nil {
			return nil, err
		}
		words.Describe(o)
		o.Supersede(j.snapshot().Given)
		files, err := output.Render(o)
		if err != nil {
			return nil, err
		}
		r.key, r.files = key, byName(files)
	}
	return r.files, nil
}
