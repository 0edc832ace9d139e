package series

import (
	"slices"

	"github.com/archipel/archipel/internal/model/orders"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/model/timetable"
	"github.com/archipel/archipel/island"
)

// Plan is what an individual stands for. It breaks none of the scenario's rules,
// but may have too many orders.
type Plan struct {
	Vehicles island.Individual // in the problem's own scheme
	Orders   []orders.Order
	orders.Revision
}

// Expander expands the individuals of one coding. It is not safe for concurrent use.
type Expander struct {
	*Coding
	Reader *orders.Reader
	// Limit is the most that a plan may say. It is more than the problem's limit only
	// if the rules force more changes than that on the standing orders.
	Limit int

	clock *timetable.Clock
	timed island.Individual // the plan that the clock follows
	// tooLate marks, by the problem's row, the runs that end too late with the instructions tried so far.
	tooLate map[int]bool
	used    []bool       // by row: it reached a vehicle in the last expansion
	recent  []*expansion // the latest first
}

// NewExpander returns an expander for the coding.
func (c *Coding) NewExpander() *Expander {
	p := c.Problem
	e := &Expander{
		Coding: c, Reader: orders.NewReader(p), clock: timetable.NewClock(&p.Timetable), timed: slices.Clone(p.Idle()),
		tooLate: map[int]bool{}, used: make([]bool, len(c.Scheme)),
	}
	e.Limit = max(p.MaxOrders, e.Expand(c.Idle).Said())
	return e
}

// Expand returns the plan that an individual stands for. An order goes to the
// longest unbroken series of the vehicles in its window that can carry it out.
func (e *Expander) Expand(x island.Individual) Plan { return e.expand(x).plan }

// expansion is what an individual stands for.
type expansion struct {
	individual island.Individual
	plan       Plan
	used       []bool // by row: it reached a vehicle
	someLate   bool   // a vehicle was left out because it would have ended too late
}

// remembered is how many expansions an Expander keeps. A search asks for the same few again and again.
const remembered = 48

func (e *Expander) expand(x island.Individual) *expansion {
	i := slices.IndexFunc(e.recent, func(known *expansion) bool { return slices.Equal(known.individual, x) })
	if i < 0 {
		clear(e.tooLate)
		vehicles := e.apply(x)
		for e.markLate(vehicles) {
			vehicles = e.apply(x)
		}
		i = min(len(e.recent), remembered-1)
		e.recent = append(e.recent[:i], &expansion{slices.Clone(x), e.Read(vehicles), slices.Clone(e.used), len(e.tooLate) > 0})
	}
	found := e.recent[i]
	copy(e.recent[1:], e.recent[:i])
	e.recent[0] = found
	return found
}

// Read returns the Plan for one that is given vehicle by vehicle.
func (e *Expander) Read(vehicles island.Individual) Plan {
	list := e.Reader.Read(vehicles)
	return Plan{vehicles, list, orders.Revise(e.Problem, e.Standing, vehicles, list)}
}

// Repair empties, in place, the rows of an individual that reach no vehicle, and
// then others until the plan says no more than the limit. It returns that plan.
func (e *Expander) Repair(x island.Individual) Plan {
	for {
		found := e.expand(x)
		plan := found.plan
		var saying []int
		emptied := false
		for r := range x {
			if found.used[r] {
				saying = append(saying, r)
			} else {
				emptied = emptied || !e.IsIdle(x, r)
				x[r] = e.Idle[r]
			}
		}
		// A row that reached no vehicle may still have kept others from one, by making it too late.
		if emptied && found.someLate {
			continue
		}
		if plan.Said() <= e.Limit {
			return plan
		}
		// Any row will do. This choice needs no random source, and favours none.
		r := saying[len(e.Problem.Actions(plan.Vehicles))%len(saying)]
		x[r] = e.Idle[r]
	}
}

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
	for _, l := range e.Lines {
		for r := l.First; r < l.End; r++ {
			if !e.IsIdle(x, r) {
				e.used[r] = e.applyRow(l, x[r], plan)
			}
		}
	}
	for _, s := range e.Shuttles {
		s.run(x, plan)
		for r := s.First; r < s.End; r++ {
			e.used[r] = s.Wanted(x[r]) > 0
		}
	}
	for row := range e.tooLate {
		plan[row] = p.Idle()[row]
	}
	p.Repair(plan, p.Idle())
	return p.Trim(plan)
}

// applyRow makes a row's changes in a plan, and reports whether any reached a vehicle.
func (e *Expander) applyRow(l *Line, row *island.Row, plan island.Individual) (reached bool) {
	type changed struct {
		index int
		row   *island.Row
	}
	from, until := l.Window(row)
	for _, c := range l.Changes(row) {
		var longest, series []changed
		for _, passing := range e.Reader.Passing(c.Place) {
			if passing.Time < from || passing.Time >= until {
				continue
			}
			index := e.Problem.RowOf(passing.Run)
			var result *island.Row
			if index >= 0 && !e.tooLate[index] {
				result = e.change(index, plan[index], passing, l, row, c)
			}
			if result == nil {
				series = nil
				continue
			}
			series = append(series, changed{index, result})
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

// markLate times a plan, and reports whether it has runs with instructions that end too late.
func (e *Expander) markLate(plan island.Individual) (found bool) {
	p := e.Problem
	for r, row := range plan {
		if !row.Equal(e.timed[r]) {
			e.clock.Set(p.Rows[r].RunIndex, p.Vehicle(r).AppendVisits(nil, row))
		}
	}
	copy(e.timed, plan)
	e.clock.Update()
	for r, row := range plan {
		times := e.clock.Times[p.Rows[r].RunIndex]
		if row != p.Idle()[r] && !p.Vehicle(r).IsSpare() && times[len(times)-1].Arrival > p.Rows[r].Deadline {
			e.tooLate[r], found = true, true
		}
	}
	return found
}
