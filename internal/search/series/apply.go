package series

import (
	"slices"

	"github.com/archipel/archipel/internal/model/orders"
	"github.com/archipel/archipel/internal/plan"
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
			e.used[r] = s.asked(x[r]) > 0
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
			if index >= 0 && !e.tooLate[index] && !e.barred[index] {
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
	p := e.Problem
	if p.KeepsStanding && !orders.IsFree(p.Vehicle(index), old, at, c.IsHold) || p.Refuses(func() plan.Terms { return l.terms(row, c) }) {
		return nil
	}
	var changed *island.Row
	var err error
	if c.IsHold {
		changed, err = orders.WithHold(p, index, old, at, row.Cells[row.Itinerary[c.First]].Epsilon)
	} else {
		changed, err = orders.WithDetour(p, index, old, at, l.via(row, c))
	}
	if err != nil {
		return nil
	}
	return changed
}
