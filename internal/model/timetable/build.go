package timetable

import (
	"maps"
	"slices"

	"github.com/archipel/archipel/internal/read/gtfs"
	"github.com/archipel/archipel/internal/read/scenario"
	"github.com/archipel/archipel/internal/transit"
)

// Undisturbed returns the runs of a scenario's day as if nothing had happened.
func Undisturbed(s *scenario.Scenario) *Timetable {
	noIncidents := *s
	noIncidents.Incidents, noIncidents.Predictions = nil, nil
	t := build(&noIncidents, func(trip *gtfs.Trip) bool { return !trip.IsExtra })
	t.Connect(s.Network)
	return t
}

// Disturbed returns the runs that a scenario's incidents leave. Call Connect before timing them.
func Disturbed(s *scenario.Scenario) *Timetable {
	return build(s, func(*gtfs.Trip) bool { return true })
}

func build(s *scenario.Scenario, runs func(*gtfs.Trip) bool) *Timetable {
	t := &Timetable{Now: s.Now, End: s.Now + s.Horizon}
	for _, stop := range s.Network.Stops {
		t.Roads.Positions = append(t.Roads.Positions, stop.Position)
	}
	t.Roads.Known = slices.SortedFunc(maps.Values(s.Drives), compareDrives)

	t.closeStops(s.Incidents)
	incidents, closed := indexIncidents(s), t.closedByStop()
	for i := range s.Network.Trips {
		trip := &s.Network.Trips[i]
		if !runs(trip) || trip.Calls[0].Departure >= t.End+transit.Tail {
			continue
		}
		if p := s.PredictionOf(transit.TripIndex(i)); len(p.Ahead()) > 0 && !incidents.haveEnded(p, s.Now) {
			d := newTripDraft(trip, p, s.Network.Routes[trip.Route].Mode)
			incidents.apply(d, &t.Roads)
			t.Runs = d.appendRuns(t.Runs, closed)
		}
	}
	for _, in := range s.Incidents {
		if in.Kind == scenario.RoadClosure {
			t.Roads.close(in.Section)
		}
	}
	return t
}

func (t *Timetable) closeStops(incidents []scenario.Incident) {
	for _, in := range incidents {
		if in.Kind != scenario.StopClosure {
			continue
		}
		if in.Start <= t.Now {
			in.Start = -transit.Forever // it also holds for a vehicle that already stands there
		}
		for _, stop := range in.Stops {
			t.Closed = append(t.Closed, ClosedStop{stop, in.Start, in.End})
		}
	}
}

// closedStops has the times at which each stop is closed.
type closedStops map[transit.StopIndex][]ClosedStop

func (t *Timetable) closedByStop() closedStops {
	closed := closedStops{}
	for _, c := range t.Closed {
		closed[c.Stop] = append(closed[c.Stop], c)
	}
	return closed
}

func (closed closedStops) at(stop transit.StopIndex, t transit.Seconds) bool {
	return slices.ContainsFunc(closed[stop], func(c ClosedStop) bool { return c.Start <= t && t < c.End })
}
