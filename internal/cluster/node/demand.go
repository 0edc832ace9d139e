package node

import (
	"sync/atomic"
	"time"
)

// refusalCountsFor is long enough for an autoscaler to see a job that was refused.
const refusalCountsFor = time.Minute

// demand is how much work a node has, and how much of that it has no memory for.
type demand struct {
	liveJobs, queuedJobs, refusedJobs atomic.Int64
	usefulIslands, leftOutIslands     atomic.Int64
}

func (d *demand) register(gauge func(name, help string, value func() int64)) {
	gauge("live_jobs", "Jobs under way.", d.liveJobs.Load)
	gauge("queued_jobs", "Jobs that wait for memory.", d.queuedJobs.Load)
	gauge("refused_jobs", "Jobs that were refused with 429 in the last minute.", d.refusedJobs.Load)
	gauge("useful_islands", "Islands that the live jobs could use, given their size.", d.usefulIslands.Load)
	gauge("left_out_islands", "Islands of live jobs that do not run for want of memory.", d.leftOutIslands.Load)
	gauge("wanted_islands", "Useful islands, with more for those that are left out and for queued and refused jobs.", d.wantedIslands)
}

// wantedIslands is the number to scale on. Islands that are left out at most double it, since
// more workers of the same size may leave out more. A job that has not started has no size yet,
// and counts as the mean of those that have.
func (d *demand) wantedIslands() int64 {
	useful, notStarted := d.usefulIslands.Load(), d.queuedJobs.Load()+d.refusedJobs.Load()
	perJob := max(useful/max(d.liveJobs.Load(), 1), 1)
	return useful + min(d.leftOutIslands.Load(), useful) + notStarted*perJob
}

func count(gauge *atomic.Int64, n int) (end func()) {
	gauge.Add(int64(n))
	return func() { gauge.Add(-int64(n)) }
}

// CountLiveJob counts a job that could use that many islands, until end is called.
func (m *Metrics) CountLiveJob(islands int) (end func()) {
	endJob, endIslands := count(&m.demand.liveJobs, 1), count(&m.demand.usefulIslands, islands)
	return func() {
		endJob()
		endIslands()
	}
}

// CountQueuedJob counts a job that waits for memory, until end is called.
func (m *Metrics) CountQueuedJob() (end func()) { return count(&m.demand.queuedJobs, 1) }

// CountRefusedJob counts a job that has been answered with 429.
func (m *Metrics) CountRefusedJob() {
	m.JobsRefused.Inc()
	time.AfterFunc(refusalCountsFor, count(&m.demand.refusedJobs, 1))
}

// CountLeftOut counts some islands for which there is no memory, until end is called.
func (m *Metrics) CountLeftOut(islands int) (end func()) {
	return count(&m.demand.leftOutIslands, islands)
}
