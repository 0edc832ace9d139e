package jobs

import (
	"context"
	"fmt"
	"runtime/debug"
	"slices"
	"time"

	"github.com/archipel/archipel/coordinator"
	"github.com/archipel/archipel/internal/metrics"
	"github.com/archipel/archipel/internal/output"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/problem"
)

// launch starts a job for which a place has been taken.
func (m *Manager) launch(j *Job, p *problem.Problem, warnings ...string) {
	ctx, stop := context.WithCancel(context.Background())
	j.stop = stop
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.jobs[j.id] = j; m.closed {
		stop()
	}
	go func() {
		defer m.live.Done()
		defer stop()
		m.node.Log.Info("job started", "job", j.id, "left", time.Until(j.deadline).Round(time.Millisecond))
		end := m.node.Metrics.Live(p.UsefulIslands())
		outcome, files, err := m.run(ctx, j, p, warnings)
		end()
		m.finish(j, outcome, files, err)
	}()
}

// run searches and makes the files. A fault in it fails this job alone.
func (m *Manager) run(ctx context.Context, j *Job, p *problem.Problem, warnings []string) (o *plan.Outcome, files []output.File, err error) {
	defer func() {
		if fault := recover(); fault != nil {
			m.node.Log.Error("panic", "job", j.id, "stack", string(debug.Stack()))
			err = fmt.Errorf("internal error: %v", fault)
		}
	}()
	// These two outlast a stop, since the workers' last reports come after it.
	running, finished := context.WithCancel(context.WithoutCancel(ctx))
	defer finished()
	searching, searched := context.WithCancel(running)
	defer searched()

	s := j.snapshot()
	work := coordinator.Job{
		Problem: p, Search: s.Search, Migration: s.Migration,
		Deadline: j.deadline.Add(-output.TimeToWrite(len(p.Runs))),
		Worker:   m.node.Name, Islands: m.node.Islands,
		Transport: m.node.Transport(searching, j.id, s.Migration, s.Search.Seed),
		Progress:  m.progress(j),
		Searched: func() {
			searched()
			j.update(func(s *snapshot) { s.Status.State = Finishing })
		},
	}
	if s.best != nil {
		work.Start = [][]byte{s.best}
	}
	if m.node.Store != nil {
		work.Remote = m.collect(running, j.id)
		go m.dispatch(searching, j)
	}
	if o, err = coordinator.Run(ctx, work); err != nil {
		return nil, nil, err
	}
	o.Plan.Warnings = slices.Concat(o.Plan.Warnings, warnings, m.clusterWarnings(o.Plan))
	o.Plan.Supersede(s.Given)
	files, err = output.Render(o)
	return o, files, err
}

func (m *Manager) progress(j *Job) func(coordinator.Progress) {
	var counted metrics.Totals
	return func(p coordinator.Progress) {
		j.update(func(s *snapshot) {
			m.node.Metrics.Advance(&counted, metrics.Totals{Evaluations: p.Evaluations, MigrantsAccepted: p.MigrantsAccepted, MigrantsDropped: p.MigrantsDropped})
			s.Status.Evaluations, s.Status.Islands = p.Evaluations, p.Islands
			s.Status.Gain, s.best = p.Gain, p.Genes
		})
		m.node.Metrics.BestGain.Set(p.Gain)
	}
}

// clusterWarnings says how the cluster fell short.
func (m *Manager) clusterWarnings(p *plan.Plan) []string {
	if m.node.Store == nil {
		return nil
	}
	var warnings []string
	if m.node.Store.Err() != nil {
		warnings = append(warnings, "Redis was out of reach when the search ended, so what workers found may be missing")
	}
	switch {
	case slices.ContainsFunc(p.Search.Workers, func(w plan.Worker) bool { return w.Name != m.node.Name }):
	case m.node.Islands > 0:
		warnings = append(warnings, "no worker took part: the plan comes from the coordinator's own islands")
	default:
		warnings = append(warnings, "no worker took part and the coordinator has no islands, so nothing was searched")
	}
	return warnings
}

func (m *Manager) finish(j *Job, o *plan.Outcome, files []output.File, err error) {
	late := max(time.Since(j.deadline), 0)
	m.node.Metrics.Lateness.Observe(late.Seconds())
	if err != nil {
		m.node.Metrics.JobsFailed.Inc()
		m.node.Log.Error("job failed", "job", j.id, "error", err)
	} else {
		m.node.Metrics.JobsDone.Inc()
		m.node.Metrics.BestGain.Set(o.Plan.Gain)
		m.node.Log.Info("job done", "job", j.id, "gain", o.Plan.Gain, "islands", o.Plan.Search.Islands, "late", late)
	}
	// The place is free by the time that anybody sees the job end.
	m.mu.Lock()
	m.places--
	m.mu.Unlock()
	j.update(func(s *snapshot) { s.end(o, files, err) })
	select {
	case m.finished <- struct{}{}:
	default:
	}
}

func (s *snapshot) end(o *plan.Outcome, files []output.File, err error) {
	s.Status.Finished = time.Now().UTC()
	if err != nil {
		s.Status.State, s.Status.Error = Failed, err.Error()
		return
	}
	s.Status.State, s.Status.Gain = Done, o.Plan.Gain
	s.Status.Evaluations, s.Status.Islands = o.Plan.Search.Evaluations, o.Plan.Search.Islands
	s.History, s.files = o.History, byName(files)
	for _, f := range files {
		s.Status.Files = append(s.Status.Files, f.Name)
	}
}

func byName(files []output.File) map[string][]byte {
	named := map[string][]byte{}
	for _, f := range files {
		named[f.Name] = f.Data
	}
	return named
}
