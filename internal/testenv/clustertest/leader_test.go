//go:build unix

package clustertest

import (
	"errors"
	"fmt"
	"net/http"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/archipel/archipel/internal/cluster/store"
	"github.com/archipel/archipel/internal/server/incidents"
	"github.com/archipel/archipel/internal/server/jobs"
)

// addStandby starts a second coordinator, and waits until it passes requests on.
func (c *cluster) addStandby() *node {
	standby := c.start("coordinator", "--islands", "1", "--listen", "127.0.0.1:"+FreePort(c.t))
	standby.awaitStandingBy()
	return standby
}

func (n *node) awaitStandingBy() {
	n.t.Helper()
	Eventually(n.t, n.name+" stands by", func() bool {
		ready, _ := n.get("/readyz")
		if ready != http.StatusOK || n.metric("archipel_leader") != 0 {
			return false
		}
		status, _ := n.get("/v1/cluster")
		return status == http.StatusOK
	})
}

func (n *node) awaitLeading() {
	n.t.Helper()
	Eventually(n.t, n.name+" leads", func() bool { return n.metric("archipel_leader") == 1 })
}

// pairWithDesk returns two coordinators, and a desk with a sent order whose requests go to the standby.
func pairWithDesk(t *testing.T) (c *cluster, d *desk) {
	c = &cluster{t: t, redis: StartRedis(t), scenario: demoCity(t), kind: searchKind{unlimited: true}}
	d = startDesk(t, "--redis", c.redis.URL())
	c.coordinator = d.node
	d.node = c.addStandby()
	d.sendHold(d.search())
	return c, d
}

func TestAStandbyTakesOverTheJobsAndTheDesk(t *testing.T) {
	for name, signal := range map[string]syscall.Signal{"killed": syscall.SIGKILL, "frozen": syscall.SIGSTOP} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			c, d := pairWithDesk(t)
			leader, standby, state := c.coordinator, d.node, d.state()
			c.awaitSaved(d.view().Plan.Job, func(j store.Job) bool { return j.Finished })
			r := c.solve(long, "--generations", "1000000000", "--coordinator", leader.url+","+standby.url)
			before := c.awaitIslands(1)
			saved := c.awaitSaved(before.ID, hasBest)
			c.await("the search has gone on", func(s jobs.Status) bool { return s.Evaluations > before.Evaluations })
			if n := len(getJSON[struct{ Standbys []member }](standby, "/v1/cluster").Standbys); n != 1 || strings.Contains(standby.Output(), "job started") {
				t.Errorf("there are %d standbys, or the standby has run a job", n)
			}

			leader.Signal(signal)
			standby.awaitLeading()
			c.coordinator = standby
			d.awaitOpen()
			d.wantState(state)
			if after := c.awaitIslands(1); after.ID != saved.ID {
				t.Errorf("the job was %s, and is %s", saved.ID, after.ID)
			}
			noted := send[incidents.View](standby, "PATCH "+d.incident, fmt.Sprintf(`{"version": %d, "note": "after"}`, d.view().Version))

			if signal == syscall.SIGSTOP {
				leader.Signal(syscall.SIGCONT)
				leader.awaitStandingBy()
				leader.Await(`msg="job done" node=` + leader.name + " job=" + before.ID) // its own copy, which it may not save
				if v := getJSON[incidents.View](leader, d.incident); v.Version != noted.Version {
					t.Errorf("the woken coordinator shows version %d of %d", v.Version, noted.Version)
				}
				if c.awaitSaved(before.ID, hasBest).Finished {
					t.Error("the woken coordinator has ended the job in Redis")
				}
			}
			wantWarning(t, r.interrupt().checkedPlan(before), "a standby took over")
		})
	}
}

func TestTheLeaderStaysWhenRedisComesBackEmptyAndHandsOverWhenItStops(t *testing.T) {
	c, d := pairWithDesk(t)
	state, job := d.state(), d.view().Plan.Job
	c.redis.Kill()
	d.wantState(state)
	c.redis.Restart()
	c.awaitSaved(job, func(j store.Job) bool { return j.Finished })
	Eventually(t, "the incident is saved again", func() bool {
		_, err := c.store().Records().Read(t.Context(), strings.TrimPrefix(d.incident, "/v1/desk/"))
		return err == nil
	})
	if strings.Contains(d.Output(), "msg=leading") {
		t.Fatal("the standby has taken an empty Redis over")
	}
	c.coordinator.Signal(syscall.SIGTERM)
	c.coordinator.Wait()
	if lease, err := c.store().Lease(t.Context(), time.Minute); err != nil || strings.HasPrefix(lease.Holder, c.coordinator.name) {
		t.Errorf("the lease is %+v, with the error %v", lease, err)
	}
	d.awaitLeading()
	d.awaitOpen()
	d.wantState(state)
}

func TestAKilledClientsJobIsStopped(t *testing.T) {
	t.Parallel()
	c := newCluster(t, 0, 0)
	r := c.solveEndlessly()
	job := c.await("the job has started", func(jobs.Status) bool { return true })
	r.Kill()
	c.coordinator.Await("stopping a job whose client has gone")
	Eventually(t, "the job is done", func() bool { return getJSON[jobs.Status](c.coordinator, "/v1/jobs/"+job.ID).State == jobs.Done })
}

func TestAFullRedisLosesItsOldestJobsAndNoNewOne(t *testing.T) {
	c := newCluster(t, 1, 1)
	isSaved := func(j store.Job) bool { return j.Finished }
	c.solveBriefly().plan()
	oldest := c.jobs()[0].ID
	saved := c.awaitSaved(oldest, isSaved)
	c.solveBriefly().plan()
	newest := c.jobs()[0].ID
	c.awaitSaved(newest, isSaved)

	// The oldest job is made so large that Redis is full with it, and has room without it.
	const room = 8 << 20
	saved.Files["ballast"] = make([]byte, 2*room)
	writer := c.store()
	must(t, writer.Save(t.Context(), saved, 0, time.Hour))
	must(t, writer.Close()) // its buffer takes room too
	c.redis.LimitMemory(room)
	c.coordinator.Await("deleted a finished job from Redis")
	if p := c.solveBriefly().plan(); p.Gain <= 0 {
		t.Errorf("the gain is %v", p.Gain)
	}
	c.awaitSaved(c.jobs()[0].ID, isSaved)
	c.awaitSaved(newest, isSaved)
	_, err := c.store().Load(t.Context(), oldest)
	if log := c.coordinator.Output(); !errors.Is(err, store.ErrGone) || len(c.jobs()) != 3 || strings.Contains(log, "Redis fails") || !strings.Contains(log, "maxmemory") {
		t.Errorf("the oldest job in Redis: %v; the coordinator has %d", err, len(c.jobs()))
	}
}
