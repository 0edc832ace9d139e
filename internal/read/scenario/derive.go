package scenario

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/transit"
)

// What derived flexibility allows. It is little, so that a search of seconds can cover it.
const (
	divertedLines   = 6  // that may be diverted for one incident
	divertedInAll   = 16 // lines, for all incidents together
	divertedStops   = 10 // that diverted lines may serve, for one incident
	connectingLines = 4  // that may wait for a late vehicle

	nearEnough     transit.Metres = 3000 // from a line to a station that it may serve
	longestReach   transit.Metres = 8000
	windingPercent                = 140 // of the straight line, that most ways by road keep within

	holdHit   = 5 * transit.Minute // the longest hold on a line that an incident hits
	holdOther = 3 * transit.Minute // and on any other line
)

// derivedRule is a flexibility rule that the incidents suggest, before it is written as YAML.
type derivedRule struct {
	why      string // the key of the rule's comment
	routes   []transit.RouteIndex
	hold     transit.Seconds
	mayServe []transit.StopIndex
	reach    transit.Metres
}

// deriveRules writes, as a scenario would, what the incidents call for: nearby
// bus lines may serve the stations that are cut off or crowded, and the lines
// hit, with those that meet a late vehicle, may be held.
func (p *parser) deriveRules() language.Text {
	var rules []derivedRule
	taken := map[transit.RouteIndex]bool{}
	add := func(d derivedRule) {
		d.routes = slices.DeleteFunc(d.routes, func(r transit.RouteIndex) bool { return taken[r] })
		if len(d.routes) > 0 {
			rules = append(rules, d)
		}
		for _, route := range d.routes {
			taken[route] = true
		}
	}
	var wanted []*Incident
	for i, in := range p.Incidents {
		if (in.Kind == Closure || in.Kind == Surge) && in.Start < p.end() && len(wanted) < divertedInAll {
			wanted = append(wanted, &p.Incidents[i])
		}
	}
	for _, in := range wanted {
		add(p.diversion(in, min(divertedLines, divertedInAll/len(wanted)), taken))
	}
	add(derivedRule{why: "derived.held", routes: p.linesHit(), hold: holdHit})
	add(derivedRule{why: "derived.connecting", routes: p.connections(), hold: holdOther})
	return language.Each(func(l language.Language) string { return p.rulesAsYAML(l, rules) })
}

// diversion picks the bus lines that pass nearest to most of an incident's stations, most often.
// Trolleybuses cannot leave their wires.
func (p *parser) diversion(in *Incident, lines int, taken map[transit.RouteIndex]bool) derivedRule {
	stations := p.stationsOf(in)
	if in.Kind == Surge {
		stations = slices.DeleteFunc(slices.Clone(in.Stops), func(s transit.StopIndex) bool { return !p.served()[s] })
	}
	d := derivedRule{why: "derived.diverted", hold: holdOther, mayServe: spreadSample(stations, divertedStops), reach: defaultReach}
	stops, trips := map[transit.RouteIndex][]transit.StopIndex{}, ranking{}
	for i, trip := range p.Network.Trips {
		calls := p.callsInHorizon(&p.Network.Trips[i])
		route := p.Network.Routes[trip.Route]
		if len(calls) > 1 && route.Mode == transit.Bus && !route.IsTrolleybus() && !taken[trip.Route] && !slices.Contains(in.Routes, trip.Route) {
			for _, call := range calls {
				stops[trip.Route] = append(stops[trip.Route], call.Stop)
			}
			trips[trip.Route]++
		}
	}
	nearness, gaps := ranking{}, map[transit.RouteIndex]transit.Metres{}
	for route := range stops {
		own := sorted(stops[route])
		gaps[route] = nearEnough
		for _, station := range d.mayServe {
			if gap := p.nearest(own, station); gap < nearEnough {
				nearness[route] += math.Sqrt(trips[route]) / (1 + math.Pow(float64(gap/transit.WalkRadius), 2))
				gaps[route] = min(gaps[route], gap)
			}
		}
	}
	d.routes = nearness.top(lines)
	for _, route := range d.routes {
		d.widen(2 * gaps[route])
	}
	for i := 1; i < len(d.mayServe); i++ {
		d.widen(p.nearest(d.mayServe[i-1:i], d.mayServe[i]))
	}
	if p.measuresByRoad() {
		d.widen(d.reach * windingPercent / 100)
	}
	return d
}

// widen makes the reach cover a distance, rounded up to a kilometre.
func (d *derivedRule) widen(distance transit.Metres) {
	d.reach = max(d.reach, min(longestReach, (distance/1000+1)*1000))
}

func (p *parser) nearest(stops []transit.StopIndex, to transit.StopIndex) transit.Metres {
	least := transit.Metres(math.MaxInt32)
	for _, stop := range stops {
		least = min(least, p.Network.Stops[stop].To(p.Network.Stops[to].Position))
	}
	return least
}

// connections returns the lines whose departures a delayed trip was to be in time for.
func (p *parser) connections() []transit.RouteIndex {
	const maxTrips = 20 // that are looked at
	missed, looked := ranking{}, 0
	for _, in := range p.Incidents {
		for _, t := range in.Trips {
			if in.Kind == Delay && looked < maxTrips {
				p.countMissed(t, in.By, missed)
				looked++
			}
		}
	}
	return missed.top(connectingLines)
}

// countMissed adds to each other line's score its trips that a late trip's passengers will miss.
func (p *parser) countMissed(late transit.TripIndex, by transit.Seconds, missed ranking) {
	const nearbyDegrees = 0.01 // of latitude, about 1 km: a quick test before the exact distance
	feeder, stops := &p.Network.Trips[late], p.Network.Stops
	due := map[transit.StopIndex]transit.Seconds{} // when its passengers were to be at each stop
	for _, call := range slices.Backward(p.callsInHorizon(feeder)) {
		for s := range stops {
			if math.Abs(stops[s].Lat-stops[call.Stop].Lat) < nearbyDegrees && stops[s].To(stops[call.Stop].Position) <= transit.WalkRadius/2 {
				due[transit.StopIndex(s)] = call.Arrival + transit.Minute
			}
		}
	}
	for i, trip := range p.Network.Trips {
		for _, call := range p.callsInHorizon(&p.Network.Trips[i]) {
			if t, near := due[call.Stop]; near && trip.Route != feeder.Route && t <= call.Departure && call.Departure < t+by {
				missed[trip.Route]++
				break
			}
		}
	}
}

func (p *parser) rulesAsYAML(l language.Language, rules []derivedRule) string {
	if rules == nil {
		return "flexibility: []  # " + l.Say("derived.nothing") + "\n"
	}
	var text strings.Builder
	text.WriteString("flexibility:\n")
	for _, d := range rules {
		text.WriteString(p.ruleAsYAML(l, d))
	}
	return text.String()
}

func (p *parser) ruleAsYAML(l language.Language, d derivedRule) string {
	routes := names(d.routes, func(r transit.RouteIndex) string { return strconv.Quote(p.Network.Routes[r].ID) })
	why := l.Say(d.why, "stops", p.stopNames(l, d.mayServe))
	text := fmt.Sprintf("  # %s\n  - routes: [%s]  # %s\n    hold: %dm\n",
		input.Printable(why), strings.Join(routes, ", "), input.Printable(strings.Join(p.lines(l, d.routes), ", ")), d.hold/transit.Minute)
	if d.mayServe == nil {
		return text
	}
	stops := names(d.mayServe, func(s transit.StopIndex) string { return strconv.Quote(p.Network.Stops[s].ID) })
	return text + fmt.Sprintf("    may_skip: [all]\n    may_serve: [%s]\n    reach: %d\n", strings.Join(stops, ", "), d.reach)
}
