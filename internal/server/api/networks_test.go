package api

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/archipel/archipel/config"
	"github.com/archipel/archipel/internal/server/incidents"
	"github.com/archipel/archipel/internal/server/networks"
)

func (s *server) networkNames() (names []string) {
	for _, n := range want[struct{ Networks []networks.View }](s, 200, "GET /v1/desk/networks", "").Networks {
		names = append(names, n.Name)
	}
	return names
}

func TestANetworkIsSetUpListedReplacedAndDeleted(t *testing.T) {
	s := newDesk(t, millbrook(t))
	status := want[deskStatus](s, 200, "GET /v1/desk", "")
	city := want[networks.View](s, 201, "PUT /v1/desk/networks/city", toJSON(t, status.Example))
	check(t, "the storage", status.Storage, "none")
	check(t, "the demo's drill", city.Drill.At+" "+city.Drill.Disturbances[0].To, "2026-03-10T07:45:00 Ferry Gate")
	check(t, "the networks", s.networkNames(), "[city town]")
	if drawn := string(s.file("/v1/desk/networks/city/map")); !strings.Contains(drawn, `"Ferry Gate"`) || !strings.Contains(drawn, `"backdrop"`) {
		t.Errorf("the map is %.300s", drawn)
	}

	text := strings.NewReplacer("count: 2", "count: 5", "available: 5m", `available: "21:00"`).Replace(townText) + "language: fr\n"
	want[networks.View](s, 200, "PUT "+town, s.setup(text, millbrook(t)))
	n := want[networks.View](s, 200, "GET "+town, "")
	if n.SpareBuses != 5 || n.Language != "fr" || n.TimeZone != "Europe/Paris" || n.Setup.Scenario != text || !n.Usable || n.Realtime || len(n.Warnings) > 0 {
		t.Errorf("the network is %+v", n)
	}
	for _, path := range n.Feeds {
		s.file(path)
	}

	undated := want[networks.View](s, 200, "PUT "+town, s.setup(townText+"incidents: [{kind: stop_closure, stops: [Lock]}]", millbrook(t)))
	check(t, "the warnings", undated.Warnings, `[town.yaml: its incidents are left out; to make a drill of them, give "date" and "now"]`)

	d := s.open(atEight, tramClosure)
	s.refuses(409, "open incident", "DELETE "+town, "")
	d.does("POST /end")
	s.deletes(town)
	check(t, "the networks", s.networkNames(), "[city]")
	for _, line := range []string{"GET " + town, "DELETE " + town, "GET " + town + "/map", "GET /feeds/town/alerts.pb"} {
		s.refuses(404, "no network", line, "")
	}
	check(t, "the files of its past incident", len(unzip(t, s.file(d.path+"/files/scenario.zip"))), "4")
}

func TestARefusedNetworkLeavesTheOldOne(t *testing.T) {
	s := newDesk(t, millbrook(t))
	before := s.file(town)
	for text, words := range map[string]string{
		"":                                         "town.yaml",
		"horizon: 30m":                             "feeds",
		townText + "colour: blue":                  `town.yaml:9: the scenario has no key "colour"`,
		townText + "max_orders: unlimited":         "max_orders must be a number",
		townText + "language: tlh":                 "town.yaml:9",
		townText + "links: links.csv":              "links.csv: is not an uploaded file",
		"feeds: [demand.csv]":                      "not a zip",
		"feeds: [millbrook.zip]\nreserve: 3":       "town.yaml:2",
		strings.Replace(townText, "[T]", "[Z]", 1): "town.yaml:5",
		strings.Replace(townText, "stop: affected", "stop: Staton", 1):                                              `did you mean "Station"`,
		townText + "date: 2026-03-10\nnow: \"08:00\"\nincidents: [{kind: stop_closure, stops: [Nowhere at all]}]\n": "town.yaml:11",
	} {
		s.refuses(400, words, "PUT "+town, s.setup(text, millbrook(t)))
	}
	s.refuses(400, "stops.txt", "PUT "+town, s.setup(townText, millbrook(t).Replace("stops.txt", "stop_id", "id")))
	for _, name := range []string{"Town", "a.b", "-a", "a%2Fb", strings.Repeat("a", 65)} {
		s.refuses(400, "name has up to 64", "PUT /v1/desk/networks/"+name, s.setup(townText, millbrook(t)))
	}
	check(t, "the network", string(s.file(town)), string(before))
	check(t, "the networks", s.networkNames(), "[town]")
}

func TestAZipThatIsCutShortIsRefused(t *testing.T) {
	s, whole := newServer(t, defaults), string(millbrook(t).Zip(t))
	for _, length := range []int{4, len(whole) / 2, len(whole) - 1} {
		s.refuses(400, "town.zip: is a zip file that is cut short", "POST /v1/files?name=town.zip", whole[:length])
	}
}

func TestATimetableThatIsRunningOutIsFlagged(t *testing.T) {
	s := newDesk(t, millbrook(t))
	for days, runsOut := range map[int]bool{15: false, 14: true, 0: true, -3: true} {
		feed := millbrookNow(t) // where it is midday, so that the date does not change during the test
		zone, err := time.LoadLocation(feed.Feed(t).Zone.String())
		must(t, err)
		last := time.Now().In(zone).AddDate(0, 0, days)
		feed.Replace("calendar.txt", "20260101", "20200101", "20991231", last.Format("20060102"))
		n := want[networks.View](s, 200, "PUT "+town, s.setup(townText, feed))
		if n.RunsOut != runsOut || *n.DaysLeft != days || n.LastDay != last.Format(time.DateOnly) {
			t.Errorf("with %d days left, the network has %d, and is %+v", days, *n.DaysLeft, n)
		}
		if days < 0 {
			s.refuses(400, "no service on", "POST /v1/desk/incidents", opening(tramClosure))
		}
	}
}

func TestAnOpenIncidentKeepsTheNetworkThatItBeganOn(t *testing.T) {
	s := newDesk(t, millbrook(t))
	d := s.open(atEight, lateBus)
	want[networks.View](s, 200, "PUT "+town, s.setup(townText, millbrook(t).Replace("stops.txt", "Station", "Central")))
	if hold := d.plans().order(1); !strings.HasSuffix(hold.Action, "at Station") {
		t.Errorf("the order is %+v", hold)
	}
	check(t, "a new incident", s.open(atEight, lateBus).Title, "Bus 1, 08:00 to Central, is held up for 4 min at Chapel")
}

// writeNetwork puts the town in a folder, as the settings name it.
func writeNetwork(t *testing.T, text string) (path string) {
	dir := t.TempDir()
	for name, content := range map[string]string{"town.yaml": text, "demand.csv": example(t, "demand.csv"), "millbrook.zip": string(millbrook(t).Zip(t))} {
		must(t, os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600))
	}
	return filepath.Join(dir, "town.yaml")
}

func TestANetworkOfTheSettingsIsChangedOnlyThere(t *testing.T) {
	s := newServer(t, func(c *config.Config) { c.Desk.Networks = []string{writeNetwork(t, townText)} })
	if n := want[networks.View](s, 200, "GET "+town, ""); !n.FromSettings || !n.Usable || n.Setup != nil {
		t.Errorf("the network is %+v", n)
	}
	s.refuses(409, "settings", "PUT "+town, s.setup(townText, millbrook(t)))
	s.refuses(409, "settings", "DELETE "+town, "")
	check(t, "the damage", want[incidents.Cost](s, 200, "POST /v1/desk/cost", opening(atEight, lateBus)).Damage, "998")
}

func TestVehiclesOfARoute(t *testing.T) {
	s := newDesk(t, millbrook(t))
	list := want[struct{ Vehicles []networks.Vehicle }](s, 200, "GET "+town+"/vehicles?route=1&at=2026-03-10T08:02", "").Vehicles
	for _, v := range list {
		if v.Trip == "1-east" && v.StartTime == "08:00:00" {
			check(t, "its calls", v.Calls, "[{school School 08:04:00} {chapel Chapel 08:08:00} {station Station 08:12:00}]")
		}
	}
	// Seven eastwards from 08:00 to 09:00, and seven westwards from 07:56 to 08:56.
	check(t, "the number of vehicles", len(list), "14")
	s.refuses(400, "not a date and a time", "GET "+town+"/vehicles?route=1&at=noon", "")
	s.refuses(400, "route", "GET "+town+"/vehicles", "")
	s.refuses(400, `"Z"`, "GET "+town+"/vehicles?route=Z", "")
}
