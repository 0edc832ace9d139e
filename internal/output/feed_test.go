package output

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"
	_ "time/tzdata"

	rt "github.com/MobilityData/gtfs-realtime-bindings/golang/gtfs"
	"google.golang.org/protobuf/proto"

	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/transit"
)

const eight = 8 * transit.Hour

// visits reads "a0 x5": stops by letter and minutes after eight. A trip's own
// stops are a to e, in that order.
func visits(text string) (list []plan.Visit) {
	for word := range strings.FieldsSeq(text) {
		var minutes transit.Seconds
		fmt.Sscan(word[1:], &minutes)
		stop, at := strings.IndexByte("abcdexy", word[0]), eight+minutes*transit.Minute
		v := plan.Visit{Stop: transit.StopIndex(stop), Sequence: int32(10 * stop), Arrival: at, Departure: at}
		if stop > 4 {
			v.Sequence = plan.Added
		}
		list = append(list, v)
	}
	return list
}

func sampleOutcome() *plan.Outcome {
	paris, _ := time.LoadLocation("Europe/Paris")
	o := &plan.Outcome{Midnight: time.Date(2026, 3, 10, 0, 0, 0, 0, paris), Now: eight, Routes: []transit.Route{{ID: "r", Name: "1"}}}
	for _, name := range strings.Fields("Alder Birch Cedar Dogwood Elm Xenia Yew") {
		o.Stops = append(o.Stops, transit.Stop{ID: name[:1], Name: name})
	}
	due := visits("a0 b2 c4 d6 e8")
	o.Runs = []plan.Run{
		{TripID: "untouched", StartTime: eight, Scheduled: due, Baseline: due},
		{TripID: "diverted", StartTime: eight, Scheduled: due, Baseline: due, Regulated: visits("a0 x3 d6 c8 e12")},
		{TripID: "cut", StartTime: eight, Scheduled: due, Baseline: visits("a0 b2")},
		{TripID: "cut", StartTime: eight, Baseline: visits("d6 e8"), Regulated: visits("d7 e9")},
		{TripID: "night", StartTime: eight, Day: -1, Frequency: true, Scheduled: due[2:], Baseline: due[2:], Regulated: visits("c4 e7")},
		{Vehicle: "relay-1", Regulated: visits("x20 b25 y30")},
		{Vehicle: "relay-2", Regulated: visits("x10 b15 y20")},
	}
	return o
}

func readBack(t *testing.T, render func(audience) ([]byte, error), o *plan.Outcome) []*rt.FeedEntity {
	data, err := render(audience{Outcome: o, feed: allFeeds})
	message := new(rt.FeedMessage)
	if err == nil {
		err = proto.Unmarshal(data, message)
	}
	if err != nil {
		t.Fatal(err)
	}
	if got := time.Unix(int64(message.Header.GetTimestamp()), 0).UTC().Format(time.DateTime); got != "2026-03-10 07:00:00" {
		t.Errorf("the feed is as of %s UTC", got)
	}
	return message.Entity
}

func TestTripUpdates(t *testing.T) {
	o := sampleOutcome()
	due, past := visits("a0 b2 c4 d6 e8"), plan.Prelude{Past: visits("a-4 b-2")}
	headway := transit.TripIdentity{HasHeadway: true, StartText: "7:56:10"}
	o.Runs = append([]plan.Run{
		{TripID: "late", Scheduled: due[3:], Baseline: visits("d7 e9")},
		{TripID: "cancelled", Scheduled: due, Baseline: due[:1]},
		{TripID: "from-beyond", Scheduled: due, Baseline: due[:1]},
		{TripID: "from-beyond", Baseline: due[3:]},
		{TripID: "held", Frequency: true, Identity: headway, Prelude: past, Scheduled: due[2:], Baseline: visits("c5 d7 e9")},
		{TripID: "express", Frequency: true, Identity: headway, Prelude: past, Scheduled: due[2:], Baseline: visits("c4 e8")},
		{TripID: "underway", Prelude: plan.Prelude{Past: past.Past, Underway: visits("x1"), Committed: 1}, Scheduled: due[2:], Baseline: visits("x1 d7 e9")},
	}, o.Runs...)
	o.Finishing = []plan.Run{{TripID: "finishing", Prelude: plan.Prelude{Past: past.Past, Underway: visits("x1 b3")}}}
	var got []string
	for _, e := range readBack(t, tripUpdates, o) {
		trip := e.TripUpdate.Trip
		words := []string{trip.GetTripId(), trip.GetStartDate(), trip.GetStartTime(), trip.GetScheduleRelationship().String()}
		for _, call := range e.TripUpdate.StopTimeUpdate {
			what := call.GetScheduleRelationship().String()
			if leaves := call.Departure; leaves != nil {
				what = time.Unix(leaves.GetTime(), 0).In(o.Midnight.Location()).Format("15:04")
				if leaves.Delay != nil {
					what += fmt.Sprintf("%+d", leaves.GetDelay())
				}
				if call.ScheduleRelationship != nil {
					what += call.GetScheduleRelationship().String()
				}
			}
			words = append(words, fmt.Sprintf("%s%d=%s", call.GetStopId(), call.GetStopSequence(), what))
		}
		got = append(got, strings.Join(words, " "))
	}
	want := []string{
		"late 20260310  SCHEDULED D30=08:07+60 E40=08:09+60",
		"cancelled 20260310  CANCELED",
		"from-beyond 20260310  SCHEDULED A0=SKIPPED B10=SKIPPED C20=SKIPPED D30=08:06+0 E40=08:08+0",
		"held 20260310 7:56:10 UNSCHEDULED C20=08:05UNSCHEDULED D30=08:07UNSCHEDULED E40=08:09UNSCHEDULED",
		"express 20260310 7:56:10 REPLACEMENT A1=07:56 B2=07:58 C3=08:04 E4=08:08",
		"underway 20260310  REPLACEMENT A1=07:56 B2=07:58 X3=08:01 D4=08:07 E5=08:09",
		"diverted 20260310  REPLACEMENT A1=08:00 X2=08:03 D3=08:06 C4=08:08 E5=08:12",
		"cut 20260310  SCHEDULED A0=08:00+0 B10=08:02+0 C20=SKIPPED D30=SKIPPED E40=SKIPPED",
		"cut@08:00:00#30 20260310 08:07:00 8 D1=08:07 E2=08:09",
		"night 20260309 32:00:00 SCHEDULED C20=08:04+0 D30=SKIPPED E40=08:07-60",
		"relay-1@08:30:00 20260310 08:20:00 8 X1=08:20 B2=08:25 Y3=08:30",
		"relay-2@08:20:00 20260310 08:10:00 8 X1=08:10 B2=08:15 Y3=08:20",
		"finishing 20260310  REPLACEMENT A1=07:56 X2=08:01 B3=08:03",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got\n%s", strings.Join(got, "\n"))
	}
}

func TestRestampChangesOnlyTheTimestamps(t *testing.T) {
	o := sampleOutcome()
	data, err := tripUpdates(audience{Outcome: o, feed: allFeeds})
	if err != nil {
		t.Fatal(err)
	}
	now := o.Midnight.Add(8 * time.Hour)
	later, err := Restamp([]File{{PlanName, []byte("{}")}, {"trip-updates.pb", data}}, now.Add(time.Minute))
	var message rt.FeedMessage
	if err != nil || len(later) != 1 || proto.Unmarshal(later[0].Data, &message) != nil {
		t.Fatalf("got %d files, %v", len(later), err)
	}
	if want := uint64(now.Unix() + 60); message.Header.GetTimestamp() != want || message.Entity[0].TripUpdate.GetTimestamp() != want {
		t.Errorf("got %v", message.Header)
	}
	if again, err := Restamp(later, now); err != nil || !slices.Equal(again[0].Data, data) {
		t.Errorf("more than the timestamps has changed: %v", err)
	}
}

// withOrders is an outcome with an order of each kind and shape.
func withOrders() *plan.Outcome {
	o := sampleOutcome()
	const diverted, night, relay1, relay2, next, back, twice = 1, 4, 5, 6, 7, 8, 9 // indices of runs
	o.Runs = append(o.Runs,
		plan.Run{TripID: "next", StartTime: eight + 600, Baseline: visits("a10 b12 c14 d16 e18"), Regulated: visits("a10 x13 d16 c18 e22")},
		plan.Run{Vehicle: "relay-2", Regulated: visits("y20 b25 x31")},
		plan.Run{TripID: "twice", Baseline: visits("a0 a1 b3"), Regulated: visits("a0 b2")})
	for i := range o.Runs {
		o.Runs[i].Terminus = 4
	}
	o.Plan = new(plan.Plan)
	add := func(kind plan.OrderKind, runs ...int) {
		var scope plan.Scope
		for _, run := range runs {
			scope.Stretches = append(scope.Stretches, plan.Stretch{Run: run, To: len(o.Runs[run].Regulated) - 1})
		}
		o.Plan.Orders, o.Orders = append(o.Plan.Orders, plan.Order{Kind: kind}), append(o.Orders, scope)
	}
	add(plan.DetourOrder, diverted, next)
	add(plan.HoldOrder, diverted)
	add(plan.DetourOrder, night)
	add(plan.DetourOrder, twice) // which passengers do not notice
	add(plan.ShuttleOrder, relay2, back)
	add(plan.ShuttleOrder, relay1)
	return o
}

func TestEachOrderThatPassengersSeeHasAnAlert(t *testing.T) {
	o := withOrders()
	var got []string
	for _, e := range readBack(t, alerts, o) {
		a, informed := e.Alert, ""
		for _, selector := range a.InformedEntity {
			informed += selector.GetTrip().GetTripId() + selector.GetStopId() + " "
		}
		until := time.Unix(int64(a.ActivePeriod[0].GetEnd()), 0).In(o.Midnight.Location()).Format(" 15:04")
		got = append(got, e.GetId(), informed+a.GetEffect().String()+until, a.HeaderText.Translation[0].GetText(), a.DescriptionText.Translation[0].GetText())
	}
	want := []string{
		"diversion:next@08:10:00:40", "diverted next X DETOUR 08:23", "Line 1 towards Elm is diverted between Alder and Elm",
		"The buses that leave Alder at 08:00 and 08:10 then call at Xenia, Dogwood and Cedar, before Elm, and do not call at Birch. " +
			"From Xenia: 08:03 and 08:13. From Dogwood: 08:06 and 08:16. From Cedar: 08:08 and 08:18.",
		"diversion:night@08:00:00:40", "night MODIFIED_SERVICE 08:08", "Line 1, the 08:00 to Elm, skips 1 stop",
		"The bus that leaves Cedar at 08:04 does not call at Dogwood.",
		"shuttle:X:B:Y", "X B Y ADDITIONAL_SERVICE 08:32", "Shuttle bus between Xenia and Yew",
		"It calls at Birch. From Xenia to Yew: 08:10. From Yew to Xenia: 08:20.",
		"shuttle:X:B:Y#2", "X B Y ADDITIONAL_SERVICE 08:31", "Shuttle bus from Xenia to Yew", "It calls at Birch. From Xenia to Yew: 08:20.",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got\n%s", strings.Join(got, "\n"))
	}
}
