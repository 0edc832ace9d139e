//go:build unix

package clustertest

import (
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/archipel/archipel/internal/output"
	"github.com/archipel/archipel/internal/server/jobs"
	"github.com/archipel/archipel/internal/testenv"
)

var (
	soakJobs = flag.Int("soak", 0, "run the soak with this many jobs")
	soakSeed = flag.Uint64("soak-seed", 1, "seed of the soak's faults")
)

// TestSoak is the measurement. Lateness is that of the whole solve command.
func TestSoak(t *testing.T) {
	if *soakJobs == 0 {
		t.Skip("it needs a quarter of an hour and a quiet machine; run it with -soak 1000")
	}
	t.Setenv("ARCHIPEL_JOBS_KEEP", "10s")
	c := newChaos(t, *soakSeed, 2*time.Second)
	c.runJobs(func(started int) bool { return started < 2 })
	warm := c.measureAtRest(c.survivor)

	runs := c.soak(*soakJobs)
	c.checkLateness(runs)
	c.logTakeovers()
	c.checkPlans(runs)
	after := c.measureAtRest(c.survivor)
	t.Logf("a worker: %+v at first, %+v after all", warm, after)
	if after.goroutines > warm.goroutines+5 || after.heapMiB > 2*warm.heapMiB+32 || after.files > warm.files+20 {
		t.Error("the worker has grown")
	}
}

// TestEachFaultOfTheSoakOnce asserts nothing about time.
func TestEachFaultOfTheSoakOnce(t *testing.T) {
	t.Setenv("ARCHIPEL_NODE_LEASE", "1s")
	c := newChaos(t, *soakSeed, 200*time.Millisecond)
	runs := c.soak(1)
	for _, r := range runs {
		if c.lostItsCoordinator(r) {
			r.reported = 0 // on a busy machine, a gain can be seen some time before it is saved
		}
	}
	c.checkPlans(runs)
}

// soakLimit is the time limit of the soak's jobs. Two run at a time.
const soakLimit = time.Second

// soakRun is a job of the soak.
type soakRun struct {
	*run
	started, ended time.Time
	reported       float64 // the highest gain that a coordinator was seen to report
}

// soak runs at least some jobs, under faults.
func (c *chaos) soak(jobs int) []*soakRun {
	enough, haveEnough := context.WithCancel(c.t.Context())
	defer haveEnough()
	var isCalm atomic.Bool
	var clients sync.WaitGroup
	var runs []*soakRun
	clients.Go(func() {
		runs = c.runJobs(func(started int) bool {
			if started >= jobs {
				haveEnough()
			}
			return !isCalm.Load()
		})
	})
	defer clients.Wait()
	defer isCalm.Store(true) // if a fault ends the test
	faults := c.breakThings(enough)
	isCalm.Store(true)
	clients.Wait()
	c.t.Logf("%d jobs, %d faults", len(runs), faults)
	return runs
}

// runJobs has two clients send jobs for as long as a function of their number says. One client's
// limit their orders and the other's do not. Each tries another coordinator first.
func (c *chaos) runJobs(goesOn func(started int) bool) (runs []*soakRun) {
	urls := []string{c.coordinators[0].url, c.coordinators[1].url}
	var mu sync.Mutex
	byScenario := map[string]*soakRun{}
	next := func(client int) *soakRun {
		mu.Lock()
		defer mu.Unlock()
		if !goesOn(len(runs)) {
			return nil
		}
		// A job is named after its scenario, and so is known again after it has been sent a second time.
		scenario, kind := fmt.Sprintf("%s.%d.yaml", c.scenario, time.Now().UnixNano()), searchKind{unlimited: client == 0}
		must(c.t, os.Link(c.scenario, scenario))
		flags := []string{"--coordinator", urls[client] + "," + urls[1-client], "--max-orders", []string{"unlimited", "12"}[client]}
		r := &soakRun{run: startSolve(c.t, []string{"ARCHIPEL_MIGRATION_INTERVAL=100ms"}, scenario, soakLimit, flags...), started: time.Now()}
		r.kind, runs, byScenario[scenario] = kind, append(runs, r), r
		c.clients[client].Store(r.run)
		return r
	}
	watching, endWatch := context.WithCancel(c.t.Context())
	var clients, watchers sync.WaitGroup
	for client := range 2 {
		watchers.Go(func() {
			watchGains(watching, urls[client], func(s jobs.Status) {
				mu.Lock()
				defer mu.Unlock()
				if r := byScenario[s.Name]; r != nil {
					r.reported = max(r.reported, s.Gain)
				}
			})
		})
		clients.Go(func() {
			time.Sleep(soakLimit / 2 * time.Duration(client))
			for r := next(client); r != nil; r = next(client) {
				<-r.exited
				r.ended = time.Now()
			}
		})
	}
	clients.Wait()
	endWatch()
	watchers.Wait()
	return runs
}

// watchGains calls seen with the status of each job that a coordinator is searching, again and again.
func watchGains(ctx context.Context, url string, seen func(jobs.Status)) {
	client := http.Client{Timeout: time.Second}
	for ; ctx.Err() == nil; time.Sleep(100 * time.Millisecond) {
		response, err := client.Get(url + "/v1/jobs")
		if err != nil {
			continue
		}
		var list struct{ Jobs []jobs.Status }
		_ = json.NewDecoder(response.Body).Decode(&list) // a refusal lists none
		response.Body.Close()
		for _, s := range list.Jobs {
			if !s.State.Over() {
				seen(s)
			}
		}
	}
}

// checkPlans checks that every job has a plan that the referee accepts. With no limit on orders, that is no
// worse than any gain that was reported. With a limit, the street ranks plans and the reported forecast may fall.
func (c *chaos) checkPlans(runs []*soakRun) {
	helped, empty := 0, 0
	for _, r := range runs {
		p := r.plan()
		if len(p.Search.Workers) > 1 {
			helped++
		}
		if len(p.Instructions) == 0 {
			empty++
		}
		if r.kind.unlimited && !atLeast(p.Gain, r.reported) || p.Headline().Gain < 0 {
			c.t.Errorf("the job of %s gains %v, and %v was reported; its warnings are %q", r.started.Format("15:04:05.000"), p.Headline().Gain, r.reported, p.Warnings)
		}
	}
	c.t.Logf("none lost; workers took part in %d, and %d have no order", helped, empty)
	c.t.(*testing.T).Run("referee", func(t *testing.T) {
		for half := range slices.Chunk(runs, len(runs)/2+1) {
			t.Run("", func(t *testing.T) {
				t.Parallel()
				for _, r := range half {
					testenv.Agree(t, r.scenario, filepath.Join(r.out, output.PlanName))
				}
			})
		}
	})
}

// checkLateness leaves out the jobs whose coordinator died or froze.
func (c *chaos) checkLateness(runs []*soakRun) {
	var late, orphans []time.Duration
	for _, r := range runs {
		past := r.ended.Sub(r.deadline)
		if c.lostItsCoordinator(r) {
			orphans = append(orphans, past)
			continue
		}
		late = append(late, past)
		if past > 100*time.Millisecond {
			c.t.Logf("the job of %s was %v late", r.started.Format("15:04:05.000"), past)
		}
	}
	c.t.Logf("past the limit: %s", spread(late))
	c.t.Logf("past the limit, if their coordinator died: %s", spread(orphans))
	if percentile(late, 99) > 100*time.Millisecond {
		c.t.Error("the 99th percentile is more than 100 ms late")
	}
}

func (c *chaos) lostItsCoordinator(r *soakRun) bool {
	return slices.ContainsFunc(c.takeovers, func(over takeover) bool { return r.started.Before(over.leads) && r.ended.After(over.from) })
}

func (c *chaos) logTakeovers() {
	for _, signal := range []syscall.Signal{syscall.SIGKILL, syscall.SIGSTOP, syscall.SIGTERM} {
		var leads, opens []time.Duration
		for _, over := range c.takeovers {
			if over.signal == signal {
				leads, opens = append(leads, over.leads.Sub(over.from)), append(opens, over.opens.Sub(over.from))
			}
		}
		c.t.Logf("leader %v: a standby leads after %s; its desk is open after %s", signal, spread(leads), spread(opens))
	}
}

func percentile(times []time.Duration, percent int) time.Duration {
	if len(times) == 0 {
		return 0
	}
	return slices.Sorted(slices.Values(times))[(len(times)*percent+99)/100-1].Round(time.Millisecond)
}

func spread(times []time.Duration) string {
	return fmt.Sprintf("median %v, 99th percentile %v, most %v, of %d", percentile(times, 50), percentile(times, 99), percentile(times, 100), len(times))
}

type footprint struct{ goroutines, files, heapMiB int }

// measureAtRest waits until every job and its keys are gone, and measures a node.
func (c *chaos) measureAtRest(n *node) footprint {
	c.coordinator, _ = c.settle()
	Eventually(c.t, "the jobs and their keys are gone", func() bool {
		return len(c.jobs()) == 0 && !slices.ContainsFunc(c.redis.Keys(), func(key string) bool { return strings.Contains(key, ":job") })
	})
	// The target of the next collection is twice what the last one found alive.
	return footprint{int(n.metric("go_goroutines")), int(n.metric("process_open_fds")), int(n.metric("go_memstats_next_gc_bytes")) / 2 >> 20}
}
