package problem

import (
	"slices"

	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/island"
)

// Action is one instruction of a plan.
type Action struct {
	Row  int
	Kind plan.Kind
	Cell int // where it acts
}

// Actions lists a plan's instructions, row by row.
func (p *Problem) Actions(x island.Individual) []Action {
	var actions []Action
	for r, row := range x {
		actions = p.AppendActions(actions, r, row)
	}
	return actions
}

// AppendActions appends the instructions in one row.
func (p *Problem) AppendActions(actions []Action, r int, row *island.Row) []Action {
	v := p.Vehicle(r)
	if row == p.idle[r] || v.IsSpare() && !v.isMade(row) {
		return actions
	}
	if v.IsSpare() {
		actions = append(actions, Action{r, plan.Shuttle, int(row.Itinerary[1])})
	} else if cell, moved := firstMoved(row, p.idle[r]); moved {
		actions = append(actions, Action{r, plan.Reorder, cell})
	}
	for i, c := range row.Cells {
		if own := i <= v.End(); own && !c.Served {
			actions = append(actions, Action{r, plan.Skip, i})
		} else if !own && c.Served && !v.IsSpare() {
			actions = append(actions, Action{r, plan.Serve, i})
		}
		if c.Epsilon != 0 {
			actions = append(actions, Action{r, plan.Hold, i})
		}
	}
	return actions
}

// firstMoved compares the cells that two rows both serve, and returns the first that the row
// serves in another sequence than the other does.
func firstMoved(row, other *island.Row) (cell int, moved bool) {
	rest := other.Itinerary
	for _, c := range row.Itinerary {
		if !other.Cells[c].Served {
			continue
		}
		for !row.Cells[rest[0]].Served {
			rest = rest[1:]
		}
		if rest[0] != c {
			return int(c), true
		}
		rest = rest[1:]
	}
	return 0, false
}

// Amendments counts the instructions that must be given, changed or withdrawn to turn one row into
// another. From the idle row, that is the number of the other's actions.
func (p *Problem) Amendments(r int, from, to *island.Row) int {
	v := p.Vehicle(r)
	if v.IsSpare() && !v.isMade(from) {
		from = p.idle[r]
	}
	if v.IsSpare() && !v.isMade(to) {
		to = p.idle[r]
	}
	if from == to {
		return 0
	}
	calls, holds := 0, 0
	for i, c := range to.Cells {
		if c.Served != from.Cells[i].Served {
			calls++
		}
		if c.Served && c.Epsilon != from.Cells[i].Epsilon {
			holds++
		}
	}
	if _, moved := firstMoved(to, from); moved {
		calls++
	}
	if v.IsSpare() {
		calls = min(calls, 1)
	}
	return calls + holds
}

// IsGiven reports whether a driver already has one of a plan's instructions.
func (p *Problem) IsGiven(x island.Individual, a Action) bool {
	row, given := x[a.Row], p.standing[a.Row]
	switch a.Kind {
	case plan.Hold:
		return row.Cells[a.Cell] == given.Cells[a.Cell]
	case plan.Skip, plan.Serve:
		return row.Cells[a.Cell].Served == given.Cells[a.Cell].Served
	}
	return slices.Equal(row.Itinerary, given.Itinerary)
}

// Undo returns a row less one of its instructions, or nil if it would then break
// its scheme. Without a call, a hold at it goes too.
func (p *Problem) Undo(row *island.Row, a Action) *island.Row {
	for _, undone := range p.waysToUndo(row, a) {
		if undone.Equal(p.idle[a.Row]) {
			return p.idle[a.Row]
		}
		if p.scheme[a.Row].Check(undone) == nil {
			return undone
		}
	}
	return nil
}

// undoings lists the ways to take an instruction back, the likeliest first.
func (p *Problem) waysToUndo(row *island.Row, a Action) []*island.Row {
	end, cell, itinerary := int16(p.Rows[a.Row].End()), int16(a.Cell), slices.Clone(row.Itinerary)
	switch a.Kind {
	case plan.Shuttle:
		return []*island.Row{p.idle[a.Row]}
	case plan.Hold:
		return []*island.Row{row.WithCell(a.Cell, island.Cell{Served: row.Cells[cell].Served})}
	case plan.Serve:
		return []*island.Row{NewRow(slices.DeleteFunc(itinerary, func(c int16) bool { return c == cell }), row)}
	case plan.Reorder:
		own := slices.DeleteFunc(slices.Sorted(slices.Values(itinerary)), func(c int16) bool { return c > end })
		for i, c := range itinerary {
			if c <= end {
				itinerary[i], own = own[0], own[1:]
			}
		}
		return []*island.Row{NewRow(itinerary, row)}
	}
	// A skipped call goes back before the next own call, or before the detour that leads there.
	var rows []*island.Row
	for i := slices.IndexFunc(itinerary, func(c int16) bool { return cell < c && c <= end }); i > 0; i-- {
		rows = append(rows, NewRow(slices.Insert(slices.Clone(itinerary), i, cell), row))
		if itinerary[i-1] <= end {
			break
		}
	}
	return rows
}

// Without returns a plan less some of its instructions, and those of them that had to stay because
// the rest of their row depends on them.
func (p *Problem) Without(x island.Individual, actions []Action) (less island.Individual, kept []Action) {
	less, kept = slices.Clone(x), slices.Clone(actions)
	// Undoing one instruction can make it possible to undo another, so repeat until none goes.
	for before := -1; len(kept) != before; {
		before = len(kept)
		kept = slices.DeleteFunc(kept, func(a Action) bool {
			row := p.Undo(less[a.Row], a)
			if row != nil {
				less[a.Row] = row
			}
			return row != nil
		})
	}
	return less, kept
}

// Trim takes instructions out of a plan, from its last rows back, until it has
// no more than max_actions.
func (p *Problem) Trim(x island.Individual) island.Individual {
	x = slices.Clone(x)
	if p.MaxActions < 0 {
		return x
	}
	for r := len(x) - 1; p.KeepsStanding && r >= 0; r-- { // new instructions go first
		if !x[r].Equal(p.standing[r]) && len(p.Actions(x)) > p.MaxActions {
			x[r] = p.standing[r]
		}
	}
	for actions := p.Actions(x); len(actions) > p.MaxActions; {
		r := actions[len(actions)-1].Row
		x[r], actions = p.idle[r], slices.DeleteFunc(actions, func(a Action) bool { return a.Row == r })
	}
	return x
}
