package scenario

import (
	"encoding/binary"
	"iter"
	"math"
	"slices"

	"github.com/archipel/archipel/internal/read/gtfs"
	"github.com/archipel/archipel/internal/read/roads"
	"github.com/archipel/archipel/internal/roadmap"
	"github.com/archipel/archipel/internal/transit"
)

// busTrips yields the timetable's trips that buses make.
func (p *parser) busTrips(yield func(*gtfs.Trip) bool) {
	for i := range p.Network.Trips {
		if trip := &p.Network.Trips[i]; p.Network.Routes[trip.Route].Mode == transit.Bus && !trip.IsExtra && !yield(trip) {
			return
		}
	}
}

// busStretches returns those that buses start in the hour of the horizon's middle. If
// that hour has few, it returns those of all the hours that are modelled.
func (p *parser) busStretches() []roads.Stretch {
	const few = 30
	hour := (p.Now + p.Horizon/2) / transit.Hour * transit.Hour
	if stretches := p.busStretchesBetween(hour, hour+transit.Hour); len(stretches) >= few {
		return stretches
	}
	return p.busStretchesBetween(-transit.Forever, transit.Forever)
}

// busStretchesBetween gives each stretch the mean of its times, which evens out their rounding to minutes.
func (p *parser) busStretchesBetween(from, to transit.Seconds) (stretches []roads.Stretch) {
	var trips []float64 // by stretch
	index := map[string]int{}
	for trip := range p.busTrips {
		for calls := range timedStretches(trip.Calls) {
			if calls[0].Departure < from || calls[0].Departure >= to || len(calls) == 2 && calls[0].Stop == calls[1].Stop {
				continue
			}
			var key []byte
			for _, call := range calls {
				key = binary.AppendVarint(key, int64(call.Stop))
			}
			i, known := index[string(key)]
			if !known {
				i, index[string(key)] = len(stretches), len(stretches)
				stretches, trips = append(stretches, make(roads.Stretch, len(calls)-1)), append(trips, 0)
			}
			trips[i]++
			for k, next := range calls[1:] {
				l := &stretches[i][k]
				l.From, l.To = calls[k].Stop, next.Stop
				l.Seconds += (float64(next.Arrival-calls[k].Departure) - l.Seconds) / trips[i]
			}
		}
	}
	return stretches
}

// timedStretches yields the calls from each one that has a time in the feed to the next.
func timedStretches(calls []gtfs.Call) iter.Seq[[]gtfs.Call] {
	return func(yield func([]gtfs.Call) bool) {
		first := 0
		for last := 1; last < len(calls); last++ {
			if calls[last].IsInterpolated {
				continue
			}
			if !yield(calls[first : last+1]) {
				return
			}
			first = last
		}
	}
}

// busHeadings returns, for each stop of a bus, the clearly different directions in which buses pass it.
func (p *parser) busHeadings() map[transit.StopIndex][]transit.Vector {
	const clearly = 45 // degrees
	atlas := roadmap.NewAtlas(p.Courses, nil)
	headings, seen := map[transit.StopIndex][]transit.Vector{}, map[[3]transit.StopIndex]bool{}
	for trip := range p.busTrips {
		for k, call := range trip.Calls {
			around := [3]transit.StopIndex{trip.Calls[max(k-1, 0)].Stop, call.Stop, trip.Calls[min(k+1, len(trip.Calls)-1)].Stop}
			if seen[around] {
				continue
			}
			seen[around] = true
			heading, known := p.headingAt(around, atlas), headings[call.Stop]
			isAlike := func(h transit.Vector) bool { return math.Abs(h.AngleTo(heading)) < clearly }
			if heading.Length() > 0 && !slices.ContainsFunc(known, isAlike) {
				known = append(known, heading)
			}
			headings[call.Stop] = known
		}
	}
	return headings
}

// headingAt returns the direction of a bus at the second of three stops: that of its shape there, or else from the first to the third.
func (p *parser) headingAt(stops [3]transit.StopIndex, atlas *roadmap.Atlas) transit.Vector {
	in, out := atlas.OnRoute(transit.Link{From: stops[0], To: stops[1]}), atlas.OnRoute(transit.Link{From: stops[1], To: stops[2]})
	const shortest = 1 // metre
	if out != nil && out[0].Offset(out[1]).Length() > shortest {
		return out[0].Offset(out[1])
	}
	if last := len(in) - 1; in != nil && in[last-1].Offset(in[last]).Length() > shortest {
		return in[last-1].Offset(in[last])
	}
	return p.Network.Stops[stops[0]].Offset(p.Network.Stops[stops[2]].Position)
}
