package output

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/archipel/archipel/internal/model/timetable"
	"github.com/archipel/archipel/internal/output/words"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/read/scenario"
	"github.com/archipel/archipel/internal/testenv/problemtest"
	"github.com/archipel/archipel/internal/transit"
)

// rides writes each run of a service as the calls that passengers can use, and sorts them. A run on
// which nobody can both board and alight is left out.
func rides(stops []transit.Stop, runs [][]plan.Visit) (list []string) {
	for _, calls := range runs {
		calls = slices.DeleteFunc(slices.Clone(calls), plan.Visit.IsClosed)
		var text string
		for _, v := range calls {
			text += fmt.Sprintf("%s %v-%v %t %t, ", stops[v.Stop].ID, v.Arrival, v.Departure, v.NoBoard, v.NoAlight)
		}
		if len(calls) > 1 {
			list = append(list, text)
		}
	}
	slices.Sort(list)
	return list
}

func plannedRides(o *plan.Outcome) []string {
	var runs [][]plan.Visit
	for _, run := range slices.Concat(o.Runs, o.Finishing) {
		if ahead := run.Ahead(); ahead[0].Departure < o.End+transit.Hour {
			runs = append(runs, ahead)
		}
	}
	return rides(o.Stops, runs)
}

// readRides returns the runs of a scenario as a trip planner has them: no vehicle waits for another.
func readRides(s *scenario.Scenario) []string {
	clock := timetable.NewClock(timetable.Disturbed(s))
	var runs [][]plan.Visit
	for r, times := range clock.Times {
		var calls []plan.Visit
		for _, c := range times {
			calls = append(calls, plan.Visit{Stop: clock.Runs[r].Stop(int(c.Slot)), Arrival: c.Arrival, Departure: c.Departure, NoBoard: c.NoBoard, NoAlight: c.NoAlight})
		}
		if calls[0].Departure < clock.End+transit.Hour {
			runs = append(runs, calls)
		}
	}
	return rides(s.Network.Stops, runs)
}

func randomOutcome(t *testing.T, s *scenario.Scenario, earlier *plan.Plan, rng *rand.Rand) (*plan.Outcome, problemtest.Files) {
	// A worker must take the problem, and the coordinator may make the files from its stored form.
	o := scrambled(t, problemtest.CompileAndStore(t, s, earlier), rng)
	words.Describe(o)
	files, err := Render(o)
	if err != nil {
		t.Fatal(err)
	}
	written := problemtest.Files{}
	for _, f := range files {
		written[f.Name] = string(f.Data)
	}
	return o, written
}

// readBackWith reads a town's feeds with realtime sources and no incident, and requires the plan's service.
func readBackWith(t *testing.T, town, written problemtest.Files, o *plan.Outcome, feeds, sources string) *scenario.Scenario {
	t.Helper()
	files := maps.Clone(town)
	maps.Copy(files, written)
	files["scenario.yaml"] = fmt.Sprintf("{feeds: [%s], realtime: [%s], horizon: 30m, demand: demand.csv, flexibility: [{modes: [bus], hold: 3m, may_skip: [all], may_serve: [all]}]}", feeds, sources)
	s := problemtest.Load(t, files.Write(t))
	isOfSomethingLeftOut := func(w string) bool { return strings.Contains(w, ".pb: ") && strings.Contains(w, "left out") }
	if s.Realtime.Matched != s.Realtime.Entities || slices.ContainsFunc(s.Warnings, isOfSomethingLeftOut) {
		t.Errorf("%s: %q", sources, s.Warnings)
	}
	got, want := readRides(s), plannedRides(o)
	if !slices.Equal(got, want) {
		only := func(a, b []string) string {
			return strings.Join(slices.DeleteFunc(slices.Clone(a), func(ride string) bool { return slices.Contains(b, ride) }), "\n")
		}
		t.Fatalf("at %v, only %s has\n%s\nand only the plan has\n%s", o.Now, sources, only(got, want), only(want, got))
	}
	return s
}

// Later plans inherit detours that are under way. The last is made from the realtime data of the one before.
func TestTheTimetableAndTheFeedsGiveThePlansService(t *testing.T) {
	underway, finishing := 0, 0
	for seed := range uint64(30) {
		t.Run(fmt.Sprint("town ", seed), func(t *testing.T) {
			rng, town := rand.New(rand.NewPCG(seed, 0)), problemtest.Town(seed, problemtest.Odd)
			s := problemtest.Load(t, town.Write(t))
			var earlier *plan.Plan
			var live *scenario.Scenario
			for range 3 {
				o, written := randomOutcome(t, s, earlier, rng)
				readBackWith(t, town, written, o, "feed", "trip-modifications.pb")
				live = readBackWith(t, town, written, o, "feed", "trip-updates.pb")
				for _, run := range o.Runs {
					underway += len(run.Underway)
				}
				finishing += len(o.Finishing)
				earlier, s.Now = o.Plan, s.Now+7*transit.Minute
			}
			o, written := randomOutcome(t, live, nil, rng)
			readBackWith(t, town, written, o, "feed", "trip-updates.pb")
		})
	}
	if underway == 0 || finishing == 0 {
		t.Errorf("%d calls of earlier plans were under way, and %d trips finishing", underway, finishing)
	}
}

func TestEachFeedGetsItsOwnIDs(t *testing.T) {
	town := problemtest.OneLine(`incidents:
  - {kind: closure, routes: ["county:1"], from: "county:B", to: "county:D", end: "08:20"}
  - {kind: delay, trip: bus, start_time: "08:10", stop: B, by: 3m}
flexibility: [{routes: ["county:1"], hold: 3m, may_skip: [all], may_serve: ["county:X"], reach: 9000}]
reserve: [{count: 2, stop: "county:B", reach: 9000, may_serve: ["county:B", "county:C", "county:D"]}]`)
	for name, text := range maps.Clone(town) {
		if table, inFeed := strings.CutPrefix(name, "feed/"); inFeed {
			town["county/"+table] = strings.ReplaceAll(text, ",45", ",46")
		}
	}
	town["scenario.yaml"] = strings.Replace(town["scenario.yaml"], "[feed]", "[feed, county]", 1)
	o, written := randomOutcome(t, problemtest.Load(t, town.Write(t)), nil, rand.New(rand.NewPCG(1, 0)))
	readBackWith(t, town, written, o, "feed, county", "trip-updates.pb")
	readBackWith(t, town, written, o, "feed, county", "{url: feed.trip-updates.pb, feed: feed}, {url: county.trip-updates.pb, feed: county}")
	for _, name := range []string{"trip-updates.pb", "trip-modifications.pb", "alerts.pb"} {
		if own := written["county."+name]; strings.Contains(own, "county:") || len(own) <= len(written["feed."+name]) {
			t.Errorf("county.%s has ids of ours, or lacks the county's trips", name)
		}
	}
}
