package sketch

import "github.com/archipel/archipel/internal/transit"

// priceCrowding finds what each group adds to the cost of full vehicles.
func (s *survey) priceCrowding() {
	for _, r := range s.rides {
		g, fullest := &s.groups[r.group], float32(0)
		for _, u := range s.usage[r.on:r.off] {
			fullest = max(fullest, u.leaving)
		}
		if capacity := float32(s.problem.Capacity[s.problem.Runs[s.calls[r.on].run].Mode]); fullest > capacity*crowdedShare {
			g.crowding += r.people / float32(g.people) * refusalCost * (1 - capacity*crowdedShare/fullest)
		}
	}
}

// priceSkips finds what it would cost the users of each call if it were left out. That takes a sweep
// for each route, so only the routes that may be diverted get more than a guess.
func (s *survey) priceSkips() {
	p, priced := s.problem, map[transit.RouteIndex]bool{}
	for row := range p.Rows {
		if v := p.Vehicle(row); !v.IsSpare() && len(v.Extra) > 0 && !priced[v.Trip.Route] {
			priced[v.Trip.Route] = true
			s.priceRoute(v.Trip.Route)
		}
	}
	for i := range s.usage {
		if u := &s.usage[i]; !priced[s.routeOf(int32(i))] {
			u.boardersLoss, u.alightersLoss = usualLoss*u.boarded, usualLoss*u.alighted
		}
	}
}

// priceRoute finds what it would cost a route's riders to do without it.
func (s *survey) priceRoute(route transit.RouteIndex) {
	closed := make([]bool, len(s.problem.Runs))
	for r := range closed {
		run := &s.problem.Runs[r]
		closed[r] = !run.IsSpare() && run.Trip.Route == route
	}
	s.sweep(s.destinations, closed)
	for rides := s.rides; len(rides) > 0; {
		number, riders, n := rides[0].group, float32(0), 0
		for ; n < len(rides) && rides[n].group == number; n++ {
			if closed[s.calls[rides[n].on].run] {
				riders += rides[n].people
			}
		}
		if riders > 0 {
			s.chargeRides(rides[:n], closed, min(s.lossOf(int(number))/riders, mostLoss))
		}
		rides = rides[n:]
	}
}

// lossOf returns how much more than expected a group's journeys cost by the present labels.
func (s *survey) lossOf(number int) (loss float32) {
	g := &s.groups[number]
	for look := range g.looks() {
		loss += (float32(s.trace(g.from, g.to, g.timeOf(look, number), nil)) - g.expected) * float32(g.people) / float32(g.looks())
	}
	return max(loss, 0)
}

func (s *survey) chargeRides(rides []ride, runs []bool, each float32) {
	for _, r := range rides {
		if runs[s.calls[r.on].run] {
			s.usage[r.on].boardersLoss += each * r.people
			s.usage[r.off].alightersLoss += each * r.people
		}
	}
}
