package server

import (
	"encoding/json"
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/archipel/archipel/config"
	"github.com/archipel/archipel/internal/cluster/gossip"
	"github.com/archipel/archipel/internal/cluster/node"
	"github.com/archipel/archipel/internal/server/incidents"
	"github.com/archipel/archipel/internal/server/jobs"
	"github.com/archipel/archipel/internal/server/networks"
	"github.com/archipel/archipel/internal/server/storage"
	"github.com/archipel/archipel/internal/testenv"
)

// The ids in the stored sample.
const (
	endedIncident = "3fzusvzdsrlx"
	openIncident  = "yavlox55z5o2"
	runningJob    = "awyqop5pu24a7mdg"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func copySample(t *testing.T) (data string) {
	data = t.TempDir()
	must(t, os.CopyFS(data, os.DirFS(testenv.Root("testdata", "desk", "format1"))))
	return data
}

// startOn returns a coordinator on a data folder, once its desk is open.
func startOn(t *testing.T, data string) *Coordinator {
	c := config.Default()
	c.Search.Islands, c.Desk.Data = 1, data
	n, err := node.Start(c, gossip.Coordinator, io.Discard)
	must(t, err)
	coordinator, err := Start(n, nil)
	must(t, err)
	for ask(coordinator, "GET /v1/desk", "").Code == http.StatusServiceUnavailable {
		time.Sleep(time.Millisecond)
	}
	return coordinator
}

func ask(c *Coordinator, line, body string) *httptest.ResponseRecorder {
	method, path, _ := strings.Cut(line, " ")
	response := httptest.NewRecorder()
	c.ServeHTTP(response, httptest.NewRequest(method, "http://localhost"+path, strings.NewReader(body)))
	return response
}

func want[T any](t *testing.T, c *Coordinator, line, body string) (answer T) {
	t.Helper()
	response := ask(c, line, body)
	if err := json.Unmarshal(response.Body.Bytes(), &answer); err != nil || response.Code != http.StatusOK {
		t.Fatalf("%s: got %d %s", line, response.Code, response.Body)
	}
	return answer
}

func TestAStoredDataFolderOpensWhole(t *testing.T) {
	c := startOn(t, copySample(t))
	defer c.Close()
	if n := want[networks.View](t, c, "GET /v1/desk/networks/town", ""); !n.Usable || n.SpareBuses != 2 || n.LastDay != "2035-12-31" || n.Updated.IsZero() {
		t.Errorf("the network is %+v", n)
	}

	path := "/v1/desk/incidents/" + endedIncident
	v := want[incidents.View](t, c, "GET "+path, "")
	if v.Title != "Power cut" || v.Ended.Format("2006-01-02 15:04") != "2026-03-10 08:13" || len(v.Timeline) != 16 || len(v.Returns) != 5 || v.Sent != 2 {
		t.Errorf("the ended incident is %+v", v)
	}
	if o := v.Orders[0]; o.State != incidents.Refused || o.By != "Desk 2" || !strings.HasPrefix(o.Action, "after Meadows, call at Riverside") {
		t.Errorf("its first order is %+v", o)
	}
	for _, name := range []string{"timeline.csv", "scenario.zip", "sheets.html"} {
		if response := ask(c, "GET "+path+"/files/"+name, ""); response.Code != http.StatusOK {
			t.Errorf("%s: got %d %s", name, response.Code, response.Body)
		}
	}

	if job := want[jobs.Status](t, c, "POST /v1/jobs/"+runningJob+"/stop", ""); job.State != jobs.Done {
		t.Errorf("the job is %+v", job)
	}
	// The other incident has been open for however long it is since the sample was stored, and can still be ended.
	path = "/v1/desk/incidents/" + openIncident
	for v.ID != openIncident || v.Plan.State == jobs.Searching {
		v = want[incidents.View](t, c, "GET "+path, "")
	}
	v = want[incidents.View](t, c, "POST "+path+"/end", `{"version": `+strconv.Itoa(v.Version)+"}")
	if v.Ended == nil || !v.Orders[0].WasSent || v.Orders[0].State != incidents.Withdrawn {
		t.Errorf("the open incident ends as %+v", v)
	}
}

func recordsIn(t *testing.T, folder storage.Folder) map[string]string {
	records, err := folder.Digests(t.Context())
	must(t, err)
	for key := range records {
		content, err := folder.Read(t.Context(), key)
		must(t, err)
		records[key] = string(content)
	}
	return records
}

func TestRecordsThatCannotBeReadAreLeftUntouched(t *testing.T) {
	for fault, content := range map[string]string{"format 2": `{"format": 2, "files": [], "id": 7}`, "unexpected end": `{"format": 1, "fi`} {
		data := copySample(t)
		folder := storage.Folder(filepath.Join(data, "desk"))
		for _, key := range []string{"networks/town", "incidents/" + endedIncident, "incidents/" + openIncident} {
			must(t, folder.Write(t.Context(), key, "", []byte(content)))
		}
		before, c := recordsIn(t, folder), startOn(t, data)
		if n := want[networks.View](t, c, "GET /v1/desk/networks/town", ""); n.Usable || !strings.Contains(n.Fault, fault) {
			t.Errorf("the network is %+v", n)
		}
		if code := ask(c, "POST /v1/desk/incidents", `{"network": "town"}`).Code; code != http.StatusConflict {
			t.Errorf("an incident on it gets %d", code)
		}
		c.Close()
		if after := recordsIn(t, folder); !maps.Equal(before, after) {
			t.Errorf("%s: %d records have become %d, or have changed", fault, len(before), len(after))
		}
	}
}

func TestFilesGoWithTheLastRecordThatNeedsThem(t *testing.T) {
	data := copySample(t)
	c, folder := startOn(t, data), storage.Folder(filepath.Join(data, "desk"))
	defer c.Close()
	for _, step := range []struct {
		path string
		left int
	}{{"incidents/" + openIncident, 4}, {"networks/town", 3}, {"incidents/" + endedIncident, 0}} {
		if code := ask(c, "DELETE /v1/desk/"+step.path, "").Code; code != http.StatusNoContent || len(recordsIn(t, folder)) != step.left {
			t.Fatalf("deleting %s gets %d, and leaves %d records", step.path, code, len(recordsIn(t, folder)))
		}
	}
}
