package ordermoves

import (
	"slices"

	"github.com/archipel/archipel/internal/model/orders"
	"github.com/archipel/archipel/internal/search/series"
	"github.com/archipel/archipel/island"
)

// drawLine draws a line whose timing might be changed, mostly one that is disturbed itself.
func (m *Proposer) drawLine() *series.Line {
	lines := m.lines
	if disturbed := slices.DeleteFunc(slices.Clone(lines), func(l *series.Line) bool { return len(l.Disturbed) == 0 }); len(disturbed) > 0 && m.chance(disturbedLine) {
		lines = disturbed
	}
	if len(lines) == 0 {
		return nil
	}
	return pick(m.rng, lines)
}

// newHold has a vehicle or a series wait at a stop, or cut its stop short.
func (m *Proposer) newHold() bool {
	l := m.drawLine()
	if l == nil {
		return false
	}
	r, cell := m.rowFor(l.Rows), 1+m.rng.IntN(l.Last-1)
	if m.chance(holdAtStart) {
		cell = 1
	}
	locus := m.Scheme[r].Loci[cell]
	minutes := int(locus.Min) + m.rng.IntN(int(locus.Max)-int(locus.Min)+1)
	return minutes != 0 && m.set(r, m.withEpsilon(r, m.Idle[r], cell, minutes)) && m.chooseVehicles(l, r)
}

// chooseVehicles gives a row's one change to all vehicles, or to a few in a row.
// Those are mostly next to a disturbed one, if the line has any.
func (m *Proposer) chooseVehicles(l *series.Line, r int) bool {
	passing := m.passing(l.Changes(m.plan[r])[0])
	if len(passing) == 0 || m.chance(wholeSeries) {
		return len(passing) > 0
	}
	first := m.rng.IntN(len(passing))
	if len(l.Disturbed) > 0 && m.chance(nextToDisturbed) {
		run := pick(m.rng, l.Disturbed)
		if i := slices.IndexFunc(passing, func(p orders.Passing) bool { return p.Run >= run }); i >= 0 {
			first = i + m.rng.IntN(3) - 1
		}
	}
	last := first
	if !m.chance(oneVehicle) {
		last += m.few()
	}
	return m.setVehicles(l, r, passing, first, last)
}

// passing returns the runs that come by a change within the horizon.
func (m *Proposer) passing(c series.Change) []orders.Passing {
	all := m.Reader.Passing(c.Place)
	if end := slices.IndexFunc(all, func(p orders.Passing) bool { return p.Time >= m.Problem.End }); end >= 0 {
		return all[:end]
	}
	return all
}

// setVehicles gives a row to the runs from one index to another. At either end of the
// list it leaves the window open, so that it fits the row's change wherever that moves.
func (m *Proposer) setVehicles(l *series.Line, r int, passing []orders.Passing, first, last int) bool {
	first, last = max(first, 0), min(last, len(passing)-1)
	if first > last {
		return false
	}
	from, until := m.Problem.Now, m.Problem.End
	if first > 0 {
		from = (passing[first-1].Time + passing[first].Time + 1) / 2
	}
	if last+1 < len(passing) {
		until = (passing[last].Time + passing[last+1].Time) / 2
	}
	return m.set(r, l.WithWindow(m.plan[r], from, until))
}

// changeTimes starts or ends an order a few vehicles sooner or later.
func (m *Proposer) changeTimes() bool {
	g, found := m.drawGiven(func(series.Change) bool { return true })
	if !found {
		return false
	}
	passing := m.passing(g.Change)
	from, until := g.line.Window(m.plan[g.row])
	first, last := 0, -1
	for i, p := range passing {
		if p.Time < from {
			first = i + 1
		}
		if p.Time < until {
			last = i
		}
	}
	switch step := m.step(); m.rng.IntN(3) {
	case 0:
		first += step
	case 1:
		last += step
	default:
		first, last = first+step, last+step
	}
	return m.setVehicles(g.line, g.row, passing, first, last)
}

// changeHold makes a hold longer or shorter, or moves it to a stop nearby.
func (m *Proposer) changeHold() bool {
	g, found := m.drawGiven(func(c series.Change) bool { return c.IsHold })
	if !found {
		return false
	}
	row := m.plan[g.row]
	cell := int(row.Itinerary[g.First])
	minutes := int(row.Cells[cell].Epsilon)
	if m.rng.IntN(2) == 0 {
		return m.set(g.row, m.withEpsilon(g.row, row, cell, minutes+m.step()))
	}
	to := cell + m.step()
	if to < 1 || to >= g.line.Last || !row.Cells[to].Served {
		return false
	}
	return m.set(g.row, m.withEpsilon(g.row, row.WithCell(cell, island.Cell{Served: true}), to, minutes))
}
