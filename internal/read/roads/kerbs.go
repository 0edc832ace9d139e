package roads

import (
	"cmp"
	"math"
	"slices"

	"github.com/archipel/archipel/internal/roadmap"
	"github.com/archipel/archipel/internal/transit"
)

// The distances past which a stop has no kerb. Buses call at the stop itself, so
// if theirs is far from any road then the extract lacks its street.
const (
	FarFromRoad        transit.Metres = 250
	BusStopFarFromRoad transit.Metres = 60
)

// What counts against a kerb, as metres of distance from its stop.
const (
	wrongSide     = 25  // the stop lies across the street from it
	wrongWay      = 60  // its side goes against the stop's buses; across them counts half
	unconnected   = 100 // it is cut off from most of the streets, one way or both
	onServiceRoad = 25
	unusualPlace  = 15 // its road HasNoKerb
)

// onCentreLine is the metres from the middle of a street within which a stop's position does not tell its side.
const onCentreLine = 2

// choice is a kerb that a stop might have.
type choice struct {
	roadmap.Kerb
	cost float64 // metres
	left float64 // how many metres the stop lies to the left of its side
}

// findKerbs puts each stop on the side of the street that its buses use, or else on the side
// where it lies. It returns the kerbs, and for each the choices that it was the best of.
func findKerbs(g *roadmap.Graph, stops []Stop) (kerbs []roadmap.Kerb, choices [][]choice) {
	spots := findSpots(g, stops)
	keepsLeft := keepsLeft(g, stops, spots)
	for i, stop := range stops {
		for _, heading := range distinctHeadings(stop.Headings) {
			ranked := rankKerbs(g, stop, spots[i], heading, &keepsLeft)
			if ranked == nil {
				continue
			}
			best := ranked[0]
			kerbs, choices = append(kerbs, best.Kerb), append(choices, ranked)
			opposite := slices.IndexFunc(ranked, func(c choice) bool { return c.Side == best.Side.Opposite() })
			if len(stop.Headings) == 0 && math.Abs(best.left) < onCentreLine && opposite >= 0 {
				kerbs, choices = append(kerbs, ranked[opposite].Kerb), append(choices, ranked[opposite:])
			}
		}
	}
	return kerbs, choices
}

// distinctHeadings returns the first of some headings, and one that is about opposite to it if there is
// any. With none it returns the zero vector, which suits every side.
func distinctHeadings(headings []transit.Vector) []transit.Vector {
	const opposite = 120 // degrees
	if len(headings) == 0 {
		return []transit.Vector{{}}
	}
	if i := slices.IndexFunc(headings, func(h transit.Vector) bool { return math.Abs(h.AngleTo(headings[0])) > opposite }); i >= 0 {
		return []transit.Vector{headings[0], headings[i]}
	}
	return headings[:1]
}

// rankKerbs returns, best first, the kerbs for buses that pass a stop with a heading. keepsLeft is nil if it is not known.
func rankKerbs(g *roadmap.Graph, stop Stop, spots []spot, heading transit.Vector, keepsLeft *bool) (ranked []choice) {
	hasBuses := heading != transit.Vector{}
	for _, s := range spots {
		road := &g.Roads[s.road]
		for _, backward := range []bool{false, true} {
			c, along := choice{roadmap.Kerb{Stop: stop.Index, Side: roadmap.SideOf(s.road, backward), At: min(float32(s.at), road.Metres)}, s.distance, s.left}, s.heading
			if backward {
				c.At, c.left, along = road.Metres-c.At, -c.left, transit.Vector{}.Minus(along)
			}
			// On a one-way street there is no other side to prefer, unless buses show that another street is meant.
			hasOtherSide := g.Arcs[c.Side.Opposite()].IsOpen || hasBuses
			if keepsLeft != nil && hasOtherSide && math.Abs(c.left) >= onCentreLine && c.left > 0 != *keepsLeft {
				c.cost += wrongSide
			}
			if hasBuses {
				c.cost += wrongWay * math.Abs(along.AngleTo(heading)) / 180
			}
			c.cost += drawbacks(g, c.Side)
			if g.Arcs[c.Side].IsOpen {
				ranked = append(ranked, c)
			}
		}
	}
	slices.SortStableFunc(ranked, func(a, b choice) int { return cmp.Compare(a.cost, b.cost) })
	return ranked
}

// drawbacks returns what counts against any kerb on a side.
func drawbacks(g *roadmap.Graph, side roadmap.Side) (metres float64) {
	if !g.Arcs[side].IsConnected {
		metres += unconnected
	}
	if g.Roads[side.Road()].Class == roadmap.Service {
		metres += onServiceRoad
	}
	if g.Roads[side.Road()].HasNoKerb {
		metres += unusualPlace
	}
	return metres
}

// keepsLeft reports whether more bus stops lie to the left of their buses than to the right.
func keepsLeft(g *roadmap.Graph, stops []Stop, spots [][]spot) bool {
	left, right := 0, 0
	for i, stop := range stops {
		if len(stop.Headings) == 0 || len(distinctHeadings(stop.Headings)) > 1 {
			continue
		}
		switch ranked := rankKerbs(g, stop, spots[i], stop.Headings[0], nil); {
		case ranked == nil || math.Abs(ranked[0].left) < onCentreLine:
		case ranked[0].left > 0:
			left++
		default:
			right++
		}
	}
	return left > right
}
