//go:build unix

package clustertest

import (
	"bytes"
	"slices"
	"testing"

	"github.com/archipel/archipel/internal/cluster/store"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/testenv"
)

// The steps are the manual's: the old coordinator stops, new ones start, and the workers follow at any time.
func TestUpgradingFromTheFirstRelease(t *testing.T) {
	old := testenv.FirstRelease(t)
	c := &cluster{t: t, redis: StartRedis(t), scenario: demoCity(t), kind: searchKind{unlimited: true}}
	coordinator := []string{"coordinator", "--redis", c.redis.URL(), "--islands", "1", "--listen", "127.0.0.1:" + FreePort(t)}
	c.coordinator = startNode(t, nil, old, coordinator...)
	oldWorker, newWorker := startNode(t, nil, old, "worker", "--redis", c.redis.URL(), "--islands", "1"), c.addWorker()
	Eventually(t, "the workers are members", func() bool { return len(c.members()) == 2 })
	solve := func(binary, url string, flags ...string) *run {
		r := &run{scenario: c.scenario, out: t.TempDir(), kind: c.kind}
		r.Process = Start(t, nil, binary, append([]string{"solve", c.scenario, "--time-limit", long.String(), "--out", r.out, "--coordinator", url}, flags...)...)
		return r
	}
	const endless = "--generations=1000000000"
	wantWorkers := func(p *plan.Plan, workers ...*node) {
		t.Helper()
		for _, w := range workers {
			if !slices.ContainsFunc(p.Search.Workers, func(listed plan.Worker) bool { return listed.Name == w.name }) {
				t.Errorf("%s is not among %v", w.name, p.Search.Workers)
			}
		}
	}

	// The old coordinator finishes one job for a new client, and is killed during another for an old one.
	first := solve(archipel(t), c.coordinator.url, endless)
	finished := c.awaitIslands(3)
	wantWorkers(first.interrupt().plan(), oldWorker, newWorker)
	stored := c.awaitSaved(finished.ID, func(j store.Job) bool { return j.Finished })
	second := solve(old, c.coordinator.url, endless)
	running := c.awaitIslands(3)
	c.awaitSaved(running.ID, hasBest)
	c.coordinator.Kill()

	c.coordinator = startNode(t, nil, archipel(t), coordinator...)
	standby := c.addStandby()
	Eventually(t, "both jobs are taken over", func() bool { return len(c.jobs()) == 2 })
	for name, content := range stored.Files {
		if _, got := standby.get("/v1/jobs/" + finished.ID + "/files/" + name); !bytes.Equal(got, content) {
			t.Errorf("%s of the stored job is now %.200q", name, got)
		}
	}
	c.awaitIslands(3)
	wantWorkers(second.interrupt().checkedPlan(running), oldWorker, newWorker)

	// The old client goes through a standby. Its job limits its orders, so the old worker sits out.
	third := solve(old, standby.url, endless)
	c.awaitIslands(2)
	wantWorkers(third.interrupt().plan(), newWorker)
	fourth := c.solveEndlessly()
	before := c.awaitIslands(3)
	wantWorkers(fourth.interrupt().checkedPlan(before), oldWorker, newWorker)
}
