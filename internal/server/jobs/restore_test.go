//go:build unix

package jobs

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/archipel/archipel/config"
	"github.com/archipel/archipel/internal/cluster/store"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/testenv/clustertest"
)

// managerOn returns a manager that has yet to restore what is in a Redis.
func managerOn(t *testing.T, r *clustertest.Redis) *Manager {
	m := testManager(t)
	s, err := store.Open(config.Redis{URL: config.Secret(r.URL())}, "test", m.node.Log)
	must(t, err)
	t.Cleanup(func() { s.Close() })
	m.node.Store, m.archive = s, s
	m.restored.Store(false)
	return m
}

func awaitRestored(t *testing.T, m *Manager) {
	t.Helper()
	clustertest.Eventually(t, "the jobs are restored", func() bool {
		m.cleanUp(t.Context())
		return m.restored.Load()
	})
}

func recordText(t *testing.T, id string, change func(*record)) []byte {
	r := runningRecord(id, 3)
	change(&r)
	text, err := json.Marshal(r)
	must(t, err)
	return text
}

func unchanged(*record) {}

func TestADamagedJobFailsAloneAndNothingIsDeleted(t *testing.T) {
	redis := clustertest.StartRedis(t)
	m, ctx := managerOn(t, redis), t.Context()
	m.node.Config.Jobs.MaxKept = 6 // those whose records can be read
	good, err := smallProblem(t).MarshalBinary()
	must(t, err)
	m.unmarshal = func(data []byte) (*problem.Problem, error) {
		if string(data) == "panics" {
			panic("broken on purpose")
		}
		return problem.Unmarshal(data)
	}
	finished := func(r *record) { r.Status.State, r.Status.Finished = Done, time.Now() }

	cases := []struct {
		id        string
		job       store.Job
		wantError string // empty for a job that ends well
		untouched bool   // its record stays as it is
	}{
		{"running", store.Job{Record: recordText(t, "running", unchanged), Problem: good}, "", false},
		{"finished", store.Job{Record: recordText(t, "finished", finished), Problem: good, Finished: true}, "", true},
		{"bad-best", store.Job{Record: recordText(t, "bad-best", unchanged), Problem: good, Best: []byte("\xff\xff\xff")}, "", false},
		{"panics", store.Job{Record: recordText(t, "panics", unchanged), Problem: []byte("panics")}, "internal error", false},
		{"truncated", store.Job{Record: recordText(t, "truncated", unchanged), Problem: good[:len(good)/2]}, "stored problem", false},
		{"bad-setting", store.Job{Record: recordText(t, "bad-setting", func(r *record) { r.Search.Population = -1 }), Problem: good}, "search.population", false},
		{"not-json", store.Job{Record: []byte("{"), Problem: good}, "damaged", true},
		{"newer", store.Job{Record: []byte(`{"format": 99, "status": 1}`), Problem: good}, "format 99", true},
		{"other-id", store.Job{Record: recordText(t, "running", unchanged), Problem: good}, "damaged", true},
		{"never-over", store.Job{Record: recordText(t, "never-over", unchanged), Problem: good, Finished: true}, "damaged", true},
		{"negative", store.Job{Record: recordText(t, "negative", func(r *record) { r.Restarts = -99 }), Problem: good}, "damaged", true},
	}
	for _, c := range cases {
		c.job.ID = c.id
		must(t, m.node.Store.Save(ctx, c.job, time.Hour, time.Hour))
		must(t, m.node.Store.Offer(ctx, c.id, store.Offer{}, time.Hour))
	}
	must(t, m.node.Store.Save(ctx, store.Job{ID: "overwritten", Record: []byte("{}")}, time.Hour, time.Hour))
	keys := redis.Keys()
	overwritten := keys[slices.IndexFunc(keys, func(key string) bool { return strings.HasSuffix(key, "overwritten") })]
	must(t, redis.Client.Set(ctx, overwritten, "text", time.Hour).Err())

	awaitRestored(t, m)
	m.running.Wait()
	awaitRestored(t, m) // a further round, which saves the results

	check := func(id, wantError string) {
		j, err := m.Find(id)
		must(t, err)
		if s, _ := j.Status(); (s.State == Done) != (wantError == "") || !s.State.Over() || !strings.Contains(s.Error, wantError) {
			t.Errorf("%s is %s with error %q, want %q", id, s.State, s.Error, wantError)
		}
	}
	for _, c := range cases {
		check(c.id, c.wantError)
		saved, err := m.node.Store.Load(ctx, c.id)
		if err != nil || !slices.Equal(saved.Problem, c.job.Problem) || c.untouched && !slices.Equal(saved.Record, c.job.Record) {
			t.Errorf("%s has been deleted or overwritten: %s, %v", c.id, saved.Record, err)
		}
	}
	check("overwritten", "overwritten")
	if text, err := redis.Client.Get(ctx, overwritten).Result(); text != "text" {
		t.Errorf("the overwritten key now has %q: %v", text, err)
	}
}

// A problem that exhausts the memory ends the process, whatever guards it has.
func TestARestartIsCountedBeforeTheProblemIsDecoded(t *testing.T) {
	redis := clustertest.StartRedis(t)
	m := managerOn(t, redis)
	for id, restarts := range map[string]int{"first": 0, "last": mostRestarts} {
		job := store.Job{ID: id, Record: recordText(t, id, func(r *record) { r.Restarts = restarts }), Problem: []byte(id)}
		must(t, m.node.Store.Save(t.Context(), job, time.Hour, time.Hour))
	}
	savedWhenDecoded := map[string]int{}
	m.unmarshal = func(id []byte) (*problem.Problem, error) {
		saved, err := m.node.Store.Load(t.Context(), string(id))
		must(t, err)
		r, err := parseRecord(saved)
		must(t, err)
		savedWhenDecoded[saved.ID] = r.Restarts
		return problem.Unmarshal(id)
	}
	awaitRestored(t, m)
	if len(savedWhenDecoded) != 1 || savedWhenDecoded["first"] != 1 {
		t.Errorf("want only the first job decoded, with 1 restart saved; got %v", savedWhenDecoded)
	}
}
