package api

import (
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/archipel/archipel/internal/server/incidents"
	"github.com/archipel/archipel/internal/server/jobs"
	"github.com/archipel/archipel/internal/server/networks"
	"github.com/archipel/archipel/internal/testenv/gtfstest"
)

func declaring(disturbances ...string) string {
	return `"disturbances": [` + strings.Join(disturbances, ", ") + "]"
}

func (s *server) incidentIDs(query string) (ids []string) {
	for _, in := range want[struct{ Incidents []incidents.Summary }](s, 200, "GET /v1/desk/incidents"+query, "").Incidents {
		ids = append(ids, in.ID)
	}
	return ids
}

func TestEachKindOfDisturbanceCostsWhatItsScenarioDoes(t *testing.T) {
	s := newDesk(t, millbrook(t))
	for disturbance, words := range map[string]string{
		`{"kind": "closure", "routes": ["T"], "from": "Station", "to": "Quarry", "end": "08:45"}`:  "Tram T is closed between Station and Quarry until 08:45",
		`{"kind": "road_closure", "routes": ["2"], "from": "library", "to": "meadows"}`:            "The road of Bus 2 is closed between Library and Meadows",
		`{"kind": "slowdown", "routes": ["T"], "factor": 2}`:                                       "Tram T is slowed to 2 times the running time",
		`{"kind": "stop_closure", "stops": ["Riverside"]}`:                                         "Riverside is closed",
		`{"kind": "surge", "stops": ["Station"], "per_hour": 3000}`:                                "3,000 more passengers an hour come to Station",
		`{"kind": "delay", "trip": "1-east", "start_time": "08:00", "stop": "Chapel", "by": "4m"}`: "Bus 1, 08:00 to Station, is held up for 4 min at Chapel",
		`{"kind": "cancellation", "trip": "T-south", "start_time": "08:08"}`:                       "Tram T, 08:08 to Quarry, is cancelled",
	} {
		open := len(s.incidentIDs(""))
		cost := want[incidents.Cost](s, 200, "POST /v1/desk/cost", opening(atEight, declaring(disturbance)))
		check(t, "the situation", cost.Situation, "["+words+"]")
		check(t, "the incidents after a cost", len(s.incidentIDs("")), fmt.Sprint(open))

		d := s.open(atEight, declaring(disturbance))
		check(t, "the title", d.Title, words)
		same := evaluated(t, unzip(t, s.file(d.path+"/files/scenario.zip")), "scenario.yaml")
		// The drill's clock runs, so the three may be some seconds apart.
		if damage := d.gain().Damage; cost.Damage <= 0 || math.Abs(cost.Damage/same.Damage-1) > 0.05 || math.Abs(damage/same.Damage-1) > 0.05 {
			t.Errorf("%s: the cost is %v, the incident's damage %v, and its scenario's %v", words, cost.Damage, damage, same.Damage)
		}
		if d.skipsTo("08:25").skipsTo("11:00").gain(); len(d.does("POST /end").Timeline) != 4 {
			t.Errorf("%s: the timeline is %+v", words, d.Timeline)
		}
	}
}

func TestBadOpeningsAreRefused(t *testing.T) {
	s := newDesk(t, millbrook(t))
	for body, words := range map[string]string{
		opening(atEight): "needs a disturbance",
		opening(atEight, declaring(`{"kind": "flood"}`)):                                                      "flood",
		opening(atEight, declaring(`{}`)):                                                                     "kind",
		opening(atEight, declaring(`{"kind": "stop_closure", "stops": ["Rivreside"]}`)):                       `did you mean "Riverside"`,
		opening(atEight, declaring(`{"kind": "stop_closure", "stops": ["Lock"], "factor": 2}`)):               "factor",
		opening(atEight, declaring(`{"kind": "closure", "routes": ["T"], "end": "soon"}`)):                    "not a time",
		opening(atEight, declaring(`{"kind": "closure", "routes": ["T"], "end": "07:30"}`)):                   "must be after 08:00",
		opening(atEight, declaring(`{"kind": "closure", "routes": ["T"], "from": "Lock", "to": "Quarry"}`)):   "Lock",
		opening(atEight, declaring(`{"kind": "cancellation", "trip": "T-south", "start_time": "06:08"}`)):     "T-south",
		opening(atEight, declaring(`{"kind": "delay", "trip": "1-east", "stop": "Chapel", "by": "a while"}`)): "a while",
		opening(atEight, tramClosure, `"spare_buses": -1`):                                                    "spare buses",
		opening(atEight, tramClosure, `"title": "`+strings.Repeat("é", 101)+`"`):                              "100 letters",
		opening(atEight, tramClosure, `"note": "`+strings.Repeat("é", 2001)+`"`):                              "2000",
		opening(tramClosure, `"drill_time": "08:00"`):                                                         "not a date and a time",
		opening(tramClosure, `"drill_time": "2020-01-01T08:00"`):                                              "no service on 2020-01-01",
	} {
		s.refuses(400, words, "POST /v1/desk/incidents", body)
		s.refuses(400, words, "POST /v1/desk/cost", body)
	}
	s.refuses(404, "no network", "POST /v1/desk/incidents", object(`"network": "other"`, tramClosure))
	check(t, "the incidents", s.incidentIDs(""), "[]")
}

func TestIncidentsAreListedAndDeleted(t *testing.T) {
	s, key := newDesk(t, millbrookNow(t)), "Idempotency-Key: k"
	first := want[incidents.View](s, 201, "POST /v1/desk/incidents", opening(tramClosure), key)
	check(t, "a repeat's incident", want[incidents.View](s, 200, "POST /v1/desk/incidents", opening(tramClosure), key).ID, first.ID)
	s.refuses(409, "another request", "POST /v1/desk/incidents", opening(atEight, tramClosure), key)
	d, drill := &dispatcher{first, s, "/v1/desk/incidents/" + first.ID}, s.open(`"drill_time": "2026-03-10T13:00"`, tramClosure)
	check(t, "all", s.incidentIDs("?network=town"), fmt.Sprint([]string{drill.ID, d.ID}))
	check(t, "another network's", s.incidentIDs("?network=other"), "[]")
	s.refuses(400, "open or ended", "GET /v1/desk/incidents?state=all", "")

	s.refuses(409, "end it first", "DELETE "+d.path, "")
	d.isRefused(400, "only a drill's clock", "PATCH ", `"drill_time": "`+d.Now.Add(time.Hour).Format(time.RFC3339)+`"`)
	d.does("POST /end")
	check(t, "the ended ones", s.incidentIDs("?state=ended"), "["+d.ID+"]")
	check(t, "the open ones", s.incidentIDs("?state=open"), "["+drill.ID+"]")
	s.deletes(d.path)
	s.deletes(drill.path)
	s.refuses(404, "no incident", "GET "+d.path, "")
}

func TestEndingOrDeletingAnIncidentStopsItsSearch(t *testing.T) {
	s := newServer(t, defaults)
	want[networks.View](s, 201, "PUT "+town, s.setup(townText, millbrook(t)))
	ended, deleted := s.open(atEight, lateBus, `"plan": true`), s.open(atEight, lateBus, `"plan": true`)
	ended.isRefused(409, "being made already", "POST /plans")
	ended.does("POST /end")
	s.deletes(deleted.path)
	for _, d := range []*dispatcher{ended, deleted} {
		j, err := s.jobs.Find(d.Plan.Job)
		must(t, err)
		check(t, "the job", j.Wait(t.Context()).State, string(jobs.Done))
	}
	check(t, "the orders after the end", ended.looks().Orders, "[]")
}

func TestAnIncidentIsExtendedAndAmended(t *testing.T) {
	s := newDesk(t, millbrook(t))
	d := s.open(atEight, declaring(`{"kind": "closure", "routes": ["T"], "from": "Station", "to": "Quarry", "end": "08:10"}`))
	short := d.gain().Damage
	d.does("PATCH ", `"until": "09:00"`, `"by": "Desk 1"`)
	check(t, "the title", d.Title, "Tram T is closed between Station and Quarry until 09:00")
	if long := d.gain().Damage; long <= short {
		t.Errorf("the damage goes from %v to %v", short, long)
	}
	d.does("PATCH ", declaring(toJSON(t, d.Disturbances[0].Declared), `{"kind": "stop_closure", "stops": ["Market"]}`), `"title": "Flood"`)
	d.does("PATCH ", `"note": "Police on site"`).skipsTo("09:05")
	check(t, "what is over", []bool{d.Disturbances[0].Over, d.Disturbances[1].Over}, "[true false]")
	check(t, "the timeline", kindsOf(d.Timeline), "[opened extended amended noted clock]")
	check(t, "the returns", want[struct{ Returns []incidents.Said }](s, 200, "GET "+d.path+"/returns", "").Returns,
		"[{All lines at Market call at Market again}]")

	d.isRefused(400, "nothing would change", "PATCH ")
	d.isRefused(400, "must be after 09:05", "PATCH ", `"until": "09:01"`)
	d.isRefused(400, "only forward", "PATCH ", `"drill_time": "2026-03-10T08:30"`)
	s.open(atEight, lateBus).isRefused(400, "no end to change", "PATCH ", `"until": "09:00"`)
	d.does("POST /end").isRefused(409, "has ended", "PATCH ", `"note": "Late"`)
}

func kindsOf(timeline []incidents.EventView) (kinds []string) {
	for _, e := range timeline {
		kinds = append(kinds, e.Kind)
	}
	return kinds
}

func TestAVehicleStaysLateOrCancelledAsTimePasses(t *testing.T) {
	s := newDesk(t, millbrook(t))
	late := s.open(atEight, lateBus).skipsTo("08:13") // it left Chapel at 08:12, and its passengers will miss the 08:14 tram
	if late.gain().Damage <= 0 {
		t.Errorf("once the bus has left, the delay costs %v", late.Gain.Damage)
	}
	// A tram that never left Northgate has nobody on board to set down at Riverside.
	cancelled := s.open(atEight, declaring(`{"kind": "cancellation", "trip": "T-south", "start_time": "08:08"}`)).skipsTo("08:15")
	fresh := s.open(`"drill_time": "2026-03-10T08:15"`, declaring(`{"kind": "cancellation", "trip": "T-south", "start_time": "08:08"}`))
	if cancelled.gain().Damage == fresh.gain().Damage {
		t.Errorf("a tram costs %v whether it was cancelled before it left or is cancelled on its way", fresh.Gain.Damage)
	}
}

func TestTwoPeopleOverwriteNothingUnawares(t *testing.T) {
	s := newDesk(t, millbrook(t))
	first, detour, shuttle := s.closureWithTwoOrders()
	second, third := *first, *first
	first.marks(detour, incidents.Sent, `"by": "Desk 1"`)
	news := fmt.Sprintf("Desk 1 has changed this meanwhile (Order %d sent, at 08:0", detour)
	second.isRefused(409, news, fmt.Sprintf("POST /orders/%d/state", detour), `"state": "refused"`)
	second.isRefused(409, news, editOf(detour), `"until": "08:12"`)
	second.isRefused(409, news, "POST /plans")
	second.isRefused(409, news, "POST /end")
	second.isRefused(409, "Desk 1 a fait une modification", "POST /end?language=fr")

	second.marks(shuttle, incidents.Sent, `"by": "Desk 2"`)
	first.does("PATCH ", `"until": "09:00"`, `"by": "Desk 1"`)
	third.isRefused(409, "Desk 1 has changed this meanwhile (End changed", "PATCH ", `"until": "08:30"`)
	third.does("PATCH ", `"note": "Seen"`)
	second.awaits(func() bool { return second.Version == third.Version })
	check(t, "who sent what", []string{second.order(detour).By, second.order(shuttle).By}, "[Desk 1 Desk 2]")

	s.refuses(400, `give "version"`, "POST "+first.path+"/end", "{}")
	s.refuses(400, `give "version"`, "POST "+first.path+"/end", `{"version": 999}`)
}

func allNight(t *testing.T) gtfstest.Tables {
	return millbrook(t).Replace("frequencies.txt", ",06:", ",00:", "22:00:00", "24:00:00")
}

func TestOnTheNightsThatClocksChangeAnIncidentSaysHowItsTimesDiffer(t *testing.T) {
	s := newDesk(t, allNight(t))
	for _, night := range []struct{ opened, later, time, warning string }{
		{"2026-03-28T12:00+01:00", "2026-03-28T13:00", "13:00", ""},
		{"2026-03-28T23:30+01:00", "2026-03-29T03:30", "26:30", "its 02:00 is 03:00"},
		{"2026-03-29T01:30+01:00", "2026-03-29T03:30", "03:30", "its 02:30 is 01:30"},
		{"2026-03-29T03:30+02:00", "2026-03-29T04:00", "04:00", ""},
		{"2026-10-25T00:30+02:00", "2026-10-25T04:00", "29:00", "its 03:00 is 02:00"},
		{"2026-10-25T02:30+02:00", "2026-10-25T04:00", "04:00", "its 01:30 is 02:30"},
		{"2026-10-25T02:30+01:00", "2026-10-25T04:00", "04:00", ""},
	} {
		d := s.open(`"drill_time": "`+strings.Replace(night.opened, "+", ":00+", 1)+`"`, tramClosure)
		check(t, "the opening", d.Opened.Format("2006-01-02T15:04Z07:00"), night.opened)
		if !strings.Contains(d.ClockWarning, night.warning) || (d.ClockWarning == "") != (night.warning == "") {
			t.Errorf("at %s, the warning is %q", night.opened, d.ClockWarning)
		}
		d.does("PATCH ", `"drill_time": "`+night.later+`"`)
		check(t, "later", d.Now.Format("2006-01-02T15:04 ")+d.Time[:5], night.later+" "+night.time)
		if d.gain().Damage <= 0 {
			t.Errorf("at %s, the closure costs nothing", night.later)
		}
	}
}
