package jobs

import (
	"encoding/json"
	"errors"
	"io"
	"log/slog"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/archipel/archipel"
	"github.com/archipel/archipel/config"
	"github.com/archipel/archipel/internal/cluster/gossip"
	"github.com/archipel/archipel/internal/cluster/node"
	"github.com/archipel/archipel/internal/cluster/store"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/output"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/server/refusal"
	"github.com/archipel/archipel/internal/server/uploads"
	"github.com/archipel/archipel/internal/testenv/problemtest"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// testManager returns a manager with one island, no Redis and no janitor.
func testManager(t *testing.T) *Manager {
	c := config.Default()
	c.Search.Islands = 1
	n, err := node.Start(c, gossip.Coordinator, io.Discard)
	must(t, err)
	library, err := uploads.New(1 << 20)
	must(t, err)
	return newManager(n, library)
}

// runningRecord is the record of a job that ends at a number of generations.
func runningRecord(id string, generations int) record {
	c := config.Default()
	c.Search.Generations = generations
	return record{Format: recordFormat, Status: Status{ID: id, State: Searching}, Search: c.Search, Migration: c.Migration}
}

func smallProblem(t *testing.T) *problem.Problem {
	return problemtest.Compile(t, problemtest.ClosedSection("").Write(t))
}

func startJob(m *Manager, r record, p *problem.Problem) *Job {
	j := newJob(snapshot{record: r}, nil, time.Now().Add(time.Hour))
	m.mu.Lock()
	m.countActive()
	m.mu.Unlock()
	m.launch(j, p)
	return j
}

func TestAPanicFailsOnlyItsJob(t *testing.T) {
	m := testManager(t)
	good := startJob(m, runningRecord("good", 3), smallProblem(t))
	bad := startJob(m, runningRecord("bad", 3), nil) // no problem to solve
	if s := bad.Wait(t.Context()); s.State != Failed || !strings.Contains(s.Error, "internal error") {
		t.Errorf("the status is %+v", s)
	}
	if _, err := m.File(t.Context(), bad, output.PlanName, Omitted{}, ""); !errors.Is(err, refusal.ErrConflict) || !strings.Contains(err.Error(), "internal error") {
		t.Errorf("asking for its plan: %v", err)
	}
	if s := good.Wait(t.Context()); s.State != Done || s.Gain <= 0 {
		t.Errorf("the other job is %+v", s)
	}
}

// lineSignal is a log that signals each line written to it.
type lineSignal chan struct{}

func (l lineSignal) Write(line []byte) (int, error) {
	l <- struct{}{}
	return len(line), nil
}

// panickingStore returns one on which every command panics: its Redis is down, and it has no log to say that in.
func panickingStore(t *testing.T) *store.Store {
	down := httptest.NewServer(nil)
	down.Close()
	s, err := store.Open(config.Redis{URL: config.Secret("redis://" + down.Listener.Addr().String())}, "test", nil)
	must(t, err)
	return s
}

func TestAPanicInEachGoroutineThatUsesRedisKeepsThePlan(t *testing.T) {
	activities := []string{"exchanging migrants", "reading the workers' reports", "offering the job", "following the workers"}
	m, logged := testManager(t), make(lineSignal, 16)
	m.node.Store = panickingStore(t)
	m.archive = m.node.Store
	m.node.Log = slog.New(slog.NewTextHandler(logged, &slog.HandlerOptions{Level: slog.LevelError}))
	j := startJob(m, runningRecord("j", 1e9), smallProblem(t))
	for range activities {
		<-logged
	}
	m.cleanUp(t.Context()) // the janitor survives too
	<-logged
	for s, changed := j.Status(); s.Gain <= 0; s, changed = j.Status() {
		<-changed
	}
	j.Stop()
	j.Wait(t.Context())

	text, err := m.File(t.Context(), j, output.PlanName, Omitted{}, "")
	must(t, err)
	var pl plan.Plan
	must(t, json.Unmarshal(text, &pl))
	for _, activity := range activities {
		if !slices.ContainsFunc(pl.Warnings, func(w string) bool { return strings.HasPrefix(w, activity) }) {
			t.Errorf("no warning that %s failed: %q", activity, pl.Warnings)
		}
	}
	if pl.Gain <= 0 {
		t.Errorf("the gain is %v", pl.Gain)
	}
}

func TestAPanicInMakingTheFilesKeepsThePlanFile(t *testing.T) {
	unrenderable := &archipel.Result{Plan: &plan.Plan{Gain: 7}} // it lacks the outcome that files are made from
	files, err := testManager(t).resultFiles(&Job{id: "j"}, unrenderable)
	must(t, err)
	var pl plan.Plan
	must(t, json.Unmarshal(byName(files)[output.PlanName], &pl))
	if pl.Gain != 7 || len(pl.Warnings) != 1 || !strings.Contains(pl.Warnings[0], "internal error") {
		t.Errorf("gain %v, warnings %q", pl.Gain, pl.Warnings)
	}
}
