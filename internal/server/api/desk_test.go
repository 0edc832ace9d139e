package api

import (
	"bufio"
	"encoding/json"
	"fmt"
	"net/http"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	rt "github.com/MobilityData/gtfs-realtime-bindings/golang/gtfs"
	"google.golang.org/protobuf/proto"

	"github.com/archipel/archipel/config"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/server/incidents"
	"github.com/archipel/archipel/internal/server/jobs"
	"github.com/archipel/archipel/internal/server/networks"
	"github.com/archipel/archipel/internal/server/uploads"
	"github.com/archipel/archipel/internal/testenv"
	"github.com/archipel/archipel/internal/testenv/gtfstest"
	"github.com/archipel/archipel/internal/transit"
)

// The desk's tests are set in Millbrook, the town of the examples. Every line runs every ten minutes.
const (
	town     = "/v1/desk/networks/town"
	townText = `feeds: [millbrook.zip]
demand: demand.csv
horizon: 30m
flexibility:
  - {routes: [T], hold: 4m}
  - {routes: ["2"], hold: 3m, may_skip: [all], may_serve: [affected], reach: 2500}
reserve:
  - {id: spare, count: 2, stop: affected, available: 5m, hold: 5m, reach: 4000}
`
	atEight = `"drill_time": "2026-03-10T08:00"`
	// tramClosure calls for detours of line 2 and for a shuttle, and lateBus for a hold of the tram.
	tramClosure = `"disturbances": [{"kind": "closure", "routes": ["T"], "from": "Station", "to": "Quarry"}]`
	lateBus     = `"disturbances": [{"kind": "delay", "trip": "1-east", "start_time": "08:00", "stop": "Chapel", "by": "4m"}]`
)

func briefSearches(c *config.Config) { c.Search.Generations, c.Search.Seed = 1, 1 }

// newDesk returns a server with a network named town.
func newDesk(t *testing.T, feed gtfstest.Tables) *server {
	s := newServer(t, briefSearches)
	want[networks.View](s, 201, "PUT "+town, s.setup(townText, feed))
	return s
}

func example(t *testing.T, path ...string) string {
	text, err := os.ReadFile(testenv.Root(append([]string{"examples"}, path...)...))
	must(t, err)
	return string(text)
}

func millbrook(t *testing.T) gtfstest.Tables {
	feed := gtfstest.Tables{}
	for _, name := range []string{"agency", "calendar", "frequencies", "routes", "stop_times", "stops", "trips"} {
		feed[name+".txt"] = example(t, "millbrook", name+".txt")
	}
	return feed.Replace("calendar.txt", "20351231", "20991231")
}

// millbrookNow returns the town in a zone and with a timetable such that the present is like 08:00.
func millbrookNow(t *testing.T) gtfstest.Tables {
	now := time.Now().UTC()
	feed := millbrook(t).Replace("agency.txt", "Europe/Paris", fmt.Sprintf("Etc/GMT%+d", now.Hour()-12))
	shift := 4*transit.Hour + transit.Seconds(now.Minute())*transit.Minute + transit.Seconds(now.Second())
	feed["frequencies.txt"] = regexp.MustCompile(`\d\d:\d\d:\d\d`).ReplaceAllStringFunc(feed["frequencies.txt"], func(text string) string {
		at, _ := input.Clock(text)
		return (at + shift).String()
	})
	return feed
}

// setup uploads a feed and the town's demand, and returns the request that makes a network of them.
func (s *server) setup(text string, feed gtfstest.Tables) string {
	upload := func(content string) string { return want[uploads.File](s, 201, "POST /v1/files", content).Hash }
	files := map[string]string{"millbrook.zip": upload(string(feed.Zip(s.t))), "demand.csv": upload(example(s.t, "demand.csv"))}
	return toJSON(s.t, networks.Setup{Scenario: text, Files: files})
}

func toJSON[T any](t *testing.T, value T) string {
	text, err := json.Marshal(value)
	must(t, err)
	return string(text)
}

// object returns the JSON object that has some fields, such as `"by": "Desk 1"`.
func object(fields ...string) string { return "{" + strings.Join(fields, ", ") + "}" }

func opening(fields ...string) string { return object(append(fields, `"network": "town"`)...) }

// dispatcher is somebody at the desk, with an incident as they last saw it. A copy is a second person.
type dispatcher struct {
	incidents.View
	s    *server
	path string
}

func (s *server) open(fields ...string) *dispatcher {
	s.t.Helper()
	v := want[incidents.View](s, 201, "POST /v1/desk/incidents", opening(fields...))
	return &dispatcher{v, s, "/v1/desk/incidents/" + v.ID}
}

// request completes a line such as "POST /end" with the incident's path, and some fields with its version.
func (d *dispatcher) request(line string, fields []string) (fullLine, body string) {
	method, rest, _ := strings.Cut(line, " ")
	return method + " " + d.path + rest, object(append(fields, fmt.Sprintf(`"version": %d`, d.Version))...)
}

func (d *dispatcher) does(line string, fields ...string) *dispatcher {
	d.s.t.Helper()
	line, body := d.request(line, fields)
	d.View = want[incidents.View](d.s, 200, line, body)
	if d.Fault != "" {
		d.s.t.Fatalf("after %s %s: %s", line, body, d.Fault)
	}
	return d
}

func (d *dispatcher) isRefused(status int, words, line string, fields ...string) {
	d.s.t.Helper()
	line, body := d.request(line, fields)
	d.s.refuses(status, words, line, body)
}

// awaits follows the incident's events until something holds of it.
func (d *dispatcher) awaits(holds func() bool) *dispatcher {
	d.s.t.Helper()
	response, err := (&http.Client{Timeout: 3 * time.Minute}).Get(d.s.url + d.path + "/events")
	must(d.s.t, err)
	defer response.Body.Close()
	for stream := bufio.NewReader(response.Body); ; {
		line, err := stream.ReadString('\n')
		must(d.s.t, err)
		if data, isData := strings.CutPrefix(line, "data: "); isData {
			d.View = incidents.View{}
			must(d.s.t, json.Unmarshal([]byte(data), &d.View))
			if holds() {
				return d.looks()
			}
		}
	}
}

func (d *dispatcher) looks() *dispatcher {
	d.s.t.Helper()
	d.View = want[incidents.View](d.s, 200, "GET "+d.path, "")
	return d
}

// gain returns the figures of the latest change, once they are complete.
func (d *dispatcher) gain() incidents.GainView {
	d.s.t.Helper()
	isComplete := func() bool { return d.Gain != nil && d.Gain.Current && !d.Gain.AwaitsStreet }
	if !isComplete() {
		d.awaits(isComplete)
	}
	if d.Gain.Error != "" {
		d.s.t.Fatal(d.Gain.Error)
	}
	return *d.Gain
}

func (d *dispatcher) plans() *dispatcher {
	d.s.t.Helper()
	return d.does("POST /plans").awaitsPlan()
}

func (d *dispatcher) awaitsPlan() *dispatcher {
	d.s.t.Helper()
	if d.awaits(func() bool { return d.Plan.State != jobs.Searching }); d.Plan.State != jobs.Done {
		d.s.t.Fatalf("the plan is %+v", d.Plan)
	}
	return d
}

func (d *dispatcher) marks(number int, state incidents.State, fields ...string) *dispatcher {
	d.s.t.Helper()
	return d.does(fmt.Sprintf("POST /orders/%d/state", number), append(fields, fmt.Sprintf(`"state": %q`, state))...)
}

func (d *dispatcher) edits(number int, fields ...string) *dispatcher {
	d.s.t.Helper()
	return d.does(editOf(number), fields...)
}

func editOf(number int) string { return fmt.Sprintf("PATCH /orders/%d", number) }

// skipsTo puts a drill's clock forward to a time on its first day.
func (d *dispatcher) skipsTo(clock string) *dispatcher {
	d.s.t.Helper()
	return d.does("PATCH ", fmt.Sprintf(`"drill_time": "%sT%s"`, d.Opened.Format(time.DateOnly), clock))
}

func (d *dispatcher) order(number int) incidents.OrderView { return d.Orders[number-1] }

// proposal returns the number of the first proposed order of a kind whose subject has some words.
func (d *dispatcher) proposal(kind plan.OrderKind, words string) int {
	d.s.t.Helper()
	i := slices.IndexFunc(d.Orders, func(o incidents.OrderView) bool {
		return o.Kind == kind && o.State == incidents.Proposed && strings.Contains(o.Subject, words)
	})
	if i < 0 {
		d.s.t.Fatalf("no %s for %q is proposed: %+v", kind, words, d.Orders)
	}
	return i + 1
}

// keepsOnly withdraws the other proposals.
func (d *dispatcher) keepsOnly(numbers ...int) {
	d.s.t.Helper()
	for _, o := range d.Orders {
		if o.State == incidents.Proposed && !slices.Contains(numbers, o.Number) {
			d.marks(o.Number, incidents.Withdrawn)
		}
	}
}

// The edits that make a detour and a shuttle the same whatever the search has proposed.
const (
	byRiverside = `"stops": ["baths", "riverside", "quarry", "lock"], "from": "08:12", "until": "08:22"`
	oneBus      = `"stops": ["station", "riverside", "quarry"], "buses": 1, "from": "08:08", "until": "08:30"`
)

// closureWithTwoOrders opens a drill whose only proposals are those of byRiverside and oneBus.
func (s *server) closureWithTwoOrders() (d *dispatcher, detour, shuttle int) {
	s.t.Helper()
	d = s.open(atEight, tramClosure).plans()
	detour, shuttle = d.proposal(plan.DetourOrder, "Lock"), d.proposal(plan.ShuttleOrder, "")
	d.keepsOnly(detour, shuttle)
	return d.edits(detour, byRiverside).edits(shuttle, oneBus), detour, shuttle
}

func (s *server) feed(path string) *rt.FeedMessage {
	s.t.Helper()
	message := new(rt.FeedMessage)
	must(s.t, proto.Unmarshal(s.file("/feeds/town/"+path), message))
	return message
}

// check compares a value with the right one, by how they are printed.
func check[T any](t *testing.T, what string, got T, want string) {
	t.Helper()
	if text := fmt.Sprint(got); text != want {
		t.Errorf("%s:\n got %s\nwant %s", what, text, want)
	}
}
