package api

import (
	"bufio"
	"bytes"
	"encoding/json"
	"io"
	"log/slog"
	"math"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/archipel/archipel/config"
	"github.com/archipel/archipel/internal/cluster/gossip"
	"github.com/archipel/archipel/internal/cluster/node"
	"github.com/archipel/archipel/internal/cluster/wire"
	"github.com/archipel/archipel/internal/demo"
	"github.com/archipel/archipel/internal/output"
	"github.com/archipel/archipel/internal/output/words"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/server/jobs"
	"github.com/archipel/archipel/internal/server/uploads"
)

func defaults(*config.Config) {}

func (s *server) city() uploads.File {
	return want[struct{ Networks []uploads.File }](s, 200, "GET /v1/networks", "").Networks[0]
}

// request returns the demo city's job, with pairs of words replaced in its scenario.
func (s *server) request(settings map[string]string, replace ...string) string {
	example := s.city().Example
	text, err := json.Marshal(jobs.Request{
		Name: "s.yaml", Scenario: strings.NewReplacer(replace...).Replace(example.Scenario), Files: example.Files, Settings: settings,
	})
	must(s.t, err)
	return string(text)
}

func TestJobFromSubmissionToFiles(t *testing.T) {
	s := newServer(t, defaults)
	job := "/v1/jobs/" + want[jobs.Status](s, 202, "POST /v1/jobs", s.request(map[string]string{"search.generations": "2", "search.max_orders": "unlimited"})).ID
	_, stream := s.do("GET "+job+"/events", "")
	if bytes.Count(stream, []byte("event: done\n")) != 1 {
		t.Errorf("the events are %s", stream)
	}
	status, whole := want[jobs.Status](s, 200, "GET "+job, ""), want[plan.Plan](s, 200, "GET "+job+"/plan", "")
	if status.State != jobs.Done || status.Gain != whole.Gain || whole.Gain <= 0 || !slices.Equal(status.Files, output.Names()) {
		t.Fatalf("the status is %+v, and the plan gains %v", status, whole.Gain)
	}
	for _, name := range status.Files {
		if code, content := s.do("GET "+job+"/files/"+name, ""); code != 200 || len(content) == 0 {
			t.Errorf("%s: %d, %d bytes", name, code, len(content))
		}
	}

	i := slices.IndexFunc(whole.Instructions, func(in plan.Instruction) bool { return in.Worth != nil })
	without := "?without=" + strconv.Itoa(i)
	less := want[plan.Plan](s, 200, "GET "+job+"/plan"+without, "")
	if worth := *whole.Instructions[i].Worth; math.Abs(whole.Gain-less.Gain-worth) > 0.01*worth+1 || len(less.Instructions) >= len(whole.Instructions) {
		t.Errorf("without an instruction worth %v, the gain goes from %v to %v", worth, whole.Gain, less.Gain)
	}
	if less.Street == nil || less.Street.Gain == whole.Street.Gain || less.Street.Days != whole.Street.Days {
		t.Errorf("the street's figures go from %+v to %+v", whole.Street, less.Street)
	}
	if _, table := s.do("GET "+job+"/files/instructions.csv"+without, ""); bytes.Count(table, []byte("\n")) != len(less.Instructions)+1 {
		t.Errorf("the reduced table is %s", table)
	}
	s.refuses(400, "no instruction 9999", "GET "+job+"/plan?without=0,9999", "")
	s.refuses(400, "not the index", "GET "+job+"/plan?without=x", "")
	s.refuses(404, "plan.json", "GET "+job+"/files/other.txt", "")

	s.deletes(job)
	s.refuses(404, "no job", "GET "+job, "")
}

func TestLeavingOutOrders(t *testing.T) {
	s := newServer(t, defaults)
	submitted := want[jobs.Status](s, 202, "POST /v1/jobs", s.request(map[string]string{"search.generations": "1", "search.max_orders": "3"}))
	job := "GET /v1/jobs/" + submitted.ID
	s.do(job+"/events", "")
	status, whole := want[jobs.Status](s, 200, job, ""), want[plan.Plan](s, 200, job+"/plan", "")
	if n := len(whole.Orders); n == 0 || n > 3 || whole.Street == nil || whole.Reduced {
		t.Fatalf("the plan has %d orders, and on the street %+v", n, whole.Street)
	}
	if submitted.StreetGain != nil || status.StreetGain == nil || *status.StreetGain != whole.Street.Gain || status.Gain != whole.Gain {
		t.Errorf("the status went from %+v to %+v", submitted, status)
	}

	less := want[plan.Plan](s, 200, job+"/plan?without_orders=0,0", "")
	if len(less.Orders) >= len(whole.Orders) || !less.Reduced || less.Search.StoppedBy != whole.Search.StoppedBy {
		t.Errorf("the orders go from %+v to %+v", whole.Orders, less.Orders)
	}
	if got := less.Street; got == nil || got.Gain >= whole.Street.Gain || got.Days != whole.Street.Days || got.Damage != whole.Street.Damage || got.SecondsPerDay != 0 {
		t.Errorf("the street's figures go from %+v to %+v", whole.Street, got)
	}
	if _, table := s.do(job+"/files/orders.csv?without_orders=0", ""); bytes.Count(table, []byte("\n")) != len(less.Orders)+1 {
		t.Errorf("the reduced table is %s", table)
	}

	all := "?without_orders=" + strings.Join([]string{"0", "1", "2"}[:len(whole.Orders)], ",")
	if none := want[plan.Plan](s, 200, job+"/plan"+all, ""); len(none.Instructions) > 0 || none.Gain != 0 || none.Street.Gain != 0 || words.NothingToSay(&none) != "" {
		t.Errorf("with no order: %d instructions gain %v and %+v; %q", len(none.Instructions), none.Gain, none.Street, words.NothingToSay(&none))
	}
	if code, report := s.do(job+"/files/report.html"+all, ""); code != 200 || bytes.Contains(report, []byte("clearly better")) {
		t.Errorf("the report with no order has status %d, or says that nothing is better", code)
	}
	s.refuses(400, "no order 3", job+"/plan?without_orders=3", "")
	s.refuses(400, "no order -1", job+"/plan?without_orders=-1", "")
	s.refuses(400, "not the index of an order", job+"/plan?without_orders=x", "")
	s.refuses(400, "not both", job+"/plan?without_orders=0&without=0", "")
}

func TestTheClusterSaysWhichJobsAMemberWorksOn(t *testing.T) {
	for metadata, want := range map[string]struct{ idle, limited bool }{
		`{"role":"worker","islands":1,"format":"1.1"}`:                               {limited: true}, // the first release's
		`{"role":"worker","islands":1,"format":"1.1","formats":["1.1","1.2","1.3"]}`: {},
		`{"role":"worker","islands":1,"format":"2.2"}`:                               {idle: true},
	} {
		var m gossip.Member
		must(t, json.Unmarshal([]byte(metadata), &m))
		if got := describeMember(m); (got.Idle != "") != want.idle || (got.Limited != "") != want.limited || got.Formats[0] != got.Format {
			t.Errorf("%s is shown as %+v", metadata, got)
		}
	}
}

func TestKeysLimitAndStop(t *testing.T) {
	s := newServer(t, func(c *config.Config) { c.Jobs.MaxLive = 1 })
	request, key := s.request(map[string]string{"search.max_orders": "unlimited"}), "Idempotency-Key: k"
	var twins sync.WaitGroup
	codes := make([]int, 3)
	for i := range codes {
		twins.Go(func() { codes[i], _ = s.do("POST /v1/jobs", request, key) })
	}
	twins.Wait()
	list := want[struct{ Jobs []jobs.Status }](s, 200, "GET /v1/jobs", "").Jobs
	slices.Sort(codes)
	if !slices.Equal(codes, []int{200, 200, 202}) || len(list) != 1 {
		t.Fatalf("three submissions with one key gave %v and %d jobs", codes, len(list))
	}
	s.refuses(409, "another request", "POST /v1/jobs", s.request(nil, "45m", "40m"), key)
	s.refuses(429, "limit of 1", "POST /v1/jobs", request)

	job := "/v1/jobs/" + list[0].ID
	s.refuses(409, "once the job is done", "GET "+job+"/plan?without=0", "")
	s.refuses(409, "once the job is done", "GET "+job+"/plan?without_orders=0", "")
	s.refuses(409, "stop it first", "DELETE "+job, "")
	var soFar plan.Plan
	for soFar.Gain <= 0 {
		soFar = want[plan.Plan](s, 200, "GET "+job+"/plan", "")
	}
	for range 2 {
		if status := want[jobs.Status](s, 200, "POST "+job+"/stop", ""); status.State != jobs.Done || status.Gain < soFar.Gain*0.999999 {
			t.Errorf("stopped at a gain of %v, the job is %+v", soFar.Gain, status)
		}
	}
	want[jobs.Status](s, 202, "POST /v1/jobs", request)
}

func TestTheBestSoFarHasOrders(t *testing.T) {
	s := newServer(t, defaults)
	job := "/v1/jobs/" + want[jobs.Status](s, 202, "POST /v1/jobs", s.request(nil)).ID
	var soFar plan.Plan
	for soFar.Gain <= 0 {
		soFar = want[plan.Plan](s, 200, "GET "+job+"/plan", "")
	}
	if len(soFar.Orders) == 0 || soFar.Orders[0].Text == "" || soFar.Street != nil {
		t.Errorf("the orders are %+v, and the street has %+v", soFar.Orders, soFar.Street)
	}
	if status := want[jobs.Status](s, 200, "POST "+job+"/stop", ""); status.State != jobs.Done || status.Gain <= 0 {
		t.Errorf("the job is %+v", status)
	}
}

func TestBadRequestsDisturbNoJob(t *testing.T) {
	s := newServer(t, func(c *config.Config) { c.Jobs.MaxLive, c.API.MaxUploadMiB = 2, 1 })
	job := want[jobs.Status](s, 202, "POST /v1/jobs", s.request(nil))
	for body, words := range map[string]string{
		"":                               "JSON object",
		"[]":                             "JSON object",
		"{}":                             "JSON object",
		"feeds: [x]":                     "not a job in JSON",
		`{"scenario": "x"} {}`:           "goes on",
		`{"scenaro": "x"}`:               `unknown field "scenaro"`,
		`{"scenario": 1}`:                `"scenario"`,
		`{"scenario": "colour: blue"}`:   `scenario:1: the scenario has no key "colour"`,
		s.request(nil, "Central", "Zzz"): `s.yaml:15: no stop is named "Zzz"`,
		s.request(map[string]string{"search.time_limit": "30"}): "has no unit",
		s.request(map[string]string{"search.time_limit": "9h"}): "limit of 1h",
		s.request(map[string]string{"search.max_orders": "0"}):  "search.max_orders",
		s.request(map[string]string{"out": "x"}):                "unknown setting",
	} {
		s.refuses(400, words, "POST /v1/jobs", body)
	}
	s.refuses(413, "1 MiB", "POST /v1/files", strings.Repeat("x", 1<<20+1))
	s.refuses(404, "no job", "GET /v1/jobs/none", "")
	s.refuses(404, "openapi.yaml", "GET /v1/none", "")
	s.refuses(405, "takes GET", "DELETE /v1/cluster", "")
	if status := want[jobs.Status](s, 200, "POST /v1/jobs/"+job.ID+"/stop", ""); status.State != jobs.Done {
		t.Errorf("the good job is %+v", status)
	}
}

func TestScenarioNamesOnlyUploads(t *testing.T) {
	s := newServer(t, defaults)
	content := demo.Files()[demo.Demand]
	onDisk := filepath.Join(t.TempDir(), "d.csv")
	must(t, os.WriteFile(onDisk, content, 0o600))
	source := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { t.Error("a URL was fetched") }))
	defer source.Close()
	for _, replace := range [][]string{
		{demo.Demand, onDisk},
		{"[selmouth]", "[" + filepath.Dir(onDisk) + "]"},
		{"horizon:", "realtime: [" + source.URL + "]\nhorizon:"},
	} {
		s.refuses(400, "is not an uploaded file", "POST /v1/jobs", s.request(nil, replace...))
	}

	content = append(content, '\n')
	hash := wire.Hash(content)
	s.refuses(404, hash, "GET /v1/files/"+hash, "")
	sent := want[uploads.File](s, 201, "POST /v1/files?name=d.csv", string(content))
	if found := want[uploads.File](s, 200, "GET /v1/files/"+hash, ""); found != sent || found.Name != "d.csv" {
		t.Errorf("sent %+v, found %+v", sent, found)
	}
	s.refuses(400, "not a zip file", "GET /v1/networks/"+hash, "")
	want[jobs.Status](s, 202, "POST /v1/jobs", s.request(nil, demo.Demand, hash))
}

func TestNetworkGivesDatesAndStopsInOrder(t *testing.T) {
	s := newServer(t, defaults)
	line := "GET /v1/networks/" + s.city().Hash
	if n := want[network](s, 200, line, ""); !slices.Contains(n.Dates, n.Date) {
		t.Errorf("%s is not among the dates", n.Date)
	}
	n := want[network](s, 200, line+"?date=2026-03-10", "")
	metro := n.Routes[slices.IndexFunc(n.Routes, func(r route) bool { return r.Mode == "metro" })]
	out, back := metro.Patterns[0].Stops, metro.Patterns[1].Stops
	slices.Reverse(back)
	if len(out) < 3 || !slices.EqualFunc(out, back, func(a, b patternStop) bool { return a.Name == b.Name }) {
		t.Errorf("the metro goes out by %v and back by %v", out, back)
	}
	s.refuses(400, "no service on 1999-01-01", line+"?date=1999-01-01", "")
}

func TestTheReadTimeoutEndsABodyButNotAStreamOfEvents(t *testing.T) {
	s := newServer(t, func(c *config.Config) { c.API.ReadTimeout = 100 * time.Millisecond })
	example := s.city().Example
	job, _, err := s.jobs.Submit(t.Context(), "", jobs.Request{Scenario: example.Scenario, Files: example.Files})
	must(t, err)
	status, _ := job.Status()
	events, err := http.Get(s.url + "/v1/jobs/" + status.ID + "/events")
	must(t, err)
	defer events.Body.Close()
	stream := bufio.NewReader(events.Body)
	if first, err := stream.ReadString('{'); first != "event: progress\ndata: {" {
		t.Errorf("the events begin with %q: %v", first, err)
	}

	body, never := io.Pipe()
	defer never.Close()
	go func() { _, _ = never.Write([]byte("{")) }()
	response, err := http.Post(s.url+"/v1/jobs", "application/json", body)
	must(t, err)
	defer response.Body.Close()
	if response.StatusCode != http.StatusRequestTimeout {
		t.Errorf("got %s", response.Status)
	}

	// The stream is older than that request, so it has outlived the timeout.
	job.Stop()
	if rest, err := io.ReadAll(stream); !bytes.Contains(rest, []byte("event: done")) {
		t.Errorf("the events are %s: %v", rest, err)
	}
}

func TestAPanicInARequestIsAnAnswer(t *testing.T) {
	a := &api{node: &node.Node{Log: slog.New(slog.DiscardHandler)}}
	response := httptest.NewRecorder()
	a.respond(func(http.ResponseWriter, *http.Request) error { panic("broken on purpose") })(response, httptest.NewRequest(http.MethodGet, "/v1/jobs", nil))
	if response.Code != http.StatusInternalServerError || !strings.Contains(response.Body.String(), "internal error") {
		t.Errorf("got %d %s", response.Code, response.Body)
	}
}
