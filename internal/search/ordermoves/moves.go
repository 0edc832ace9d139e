// Package ordermoves proposes changes to a plan's orders that mean something to a
// controller, and learns which kinds of change pay. It works on the rows of package series.
package ordermoves

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/archipel/archipel/internal/model/orders"
	"github.com/archipel/archipel/internal/model/sketch"
	"github.com/archipel/archipel/internal/search/series"
	"github.com/archipel/archipel/island"
)

// move is a kind of change. It is made in place, and reports whether it could be.
type move struct {
	name   string
	weight float64 // how often it is drawn, before anything has been learnt
	apply  func(*Proposer) bool
	// retimes marks a move whose gain hangs on particular connections, which a sketch does not know.
	retimes bool
}

var allMoves = []move{
	{name: "new detour", weight: 6, apply: (*Proposer).newDetour},
	{name: "copy detour", weight: 1.5, apply: (*Proposer).copyDetour},
	{name: "change detour's stops", weight: 3, apply: (*Proposer).changeDetourStops},
	{name: "move detour's ends", weight: 2, apply: (*Proposer).moveDetourEnds},
	{name: "new skip", weight: 0.3, apply: (*Proposer).newSkip, retimes: true},
	{name: "new hold", weight: 1, apply: (*Proposer).newHold, retimes: true},
	{name: "change hold", weight: 0.7, apply: (*Proposer).changeHold, retimes: true},
	{name: "change times", weight: 2, apply: (*Proposer).changeTimes},
	{name: "new shuttle", weight: 2, apply: (*Proposer).newShuttle},
	{name: "change shuttle's stops", weight: 2.5, apply: (*Proposer).changeShuttleStops},
	{name: "change shuttle's start", weight: 2.5, apply: (*Proposer).changeShuttleStart},
	{name: "share buses", weight: 1, apply: (*Proposer).shareBuses},
	{name: "drop", weight: 2, apply: (*Proposer).drop},
	{name: "withdraw", weight: 1, apply: (*Proposer).withdraw},
	{name: "reissue", weight: 1, apply: (*Proposer).reissue},
}

// Screen returns the index of the most promising of some individuals, by a quick estimate.
type Screen func(brood []island.Individual) int

// Proposer is an island's source of moves.
type Proposer struct {
	*series.Expander
	// Screen, if set, chooses each proposal from a brood of several.
	Screen Screen
	// AddsService keeps to detours and shuttles: it proposes no hold and no new skip.
	AddsService bool

	// The lines and the shuttles that it may change, and those of the lines that may add stops.
	lines, divertable []*series.Line
	shuttles          []*series.Shuttle
	riders            map[*series.Line]*riders // of all lines that may add stops

	payoffs []payoff // as allMoves
	overall payoff
	memory  memory

	rng      *rand.Rand
	proposal // the one in hand, or else the last one made
}

// proposal is a changed copy of an individual.
type proposal struct {
	plan   island.Individual
	move   int
	routed bool   // ARI has found one of its itineraries
	change uint64 // its hash
}

// payoff is what some proposals have lately gained.
type payoff struct{ reward, tries float64 }

func (p *payoff) add(reward, memory float64) {
	keep := 1 - 1/memory
	p.reward, p.tries = p.reward*keep+reward, p.tries*keep+1
}

// New returns a proposer for the individuals of an expander's coding. The survey
// is nil for a problem that a sketch does not suit. No line is then diverted.
func New(e *series.Expander, survey *sketch.Model) *Proposer {
	m := &Proposer{Expander: e, payoffs: make([]payoff, len(allMoves)), riders: map[*series.Line]*riders{}}
	for _, l := range e.Lines {
		if len(l.Added()) > 0 && survey != nil {
			m.riders[l] = countRiders(l, e.Problem, survey)
		}
	}
	m.Focus(func(int) bool { return true })
	return m
}

// Focus has the proposer change only the lines and the shuttles whose first rows pass a test. It may
// still drop any order.
func (m *Proposer) Focus(test func(row int) bool) {
	m.lines = slices.DeleteFunc(slices.Clone(m.Lines), func(l *series.Line) bool { return !test(l.First) })
	m.divertable = slices.DeleteFunc(slices.Clone(m.lines), func(l *series.Line) bool { return m.riders[l] == nil })
	m.shuttles = slices.DeleteFunc(slices.Clone(m.Shuttles), func(s *series.Shuttle) bool { return !test(s.First) })
}

// Propose returns a changed copy of an individual, or nil if it finds no move to make.
func (m *Proposer) Propose(x island.Individual, _ float64, rng *rand.Rand) island.Individual {
	m.rng = rng
	if !m.draw(x, !m.AddsService) {
		return nil
	}
	if m.Screen == nil {
		return m.plan
	}
	brood, plans := []proposal{m.proposal}, []island.Individual{m.plan}
	if !allMoves[m.move].retimes && !m.chance(unscreened) {
		for len(brood) < broodSize && m.draw(x, false) {
			brood, plans = append(brood, m.proposal), append(plans, m.plan)
		}
	}
	m.proposal = brood[m.Screen(plans)]
	return m.plan
}

// draw makes one proposal, and reports whether it could.
func (m *Proposer) draw(x island.Individual, mayRetime bool) bool {
	before := m.Expand(x)
	for range attempts {
		m.proposal = proposal{plan: slices.Clone(x), move: m.drawMove()}
		if allMoves[m.move].retimes && !mayRetime || !allMoves[m.move].apply(m) {
			continue
		}
		m.change = hashChange(x, m.plan)
		if m.memory.isTabu(m.change) && !m.chance(tabuLifted) {
			continue
		}
		after := m.Expand(m.plan)
		if after.Vehicles.Equal(before.Vehicles) {
			continue
		}
		if after.Said() > m.Limit {
			m.makeRoom(x)
		}
		return true
	}
	return false
}

// LastMove returns the name of the last proposal's move, and ARI's if that had a part in it.
func (m *Proposer) LastMove() []string {
	if m.routed {
		return []string{allMoves[m.move].name, island.ARI}
	}
	return []string{allMoves[m.move].name}
}

// makeRoom drops one of the orders that a proposal has left as they were: of a few, the
// one that the plan has done best without. One that it has not been tried without goes first.
func (m *Proposer) makeRoom(original island.Individual) {
	var others []int
	for r, row := range m.plan {
		if row == original[r] && !m.IsIdle(m.plan, r) {
			others = append(others, r)
		}
	}
	if len(others) == 0 {
		return
	}
	without := func(r int) float64 { return m.memory.trials[hashChange(original, original.With(r, m.Idle[r]))].gain }
	weakest := pick(m.rng, others)
	for range roomDraws - 1 {
		if r := pick(m.rng, others); without(r) > without(weakest) {
			weakest = r
		}
	}
	m.plan[weakest] = m.Idle[weakest]
}

// Learn credits the last proposal's move with what it gained.
func (m *Proposer) Learn(gain float64) {
	reward := math.Sqrt(max(gain, 0)) // less than in proportion, as one large gain may be luck
	m.payoffs[m.move].add(reward, moveMemory)
	m.memory.note(m.change, gain)
	m.overall.add(reward, overallMemory)
}

// drawMove draws a move by its weight, and by how well it has paid beside the others.
func (m *Proposer) drawMove() (chosen int) {
	total := 0.0
	for i, mv := range allMoves {
		promise := 1.0
		if p := m.payoffs[i]; m.overall.reward > 0 {
			promise = (p.reward/m.overall.reward*m.overall.tries + priorTries) / (p.tries + priorTries)
		}
		weight := mv.weight * min(promise, mostPromise)
		total += weight
		if m.chance(weight / total) {
			chosen = i
		}
	}
	return chosen
}

// set gives a row another content, if that obeys the scheme. ARI finds its itinerary if it has none.
func (m *Proposer) set(r int, row *island.Row) bool {
	if row == nil {
		return false
	}
	if row.Itinerary == nil {
		m.routed = true
		if !m.Scheme[r].FindItinerary(context.Background(), row, m.rng) {
			return false
		}
	}
	m.plan[r] = row
	return m.Scheme[r].Check(row) == nil
}

// withEpsilon returns a row with another ε at a served cell, as near to a number as the scheme allows.
func (m *Proposer) withEpsilon(r int, row *island.Row, cell, epsilon int) *island.Row {
	l := m.Scheme[r].Loci[cell]
	return row.WithCell(cell, island.Cell{Served: true, Epsilon: int16(min(max(epsilon, int(l.Min)), int(l.Max)))})
}

// saying returns those of some rows that say something.
func (m *Proposer) saying(rows series.Rows) (found []int) {
	for r := rows.First; r < rows.End; r++ {
		if !m.IsIdle(m.plan, r) {
			found = append(found, r)
		}
	}
	return found
}

// drop empties a row. For a standing order, that is to keep it after all.
func (m *Proposer) drop() bool {
	rows := m.saying(series.Rows{End: len(m.plan)})
	if len(rows) > 0 {
		r := pick(m.rng, rows)
		m.plan[r] = m.Idle[r]
	}
	return len(rows) > 0
}

// withdraw takes back an order that drivers have.
func (m *Proposer) withdraw() bool {
	_, ok := m.withdrawAny()
	return ok
}

// reissue gives a standing order anew, up to the end of the horizon. Other moves can then change it.
func (m *Proposer) reissue() bool {
	order, ok := m.withdrawAny()
	return ok && m.Add(m.plan, m.Problem.Standing(), order, true) >= 0
}

func (m *Proposer) withdrawAny() (orders.Order, bool) {
	if len(m.Standing) == 0 || m.Problem.KeepsStanding {
		return orders.Order{}, false
	}
	r := m.rng.IntN(len(m.Standing))
	wasKept := m.IsIdle(m.plan, r)
	m.plan[r] = m.Withdrawn(r)
	return m.Standing[r], wasKept
}

func (m *Proposer) chance(p float64) bool { return m.rng.Float64() < p }

// few draws a small number from 1 up, each half as likely as the last.
func (m *Proposer) few() int {
	n := 1
	for m.rng.IntN(2) == 0 {
		n++
	}
	return n
}

// step draws a small number that is not 0.
func (m *Proposer) step() int { return (2*m.rng.IntN(2) - 1) * m.few() }

func pick[T any](rng *rand.Rand, list []T) T { return list[rng.IntN(len(list))] }
