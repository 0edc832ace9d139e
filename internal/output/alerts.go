package output

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	rt "github.com/MobilityData/gtfs-realtime-bindings/golang/gtfs"

	"github.com/archipel/archipel/internal/output/words"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/transit"
)

// alerts has one for each order that passengers can see: each detour and each
// shuttle. A hold shows only in the trip updates. It also has one for each detour of an earlier
// plan that is under way, and for each closure that cuts trips in two.
func alerts(a audience) ([]byte, error) {
	var entities []*rt.FeedEntity
	o, uses := a.Outcome, map[string]int{}
	add := func(id string, alert *rt.Alert) {
		uses[id]++
		if uses[id] > 1 {
			id += fmt.Sprintf("#%d", uses[id])
		}
		if len(alert.InformedEntity) > 0 {
			entities = append(entities, &rt.FeedEntity{Id: &id, Alert: alert})
		}
	}
	names := words.NewStopNames(o)
	for i, scope := range o.Orders {
		switch o.Plan.Orders[i].Kind {
		case plan.DetourOrder:
			if way := o.Detour(scope); len(way.Via())+len(way.LeftOut) == 0 {
				continue // it only drops a second call at a stop that is still served
			}
			add(a.detourID(scope), a.detourAlert(names, scope))
		case plan.ShuttleOrder:
			add(a.shuttleID(scope), a.shuttleAlert(names, scope))
		}
	}
	for _, runs := range [][]plan.Run{o.Runs, o.Finishing} {
		for i := range runs {
			if slices.ContainsFunc(runs[i].Underway, isAdded) {
				add("underway:"+a.tripKey(&runs[i]), a.underwayAlert(names, &runs[i]))
			}
		}
	}
	for _, in := range o.Incidents {
		if until, splits := a.lastSplit(in); splits {
			add("split:"+a.routeID(in.Routes[0]), a.splitAlert(in, until))
		}
	}
	return a.message(entities)
}

func isAdded(v plan.Visit) bool { return v.Sequence == plan.Added }

func addedAmong(calls []plan.Visit) []plan.Visit {
	return slices.DeleteFunc(slices.Clone(calls), func(v plan.Visit) bool { return !isAdded(v) })
}

// underwayAlert tells of the rest of a detour that an earlier plan began.
func (a audience) underwayAlert(stops *words.StopNames, run *plan.Run) *rt.Alert {
	added := addedAmong(run.Underway)
	names := stops.Among(added)
	description := "It is on its way, and calls at " + names.List(added) + "."
	for i, v := range added {
		description += fmt.Sprintf(" From %s: %s.", names.Of(v), departures([][]plan.Visit{added}, i))
	}
	header := fmt.Sprintf("Line %s, the %s, is diverted", a.Routes[run.Route].Name, words.Departure(a.Outcome, run))
	return a.alert(rt.Alert_DETOUR, append(a.onTrip(run), a.atStops(added)...), run.Underway[len(run.Underway)-1].Departure, header, description)
}

// lastSplit reports whether an incident cuts any trip in two, and when the last far half of one leaves.
func (a audience) lastSplit(in plan.Incident) (until transit.Seconds, splits bool) {
	for i := range a.Runs {
		run := &a.Runs[i]
		if run.Vehicle != "" || run.Scheduled != nil || !slices.Contains(in.Routes, run.Route) {
			continue
		}
		if first := run.Itinerary()[0]; slices.ContainsFunc(in.Section, func(l transit.Link) bool { return l.To == first.Stop }) {
			until, splits = max(until, first.Departure), true
		}
	}
	return until, splits
}

// splitAlert is for those whose trip planner does not show the far half of a trip, which is a new one to it.
func (a audience) splitAlert(in plan.Incident, until transit.Seconds) *rt.Alert {
	var informed []*rt.EntitySelector
	for _, route := range in.Routes {
		if a.knows(a.Routes[route].Own) {
			informed = append(informed, &rt.EntitySelector{RouteId: new(a.routeID(route))})
		}
	}
	return a.alert(rt.Alert_REDUCED_SERVICE, informed, until, in.Text, "Vehicles run on each side of the closed section, and none runs through it.")
}

// detourID names a detour by its last vehicle, so that it stays the same from plan
// to plan while the others pass.
func (a audience) detourID(scope plan.Scope) string {
	last := scope.Stretches[len(scope.Stretches)-1]
	run := &a.Runs[last.Run]
	return fmt.Sprintf("diversion:%s:%d", a.tripKey(run), run.Itinerary()[last.To].Sequence)
}

// shuttleID is the same from whichever end a two-way shuttle's first bus leaves.
func (a audience) shuttleID(scope plan.Scope) string {
	var stops []string
	for _, call := range a.ShuttleLine(scope) {
		stops = append(stops, a.stopID(call.Stop))
	}
	if a.RunsBothWays(scope) && stops[0] > stops[len(stops)-1] {
		slices.Reverse(stops)
	}
	return "shuttle:" + strings.Join(stops, ":")
}

func (a audience) detourAlert(stops *words.StopNames, scope plan.Scope) *rt.Alert {
	o := a.Outcome
	way := o.Detour(scope)
	names, via := stops.OnDetour(scope, way), way.Via()
	from, to := names.Of(way.Calls[0]), names.Of(way.Calls[len(way.Calls)-1])

	var informed []*rt.EntitySelector
	var runs [][]plan.Visit
	trips := 0
	for i, stretch := range scope.Stretches {
		runs = append(runs, o.Calls(stretch))
		if run := &o.Runs[stretch.Run]; i == 0 || a.tripKey(run) != a.tripKey(&o.Runs[scope.Stretches[i-1].Run]) {
			informed, trips = append(informed, a.onTrip(run)...), trips+1
		}
	}
	subject, buses, call, notCall := words.Series(o, scope), "The buses that leave", "call", "do not call"
	if trips == 1 {
		subject, buses, call, notCall = subject+",", "The bus that leaves", "calls", "does not call"
	}

	effect, header := rt.Alert_DETOUR, fmt.Sprintf("%s is diverted between %s and %s", subject, from, to)
	var changes []string
	if len(via) == 0 {
		effect, header = rt.Alert_MODIFIED_SERVICE, subject+" skips "+words.Counted(len(way.LeftOut), "stop")
	} else {
		changes = append(changes, fmt.Sprintf("then %s at %s, before %s", call, names.List(via), to))
	}
	if len(way.LeftOut) > 0 {
		changes = append(changes, notCall+" at "+names.List(way.LeftOut))
	}
	description := fmt.Sprintf("%s %s at %s %s.", buses, from, departures(runs, 0), strings.Join(changes, ", and "))
	for i, v := range via {
		description += fmt.Sprintf(" From %s: %s.", names.Of(v), departures(runs, 1+i))
	}
	// Each added stop has a selector of its own. A selector's fields must all match,
	// and in the timetable these trips do not call there.
	return a.alert(effect, append(informed, a.atStops(addedAmong(via))...), lastDeparture(runs), header, description)
}

func (a audience) shuttleAlert(stops *words.StopNames, scope plan.Scope) *rt.Alert {
	o := a.Outcome
	line := o.ShuttleLine(scope)
	names, last := stops.Among(line), len(line)-1
	header := "Shuttle bus from %s to %s"
	if o.RunsBothWays(scope) {
		header = "Shuttle bus between %s and %s"
	}
	description := "It runs non-stop."
	if last > 1 {
		description = "It calls at " + names.List(line[1:last]) + "."
	}
	var runs [][]plan.Visit
	for _, stretch := range scope.Stretches {
		runs = append(runs, o.Calls(stretch))
	}
	for _, alike := range groupByEnds(runs) {
		description += fmt.Sprintf(" From %s to %s: %s.", names.Of(alike[0][0]), names.Of(alike[0][len(alike[0])-1]), departures(alike, 0))
	}
	return a.alert(rt.Alert_ADDITIONAL_SERVICE, a.atStops(line), lastDeparture(runs), fmt.Sprintf(header, names.Of(line[0]), names.Of(line[last])), description)
}

// groupByEnds groups the runs that start and end at the same stops, in the order of their first departures.
func groupByEnds(runs [][]plan.Visit) (groups [][][]plan.Visit) {
	slices.SortStableFunc(runs, func(a, b []plan.Visit) int { return cmp.Compare(a[0].Departure, b[0].Departure) })
	indexOf := map[transit.Link]int{}
	for _, run := range runs {
		ends := transit.Link{From: run[0].Stop, To: run[len(run)-1].Stop}
		if _, known := indexOf[ends]; !known {
			indexOf[ends], groups = len(groups), append(groups, nil)
		}
		groups[indexOf[ends]] = append(groups[indexOf[ends]], run)
	}
	return groups
}

// departures lists the minutes at which some runs leave one of their calls, each minute once.
func departures(runs [][]plan.Visit, call int) string {
	var times []transit.Seconds
	for _, run := range runs {
		times = append(times, run[call].Departure)
	}
	var clocks []string
	for _, t := range slices.Sorted(slices.Values(times)) {
		clocks = append(clocks, t.Clock())
	}
	return words.List(slices.Compact(clocks), "and")
}

func lastDeparture(runs [][]plan.Visit) transit.Seconds {
	last := -transit.Forever
	for _, run := range runs {
		last = max(last, run[len(run)-1].Departure)
	}
	return last
}

func (a audience) alert(effect rt.Alert_Effect, informed []*rt.EntitySelector, until transit.Seconds, header, description string) *rt.Alert {
	return &rt.Alert{
		ActivePeriod:    []*rt.TimeRange{{Start: new(uint64(a.unixTime(a.Now))), End: new(uint64(a.unixTime(until + transit.Minute)))}},
		InformedEntity:  informed,
		Effect:          &effect,
		HeaderText:      english(header),
		DescriptionText: english(description),
	}
}

func english(text string) *rt.TranslatedString {
	return &rt.TranslatedString{Translation: []*rt.TranslatedString_Translation{{Text: new(input.Printable(text)), Language: new("en")}}}
}

// onTrip selects a run's trip, if the audience knows it.
func (a audience) onTrip(run *plan.Run) []*rt.EntitySelector {
	if !a.knows(a.Routes[run.Route].Own) {
		return nil
	}
	return []*rt.EntitySelector{{RouteId: new(a.routeID(run.Route)), Trip: a.tripDescriptor(run)}}
}

// atStops selects those stops of some calls that the audience knows.
func (a audience) atStops(visits []plan.Visit) (selectors []*rt.EntitySelector) {
	for _, v := range a.known(visits) {
		selectors = append(selectors, &rt.EntitySelector{StopId: new(a.stopID(v.Stop))})
	}
	return selectors
}
