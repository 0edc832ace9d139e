package ordermoves

import (
	"slices"

	"github.com/archipel/archipel/internal/search/series"
	"github.com/archipel/archipel/island"
)

// drawShuttle draws one of the plan's shuttle lines.
func (m *Proposer) drawShuttle() (s *series.Shuttle, row int, found bool) {
	if len(m.shuttles) == 0 {
		return nil, 0, false
	}
	s = pick(m.rng, m.shuttles)
	rows := m.saying(s.Rows)
	if len(rows) == 0 {
		return nil, 0, false
	}
	return s, pick(m.rng, rows), true
}

// newShuttle runs a new line, in the place of one that the group runs or with some of that one's buses.
func (m *Proposer) newShuttle() bool {
	if len(m.shuttles) == 0 {
		return false
	}
	s := pick(m.rng, m.shuttles)
	stops, running, r := m.drawShuttleStops(s), m.saying(s.Rows), m.FreeRow(m.plan, s.Rows)
	if len(running) == 0 {
		return m.set(r, s.WithStops(m.Idle[r], stops))
	}
	old := pick(m.rng, running)
	row, buses := s.WithStops(m.plan[old], stops), s.Wanted(m.plan[old])
	if r < 0 || buses < 2 || m.chance(replaceShuttle) {
		return m.set(old, row)
	}
	given := 1 + m.rng.IntN((buses+1)/2)
	return m.setBuses(s, old, m.plan[old], buses-given) && m.setBuses(s, r, row, given)
}

// drawShuttleStops draws a line between two places: all stops, express, or in between.
func (m *Proposer) drawShuttleStops(s *series.Shuttle) (stops []int16) {
	last := len(s.Places) - 1
	if last == 0 { // one place, whose stops come in any order
		stops = slices.Clone(s.Places[0])
		m.rng.Shuffle(len(stops), func(i, j int) { stops[i], stops[j] = stops[j], stops[i] })
		return stops[:min(1+m.few(), len(stops))]
	}
	from, to := 0, last
	if m.chance(shortTurn) {
		from = m.rng.IntN(last)
	}
	if m.chance(shortTurn) {
		to = from + 1 + m.rng.IntN(last-from)
	}
	stopping := pick(m.rng, stoppingShares)
	for i := from; i <= to; i++ {
		if i == from || i == to || m.chance(stopping) {
			stops = append(stops, pick(m.rng, s.Places[i]))
		}
	}
	return stops
}

func (m *Proposer) setBuses(s *series.Shuttle, r int, row *island.Row, buses int) bool {
	if buses < 1 {
		return m.set(r, m.Idle[r])
	}
	return m.set(r, m.withEpsilon(r, row, series.FewerBuses, len(s.Buses)-buses))
}

// changeShuttleStops adds a stop to a shuttle or takes one out. ARI puts them in order.
func (m *Proposer) changeShuttleStops() bool {
	s, r, found := m.drawShuttle()
	if !found {
		return false
	}
	row, place := m.plan[r], pick(m.rng, s.Places)
	cell := pick(m.rng, place)
	serve := !row.Cells[cell].Served
	if len(s.Places) > 1 { // one platform of a station is enough
		for _, other := range place {
			row = row.WithCell(int(other), island.Cell{})
		}
	}
	return m.set(r, row.WithCell(int(cell), island.Cell{Served: serve})) && s.Wanted(m.plan[r]) > 0
}

// changeShuttleStart changes where and when a shuttle's buses start, or whether they return empty.
func (m *Proposer) changeShuttleStart() bool {
	_, r, found := m.drawShuttle()
	if !found {
		return false
	}
	cell := pick(m.rng, startSettings)
	return m.set(r, m.withEpsilon(r, m.plan[r], cell, int(m.plan[r].Cells[cell].Epsilon)+m.step()))
}

// shareBuses gives a shuttle more buses or fewer. Another of its group, if there is one, makes up for it.
func (m *Proposer) shareBuses() bool {
	s, r, found := m.drawShuttle()
	if !found {
		return false
	}
	more := m.step()
	if others := slices.DeleteFunc(m.saying(s.Rows), func(o int) bool { return o == r }); len(others) > 0 {
		other := pick(m.rng, others)
		m.setBuses(s, other, m.plan[other], s.Wanted(m.plan[other])-more)
	}
	return m.setBuses(s, r, m.plan[r], s.Wanted(m.plan[r])+more)
}
