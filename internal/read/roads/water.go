package roads

import (
	"slices"

	"github.com/archipel/archipel/internal/read/roads/pbf"
	"github.com/archipel/archipel/internal/roadmap"
	"github.com/archipel/archipel/internal/transit"
)

func isWaterArea(tags pbf.Tags) bool {
	return tags.Get("natural") == "water" || slices.Contains([]string{"riverbank", "dock"}, tags.Get("waterway")) ||
		slices.Contains([]string{"reservoir", "basin"}, tags.Get("landuse"))
}

// noteWater keeps a way that is water, and remembers any that a relation may use for a shore.
func (e *extract) noteWater(w *pbf.Way, pieces [][]int32) {
	isOpenCourse := slices.Contains([]string{"river", "canal"}, w.Tags.Get("waterway")) && w.Tags.Get("tunnel", "covered") == ""
	if isArea := isWaterArea(w.Tags); isArea || isOpenCourse || w.Tags.Get("natural") == "coastline" {
		for _, piece := range pieces {
			e.addWater(piece, isArea)
		}
	}
	e.lines[w.ID] = pieces
}

// noteWaterArea joins the ways of a multipolygon end to end. Each is used once, whatever relations share it.
func (e *extract) noteWaterArea(r *pbf.Relation) {
	var pieces [][]int32
	endingAt := map[int32][]int{} // by node: indices into pieces
	for _, m := range r.Members {
		if m.Kind != pbf.WayMember || m.Role == "inner" {
			continue
		}
		for _, piece := range e.lines[m.ID] {
			for _, end := range []int32{piece[0], piece[len(piece)-1]} {
				endingAt[end] = append(endingAt[end], len(pieces))
			}
			pieces = append(pieces, piece)
		}
		delete(e.lines, m.ID)
	}
	for i, ring := range pieces {
		if ring == nil {
			continue
		}
		ring, pieces[i] = slices.Clone(ring), nil
		for end := ring[len(ring)-1]; end != ring[0] && len(endingAt[end]) > 0; end = ring[len(ring)-1] {
			next := endingAt[end][0]
			endingAt[end] = endingAt[end][1:]
			if piece := slices.Clone(pieces[next]); piece != nil {
				if piece[0] != end {
					slices.Reverse(piece)
				}
				ring, pieces[next] = append(ring, piece[1:]...), nil
			}
		}
		e.addWater(ring, true)
	}
}

// addWater keeps a line. An area that the extract has only a part of becomes a shore.
func (e *extract) addWater(nodes []int32, isArea bool) {
	const tolerance = 3 // metres
	path := make([]transit.Position, len(nodes))
	for i, n := range nodes {
		path[i] = e.nodes[n].Position()
	}
	water := roadmap.Water{IsArea: isArea && nodes[0] == nodes[len(nodes)-1]}
	for _, p := range transit.Simplify(path, tolerance) {
		water.Points = append(water.Points, roadmap.PointAt(p))
	}
	e.water = append(e.water, water)
}
