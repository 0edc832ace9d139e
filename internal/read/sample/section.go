package sample

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/archipel/archipel/internal/read/gtfs"
	"github.com/archipel/archipel/internal/transit"
)

// busEquivalents is how many buses a vehicle of each mode is worth.
var busEquivalents = [transit.Modes]float64{transit.Bus: 1, transit.Tram: 3, transit.Metro: 10, transit.Rail: 5, transit.Other: 0.25}

// line is a route's service in an hour.
type line struct {
	longest gtfs.Trip
	supply  float64 // its trips, in bus equivalents
	stops   map[transit.StopIndex]bool
}

// sparesNeeded returns how many spare buses could stand in for the line over a
// section, up to what a depot may have at hand.
func (l *line) sparesNeeded() int {
	const runsAnHour, maxSpares = 5, 16
	return min(1+int(math.Ceil(l.supply/runsAnHour)), maxSpares)
}

// mostVulnerableSection returns a section whose closure would hurt, and its line:
// one in the middle of a busy line, with little other service nearby. It prefers one
// whose ends have names that close both directions.
func mostVulnerableSection(feed *gtfs.Feed, n *gtfs.Network) (weakest *line, section []transit.StopIndex) {
	const candidates = 30
	lines := linesOf(n)
	worst := -1.0
	for _, l := range lines[:min(candidates, len(lines))] {
		way := outward(l.longest.Calls)
		ownShare := make([]float64, len(way)) // of all the service near each stop
		for i, stop := range way {
			ownShare[i] = l.supply / supplyNear(n.Stops, lines, stop)
		}
		for first := range way[1:] {
			last := sectionEnd(n.Stops, way, first)
			length := min(longWalk, n.Stops[way[first]].To(n.Stops[way[last]].Position))
			through := float64((first+1)*(len(way)-last)) / float64(len(way)) // grows with the journeys that cross it
			harm := l.supply * through * float64(length) * mean(ownShare[first:last+1])
			if harm <= worst {
				continue
			}
			if _, _, bothWays := l.endNames(feed, way[first], way[last]); !bothWays {
				harm = 0
			}
			if harm > worst {
				worst, weakest, section = harm, l, way[first:last+1]
			}
		}
	}
	return weakest, section
}

// linesOf returns the lines, the busiest first.
func linesOf(n *gtfs.Network) []*line {
	byRoute := map[transit.RouteIndex]*line{}
	for _, trip := range n.Trips {
		if byRoute[trip.Route] == nil {
			byRoute[trip.Route] = &line{stops: map[transit.StopIndex]bool{}}
		}
		l := byRoute[trip.Route]
		l.supply += busEquivalents[n.Routes[trip.Route].Mode]
		if len(trip.Calls) > len(l.longest.Calls) {
			l.longest = trip
		}
		for _, call := range trip.Calls {
			l.stops[call.Stop] = true
		}
	}
	return slices.SortedFunc(maps.Values(byRoute), func(a, b *line) int {
		return cmp.Or(cmp.Compare(b.supply, a.supply), cmp.Compare(a.longest.Route, b.longest.Route))
	})
}

// outward returns a trip's stops up to where it first comes back to one.
func outward(calls []gtfs.Call) []transit.StopIndex {
	var way []transit.StopIndex
	for _, call := range calls {
		if !slices.Contains(way, call.Stop) {
			way = append(way, call.Stop)
		} else if call.Stop != way[len(way)-1] {
			break
		}
	}
	return way
}

// supplyNear sums the supply of the lines that call within a walk of a stop.
func supplyNear(stops []transit.Stop, lines []*line, at transit.StopIndex) (supply float64) {
	const nearbyDegrees = 0.01 // of latitude, about 1 km: a quick test before the exact distance
	var near []transit.StopIndex
	for i, s := range stops {
		if math.Abs(s.Lat-stops[at].Lat) < nearbyDegrees && s.To(stops[at].Position) <= transit.WalkRadius {
			near = append(near, transit.StopIndex(i))
		}
	}
	for _, l := range lines {
		if slices.ContainsFunc(near, func(s transit.StopIndex) bool { return l.stops[s] }) {
			supply += l.supply
		}
	}
	return supply
}

// longWalk is further than most would walk round a closure.
const longWalk transit.Metres = 2500

// sectionEnd returns where a section from a stop becomes too long to walk, or reaches the most links.
func sectionEnd(stops []transit.Stop, way []transit.StopIndex, first int) int {
	const maxLinks = 10
	last := first + 1
	for last+1 < len(way) && last-first < maxLinks && stops[way[first]].To(stops[way[last]].Position) < longWalk {
		last++
	}
	return last
}

func mean(values []float64) (m float64) {
	for _, v := range values {
		m += v / float64(len(values))
	}
	return m
}
