//go:build unix

package clustertest

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"syscall"
	"testing"

	rt "github.com/MobilityData/gtfs-realtime-bindings/golang/gtfs"
	"google.golang.org/protobuf/proto"

	"github.com/archipel/archipel/internal/cluster/store"
	"github.com/archipel/archipel/internal/server/incidents"
	"github.com/archipel/archipel/internal/server/jobs"
	"github.com/archipel/archipel/internal/server/networks"
	"github.com/archipel/archipel/internal/server/uploads"
	"github.com/archipel/archipel/internal/testenv"
)

// desk is a coordinator with Millbrook as its network, and a drill in which a tram is to wait for a late bus.
type desk struct {
	*node
	incident string // its path
}

const lateBus = `{"network": "town", "drill_time": "2026-03-10T08:00",
	"disturbances": [{"kind": "delay", "trip": "1-east", "start_time": "08:00", "stop": "Chapel", "by": "4m"}]}`

// startDesk returns one whose searches go on until they are stopped.
func startDesk(t *testing.T, storage ...string) *desk {
	args := []string{"coordinator", "--listen", "127.0.0.1:0", "--islands", "1", "--time-limit", long.String(), "--generations", "1000000000"}
	d := &desk{node: startNode(t, nil, archipel(t), append(args, storage...)...)}
	d.awaitOpen()
	feed, err := uploads.Zip(os.DirFS(testenv.Root("examples", "millbrook")))
	must(t, err)
	demand, err := os.ReadFile(testenv.Root("examples", "demand.csv"))
	must(t, err)
	upload := func(content []byte) string { return send[uploads.File](d.node, "POST /v1/files", string(content)).Hash }
	text := fmt.Sprintf("{feeds: ['%s'], demand: '%s', horizon: 30m, flexibility: [{routes: [T], hold: 4m}]}", upload(feed), upload(demand))
	send[networks.View](d.node, "PUT /v1/desk/networks/town", `{"scenario": "`+text+`"}`)
	d.incident = "/v1/desk/incidents/" + send[incidents.View](d.node, "POST /v1/desk/incidents", lateBus).ID
	return d
}

// send makes a request such as "PUT /path", which must succeed.
func send[T any](n *node, line, body string) (value T) {
	n.t.Helper()
	method, path, _ := strings.Cut(line, " ")
	request, err := http.NewRequest(method, n.url+path, strings.NewReader(body))
	must(n.t, err)
	response, err := http.DefaultClient.Do(request)
	must(n.t, err)
	defer response.Body.Close()
	answer, err := io.ReadAll(response.Body)
	if err != nil || response.StatusCode >= http.StatusBadRequest || json.Unmarshal(answer, &value) != nil {
		n.t.Fatalf("%s: %d %s", line, response.StatusCode, answer)
	}
	return value
}

func (d *desk) awaitOpen() {
	Eventually(d.t, "the desk is open", func() bool {
		status, _ := d.get("/v1/desk")
		return status == http.StatusOK
	})
}

func (d *desk) restartBy(signal syscall.Signal) {
	d.Signal(signal)
	if status := d.Wait(); signal != syscall.SIGKILL && status != 0 {
		d.t.Errorf("the coordinator ended with status %d", status)
	}
	d.restart()
	d.awaitOpen()
}

func (d *desk) view() incidents.View { return getJSON[incidents.View](d.node, d.incident) }

func (d *desk) post(path, fields string) incidents.View {
	return send[incidents.View](d.node, "POST "+d.incident+path, fmt.Sprintf(`{%s"version": %d}`, fields, d.view().Version))
}

// search starts one, and returns its job's id once that has found something.
func (d *desk) search() (job string) {
	job = d.post("/plans", "").Plan.Job
	d.awaitGain(job)
	return job
}

// awaitGain waits until a job has a gain, and is over or has been reported on again by its island.
func (d *desk) awaitGain(job string) {
	first := getJSON[jobs.Status](d.node, "/v1/jobs/"+job)
	Eventually(d.t, "the search has a gain", func() bool {
		s := getJSON[jobs.Status](d.node, "/v1/jobs/"+job)
		return s.State.Over() || s.Gain > 0 && s.Evaluations > first.Evaluations
	})
}

// sendHold ends a search, and sends the order that it proposes. A search that is stopped very early may propose none, so it asks again.
func (d *desk) sendHold(job string) {
	const mostSearches = 10
	for searches := 1; ; searches++ {
		d.awaitGain(job)
		send[jobs.Status](d.node, "POST /v1/jobs/"+job+"/stop", "")
		Eventually(d.t, "the plan is taken up", func() bool { return d.view().Plan.State != jobs.Searching })
		v := d.view()
		if v.Plan.State == jobs.Done && v.Proposed > 0 {
			break
		}
		if v.Plan.State != jobs.Done || searches == mostSearches {
			d.t.Fatalf("the plan is %+v, with %d orders", v.Plan, v.Proposed)
		}
		job = d.search()
	}
	d.post("/orders/1/state", `"state": "sent", "by": "Desk 2", `)
}

// deskState is what must outlive a coordinator.
type deskState struct {
	network, plan string
	order         incidents.Said
	timeline      []incidents.EventView
	published     []string
}

func (d *desk) state() deskState {
	v := d.view()
	_, network := d.get("/v1/desk/networks/town")
	_, plan := d.get("/v1/jobs/" + v.Plan.Job + "/plan")
	_, encoded := d.get("/feeds/town/drill/trip-updates.pb")
	s, feed := deskState{string(network), string(plan), v.Orders[0].Said, v.Timeline, nil}, new(rt.FeedMessage)
	must(d.t, proto.Unmarshal(encoded, feed))
	for _, e := range feed.Entity {
		s.published = append(s.published, fmt.Sprint(e.TripUpdate.Trip, e.TripUpdate.StopTimeUpdate))
	}
	if len(s.published) == 0 {
		d.t.Error("nothing is published")
	}
	return s
}

func (d *desk) wantState(want deskState) {
	d.t.Helper()
	if got := d.state(); !reflect.DeepEqual(got, want) {
		d.t.Errorf("the desk has\n%.500v\nand had\n%.500v", got, want)
	}
}

// eachStorage runs a test with a data folder and with Redis. It gives the test a way to wait until a job is saved.
func eachStorage(t *testing.T, test func(d *desk, awaitSaved func(job string, finished bool))) {
	t.Run("folder", func(t *testing.T) {
		data := t.TempDir()
		test(startDesk(t, "--data", data), func(job string, finished bool) {
			Eventually(t, "the job is saved", func() bool {
				_, err := os.Stat(filepath.Join(data, "jobs", job+map[bool]string{false: ".running", true: ".finished"}[finished]))
				return err == nil
			})
		})
	})
	t.Run("redis", func(t *testing.T) {
		c := &cluster{t: t, redis: StartRedis(t)}
		test(startDesk(t, "--redis", c.redis.URL()), func(job string, finished bool) {
			c.awaitSaved(job, func(j store.Job) bool { return j.Finished == finished })
		})
		if keys := c.redis.Keys(); !slices.ContainsFunc(keys, isRecords) {
			t.Errorf("Redis has %q", keys)
		}
	})
}

func TestADeskOutlivesItsCoordinator(t *testing.T) {
	for name, signal := range map[string]syscall.Signal{"killed": syscall.SIGKILL, "stopped": syscall.SIGTERM} {
		t.Run(name, func(t *testing.T) {
			eachStorage(t, func(d *desk, awaitSaved func(string, bool)) {
				job := d.search()
				awaitSaved(job, false)
				d.restartBy(signal)
				d.sendHold(job)
				awaitSaved(job, true)
				before := d.state()
				d.restartBy(signal)
				d.wantState(before)
			})
		})
	}
}

func TestADeskWorksWithoutRedisAndFillsItAgain(t *testing.T) {
	c := &cluster{t: t, redis: StartRedis(t)}
	d := startDesk(t, "--redis", c.redis.URL())
	job := d.search()
	c.redis.Kill()
	d.sendHold(job)
	Eventually(t, "the desk says that it cannot save", func() bool { return d.view().Unsaved != "" })
	before := d.state()

	c.redis.Restart()
	c.awaitSaved(job, func(j store.Job) bool { return j.Finished })
	Eventually(t, "the network, its two files and the incident are saved", func() bool {
		saved, _ := c.store().Records().Digests(t.Context())
		return len(saved) == 4 && d.view().Unsaved == ""
	})
	d.restartBy(syscall.SIGKILL)
	d.wantState(before)
}

func TestASecondCoordinatorOnADataFolderIsRefused(t *testing.T) {
	first := startDesk(t, "--data", t.TempDir())
	second := Start(t, nil, first.cmd.Path, first.cmd.Args[1:]...)
	if status := second.Wait(); status != 2 || !strings.Contains(second.Output(), "in use by another coordinator") {
		t.Errorf("it ends with status %d", status)
	}
	if v := first.view(); v.Unsaved != "" || v.Version != 1 {
		t.Errorf("the first has %+v", v)
	}
}

func TestTheDemoServesADeskAndKeepsItsIncidents(t *testing.T) {
	args := []string{"demo", "--serve", "--listen", "127.0.0.1:" + FreePort(t), "--out", t.TempDir()}
	for opened := range 2 {
		d := &desk{node: &node{Process: Start(t, nil, archipel(t), args...), url: "http://" + args[3]}}
		d.Await("Open " + d.url + " in a browser")
		d.awaitOpen()
		if list := getJSON[struct{ Incidents []incidents.Summary }](d.node, "/v1/desk/incidents").Incidents; len(list) != opened {
			t.Errorf("it starts with %d incidents, want %d", len(list), opened)
		}
		drill := getJSON[networks.View](d.node, "/v1/desk/networks/selmouth").Drill
		body, err := json.Marshal(incidents.Opening{Network: "selmouth", DrillTime: drill.At, Disturbances: drill.Disturbances})
		must(t, err)
		if title := send[incidents.View](d.node, "POST /v1/desk/incidents", string(body)).Title; !strings.Contains(title, "Central and Ferry Gate") {
			t.Errorf("the drill is %q", title)
		}
		d.Signal(syscall.SIGINT)
		if status := d.Wait(); status != 0 {
			t.Errorf("it ends with status %d", status)
		}
	}
}
