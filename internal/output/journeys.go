package output

import (
	"fmt"
	"slices"

	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/transit"
)

// journey is a trip as a trip planner is to see it, where that is not as the timetable has it.
type journey struct {
	id    string    // of its entity, and of the trip if that is new
	run   *plan.Run // the first of the trip that it is, or is a part of; nil for a spare bus
	kind  journeyKind
	route transit.RouteIndex
	ahead []plan.Visit
}

type journeyKind uint8

const (
	retimed   journeyKind = iota // it makes calls of the timetable, in their order
	cancelled                    // it carries nobody
	replaced                     // it has other calls
	extra                        // it is a trip that realtime data added
	brandNew                     // it is a spare run, or what is left of a trip beyond a closure
)

// journeys lists all that the incidents, the realtime data and the plan have changed, of the routes that the audience knows.
func (a audience) journeys() (list []journey) {
	routes := a.routesByStop()
	for rest := a.Runs; len(rest) > 0; {
		n := 1
		for n < len(rest) && rest[n].Vehicle == "" && rest[n].Scheduled == nil { // the runs of one trip are neighbours
			n++
		}
		if first := &rest[0]; first.Vehicle != "" {
			list = a.appendSpareRun(list, first, routes)
		} else {
			list = a.appendTrip(list, rest[:n])
		}
		rest = rest[n:]
	}
	for i := range a.Finishing {
		list = a.appendTrip(list, a.Finishing[i:i+1])
	}
	return list
}

// appendTrip appends the journeys of one trip. Nobody can ride from one of its runs
// to the next, so the first is the trip itself, and each of the others a new one.
func (a audience) appendTrip(list []journey, runs []plan.Run) []journey {
	first := &runs[0]
	if !a.knows(a.Routes[first.Route].Own) || !a.hearsOf(runs) {
		return list
	}
	main, beyond := first.Ahead(), runs[1:]
	if len(first.Past) == 0 && len(main) == 1 { // it ends where it starts
		main = nil
		if len(beyond) > 0 {
			main, beyond = beyond[0].Ahead(), beyond[1:]
		}
	}
	j := journey{a.tripKey(first), first, retimed, first.Route, a.known(main)}
	change := first.Identity.Change
	switch {
	case change == transit.Extra:
		j.kind = extra
	case change == transit.Rerouted || !followsTimetable(first, j.ahead):
		j.kind = replaced
	}
	if len(j.ahead) == 0 || j.kind != retimed && len(j.calls(a.Now)) < 2 {
		j.kind = cancelled
	}
	isAsPublished := change == transit.AsPublished && slices.Equal(j.ahead, first.Scheduled)
	if !isAsPublished && (j.kind != cancelled || change != transit.Extra) {
		list = append(list, j)
	}
	for _, run := range beyond {
		id := fmt.Sprintf("%s#%d", a.tripKey(first), run.Baseline[0].Sequence)
		list = a.appendNew(list, journey{id, first, brandNew, first.Route, a.known(run.Ahead())})
	}
	return list
}

// appendSpareRun names a run by its end, which stays the same while it makes its calls.
func (a audience) appendSpareRun(list []journey, run *plan.Run, routes map[transit.StopIndex]transit.RouteIndex) []journey {
	calls := run.Itinerary()
	j := journey{id: run.Vehicle + "@" + calls[len(calls)-1].Arrival.String(), kind: brandNew, ahead: a.known(calls)}
	// A new trip needs a route of the timetable.
	j.route = transit.RouteIndex(slices.IndexFunc(a.Routes, func(r transit.Route) bool { return a.knows(r.Own) }))
	for _, v := range slices.Backward(j.ahead) {
		if route, served := routes[v.Stop]; served {
			j.route = route
		}
	}
	return a.appendNew(list, j)
}

func (a audience) appendNew(list []journey, j journey) []journey {
	if len(j.calls(a.Now)) < 2 || j.route < 0 {
		return list
	}
	return append(list, j)
}

// routesByStop returns a route of the audience's for each stop that has one. It is one that is closed there, if any is.
func (a audience) routesByStop() map[transit.StopIndex]transit.RouteIndex {
	routes := map[transit.StopIndex]transit.RouteIndex{}
	if len(a.Runs) == 0 || a.Runs[len(a.Runs)-1].Vehicle == "" {
		return routes // no spare run needs them
	}
	note := func(stop transit.StopIndex, route transit.RouteIndex) {
		if _, taken := routes[stop]; !taken && a.knows(a.Routes[route].Own) {
			routes[stop] = route
		}
	}
	for _, in := range a.Incidents {
		for _, link := range in.Section {
			for _, route := range in.Routes {
				note(link.From, route)
				note(link.To, route)
			}
		}
	}
	for i := range a.Runs {
		for _, v := range a.Runs[i].Scheduled {
			note(v.Stop, a.Runs[i].Route)
		}
	}
	return routes
}

// known leaves out the calls at stops that the audience has no id for.
func (a audience) known(calls []plan.Visit) []plan.Visit {
	isForeign := func(v plan.Visit) bool { return !a.knows(a.Stops[v.Stop].Own) }
	if !slices.ContainsFunc(calls, isForeign) {
		return calls
	}
	return slices.DeleteFunc(slices.Clone(calls), isForeign)
}

// dueFrom returns a trip's published calls that are still ahead. They include any past
// ones that the first of some calls shows to be unmade.
func dueFrom(run *plan.Run, ahead []plan.Visit) []plan.Visit {
	i := slices.IndexFunc(run.Past, func(v plan.Visit) bool { return len(ahead) > 0 && v.Sequence == ahead[0].Sequence })
	if i < 0 {
		return run.Scheduled
	}
	return slices.Concat(run.Past[i:], run.Scheduled)
}

// followsTimetable reports whether some calls can be told as updates to a trip's own. Those of a
// service with headways cannot if any is skipped: all of its updates must be UNSCHEDULED.
func followsTimetable(run *plan.Run, ahead []plan.Visit) bool {
	for _, due := range dueFrom(run, ahead) {
		isMade := len(ahead) > 0 && ahead[0].Sequence == due.Sequence && ahead[0].Stop == due.Stop
		if run.Identity.HasHeadway && (!isMade || ahead[0].IsClosed() && !due.IsClosed()) {
			return false
		}
		if isMade {
			ahead = ahead[1:]
		}
	}
	return len(ahead) == 0
}

// calls returns the whole journey, from its start, without the calls that are closed. The times
// of those that are made are not known: they are the timetable's, or as much earlier as they must be.
func (j journey) calls(now transit.Seconds) []plan.Visit {
	var calls []plan.Visit
	if j.kind != brandNew && len(j.ahead) > 0 {
		madeBy := min(now-1, j.ahead[0].Arrival)
		for _, v := range j.run.Past {
			if !slices.ContainsFunc(j.ahead, func(other plan.Visit) bool { return other.Sequence == v.Sequence }) {
				v.Arrival, v.Departure = min(v.Arrival, madeBy), min(v.Departure, madeBy)
				calls = append(calls, v)
			}
		}
	}
	return slices.DeleteFunc(append(calls, j.ahead...), plan.Visit.IsClosed)
}
