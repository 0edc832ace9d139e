//go:build unix

package clustertest

import (
	"bytes"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/redis/go-redis/v9"

	"github.com/archipel/archipel/internal/cluster/store"
	"github.com/archipel/archipel/internal/cluster/wire"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/output"
	"github.com/archipel/archipel/internal/pipeline"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/server/jobs"
	"github.com/archipel/archipel/migration"
)

// In these the coordinator has no islands, so all that it knows came from the worker.
func TestWorkerIsLost(t *testing.T) {
	eachSearch(t, func(t *testing.T, kind searchKind) {
		for name, fault := range map[string]func(*node, *Proxy){
			"killed":  func(w *node, _ *Proxy) { w.Kill() },
			"frozen":  func(w *node, _ *Proxy) { w.Signal(syscall.SIGSTOP) },
			"cut off": func(_ *node, l *Proxy) { l.Cut.Store(true) },
		} {
			t.Run(name, func(t *testing.T) {
				c := kind.newCluster(t, 0, 0)
				l := StartProxy(t, c.redis.Address())
				worker := c.addWorker("--redis", "redis://"+l.Address)
				r := c.solveEndlessly()
				before := c.awaitIslands(1)
				fault(worker, l)
				p := r.interrupt().checkedPlan(before)
				if evaluationsOf(p, worker) == 0 {
					t.Errorf("the worker is not among %v", p.Search.Workers)
				}
				c.checkOnTime()
			})
		}
	})
}

func TestNoWorkerAtAll(t *testing.T) {
	eachSearch(t, func(t *testing.T, kind searchKind) {
		c := kind.newCluster(t, 1, 0)
		wantWarning(t, c.solveBriefly().checkedPlan(jobs.Status{Gain: 1}), "no worker took part")
		c.checkOnTime()
	})
}

func TestWithNoWorkerAndNoIslandThePlaybookAnswers(t *testing.T) {
	eachSearch(t, func(t *testing.T, kind searchKind) {
		c := kind.newCluster(t, 0, 0)
		wantWarning(t, c.solve(slow(time.Second)).checkedPlan(jobs.Status{Gain: 1}), "nothing was searched")
	})
}

func TestTheNextCoordinatorHasTheSavedPlanWithNoIslandsHelp(t *testing.T) {
	eachSearch(t, func(t *testing.T, kind searchKind) {
		c := kind.newCluster(t, 1, 0)
		r := c.solveEndlessly()
		id := c.awaitIslands(1).ID
		c.awaitSaved(id, hasBest)
		c.coordinator.Kill()
		saved := c.awaitSaved(id, hasBest)
		p, err := problem.Unmarshal(saved.Problem)
		must(t, err)
		best, err := pipeline.Describe(p, saved.Best)
		must(t, err)

		c.coordinator = c.start("coordinator", "--islands", "0", "--listen", strings.TrimPrefix(c.coordinator.url, "http://"))
		resumed := c.await("the job is resumed", func(s jobs.Status) bool { return s.Gain > 0 })
		if !atLeast(resumed.Gain, best.Plan.Gain) || !atLeast(best.Plan.Gain, resumed.Gain) {
			t.Errorf("it resumes at a gain of %v, and the saved plan has %v", resumed.Gain, best.Plan.Gain)
		}
		wantWarning(t, r.interrupt().checkedPlan(resumed), "restarted")
	})
}

func TestRedisIsLost(t *testing.T) {
	eachSearch(t, func(t *testing.T, kind searchKind) {
		for name, signal := range map[string]syscall.Signal{"killed": syscall.SIGKILL, "frozen": syscall.SIGSTOP} {
			t.Run(name, func(t *testing.T) {
				c := kind.newCluster(t, 1, 1)
				r := c.solveEndlessly()
				before := c.awaitIslands(2)
				c.redis.Signal(signal)
				Eventually(t, "the coordinator notices", func() bool {
					return getJSON[struct{ Redis string }](c.coordinator, "/v1/cluster").Redis == "down"
				})
				atFault := c.awaitIslands(2)
				c.await("the coordinator's island goes on", func(s jobs.Status) bool { return s.Evaluations > atFault.Evaluations })
				r.interrupt().checkedPlan(before)
				if status, _ := c.workers[0].get("/healthz"); status != http.StatusOK {
					t.Errorf("the worker's health is %d", status)
				}
				Eventually(t, "the worker is not ready", func() bool {
					status, _ := c.workers[0].get("/readyz")
					return status == http.StatusServiceUnavailable
				})
				wantWarning(t, c.solveBriefly().checkedPlan(jobs.Status{Gain: 1}), "Redis was out of reach")
				c.checkOnTime()
			})
		}
	})
}

func TestRedisComesBackEmpty(t *testing.T) {
	eachSearch(t, func(t *testing.T, kind searchKind) {
		c := kind.newCluster(t, 0, 1)
		worker := c.workers[0]
		r := c.solveEndlessly()
		before := c.awaitIslands(1)

		c.redis.Kill()
		const evaluations = "archipel_evaluations_total"
		atFault := worker.metric(evaluations)
		Eventually(t, "the island goes on alone", func() bool { return worker.metric(evaluations) > atFault })
		unheard := worker.metric(evaluations)
		c.redis.Restart()
		c.await("the worker publishes again", func(s jobs.Status) bool { return float64(s.Evaluations) >= unheard })
		c.addWorker()
		c.awaitIslands(2)
		r.interrupt().checkedPlan(before)

		c.redis.Restart()
		Eventually(t, "the finished job is saved again", func() bool {
			return slices.ContainsFunc(c.redis.Keys(), func(key string) bool { return strings.HasSuffix(key, before.ID) })
		})
	})
}

func TestCoordinatorRestarts(t *testing.T) {
	eachSearch(t, func(t *testing.T, kind searchKind) {
		c := kind.newCluster(t, 0, 1)
		first := c.solveBriefly()
		last := len(first.plan().Instructions) - 1
		finished := c.jobs()[0].ID
		c.awaitSaved(finished, func(j store.Job) bool { return j.Finished })
		r := c.solveEndlessly()
		before := c.awaitIslands(1)
		c.restartCoordinator(2)

		written, err := os.ReadFile(filepath.Join(first.out, output.PlanName))
		must(t, err)
		if _, kept := c.coordinator.get("/v1/jobs/" + finished + "/plan"); !bytes.Equal(kept, written) {
			t.Errorf("the finished job's plan is now %.200s", kept)
		}
		if status, body := c.coordinator.get("/v1/jobs/" + finished + "/plan?without=" + strconv.Itoa(last)); status != http.StatusOK {
			t.Errorf("scoring it again: %d %s", status, body)
		}
		wantWarning(t, r.interrupt().checkedPlan(before), "restarted")
		if list := c.jobs(); len(list) != 2 || list[0].ID != before.ID {
			t.Errorf("the jobs are %+v", list)
		}
		Eventually(t, "the worker finds the new coordinator", func() bool { return len(c.members()) == 1 })
	})
}

func TestCoordinatorComesBackAfterTheLimit(t *testing.T) {
	eachSearch(t, func(t *testing.T, kind searchKind) {
		c := kind.newCluster(t, 0, 1)
		r := c.solveEndlessly()
		before := c.awaitIslands(1)
		c.coordinator.Kill()
		worker := c.workers[0]
		before.Gain = worker.metric("archipel_best_gain") // which no coordinator may have heard of
		worker.Signal(syscall.SIGTERM)
		worker.Wait()
		// A job's time is up when its offer expires.
		offers := slices.DeleteFunc(c.redis.Keys(), func(key string) bool { return !strings.HasSuffix(key, ":offer") })
		must(t, c.redis.Client.Del(t.Context(), offers...).Err())
		c.restartCoordinator(1)
		if p := r.checkedPlan(before); p.Search.StoppedBy != plan.StoppedByTimeLimit {
			t.Errorf("stopped by %s", p.Search.StoppedBy)
		}
	})
}

func TestJobThatOutlivesManyCoordinatorsFails(t *testing.T) {
	c := newCluster(t, 1, 1)
	r := c.solveEndlessly()
	c.awaitIslands(2)
	for range 6 {
		c.restartCoordinator(1)
	}
	if r.Wait() != 1 || !strings.Contains(r.Output(), "that has happened 6 times") {
		t.Error("solve does not show why the job failed")
	}
	c.workers[0].Await("left a job")
}

func TestBadMigrantsAndReports(t *testing.T) {
	eachSearch(t, func(t *testing.T, kind searchKind) {
		c := kind.newCluster(t, 0, 1)
		worker := c.workers[0]
		r := c.solveEndlessly()
		before := c.awaitIslands(1)

		s, saved := c.store(), c.awaitSaved(before.ID, hasBest)
		const falseGain = 1e12
		corrupt, overstated := migration.Migrant{From: "x/0", Genes: []byte("\xff\xff\xff\xffnoise")}, migration.Migrant{From: "x/0", Gain: falseGain, Genes: saved.Best}
		must(t, s.Mailbox(before.ID, "x", nil).Post(t.Context(), []string{worker.name}, []migration.Migrant{corrupt, overstated}))
		for _, key := range c.redis.Keys() {
			if strings.HasSuffix(key, worker.name) {
				for _, frame := range [][]byte{[]byte("noise"), wire.EncodeMigrants("another job", []migration.Migrant{overstated})} {
					must(t, c.redis.Client.XAdd(t.Context(), &redis.XAddArgs{Stream: key, Values: []any{"f", frame}}).Err())
				}
			}
		}
		must(t, s.Report(t.Context(), before.ID, kind.version(), []plan.IslandReport{
			{Worker: "x", Island: "x/0", Gain: falseGain, Genes: saved.Best}, {Worker: "x", Island: "x/1", Gain: falseGain, Genes: corrupt.Genes},
			{Worker: "x", Island: "x/2", Score: falseGain, Days: 1e6, Genes: []byte{}},
		}))

		Eventually(t, "the worker counts them", func() bool {
			return worker.metric(`archipel_migrants_total{result="dropped"}`) >= 2 && worker.metric("archipel_frames_dropped_total") >= 2
		})
		if s := c.awaitIslands(4); s.Gain >= falseGain {
			t.Errorf("the coordinator believes a gain of %v", s.Gain)
		}
		r.interrupt().checkedPlan(before)
	})
}

func TestWorkerOfAnotherFormat(t *testing.T) {
	c := newCluster(t, 1, 0)
	other := startNode(t, nil, archipelWithOtherVersions(t, `"%d.%d"`, `"9%d.%d"`), "worker", "--redis", c.redis.URL())
	Eventually(t, "the cluster shows it, and why it takes no part", func() bool {
		members := c.members()
		return len(members) == 1 && strings.Contains(members[0].Idle, "wire format")
	})
	r := c.solveEndlessly()
	other.Await("run one version of archipel on every node")
	before := c.awaitIslands(1)
	p := r.interrupt().checkedPlan(before)
	if len(p.Search.Workers) != 1 {
		t.Errorf("the workers are %v", p.Search.Workers)
	}
}

// Like the first release, this worker knows only the version with no limit on orders.
func TestAWorkerThatKnowsNoOrdersWorksOnTheOtherJobs(t *testing.T) {
	c := newCluster(t, 1, 0)
	binary := archipelWithOtherVersions(t, "{VehicleVersion, OrderVersion}", "{VehicleVersion}")
	old := startNode(t, nil, binary, "worker", "--islands", "1", "--redis", c.redis.URL())
	Eventually(t, "the cluster shows which jobs it works on", func() bool {
		members := c.members()
		return len(members) == 1 && members[0].Idle == "" && strings.Contains(members[0].Limited, "unlimited")
	})
	c.addWorker()
	r := c.solveEndlessly()
	old.Await("taking no part in a job")
	before := c.awaitIslands(2)
	for _, n := range []*node{c.coordinator, c.workers[0]} {
		c.awaitMigrants(before.ID, n) // the ring is whole
	}
	if slices.ContainsFunc(c.redis.Keys(), func(key string) bool { return strings.HasSuffix(key, old.name) }) {
		t.Error("it has been sent migrants")
	}
	p := r.interrupt().checkedPlan(before)
	wantWarning(t, p, "cannot work on this job")

	c.kind.unlimited = true
	r = c.solveEndlessly()
	before = c.awaitIslands(3)
	if unlimited := r.interrupt().checkedPlan(before); evaluationsOf(p, old) != 0 || len(unlimited.Search.Workers) != 3 {
		t.Errorf("the workers are %v with a limit on orders, and %v with none", p.Search.Workers, unlimited.Search.Workers)
	}
}
