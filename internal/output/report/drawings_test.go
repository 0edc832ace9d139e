package report

import (
	"path/filepath"
	"slices"
	"testing"

	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/testenv"
	"github.com/archipel/archipel/internal/transit"
)

func TestAHoldIsAStepInItsLinesDiagram(t *testing.T) {
	o := lateBus(t)
	d := newDrawings(o, newPlaces(o))
	m := d.Marks[0]
	g := d.Diagrams[d.Trips[m.Trip].Diagram]
	if g.Title != "Line T: Northgate to Quarry" || m.Height != g.Heights[2] || d.Places[m.Place].Name != "Station" {
		t.Fatalf("the hold is at %+v of %q, whose rows are at %v", m, g.Title, g.Heights)
	}
	leaves := func(run trace) (last int32) {
		for _, point := range run {
			if point[1] == int32(m.Height) {
				last = point[0]
			}
		}
		return last
	}
	if held := leaves(g.Regulated[0]) - leaves(g.Baseline[0]); held != 180 || leaves(g.Regulated[0]) != int32(m.Time) {
		t.Errorf("it leaves %d s later, and is marked at %v: %v against %v", held, m.Time, g.Regulated, g.Baseline)
	}
	if !slices.ContainsFunc(d.Diagrams, func(g *diagram) bool { return g.Title == "Line 1: Hilltop to Station" && g.Hit }) {
		t.Error("the late bus has no diagram")
	}
	if slices.ContainsFunc(d.Diagrams, func(g *diagram) bool { return g.Title[:6] == "Line 2" }) {
		t.Error("a line that nothing touches has a diagram")
	}
}

func TestEveryInstructionIsMarkedOnItsRun(t *testing.T) {
	for _, pattern := range []string{"plans/*.json", "edges/*/scenario.yaml", "tiny/*.yaml"} {
		for _, path := range must(filepath.Glob(filepath.Join(testenv.Shared(t, "scenarios"), pattern))) {
			t.Run(filepath.Join(filepath.Base(filepath.Dir(path)), filepath.Base(path)), func(t *testing.T) {
				if name := filepath.Base(path); filepath.Ext(name) == ".json" {
					checkMarks(t, reference(t, name[:len(name)-len(".json")]))
				} else {
					checkMarks(t, longestFirstPlan(t, path))
				}
			})
		}
	}
}

func checkMarks(t *testing.T, o *plan.Outcome) {
	t.Helper()
	d := newDrawings(o, newPlaces(o))
	for i, in := range o.Plan.Instructions {
		m, run := d.Marks[i], d.Trips[in.Trip]
		stop := o.Stops[slices.IndexFunc(o.Stops, func(s transit.Stop) bool { return s.ID == in.StopID })]
		if d.Places[m.Place].Name != stop.Name {
			t.Errorf("%q is on the map at %s", in.Text, d.Places[m.Place].Name)
		}
		if in.Kind != plan.Skip && !slices.Contains(run.Trace, [2]int32{int32(m.Time), int32(m.Height)}) {
			t.Errorf("%q is at %+v, which is not on %v", in.Text, m, run.Trace)
		}
		g := d.Diagrams[run.Diagram]
		if row := slices.Index(g.Heights, m.Height); (in.Kind == plan.Skip || in.Kind == plan.Shuttle) && (row < 0 || g.Axis[row] != m.Place) {
			t.Errorf("%q is not in its stop's row of %q", in.Text, g.Title)
		}
	}
}

func TestPlatformsAreOnePlaceButNamesakesAreNot(t *testing.T) {
	stop := func(name string, lat, lon float64) transit.Stop {
		return transit.Stop{Name: name, Position: transit.Position{Lat: lat, Lon: lon}}
	}
	p := newPlaces(&plan.Outcome{Stops: []transit.Stop{
		stop("Church", 60, 179.999), stop("Church", 60.001, 179.999), stop("Church", 60.01, 179.999), stop("Date Line", 60, -179.999),
	}})
	if got := []placeIndex{p.of(0), p.of(1), p.of(2), p.of(3)}; !slices.Equal(got, []placeIndex{0, 0, 1, 2}) {
		t.Fatalf("the places are %v", got)
	}
	if north, east := p.list[1], p.list[2]; north.Y != -1112 || east.X != 111 {
		t.Errorf("they lie at %+v and %+v", north, east)
	}
}

func TestALineHasEachLinkOnce(t *testing.T) {
	got := withoutOverlaps([][]placeIndex{{4, 2, 1}, {0, 1, 2, 3}, {3, 2, 1, 0}})
	if want := [][]placeIndex{{0, 1, 2, 3}, {4, 2}}; !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestABadgeCanBeRead(t *testing.T) {
	for colour, want := range map[string][2]string{
		"003366":        {"#003366", "#fff"},
		"FFCC00":        {"#FFCC00", "#000"},
		"FFFFFF":        {"#2f6f91", "#fff"},
		"":              {"#2f6f91", "#fff"},
		"red;top:url()": {"#2f6f91", "#fff"},
	} {
		if b := newBadge([]transit.Route{{Colour: colour}}, 0); [2]string{b.Colour, b.Ink} != want {
			t.Errorf("%q gives %+v, want %v", colour, b, want)
		}
	}
}
