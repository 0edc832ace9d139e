package ordermoves

import (
	"math/rand/v2"
	"slices"

	"github.com/archipel/archipel/internal/search/playbook"
	"github.com/archipel/archipel/internal/search/series"
	"github.com/archipel/archipel/island"
)

// FirstPlans returns the playbook's answers in the coding, each with as many of
// its orders as may be said. They are repaired.
func FirstPlans(e *series.Expander) (plans []island.Individual) {
	for _, vehicles := range playbook.Plans(e.Problem) {
		x, said := slices.Clone(e.Idle), 0
		for _, order := range e.Reader.Read(vehicles) {
			if said < e.Limit && e.Add(x, vehicles, order, false) >= 0 {
				said++
			}
		}
		e.Repair(x)
		if !x.Equal(e.Idle) {
			plans = append(plans, x)
		}
	}
	return plans
}

// FullPlan returns a plan drawn at random that uses all the orders that it may. A few
// buses across a closure draw more people than they can carry, and do harm where
// many do good. So such a plan cannot be reached one order at a time.
func (m *Proposer) FullPlan(rng *rand.Rand) island.Individual {
	m.rng, m.plan = rng, slices.Clone(m.Idle)
	left := m.Limit
	for _, s := range m.shuttles {
		if m.set(s.First, s.WithStops(m.Idle[s.First], m.drawShuttleStops(s))) {
			left--
		} else {
			m.plan[s.First] = m.Idle[s.First]
		}
	}
	for lines := slices.Clone(m.divertable); left > 0 && len(lines) > 0; left-- {
		d := m.drawDetour(lines, fullPlanDraws*len(lines))
		if !d.found || m.promise(d.line, d.placement, len(d.via)) <= 0 {
			break
		}
		if r := d.line.First; !m.set(r, m.detour(d.line, m.Idle[r], d.from, d.to, d.via)) {
			m.plan[r] = m.Idle[r]
		}
		lines = slices.DeleteFunc(lines, func(l *series.Line) bool { return l == d.line })
	}
	return m.plan
}
