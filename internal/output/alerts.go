package output

import (
	"fmt"
	"slices"
	"strings"

	rt "github.com/MobilityData/gtfs-realtime-bindings/golang/gtfs"

	"github.com/archipel/archipel/internal/output/words"
	"github.com/archipel/archipel/internal/plan"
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
	for i, m := range Messages(o) {
		switch scope := o.Orders[i]; {
		case m == Message{}:
		case o.Plan.Orders[i].Kind == plan.DetourOrder:
			add(a.detourID(scope), a.detourAlert(scope, m))
		default:
			add(a.shuttleID(scope), a.alert(rt.Alert_ADDITIONAL_SERVICE, a.atStops(o.ShuttleLine(scope)), lastDeparture(callsOf(o, scope)), m))
		}
	}
	names := words.NewStopNames(o)
	for _, runs := range [][]plan.Run{o.Runs, o.Finishing} {
		for i := range runs {
			if slices.ContainsFunc(runs[i].Underway, isAdded) {
				add("underway:"+a.tripKey(&runs[i]), a.underwayAlert(names, &runs[i]))
			}
		}
	}
	for _, in := range o.Incidents {
		if until, splits := a.lastSplit(in); splits && a.isOrdered == nil {
			add("split:"+a.routeID(in.Routes[0]), a.splitAlert(in, until))
		}
	}
	return a.message(entities)
}

func isAdded(v plan.Visit) bool { return v.Sequence == plan.Added }

func addedAmong(calls []plan.Visit) []plan.Visit {
	return slices.DeleteFunc(slices.Clone(calls), func(v plan.Visit) bool { return !isAdded(v) })
}

func (a audience) underwayAlert(stops *words.StopNames, run *plan.Run) *rt.Alert {
	informed := append(a.onTrip(run), a.atStops(addedAmong(run.Underway))...)
	return a.alert(rt.Alert_DETOUR, informed, run.Underway[len(run.Underway)-1].Departure, underwayMessage(a.Outcome, stops, run))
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
	return a.alert(rt.Alert_REDUCED_SERVICE, informed, until, newMessage(in.Text, a.Language.Say("alert.split")))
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

func (a audience) detourAlert(scope plan.Scope, m Message) *rt.Alert {
	effect, via := rt.Alert_DETOUR, a.Detour(scope).Via()
	if len(via) == 0 {
		effect = rt.Alert_MODIFIED_SERVICE
	}
	var informed []*rt.EntitySelector
	for _, run := range tripsOf(a.Outcome, scope) {
		informed = append(informed, a.onTrip(run)...)
	}
	// Each added stop has a selector of its own. A selector's fields must all match,
	// and in the timetable these trips do not call there.
	return a.alert(effect, append(informed, a.atStops(addedAmong(via))...), lastDeparture(callsOf(a.Outcome, scope)), m)
}

func lastDeparture(runs [][]plan.Visit) transit.Seconds {
	last := -transit.Forever
	for _, run := range runs {
		last = max(last, run[len(run)-1].Departure)
	}
	return last
}

func (a audience) alert(effect rt.Alert_Effect, informed []*rt.EntitySelector, until transit.Seconds, m Message) *rt.Alert {
	return &rt.Alert{
		ActivePeriod:    []*rt.TimeRange{{Start: new(uint64(a.unixTime(a.Now))), End: new(uint64(a.unixTime(until + transit.Minute)))}},
		InformedEntity:  informed,
		Effect:          &effect,
		HeaderText:      a.tagged(m.Header),
		DescriptionText: a.tagged(m.Description),
	}
}

// tagged marks a text with its language.
func (a audience) tagged(text string) *rt.TranslatedString {
	return &rt.TranslatedString{Translation: []*rt.TranslatedString_Translation{{Text: &text, Language: new(a.Language.String())}}}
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
