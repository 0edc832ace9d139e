package jobs

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/archipel/archipel/coordinator"
	"github.com/archipel/archipel/internal/cluster/gossip"
	"github.com/archipel/archipel/internal/cluster/store"
	"github.com/archipel/archipel/internal/cluster/wire"
	"github.com/archipel/archipel/internal/guard"
	"github.com/archipel/archipel/internal/plan"
)

// reportQueue is how many workers' reports may wait for the coordinator to read them.
const reportQueue = 256

// sharedSearch connects one job to the cluster. It is a pipeline.Cluster.
type sharedSearch struct {
	manager *Manager
	job     *Job
	version wire.Version    // of the job
	running context.Context // ends when the job has its answer

	attendance attendance

	mu       sync.Mutex
	warnings []string
}

// Join offers the job to the workers, and connects their islands to this node's.
func (c *sharedSearch) Join(work *coordinator.Job) {
	m, j := c.manager, c.job
	searching, endSearch := context.WithCancel(c.running)
	work.Worker, work.Islands = m.node.Name, j.room.islands
	if work.Islands > 0 {
		work.Transport = m.node.Transport(searching, j.id, c.version, work.Migration, work.Search.Seed, c.onPanic("exchanging migrants with the workers"))
	} else if m.node.Islands > 0 {
		m.node.PassOn(searching, j.id, c.version, work.Migration)
	}
	work.Panicked = m.node.PanicLogger(j.id, "searching")
	work.Searched = func() {
		endSearch()
		j.update(func(s *snapshot) { s.Status.State = Finishing })
	}
	if best := j.snapshot().best; best != nil {
		work.Start = [][]byte{best}
	}
	if m.node.Store != nil {
		missed := latestReports{}.merge(j.missed)
		j.missed = nil
		reports := make(chan plan.IslandReport, reportQueue+len(missed))
		for _, r := range missed {
			reports <- r
		}
		work.Remote = reports
		need := store.Memory(j.room.search)
		guard.Go(func() { m.watchSeats(c.running, j.id, &c.attendance) }, c.onPanic("following the workers"))
		guard.Go(func() { m.collect(c.running, j.id, reports, &c.attendance) }, c.onPanic("reading the workers' reports"))
		guard.Go(func() { m.dispatch(searching, j, c.version, need) }, c.onPanic("offering the job to the workers"))
	} else if m.archive != nil {
		guard.Go(func() { m.saveWhileSearching(searching, j) }, m.node.PanicLogger(j.id, "saving the job"))
	}
}

// onPanic returns the handler for a panic in a goroutine without which the job can still answer.
func (c *sharedSearch) onPanic(activity string) func(error) {
	log := c.manager.node.PanicLogger(c.job.id, activity)
	return func(err error) {
		c.mu.Lock()
		c.warnings = append(c.warnings, fmt.Sprintf("%s failed, so what workers found may be missing: %v", activity, err))
		c.mu.Unlock()
		log(err)
	}
}

// Warnings lists what went wrong in the cluster during the search for a plan.
func (c *sharedSearch) Warnings(p *plan.Plan) []string {
	c.mu.Lock()
	n, warnings := c.manager.node, slices.Clone(c.warnings)
	c.mu.Unlock()
	if n.Store == nil {
		return warnings
	}
	warnings = append(warnings, c.attendance.warnings()...)
	if n.Store.Err() != nil {
		warnings = append(warnings, "Redis was out of reach when the search ended, so what workers found may be missing")
	}
	if n.Store.IsFull() {
		warnings = append(warnings, "Redis was full when the search ended, so what workers found may be missing")
	}
	if slices.ContainsFunc(n.Members(), func(m gossip.Member) bool { return !m.WorksWith(c.version) }) {
		warnings = append(warnings, "some workers run a version of archipel that cannot work on this job; /v1/cluster lists them")
	}
	switch {
	case slices.ContainsFunc(p.Search.Workers, func(w plan.Worker) bool { return w.Name != n.Name }):
		return warnings
	case c.job.room.islands > 0:
		return append(warnings, "no worker took part: the plan comes from the coordinator's own islands")
	}
	return append(warnings, "no worker took part and the coordinator has no islands, so nothing was searched")
}
