package timetable

import (
	"slices"

	"github.com/archipel/archipel/internal/read/scenario"
	"github.com/archipel/archipel/internal/transit"
)

// incidentIndex finds the incidents that disturb a trip.
type incidentIndex struct {
	byRoute map[transit.RouteIndex][]sectionIncident
	byTrip  map[transit.TripIndex][]*scenario.Incident
}

// sectionIncident is an incident on some links.
type sectionIncident struct {
	*scenario.Incident
	links map[transit.Link]bool
}

func indexIncidents(s *scenario.Scenario) incidentIndex {
	index := incidentIndex{
		byRoute: map[transit.RouteIndex][]sectionIncident{},
		byTrip:  map[transit.TripIndex][]*scenario.Incident{},
	}
	for i := range s.Incidents {
		in := &s.Incidents[i]
		switch in.Kind {
		case scenario.Closure, scenario.Slowdown, scenario.RoadClosure:
			section := sectionIncident{in, map[transit.Link]bool{}}
			for _, link := range in.Section {
				section.links[link] = true
			}
			for _, route := range slices.Compact(slices.Sorted(slices.Values(in.Routes))) {
				index.byRoute[route] = append(index.byRoute[route], section)
			}
		case scenario.Delay, scenario.Cancellation:
			for _, trip := range in.Trips {
				index.byTrip[trip] = append(index.byTrip[trip], in)
			}
		}
	}
	return index
}

// haveEnded reports whether a trip was cancelled before now, and has since come to the call at which it ends.
func (index incidentIndex) haveEnded(p scenario.Prediction, now transit.Seconds) bool {
	return p.Next > 0 && slices.ContainsFunc(index.byTrip[p.Trip], func(in *scenario.Incident) bool {
		return in.Kind == scenario.Cancellation && in.Start < now && in.Start <= p.Calls[p.Next-1].Leaves
	})
}

func (index incidentIndex) apply(d *tripDraft, roads *Roads) {
	for _, in := range index.byRoute[d.trip.Route] {
		d.applyToSection(in)
	}
	d.addDetours(roads)
	for _, in := range index.byTrip[d.trip.Index] {
		d.applyToCall(in)
	}
}

// applyToSection applies an incident to each of its links that the trip is due
// to enter while it lasts. A closure also takes those that come straight after.
func (d *tripDraft) applyToSection(in sectionIncident) {
	inside := false
	for i := 1; i < len(d.calls); i++ {
		from, to := &d.calls[i-1], &d.calls[i]
		during := in.Start <= from.due() && from.due() < in.End
		inside = (during || inside && in.Kind != scenario.Slowdown) && in.links[transit.Link{From: from.Stop, To: to.Stop}]
		switch {
		case !inside:
		case in.Kind == scenario.Slowdown:
			added := min(float64(to.Arrival-from.Departure)*(in.Factor-1), float64(transit.Forever))
			d.extra[i] = capped(d.extra[i] + transit.Seconds(added))
		case in.Kind == scenario.RoadClosure && d.mode == transit.Bus:
			d.bypassed[i] = true
		default:
			d.cut[i] = true
		}
	}
}

// addDetours adds the time of a detour to each stretch of closed road.
func (d *tripDraft) addDetours(roads *Roads) {
	entry := 0
	for i := 1; i < len(d.calls); i++ {
		if !d.bypassed[i] {
			entry = i
		} else if i+1 == len(d.calls) || !d.bypassed[i+1] {
			from, to := &d.calls[entry], &d.calls[i]
			scheduled := to.Arrival - from.Departure
			d.extra[i] += roads.detourTime(from.Stop, to.Stop, scheduled) - scheduled
		}
	}
}

// applyToCall delays or ends the trip at the first call that an incident concerns.
func (d *tripDraft) applyToCall(in *scenario.Incident) {
	i := slices.IndexFunc(d.calls, func(c Call) bool {
		return c.due() >= in.Start && (in.Kind == scenario.Cancellation || slices.Contains(in.Stops, c.Stop))
	})
	switch {
	case i < 0:
	case in.Kind == scenario.Cancellation:
		d.calls = d.calls[:i+1]
	default:
		d.calls[i].Delay = capped(d.calls[i].Delay + in.By)
	}
}
