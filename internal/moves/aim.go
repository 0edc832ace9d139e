package moves

import (
	"slices"

	"github.com/archipel/archipel/internal/problem"
	"github.com/archipel/archipel/internal/timetable"
	"github.com/archipel/archipel/internal/transit"
)

// target is a vehicle that a move can change: a trip's run, or a spare bus.
type target struct {
	*problem.Vehicle
	row        int
	neighbours []*target // the others of its line and direction in order, or of its group; itself among them
	bus        problem.Bus
	line       [][]int16
	record
}

func isBus(t *target) bool  { return t.IsSpare() && len(t.line) > 0 && len(t.Extra) > 1 }
func isTrip(t *target) bool { return !t.IsSpare() }

func maySkip(t *target) bool    { return isTrip(t) && slices.Contains(t.Firm, false) }
func mayDivert(t *target) bool  { return isTrip(t) && len(t.Extra) > 0 }
func mayReorder(t *target) bool { return maySkip(t) || mayDivert(t) }

func mayHold(t *target) bool {
	return isTrip(t) && (t.Hold > 0 || slices.ContainsFunc(t.Calls, func(c timetable.Call) bool { return c.Dwell() >= transit.Minute }))
}

func (m *Proposer) findTargets() {
	type family struct {
		route    transit.RouteIndex
		terminus transit.StopIndex
		group    int
	}
	var families []family
	for r := range m.Rows {
		if v := m.Vehicle(r); !v.IsSpare() {
			m.targets, families = append(m.targets, target{Vehicle: v, row: r}), append(families, family{v.Trip.Route, v.Trip.Terminus, -1})
		}
	}
	for _, b := range m.Buses {
		if t := (target{Vehicle: m.Vehicle(b.First), row: b.First, bus: b, line: m.Line(b)}); isBus(&t) {
			m.targets, families = append(m.targets, t), append(families, family{group: b.Group})
		}
	}
	members := map[family][]*target{}
	for i, f := range families {
		members[f] = append(members[f], &m.targets[i])
	}
	for i, f := range families {
		m.targets[i].neighbours = members[f]
	}
}

// record is what some proposals have lately earned, and the work that they took.
type record struct{ reward, work, tries float64 }

// How many proposals each record remembers, roughly.
const (
	targetMemory  = 50
	moveMemory    = 300
	overallMemory = 2000
)

func (r *record) add(reward, work, memory float64) {
	keep := 1 - 1/memory
	r.reward, r.work, r.tries = r.reward*keep+reward, r.work*keep+work, r.tries*keep+1
}

// promise returns a record's reward for its work, as a multiple of the overall
// one. It starts as if it had made some tries at the overall rate.
func (m *Proposer) promise(r record, tries float64) float64 {
	if m.overall.reward <= 0 {
		return 1
	}
	work := tries * m.overall.work / m.overall.tries
	return (r.reward/m.overall.reward*m.overall.work + work) / (r.work + work)
}

func (m *Proposer) drawMove() (chosen int) {
	total := 0.0
	for i := range repertoire {
		if len(m.fitting[i]) > 0 {
			weight := 0.1 + m.promise(m.moves[i], 10)
			if total += weight; m.chance(weight / total) {
				chosen = i
			}
		}
	}
	return chosen
}

// drawTarget draws a few targets, and one of them by its promise.
func (m *Proposer) drawTarget(targets []*target) (chosen *target) {
	total := 0.0
	for range 8 {
		t := pick(m.rng, targets)
		weight := 0.1 + m.promise(t.record, 5)
		if total += weight; m.chance(weight / total) {
			chosen = t
		}
	}
	return chosen
}
