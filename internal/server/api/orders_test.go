//go:build !race

// These tests search often, which takes minutes under the race detector.

package api

import (
	"fmt"
	"slices"
	"testing"

	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/server/incidents"
)

func (d *dispatcher) previews(number int, fields ...string) incidents.Preview {
	d.s.t.Helper()
	line, body := d.request(fmt.Sprintf("POST /orders/%d/preview", number), fields)
	return want[incidents.Preview](d.s, 200, line, body)
}

func (d *dispatcher) choices(number int) incidents.Choices {
	d.s.t.Helper()
	return want[incidents.Choices](d.s, 200, fmt.Sprintf("GET %s/orders/%d/choices", d.path, number), "")
}

// changes checks that an edit does what its preview says, and makes the order say some words.
func (d *dispatcher) changes(number int, edit, words string) {
	t := d.s.t
	t.Helper()
	before, version := d.gain().Planned.Gain, d.Version
	p := d.previews(number, edit)
	if d.looks().Version != version {
		t.Errorf("the preview of %s changed the incident", edit)
	}
	line, body := d.request(fmt.Sprintf("POST /orders/%d/preview?street=false", number), []string{edit})
	if quick := want[incidents.Preview](d.s, 200, line, body).After; quick != (incidents.Figures{Gain: p.After.Gain}) {
		t.Errorf("with no street, the preview of %s is %+v, and with it %+v", edit, quick, p.After)
	}
	after := d.edits(number, edit).gain().Planned
	sameStreet := p.After.Street == nil || *p.After.Street == *after.Street // a busy machine has no time for it
	if p.Before.Gain != before || p.After.Gain != after.Gain || !sameStreet || p.Order.Said != d.order(number).Said {
		t.Errorf("%s takes the gain from %v to %+v, but its preview is %+v", edit, before, after, p)
	}
	check(t, edit, p.Order.Subject+": "+p.Order.Action, words)
}

func TestAnOrderGoesThroughEveryState(t *testing.T) {
	s := newDesk(t, millbrook(t))
	d := s.open(atEight, lateBus, `"plan": true`).awaitsPlan()
	whole := d.gain().Planned.Gain
	if len(d.Orders) != 1 || whole <= 0 || d.Plan.New != 1 || d.order(1).Worth == nil || d.order(1).Message != nil {
		t.Fatalf("the incident is %+v", d.View)
	}
	states := []incidents.State{incidents.Proposed, incidents.Sent, incidents.Refused, incidents.Withdrawn}
	for _, step := range []struct {
		state   incidents.State
		barred  []incidents.State // from there
		planned float64
	}{
		{incidents.Withdrawn, states[1:], 0}, {incidents.Proposed, states[:1], whole}, {incidents.Refused, states[1:], 0},
		{incidents.Proposed, nil, whole}, {incidents.Sent, states[:2], whole}, {incidents.Refused, nil, 0},
		{incidents.Proposed, nil, whole}, {incidents.Sent, nil, whole}, {incidents.Withdrawn, nil, 0},
	} {
		g, sent := d.marks(1, step.state, `"by": "Desk 1"`, `"note": "By radio"`).gain(), 0.0
		if step.state == incidents.Sent {
			sent = whole
		}
		o, last := d.order(1), d.Timeline[len(d.Timeline)-1]
		if o.State != step.state || o.By != "Desk 1" || o.Note != "By radio" || last.Kind != string(step.state) || last.StampView != o.StampView {
			t.Errorf("marked %s, the order is %+v, and the last event %+v", step.state, o, last)
		}
		if trips := tripsIn(s.feed("drill/trip-updates.pb")); g.Planned.Gain != step.planned || g.Sent.Gain != sent || (len(trips) == 1) != (sent > 0) {
			t.Errorf("marked %s, the gain is %+v, and the feed has %q", step.state, g, trips)
		}
		for _, barred := range step.barred {
			d.isRefused(409, "which is "+string(step.state), "POST /orders/1/state", `"state": "`+string(barred)+`"`)
		}
	}
	check(t, "the returns", d.order(1).Returns, "[{Line T, 08:08 to Quarry keep to the timetable at Station}]")
	d.isRefused(409, "which is withdrawn", editOf(1), `"minutes": 1`)
	d.isRefused(400, `"state" must be`, "POST /orders/1/state", `"state": "done"`)
	d.isRefused(404, "no order 2", "POST /orders/2/state", `"state": "sent"`)
	d.isRefused(404, "not the number", "POST /orders/one/state", `"state": "sent"`)

	d.marks(1, incidents.Proposed).skipsTo("08:20")
	check(t, "spent, once the tram has passed", d.order(1).Spent, "true")
	d.isRefused(409, "no vehicle can still", "POST /orders/1/state", `"state": "sent"`)
}

func TestAHoldIsChanged(t *testing.T) {
	d := newDesk(t, millbrook(t)).open(atEight, lateBus).plans()
	d.changes(1, `"minutes": 2`, "Line T, the 08:08 to Quarry: wait 2 min at Station")
	d.changes(1, `"until": "08:24"`, "Line T towards Quarry, 08:14 to 08:24: wait 2 min at Station")
	d.changes(1, `"stops": ["market"]`, "Line T towards Quarry, 08:11 to 08:21: wait 2 min at Market")
	d.changes(1, `"from": "08:20"`, "Line T, the 08:18 to Quarry: wait 2 min at Market")
	c := d.choices(1)
	check(t, "the choices", fmt.Sprint(c.Stops, c.From, c.Minutes, c.MostMinutes), "[market]08:21:002 4")
	for edit, words := range map[string]string{
		`"minutes": 5`: "wait of that length", `"minutes": 0`: "wait of that length", `"minutes": -1`: "wait of that length", `"minutes": 65538`: "wait of that length",
		`"stops": ["quarry"]`: "those stops", `"stops": ["lock"]`: "those stops", `"stops": []`: "those stops", `"stops": ["nowhere"]`: "those stops",
		`"until": "08:05"`: "no vehicle", `"from": "later"`: "not a time", `"buses": 1`: "only a shuttle", `"by": "Desk 1"`: "nothing would change",
	} {
		d.isRefused(400, words, editOf(1), edit)
	}
}

func TestADetourAndAShuttleAreChanged(t *testing.T) {
	d, detour, shuttle := newDesk(t, millbrook(t)).closureWithTwoOrders()
	d.changes(detour, `"stops": ["baths", "station", "riverside", "meadows"]`, "Line 2 towards Lock, 08:12 to 08:22: after Baths, call at Station and Riverside, and rejoin at Meadows")
	d.changes(detour, `"stops": ["baths", "lock"], "until": "08:12"`, "Line 2, the 08:02 to Lock: after Baths, go straight to Lock, leaving out Meadows")
	check(t, "what the detour may serve", d.choices(detour).MayServe, "[{station Station 0} {riverside Riverside 0} {quarry Quarry 0}]")
	for edit, words := range map[string]string{
		`"stops": ["baths", "chapel", "lock"]`: "those stops", `"stops": ["baths"]`: "those stops", `"stops": ["library", "quarry", "lock"]`: "too far apart",
		`"stops": ["baths", "riverside", "riverside", "lock"]`: "those stops", `"stops": ["baths", "meadows"]`: "no vehicle", `"minutes": 2`: "only a hold",
	} {
		d.isRefused(400, words, editOf(detour), edit)
	}

	d.changes(shuttle, `"stops": ["riverside", "station"], "until": "08:25"`, "Spare bus spare-1, 08:08 to 08:20: run back and forth between Station and Riverside, non-stop")
	d.changes(shuttle, `"buses": 2`, "Spare buses spare-1 and spare-2, 08:05 to 08:17: run back and forth between Station and Riverside, non-stop")
	d.changes(shuttle, `"from": "08:07"`, "Spare buses spare-1 and spare-2, 08:07 to 08:13: run back and forth between Station and Riverside, non-stop")
	for edit, words := range map[string]string{
		`"buses": 3`: "spare buses", `"buses": 0`: "spare buses", `"stops": ["station"]`: "those stops", `"stops": []`: "those stops",
		`"stops": ["station", "station"]`: "those stops", `"stops": ["station", "lock"]`: "those stops", `"from": "08:20"`: "wait of that length", `"until": "08:01"`: "no vehicle",
	} {
		d.isRefused(400, words, editOf(shuttle), edit)
	}
	d.does("PATCH ", `"spare_buses": 3`).edits(shuttle, `"buses": 3`, `"until": "08:30"`).marks(shuttle, incidents.Sent)
	check(t, "the buses sent", d.order(shuttle).Vehicles, "3")
	d.isRefused(409, "has an order", "PATCH ", `"spare_buses": 2`)
}

func TestASentOrderStaysUntilItsChangeIsSent(t *testing.T) {
	s := newDesk(t, millbrook(t))
	d, detour, _ := s.closureWithTwoOrders()
	d.marks(detour, incidents.Sent).edits(detour, `"until": "08:12"`).edits(detour, `"stops": ["meadows", "quarry", "lock"]`)
	change := d.Orders[len(d.Orders)-1]
	if change.Replaces != detour || change.State != incidents.Proposed || d.order(detour).State != incidents.Sent {
		t.Fatalf("the orders are %+v", d.Orders)
	}
	check(t, "the trips published", len(tripsIn(s.feed("drill/trip-updates.pb"))), "2")
	d.marks(change.Number, incidents.Sent)
	check(t, "the old order", d.order(detour).State, "withdrawn")
	check(t, "the returns of the bus that no longer has an order", d.order(detour).Returns, "[{Line 2, 08:12 to Lock keep to the usual route from Baths to Lock}]")
	check(t, "the trips published", len(tripsIn(s.feed("drill/trip-updates.pb"))), "1")
}

func TestPlanningAgainKeepsWhatWasSentAndRepeatsNothingRefused(t *testing.T) {
	s := newDesk(t, millbrook(t))
	d, detour, shuttle := s.closureWithTwoOrders()
	d.marks(detour, incidents.Sent).marks(shuttle, incidents.Refused)
	sent, published := d.order(detour), tripsIn(s.feed("drill/trip-updates.pb"))
	g := d.plans().gain()
	if now := d.order(detour); now.State != incidents.Sent || now.Said != sent.Said || d.order(shuttle).State != incidents.Refused {
		t.Errorf("the orders are %+v", d.Orders)
	}
	if d.Plan.New == 0 || d.Plan.New != d.Proposed || g.Planned.Gain <= g.Sent.Gain {
		t.Errorf("the plan is %+v, with %d proposals and a gain of %+v", d.Plan, d.Proposed, g)
	}
	for _, o := range d.Orders {
		if o.State == incidents.Proposed && o.Kind == plan.ShuttleOrder && slices.Contains(o.Stops, "station") && slices.Contains(o.Stops, "quarry") {
			t.Errorf("the refused shuttle is proposed again as %+v", o)
		}
	}
	check(t, "the trips published", tripsIn(s.feed("drill/trip-updates.pb")), fmt.Sprint(published))
}

func TestPlanningAgainShowsOnlyWhatChanges(t *testing.T) {
	d := newDesk(t, millbrook(t)).open(atEight, lateBus).plans()
	check(t, "the changes of the same plan", d.plans().Plan.Changes, "{0 0 0}")
	check(t, "after an edit", d.edits(1, `"minutes": 1`).plans().Plan.Changes, "{0 1 0}")
	check(t, "outdated", d.does("PATCH ", declaring(`{"kind": "stop_closure", "stops": ["Library"]}`)).Plan.Outdated, "true")
	check(t, "once the bus is on time", d.plans().Plan.Changes, "{0 0 1}")
	d.isRefused(400, "time limit", "POST /plans", `"time_limit_seconds": 1e5`)
	d.isRefused(400, "time_limit", "POST /plans", `"time_limit_seconds": -1`)
}

func TestEndingSaysHowEachVehicleReturns(t *testing.T) {
	s := newDesk(t, millbrook(t))
	d, detour, shuttle := s.closureWithTwoOrders()
	d.marks(detour, incidents.Sent).marks(shuttle, incidents.Sent).skipsTo("08:13")
	foreseen := want[struct{ Returns []incidents.Said }](s, 200, "GET "+d.path+"/returns", "").Returns
	check(t, "the returns", foreseen, "[{All vehicles of line T run the whole line again} "+
		"{Line 2, 08:02 to Lock finish the detour by Riverside and Quarry, and rejoin the route at Lock at 08:29} "+
		"{Line 2, 08:12 to Lock keep to the usual route from Baths to Lock} "+
		"{Spare bus spare-1 finish this run at Quarry at 08:21, then go back to the depot}]")
	d.does("POST /end")
	check(t, "the returns at the end", d.Returns, fmt.Sprint(foreseen))
	check(t, "the states", []incidents.State{d.order(detour).State, d.order(shuttle).State}, "[withdrawn withdrawn]")
	check(t, "the trips that are finishing", tripsIn(s.feed("drill/trip-updates.pb")),
		"[2-south 08:02:00: eastfield library baths riverside quarry lock spare-1@08:21:25 08:14:25: riverside quarry]")
	check(t, "the alerts", alertsIn(s.feed("drill/alerts.pb")), "[Line 2, the 08:02 to Lock, is diverted]")
}

func TestTwoIncidentsNeverOrderTheSameVehicle(t *testing.T) {
	s := newDesk(t, millbrookNow(t))
	first, second := s.open(tramClosure).plans(), s.open(tramClosure).plans()
	shuttle, rival := first.proposal(plan.ShuttleOrder, ""), second.proposal(plan.ShuttleOrder, "")
	first.edits(shuttle, `"buses": 2`).marks(shuttle, incidents.Sent)
	second.isRefused(409, "spare buses", fmt.Sprintf("POST /orders/%d/state", rival), `"state": "sent"`)
	second.plans()
	check(t, "the other's shuttle, after a new plan", second.order(rival).State, "withdrawn")

	second.marks(second.proposal(plan.DetourOrder, "Lock"), incidents.Sent)
	check(t, "the alerts of both", len(s.feed("alerts.pb").Entity), "2")
	check(t, "the drill's alerts", len(s.feed("drill/alerts.pb").Entity), "0")
	first.isRefused(409, "no vehicle", fmt.Sprintf("POST /orders/%d/state", first.proposal(plan.DetourOrder, "Lock")), `"state": "sent"`)
	first.does("POST /end")
	check(t, "the alerts once one has ended", len(s.feed("alerts.pb").Entity), "1")
	second.plans().proposal(plan.ShuttleOrder, "")
}

func TestAnIncidentGoesOnPastMidnight(t *testing.T) {
	s := newDesk(t, allNight(t))
	d := s.open(`"drill_time": "2026-03-10T23:50"`, declaring(`{"kind": "closure", "routes": ["T"], "from": "Station", "to": "Quarry", "end": "00:40"}`)).plans()
	check(t, "the end", d.Disturbances[0].Declared.End, "24:40:00")
	detour := d.proposal(plan.DetourOrder, "Lock")
	d.keepsOnly(detour)
	d.edits(detour, `"stops": ["baths", "riverside", "quarry", "lock"], "from": "00:02", "until": "00:12"`).marks(detour, incidents.Sent)
	d.does("PATCH ", `"drill_time": "2026-03-11T00:01"`).does("PATCH ", `"until": "01:00"`).plans()
	check(t, "the clock", d.Now.Format("2006-01-02 15:04 ")+d.Time[:5]+" "+d.Disturbances[0].Declared.End, "2026-03-11 00:01 24:01 25:00:00")
	var published []string
	for _, e := range s.feed("drill/trip-updates.pb").Entity {
		published = append(published, e.TripUpdate.Trip.GetStartDate()+" "+e.TripUpdate.Trip.GetStartTime())
	}
	check(t, "the trips published", published, "[20260310 23:52:00 20260311 00:02:00]")
}
