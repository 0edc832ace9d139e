package scenario

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/archipel/archipel/internal/transit"
)

// pairSet is the pairs of stops between which a bus may go off its route.
type pairSet struct {
	stops []transit.Stop
	pairs map[transit.Link]bool
}

func (s pairSet) isFull() bool { return len(s.pairs) > maxLinks }

// add adds the pairs from some stops to others that are within a reach, in a straight line.
func (s pairSet) add(from, to []transit.StopIndex, reach transit.Metres) {
	const metresPerDegree = 110_000 // of latitude, at least: a quick test before the exact distance
	for i := 0; i < len(from) && !s.isFull(); i++ {
		a := s.stops[from[i]].Position
		for _, stop := range to {
			if b := s.stops[stop].Position; stop != from[i] && math.Abs(a.Lat-b.Lat)*metresPerDegree <= float64(reach) && a.To(b) <= reach {
				s.pairs[transit.Link{From: from[i], To: stop}] = true
			}
		}
	}
}

// drivenPairs returns, sorted, every pair of stops whose road time a plan or one of the closedStretches may need.
func (p *parser) drivenPairs(closed [][]transit.StopIndex) []transit.Link {
	set := pairSet{p.Network.Stops, map[transit.Link]bool{}}
	for i, patterns := range p.busPatternsByRule() {
		rule := p.Rules[i]
		added, own := sorted(slices.Concat(rule.MayServe...)), sorted(slices.Concat(patterns...))
		if own == nil {
			continue
		}
		set.add(own, added, rule.Reach)
		set.add(added, own, rule.Reach)
		set.add(added, added, rule.Reach)
		for _, stops := range patterns {
			// A bus may go back to a call that it has put off.
			first := 0
			for k, stop := range stops {
				if !rule.MaySkipAll && !slices.Contains(rule.MaySkip, stop) {
					first = k + 1
				}
				set.add(stops[k:k+1], stops[min(first, k):k], rule.Reach)
			}
		}
	}
	for _, group := range p.Reserve {
		line := sorted(slices.Concat(group.MayServe...))
		set.add(append(slices.Clone(line), group.Stop), line, math.MaxInt32) // it may run empty any distance
	}
	for _, stops := range closed {
		set.add(stops[:1], stops[len(stops)-1:], math.MaxInt32)
	}
	if set.isFull() {
		p.top.fail("buses may be sent between more pairs of stops than the limit of %d; name fewer in may_serve, or lower reach", maxLinks)
		return nil
	}
	return slices.SortedFunc(maps.Keys(set.pairs), transit.CompareLinks)
}

// busPatternsByRule returns, for each rule, the different itineraries of the buses that it covers within the horizon.
func (p *parser) busPatternsByRule() [][]pattern {
	byRule, seen := make([][]pattern, len(p.Rules)), map[string]bool{}
	for i, trip := range p.Network.Trips {
		rule := p.RuleFor(trip.Route)
		if rule < 0 || p.Network.Routes[trip.Route].Mode != transit.Bus {
			continue
		}
		prediction := p.PredictionOf(transit.TripIndex(i))
		if ahead := prediction.Ahead(); len(ahead) < 2 || ahead[0].Leaves >= p.end() {
			continue
		}
		stops := make(pattern, len(prediction.Calls))
		for k, call := range prediction.Calls {
			stops[k] = call.Stop
		}
		if key := fmt.Sprint(rule, stops); !seen[key] {
			seen[key], byRule[rule] = true, append(byRule[rule], stops)
		}
	}
	return byRule
}

// closedStretches returns the stops of each stretch of an itinerary whose road is closed.
func (p *parser) closedStretches() (stretches [][]transit.StopIndex) {
	for _, in := range p.Incidents {
		if in.Kind != RoadClosure {
			continue
		}
		for _, stops := range p.patterns(in.Routes) {
			for first, end := 0, 1; end <= len(stops); end++ {
				if end < len(stops) && in.hits(stops[end-1], stops[end]) {
					continue
				}
				isNew := !slices.ContainsFunc(stretches, func(s []transit.StopIndex) bool { return slices.Equal(s, stops[first:end]) })
				if end-first > 1 && isNew {
					stretches = append(stretches, stops[first:end])
				}
				first = end
			}
		}
	}
	return stretches
}
