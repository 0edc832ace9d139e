package forecast

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/testenv/gtfstest"
	"github.com/archipel/archipel/internal/testenv/problemtest"
)

// twoLines has OneLine's stops. Line 1 leaves A at 07:50, 08:10 and 08:30, and takes 10 min to B and 10
// more to C, where it waits 4 min before it goes on to D. Line 2 leaves C and X for E at 08:12, 08:32 and 08:52.
// Ten people appear at each of some origins, destinations and minutes, such as "A,C,08:05".
func twoLines(rest string, people ...string) problemtest.Files {
	f := problemtest.OneLine(rest)
	delete(f, "feed/frequencies.txt")
	f["feed/routes.txt"] += "2,2,3\n"
	f["feed/trips.txt"] = "route_id,service_id,trip_id,block_id\n1,all,a,\n1,all,b,\n1,all,c,\n2,all,p,\n2,all,q,\n2,all,r,\n"
	f["feed/stop_times.txt"] = `trip_id,arrival_time,departure_time,stop_id,stop_sequence
a,7:50,,A,1
a,8:00,,B,2
a,8:10,8:14,C,3
a,8:24,,D,4
b,8:10,,A,1
b,8:20,,B,2
b,8:30,8:34,C,3
b,8:44,,D,4
c,8:30,,A,1
c,8:40,,B,2
c,8:50,8:54,C,3
c,9:04,,D,4
p,8:12,,X,1
p,8:32,,E,2
q,8:32,,X,1
q,8:52,,E,2
r,8:52,,X,1
r,9:12,,E,2
`
	f["demand.csv"] = "origin,destination,start,end,per_hour\n"
	for _, group := range people {
		f["demand.csv"] += group + "," + group[len(group)-len("08:05"):] + ":59,600\n"
	}
	return f
}

func live(t *testing.T, f problemtest.Files, trip string, stops ...string) problemtest.Files {
	update := "entity {trip_update {trip {trip_id: \"" + trip + "\"} stop_time_update {" + strings.Join(stops, "} stop_time_update {") + "}}}"
	return f.With("live.pb", string(gtfstest.Realtime(t, "08:00", update))).With("scenario.yaml", f["scenario.yaml"]+"\nrealtime: live.pb\n")
}

// Each figure is for one passenger, in minutes: twice the waiting, the riding, the lateness gained on board, and 5 for a change.
func TestWhatTheInputMeansReachesTheCost(t *testing.T) {
	const (
		none       = "flexibility: []"
		transfers  = "from_stop_id,to_stop_id,transfer_type,min_transfer_time,from_trip_id,to_trip_id\n"
		givesUpAtC = (3600 + 5004/5) / 60.0 // for D
	)
	onward := func(f problemtest.Files) problemtest.Files { // b ends at C, and goes on from X as q
		return f.With("feed/stop_times.txt", strings.Replace(f["feed/stop_times.txt"], "b,8:44,,D,4\n", "", 1)).With("feed/transfers.txt", transfers+",,4,,b,q\n")
	}
	for name, c := range map[string]struct {
		files                 problemtest.Files
		undisturbed, baseline float64
	}{
		"a late bus can still be boarded": {
			live(t, twoLines(none, "A,B,08:01"), "a", "stop_sequence: 1 departure {time: @08:04}"), 2*8.5 + 10, 2*2.5 + 10,
		},
		"those whom it was to take still wait": {
			live(t, twoLines(none, "A,B,07:45"), "a", "stop_sequence: 1 departure {time: @08:04}"), 0, 2*4 + 10,
		},
		"those on board stay there until it arrives": {
			live(t, twoLines(none, "A,B,07:45"), "a", "stop_sequence: 2 arrival {time: @08:07}"), 0, 7,
		},
		"lateness falls on a link": {
			live(t, twoLines(none, "B,C,08:00"), "a", "stop_sequence: 2 departure {delay: 300}", "stop_sequence: 3 arrival {delay: 60}"), 2*19.5 + 10, 2*4.5 + 6,
		},
		"lateness falls in a layover": {
			live(t, twoLines(none, "C,D,08:10"), "a", "stop_sequence: 2 departure {delay: 180}", "stop_sequence: 3 departure {delay: 0}"), 2*3.5 + 10, 2*3.5 + 10,
		},
		"a skipped terminus is not reached": {
			live(t, twoLines(none, "C,D,08:10"), "a", "stop_sequence: 4 schedule_relationship: SKIPPED"), 2*3.5 + 10, 2*23.5 + 10,
		},
		"nor is a closed one": {
			twoLines(none+"\nincidents: [{kind: stop_closure, stops: [D]}]", "C,D,08:10"), 2*3.5 + 10, givesUpAtC,
		},
		"an incident hits a late bus where it is": {
			live(t, twoLines(none+"\nincidents: [{kind: delay, trip: a, stop: A, by: 2m}]", "A,B,08:01"), "a", "stop_sequence: 1 departure {time: @08:04}"), 2*8.5 + 10, 2*4.5 + 10,
		},
		"a change between neighbours": {twoLines(none, "A,E,08:05"), 9 + 20 + 2*2 + 5 + 20, 9 + 20 + 2*2 + 5 + 20},
		"a listed change at any distance": {
			twoLines(none, "A,E,08:05").With("feed/transfers.txt", transfers+"C,X,3\nB,X,2,660\n"), 9 + 10 + 2*12 + 5 + 20, 9 + 10 + 2*12 + 5 + 20,
		},
		"staying on board": {onward(twoLines(none, "A,E,08:05")), 9 + 42, 9 + 42},
		"staying on board a late vehicle": {
			onward(twoLines(none+"\nincidents: [{kind: delay, trip: b, stop: B, by: 5m}]", "A,E,08:05")), 9 + 42, 9 + 45 + 5,
		},
	} {
		j := NewJudge(problemtest.Compile(t, c.files.Write(t)))
		if undisturbed, baseline := j.Undisturbed().Total/10, j.baseline.Total/10; math.Abs(undisturbed-c.undisturbed) > 0.01 || math.Abs(baseline-c.baseline) > 0.01 {
			t.Errorf("%s: a passenger bears %.2f, and %.2f undisturbed; want %.2f and %.2f", name, baseline, undisturbed, c.baseline, c.undisturbed)
		}
	}
}

func TestAPredictedStartFreesATripFromItsLateVehicle(t *testing.T) {
	files := twoLines("flexibility: []", "X,E,08:30")
	files["feed/trips.txt"] = strings.NewReplacer("a,\n", "a,v\n", "q,\n", "q,v\n").Replace(files["feed/trips.txt"])
	late := "stop_sequence: 4 arrival {time: @08:40}"
	for want, stops := range map[float64][]string{
		2*9.5 + 20: {late},
		2*1.5 + 20: {late + `}}} entity {trip_update {trip {trip_id: "q"} stop_time_update {stop_sequence: 1 departure {delay: 0}`},
	} {
		if got := NewJudge(problemtest.Compile(t, live(t, files, "a", stops...).Write(t))).baseline.Total / 10; math.Abs(got-want) > 0.01 {
			t.Errorf("a passenger bears %.2f, want %.2f", got, want)
		}
	}
}

func checkTrip(t *testing.T, files problemtest.Files, trip plan.Trip) (*plan.Outcome, error) {
	pl := &plan.Plan{Trips: []plan.Trip{trip}}
	p, err := problem.CompileFor(problemtest.Load(t, files.Write(t)), pl)
	if err != nil {
		t.Fatal(err)
	}
	return Check(p, pl)
}

func call(stop string, sequence, hold int) plan.Call {
	return plan.Call{StopID: stop, StopSequence: &sequence, Hold: hold}
}

func TestNoSearchSendsABusBack(t *testing.T) {
	files := twoLines(`flexibility: [{routes: ["1"], may_serve: [A, X], reach: 11000, max_extra: 2h}]`, "A,D,08:00")
	p := problemtest.Compile(t, files.Write(t))
	if run := p.Runs[0]; run.Trip.ID != "a" || len(run.Extra) != 1 || p.Stops[run.Extra[0]].ID != "X" {
		t.Errorf("trip %s may add the stops %v", run.Trip.ID, run.Extra)
	}
	back := plan.Trip{TripID: "a", Calls: []plan.Call{call("B", 2, 0), {StopID: "A"}, call("C", 3, 0), call("D", 4, 0)}}
	if out, err := checkTrip(t, files, back); err != nil || !slices.Equal(out.Plan.Warnings, []string{`the plan sends trip "a" back to Alder, which it has passed`}) {
		t.Errorf("a given plan that does so gives %+v, %v", out, err)
	}
}

func TestAPlanMayListTheCallsThatAreScheduledFromNowOn(t *testing.T) {
	held := plan.Trip{TripID: "a", Calls: []plan.Call{call("B", 2, 0), call("C", 3, 60), call("D", 4, 0)}}
	files := twoLines(`flexibility: [{routes: ["1"], hold: 2m}]`, "A,D,08:00")
	for name, update := range map[string]string{"late": "stop_sequence: 1 departure {time: @08:04}", "early": "stop_sequence: 2 departure {time: @07:59}"} {
		if out, err := checkTrip(t, live(t, files, "a", update), held); err != nil || out.Plan.Actions != 1 {
			t.Errorf("%s: %v", name, err)
		}
	}
	held.Calls[0].Hold, held.Calls[1].Hold = 60, 0
	if out, err := checkTrip(t, live(t, files, "a", "stop_sequence: 4 schedule_relationship: SKIPPED"), held); err != nil || out.Plan.Actions != 1 {
		t.Errorf("with no terminus: %v", err)
	}
}

func TestAnEstimateHasOnlyJourneysThatAreServed(t *testing.T) {
	// Two valleys, far apart, each have a bus every two hours in one direction.
	files := problemtest.OneLine("demand_total: 40")
	files["scenario.yaml"] = strings.Replace(files["scenario.yaml"], "demand: demand.csv\n", "", 1)
	files["feed/stops.txt"] += "F,Fir,45.5,5\nG,Gum,45.55,5\n"
	files["feed/trips.txt"] += "1,all,far\n"
	files["feed/stop_times.txt"] += "far,06:00:00,,F,1\nfar,06:08:00,,G,2\n"
	files["feed/frequencies.txt"] = "trip_id,start_time,end_time,headway_secs\nbus,06:20:00,12:00:00,7200\nfar,06:50:00,12:00:00,7200\n"
	const hours = 2 // of the warm-up, the horizon and the half hour after it. Nobody sets off before 07:30, as no bus is near.
	if c := problemtest.Compile(t, files.Write(t)).Undisturbed(); c.GaveUp > 0 || math.Abs(c.Passengers-40*hours) > 0.01 {
		t.Errorf("%.1f of %.1f passengers give up", c.GaveUp, c.Passengers)
	}
}
