package roads

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"github.com/archipel/archipel/internal/roadmap"
	"github.com/archipel/archipel/internal/transit"
)

// spot is the nearest point of one road to a stop.
type spot struct {
	road     int
	at       float64        // metres from the road's first point
	distance float64        // metres
	heading  transit.Vector // of the road there
	left     float64        // how many metres the stop lies to the left of it
}

// cell is a square of a flat map, whose side is FarFromRoad.
type cell struct{ east, north int }

func cellOf(v transit.Vector) cell {
	return cell{int(math.Floor(v.East / float64(FarFromRoad))), int(math.Floor(v.North / float64(FarFromRoad)))}
}

// findSpots returns, by stop, the spots of the few roads nearest to it on which a bus may call.
func findSpots(g *roadmap.Graph, stops []Stop) [][]spot {
	spots := make([][]spot, len(stops))
	plane, flat := transit.NewPlane(stops[0].Position), make([]transit.Vector, len(stops))
	inCell := map[cell][]int{}
	for i, stop := range stops {
		flat[i] = plane.At(stop.Position)
		inCell[cellOf(flat[i])] = append(inCell[cellOf(flat[i])], i)
	}
	for r, road := range g.Roads {
		forward := roadmap.SideOf(r, false)
		if !g.Arcs[forward].IsOpen && !g.Arcs[forward.Opposite()].IsOpen {
			continue
		}
		along, path := 0.0, g.Path(forward)
		for i, next := range path[1:] {
			a, b, length := plane.At(path[i]), plane.At(next), path[i].Offset(next).Length()
			for stop := range stopsNear(inCell, cellOf(a), cellOf(b)) {
				share, distance := flat[stop].NearestOn(a, b)
				if mayCall(stops[stop], road, distance) && length > 0 {
					heading := b.Minus(a)
					spots[stop] = withSpot(spots[stop], spot{r, along + share*length, distance, heading, heading.Cross(flat[stop].Minus(a)) / heading.Length()})
				}
			}
			along += length
		}
	}
	return spots
}

// mayCall reports whether a stop may have a kerb on a road that is some metres from it.
func mayCall(stop Stop, road roadmap.Road, distance float64) bool {
	if len(stop.Headings) > 0 {
		return distance <= float64(BusStopFarFromRoad)
	}
	return distance <= float64(FarFromRoad) && !road.HasNoKerb
}

// stopsNear yields the stops in and next to the box of cells that has two corners.
func stopsNear(inCell map[cell][]int, a, b cell) iter.Seq[int] {
	west, east, south, north := min(a.east, b.east)-1, max(a.east, b.east)+1, min(a.north, b.north)-1, max(a.north, b.north)+1
	return func(yield func(int) bool) {
		each := func(stops []int) bool {
			return !slices.ContainsFunc(stops, func(stop int) bool { return !yield(stop) })
		}
		if (east-west+1)*(north-south+1) > len(inCell) {
			for _, stops := range inCell {
				if !each(stops) {
					return
				}
			}
			return
		}
		for c := (cell{west, south}); c.east <= east; c.east++ {
			for c.north = south; c.north <= north; c.north++ {
				if !each(inCell[c]) {
					return
				}
			}
		}
	}
}

// withSpot adds a spot to a stop's, which are sorted by distance and have one for each road.
func withSpot(spots []spot, s spot) []spot {
	const most = 24
	if i := slices.IndexFunc(spots, func(old spot) bool { return old.road == s.road }); i >= 0 {
		if spots[i].distance <= s.distance {
			return spots
		}
		spots = slices.Delete(spots, i, i+1)
	}
	i, _ := slices.BinarySearchFunc(spots, s, func(a, b spot) int { return cmp.Compare(a.distance, b.distance) })
	spots = slices.Insert(spots, i, s)
	return spots[:min(len(spots), most)]
}
