package report

import (
	"cmp"
	"slices"

	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/transit"
)

// diagram is time against distance, for one direction of a line or for some shuttles.
type diagram struct {
	Title   string           `json:"title"`
	Hit     bool             `json:"hit,omitempty"` // an incident names its line
	Axis    axis             `json:"axis"`
	Heights []transit.Metres `json:"heights"` // of each row: its distance from the first

	Scheduled []trace `json:"scheduled,omitempty"`
	Baseline  []trace `json:"baseline,omitempty"`  // of the trips that an incident or the plan changes
	Regulated []trace `json:"regulated,omitempty"` // of the runs that the plan changes
	Shuttles  []trace `json:"shuttles,omitempty"`
}

// timetabledTrip is a trip of the timetable, with the runs into which incidents have cut it.
type timetabledTrip struct {
	scheduled []plan.Visit
	runs      []*plan.Run
	path      []placeIndex
}

// changed reports whether an incident or the plan changes it.
func (t *timetabledTrip) changed() bool {
	run := t.runs[0]
	return len(t.runs) > 1 || run.Trip >= 0 || run.Regulated != nil || !slices.Equal(run.Baseline, t.scheduled)
}

func (d *drawings) addDiagrams(o *plan.Outcome, places *places) {
	for r, trips := range tripsByRoute(o, d.Until) {
		if slices.ContainsFunc(trips, (*timetabledTrip).changed) {
			d.addLine(transit.RouteIndex(r), trips, places)
		}
	}
	d.addShuttles(o, places)
}

func tripsByRoute(o *plan.Outcome, until transit.Seconds) [][]*timetabledTrip {
	byRoute := make([][]*timetabledTrip, len(o.Routes))
	var t *timetabledTrip
	for i := range o.Runs {
		run := &o.Runs[i]
		if run.Vehicle != "" {
			continue
		}
		if t == nil || run.TripID != t.runs[0].TripID || run.StartTime != t.runs[0].StartTime {
			t = &timetabledTrip{scheduled: run.Scheduled}
			if len(t.scheduled) == 0 {
				t.scheduled = run.Baseline
			}
			if len(t.scheduled) > 0 && (t.scheduled[0].Departure < until || run.Trip >= 0) {
				byRoute[run.Route] = append(byRoute[run.Route], t)
			}
		}
		t.runs = append(t.runs, run)
	}
	return byRoute
}

// addLine adds as many diagrams as it takes for each changed trip to lie wholly on one.
func (d *drawings) addLine(r transit.RouteIndex, trips []*timetabledTrip, places *places) {
	for _, t := range trips {
		t.path = places.along(t.scheduled)
	}
	slices.SortStableFunc(trips, func(a, b *timetabledTrip) int { return cmp.Compare(len(b.path), len(a.path)) })
	var axes []axis
	for _, t := range trips {
		if len(t.path) > 1 && t.changed() && !slices.ContainsFunc(axes, func(a axis) bool { return a.covers(t.path) }) {
			longest := slices.IndexFunc(trips, func(other *timetabledTrip) bool { return axis(other.path).covers(t.path) })
			axes = append(axes, trips[longest].path)
		}
	}
	o := places.outcome
	for _, a := range axes {
		from, to := places.list[a[0]].Name, places.list[a[len(a)-1]].Name
		g := d.newDiagram(o.Language.Say("report.figures.line", "line", o.Routes[r].Name, "from", from, "to", to), a, places)
		g.Hit = isHit(o, r)
		for _, t := range trips {
			d.addTimetabledTrip(g, t)
		}
		if g.Hit {
			d.addParallelShuttles(g, places)
		}
	}
}

func (d *drawings) newDiagram(title string, a axis, places *places) *diagram {
	g := &diagram{Title: title, Axis: a, Heights: a.heights(places)}
	d.Diagrams = append(d.Diagrams, g)
	return g
}

// addTimetabledTrip draws a trip on the newest diagram, if most of it lies there.
func (d *drawings) addTimetabledTrip(g *diagram, t *timetabledTrip) {
	rows, found := g.Axis.match(t.path)
	if found < 2 || 2*found <= len(t.path) {
		return
	}
	height := func(v plan.Visit) (transit.Metres, bool) {
		i, own := slices.BinarySearchFunc(t.scheduled, v.Sequence, func(s plan.Visit, sequence int32) int { return cmp.Compare(s.Sequence, sequence) })
		if !own || rows[i] == offAxis {
			return 0, false
		}
		return g.Heights[rows[i]], true
	}
	g.Scheduled = d.appendTrace(g.Scheduled, t.scheduled, height)
	if !t.changed() {
		return
	}
	for _, run := range t.runs {
		g.Baseline = d.appendTrace(g.Baseline, run.Baseline, height)
		g.Regulated = d.appendTrace(g.Regulated, run.Regulated, height)
		if run.Trip >= 0 && found == len(t.path) && d.Trips[run.Trip].Trace == nil {
			d.placeTrip(run, height)
		}
	}
}

func (d *drawings) appendTrace(traces []trace, visits []plan.Visit, height heightOf) []trace {
	if t := newTrace(visits, locate(visits, height), d.Until); len(t) > 1 {
		return append(traces, t)
	}
	return traces
}

// placeTrip makes the newest diagram the one that shows a run's instructions.
func (d *drawings) placeTrip(run *plan.Run, height heightOf) {
	t := &d.Trips[run.Trip]
	t.Diagram, t.heights = len(d.Diagrams)-1, map[call]transit.Metres{}
	for _, visits := range [][]plan.Visit{run.Baseline, run.Itinerary()} {
		heights := locate(visits, height)
		for i, v := range visits {
			t.heights[call{v.Stop, v.Sequence}] = heights[i]
		}
		t.Trace = newTrace(visits, heights, transit.Forever)
	}
}

func spareRuns(o *plan.Outcome) []*plan.Run {
	return slices.DeleteFunc(instructedRuns(o), func(run *plan.Run) bool { return run.Vehicle == "" })
}

// addParallelShuttles draws the spare runs that follow a line in its direction, to show what they connect with.
func (d *drawings) addParallelShuttles(g *diagram, places *places) {
	for _, run := range spareRuns(places.outcome) {
		if g.Axis.covers(d.Trips[run.Trip].Path) {
			g.Shuttles = d.appendTrace(g.Shuttles, run.Regulated, g.byPlace(places))
		}
	}
}

// byPlace finds a call's height by its place. Every stop of the run must have a row.
func (g *diagram) byPlace(places *places) heightOf {
	return func(v plan.Visit) (transit.Metres, bool) {
		return g.Heights[slices.Index(g.Axis, places.of(v.Stop))], true
	}
}

// addShuttles adds a diagram, with both directions, for each set of spare runs that share stops.
func (d *drawings) addShuttles(o *plan.Outcome, places *places) {
	left := spareRuns(o)
	slices.SortStableFunc(left, func(a, b *plan.Run) int { return len(b.Regulated) - len(a.Regulated) })
	for len(left) > 0 {
		a, runs := axis{places.of(left[0].Regulated[0].Stop)}, []*plan.Run(nil)
		meets := func(run *plan.Run) bool {
			return slices.ContainsFunc(d.Trips[run.Trip].Path, func(p placeIndex) bool { return slices.Contains(a, p) })
		}
		for i := 0; i >= 0; i = slices.IndexFunc(left, meets) {
			for _, p := range d.Trips[left[i].Trip].Path {
				a = a.with(p, places)
			}
			runs = append(runs, left[i])
			left = slices.Delete(left, i, i+1)
		}
		g := d.newDiagram(o.Language.Say("report.figures.spares", "from", places.list[a[0]].Name, "to", places.list[a[len(a)-1]].Name), a, places)
		height := g.byPlace(places)
		for _, run := range runs {
			g.Shuttles = d.appendTrace(g.Shuttles, run.Regulated, height)
			d.placeTrip(run, height)
		}
	}
}
