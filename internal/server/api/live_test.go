package api

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/archipel/archipel/config"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/server/networks"
	"github.com/archipel/archipel/internal/testenv/replay"
)

func allowing(urls ...string) func(*config.Config) {
	return func(c *config.Config) {
		briefSearches(c)
		c.Desk.AllowURLs, c.Watch.Interval = urls, 50*time.Millisecond
	}
}

func withRealtime(source string) string { return townText + "realtime: [" + source + "]\n" }

// awaitLive returns the town's live view at 08:00, once something holds of it.
func (s *server) awaitLive(holds func(networks.LiveView) bool) (live networks.LiveView) {
	s.t.Helper()
	for end := time.Now().Add(time.Minute); time.Now().Before(end); time.Sleep(10 * time.Millisecond) {
		live = want[networks.LiveView](s, 200, "GET "+town+"/live?at=2026-03-10T08:00", "")
		if holds(live) {
			return live
		}
	}
	s.t.Fatalf("the live view stays %+v", live)
	return live
}

func isCurrent(live networks.LiveView) bool   { return live.Current }
func hasWarnings(live networks.LiveView) bool { return len(live.Warnings) > 0 }

func TestAFindingOfTheLiveViewIsOpenedAsAnIncident(t *testing.T) {
	source := replay.Start(t)
	s := newServer(t, allowing("http://"+source.Host))
	want[networks.View](s, 201, "PUT "+town, s.setup(withRealtime("http://"+source.Host+"/all.pb"), millbrook(t)))
	if down := s.awaitLive(hasWarnings); down.Current || !strings.Contains(down.Warnings[0], "503") {
		t.Errorf("with its source down, the live view is %+v", down)
	}

	source.Serve("08:00", replay.Late("1-east", "07:50", 14), replay.Closed("library"))
	live := s.awaitLive(isCurrent)
	if len(live.Late) != 1 || len(live.Alerts) != 1 || len(live.Findings) < 2 {
		t.Fatalf("the live view is %+v", live)
	}
	check(t, "the clock", live.Now.Format(time.RFC3339), "2026-03-10T08:00:00+01:00")
	check(t, "the late bus", fmt.Sprint(live.Late[0].StartTime, " ", live.Late[0].LateSeconds), "07:50:00 00:14:00")
	check(t, "the alert", fmt.Sprint(live.Alerts[0].Effect, live.Alerts[0].Stops), "NO_SERVICE[library]")
	check(t, "the first finding", live.Findings[0].Text, "Library is closed")
	if today := want[networks.LiveView](s, 200, "GET "+town+"/live", ""); today.Current || len(today.Findings) > 0 {
		t.Errorf("old data shows as %+v", today)
	}

	finding := live.Findings[1]
	d := s.open(atEight, `"finding": `+toJSON(t, finding.Key))
	if d.Title != finding.Text || d.Finding != finding.Key || len(d.Seen) == 0 || d.gain().Damage <= 0 {
		t.Errorf("the incident is %+v", d.View)
	}
	d.plans().marks(d.proposal(plan.HoldOrder, "Line T"), "sent")
	check(t, "the trips published", tripsIn(s.feed("drill/trip-updates.pb")), "[T-south 08:08:00: northgate market station riverside quarry]")
	check(t, "the replay's damage", replayed(t, unzip(t, s.file(d.path+"/files/scenario.zip")), "scenario.yaml").Damage > 0, "true")

	source.Serve("08:01", replay.Late("1-east", "08:00", 0))
	s.awaitLive(func(live networks.LiveView) bool { return live.Current && len(live.Findings) == 0 })
	s.refuses(409, "no longer shows", "POST /v1/desk/incidents", opening(atEight, `"finding": `+toJSON(t, finding.Key)))
}

// forbidden returns a server that no request may reach.
func forbidden(t *testing.T) *httptest.Server {
	server := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) { t.Errorf("%s was fetched", r.URL) }))
	t.Cleanup(server.Close)
	return server
}

func TestANetworkFromTheAPIOpensOnlyAllowedURLs(t *testing.T) {
	t.Setenv("TOWN_KEY", "secret")
	closed, other, onDisk := forbidden(t).URL, forbidden(t).URL, filepath.Dir(writeNetwork(t, ""))
	s := newServer(t, allowing(closed+"/open/"))
	for text, words := range map[string]string{
		withRealtime(other + "/open/a.pb"):                                             "desk.allow_urls",
		withRealtime(closed + "/opener/a.pb"):                                          "desk.allow_urls",
		withRealtime(closed + "/open/../a.pb"):                                         "desk.allow_urls",
		withRealtime(closed + "/open/%2e%2e/a.pb"):                                     "desk.allow_urls",
		withRealtime(`"` + closed + `/open/${TOWN_KEY}"`):                              "may not read the environment",
		withRealtime(`{url: "` + closed + `/open/a.pb", headers: {k: "${TOWN_KEY}"}}`): "may not read the environment",
		withRealtime(onDisk + "/demand.csv"):                                           "not an uploaded file",
		"feeds: [" + onDisk + "/millbrook.zip]":                                        "not an uploaded file",
		"feeds: [" + closed + "/open/feed.zip]":                                        "not an uploaded file",
		"feeds: [millbrook.zip]\ndemand: " + onDisk + "/demand.csv":                    "not an uploaded file",
	} {
		s.refuses(400, words, "PUT "+town, s.setup(text, millbrook(t)))
	}
}

func TestARedirectIsFollowedOnlyToAnAllowedURL(t *testing.T) {
	source, closed := replay.Start(t), forbidden(t).URL
	source.Serve("08:00")
	redirecting := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		http.Redirect(w, r, map[string]string{"/good": "http://" + source.Host, "/bad": closed}[r.URL.Path], http.StatusFound)
	}))
	defer redirecting.Close()
	s := newServer(t, allowing(redirecting.URL, "http://"+source.Host))
	want[networks.View](s, 201, "PUT "+town, s.setup(withRealtime(redirecting.URL+"/good"), millbrook(t)))
	s.awaitLive(isCurrent)
	want[networks.View](s, 200, "PUT "+town, s.setup(withRealtime(redirecting.URL+"/bad"), millbrook(t)))
	if live := s.awaitLive(hasWarnings); live.Current || !strings.Contains(live.Warnings[0], "desk.allow_urls") {
		t.Errorf("the live view is %+v", live)
	}
}

func TestANetworkOfTheSettingsOpensItsOwnURLsFromTheEnvironment(t *testing.T) {
	source := replay.Start(t)
	source.Serve("08:00", replay.Cancelled("T-south", "08:08"))
	t.Setenv("TOWN_HOST", source.Host)
	s := newServer(t, func(c *config.Config) {
		c.Desk.Networks = []string{writeNetwork(t, withRealtime(`"http://${TOWN_HOST}/a.pb"`))}
	})
	check(t, "the finding", s.awaitLive(isCurrent).Findings[0].Text, "Tram T, 08:08 to Quarry, is cancelled")
}
