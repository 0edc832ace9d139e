package ordermoves

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/search/series"
	"github.com/archipel/archipel/island"
)

// given is a hold or a detour that the proposal in hand has.
type given struct {
	line *series.Line
	row  int
	series.Change
}

// drawGiven draws one of the plan's holds and detours that passes a test.
func (m *Proposer) drawGiven(test func(series.Change) bool) (g given, found bool) {
	var all []given
	for _, l := range m.lines {
		for _, r := range m.saying(l.Rows) {
			for _, c := range l.Changes(m.plan[r]) {
				if test(c) {
					all = append(all, given{l, r, c})
				}
			}
		}
	}
	if len(all) == 0 {
		return given{}, false
	}
	return pick(m.rng, all), true
}

func isDetour(c series.Change) bool  { return !c.IsHold }
func addsStops(c series.Change) bool { return c.Last > c.First+1 }

// via returns the cells that a detour adds.
func (m *Proposer) via(g given) []int16 {
	return slices.Clone(m.plan[g.row].Itinerary[g.First+1 : g.Last])
}

// newDetour sends a line along some of the stops that it may add, in either direction.
func (m *Proposer) newDetour() bool {
	if len(m.divertable) == 0 {
		return false
	}
	d := m.drawDetour(m.divertable, 1+m.rng.IntN(mostDetourDraws))
	if !d.found {
		return false
	}
	r := m.rowForDetour(d.line)
	row := m.detour(d.line, m.Idle[r], d.from, d.to, d.via)
	if m.chance(ariRoutesNewDetour) {
		row.Itinerary = nil
	}
	return m.set(r, row)
}

// drawnDetour is a detour that may be tried.
type drawnDetour struct {
	line *series.Line
	via  []int16
	placement
}

// drawDetour returns the most promising of some random detours of some lines.
func (m *Proposer) drawDetour(lines []*series.Line, draws int) (best drawnDetour) {
	most := math.Inf(-1)
	for range draws {
		l := pick(m.rng, lines)
		via := m.drawStops(l)
		at := m.place(l, via)
		if promise := m.promise(l, at, len(via)); promise > most {
			best, most = drawnDetour{l, via, at}, promise
		}
	}
	return best
}

// drawStops draws some cells that a line may add: a stretch of them, or only its two ends, in the order of its calls.
func (m *Proposer) drawStops(l *series.Line) (cells []int16) {
	from, to := m.rng.IntN(len(l.Added())), m.rng.IntN(len(l.Added()))
	express := m.chance(expressDetour)
	for i := min(from, to); i <= max(from, to); i++ {
		if i == from || i == to || !express {
			cells = append(cells, int16(l.FirstAdded()+i))
		}
	}
	if from > to {
		slices.Reverse(cells)
	}
	if m.chance(outAndBackDetour) {
		return outAndBack(cells, m.rng)
	}
	return cells
}

// outAndBack returns some cells in the order of a bus that serves about half of them on its way
// to the last, and the rest on its way back. Such a bus carries people both ways along a closed line.
func outAndBack(cells []int16, rng *rand.Rand) (via []int16) {
	var back []int16
	for i, cell := range cells {
		if i+1 < len(cells) && rng.IntN(2) == 0 {
			back = append(back, cell)
		} else {
			via = append(via, cell)
		}
	}
	slices.Reverse(back)
	return append(via, back...)
}

// rowForDetour returns the row in which to write a line's new detour: mostly that of the one it has.
func (m *Proposer) rowForDetour(l *series.Line) int {
	for _, r := range m.saying(l.Rows) {
		if slices.ContainsFunc(l.Changes(m.plan[r]), addsStops) && m.chance(replaceDetour) {
			return r
		}
	}
	return m.rowFor(l.Rows)
}

// rowFor returns a free row if there is one, and else any.
func (m *Proposer) rowFor(rows series.Rows) int {
	if r := m.FreeRow(m.plan, rows); r >= 0 {
		return r
	}
	return rows.First + m.rng.IntN(rows.End-rows.First)
}

// detour returns the row with just one detour, and the times that another row has.
func (m *Proposer) detour(l *series.Line, like *island.Row, from, to int, via []int16) *island.Row {
	if from < 1 || to <= from || to > l.Last {
		return nil
	}
	own := m.Idle[l.First].Itinerary
	return problem.NewRow(slices.Concat(own[:from+1], via, own[to:]), like)
}

// copyDetour has another line serve the stops of a detour, or the same stops in reverse.
func (m *Proposer) copyDetour() bool {
	g, found := m.drawGiven(addsStops)
	if !found || len(m.divertable) == 0 {
		return false
	}
	l := pick(m.rng, m.divertable)
	var via []int16
	for _, cell := range m.via(g) {
		if i := slices.Index(l.Added(), g.line.Stops[cell]); i >= 0 {
			via = append(via, int16(l.FirstAdded()+i))
		}
	}
	if len(via) == 0 {
		return false
	}
	at, reversed := m.place(l, via), slices.Clone(via)
	slices.Reverse(reversed)
	if other := m.place(l, reversed); other.found && (!at.found || other.harm < at.harm) {
		at, via = other, reversed
	}
	r := m.rowForDetour(l)
	return at.found && m.set(r, m.detour(l, m.Idle[r], at.from, at.to, via))
}

// changeDetourStops adds a stop to a detour or takes one out. ARI then finds the
// itinerary, or else the detour is placed anew with its stops in their order.
func (m *Proposer) changeDetourStops() bool {
	g, found := m.drawGiven(addsStops)
	if !found || m.riders[g.line] == nil {
		return false
	}
	l, row, via := g.line, m.plan[g.row], m.via(g)
	// The stop is one of the detour's, or next to one of them in the list.
	i := m.rng.IntN(len(via))
	if m.chance(changeAtAnEnd) {
		i = m.rng.IntN(2) * (len(via) - 1)
	}
	cell := int(via[i]) + m.rng.IntN(3) - 1
	if cell < l.FirstAdded() || cell >= len(l.Stops) {
		return false
	}
	if m.chance(ariRoutesChangedDetour) {
		return m.set(g.row, row.WithCell(cell, island.Cell{Served: !row.Cells[cell].Served}))
	}
	switch rising := via[0] < via[len(via)-1] || len(via) == 1 && m.rng.IntN(2) == 0; {
	case row.Cells[cell].Served:
		via = slices.DeleteFunc(via, func(c int16) bool { return int(c) == cell })
	case rising == (cell > int(via[i])):
		via = slices.Insert(via, i+1, int16(cell))
	default:
		via = slices.Insert(via, i, int16(cell))
	}
	if len(via) == 0 {
		return false
	}
	at := m.place(l, via)
	return at.found && m.set(g.row, m.detour(l, row, at.from, at.to, via))
}

// moveDetourEnds has a line leave its route, or rejoin it, a few stops sooner or later.
func (m *Proposer) moveDetourEnds() bool {
	g, found := m.drawGiven(isDetour)
	if !found {
		return false
	}
	row := m.plan[g.row]
	from, to, step := int(row.Itinerary[g.First]), int(row.Itinerary[g.Last]), m.step()
	switch m.rng.IntN(3) {
	case 0:
		from += step
	case 1:
		to += step
	default:
		from, to = from+step, to+step
	}
	return m.set(g.row, m.detour(g.line, row, from, to, m.via(g)))
}

// newSkip has a vehicle or a series pass a few stops, to make up time.
func (m *Proposer) newSkip() bool {
	l := m.drawLine()
	if l == nil {
		return false
	}
	r, from := m.rowFor(l.Rows), 1+m.rng.IntN(l.Last-1)
	return m.set(r, m.detour(l, m.Idle[r], from, from+1+m.few(), nil)) && m.chooseVehicles(l, r)
}
