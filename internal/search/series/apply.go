package series

import (
	"slices"

	"github.com/archipel/archipel/internal/model/orders"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/island"
)

// apply gives the orders of an individual to the vehicles that are not too late.
func (e *Expander) apply(x island.Individual) island.Individual {
	p := e.Problem
	clear(e.used)
	var withdrawn []orders.Order
	for r, order := range e.Standing {
		if !e.IsIdle(x, r) {
			withdrawn, e.used[r] = append(withdrawn, order), true
		}
	}
	plan := orders.Without(p, p.Standing(), withdrawn...)
	if len(e.Standing) > 0 {
		p.Repair(plan, p.Idle())
	}
	for _, l := range e.Lines {
		for r := l.First; r < l.End; r++ {
			if !e.IsIdle(x, r) {
				e.used[r] = e.applyRow(l, x[r], plan)
			}
		}
	}
	for _, s := range e.Shuttles {
		e.runShuttles(s, x, plan)
		for r := s.First; r < s.End; r++ {
			e.used[r] = s.Wanted(x[r]) > 0
		}
	}
	for row := range e.tooLate {
		plan[row] = p.Idle()[row]
	}
	return p.Trim(plan)
}

// mostDuties bounds the groups' duties that an Expander keeps.
const mostDuties = 1 << 10

// runShuttles gives a group's buses their repaired duties in a plan. Most changes to an
// individual leave those as they were, and timing them again would be much of the work.
func (e *Expander) runShuttles(s *Shuttle, x, plan island.Individual) {
	last := s.Buses[len(s.Buses)-1]
	first, end := s.Buses[0].First, last.First+last.Rows
	key := hashRows(x, Rows{0, len(e.Standing)}) + hashRows(x, s.Rows)
	if known, found := e.duties[key]; found {
		copy(plan[first:end], known)
		return
	}
	repaired := slices.Clone(plan)
	s.run(x, plan)
	e.Problem.Repair(plan, repaired)
	if len(e.duties) >= mostDuties {
		clear(e.duties)
	}
	e.duties[key] = slices.Clone(plan[first:end])
}

func hashRows(x island.Individual, rows Rows) (hash uint64) {
	for r := rows.First; r < rows.End; r++ {
		hash += HashRow(r, x[r])
	}
	return hash
}

// applyRow makes a row's changes in a plan, and reports whether any reached a vehicle.
func (e *Expander) applyRow(l *Line, row *island.Row, plan island.Individual) (reached bool) {
	type made struct {
		index int
		row   *island.Row
	}
	from, until := l.Window(row)
	for _, c := range l.Changes(row) {
		var longest, series []made
		for _, passing := range e.Reader.Passing(c.Place) {
			if passing.Time < from || passing.Time >= until {
				continue
			}
			index := e.Problem.RowOf(passing.Run)
			var result *island.Row
			if index >= 0 && !e.tooLate[index] {
				result = e.changeOnce(index, plan[index], passing, l, row, c)
			}
			if result == nil {
				series = nil
				continue
			}
			series = append(series, made{index, result})
			if len(series) > len(longest) {
				longest = series
			}
		}
		for _, v := range longest {
			plan[v.index], reached = v.row, true
		}
	}
	return reached
}

// changing is one change of a line's row, made to one vehicle's row. Rows never change, so their addresses will do.
type changing struct {
	index, first, last int
	old, row           *island.Row
}

// mostChanged bounds the vehicles' rows that an Expander keeps.
const mostChanged = 1 << 14

// changeOnce is change, except that it remembers its results.
func (e *Expander) changeOnce(index int, old *island.Row, at orders.Passing, l *Line, row *island.Row, c Change) *island.Row {
	key := changing{index, c.First, c.Last, old, row}
	result, known := e.changed[key]
	if !known {
		if len(e.changed) >= mostChanged {
			clear(e.changed)
		}
		result = e.change(index, old, at, l, row, c)
		e.changed[key] = result
	}
	return result
}

// change returns one vehicle's row with a change of a line's row, or nil if the
// vehicle may not make it, or already makes another there.
func (e *Expander) change(index int, old *island.Row, at orders.Passing, l *Line, row *island.Row, c Change) *island.Row {
	v := e.Problem.Vehicle(index)
	from, to := slices.Index(old.Itinerary, int16(at.From-v.First)), slices.Index(old.Itinerary, int16(at.To-v.First))
	if from < 0 || at.To > v.Last {
		return nil
	}
	var changed *island.Row
	if c.IsHold {
		changed = old.WithCell(at.From-v.First, row.Cells[row.Itinerary[c.First]])
	} else if to > from {
		via := row.Itinerary[c.First+1 : c.Last]
		if len(via) == 0 && at.To == at.From+1 { // it has nothing there to skip, and so is no part of the series
			return nil
		}
		cells := make([]int16, len(via))
		for i, cell := range via {
			extra := slices.Index(v.Extra, l.Stops[cell])
			if extra < 0 {
				return nil
			}
			cells[i] = int16(v.End() + 1 + extra)
		}
		if between := old.Itinerary[from+1 : to]; !slices.Equal(between, cells) && !isUntouched(old, from, to) {
			return nil
		}
		changed = problem.NewRow(slices.Concat(old.Itinerary[:from+1], cells, old.Itinerary[to:]), old)
		for i, cell := range cells {
			changed.Cells[cell].Epsilon = row.Cells[via[i]].Epsilon
		}
	}
	if changed == nil || e.Problem.Scheme()[index].Check(changed) != nil {
		return nil
	}
	return changed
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
