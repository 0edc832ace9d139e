//go:build unix

package clustertest

import (
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/archipel/archipel/internal/cluster/memory"
	estimate "github.com/archipel/archipel/internal/model/footprint"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/read/scenario"
	"github.com/archipel/archipel/internal/server/jobs"
)

// demoSize returns that of the demo city's problem with no limit on orders, where each island takes much.
func demoSize(t *testing.T) estimate.Size {
	s, err := scenario.Load(t.Context(), demoCity(t))
	must(t, err)
	s.MaxOrders = scenario.UnlimitedOrders
	p, err := problem.Compile(s, nil)
	must(t, err)
	return estimate.Of(p)
}

// memoryFor returns the --memory that has room for some claims, and for a few files.
func memoryFor(claims int64) string { return strconv.FormatInt(memory.LimitFor(claims+4<<20), 10) }

func (n *node) awaitMetric(series string, want float64) {
	n.t.Helper()
	Eventually(n.t, series+" has its value", func() bool { return n.metric(series) == want })
}

func (c *cluster) awaitJobs(what string, count int, holds func(jobs.Status) bool) {
	c.t.Helper()
	Eventually(c.t, what, func() bool {
		return len(slices.DeleteFunc(c.jobs(), func(s jobs.Status) bool { return !holds(s) })) == count
	})
}

func isSearched(s jobs.Status) bool { return s.State == jobs.Searching && s.Evaluations > 0 }

func TestAWorkerShortOfMemoryRunsFewerIslandsAndJoinsLater(t *testing.T) {
	c := searchKind{unlimited: true}.newCluster(t, 0, 0)
	worker := c.addWorker("--islands", "2", "--memory", memoryFor(demoSize(t).Search(0).Peak(1)))
	first := c.solveEndlessly()
	worker.Await("running fewer islands for want of memory")
	c.awaitIslands(1)
	second := c.solveEndlessly()
	worker.Await("sitting a job out until there is memory for it")
	worker.awaitMetric("archipel_left_out_islands", 3)
	c.coordinator.awaitMetric("archipel_left_out_islands", 3)
	if wanted := c.coordinator.metric("archipel_wanted_islands"); wanted != c.coordinator.metric("archipel_useful_islands")+3 {
		t.Errorf("%v islands are wanted", wanted)
	}

	wantWarning(t, first.interrupt().plan(), "these workers ran fewer islands: "+worker.name)
	c.awaitIslands(1)
	p := second.interrupt().plan()
	wantWarning(t, p, "sat out some or all of the search: "+worker.name)
	if p.Search.Islands != 1 || evaluationsOf(p, worker) == 0 {
		t.Errorf("the second job had %d islands, on %v", p.Search.Islands, p.Search.Workers)
	}
	worker.awaitMetric("archipel_memory_claimed_bytes", 0)
	c.coordinator.awaitMetric("archipel_left_out_islands", 0)
}

func TestWorkersShareOutJobsAndOnlyOneThatCrashesIsLost(t *testing.T) {
	c := searchKind{unlimited: true}.newCluster(t, 0, 0)
	roomForOne := memoryFor(demoSize(t).Search(0).Peak(1))
	one, other := c.addWorker("--memory", roomForOne), c.addWorker("--memory", roomForOne)
	first := c.solveEndlessly()
	c.awaitIslands(2)
	second := c.solveEndlessly()
	c.awaitJobs("both jobs are searched", 2, isSearched)

	left, stayed := one, other
	if strings.Contains(other.Output(), "leaving a job to other workers") {
		left, stayed = other, one
	}
	stayed.Kill()
	c.coordinator.Await("a worker has fallen silent")
	lost := "were lost during the search, and only what they had reported counts: " + stayed.name
	if p := first.interrupt().plan(); !slices.ContainsFunc(p.Warnings, func(w string) bool { return strings.HasSuffix(w, lost) }) {
		t.Errorf("%s was killed and %s left, and the warnings are %q", stayed.name, left.name, p.Warnings)
	}
	if p := second.interrupt().plan(); evaluationsOf(p, left) == 0 {
		t.Errorf("the second job was searched by %v", p.Search.Workers)
	}
}

func TestAFullCoordinatorRunsFewerIslandsAndQueuesOrRefuses(t *testing.T) {
	roomForOne := memoryFor(demoSize(t).Coordinator(2, 0, runtime.GOMAXPROCS(0)))
	c := newCluster(t, 64, 0, "--memory", roomForOne)
	c.kind.unlimited = true
	first := c.solve(10*time.Minute, "--generations", "1000000000")
	c.awaitIslands(1)

	refused := c.solve(time.Minute)
	if status := refused.Wait(); status == 0 || !strings.Contains(refused.Output(), "has no memory free") {
		t.Errorf("a job with too little time to wait ended with status %d: %s", status, refused.Output())
	}
	queued := c.solveBriefly()
	c.awaitJobs("a job is queued", 1, func(s jobs.Status) bool { return s.State == jobs.Queued })
	c.coordinator.awaitMetric("archipel_queued_jobs", 1)
	c.coordinator.awaitMetric(`archipel_jobs_total{result="refused"}`, 1)

	wantWarning(t, first.interrupt().plan(), "of its 64 islands")
	queued.checkedPlan(jobs.Status{Gain: 1})
	c.coordinator.awaitMetric("archipel_queued_jobs", 0)
}

func TestAJobThatCanNeverFitIsRefusedWithTheWayOut(t *testing.T) {
	c := newCluster(t, 1, 0, "--memory", "32MiB")
	tooLarge := c.solveBriefly()
	if status := tooLarge.Wait(); status == 0 || !strings.Contains(tooLarge.Output(), "raise its --memory") {
		t.Errorf("a job that can never fit ended with status %d: %s", status, tooLarge.Output())
	}
}
