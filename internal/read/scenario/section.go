package scenario

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/read/gtfs"
	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/transit"
)

// pattern is the stops of a trip, in order.
type pattern []transit.StopIndex

// span is a stretch of a pattern, by the positions of its first and last stops.
type span struct{ first, last int }

// patterns returns each different itinerary of some routes, over the whole day.
func (p *parser) patterns(routes []transit.RouteIndex) []pattern {
	var found []pattern
	seen := map[string]bool{}
	add := func(trip *gtfs.Trip) {
		if !slices.Contains(routes, trip.Route) {
			return
		}
		stops := make(pattern, len(trip.Calls))
		for i, call := range trip.Calls {
			stops[i] = call.Stop
		}
		if key := fmt.Sprint(stops); !seen[key] {
			seen[key], found = true, append(found, stops)
		}
	}
	for trip := range p.feed.TripsOn(p.day) {
		add(trip)
	}
	for i := range p.Network.Trips {
		if trip := &p.Network.Trips[i]; trip.Day != 0 || trip.IsExtra {
			add(trip)
		}
	}
	for _, prediction := range p.Predictions {
		if prediction.Change == transit.Rerouted {
			rerouted := gtfs.Trip{Route: p.Network.Trips[prediction.Trip].Route}
			for _, call := range prediction.Calls {
				rerouted.Calls = append(rerouted.Calls, call.Call)
			}
			add(&rerouted)
		}
	}
	return found
}

// between returns the stretches from one place to the other, in either order.
// On a loop these are the shortest.
func (stops pattern) between(a, b []transit.StopIndex) []span {
	var shortest []span
	atA, atB := -1, -1
	for i, stop := range stops {
		s := span{-1, i}
		if slices.Contains(a, stop) {
			atA, s.first = i, atB
		} else if slices.Contains(b, stop) {
			atB, s.first = i, atA
		}
		switch {
		case s.first < 0:
		case shortest == nil || s.links() < shortest[0].links():
			shortest = []span{s}
		case s.links() == shortest[0].links():
			shortest = append(shortest, s)
		}
	}
	return shortest
}

func (s span) links() int { return s.last - s.first }

// section returns the links of the patterns between two places, or all of their
// links if no place is given.
func section(patterns []pattern, a, b []transit.StopIndex) []transit.Link {
	links := map[transit.Link]bool{}
	for _, stops := range patterns {
		spans := []span{{0, len(stops) - 1}}
		if a != nil {
			spans = stops.between(a, b)
		}
		for _, s := range spans {
			for i := s.first; i < s.last; i++ {
				links[transit.Link{From: stops[i], To: stops[i+1]}] = true
			}
		}
	}
	return slices.SortedFunc(maps.Keys(links), transit.CompareLinks)
}

func (in *Incident) hits(from, to transit.StopIndex) bool {
	_, found := slices.BinarySearchFunc(in.Section, transit.Link{From: from, To: to}, transit.CompareLinks)
	return found
}

func (p *parser) readSection(o object, in *Incident) {
	routes := o.need("routes")
	in.Routes = p.routes(routes)
	if in.Kind == Slowdown {
		factor := o.need("factor")
		in.Factor = factor.number(0, maxFactor)
		if in.Factor <= 1 {
			factor.fail("factor must be above 1: with 2 the section takes twice as long")
		}
	}
	for _, r := range in.Routes {
		if in.Kind == RoadClosure && p.Network.Routes[r].Mode != transit.Bus {
			routes.fail("%s cannot go round a closed road; use a closure", p.lineNames(language.English, []transit.RouteIndex{r}))
		}
	}
	patterns := p.patterns(in.Routes)
	if len(patterns) == 0 {
		routes.fail("%s does not run on %s%s", p.lineNames(language.English, in.Routes), p.Network.Date, p.feed.PossibleCause())
	}
	if in.Kind != RoadClosure && !o.get("from").given() && !o.get("to").given() {
		in.Section = section(patterns, nil, nil)
		return
	}
	from, to := p.placeOn(patterns, o.need("from"), in), p.placeOn(patterns, o.need("to"), in)
	if p.doc.err != nil {
		return
	}
	in.Ends = []transit.StopIndex{from[0], to[0]}
	in.Section = section(patterns, from, to)
	if len(in.Section) == 0 {
		o.fail("no trip of %s runs between %s and %s", p.lineNames(language.English, in.Routes), p.Network.Stops[from[0]].Name, p.Network.Stops[to[0]].Name)
	}
	back := p.wayBack(patterns, from, to, in)
	if !p.isPlatformID(o.get("from")) && !p.isPlatformID(o.get("to")) {
		in.Section, back = slices.Concat(in.Section, back), nil
		slices.SortFunc(in.Section, transit.CompareLinks)
	}
	if back != nil || len(section(patterns, p.wholeStation(from), p.wholeStation(to))) > len(in.Section) {
		p.warn(o.value, "the %s names platforms, so it hits only the trips that call at those; name the stations to hit both directions", in.Kind)
	}
	if link, found := findExpressLink(patterns, from, to, in); found {
		p.warn(o.value, "some trips run from %s to %s without calling at both ends of the %s, and are not hit by it",
			p.Network.Stops[link.From].Name, p.Network.Stops[link.To].Name, in.Kind)
	}
}

// placeOn returns the stops of a place that lie on some pattern.
func (p *parser) placeOn(patterns []pattern, v value, in *Incident) []transit.StopIndex {
	served := sorted(slices.Concat(patterns...))
	stops := slices.DeleteFunc(slices.Clone(p.stopsNamed(v)), func(s transit.StopIndex) bool { return !slices.Contains(served, s) })
	if len(stops) == 0 && p.doc.err == nil {
		v.fail("%s does not call at %q%s", p.lineNames(language.English, in.Routes), v.text(), cmp.Or(input.Suggest(v.text(), slices.Values(p.stations(served))), p.feed.PossibleCause()))
	}
	return p.checkOnePlace(v, stops)
}

// wholeStation adds the other platforms of a place.
func (p *parser) wholeStation(stops []transit.StopIndex) []transit.StopIndex {
	whole := slices.Clone(stops)
	for i, other := range p.Network.Stops {
		if samePlace(p.Network.Stops[stops[0]], other) {
			whole = append(whole, transit.StopIndex(i))
		}
	}
	return whole
}

// findExpressLink finds a link that passes some of an incident's section without
// calling, so that the incident does not hit it.
func findExpressLink(patterns []pattern, from, to []transit.StopIndex, in *Incident) (transit.Link, bool) {
	onward := map[transit.StopIndex][]transit.StopIndex{} // the links of the trips that are not hit
	for _, express := range patterns {
		if express.between(from, to) != nil {
			continue
		}
		for i, next := range express[1:] {
			if stop := express[i]; !in.hits(stop, next) && !slices.Contains(onward[stop], next) {
				onward[stop] = append(onward[stop], next)
			}
		}
	}
	for _, stopping := range patterns {
		for _, s := range stopping.between(from, to) {
			for leaves, stop := range stopping[:s.last] {
				for _, next := range onward[stop] {
					if joins := slices.Index(stopping, next); joins > max(leaves+1, s.first) {
						return transit.Link{From: stop, To: next}, true
					}
				}
			}
		}
	}
	return transit.Link{}, false
}
