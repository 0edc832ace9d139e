package problem

import (
	"errors"
	"slices"
	"sync"

	"github.com/archipel/archipel/internal/model/timetable"
	"github.com/archipel/archipel/internal/transit"
	"github.com/archipel/archipel/island"
)

// Vehicle is a row together with its run. It is the row's graph of movements.
type Vehicle struct {
	*Row
	*timetable.Run
	Limits
	timetable *timetable.Timetable
	arcs      func() []int32 // by pair of cells: seconds, or noArc
}

const noArc = -1

// Vehicle returns the vehicle of a row.
func (p *Problem) Vehicle(row int) *Vehicle { return p.scheme[row].Movements.(*Vehicle) }

func (p *Problem) newScheme() island.Scheme {
	column := p.Columns()
	scheme := make(island.Scheme, len(p.Rows))
	for r := range p.Rows {
		row := &p.Rows[r]
		v := &Vehicle{Row: row, Run: &p.Runs[row.RunIndex], Limits: p.Limits[row.Rule], timetable: &p.Timetable}
		v.arcs = sync.OnceValue(v.findArcs)
		scheme[r] = island.RowScheme{Loci: make([]island.Locus, v.Cells()), End: v.End(), Movements: v}
		scheme[r].Continues = v.IsSpare() && v.Previous != timetable.None
		for cell := range scheme[r].Loci {
			scheme[r].Loci[cell] = v.locus(cell, column)
		}
	}
	return scheme
}

// Columns numbers the stops of the horizon so that neighbours are close.
func (p *Problem) Columns() map[transit.StopIndex]int32 {
	var stops []transit.StopIndex
	for _, row := range p.Rows {
		run := &p.Runs[row.RunIndex]
		stops = append(stops, run.Extra...)
		for i := row.First; i <= row.Last && !run.IsSpare(); i++ {
			stops = append(stops, run.Calls[i].Stop)
		}
	}
	slices.Sort(stops)
	stops = slices.Compact(stops)
	p.footpaths().Cluster(stops, 1)
	column := make(map[transit.StopIndex]int32, len(stops))
	for i, stop := range stops {
		column[stop] = int32(i)
	}
	return column
}

// The paper's values of a, its first measure of flexibility.
const onItinerary, mayBeServed = 1, 0.5

// locus turns a cell's flexibility into its entry of the scheme.
func (v *Vehicle) locus(cell int, column map[transit.StopIndex]int32) island.Locus {
	if v.IsVirtual(cell) {
		return island.Locus{Passage: island.Firm}
	}
	l := island.Locus{Column: column[v.StopAt(cell)], Passage: island.Assignment(mayBeServed, false), Max: v.Hold}
	if cell <= v.End() {
		l.Passage, l.Min = island.Assignment(onItinerary, !v.Firm[cell]), -int16(v.Calls[v.Slot(cell)].Dwell()/transit.Minute)
	}
	if cell == v.End() {
		l.Min, l.Max = 0, 0
	}
	return l
}

// Cells returns the number of cells in the row.
func (v *Vehicle) Cells() int { return v.End() + 1 + len(v.Extra) }

// IsVirtual reports whether a cell is an end of a spare run, and so no call.
func (v *Vehicle) IsVirtual(cell int) bool { return cell <= v.End() && v.IsSpare() }

// Slot returns the run's slot for a cell that is not virtual.
func (v *Vehicle) Slot(cell int) int {
	if cell <= v.End() {
		return v.First + cell
	}
	return len(v.Calls) + cell - v.End() - 1
}

// StopAt returns the stop of a cell that is not virtual.
func (v *Vehicle) StopAt(cell int) transit.StopIndex { return v.Stop(v.Slot(cell)) }

// Arc returns the time of a direct movement between two cells, if it is allowed.
func (v *Vehicle) Arc(from, to int) (int, bool) {
	seconds := v.arcs()[from*v.Cells()+to]
	return int(seconds), seconds != noArc
}

func (v *Vehicle) findArcs() []int32 {
	arcs := make([]int32, 0, v.Cells()*v.Cells())
	for from := range v.Cells() {
		for to := range v.Cells() {
			switch {
			case v.checkArc(from, to) != nil:
				arcs = append(arcs, noArc)
			case v.IsVirtual(from) || v.IsVirtual(to):
				arcs = append(arcs, 0)
			default:
				arcs = append(arcs, int32(v.timetable.LinkTime(v.Run, v.Slot(from), v.Slot(to))))
			}
		}
	}
	return arcs
}

// Why a movement or an itinerary is not allowed.
var (
	errEnds      = errors.New("a run's first and last calls stay where they are")
	errPastFirm  = errors.New("it is moved with or past a call that may not be skipped")
	errOffLine   = errors.New("a spare run follows may_serve, forwards or backwards")
	errTooFar    = errors.New("it is out of reach of the stop before")
	errForbidden = errors.New("the link from the stop before is forbidden, or has no road")
)

func (v *Vehicle) checkArc(from, to int) error {
	end := v.End()
	switch own := from <= end && to <= end; {
	case from == to || from == end || to == 0:
		return errEnds
	case v.IsVirtual(from) || v.IsVirtual(to):
		return nil
	case own && from < to:
		if slices.Contains(v.Firm[from+1:to], true) {
			return errPastFirm
		}
		return nil
	case own && slices.Contains(v.Firm[to:from+1], true):
		return errPastFirm
	case v.IsSpare() && v.Ranks[v.Slot(from)] > v.Ranks[v.Slot(to)]:
		return errOffLine
	case v.timetable.Roads.Driven(v.StopAt(from), v.StopAt(to)) > v.Reach:
		return errTooFar
	case v.timetable.Roads.Barred(v.StopAt(from), v.StopAt(to)):
		return errForbidden
	}
	return nil
}

// Check tests the one rule that single movements cannot show: no own call moves past a firm one by
// way of added stops.
func (v *Vehicle) Check(itinerary []int16) error {
	furthest := 0
	for _, c := range itinerary {
		if cell := int(c); cell < furthest && slices.Contains(v.Firm[cell:furthest+1], true) {
			return errPastFirm
		} else if cell <= v.End() {
			furthest = max(furthest, cell)
		}
	}
	return nil
}

// AppendVisits appends the whole run's itinerary under a row. A spare run with
// fewer than two calls is not made.
func (v *Vehicle) AppendVisits(visits []timetable.Visit, row *island.Row) []timetable.Visit {
	if v.IsSpare() && !v.isMade(row) {
		return visits
	}
	for slot := range v.First {
		visits = append(visits, timetable.Visit{Slot: int16(slot)})
	}
	for _, cell := range row.Itinerary {
		if !v.IsVirtual(int(cell)) {
			visits = append(visits, timetable.Visit{Slot: int16(v.Slot(int(cell))), Hold: row.Cells[cell].Epsilon})
		}
	}
	for slot := v.Last + 1; slot < len(v.Calls); slot++ {
		visits = append(visits, timetable.Visit{Slot: int16(slot)})
	}
	return visits
}

// isMade reports whether a spare bus makes the run of a row.
func (v *Vehicle) isMade(row *island.Row) bool {
	const virtualEnds, fewestCalls = 2, 2
	return len(row.Itinerary) >= virtualEnds+fewestCalls
}

// NewRow returns the row with an itinerary. It copies the holds at its cells from the row like.
func NewRow(itinerary []int16, like *island.Row) *island.Row {
	row := &island.Row{Cells: make([]island.Cell, len(like.Cells)), Itinerary: itinerary}
	for _, cell := range itinerary {
		row.Cells[cell] = island.Cell{Served: true, Epsilon: like.Cells[cell].Epsilon}
	}
	return row
}
