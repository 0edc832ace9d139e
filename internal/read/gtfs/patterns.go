package gtfs

import (
	"cmp"
	"encoding/binary"
	"iter"
	"slices"

	"github.com/archipel/archipel/internal/transit"
)

// Pattern is a sequence of stops that some of a route's trips follow.
type Pattern struct {
	Stops []transit.StopIndex
	Trips int
}

// Patterns returns, for each of a feed's routes, the patterns of some trips, the commonest first.
// Each trip comes with the number of times that it counts.
func Patterns(routes int, trips iter.Seq2[*Trip, int]) [][]*Pattern {
	patterns, seen := make([][]*Pattern, routes), map[string]*Pattern{}
	for trip, count := range trips {
		key := binary.AppendVarint(nil, int64(trip.Route))
		for _, call := range trip.Calls {
			key = binary.AppendVarint(key, int64(call.Stop))
		}
		p := seen[string(key)]
		if p == nil {
			p = new(Pattern)
			for _, call := range trip.Calls {
				p.Stops = append(p.Stops, call.Stop)
			}
			seen[string(key)], patterns[trip.Route] = p, append(patterns[trip.Route], p)
		}
		p.Trips += count
	}
	for _, own := range patterns {
		slices.SortStableFunc(own, func(a, b *Pattern) int { return cmp.Compare(b.Trips, a.Trips) })
	}
	return patterns
}
