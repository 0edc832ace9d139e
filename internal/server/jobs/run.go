package jobs

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"github.com/archipel/archipel"
	"github.com/archipel/archipel/internal/cluster/memory"
	"github.com/archipel/archipel/internal/cluster/node"
	"github.com/archipel/archipel/internal/cluster/wire"
	"github.com/archipel/archipel/internal/guard"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/output"
	"github.com/archipel/archipel/internal/pipeline"
	"github.com/archipel/archipel/internal/plan"
)

// launch starts a job that has been counted as active, as soon as there is room. Its problem is nil if it is still to be compiled.
func (m *Manager) launch(j *Job, p *problem.Problem, warnings ...string) {
	ctx, stop := context.WithCancel(context.Background())
	j.stop, j.room.problem = stop, p
	m.stopIfUnattended(j)
	m.mu.Lock()
	defer m.mu.Unlock()
	m.jobs[j.id] = j
	if m.closed {
		stop()
	}
	guard.Go(func() {
		defer m.running.Done()
		defer stop()
		result, err := m.solve(ctx, j, warnings)
		if errors.Is(err, errStoppedInQueue) && m.forgetIfClosed(j) {
			return
		}
		var files []output.File
		if err == nil {
			files, err = m.resultFiles(j, result)
		}
		m.finish(j, result, files, err)
	}, m.node.PanicLogger(j.id, "recording the result"))
}

// forgetIfClosed drops a job that has not started, if the coordinator is stopping. Its client then
// finds that the next coordinator does not know it, and submits it again.
func (m *Manager) forgetIfClosed(j *Job) (isForgotten bool) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.closed {
		delete(m.jobs, j.id)
		m.active--
	}
	return m.closed
}

// solve returns a panic as an error, which fails this job alone.
func (m *Manager) solve(ctx context.Context, j *Job, warnings []string) (_ *archipel.Result, err error) {
	defer guard.Recover(&err)
	p, err := m.prepare(ctx, j)
	if err != nil {
		return nil, err
	}
	warnings = append(warnings, j.room.warnings(m.node.Islands)...)
	defer m.node.Metrics.CountLeftOut(m.node.Islands - j.room.islands)()
	m.node.Log.Info("job started", "job", j.id, "left", time.Until(j.deadline).Round(time.Millisecond))
	defer m.node.Metrics.CountLiveJob(p.UsefulIslands())()
	// This context outlasts a request to stop, since the workers' last reports come after that.
	running, answered := context.WithCancel(context.WithoutCancel(ctx))
	defer answered()

	s, settings := j.snapshot(), m.node.Config
	settings.Search, settings.Migration = s.Search, s.Migration
	cluster := &sharedSearch{manager: m, job: j, version: wire.VersionOf(p), running: running, warnings: warnings}
	// A job that is due as it arrives has been sent again by a client that lost its coordinator.
	hasWaited := s.Restarts > 0 || j.room.waited > 0 || !j.deadline.After(s.Status.Submitted)
	return archipel.Solve(ctx, pipeline.Compiled(p, s.Given), settings,
		archipel.WithDeadline(j.deadline), archipel.WithProgress(m.progress(j)), pipeline.On(cluster), pipeline.HavingWaited(hasWaited))
}

// resultFiles returns a result's files. If making them panics, the job keeps its
// plan: it has the plan file alone, with a warning.
func (m *Manager) resultFiles(j *Job, result *archipel.Result) (files []output.File, err error) {
	panicked := guard.Run(func() { files, err = result.Files() })
	if panicked == nil {
		return files, err
	}
	m.node.PanicLogger(j.id, "making the files")(panicked)
	result.Plan.Warnings = append(result.Plan.Warnings, fmt.Sprintf("making the files failed, so there is only %s: %v", output.PlanName, panicked))
	data, err := json.MarshalIndent(result.Plan, "", "  ")
	return []output.File{{Name: output.PlanName, Data: data}}, err
}

func (m *Manager) progress(j *Job) func(archipel.Progress) {
	var counted node.Totals
	return func(p archipel.Progress) {
		j.update(func(s *snapshot) {
			m.node.Metrics.Advance(&counted, node.Totals{Evaluations: p.Evaluations, MigrantsAccepted: p.MigrantsAccepted, MigrantsDropped: p.MigrantsDropped})
			s.Status.Evaluations, s.Status.Islands = p.Evaluations, p.Islands
			s.Status.Gain, s.best = p.Gain, p.Genes
		})
		m.node.Metrics.BestGain.Set(p.Gain)
	}
}

func (m *Manager) finish(j *Job, result *archipel.Result, files []output.File, err error) {
	late := max(time.Since(j.deadline), 0)
	m.node.Metrics.Lateness.Observe(late.Seconds())
	if err != nil {
		m.node.Metrics.JobsFailed.Inc()
		m.node.Log.Error("job failed", "job", j.id, "error", err)
	} else {
		m.node.Metrics.JobsDone.Inc()
		m.node.Metrics.BestGain.Set(result.Plan.Gain)
		m.node.Metrics.SetStreetGain(streetGain(result.Plan))
		m.node.Log.Info("job done", "job", j.id, "gain", result.Plan.Gain, "islands", result.Plan.Search.Islands, "late", late)
	}
	// A client that sees this job end must be able to submit another.
	j.releaseRoom(err == nil)
	m.mu.Lock()
	m.active--
	m.mu.Unlock()
	j.update(func(s *snapshot) { s.end(result, files, err) })
	memory.Keep(m.Memory(), j, int64(j.size()))
	m.wakeJanitor()
}

func (s *snapshot) end(result *archipel.Result, files []output.File, err error) {
	s.Status.Finished = time.Now().UTC()
	if err != nil {
		s.Status.State, s.Status.Error = Failed, err.Error()
		return
	}
	s.Status.State, s.Status.Gain, s.Status.StreetGain = Done, result.Plan.Gain, streetGain(result.Plan)
	s.Status.Evaluations, s.Status.Islands = result.Plan.Search.Evaluations, result.Plan.Search.Islands
	s.Status.LateSeconds = result.Plan.Search.LateSeconds
	s.History, s.files = result.History, byName(files)
	for _, f := range files {
		s.Status.Files = append(s.Status.Files, f.Name)
	}
}

// streetGain returns nil for a plan that has not been tried on the street.
func streetGain(p *plan.Plan) *float64 {
	if p.Street == nil {
		return nil
	}
	return new(p.Street.Gain)
}

func byName(files []output.File) map[string][]byte {
	named := map[string][]byte{}
	for _, f := range files {
		named[f.Name] = f.Data
	}
	return named
}
