package island

import (
	"errors"
	"fmt"
)

// Passage is an entry of the assignment scheme: whether a vehicle calls at a stop.
type Passage uint8

// The paper writes these 0, * and 1.
const (
	Never Passage = iota
	Flexible
	Firm
)

// Assignment returns the scheme's entry for the paper's two measures of
// flexibility. A stop is on the vehicle's itinerary (a is 1), may be served
// (0.5) or may not (0); u says that a call on the itinerary may be dropped.
func Assignment(a float64, u bool) Passage {
	switch {
	case a == 0:
		return Never
	case a == 1 && !u:
		return Firm
	}
	return Flexible
}

// Scheme is the assignment scheme of a horizon, which every individual obeys. It
// has a row for each vehicle. Nearly all of the paper's matrix is Never, so a
// row keeps only its other cells.
type Scheme []RowScheme

// RowScheme is what one vehicle may do.
type RowScheme struct {
	// Loci has one entry for each cell. Those from 0 to End are the vehicle's
	// own itinerary, in order, and both its ends are Firm.
	Loci      []Locus
	End       int
	Movements Movements
	// Continues says that the row is for the same vehicle, or the same vehicles, as the
	// row before, and makes sense only together with it.
	Continues bool
}

// Locus is the scheme of one cell.
type Locus struct {
	Column   int32 // its stop; neighbouring columns are neighbouring stops
	Passage  Passage
	Min, Max int16 // the bounds of ε, on each side of 0
}

// Movements is a vehicle's graph of direct movements between its cells.
type Movements interface {
	// Arc returns the cost of a movement, if there is one.
	Arc(from, to int) (cost int, ok bool)
	// Check says why an itinerary whose movements all exist is still not allowed.
	Check(itinerary []int16) error
}

// Idle returns the individual that changes nothing.
func (s Scheme) Idle() Individual {
	x := make(Individual, len(s))
	for r, rs := range s {
		x[r] = &Row{Cells: make([]Cell, len(rs.Loci))}
		for i := range rs.End + 1 {
			x[r].Cells[i].Served = true
			x[r].Itinerary = append(x[r].Itinerary, int16(i))
		}
	}
	return x
}

// Check says how a row breaks its scheme, if it does.
func (rs *RowScheme) Check(row *Row) error {
	if len(row.Cells) != len(rs.Loci) {
		return fmt.Errorf("%d cells in place of %d", len(row.Cells), len(rs.Loci))
	}
	served := 0
	for i, c := range row.Cells {
		switch l := rs.Loci[i]; {
		case c.Served && l.Passage == Never, !c.Served && l.Passage == Firm:
			return fmt.Errorf("cell %d: the passage is not the scheme's", i)
		case c.Epsilon < l.Min, c.Epsilon > l.Max, c.Epsilon != 0 && !c.Served:
			return fmt.Errorf("cell %d: ε is out of bounds", i)
		case c.Served:
			served++
		}
	}
	if served == 0 || len(row.Itinerary) != served || row.Itinerary[0] != 0 || int(row.Itinerary[served-1]) != rs.End {
		return errors.New("the itinerary does not go through the served cells from end to end")
	}
	return rs.checkPath(row)
}

func (rs *RowScheme) checkPath(row *Row) error {
	seen := make([]bool, len(row.Cells))
	for i, cell := range row.Itinerary {
		if cell < 0 || int(cell) >= len(seen) || seen[cell] || !row.Cells[cell].Served {
			return errors.New("the itinerary does not go once through each served cell")
		}
		seen[cell] = true
		if i > 0 {
			if _, ok := rs.Movements.Arc(int(row.Itinerary[i-1]), int(cell)); !ok {
				return errors.New("the itinerary has a movement that the vehicle cannot make")
			}
		}
	}
	return rs.Movements.Check(row.Itinerary)
}
