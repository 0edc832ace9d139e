package sketch

import (
	"slices"

	"github.com/archipel/archipel/internal/model/assign/lanes"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/transit"
)

// district is what a sketch knows of the part of a problem that some incidents concern. It never changes.
type district struct {
	problem *problem.Problem
	blocks  int
	rows    []int // of the problem, in order

	hubs  []hub
	hubAt map[stop]int32
	exits map[routeStop]*exit // by the link by which a route arrives at a stop
	// gates has, by the link by which a route leaves a stop, what it costs from each origin to be on board.
	gates map[routeStop][]uint16

	groups []drawnGroup
}

// hub is a stop that a plan may add.
type hub struct {
	stop   stop
	nearby []hubWalk // the hubs within a walk, itself first
	access []uint16  // by origin: the usual cost of getting there, ready to board
	onFoot []bool    // by origin: that is a walk
	// By block: the usual cost of going on with no plan, for those who alight there and for those who stand there.
	alighted, standing []lanes.Costs
}

type hubWalk struct {
	hub          int32
	time, change seconds
}

// exit is the usual cost of going on from a call, for those who are on board as the vehicle arrives.
type exit struct{ costs []lanes.Costs }

// drawnGroup is a group whom a district's plans may attract.
type drawnGroup struct {
	group
	rate float64 // parties for each passenger, so the inverse of their size
}

// newDistrict describes the district of some of the problem's rows.
func (s *survey) newDistrict(rows []int) *district {
	p := s.problem
	d := &district{problem: p, blocks: s.blocks, rows: rows, hubAt: map[stop]int32{}, exits: map[routeStop]*exit{}, gates: map[routeStop][]uint16{}}
	var divertable []int32
	for _, row := range rows {
		v := p.Vehicle(row)
		for _, at := range v.Extra {
			if _, known := d.hubAt[at]; !known {
				d.hubAt[at], d.hubs = int32(len(d.hubs)), append(d.hubs, hub{stop: at})
			}
		}
		if len(v.Extra) > 0 && s.has(v.RunIndex) {
			divertable = append(divertable, v.RunIndex)
		}
	}
	if len(d.hubs) == 0 {
		return d
	}
	s.sweep(s.destinations, nil)
	s.describeHubs(d)
	s.findExits(d, divertable)
	s.findAccess(d, divertable)
	return d
}

// describeHubs finds the walks between hubs, and the usual cost of going on from each.
func (s *survey) describeHubs(d *district) {
	horizon := s.problem.End - s.problem.Now
	for i := range d.hubs {
		h := &d.hubs[i]
		h.nearby = []hubWalk{{int32(i), 0, never}}
		for _, w := range s.walks[h.stop] {
			if w.Change == transit.Forbidden {
				w.Change = never
			}
			if other, isHub := d.hubAt[w.To]; w.To == h.stop {
				h.nearby[0].change = w.Change
			} else if isHub {
				h.nearby = append(h.nearby, hubWalk{other, w.Time, w.Change})
			}
		}
		for block := range s.blocks {
			h.alighted = append(h.alighted, s.usually(h.stop, block, true, settling, horizon+settling, hubLooks))
			h.standing = append(h.standing, s.usually(h.stop, block, false, 0, horizon, hubLooks))
		}
	}
}

func (c *city) link(call int32) routeStop {
	return routeStop{c.routeOf(call), c.calls[call].stop, c.calls[call+1].stop}
}

// findExits finds the usual cost of going on from each call of some runs.
func (s *survey) findExits(d *district, runs []int32) {
	means := map[routeStop][]average{}
	for _, r := range runs {
		for i := s.first[r] + 1; i < s.first[r+1]-1; i++ {
			key := s.link(i)
			if means[key] == nil {
				means[key] = make([]average, s.blocks)
			} else if s.calls[i].departure > s.problem.End-s.problem.Now+settling {
				continue
			}
			for block := range s.blocks {
				means[key][block].add(&s.labels[int(s.calls[i].number)*s.blocks+block].Ride, s.calls[i].departure-s.calls[i+1].arrival)
			}
		}
	}
	for key, byBlock := range means {
		d.exits[key] = new(exit)
		for i := range byBlock {
			d.exits[key].costs = append(d.exits[key].costs, byBlock[i].costs())
		}
	}
}

// chooseGroups keeps the groups that a bus between two hubs could help, and draws the most from those
// that it could help most.
func (s *survey) chooseGroups(d *district) {
	// through has, by hub and block, the cost of a ride from there to the best hub, and of going on.
	through := make([][]lanes.Costs, len(d.hubs))
	for i, h := range d.hubs {
		through[i] = slices.Repeat([]lanes.Costs{unreachable}, s.blocks)
		for j, other := range d.hubs {
			for block := 0; block < s.blocks && i != j; block++ {
				lanes.Lower(&through[i][block], &other.alighted[block], cost(s.problem.Roads.Time(h.stop, other.stop)))
			}
		}
	}
	total := 0.0
	for _, g := range s.groups {
		least := never
		for i, h := range d.hubs {
			least = min(least, seconds(h.access[g.origin])+seconds(through[i][g.to/lanes.Width][g.to%lanes.Width]))
		}
		if importance := min((float64(g.expected)-float64(least))/greatSaving, 1); importance > 0 {
			importance = max(importance, leastImportance)
			d.groups, total = append(d.groups, drawnGroup{g, importance}), total+importance*g.people
		}
	}
	for i := range d.groups {
		d.groups[i].rate *= min(mostParties/total, 1)
	}
}
