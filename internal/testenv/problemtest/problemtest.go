package problemtest

import (
	"context"
	"encoding/json"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/read/scenario"
	"github.com/archipel/archipel/island"
)

const (
	agency   = "agency_id,agency_name,agency_url,agency_timezone\na,Test,https://example.org,Europe/Paris\n"
	calendar = "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\nall,1,1,1,1,1,1,1,20260101,20261231\n"
)

// Files is scenario.yaml and what it names, by path.
type Files map[string]string

// OneLine returns a scenario that can be worked by hand. Stops A to E lie 5,004 m
// apart in a line, and X 78 m east of C. Line 1 is a bus that leaves A every ten
// minutes and takes five from stop to stop; a person a minute goes from A to E.
// It is 08:00, and the horizon is 30 minutes. The text in rest is
// appended to the scenario.
func OneLine(rest string) Files {
	return Files{
		"feed/agency.txt": agency, "feed/calendar.txt": calendar,
		"feed/routes.txt": "route_id,route_short_name,route_type\n1,1,3\n",
		"feed/trips.txt":  "route_id,service_id,trip_id\n1,all,bus\n",
		"feed/stops.txt": "stop_id,stop_name,stop_lat,stop_lon\nA,Alder,45,5\nB,Birch,45.045,5\nC,Cedar,45.09,5\n" +
			"D,Dogwood,45.135,5\nE,Elm,45.18,5\nX,Cross,45.09,5.001\n",
		"feed/stop_times.txt": "trip_id,arrival_time,departure_time,stop_id,stop_sequence\nbus,06:00:00,06:00:00,A,1\n" +
			"bus,06:05:00,06:05:00,B,2\nbus,06:10:00,06:10:00,C,3\nbus,06:15:00,06:15:00,D,4\nbus,06:20:00,06:20:00,E,5\n",
		"feed/frequencies.txt": "trip_id,start_time,end_time,headway_secs\nbus,06:00:00,12:00:00,600\n",
		"demand.csv":           "origin,destination,per_hour\nA,E,60\n",
		"scenario.yaml":        "feeds: [feed]\ndate: 2026-03-10\nnow: \"08:00\"\nhorizon: 30m\ndemand: demand.csv\n" + rest + "\n",
	}
}

// ClosedSection returns OneLine's scenario with stops 1,001 m apart and ten people a minute. The line
// is closed from B to D, and a shuttle of its spare buses clearly wins, on the street too.
func ClosedSection(rest string) Files {
	f := OneLine(`capacity: {bus: 200}
incidents: [{kind: closure, routes: ["1"], from: B, to: D, end: "11:00"}]
flexibility: [{modes: [bus], hold: 4m}]
reserve: [{id: spare, count: 3, stop: B, available: "08:00", hold: 8m, reach: 5000, may_serve: [B, C, D]}]
` + rest)
	f["feed/stops.txt"] = "stop_id,stop_name,stop_lat,stop_lon\nA,Alder,45,5\nB,Birch,45.009,5\nC,Cedar,45.018,5\nD,Dogwood,45.027,5\nE,Elm,45.036,5\n"
	f["demand.csv"] = "origin,destination,per_hour\nA,E,600\n"
	return f
}

// With returns a copy of the files that has one more, or another text in one.
func (f Files) With(name, text string) Files {
	f = maps.Clone(f)
	f[name] = text
	return f
}

// Write puts the files in a new folder, and returns the path of the scenario.
func (f Files) Write(t testing.TB) string {
	t.Helper()
	dir := t.TempDir()
	for name, text := range f {
		must(t, os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o755))
		must(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644))
	}
	return filepath.Join(dir, "scenario.yaml")
}

// Load reads the scenario at a path.
func Load(t testing.TB, path string) *scenario.Scenario {
	t.Helper()
	s, err := scenario.Load(context.Background(), path)
	must(t, err)
	return s
}

// Compile reads and compiles the scenario at a path.
func Compile(t testing.TB, path string) *problem.Problem {
	t.Helper()
	p, err := problem.Compile(Load(t, path), nil)
	must(t, err)
	return p
}

// CompileAndStore compiles a scenario from an earlier plan, which may be nil, and returns
// the problem as a worker gets it: read back from its stored form, and so validated.
func CompileAndStore(t testing.TB, s *scenario.Scenario, earlier *plan.Plan) *problem.Problem {
	t.Helper()
	p, err := problem.Compile(s, earlier)
	must(t, err)
	stored, err := p.MarshalBinary()
	must(t, err)
	p, err = problem.Unmarshal(stored)
	must(t, err)
	return p
}

// WritePlan writes a plan file, and returns its path.
func WritePlan(t testing.TB, pl *plan.Plan) string {
	t.Helper()
	data, err := json.Marshal(pl)
	must(t, err)
	path := filepath.Join(t.TempDir(), "plan.json")
	must(t, os.WriteFile(path, data, 0o644))
	return path
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Scramble returns a repaired plan in which some rows are drawn anew, with no
// regard to whether they help. It may still end too late.
func Scramble(p *problem.Problem, x island.Individual, rows int, rng *rand.Rand) island.Individual {
	x = slices.Clone(x)
	for range rows {
		r := rng.IntN(len(x))
		if row := randomRow(p.Scheme()[r], p.Idle()[r], rng); p.Scheme()[r].Check(row) == nil {
			x[r] = row
		}
	}
	p.Repair(x, p.Idle())
	return x
}

func randomRow(rs island.RowScheme, idle *island.Row, rng *rand.Rand) *island.Row {
	itinerary := slices.DeleteFunc(slices.Clone(idle.Itinerary), func(cell int16) bool {
		return rs.Loci[cell].Passage == island.Flexible && rng.IntN(6) == 0
	})
	for cell := rs.End + 1; cell < len(rs.Loci); cell++ {
		if rng.IntN(len(rs.Loci)-rs.End) < 2 {
			itinerary = slices.Insert(itinerary, 1+rng.IntN(len(itinerary)-1), int16(cell))
		}
	}
	if inner := len(itinerary) - 2; inner > 1 && rng.IntN(5) == 0 {
		i := 1 + rng.IntN(inner-1)
		itinerary[i], itinerary[i+1] = itinerary[i+1], itinerary[i]
	}
	row := problem.NewRow(itinerary, idle)
	for _, cell := range itinerary {
		if l := rs.Loci[cell]; rng.IntN(len(itinerary)) == 0 {
			row.Cells[cell].Epsilon = l.Min + int16(rng.IntN(int(l.Max-l.Min)+1))
		}
	}
	return row
}
