package report

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/archipel/archipel/internal/roadmap"
)

// backdrop is the streets and the water beneath the plan, as the data of SVG paths.
type backdrop struct {
	MainRoads string `json:"mainRoads"`
	Streets   string `json:"streets"`
	Water     string `json:"water"`
	Shores    string `json:"shores"` // and rivers that are only lines
}

// The most points that are drawn, of streets and of water. A point takes about seven bytes.
const mostStreetPoints, mostWaterPoints = 250_000, 60_000

// newBackdrop returns nil if there are no streets. Of too many, it keeps those nearest to the first
// place, which is an incident's if there is one. A main road counts as nearer than it is.
func newBackdrop(g *roadmap.Graph, places *places) *backdrop {
	if g == nil || places.list == nil {
		return nil
	}
	var main, minor, areas, shores pathWriter
	isMain := func(r roadmap.Road) bool { return r.Class <= roadmap.Connecting }
	roads := g.Roads
	if len(g.Points) > mostStreetPoints {
		const mainRoadFactor = 0.25
		roads = sortedBy(roads, func(r roadmap.Road) float64 {
			distance := places.plane.At(g.Points[r.First].Position()).Length()
			if isMain(r) {
				return distance * mainRoadFactor
			}
			return distance
		})
	}
	for _, road := range roads {
		w := &minor
		if isMain(road) {
			w = &main
		}
		if main.points+minor.points < mostStreetPoints {
			w.add(g.Points[road.First:road.End], places)
		}
	}
	// Large waters first.
	for _, water := range sortedBy(g.Water, func(w roadmap.Water) float64 { return -float64(len(w.Points)) }) {
		w := &shores
		if water.IsArea {
			w = &areas
		}
		if areas.points+shores.points+len(water.Points) < mostWaterPoints {
			w.add(water.Points, places)
		}
	}
	return &backdrop{string(main.data), string(minor.data), string(areas.data), string(shores.data)}
}

// sortedBy returns a copy of some things, sorted by a measure.
func sortedBy[T any](things []T, measure func(T) float64) []T {
	type measured struct {
		thing T
		by    float64
	}
	list := make([]measured, len(things))
	for i, thing := range things {
		list[i] = measured{thing, measure(thing)}
	}
	slices.SortFunc(list, func(a, b measured) int { return cmp.Compare(a.by, b.by) })
	sorted := make([]T, len(list))
	for i, m := range list {
		sorted[i] = m.thing
	}
	return sorted
}

// pathWriter writes lines in steps of whole metres, which keeps the numbers short.
type pathWriter struct {
	data   []byte
	at     point
	points int
}

func (w *pathWriter) add(line []roadmap.Point, places *places) {
	for i, p := range line {
		to := places.project(p.Position())
		switch {
		case i == 0 && to == w.at && w.data != nil: // it goes on from the line before
			continue
		case i == 0:
			w.data = append(w.data, 'm')
		default:
			w.data = append(w.data, ' ')
		}
		w.data = append(strconv.AppendInt(w.data, int64(to.x-w.at.x), 10), ' ')
		w.data = strconv.AppendInt(w.data, int64(to.y-w.at.y), 10)
		w.at, w.points = to, w.points+1
	}
}
