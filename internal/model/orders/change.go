package orders

import (
	"errors"
	"slices"

	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/transit"
	"github.com/archipel/archipel/island"
)

// Why an order cannot be given.
var (
	ErrNoVehicle = errors.New("no vehicle can still carry it out")
	ErrTaken     = errors.New("a vehicle has another order there")
	ErrStop      = errors.New("a vehicle may not serve one of its stops")
	ErrSkip      = errors.New("it leaves out a stop that must be served")
	ErrHold      = errors.New("a vehicle may not wait that long")
	ErrReach     = errors.New("two of its stops are too far apart, or have no road between them")
	ErrBuses     = errors.New("there are not that many spare buses free")
)

// Call is a stop that a detour adds, and the hold there.
type Call struct {
	Stop    transit.StopIndex
	Minutes int16
}

// positions returns where in a row's itinerary its vehicle comes by a place, with -1 for a call that it leaves out.
func positions(v *problem.Vehicle, row *island.Row, at Passing) (from, to int) {
	return slices.Index(row.Itinerary, int16(at.From-v.First)), slices.Index(row.Itinerary, int16(at.To-v.First))
}

func isWithinHorizon(v *problem.Vehicle, at Passing) bool {
	return v.First <= at.From && at.To <= v.Last
}

// IsFree reports whether the vehicle of a row has no order yet that a hold, or a detour, at a place would change.
func IsFree(v *problem.Vehicle, row *island.Row, at Passing, isHold bool) bool {
	from, to := positions(v, row, at)
	if isHold {
		return from >= 0 && row.Cells[row.Itinerary[from]].Epsilon == 0
	}
	return 0 <= from && from < to && isUntouched(row, from, to)
}

// WithHold returns a copy of a row whose vehicle waits at a place.
func WithHold(p *problem.Problem, index int, row *island.Row, at Passing, minutes int16) (*island.Row, error) {
	v := p.Vehicle(index)
	if !isWithinHorizon(v, at) {
		return nil, ErrNoVehicle
	}
	if from, _ := positions(v, row, at); from < 0 {
		return nil, ErrTaken
	}
	changed := row.WithCell(at.From-v.First, island.Cell{Served: true, Epsilon: minutes})
	return changed, check(p, index, changed)
}

// WithDetour returns a copy of a row whose vehicle makes some calls in place of its own between the ends of a place.
func WithDetour(p *problem.Problem, index int, row *island.Row, at Passing, via []Call) (*island.Row, error) {
	v := p.Vehicle(index)
	if !isWithinHorizon(v, at) || len(via) == 0 && at.To == at.From+1 { // with nothing there to skip, it is no part of the series
		return nil, ErrNoVehicle
	}
	cells := make([]int16, len(via))
	for i, call := range via {
		extra := slices.Index(v.Extra, call.Stop)
		if extra < 0 {
			return nil, ErrStop
		}
		cells[i] = int16(v.End() + 1 + extra)
	}
	from, to := positions(v, row, at)
	if from < 0 || to <= from || !slices.Equal(row.Itinerary[from+1:to], cells) && !isUntouched(row, from, to) {
		return nil, ErrTaken
	}
	changed := problem.NewRow(slices.Concat(row.Itinerary[:from+1], cells, row.Itinerary[to:]), row)
	for i, cell := range cells {
		changed.Cells[cell].Epsilon = via[i].Minutes
	}
	return changed, check(p, index, changed)
}

// isUntouched reports whether a vehicle makes its own calls, with no hold, between two positions of its itinerary.
func isUntouched(row *island.Row, from, to int) bool {
	for i := from + 1; i <= to; i++ {
		if cell := row.Itinerary[i]; cell != row.Itinerary[i-1]+1 || i < to && row.Cells[cell].Epsilon != 0 {
			return false
		}
	}
	return true
}

// check says which rule a row breaks, if any.
func check(p *problem.Problem, index int, row *island.Row) error {
	scheme := p.Scheme()[index]
	if scheme.Check(row) == nil {
		return nil
	}
	served := 0
	for cell, c := range row.Cells {
		switch locus := scheme.Loci[cell]; {
		case c.Epsilon < locus.Min || c.Epsilon > locus.Max:
			return ErrHold
		case !c.Served && locus.Passage == island.Firm:
			return ErrSkip
		case c.Served:
			served++
		}
	}
	if served < len(row.Itinerary) { // it would call twice at one stop
		return ErrStop
	}
	return ErrReach
}
