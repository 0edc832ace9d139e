package sketch

import (
	"slices"

	"github.com/archipel/archipel/internal/model/assign/lanes"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/transit"
)

// survey is one look at everybody's journeys with no plan. Districts are made from it.
type survey struct {
	*city
	destinations []lanes.Costs // by stop, then block: the cost of ending a journey there
	groups       []group
	origins      []origin
	rides        []ride
	usage        []usage // by call
}

// ride is some of a group on one vehicle.
type ride struct {
	group   int32
	on, off int32 // calls
	people  float32
}

// usage is who uses a call with no plan.
type usage struct {
	boarded, alighted, leaving float32
	// rate is how many a second come to board the route at that stop.
	rate float32
	// What it would cost those who board and those who alight, in all, to do without the route.
	boardersLoss, alightersLoss float32
	// The route's calls at the stop before this one and after it, or none.
	before, after int32
}

func newSurvey(p *problem.Problem) *survey {
	s := &survey{city: newCity(p, p.End-p.Now+surveyBeyond)}
	// A run that is held up until long after any plan is not in the city, and nor are its riders.
	s.groups = slices.DeleteFunc(listGroups(p), func(g group) bool { return g.people == 0 || g.from.run != none && !s.has(g.from.run) })
	s.numberOrigins()
	for at := range stop(len(p.Stops)) {
		for block := range s.blocks {
			costs, _ := p.Network().Finish(at, block)
			s.destinations = append(s.destinations, *costs)
		}
	}
	s.sweep(s.destinations, nil)
	s.traceGroups()
	s.countUsage()
	s.findRates()
	s.priceCrowding()
	s.priceSkips()
	return s
}

func (s *survey) numberOrigins() {
	numbers := map[origin]int32{}
	for i, g := range s.groups {
		if _, known := numbers[g.from]; !known {
			numbers[g.from], s.origins = int32(len(s.origins)), append(s.origins, g.from)
		}
		s.groups[i].origin = numbers[g.from]
	}
}

// traceGroups follows a few journeys of each group, and notes their rides and their cost.
func (s *survey) traceGroups() {
	for i := range s.groups {
		g := &s.groups[i]
		people := float32(g.people) / float32(g.looks())
		for look := range g.looks() {
			cost := s.trace(g.from, g.to, g.timeOf(look, i), func(on, off int32) { s.rides = append(s.rides, ride{int32(i), on, off, people}) })
			g.expected += float32(cost) / float32(g.looks())
		}
	}
}

// routeStop is a route's calls at one stop, on their way to another.
type routeStop struct {
	route      transit.RouteIndex
	stop, next stop
}

func (c *city) routeOf(call int32) transit.RouteIndex {
	return c.problem.Runs[c.calls[call].run].Trip.Route
}

// countUsage adds up the rides, call by call.
func (s *survey) countUsage() {
	s.usage = make([]usage, len(s.calls))
	for _, r := range s.rides {
		s.usage[r.on].boarded += r.people
		s.usage[r.off].alighted += r.people
	}
	load := float32(0)
	for i := range s.usage {
		u := &s.usage[i]
		load = max(0, load+u.boarded-u.alighted)
		u.leaving, u.before, u.after = load, none, none
	}
}

// findRates links each call to its route's calls before and after it, and shares their boardings out over time.
func (s *survey) findRates() {
	series, span := map[routeStop][]int32{}, s.problem.End-s.problem.Now+lastAppearance
	for _, d := range slices.Backward(s.departures[1:]) {
		if c := &s.calls[d.call]; c.boarding {
			key := routeStop{s.routeOf(d.call), c.stop, s.calls[d.call+1].stop}
			series[key] = append(series[key], d.call)
		}
	}
	for _, calls := range series {
		rate := float32(0)
		for _, c := range calls {
			rate += s.usage[c].boarded / float32(span+lastAppearance)
		}
		for i, c := range calls {
			if s.usage[c].rate = rate; i > 0 {
				s.usage[c].before, s.usage[calls[i-1]].after = calls[i-1], c
			}
		}
	}
}
