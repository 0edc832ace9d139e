package scenario

import (
	"context"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/archipel/archipel/internal/read/gtfs"
	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/read/roads"
	"github.com/archipel/archipel/internal/testenv"
	"github.com/archipel/archipel/internal/testenv/gtfstest"
	"github.com/archipel/archipel/internal/transit"
)

// memory is Files with one feed, and some other files by name.
type memory struct {
	feed  *gtfs.Feed
	files map[string]string
}

func inTown(t testing.TB, tables gtfstest.Tables) memory {
	return memory{tables.Feed(t), map[string]string{"d.csv": "origin,destination,per_hour\nA,D,60\nA,C,20\nM1,M2,10\n"}}
}

func (m memory) Feed(context.Context, string) (*gtfs.Feed, error) { return m.feed, nil }

func (m memory) RoadCache() *roads.Cache { return new(roads.Cache) }

func (m memory) Open(_ context.Context, f File) (io.ReadCloser, error) {
	text, ok := m.files[f.Name]
	if !ok {
		return nil, input.Unreadable(f.Name, os.ErrNotExist)
	}
	return io.NopCloser(strings.NewReader(text)), nil
}

// head takes four lines.
const head = "feeds: [town]\ndate: 2026-03-10\nnow: \"08:00\"\ndemand: d.csv\n"

func (m memory) parse(t testing.TB, text string) *Scenario {
	t.Helper()
	s, err := Parse(t.Context(), "s.yaml", []byte(text), m)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func (s *Scenario) ids(stops ...transit.StopIndex) string {
	var ids []string
	for _, stop := range stops {
		ids = append(ids, s.Network.Stops[stop].ID)
	}
	return strings.Join(ids, ">")
}

// everything uses each key once.
const everything = head + `horizon: 90m
capacity: {bus: 60}
action_cost: 2.5
weights: {transfer: 3}
max_actions: 7
max_orders: 5
street: {noise: 1.5, informed: 0}
notice: 1m
language: en
links: l.csv
incidents:
  - {kind: closure, routes: [tram], from: B, to: Cèdre, end: "08:45"}
  - {kind: stop_closure, stops: ["007"], start: "08:10", end: "08:30"}
  - {kind: delay, trip: south, stop: C, by: 9m}
  - {kind: cancellation, trip: every, start_time: "08:10"}
  - {kind: slowdown, routes: [tram], from: C, to: D, factor: 1.5}
  - {kind: road_closure, routes: [bus], from: M1, to: Elm}
  - {kind: surge, stops: [A], per_hour: 400, end: "08:20"}
flexibility:
  - {routes: [bus], hold: 3m, may_skip: [all], may_serve: &line [B, C], max_extra: 10m, reach: 1500}
  - {modes: [tram], hold: 2m}
reserve:
  - {id: relay, count: 2, stop: Birch, available: "08:08", hold: 10m, may_serve: *line}
`

func withLinks(t testing.TB) memory {
	town := inTown(t, gtfstest.Town())
	town.files["l.csv"] = "from,to,seconds\nC,D,120\nA,Elm,Forbidden\n"
	return town
}

func TestEveryKey(t *testing.T) {
	s := withLinks(t).parse(t, everything)
	var texts []string
	for _, in := range s.Incidents {
		texts = append(texts, in.Text)
	}
	const a, b, b1, b2, c, d, elm = 0, 1, 2, 3, 4, 5, 7
	line := [][]transit.StopIndex{{b, b1, b2}, {c}}
	for _, check := range [][2]any{
		{texts, []string{
			"Tram 1 is closed between Birch and Cèdre until 08:45",
			"Elm is closed from 08:10 until 08:30",
			"Tram 1, 08:20 to Alder, is held up for 9 min at Cèdre",
			"Bus 2, 08:10 to Market, is cancelled",
			"Tram 1 is slowed between Cèdre and Dogwood to 1.5 times the running time",
			"The road of Bus 2 is closed between Market and Elm",
			"400 more passengers an hour come to Alder until 08:20",
		}},
		{s.Incidents[0].Section, []transit.Link{{From: b1, To: c}, {From: c, To: b2}}},
		{s.Incidents[6].Extra, []Flow{
			{Origin: a, Destination: c, Start: 28800, End: 30000, PerHour: 100},
			{Origin: a, Destination: d, Start: 28800, End: 30000, PerHour: 300},
		}},
		{[]transit.Seconds{s.Now, s.Horizon, s.Notice}, []transit.Seconds{28800, 5400, 60}},
		{[]float64{s.ActionCost, float64(s.MaxActions), s.Capacity[transit.Bus], s.Capacity[transit.Tram]}, []float64{2.5, 7, 60, 280}},
		{s.Weights, Weights{2, 3, 1}},
		{s.MaxOrders, 5},
		{s.Street, Street{Noise: 1.5, Dwell: 1, Informed: 0, Obeyed: 0.8}},
		{driveTimes(s), map[transit.Link]transit.Seconds{{From: c, To: d}: 120, {From: a, To: elm}: transit.Forbidden}},
		{s.Rules[0].Freedom, Freedom{Hold: 180, MaySkipAll: true, MayServe: line, MaxExtra: 600, Reach: 1500}},
		{s.Rules[1], Rule{Modes: []transit.Mode{transit.Tram}, Freedom: Freedom{Hold: 120, MaxExtra: 900, Reach: 2000}}},
		{s.Reserve, []Reserve{{"relay", 2, b, 29280, Freedom{Hold: 600, MayServe: line, MaxExtra: 900, Reach: 2000}}}},
		{s.Warnings, []string(nil)},
	} {
		if !reflect.DeepEqual(check[0], check[1]) {
			t.Errorf("got  %+v\nwant %+v", check[0], check[1])
		}
	}
}

func TestTheLimitOnOrdersAndTheStreetsAssumptions(t *testing.T) {
	town := inTown(t, gtfstest.Town())
	for text, want := range map[string]int{
		"": 12, "max_orders:": 12, "max_orders: 1": 1, "max_orders: 1000": 1000, `max_orders: "8"`: 8, "max_orders: 8.0": 8,
		"max_orders: unlimited": UnlimitedOrders, "max_orders: Unlimited": UnlimitedOrders,
	} {
		if got := town.parse(t, head+text).MaxOrders; got != want {
			t.Errorf("%q: got %d, want %d", text, got, want)
		}
	}
	usual := Street{Noise: 1, Dwell: 1, Informed: 0.3, Obeyed: 0.8}
	for text, want := range map[string]Street{
		"": usual, "street:": usual, "street: {}": usual,
		"street: {noise: 0, dwell: 0, informed: 0, obeyed: 0}":   {},
		"street: {noise: 10, dwell: 10, informed: 1, obeyed: 1}": {Noise: 10, Dwell: 10, Informed: 1, Obeyed: 1},
		"street:\n  obeyed: 0,6":                                 {Noise: 1, Dwell: 1, Informed: 0.3, Obeyed: 0.6},
	} {
		if got := town.parse(t, head+text).Street; got != want {
			t.Errorf("%q: got %+v, want %+v", text, got, want)
		}
	}
}

func TestFormsGiveTheSameScenario(t *testing.T) {
	town := withLinks(t)
	want := town.parse(t, everything)
	for _, change := range [][2]string{
		{`"08:00"`, "8:00"}, {`"08:00"`, "08:00:00"}, {`"08:00"`, "8h"}, {`"08:45"`, "8h45"},
		{"90m", "1h30m"}, {"90m", "90 min"}, {"2.5", `"2,5"`}, {"2026-03-10", "20260310"},
		{`"007"`, "007"}, {`["007"]`, "elm"}, {"Cèdre", "CEDRE"}, {"routes: [tram]", "routes: [1]"}, {"routes: [tram]", "routes: foret"},
		{"stop_closure", "Stop closure"}, {"modes: [tram]", "modes: Tram"}, {"\n  - ", "\n\t- "}, {": ", ":\t"},
		{"\n", "\r\n"}, {"now: ", "now:\u00a0"}, {"feeds", "\ufefffeeds"}, {"è", "\xe8"}, {"feeds", "---\nfeeds"},
		{"{modes: [tram], hold: 2m}", "{<<: {modes: [tram], hold: 9m}, hold: 2m}"},
	} {
		got, err := Parse(t.Context(), "s.yaml", []byte(strings.ReplaceAll(everything, change[0], change[1])), town)
		if err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%q for %q gives another scenario, or %v", change[1], change[0], err)
		}
	}
	const json = "{\n\t\"feeds\": [\"town\"], \"date\": \"2026-03-10\",\n\t\"now\": \"08:00\", \"demand\": \"d.csv\"\n}"
	if !reflect.DeepEqual(town.parse(t, json), town.parse(t, head)) {
		t.Error("JSON gives another scenario")
	}
}

func incident(text string) string { return head + "incidents:\n  - {kind: " + text + "}\n" }

func TestRefusals(t *testing.T) {
	town := withLinks(t)
	town.files["bad.csv"] = "from,to,seconds\nA,C,-5\n"
	laughs := "a: &a [x, x, x, x, x, x, x, x, x, x]\n"
	for name := 'b'; name < 'h'; name++ {
		laughs += fmt.Sprintf("%c: &%[1]c [%s]\n", name, strings.Repeat("*"+string(name-1)+", ", 10))
	}
	with := func(old, text string) string { return strings.Replace(head, old, text, 1) }
	for text, want := range map[string]string{
		"":                                                  "s.yaml: is empty",
		"- a":                                               "s.yaml:1: the scenario must be keys with values",
		head + "horizon: [1m\n":                             "is not valid YAML",
		head + "---\nhorizon: 5m\n":                         "s.yaml:5: is not valid YAML: a second document",
		head + "horizn: 5m":                                 `s.yaml:5: the scenario has no key "horizn"; did you mean "horizon"?`,
		head + "now: 9:00":                                  `s.yaml:5: "now" is given twice`,
		head + "horizon: 60":                                `s.yaml:5: horizon: "60" needs a unit`,
		head + "horizon: 0m":                                "horizon must be positive",
		head + "horizon: 7h":                                "longer than the limit of 6 hours",
		head + "action_cost: -1":                            "may not be negative",
		head + "action_cost: .nan":                          "is not a number",
		head + "max_actions: 1.5":                           "must be a whole number",
		head + "max_orders: 0":                              `s.yaml:5: max_orders: "0" is neither a whole number from 1 to 1000 nor unlimited`,
		head + "max_orders: -1":                             "is neither a whole number",
		head + "max_orders: 1001":                           "is neither a whole number",
		head + "max_orders: 2.5":                            "is neither a whole number",
		head + "max_orders: none":                           "is neither a whole number",
		head + "street: 1":                                  "must be keys with values",
		head + "street: {nois: 1}":                          `did you mean "noise"?`,
		head + "street: {noise: -1}":                        "may not be negative",
		head + "street: {noise: .nan}":                      "is not a number",
		head + "street: {dwell: 11}":                        "limit of 10",
		head + "street: {informed: 30}":                     "s.yaml:5: informed is a share from 0 to 1, such as 0.3",
		head + "street: {obeyed: 80%}":                      "is not a number",
		head + "capacity: {bus: 0}":                         "the capacity of bus must be positive",
		head + "capacity: {zeppelin: 9}":                    "use bus, tram, metro, rail or other",
		head + "demand_total: 100":                          "remove it or demand",
		head + "links: none.csv":                            "s.yaml:5: none.csv: cannot be read",
		head + "links: bad.csv":                             "bad.csv:2: seconds must be from 0",
		head + "flexibility: [{hold: 1m}]":                  `needs "routes" or "modes"`,
		head + "flexibility: [{modes: [trm]}]":              `did you mean "tram"?`,
		head + "flexibility: [{modes: bus, reach: 0}]":      "reach must be positive",
		head + "flexibility: [{modes: bus, max_extra: 0m}]": "max_extra must be positive",
		head + "reserve: [{count: 1001, stop: A}]":          "limit of 1000",
		head + "reserve: [{count: 1, stop: A}, {count: 1, stop: A}]": `have the id "spare"`,
		with("date: 2026-03-10\n", ""):                               `the scenario needs "date"`,
		with("2026-03-10", "03/04/2026"):                             `s.yaml:2: date: "03/04/2026" is ambiguous`,
		with("2026-03-10", "2027-03-10"):                             "s.yaml:2: town has no service on 2027-03-10; it covers 2026-01-05 to 2026-12-31",
		with("08:00", "15:00"):                                       "nothing runs on 2026-03-10 between 14:00 and 18:00",
		incident("closur"):                                           `did you mean "closure"?`,
		incident("closure, routes: [tram], from: Brich, to: D"):      `s.yaml:6: no stop is named "Brich"; did you mean "Birch"?`,
		incident("closure, routes: [trams], from: A, to: D"):         `no route is named "trams"; did you mean "tram"?`,
		incident("closure, routes: [tram], from: A"):                 `a closure needs "to"`,
		incident("closure, routes: [tram], from: A, to: Elm"):        `Tram 1 does not call at "Elm"`,
		incident("closure, routes: [tram], from: A, to: A"):          "no trip of Tram 1 runs between Alder and Alder",
		incident("closure, routes: [tram], by: 1m"):                  `a closure has no key "by"`,
		incident("road_closure, routes: [tram], from: A, to: C"):     "cannot go round",
		incident("slowdown, routes: [tram], factor: 0.5"):            "factor must be above 1",
		incident("stop_closure, stops: [Market]"):                    `"Market" is ambiguous: stops "M1" and "M2" have that name and are 4.8 km apart`,
		incident("stop_closure, stops: []"):                          `needs "stops"`,
		incident("stop_closure, stops: [A], end: 7:00"):              "not after now",
		incident("stop_closure, stops: [A], start: 9:00, end: 8:30"): "not after its start",
		incident("delay, trip: north, stop: Elm, by: 1m"):            `does not call at "Elm" after 08:00; it next calls at Alder, Birch and Cèdre`,
		incident("delay, trip: north, stop: A, by: 1m, start: 8:01"): `does not call at "A" after 08:01`,
		incident("delay, trip: north, stop: A, by: 0m"):              "by must be positive",
		incident("cancellation, trip: nord"):                         `no trip has the id "nord"`,
		incident("cancellation, trip: every, start_time: 8:12"):      "the nearest starts at 08:10:00",
		laughs:       "more values, with aliases expanded, than the limit",
		"a: &a [*a]": "nested deeper than the limit",
		"a: " + strings.Repeat("[", 50) + strings.Repeat("]", 50): "nested deeper than the limit",
		head + strings.Repeat("#", MaxBytes):                      "larger than the limit of 1 MiB",
	} {
		if _, err := Parse(t.Context(), "s.yaml", []byte(text), town); !input.IsBad(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v\nwant %s", err, want)
		}
	}
}

func TestARefusalNamesTheDefectBehindIt(t *testing.T) {
	for want, tables := range map[string]gtfstest.Tables{
		`stop "Alder" has no valid position at town/stops.txt:2`:               gtfstest.Town().Replace("stops.txt", "48.000", "n/a"),
		`the cause may be town/stop_times.txt:2: stop "a" is not in stops.txt`: gtfstest.Town().Replace("stop_times.txt", ",A,", ",a,"),
	} {
		_, err := Parse(t.Context(), "s.yaml", []byte(incident("closure, routes: tram, from: Alder, to: C")), inTown(t, tables))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestSectionsAndTheirWarnings(t *testing.T) {
	with := func(calls ...string) gtfstest.Tables {
		tables := gtfstest.Town().Add("trips.txt", "tram,all,late")
		for i, stop := range calls {
			tables.Add("stop_times.txt", fmt.Sprintf("late,20:0%d:00,,%s,%[1]d", i, stop))
		}
		return tables
	}
	for _, c := range []struct {
		tables                 gtfstest.Tables
		ends, section, warning string
	}{
		{gtfstest.Town(), "", "A>B1 B1>C B2>A C>B2 C>D D>C", ""},
		{gtfstest.Town(), ", from: C, to: Alder", "A>B1 B1>C B2>A C>B2", ""},
		{gtfstest.Town(), ", from: B1, to: C", "B1>C", "names platforms"},
		{with("A", "D"), ", from: B, to: C", "B1>C C>B2", "some trips run from Alder to Dogwood without calling"},
		{with("A", "C"), ", from: A, to: C", "A>B1 A>C B1>C B2>A C>B2", ""},
		{with("007", "A", "C", "M2", "007"), ", from: Elm, to: Market", "M2>007", ""}, // the short way round, at the Market on this line
	} {
		s := inTown(t, c.tables).parse(t, incident("closure, routes: [tram]"+c.ends))
		var links []string
		for _, link := range s.Incidents[0].Section {
			links = append(links, s.ids(link.From, link.To))
		}
		if got, warnings := strings.Join(links, " "), strings.Join(s.Warnings, ""); got != c.section || !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
			t.Errorf("%s: got %s with %q, want %s with %q", c.ends, got, warnings, c.section, c.warning)
		}
	}
}

func TestWarnings(t *testing.T) {
	town := inTown(t, gtfstest.Town())
	for text, want := range map[string]string{
		incident("stop_closure, stops: [B1]"):             `s.yaml:6: only platform "B1" of Birch is closed, and "B2" stays open`,
		incident("cancellation, trip: night"):             "so its cancellation has no effect",
		incident("stop_closure, stops: [B], start: 9:30"): "after the horizon",
		head + "reserve: [{count: 1, stop: A}]":           "a run needs two stops in may_serve",
	} {
		if got := town.parse(t, text).Warnings; len(got) != 1 || !strings.Contains(got[0], want) {
			t.Errorf("got %q, want %s", got, want)
		}
	}
}

func TestTimesPastMidnight(t *testing.T) {
	town := inTown(t, gtfstest.Town())
	late := town.parse(t, strings.Replace(incident("stop_closure, stops: [B], start: 0:10, end: 1:40"), "08:00", "23:50", 1)).Incidents[0]
	if late.Start.String() != "24:10:00" || late.End.String() != "25:40:00" {
		t.Errorf("got %v to %v", late.Start, late.End)
	}
	for _, start := range []string{"25:30", "01:30"} {
		s := town.parse(t, strings.Replace(incident("cancellation, trip: night, start_time: "+start), "08:00", "01:00", 1))
		if len(s.Incidents) != 1 || s.Network.Trips[s.Incidents[0].Trips[0]].Day != -1 {
			t.Errorf("%s does not find yesterday's trip", start)
		}
	}
}

func TestADelayHitsTheTripsThatHaveYetToCall(t *testing.T) {
	s := inTown(t, gtfstest.Town()).parse(t, incident("delay, trip: every, stop: Elm, by: 1m"))
	if trips := s.Incidents[0].Trips; len(trips) != 12 || s.Network.Trips[trips[0]].Start != s.Now {
		t.Errorf("got %v, want those from 08:00 to 09:50", trips)
	}
}

func TestDerivedRules(t *testing.T) {
	town := inTown(t, gtfstest.Town().Replace("stops.txt", "Cèdre", "\"C\nx: [\x1b\""))
	text := incident("closure, routes: [tram], from: A, to: C")
	s := town.parse(t, text)
	if len(s.Rules) != 2 || s.Rules[0].Routes[0] != 1 || s.ids(slices.Concat(s.Rules[0].MayServe...)...) != "A>B1>C" ||
		s.Rules[1].Routes[0] != 0 || s.Rules[1].Hold == 0 || s.Rules[1].MayServe != nil {
		t.Errorf("want the bus sent to the stations and the tram held, got\n%s", s.DerivedRules)
	}
	if pasted := town.parse(t, text+s.DerivedRules); !reflect.DeepEqual(pasted.Rules, s.Rules) || pasted.DerivedRules != "" {
		t.Errorf("pasting gives %+v", pasted.Rules)
	}
	if none := town.parse(t, text+"flexibility: []"); none.Rules != nil || none.DerivedRules != "" {
		t.Errorf("an empty list allows %+v", none.Rules)
	}
	if s := town.parse(t, incident("delay, trip: north, stop: A, by: 9m")); len(s.Rules) != 2 || s.Rules[1].Routes[0] != 1 {
		t.Errorf("want the bus to wait for the late tram, got\n%s", s.DerivedRules)
	}
}

func TestEstimatedDemandHasItsTotal(t *testing.T) {
	s := inTown(t, gtfstest.Town()).parse(t, strings.Replace(head, "demand: d.csv", "demand_total: 500", 1))
	total := 0.0
	for _, f := range s.Demand {
		total += f.PerHour
	}
	if !s.DemandEstimated || math.Abs(total-500) > 1e-6 {
		t.Errorf("got %v an hour, estimated: %v", total, s.DemandEstimated)
	}
}

func TestNamedFiles(t *testing.T) {
	files, err := NamedFiles("s.yaml", []byte(everything+"realtime: [a.pb, {url: 'https://u:p@host/rt?key=k', headers: {Key: k}}]"))
	var got []string
	for _, f := range files {
		got = append(got, fmt.Sprint(f.Role, " ", f))
	}
	if want := []string{"feeds town", "demand d.csv", "links l.csv", "realtime a.pb", "realtime https://host/rt"}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v", got, err)
	}
}

// Their feeds may have what the model leaves out.
func TestReferenceScenariosLoadWithoutWarning(t *testing.T) {
	for _, pattern := range []string{"*.yaml", "tiny/*.yaml", "edges/*/*.yaml"} {
		paths, _ := filepath.Glob(filepath.Join(testenv.Shared(t, "scenarios"), pattern))
		if len(paths) == 0 {
			t.Errorf("nothing matches %s", pattern)
		}
		for _, path := range paths {
			if s, err := Load(t.Context(), path); err != nil {
				t.Error(err)
			} else if slices.ContainsFunc(s.Warnings, func(w string) bool { return !strings.Contains(w, ".zip/") }) {
				t.Errorf("%s: %q", path, s.Warnings)
			}
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(everything, "from,to,seconds\nC,D,120\n")
	f.Add("{feeds: t, date: 2026-03-10, now: 25:00, incidents: [{kind: closure, routes: 1}, {kind: surge, stops: B, per_hour: 9}]}", "")
	f.Add(strings.Replace(head, "d.csv", "l.csv", 1), "origin;destination;per_hour;start;end\nBirch;A;1,5;7:00;9h\n")
	town := withLinks(f)
	f.Fuzz(func(t *testing.T, text, table string) {
		town.files["l.csv"] = table
		s, err := Parse(t.Context(), "s.yaml", []byte(text), town)
		if err != nil {
			if !input.IsBad(err) {
				t.Fatal(err)
			}
			return
		}
		flows := s.Demand
		for _, in := range s.Incidents {
			if flows = append(flows, in.Extra...); in.Start < s.Now || in.End <= in.Start || in.Text == "" {
				t.Errorf("incident %+v", in)
			}
		}
		for _, flow := range flows {
			if !(flow.PerHour >= 0) || math.IsInf(flow.PerHour, 0) {
				t.Errorf("flow %+v", flow)
			}
		}
	})
}

func driveTimes(s *Scenario) map[transit.Link]transit.Seconds {
	times := map[transit.Link]transit.Seconds{}
	for link, drive := range s.Drives {
		times[link] = drive.Time
	}
	return times
}
