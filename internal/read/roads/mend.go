package roads

import (
	"context"
	"math"

	"github.com/archipel/archipel/internal/roadmap"
	"github.com/archipel/archipel/internal/transit"
)

// longestDirect is the most effort that a bus is likely to make along a link of its route.
func (s *surveyor) longestDirect(l transit.Link) float64 {
	const factor, slack = 1.8, 150
	return factor*s.straight(l) + slack
}

// effort is the metres of a way, and more for each time that the bus turns round, which no route asks of it between stops.
func effort(way roadmap.Way) float64 {
	const turnRound = 500
	metres := way.Metres()
	for _, leg := range way {
		if leg.Turn == roadmap.TurnRound {
			metres += turnRound
		}
	}
	return metres
}

// mendKerbs looks again at each stop that its own buses could reach or leave only by a long way round. Such a
// stop is probably on the wrong street or side, so it moves to another of its choices if that saves enough.
func (s *surveyor) mendKerbs(ctx context.Context, m *roadmap.Map, choices [][]choice, links []transit.Link) {
	const (
		mostChoices = 8
		tooFar      = 500 // metres beyond a direct way, past which all ways count alike
		drivenShare = 0.2 // of a metre driven, that counts against a kerb
	)
	linksAt := map[transit.StopIndex][]transit.Link{}
	for _, l := range links {
		linksAt[l.From], linksAt[l.To] = append(linksAt[l.From], l), append(linksAt[l.To], l)
	}
	router := m.NewRouter()
	drive := func(stop transit.StopIndex) (total float64, areDirect bool) {
		areDirect = true
		for _, l := range linksAt[stop] {
			metres := s.longestDirect(l) + tooFar
			router.Limit = float32(metres * m.Timing[roadmap.Minor])
			if way := router.Way(l.From, l.To); way != nil {
				metres = min(metres, effort(way))
			}
			total, areDirect = total+metres, areDirect && metres <= s.longestDirect(l)
		}
		return total, areDirect
	}
	for i := 0; i < len(m.Kerbs) && ctx.Err() == nil; i++ {
		kerb := &m.Kerbs[i]
		if _, areDirect := drive(kerb.Stop); areDirect {
			continue
		}
		*kerb = cheapest(choices[i][:min(len(choices[i]), mostChoices)], func(c roadmap.Kerb) float64 {
			*kerb = c
			metres, _ := drive(c.Stop)
			return drivenShare * metres
		})
	}
}

// cheapest returns the best of some ranked choices once a cost, never negative, is added to each.
func cheapest(choices []choice, more func(roadmap.Kerb) float64) (best roadmap.Kerb) {
	least := math.Inf(1)
	for _, c := range choices {
		if c.cost >= least {
			break
		}
		if cost := c.cost + more(c.Kerb); cost < least {
			best, least = c.Kerb, cost
		}
	}
	return best
}

// avoidExpressways moves each stop that no bus serves off a road that has no way round the block, such as an
// expressway beside a railway, if an ordinary street is nearly as near.
func (s *surveyor) avoidExpressways(ctx context.Context, m *roadmap.Map, choices [][]choice) {
	const (
		block, longest = 1500, 3500 // metres of a way round: an ordinary one, and that past which all count alike
		drivenShare    = 0.1
		end, start     = 0, 1 // stops of the probe
	)
	probe := *m
	router := probe.NewRouter()
	router.Limit = float32(longest * m.Timing[roadmap.Minor])
	excess := func(k roadmap.Kerb) float64 {
		probe.Kerbs = []roadmap.Kerb{{Stop: end, Side: k.Side, At: m.Graph.Roads[k.Side.Road()].Metres}, {Stop: start, Side: k.Side}}
		metres := float64(longest)
		if way := router.Way(end, start); way != nil {
			metres = min(metres, way.Metres())
		}
		return drivenShare * max(metres-block, 0)
	}
	for i, k := range m.Kerbs {
		if len(s.stop(k.Stop).Headings) == 0 && ctx.Err() == nil {
			m.Kerbs[i] = cheapest(choices[i], excess)
		}
	}
}
