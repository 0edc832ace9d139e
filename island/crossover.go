package island

import (
	"math/rand/v2"
	"slices"
)

// crossSome crosses copies of the parents, each with its mate or else in pairs, with the probability PCross.
func (is *Island) crossSome(children []child, mates []member) {
	for i, mate := range mates {
		if is.rng.Float64() < is.PCross && len(is.scheme.differences(children[i].Individual, mate.Individual)) >= is.KinDistance {
			x, _, operator := is.cross(children[i].Individual, mate.Individual)
			children[i].change(x, operator)
		}
	}
	for i := 0; mates == nil && i+1 < len(children); i += 2 {
		if is.rng.Float64() < is.PCross {
			x, y, operator := is.cross(children[i].Individual, children[i+1].Individual)
			children[i].change(x, operator)
			children[i+1].change(y, operator)
		}
	}
}

// cross returns the two children of a pair of parents, and the operator that has made them.
func (is *Island) cross(a, b Individual) (x, y Individual, operator string) {
	if is.PWholeRows > 0 && is.rng.Float64() < is.PWholeRows {
		x, y = is.scheme.swapRows(a, b, is.rng)
		return x, y, RowCrossover
	}
	low, high := drawCuts(is.columns, is.rng)
	x, y = is.scheme.cross(a, b, low, high)
	return x, y, ColumnCrossover
}

// anotherVehicleOneIn is the chance, as one in so many, that swapRows swaps one more vehicle after each.
const anotherVehicleOneIn = 2

// swapRows swaps the rows of a few of the vehicles in which two individuals differ.
func (s Scheme) swapRows(a, b Individual, rng *rand.Rand) (Individual, Individual) {
	x, y, differing := slices.Clone(a), slices.Clone(b), s.differences(a, b)
	for more := true; more && len(differing) > 0; more = rng.IntN(anotherVehicleOneIn) == 0 {
		i := rng.IntN(len(differing))
		v := differing[i]
		copy(x[v.first:v.end], b[v.first:])
		copy(y[v.first:v.end], a[v.first:])
		differing = slices.Delete(differing, i, i+1)
	}
	return x, y
}

// vehicle is a row with those that continue it: from first up to, not at, end.
type vehicle struct{ first, end int }

// differences returns the vehicles in which two individuals differ.
func (s Scheme) differences(a, b Individual) (differing []vehicle) {
	for first, end := 0, 1; first < len(s); first, end = end, end+1 {
		for end < len(s) && s[end].Continues {
			end++
		}
		if !a[first:end].Equal(b[first:end]) {
			differing = append(differing, vehicle{first, end})
		}
	}
	return differing
}

// drawCuts returns two cut points, and so the columns from low up to, not at, high.
func drawCuts(columns int32, rng *rand.Rand) (low, high int32) {
	low, high = rng.Int32N(columns+1), rng.Int32N(columns)
	if high >= low {
		return low, high + 1
	}
	return high, low
}

// cross is two-point crossover: it swaps the columns between two cut points, in all rows.
func (s Scheme) cross(a, b Individual, low, high int32) (Individual, Individual) {
	x, y := slices.Clone(a), slices.Clone(b)
	for r := range s {
		if a[r] != b[r] {
			x[r], y[r] = s[r].splice(a[r], b[r], low, high), s[r].splice(b[r], a[r], low, high)
		}
	}
	return x, y
}

// splice returns the row that is inner between the cuts and outer elsewhere. It
// takes the itinerary of a parent that serves the same cells.
func (rs *RowScheme) splice(outer, inner *Row, low, high int32) *Row {
	cells := slices.Clone(outer.Cells)
	for i, l := range rs.Loci {
		if low <= l.Column && l.Column < high {
			cells[i] = inner.Cells[i]
		}
	}
	for _, parent := range []*Row{outer, inner} {
		if slices.Equal(cells, parent.Cells) {
			return parent
		}
	}
	for _, parent := range []*Row{outer, inner} {
		if parent.servesAs(cells) {
			return &Row{cells, parent.Itinerary}
		}
	}
	return &Row{Cells: cells}
}

func (s Scheme) columns() (n int32) {
	for _, rs := range s {
		for _, l := range rs.Loci {
			n = max(n, l.Column+1)
		}
	}
	return n
}
