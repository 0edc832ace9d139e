package sketch

import (
	"cmp"
	"slices"

	"github.com/archipel/archipel/internal/model/assign/lanes"
)

// alighting returns the costs of going on for those who get off at a berth, or stay on past a detour's end.
func (s *services) alighting(number int32) []lanes.Costs {
	b := &s.berths[number]
	if b.hub == none {
		return s.patterns[b.pattern].exit.costs
	}
	return s.leaving[int(b.hub)*s.blocks:]
}

// lastExit returns the last berth at which those who board at one may get off. Those who come through a
// gate are for a hub: if they rode on past the detour, they would gain nothing by it.
func (s *services) lastExit(from int32) int32 {
	last := s.patterns[s.berths[from].pattern].last
	if s.berths[from].hub == none {
		return last - 1
	}
	return last
}

// label works out what passengers expect of the services. They may change from one to another once.
func (s *services) label() {
	if s.isLabelled {
		return
	}
	s.isLabelled = true
	for i := range s.berths {
		slices.SortFunc(s.berths[i].halts, func(a, b int32) int { return cmp.Or(int(s.halts[a].departure-s.halts[b].departure), int(a-b)) })
	}
	s.rides = slices.Grow(s.rides[:0], len(s.berths)*s.blocks)[:len(s.berths)*s.blocks]
	for h := range s.hubs {
		copy(s.leaving[h*s.blocks:], s.hubs[h].alighted)
	}
	s.labelRides()
	for h := range s.hubs {
		for _, w := range s.hubs[h].nearby {
			for _, b := range s.atHub[w.hub] {
				// Its departures fill about two thirds of the outlook, and people wait for half of a gap.
				wait := s.steps * int(outlookStep) / (3 * max(1, len(s.berths[b].halts)))
				for block := range s.blocks {
					lanes.Lower(&s.leaving[h*s.blocks+block], &s.rides[int(b)*s.blocks+block], cost(changeCost+outOfVehicle*(w.change+seconds(wait))))
				}
			}
		}
	}
	s.labelRides()
	s.fillOutlook()
}

func (s *services) labelRides() {
	for _, pt := range s.patterns {
		for from := pt.last - 1; from >= pt.first; from-- {
			b, rides := &s.berths[from], s.rides[int(from)*s.blocks:][:s.blocks]
			for block := range rides {
				rides[block] = unreachable
				for to := from + 1; to <= s.lastExit(from) && (to == from+1 || b.hub == none); to++ {
					lanes.Lower(&rides[block], &s.alighting(to)[block], cost(s.berths[to].time-b.time-b.dwell))
				}
				if next := &s.berths[from+1]; b.hub != none && from+1 < pt.last {
					lanes.Lower(&rides[block], &s.rides[int(from+1)*s.blocks+block], cost(next.time+next.dwell-b.time-b.dwell))
				}
			}
		}
	}
}

func (s *services) fillOutlook() {
	for h, berths := range s.atHub {
		outlook := s.outlook[h*s.steps*s.blocks:][:s.steps*s.blocks]
		for i := range outlook {
			outlook[i] = unreachable
		}
		for _, b := range berths {
			for _, halt := range s.berths[b].halts {
				leaves := s.halts[halt].departure
				step := min(int(leaves/outlookStep), s.steps-1)
				for block := range s.blocks {
					lanes.Lower(&outlook[step*s.blocks+block], &s.rides[int(b)*s.blocks+block], cost(outOfVehicle*(leaves-seconds(step)*outlookStep)))
				}
			}
		}
		for i := len(outlook) - s.blocks - 1; i >= 0 && len(berths) > 0; i-- {
			lanes.Lower(&outlook[i], &outlook[i+s.blocks], outOfVehicle*uint16(outlookStep))
		}
	}
}

// ride returns the cost of going on for somebody who is on board as a berth is left.
func (s *services) ride(berth int32, to lane) seconds {
	return seconds(s.rides[int(berth)*s.blocks+int(to/lanes.Width)][to%lanes.Width])
}
