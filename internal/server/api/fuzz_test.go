package api

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"log/slog"
	"maps"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/archipel/archipel/config"
	"github.com/archipel/archipel/internal/cluster/gossip"
	"github.com/archipel/archipel/internal/cluster/node"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/server/incidents"
	"github.com/archipel/archipel/internal/server/jobs"
	"github.com/archipel/archipel/internal/server/networks"
	"github.com/archipel/archipel/internal/server/storage"
	"github.com/archipel/archipel/internal/server/uploads"
	"github.com/archipel/archipel/internal/testenv"
	"github.com/archipel/archipel/internal/testenv/gtfstest"
)

// fuzzInput is a request to a route. Its values, with slashes between them, fill the route's wildcards.
// A word such as $job stands for something of the coordinator's that differs from run to run.
type fuzzInput struct{ route, values, query, body string }

const (
	townFiles    = `"files": {"millbrook.zip": "$feed", "demand.csv": "$demand"}`
	townScenario = `feeds: [millbrook.zip]\ndemand: demand.csv\nhorizon: 30m\nflexibility: [{routes: [T], hold: 4m}]\n`
	lateBusJob   = `"scenario": "` + townScenario + `date: 2026-03-10\nnow: '08:00'\n` +
		`incidents: [{kind: delay, trip: 1-east, start_time: '08:00', stop: Chapel, by: 4m}]", ` + townFiles
)

// FuzzJobs sends requests to a coordinator that has one finished job.
func FuzzJobs(f *testing.F) {
	const earlier = `{"trips": [{"trip_id": "T-south", "start_time": "08:08", "calls": [{"stop_id": "northgate", "stop_sequence": 1},
		{"stop_id": "market", "stop_sequence": 2}, {"stop_id": "station", "stop_sequence": 3, "hold": 180},
		{"stop_id": "riverside", "stop_sequence": 4}, {"stop_id": "quarry", "stop_sequence": 5}]}]}`
	c := newFuzzedCoordinator(f)
	var submitted jobs.Status
	c.prepare(f, fuzzInput{route: "POST /v1/jobs", body: object(lateBusJob)}, &submitted)
	c.words["$job"] = submitted.ID
	c.awaitJobs(f)
	c.fuzz(f, []fuzzInput{
		{"POST /v1/jobs", "", "attended=true", object(lateBusJob, `"name": "s.yaml"`, `"horizon_seconds": 1200`, `"seconds_used": 0.5`)},
		{"POST /v1/jobs", "", "", object(lateBusJob, `"settings": {"search.time_limit": "20s", "search.max_orders": "unlimited", "search.seed": "7", "migration.count": "2"}`)},
		{"POST /v1/jobs", "", "", object(lateBusJob, `"follow": false`, fmt.Sprintf(`"from": {"name": "plan.json", "text": %q}`, earlier))},
		{"GET /v1/jobs/{id}", "$job", "", ""},
		{"GET /v1/jobs/{id}/events", "$job", "", ""},
		{"POST /v1/jobs/{id}/stop", "$job", "", ""},
		{"GET /v1/jobs/{id}/plan", "$job", "without=0,0", ""},
		{"GET /v1/jobs/{id}/files/{name}", "$job/report.html", "without_orders=0&language=fr", ""},
		{"GET /v1/files/{hash}", "$demand", "", ""},
		{"GET /v1/networks/{hash}", "$feed", "date=2026-03-10", ""},
	})
}

// FuzzDesk sends requests to a desk that has one drill, with a plan.
func FuzzDesk(f *testing.F) {
	const (
		network  = "/v1/desk/networks/{name}"
		incident = "/v1/desk/incidents/{id}"
		order    = incident + "/orders/{number}"
		act      = `"version": $version, "by": "Desk 1", "note": "by radio"`
		others   = `"disturbances": [{"kind": "slowdown", "routes": ["2"], "from": "Baths", "to": "Lock", "factor": 1.5, "start": "08:05", "end": "08:25"},
			{"kind": "surge", "stops": ["Station"], "per_hour": 300}]`
	)
	setup := object(fmt.Sprintf(`"scenario": %q`, townText), townFiles)
	c := newFuzzedCoordinator(f)
	c.prepare(f, fuzzInput{"PUT " + network, "town", "", setup}, new(networks.View))
	c.prepare(f, fuzzInput{"PUT " + network, "unused", "", setup}, new(networks.View))
	c.prepareDrill(f)
	seeds := []fuzzInput{
		{"GET /v1/desk", "", "language=fr", ""},
		{"GET /v1/desk/networks", "", "", ""},
		{"PUT " + network, "town", "", object(`"scenario": "`+townScenario+`"`, townFiles)},
		{"GET " + network, "town", "", ""},
		{"DELETE " + network, "unused", "", ""},
		{"GET " + network + "/map", "town", "", ""},
		{"GET " + network + "/live", "town", "at=2026-03-10T08:00&language=fr", ""},
		{"GET " + network + "/vehicles", "town", "at=2026-03-10T08:00&route=T", ""},
		{"POST /v1/desk/cost", "", "language=fr", opening(atEight, others)},
		{"POST /v1/desk/incidents", "", "", opening(atEight, lateBus, `"title": "Late"`, `"spare_buses": 1`, `"plan": false`, `"finding": ""`)},
		{"GET /v1/desk/incidents", "", "network=town&state=open", ""},
		{"GET " + incident, "$incident", "language=fr", ""},
		{"PATCH " + incident, "$incident", "", object(act, others, `"title": "Slow"`)},
		{"PATCH " + incident, "$incident", "", object(act, `"until": "08:40"`, `"spare_buses": 1`, `"drill_time": "2026-03-10T08:05"`)},
		{"DELETE " + incident, "$incident", "", ""},
		{"GET " + incident + "/events", "$incident", "", ""},
		{"POST " + incident + "/plans", "$incident", "", object(act, `"time_limit_seconds": 1.5`)},
		{"GET " + incident + "/returns", "$incident", "", ""},
		{"POST " + incident + "/end", "$incident", "", object(act)},
		{"GET " + incident + "/files/{name}", "$incident/sheets.html", "", ""},
		{"GET " + incident + "/files/{name}", "$incident/timeline.csv", "language=fr", ""},
		{"GET " + incident + "/files/{name}", "$incident/scenario.zip", "", ""},
		{"PATCH " + order, "$incident/$detour", "", object(act, byRiverside)},
		{"PATCH " + order, "$incident/$shuttle", "", object(act, oneBus)},
		{"POST " + order + "/state", "$incident/1", "", object(act, `"state": "sent"`)},
		{"GET " + order + "/choices", "$incident/1", "", ""},
		{"POST " + order + "/preview", "$incident/$shuttle", "", object(act, oneBus, `"minutes": null`)},
		{"GET /feeds/{network}/{name}", "town/alerts.pb", "", ""},
		{"GET /feeds/{network}/drill/{name}", "town/alerts.pb", "", ""},
	}
	for route := range new(api).deskRoutes() {
		if !slices.ContainsFunc(seeds, func(in fuzzInput) bool { return in.route == route }) {
			f.Errorf("%s has no seed", route)
		}
	}
	c.fuzz(f, seeds)
}

// fuzzedCoordinator has the town's files, and opens no URL. It is put back as it was after each input.
type fuzzedCoordinator struct {
	handler http.Handler
	node    *node.Node
	library *uploads.Library
	jobs    *jobs.Manager
	desk    *incidents.Desk
	faults  loggedErrors
	words   map[string]string // what each word such as $job stands for
}

func newFuzzedCoordinator(f *testing.F) *fuzzedCoordinator {
	settings := config.Default()
	briefSearches(&settings)
	settings.Search.Islands, settings.Search.TimeLimit = 1, settings.Jobs.MaxTimeLimit
	c := &fuzzedCoordinator{words: map[string]string{}}
	c.node = orFatal(node.Start(settings, gossip.Coordinator, io.Discard))(f)
	c.node.Log = slog.New(slog.NewTextHandler(&c.faults, &slog.HandlerOptions{Level: slog.LevelError}))
	c.library = orFatal(uploads.New(1 << 24))(f)
	c.jobs = jobs.Start(c.node, c.library)
	c.openDesk(f, nil)
	c.handler = New(Services{Node: c.node, Uploads: c.library, Jobs: c.jobs, Desk: func() (*incidents.Desk, error) { return c.desk, nil }})
	f.Cleanup(func() {
		c.closeDesk()
		c.jobs.Close()
	})

	read := func(path ...string) []byte {
		return orFatal(os.ReadFile(testenv.Root(append([]string{"examples"}, path...)...)))(f)
	}
	feed := gtfstest.Tables{}
	for _, file := range orFatal(os.ReadDir(testenv.Root("examples", "millbrook")))(f) {
		feed[file.Name()] = string(read("millbrook", file.Name()))
	}
	c.words["$feed"] = orFatal(c.library.Add("millbrook.zip", feed.Zip(f)))(f).Hash
	c.words["$demand"] = orFatal(c.library.Add("demand.csv", read("demand.csv")))(f).Hash
	return c
}

func orFatal[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func (c *fuzzedCoordinator) openDesk(t testing.TB, records map[string][]byte) {
	ctx, log := context.Background(), c.node.Log
	saved := orFatal(storage.Load(ctx, nil, log))(t)
	for key, content := range records {
		saved.Put(key, content)
	}
	registry := networks.Open(ctx, c.node.Config, nil, c.library, saved, log)
	c.desk = incidents.Open(ctx, c.node.Config, registry, c.jobs, saved, log)
}

func (c *fuzzedCoordinator) closeDesk() {
	c.desk.Close()
	c.desk.Networks.Close()
}

// prepare sends a request that must succeed, and reads its answer.
func (c *fuzzedCoordinator) prepare(f *testing.F, in fuzzInput, answer any) {
	if got := c.send(in); got.Code >= http.StatusMultipleChoices || json.Unmarshal(got.Body.Bytes(), answer) != nil {
		f.Fatalf("%s gave %d %s", in.route, got.Code, got.Body)
	}
}

func (c *fuzzedCoordinator) prepareDrill(f *testing.F) {
	var view incidents.View
	c.prepare(f, fuzzInput{route: "POST /v1/desk/incidents", body: opening(atEight, tramClosure, `"plan": true`)}, &view)
	drill := orFatal(c.desk.Find(view.ID))(f)
	view, changed := drill.View("")
	for view.Plan.State == jobs.Searching {
		<-changed
		view, changed = drill.View("")
	}
	c.words["$incident"], c.words["$version"] = view.ID, fmt.Sprint(view.Version)
	for _, o := range view.Orders {
		if o.Kind == plan.ShuttleOrder {
			c.words["$shuttle"] = fmt.Sprint(o.Number)
		} else if o.Kind == plan.DetourOrder && strings.Contains(o.Subject, "Lock") {
			c.words["$detour"] = fmt.Sprint(o.Number)
		}
	}
}

func (c *fuzzedCoordinator) awaitJobs(t testing.TB) {
	for _, j := range c.jobs.List() {
		j.Wait(t.Context())
	}
}

// fuzz checks that the seeds succeed, and that no input is answered as the server's fault, fails a job or logs an error.
func (c *fuzzedCoordinator) fuzz(f *testing.F, seeds []fuzzInput) {
	routes := map[string]bool{}
	for _, in := range seeds {
		routes[in.route] = true
	}
	numbered := slices.Sorted(maps.Keys(routes))
	for _, in := range seeds {
		f.Add(uint8(slices.Index(numbered, in.route)), in.values, in.query, in.body)
	}
	records, earlierJobs := c.desk.Saved.Under(""), c.jobs.List()
	f.Fuzz(func(t *testing.T, route uint8, values, query, body string) {
		in := fuzzInput{numbered[int(route)%len(numbered)], values, query, body}
		got := c.send(in)
		if got.Code >= http.StatusInternalServerError || got.Code >= http.StatusMultipleChoices && slices.Contains(seeds, in) {
			t.Errorf("%q gave %d %s", in, got.Code, got.Body)
		}
		if got.Header().Get("Content-Type") == "application/json" && !json.Valid(got.Body.Bytes()) {
			t.Errorf("%q gave %s, which is not JSON", in, got.Body)
		}
		if !maps.EqualFunc(records, c.desk.Saved.Under(""), slices.Equal) {
			c.closeDesk()
			c.openDesk(t, records)
		}
		c.deleteJobsBut(t, earlierJobs)
		if logged := c.faults.take(); logged != "" {
			t.Errorf("%q logged %s", in, logged)
		}
	})
}

func (c *fuzzedCoordinator) deleteJobsBut(t *testing.T, kept []*jobs.Job) {
	for _, j := range c.jobs.List() {
		if !slices.Contains(kept, j) {
			j.Stop()
			j.Wait(t.Context())
			must(t, c.jobs.Delete(j))
		}
	}
}

var (
	wildcardPattern = regexp.MustCompile(`\{\w+\}`)
	wordPattern     = regexp.MustCompile(`\$[a-z]+`)
)

func (c *fuzzedCoordinator) send(in fuzzInput) *httptest.ResponseRecorder {
	expand := func(text string) string {
		return wordPattern.ReplaceAllStringFunc(text, func(word string) string { return c.words[word] })
	}
	method, pattern, _ := strings.Cut(in.route, " ")
	values := expand(in.values)
	path := wildcardPattern.ReplaceAllStringFunc(pattern, func(string) (value string) {
		value, values, _ = strings.Cut(values, "/")
		return url.PathEscape(value)
	})
	ctx, hangUp := context.WithCancel(context.Background())
	defer hangUp()
	request := httptest.NewRequestWithContext(ctx, method, "http://localhost"+path, strings.NewReader(expand(in.body)))
	request.URL.RawQuery = in.query
	w := firstEventRecorder{httptest.NewRecorder(), hangUp}
	c.handler.ServeHTTP(w, request)
	return w.ResponseRecorder
}

// firstEventRecorder is a client that leaves a stream after its first event.
type firstEventRecorder struct {
	*httptest.ResponseRecorder
	hangUp func()
}

func (r firstEventRecorder) Flush() { r.hangUp() }

// loggedErrors is a log that shows the panics of background work, which no answer does.
type loggedErrors struct {
	mu   sync.Mutex
	text strings.Builder
}

func (l *loggedErrors) Write(line []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.text.Write(line)
}

// take returns what has been logged since the last call.
func (l *loggedErrors) take() string {
	l.mu.Lock()
	defer l.mu.Unlock()
	defer l.text.Reset()
	return l.text.String()
}
