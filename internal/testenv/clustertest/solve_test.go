//go:build unix

package clustertest

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/archipel/archipel/internal/demo"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/output"
	"github.com/archipel/archipel/internal/pipeline"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/server/jobs"
	"github.com/archipel/archipel/internal/server/uploads"
	"github.com/archipel/archipel/internal/testenv"
)

func TestWorkersJoinMigrateAndLeave(t *testing.T) {
	c := searchKind{unlimited: true}.newCluster(t, 0, 1)
	r := c.solveEndlessly()
	before := c.awaitIslands(1)
	if c.coordinator.metric("archipel_live_jobs") != 1 || c.coordinator.metric("archipel_useful_islands") < 1 {
		t.Error("the metrics do not show the job")
	}

	c.awaitSaved(before.ID, hasBest)
	early, late := c.workers[0], c.addWorker()
	late.Await("from_best=true")
	Eventually(t, "a migrant has crossed Redis and been accepted", func() bool {
		return c.coordinator.metric(`archipel_migrants_total{result="accepted"}`) > 0
	})

	before.Gain = early.metric("archipel_best_gain")
	early.Signal(syscall.SIGTERM)
	if status := early.Wait(); status != 0 {
		t.Errorf("the worker left with status %d", status)
	}
	Eventually(t, "it is no member", func() bool { return len(c.members()) == 1 })
	c.await("its best plan has arrived", func(s jobs.Status) bool { return atLeast(s.Gain, before.Gain) })

	p := r.interrupt().checkedPlan(before)
	if p.Search.StoppedBy != plan.StoppedByInterrupt || evaluationsOf(p, early) == 0 || evaluationsOf(p, late) == 0 {
		t.Errorf("the search is %+v", p.Search)
	}
	late.Await("left a job")
	if c.coordinator.metric("archipel_live_jobs")+c.coordinator.metric("archipel_useful_islands") != 0 {
		t.Error("the metrics still show the job")
	}
	c.redis.Keys()
}

// In the paper's mode and with room for several orders, islands find different plans, and so have use for each other's migrants.
func TestWorkersSearchOverOrders(t *testing.T) {
	const limit = 7
	c := newCluster(t, 0, 2)
	nodes, atRest := append([]*node{c.coordinator}, c.workers...), map[*node]float64{}
	for _, n := range nodes {
		atRest[n] = n.metric("go_goroutines")
	}
	r := c.solve(long, "--generations", "1000000000", "--max-orders", strconv.Itoa(limit), "--mode", "paper")
	before := c.awaitIslands(2)
	if _, page := c.coordinator.get("/metrics"); before.StreetGain != nil || bytes.Contains(page, []byte("archipel_street_gain")) {
		t.Error("there is a street gain before any job is done")
	}

	p, err := problem.Unmarshal(c.awaitSaved(before.ID, hasBest).Problem)
	must(t, err)
	for _, m := range c.awaitMigrants(before.ID, c.workers[0]) {
		o, err := pipeline.Describe(p, m.Genes)
		must(t, err)
		if p.MaxOrders != limit || len(o.Plan.Orders) > limit {
			t.Errorf("the limit is %d, and a migrant has %d orders", p.MaxOrders, len(o.Plan.Orders))
		}
	}
	reports := c.store().Reports(before.ID, func(err error) { t.Error(err) })
	Eventually(t, "a worker reports a score over some days", func() bool {
		list, _ := reports.Next(t.Context(), 0)
		return slices.ContainsFunc(list, func(r plan.IslandReport) bool { return r.Days > 0 && r.Score > 0 })
	})

	found := r.interrupt().checkedPlan(before)
	if len(found.Orders) > limit || evaluationsOf(found, c.workers[0]) == 0 || evaluationsOf(found, c.workers[1]) == 0 {
		t.Errorf("%d orders come from %+v", len(found.Orders), found.Search)
	}
	// Islands that happen to find the same plans accept none, so it may take some more jobs.
	for seed := 2; c.coordinator.metric(`archipel_migrants_total{result="accepted"}`) == 0; seed++ {
		if seed > 20 {
			t.Fatal("no migrant was accepted")
		}
		c.solve(slow(3*time.Second), "--seed", strconv.Itoa(seed), "--mode", "paper").plan()
	}
	if dropped := c.coordinator.metric(`archipel_migrants_total{result="dropped"}`); dropped > 0 {
		t.Errorf("%v true migrants or reports were taken for false", dropped)
	}
	for _, n := range nodes {
		const connections = 4 // goroutines that serve this test's own requests, and gossip's
		Eventually(t, "the job's goroutines have ended on "+n.name, func() bool {
			return n.metric("archipel_live_jobs") == 0 && n.metric("go_goroutines") <= atRest[n]+connections
		})
	}

	done := c.solveBriefly().plan()
	if status := c.jobs()[0]; *status.StreetGain != done.Street.Gain || c.coordinator.metric("archipel_street_gain") != done.Street.Gain {
		t.Errorf("the street gain is %v, and the status has %v", done.Street.Gain, *status.StreetGain)
	}
}

func TestJobsShareTheWorkersUpToALimit(t *testing.T) {
	c := newCluster(t, 0, 1, "--max-jobs", "2")
	runs := []*run{c.solveEndlessly(), c.solveEndlessly()}
	Eventually(t, "the worker reports on both", func() bool {
		list := c.jobs()
		return len(list) == 2 && list[0].Gain >= 1 && list[1].Gain >= 1
	})
	if third := c.solveEndlessly(); third.Wait() != 1 || !strings.Contains(third.Output(), "limit of 2 live jobs") {
		t.Error("a third job was not refused")
	}
	// A coordinator that is told to stop hands out what it has first.
	c.coordinator.Signal(syscall.SIGTERM)
	for _, r := range runs {
		r.checkedPlan(jobs.Status{Gain: 1})
	}
	if status := c.coordinator.Wait(); status != 0 {
		t.Errorf("the coordinator left with status %d", status)
	}
}

func TestGenerationsEndAJobOnWorkers(t *testing.T) {
	c := newCluster(t, 0, 2)
	if p := c.solve(long, "--generations", "3").plan(); p.Search.StoppedBy != plan.StoppedByGenerations || p.Search.Evaluations == 0 {
		t.Errorf("the search is %+v", p.Search)
	}
}

func TestSameAsOnThisMachine(t *testing.T) {
	scenario := demoCity(t)
	coordinator := startNode(t, nil, archipel(t), "coordinator", "--listen", "127.0.0.1:0", "--islands", "1")
	both := func(t *testing.T, scenario string, flags ...string) (here, there *run) {
		flags = append(flags, "--islands", "1", "--seed", "7", "--generations", "2")
		return startSolve(t, nil, scenario, long, flags...), startSolve(t, nil, scenario, long, append(flags, "--coordinator", coordinator.url)...)
	}
	beside := func(name, text string) string {
		path := filepath.Join(filepath.Dir(scenario), name)
		must(t, os.WriteFile(path, []byte(text), 0o600))
		return path
	}
	here, there := both(t, scenario)
	if a, b := here.plan(), there.plan(); a.Gain != b.Gain || a.Gain <= 0 || *a.Street != *b.Street {
		t.Errorf("the gain is %v and %+v here, and %v and %+v there", a.Gain, a.Street, b.Gain, b.Street)
	}
	here, there = both(t, scenario, "--from", filepath.Join(here.out, output.PlanName))
	if a, b := here.plan(), there.plan(); a.Gain != b.Gain {
		t.Errorf("from an earlier plan, the gain is %v here and %v there", a.Gain, b.Gain)
	}

	good, err := os.ReadFile(scenario)
	must(t, err)
	here, there = both(t, beside("idle.yaml", string(good)+"\nmax_actions: 0\n"), "--from", filepath.Join(here.out, output.PlanName))
	if a, b := here.plan().Withdrawn, there.plan().Withdrawn; len(a) == 0 || !slices.Equal(a, b) {
		t.Errorf("withdrawn here:\n%v\nand there:\n%v", a, b)
	}

	beside("bad.csv", "origin,destination,per_hour\nCentral,Nowhere,-1\n")
	for _, mistake := range [][2]string{
		{"from: Central", "from: Centrol"}, {"horizon:", "horizn:"}, {"date: 2026", "date: 1999"},
		{"demand.csv", "gone.csv"}, {"demand.csv", "bad.csv"}, {"[selmouth]", "[bad.csv]"}, {"[selmouth]", "[gone.zip]"},
	} {
		here, there := both(t, beside("bad.yaml", strings.Replace(string(good), mistake[0], mistake[1], 1)))
		if here.Wait() != 2 || there.Wait() != 2 || here.Output() != there.Output() {
			t.Errorf("with %s:\nhere:  %sthere: %s", mistake[1], here.Output(), there.Output())
		}
	}
}

func TestWithEverySecret(t *testing.T) {
	cert, key := Certificate(t)
	port := FreePort(t)
	StartRedis(t, "--requirepass", "hush-redis", "--tls-port", port, "--tls-cert-file", cert, "--tls-key-file", key, "--tls-auth-clients", "no")
	settings := filepath.Join(t.TempDir(), "archipel.yaml")
	must(t, os.WriteFile(settings, []byte(`
redis: {url: "rediss://:hush-redis@127.0.0.1:`+port+`", ca_file: `+cert+`}
api: {listen: "127.0.0.1:0", tls_cert: `+cert+`, tls_key: `+key+`, ca_file: `+cert+`}
search: {islands: 1}
log: {level: debug}`), 0o600))
	env := []string{"ARCHIPEL_CONFIG=" + settings, "ARCHIPEL_GOSSIP_KEY=hush-gossip", "ARCHIPEL_API_TOKEN=hush-token"}
	coordinator, worker := startNode(t, env, archipel(t), "coordinator", "--islands", "0"), startNode(t, env, archipel(t), "worker")
	coordinator.Await("member=" + worker.name)
	standby := startNode(t, env, archipel(t), "coordinator") // the clients go through it
	standby.Await("member=" + coordinator.name)

	scenario := demoCity(t)
	good := startSolve(t, env, scenario, long, "--generations", "2", "--coordinator", standby.url)
	if p := good.plan(); !strings.HasPrefix(coordinator.url, "https:") || evaluationsOf(p, worker) == 0 {
		t.Errorf("through %s, the workers are %v", coordinator.url, p.Search.Workers)
	}
	wrong := startSolve(t, append(env, "ARCHIPEL_API_TOKEN=hush-wrong"), scenario, long, "--coordinator", standby.url)
	if wrong.Wait() != 2 || !strings.Contains(wrong.Output(), "ARCHIPEL_API_TOKEN") {
		t.Error("a wrong token was not refused")
	}
	if all := coordinator.Output() + standby.Output() + worker.Output() + good.Output() + wrong.Output(); strings.Contains(all, "hush") {
		t.Error("a secret was shown")
	}
}

func TestWorkersNeedNoExtract(t *testing.T) {
	c := searchKind{}.newCluster(t, 0, 1)
	must(t, os.WriteFile(c.scenario, demo.Files()[demo.Scenario], 0o600))
	r := c.solveBriefly()
	p := r.plan()
	report, err := os.ReadFile(filepath.Join(r.out, output.ReportName))
	must(t, err)
	if p.Gain <= 0 || len(p.Search.Workers) == 0 || !bytes.Contains(report, []byte("Streets © OpenStreetMap")) {
		t.Errorf("the gain is %v, by %v, or the sheets name no streets", p.Gain, p.Search.Workers)
	}
}

func TestTheManualsCurlCommands(t *testing.T) {
	testenv.Tool(t, "curl")
	testenv.Tool(t, "jq")
	page, err := os.ReadFile(testenv.Root("docs", "api.md"))
	must(t, err)
	var script string
	for _, block := range strings.Split(string(page), "```sh\n")[1:] {
		commands, _, _ := strings.Cut(block, "```")
		script += commands
	}

	scenario := demoCity(t)
	t.Chdir(filepath.Dir(scenario))
	feed, err := uploads.Zip(os.DirFS(demo.Feed))
	must(t, err)
	must(t, os.WriteFile("city.zip", feed, 0o600))
	must(t, os.WriteFile(scenario, bytes.Replace(testenv.WithoutRoads(demo.Files()[demo.Scenario]), []byte(demo.Feed), []byte("city.zip"), 1), 0o600))
	must(t, os.WriteFile("network.yaml", bytes.Replace(testenv.WithoutRoads([]byte(demo.Network)), []byte("["+demo.Feed), []byte("[city.zip"), 1), 0o600))
	coordinator := startNode(t, []string{"ARCHIPEL_SEARCH_GENERATIONS=2"}, archipel(t), "coordinator", "--listen", "127.0.0.1:0")
	shell := &run{out: ".", Process: Start(t, []string{"api=" + coordinator.url + "/v1"}, testenv.Tool(t, "bash"), "-euo", "pipefail", "-c", script)}
	if shell.plan().Gain <= 0 || !strings.Contains(shell.Output(), "event: done") {
		t.Error("the commands gave no plan")
	}
	if alerts, _ := os.ReadFile("alerts.pb"); !bytes.Contains(alerts, []byte(" between ")) {
		t.Errorf("the sent order is published as %q", alerts)
	}
}
