package watch

import (
	"cmp"
	"slices"

	"github.com/archipel/archipel/internal/read/gtfs"
	"github.com/archipel/archipel/internal/read/scenario"
	"github.com/archipel/archipel/internal/transit"
)

const (
	// frequent is the longest headway at which passengers come without a timetable.
	frequent = 20 * transit.Minute
	// noticeable is the least change of a headway that is a disturbance.
	noticeable = 3 * transit.Minute
)

// departure is a vehicle leaving a stop.
type departure struct {
	trip    *gtfs.Trip
	due, at transit.Seconds
	missing bool // cancelled, or it skips the stop
}

// headways looks for gaps and bunching on each link of each route.
func (d *detector) headways() {
	type track struct {
		route transit.RouteIndex
		transit.Link
	}
	var tracks []track
	departures := map[track][]departure{}
	add := func(route transit.RouteIndex, from, to transit.StopIndex, p departure) {
		on := track{route, transit.Link{From: from, To: to}}
		if departures[on] == nil {
			tracks = append(tracks, on)
		}
		departures[on] = append(departures[on], p)
	}
	for i := range d.Network.Trips {
		trip, p := &d.Network.Trips[i], d.PredictionOf(transit.TripIndex(i))
		if trip.IsExtra {
			continue
		}
		for k, call := range trip.Calls[:len(trip.Calls)-1] {
			made := k
			if p.Change == transit.Rerouted {
				made = slices.IndexFunc(p.Calls, func(c scenario.PredictedCall) bool { return c.Stop == call.Stop })
			}
			seen := departure{trip: trip, due: call.Departure, missing: true}
			if made >= 0 {
				seen.at, seen.missing = p.Calls[made].Leaves, p.Calls[made].Skipped || d.cancelled[p.Trip]
			}
			add(trip.Route, call.Stop, trip.Calls[k+1].Stop, seen)
		}
	}
	for _, on := range tracks {
		d.headwaysAt(on.From, departures[on])
	}
}

// headwaysAt compares each headway with the timetable's longest and shortest
// about that time, so that a timetable that is uneven by design raises nothing.
func (d *detector) headwaysAt(stop transit.StopIndex, departures []departure) {
	due := make([]transit.Seconds, len(departures))
	for i, p := range departures {
		due[i] = p.due
	}
	slices.Sort(due)
	departures = slices.DeleteFunc(departures, func(p departure) bool { return p.missing })
	slices.SortStableFunc(departures, func(a, b departure) int { return cmp.Compare(a.at, b.at) })
	for i := 1; i < len(departures); i++ {
		ahead, p := departures[i-1], departures[i]
		// Feeds drop the calls that have been made, so only those to come have a known time.
		if ahead.at < d.Now || p.due >= d.Now+d.Horizon {
			continue
		}
		shortest, longest := scheduledHeadways(due, min(ahead.due, p.due), max(ahead.due, p.due))
		headway := p.at - ahead.at
		gap, bunching := tripKey("gap", p.trip), tripKey("bunching", p.trip)
		switch seen := (disturbance{size: headway, until: p.at}); {
		case longest > frequent:
			// Passengers time their arrival, so the headway does not matter.
		case isGap(headway+d.margin(gap), longest):
			seen.key = gap
			d.add(d.at(p.trip, stop, "watch.gap", seen, "minutes", minutes(headway), "planned", minutes(longest)))
		case isBunched(headway-d.margin(bunching), shortest):
			seen.key, seen.size = bunching, shortest-headway
			d.add(d.at(p.trip, stop, "watch.bunching", seen, "minutes", minutes(headway), "planned", minutes(shortest)))
		}
	}
}

// isGap reports whether a headway is at least one and a half times the planned one, and noticeably longer.
func isGap(headway, planned transit.Seconds) bool {
	return 2*headway >= 3*planned && headway >= planned+noticeable
}

// isBunched reports whether a headway is at most a quarter of the planned one, and noticeably shorter.
func isBunched(headway, planned transit.Seconds) bool {
	return 4*headway <= planned && headway <= planned-noticeable
}

// scheduledHeadways returns the range of the headways between two of the sorted departures.
func scheduledHeadways(due []transit.Seconds, from, to transit.Seconds) (shortest, longest transit.Seconds) {
	shortest = to - from
	first, _ := slices.BinarySearch(due, from)
	for i := first + 1; i < len(due) && due[i] <= to; i++ {
		shortest, longest = min(shortest, due[i]-due[i-1]), max(longest, due[i]-due[i-1])
	}
	return shortest, longest
}
