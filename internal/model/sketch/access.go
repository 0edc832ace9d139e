package sketch

import (
	"slices"

	"github.com/archipel/archipel/internal/model/assign"
	"github.com/archipel/archipel/internal/model/assign/lanes"
	"github.com/archipel/archipel/internal/transit"
)

// findAccess finds the usual cost from each origin to each hub, and to being on board some runs.
// It then chooses the groups that the hubs may attract.
func (s *survey) findAccess(d *district, runs []int32) {
	var ports []stop
	for _, h := range d.hubs {
		ports = append(ports, h.stop)
	}
	for _, r := range runs {
		for _, c := range s.calls[s.first[r]+1 : s.first[r+1]] {
			ports = append(ports, c.stop)
		}
	}
	slices.Sort(ports)
	access := s.accessTo(slices.Compact(ports))
	for i := range d.hubs {
		h := &d.hubs[i]
		h.access, h.onFoot = access[h.stop], make([]bool, len(s.origins))
		for o, from := range s.origins {
			h.onFoot[o] = from.run == none && slices.ContainsFunc(s.walks[from.stop], func(w assign.Walk) bool { return w.To == h.stop })
		}
	}
	s.findGates(d, runs, access)
	s.chooseGroups(d)
}

// findGates takes the longest runs first, since they can be boarded at the most stops.
func (s *survey) findGates(d *district, runs []int32, access map[stop][]uint16) {
	longerFirst := func(a, b int32) int { return int(s.first[b+1]-s.first[b]) - int(s.first[a+1]-s.first[a]) }
	for _, r := range slices.SortedStableFunc(slices.Values(runs), longerFirst) {
		aboard := slices.Repeat([]uint16{lanes.Never}, len(s.origins))
		for i := s.first[r] + 1; i < s.first[r+1]-1; i++ {
			if known := d.gates[s.link(i)]; known != nil {
				aboard = known
				continue
			}
			aboard = slices.Clone(aboard)
			for o, boarding := range access[s.calls[i].stop] {
				aboard[o] = cost(seconds(aboard[o]) + s.calls[i].departure - s.calls[i-1].departure)
				if s.calls[i].boarding {
					aboard[o] = min(aboard[o], boarding)
				}
			}
			d.gates[s.link(i)] = aboard
		}
	}
}

// accessTo returns, by port and origin, the usual cost of getting to a stop and being ready to board there.
// The ports take the place of the destinations, as many at a time as there are lanes.
func (s *survey) accessTo(ports []stop) map[stop][]uint16 {
	access := map[stop][]uint16{}
	for some := range slices.Chunk(ports, s.blocks*lanes.Width) {
		laneOf := map[stop]int{}
		for l, at := range some {
			laneOf[at], access[at] = l, make([]uint16, len(s.origins))
		}
		s.sweep(s.changesTo(laneOf), nil)
		for o, start := range s.origins {
			for first := 0; first < len(some); first += lanes.Width {
				costs := s.usuallyFrom(start, first/lanes.Width)
				for l, at := range some[first:min(len(some), first+lanes.Width)] {
					access[at][o] = costs[l]
				}
			}
			for _, w := range s.walks[start.stop] {
				if _, isPort := laneOf[w.To]; isPort && start.run == none {
					access[w.To][o] = min(access[w.To][o], cost(outOfVehicle*w.Time))
				}
			}
		}
	}
	return access
}

// changesTo returns, by stop and block, the cost of alighting there to change at the stops that have lanes.
func (s *survey) changesTo(laneOf map[stop]int) []lanes.Costs {
	costs := slices.Repeat([]lanes.Costs{unreachable}, len(s.destinations))
	for at, walks := range s.walks {
		for _, w := range walks {
			if l, isPort := laneOf[w.To]; isPort && w.Change != transit.Forbidden {
				costs[at*s.blocks+l/lanes.Width][l%lanes.Width] = cost(changeCost + outOfVehicle*w.Change)
			}
		}
	}
	return costs
}

// usuallyFrom returns the mean cost from an origin to one block, by the present labels.
func (s *survey) usuallyFrom(start origin, block int) lanes.Costs {
	if start.run != none {
		return s.labels[int(s.calls[s.first[start.run]].number)*s.blocks+block].Ride
	}
	return s.usually(start.stop, block, false, 0, earlyPart(s.problem), originLooks)
}
