package main

import (
	"math"
	"slices"

	"github.com/archipel/archipel/internal/search/race"
	"github.com/archipel/archipel/island"
)

// inserter finds itineraries by cheapest insertion, in ARI's place.
type inserter struct{ island.Movements }

func insertInsteadOfARI(shared *race.Shared) {
	scheme := shared.Coding().Scheme
	for r := range scheme {
		scheme[r].Movements = inserter{scheme[r].Movements}
	}
}

// noArc is the cost of a movement that is not allowed. It is finite, so that a path may
// have one for a time, until a later insertion mends it.
const noArc = 1 << 20

func (m inserter) cost(from, to int16) int {
	if cost, allowed := m.Arc(int(from), int(to)); allowed {
		return cost
	}
	return noArc
}

// Route starts from the row's own cells in their order. It then adds, again and again, the
// other cell that lengthens the path least, where it does.
func (m inserter) Route(cells []int, end int) (path []int16) {
	var others []int16
	for _, cell := range cells {
		if cell <= end {
			path = append(path, int16(cell))
		} else {
			others = append(others, int16(cell))
		}
	}
	for len(others) > 0 {
		least, which, where := math.MaxInt, 0, 0
		for i, cell := range others {
			for at := 1; at < len(path); at++ {
				if more := m.cost(path[at-1], cell) + m.cost(cell, path[at]) - m.cost(path[at-1], path[at]); more < least {
					least, which, where = more, i, at
				}
			}
		}
		path, others = slices.Insert(path, where, others[which]), slices.Delete(others, which, which+1)
	}
	for at := 1; at < len(path); at++ {
		if m.cost(path[at-1], path[at]) == noArc {
			return nil
		}
	}
	return path
}
