//go:build unix

package clustertest

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/archipel/archipel/internal/cluster/store"
	"github.com/archipel/archipel/internal/cluster/wire"
	"github.com/archipel/archipel/internal/demo"
	"github.com/archipel/archipel/internal/output"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/server/jobs"
	"github.com/archipel/archipel/internal/testenv"
	"github.com/archipel/archipel/migration"
)

// cluster is a Redis, a coordinator and some workers, and a scenario to give them.
type cluster struct {
	t           testing.TB
	redis       *Redis
	coordinator *node
	workers     []*node
	scenario    string
	kind        searchKind // of its jobs
}

// searchKind is the search over orders, which is the default, or that with no limit on them.
type searchKind struct{ unlimited bool }

func eachSearch(t *testing.T, test func(*testing.T, searchKind)) {
	t.Run("orders", func(t *testing.T) { test(t, searchKind{}) })
	t.Run("vehicles", func(t *testing.T) { test(t, searchKind{unlimited: true}) })
}

func (k searchKind) newCluster(t testing.TB, islands, workers int) *cluster {
	c := newCluster(t, islands, workers)
	c.kind = k
	return c
}

func (k searchKind) version() wire.Version {
	if k.unlimited {
		return wire.VehicleVersion
	}
	return wire.OrderVersion
}

type node struct {
	*Process
	name, url string
}

// newCluster starts a coordinator with some islands, and workers with one each.
func newCluster(t testing.TB, islands, workers int, flags ...string) *cluster {
	c := &cluster{t: t, redis: StartRedis(t), scenario: demoCity(t)}
	c.coordinator = c.start(append([]string{"coordinator", "--islands", strconv.Itoa(islands), "--listen", "127.0.0.1:" + FreePort(t)}, flags...)...)
	for range workers {
		c.addWorker()
	}
	Eventually(t, "the workers are members", func() bool { return len(c.members()) == workers })
	return c
}

// demoCity writes the demo as the referee can read it.
func demoCity(t testing.TB) (scenario string) {
	var files []output.File
	city := demo.Files()
	city[demo.Scenario] = testenv.WithoutRoads(city[demo.Scenario])
	for name, data := range city {
		files = append(files, output.File{Name: name, Data: data})
	}
	dir := t.TempDir()
	must(t, output.Write(dir, files))
	return filepath.Join(dir, demo.Scenario)
}

var listening = regexp.MustCompile(`msg=listening node=(\S+) .*url=(\S+) `)

func startNode(t testing.TB, env []string, binary string, args ...string) *node {
	t.Helper()
	p := Start(t, env, binary, args...)
	p.Await("msg=listening")
	m := listening.FindStringSubmatch(p.Output())
	return &node{p, m[1], m[2]}
}

func (c *cluster) start(args ...string) *node {
	c.t.Helper()
	return startNode(c.t, nil, archipel(c.t), slices.Insert(args, 1, "--redis", c.redis.URL())...)
}

func (c *cluster) addWorker(flags ...string) *node {
	w := c.start(append([]string{"worker", "--islands", "1"}, flags...)...)
	c.workers = append(c.workers, w)
	return w
}

// restart kills a node and starts it again as it was.
func (n *node) restart() {
	n.Kill()
	*n = *startNode(n.t, nil, n.cmd.Path, n.cmd.Args[1:]...)
}

func (n *node) get(path string) (status int, body []byte) {
	n.t.Helper()
	response, err := http.Get(n.url + path)
	must(n.t, err)
	defer response.Body.Close()
	body, err = io.ReadAll(response.Body)
	must(n.t, err)
	return response.StatusCode, body
}

func getJSON[T any](n *node, path string) (value T) {
	n.t.Helper()
	status, body := n.get(path)
	if err := json.Unmarshal(body, &value); err != nil || status != http.StatusOK {
		n.t.Fatalf("%s: %d %s", path, status, body)
	}
	return value
}

// metric returns a series, which is named with its labels.
func (n *node) metric(series string) float64 {
	n.t.Helper()
	_, page := n.get("/metrics")
	_, rest, _ := strings.Cut(string(page), "\n"+series+" ")
	var value float64
	if _, err := fmt.Sscan(rest, &value); err != nil {
		n.t.Fatalf("there is no metric %s", series)
	}
	return value
}

type member struct{ Name, Idle, Limited string }

func (c *cluster) members() []member {
	return getJSON[struct{ Workers []member }](c.coordinator, "/v1/cluster").Workers
}

func (c *cluster) jobs() []jobs.Status {
	return getJSON[struct{ Jobs []jobs.Status }](c.coordinator, "/v1/jobs").Jobs
}

// run is one `archipel solve`.
type run struct {
	*Process
	scenario, out string
	deadline      time.Time // by its time limit
	kind          searchKind
}

func startSolve(t testing.TB, env []string, scenario string, limit time.Duration, flags ...string) *run {
	binary := archipel(t)
	r := &run{scenario: scenario, out: t.TempDir(), deadline: time.Now().Add(limit)}
	r.Process = Start(t, env, binary, append([]string{"solve", scenario, "--time-limit", limit.String(), "--out", r.out}, flags...)...)
	return r
}

// slow stretches a time for the race detector.
func slow(d time.Duration) time.Duration {
	if race {
		return 5 * d
	}
	return d
}

// long is a time limit that no test reaches. A job with it ends at a number of
// generations, or when the test interrupts it.
const long = 30 * time.Minute

// solveEndlessly starts a job that searches until the test ends it.
func (c *cluster) solveEndlessly() *run { return c.solve(long, "--generations", "1000000000") }

// solveBriefly starts a job that ends by itself, with a plan that gains.
func (c *cluster) solveBriefly() *run { return c.solve(long, "--generations", "2") }

// interrupt asks for the plan now, as Ctrl-C does.
func (r *run) interrupt() *run {
	r.Signal(syscall.SIGINT)
	return r
}

// checkOnTime checks that jobs end at their time limit. Waiting for a dead node or
// for Redis would make every job a second or more late, and a busy machine only
// some, so it is enough that one is on time. The soak measures milliseconds.
func (c *cluster) checkOnTime() {
	c.t.Helper()
	Eventually(c.t, "a job is on time", func() bool {
		r := c.solve(slow(time.Second))
		if stoppedBy := r.plan().Search.StoppedBy; stoppedBy != plan.StoppedByTimeLimit {
			c.t.Fatalf("a job with a time limit was stopped by %s", stoppedBy)
		}
		return time.Since(r.deadline) < slow(900*time.Millisecond)
	})
}

func (c *cluster) solve(limit time.Duration, flags ...string) *run {
	if c.kind.unlimited {
		flags = append(flags, "--max-orders", "unlimited")
	}
	r := startSolve(c.t, []string{"ARCHIPEL_MIGRATION_INTERVAL=100ms"}, c.scenario, limit, append([]string{"--coordinator", c.coordinator.url}, flags...)...)
	r.kind = c.kind
	return r
}

// await returns the newest job's status once it is searching and something holds of it.
func (c *cluster) await(what string, holds func(jobs.Status) bool) (s jobs.Status) {
	c.t.Helper()
	Eventually(c.t, what, func() bool {
		list := c.jobs()
		if len(list) > 0 {
			s = list[0]
		}
		return s.State == jobs.Searching && holds(s)
	})
	return s
}

// awaitIslands waits until that many islands have reported, and there is a plan worth losing.
func (c *cluster) awaitIslands(islands int) jobs.Status {
	c.t.Helper()
	return c.await("every island has reported", func(s jobs.Status) bool { return s.Islands >= islands && s.Gain > 0 && s.Evaluations > 0 })
}

// awaitSaved waits until Redis has a job, and something holds of it.
func (c *cluster) awaitSaved(id string, holds func(store.Job) bool) (saved store.Job) {
	c.t.Helper()
	s := c.store()
	Eventually(c.t, "the job is saved", func() bool {
		var err error
		saved, err = s.Load(c.t.Context(), id)
		return err == nil && holds(saved)
	})
	return saved
}

// awaitMigrants waits until Redis has migrants for a node, and returns them.
func (c *cluster) awaitMigrants(id string, to *node) (migrants []migration.Migrant) {
	c.t.Helper()
	inbox := c.store().Mailbox(id, to.name, func(err error) { c.t.Error(err) })
	Eventually(c.t, "migrants are sent to "+to.name, func() bool {
		migrants = inbox.Collect(c.t.Context())
		return len(migrants) > 0
	})
	return migrants
}

func hasBest(j store.Job) bool { return j.Best != nil }

// restartCoordinator waits until the new one lists the jobs of the old.
func (c *cluster) restartCoordinator(jobs int) {
	c.t.Helper()
	c.coordinator.restart()
	Eventually(c.t, "the jobs are restored", func() bool { return len(c.jobs()) == jobs })
}

// atLeast compares two gains, allowing for rounding.
func atLeast(gain, want float64) bool { return gain >= want-1e-6*want }

// plan returns what a run wrote, which must have succeeded.
func (r *run) plan() *plan.Plan {
	r.t.Helper()
	if status := r.Wait(); status != 0 {
		r.t.Fatalf("solve ended with status %d", status)
	}
	file, err := plan.Read(filepath.Join(r.out, output.PlanName))
	must(r.t, err)
	return file.Plan
}

// checkedPlan checks that a run writes every file, with a plan that the referee
// accepts. With no limit on orders, it is no worse than one reported before. With a
// limit, the forecast does not rank plans, and it must win on the street if it was tried there.
func (r *run) checkedPlan(before jobs.Status) *plan.Plan {
	r.t.Helper()
	p := r.plan()
	switch {
	case r.kind.unlimited && !atLeast(p.Gain, before.Gain):
		r.t.Errorf("the gain is %v, and was %v before the fault", p.Gain, before.Gain)
	case r.kind.unlimited:
	case len(p.Orders) == 0 || p.Gain <= 0 || p.Headline().Gain <= 0:
		r.t.Errorf("%d orders gain %v, and on the street %+v; the gain was %v before the fault", len(p.Orders), p.Gain, p.Street, before.Gain)
	case p.Street == nil:
		wantWarning(r.t, p, "not tried on the street")
	}
	for _, name := range output.Names() {
		_, err := os.Stat(filepath.Join(r.out, name))
		must(r.t, err)
	}
	r.t.(*testing.T).Run("referee", func(t *testing.T) { testenv.Agree(t, r.scenario, filepath.Join(r.out, output.PlanName)) })
	return p
}

func evaluationsOf(p *plan.Plan, n *node) int {
	for _, w := range p.Search.Workers {
		if w.Name == n.name {
			return w.Evaluations
		}
	}
	return 0
}

func wantWarning(t testing.TB, p *plan.Plan, words string) {
	t.Helper()
	if !slices.ContainsFunc(p.Warnings, func(w string) bool { return strings.Contains(w, words) }) {
		t.Errorf("no warning says %q: %q", words, p.Warnings)
	}
}
