package scenario

import (
	"cmp"
	"maps"
	"slices"

	"github.com/archipel/archipel/internal/read/gtfs"
	"github.com/archipel/archipel/internal/transit"
)

// ranking scores routes.
type ranking map[transit.RouteIndex]float64

// top returns up to n routes with a positive score, the highest first.
func (r ranking) top(n int) []transit.RouteIndex {
	routes := slices.DeleteFunc(slices.Sorted(maps.Keys(r)), func(route transit.RouteIndex) bool { return r[route] <= 0 })
	slices.SortStableFunc(routes, func(a, b transit.RouteIndex) int { return cmp.Compare(r[b], r[a]) })
	return routes[:min(n, len(routes))]
}

// callsInHorizon returns a trip's calls within the horizon.
func (p *parser) callsInHorizon(trip *gtfs.Trip) []gtfs.Call {
	from := func(t transit.Seconds) int {
		i, _ := slices.BinarySearchFunc(trip.Calls, t, func(c gtfs.Call, t transit.Seconds) int { return cmp.Compare(c.Departure, t) })
		return i
	}
	return trip.Calls[from(p.Now):from(p.end())]
}

// linesHit returns the routes that suffer most, the worst first. A score is,
// roughly, minutes of lateness: an incident that names a line outweighs any.
func (p *parser) linesHit() []transit.RouteIndex {
	const (
		maxLines = 10
		named    = 1000 // the score for being named by an incident
		perTrip  = 30   // for a trip that an incident names, and the most for a predicted delay
		perCall  = 2    // for a call at a stop that is closed or crowded, and for a trip that is rerouted
	)
	hit, closed := ranking{}, map[transit.StopIndex]bool{}
	for _, in := range p.Incidents {
		for _, route := range in.Routes {
			hit[route] += named
		}
		for _, trip := range in.Trips {
			hit[p.Network.Trips[trip].Route] += perTrip + float64(in.By/transit.Minute)
		}
		for _, stop := range in.Stops {
			closed[stop] = closed[stop] || in.Kind != Delay
		}
	}
	for i := range p.Network.Trips {
		for _, call := range p.callsInHorizon(&p.Network.Trips[i]) {
			if closed[call.Stop] {
				hit[p.Network.Trips[i].Route] += perCall
			}
		}
	}
	for _, prediction := range p.Predictions {
		route := p.Network.Trips[prediction.Trip].Route
		hit[route] += float64(min(p.lateness(prediction)/transit.Minute, perTrip))
		if p.isRerouted(prediction) {
			hit[route] += perCall
		}
	}
	return hit.top(maxLines)
}

// stationsOf returns the stops along an incident's section, in the order of the
// trip that covers most of it.
func (p *parser) stationsOf(in *Incident) []transit.StopIndex {
	var longest []gtfs.Call
	for _, trip := range p.Network.Trips {
		if !slices.Contains(in.Routes, trip.Route) {
			continue
		}
		for first, i := 0, 1; i < len(trip.Calls); i++ {
			if !in.hits(trip.Calls[i-1].Stop, trip.Calls[i].Stop) {
				first = i
			} else if i+1-first > len(longest) {
				longest = trip.Calls[first : i+1]
			}
		}
	}
	return stopsOf(longest)
}

// stopsOf returns the stops of some calls, once each.
func stopsOf(calls []gtfs.Call) []transit.StopIndex {
	var stops []transit.StopIndex
	for _, call := range calls {
		if !slices.Contains(stops, call.Stop) {
			stops = append(stops, call.Stop)
		}
	}
	return stops
}

// spreadSample keeps up to n stops, evenly spread, with the first and the last.
func spreadSample(stops []transit.StopIndex, n int) []transit.StopIndex {
	if len(stops) <= n {
		return stops
	}
	kept := make([]transit.StopIndex, n)
	for i := range kept {
		kept[i] = stops[i*(len(stops)-1)/(n-1)]
	}
	return kept
}

// neededDestinations returns the stops that an estimated demand must have among its
// destinations if the incidents are to hurt anybody, the most needed first.
func (p *parser) neededDestinations() []transit.StopIndex {
	const stopsPerLine, stopsPerPlace, incidentsUsed = 6, 2, 8
	var stops []transit.StopIndex
	for i, in := range p.Incidents[:min(incidentsUsed, len(p.Incidents))] {
		stops = slices.Concat(stops, spreadSample(p.stationsOf(&p.Incidents[i]), stopsPerLine), spreadSample(in.Stops, stopsPerPlace))
	}
	for _, route := range p.linesHit() {
		var longest []gtfs.Call
		for _, trip := range p.Network.Trips {
			if trip.Route == route && len(trip.Calls) > len(longest) {
				longest = trip.Calls
			}
		}
		stops = append(stops, spreadSample(stopsOf(longest), stopsPerLine)...)
	}
	return stops
}
