//go:build linux

package test

import (
	"bytes"
	"encoding/json"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/archipel/archipel/internal/demo"
	"github.com/archipel/archipel/internal/testenv"
	"github.com/archipel/archipel/internal/testenv/clustertest"
)

// longLimit is a time limit that no test reaches, however busy the machine.
const longLimit = "50m"

// reportInterval is longer than the time between two reports of an island.
const reportInterval = time.Second

// client uses a node from the host.
type client struct{ url, token string }

func (c client) get(path string) (string, bool) { return c.send(http.MethodGet, path, "", nil) }

// send returns the body of the answer, and whether that is a success.
func (c client) send(method, path, contentType string, content []byte) (string, bool) {
	request, err := http.NewRequest(method, c.url+path, bytes.NewReader(content))
	if err != nil {
		return "", false
	}
	request.Header.Set("Authorization", "Bearer "+c.token)
	request.Header.Set("Content-Type", contentType)
	response, err := (&http.Client{Timeout: time.Minute}).Do(request)
	if err != nil {
		return "", false
	}
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	return string(body), err == nil && response.StatusCode < http.StatusMultipleChoices
}

// await reads a path until its JSON satisfies a condition, and returns it.
func await[T any](t *testing.T, c client, path, what string, holds func(T) bool) (answer T) {
	t.Helper()
	clustertest.Eventually(t, what, func() bool {
		body, ok := c.get(path)
		answer = *new(T)
		return ok && json.Unmarshal([]byte(body), &answer) == nil && holds(answer)
	})
	return answer
}

type member struct {
	Name, Address        string
	Islands, Evaluations int
}

// among reports whether a container's node is in a list, whose names begin with host names.
func among(members []member, container string) bool {
	return slices.ContainsFunc(members, func(m member) bool { return strings.HasPrefix(m.Name, container[:12]) })
}

func allAmong(members []member, containers []string) bool {
	return !slices.ContainsFunc(containers, func(c string) bool { return !among(members, c) })
}

// awaitWorkers waits until the coordinator sees these containers and no others.
func (c client) awaitWorkers(t *testing.T, containers []string) []member {
	t.Helper()
	type cluster struct{ Workers []member }
	return await(t, c, "/v1/cluster", "the coordinator sees the workers", func(c cluster) bool {
		return len(c.Workers) == len(containers) && allAmong(c.Workers, containers)
	}).Workers
}

type status struct {
	ID, State   string
	Gain        float64
	Islands     int
	Evaluations int
	SecondsLeft float64 `json:"seconds_left"`
}

type jobList struct{ Jobs []status }

// job is a solve of the demo city that goes on until it is finished. It has no limit
// on orders, so its gain never falls unless a plan is lost.
type job struct {
	client
	id, dir string
	solve   *clustertest.Process
}

func (c client) startJob(t *testing.T) job {
	t.Helper()
	j := job{client: c, dir: t.TempDir()}
	city := demo.Files()
	city[demo.Scenario] = testenv.WithoutRoads(city[demo.Scenario])
	for name, content := range city {
		path := filepath.Join(j.dir, name)
		check(t, os.MkdirAll(filepath.Dir(path), 0o755))
		check(t, os.WriteFile(path, content, 0o644))
	}
	j.solve = clustertest.Start(t, []string{"ARCHIPEL_API_TOKEN=" + c.token}, testenv.Archipel(t),
		"solve", filepath.Join(j.dir, demo.Scenario), "--coordinator", c.url, "--out", j.dir,
		"--time-limit", longLimit, "--generations", "100000000", "--max-orders", "unlimited")
	await(t, c, "/v1/jobs", "the job has a gain", func(list jobList) bool {
		for _, s := range list.Jobs {
			if s.State == "searching" && s.Gain > 0 {
				j.id = s.ID
			}
		}
		return j.id != ""
	})
	return j
}

// awaitIslands waits until that many islands, gone ones included, have reported, and
// then until the job has done enough more work for each to have reported some of its own.
// An island's first report comes before its first evaluation, and the API counts
// evaluations only for the whole job. Work, unlike time, allows for a busy machine.
func (j job) awaitIslands(t *testing.T, n int) status {
	t.Helper()
	const evaluationsEach = 1000
	path := "/v1/jobs/" + j.id
	joined := await(t, j.client, path, "the islands have reported", func(s status) bool { return s.Islands >= n })
	return await(t, j.client, path, "they have searched", func(s status) bool {
		return s.Evaluations >= joined.Evaluations+n*evaluationsEach && s.SecondsLeft < joined.SecondsLeft-reportInterval.Seconds()
	})
}

// finish takes the plan, which must be valid, no worse than the best so far, and
// the work of all these containers.
func (j job) finish(t *testing.T, contributors []string) {
	t.Helper()
	before := j.awaitIslands(t, 1+len(contributors))
	if before.State != "searching" {
		t.Fatalf("the job ended too soon: %+v", before)
	}
	j.solve.Signal(syscall.SIGINT)
	if code := j.solve.Wait(); code != 0 {
		t.Fatalf("solve gave exit %d", code)
	}
	if gain := checkPlan(t, j.dir, contributors); gain < before.Gain-0.01 {
		t.Errorf("the gain fell from %.2f to %.2f", before.Gain, gain)
	}
	t.Run("the referee agrees", func(t *testing.T) {
		testenv.Agree(t, filepath.Join(j.dir, demo.Scenario), filepath.Join(j.dir, "plan.json"))
	})
}

// checkPlan returns the gain of the plan in a folder that also has the demo city.
func checkPlan(t *testing.T, dir string, contributors []string) float64 {
	t.Helper()
	var plan struct {
		Gain     float64
		Search   struct{ Workers []member }
		Warnings []string
	}
	check(t, json.Unmarshal([]byte(read(t, filepath.Join(dir, "plan.json"))), &plan))
	busy := slices.DeleteFunc(plan.Search.Workers, func(m member) bool { return m.Evaluations == 0 })
	if plan.Gain <= 0 || !allAmong(busy, contributors) || strings.Contains(strings.Join(plan.Warnings, " "), "Redis") {
		t.Errorf("got %+v; want a gain, no warning about Redis, and evaluations by %.12s", plan, contributors)
	}
	checkScore(t, dir)
	return plan.Gain
}

// checkScore checks that the plan in a folder is valid for the demo city there, and scores what it states.
func checkScore(t *testing.T, dir string) {
	t.Helper()
	scenario, path := filepath.Join(dir, demo.Scenario), filepath.Join(dir, "plan.json")
	stated := testenv.ParseVerdict(t, []byte(read(t, path)))
	again := testenv.ParseVerdict(t, []byte(shell{}.run(t, testenv.Archipel(t), "evaluate", scenario, path, "--json")))
	check(t, again.Agrees(stated.Baseline.Total, stated.Gain))
}
