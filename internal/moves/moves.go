// Package moves proposes changes to a plan that mean something in transit, aims
// them where passengers suffer, and learns which of them pay.
package moves

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/archipel/archipel/internal/simulate"
	"github.com/archipel/archipel/island"
)

// move is a kind of change. It is made in place, and reports whether it could be.
type move struct {
	name  string
	fits  func(*target) bool
	apply func(*Proposer, *target) bool
}

var repertoire = []move{
	{"hold", mayHold, (*Proposer).hold},
	{"shift hold", mayHold, (*Proposer).shiftHold},
	{"skip", maySkip, (*Proposer).skip},
	{"undo", isTrip, (*Proposer).undo},
	{"copy", isTrip, (*Proposer).copyNeighbour},
	{"serve", mayDivert, (*Proposer).serve},
	{"divert", mayDivert, (*Proposer).divert},
	{"reorder", mayReorder, (*Proposer).reorder},
	{"recut run", isBus, (*Proposer).recutRun},
	{"hold run", isBus, (*Proposer).holdRun},
	{"add run", isBus, (*Proposer).addRun},
	{"drop run", isBus, (*Proposer).dropRun},
	{"repattern", isBus, (*Proposer).repattern},
	{"copy duty", isBus, (*Proposer).copyDuty},
	{"regroup", isBus, (*Proposer).regroup},
}

// Proposer is an island's source of moves.
type Proposer struct {
	*simulate.Evaluator
	targets []target
	fitting [][]*target // by move
	moves   []record
	overall record

	// The last proposal.
	plan     island.Individual
	rng      *rand.Rand
	move     int
	target   *target
	workThen int
}

// New returns a proposer for the plans at which an evaluator is settled.
func New(e *simulate.Evaluator) *Proposer {
	m := &Proposer{Evaluator: e, fitting: make([][]*target, len(repertoire)), moves: make([]record, len(repertoire))}
	m.findTargets()
	for i, mv := range repertoire {
		for t := range m.targets {
			if mv.fits(&m.targets[t]) {
				m.fitting[i] = append(m.fitting[i], &m.targets[t])
			}
		}
	}
	return m
}

// Propose returns a changed copy of a plan, or nil if it has found none to try.
func (m *Proposer) Propose(x island.Individual, rng *rand.Rand) island.Individual {
	const attempts = 20
	if len(m.targets) == 0 {
		return nil
	}
	m.rng, m.plan, m.workThen = rng, slices.Clone(x), m.Work()
	for range attempts {
		m.move = m.drawMove()
		m.target = m.drawTarget(m.fitting[m.move])
		if repertoire[m.move].apply(m, m.target) {
			m.makeRoom()
			return m.plan
		}
	}
	return nil
}

// makeRoom gives up other instructions where a move has gone over max_actions.
func (m *Proposer) makeRoom() {
	if m.MaxActions < 0 {
		return
	}
	m.Repair(m.plan)
	for actions := m.Actions(m.plan); len(actions) > m.MaxActions; actions = m.Actions(m.plan) {
		a := pick(m.rng, actions)
		if m.plan[a.Row] = m.Undo(m.plan[a.Row], a); m.plan[a.Row] == nil {
			m.plan[a.Row] = m.Idle()[a.Row]
		}
	}
}

// Learn credits the last move and its target with what they gained for the work that they took.
func (m *Proposer) Learn(gain float64) {
	const overhead = 200 // the work that any proposal takes
	reward, work := math.Sqrt(max(gain, 0)), float64(m.Work()-m.workThen+overhead)
	m.moves[m.move].add(reward, work, moveMemory)
	m.target.add(reward, work, targetMemory)
	m.overall.add(reward, work, overallMemory)
}

// set gives a row another content, if that obeys the scheme and is new.
func (m *Proposer) set(r int, row *island.Row) bool {
	if row == nil || row.Itinerary != nil && (row.Equal(m.plan[r]) || m.Scheme()[r].Check(row) != nil) {
		return false
	}
	if m.plan[r] = row; row.Equal(m.Idle()[r]) {
		m.plan[r] = m.Idle()[r]
	}
	return true
}

func (m *Proposer) chance(p float64) bool { return m.rng.Float64() < p }

// few draws a small number from 1 up, each half as likely as the last.
func (m *Proposer) few() int {
	n := 1
	for m.chance(0.5) {
		n++
	}
	return n
}

// sign draws -1 or 1.
func (m *Proposer) sign() int { return 2*m.rng.IntN(2) - 1 }

func pick[T any](rng *rand.Rand, list []T) T { return list[rng.IntN(len(list))] }
