package ordermoves

import (
	"math"

	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/model/sketch"
	"github.com/archipel/archipel/internal/search/series"
	"github.com/archipel/archipel/island"
)

// riders is who uses a line with no plan, for each of its vehicles on average. It
// tells roughly what a detour would cost them, so that harmless ones are tried first.
type riders struct {
	capacity float64
	leaving  []float64 // by own cell: on board as the vehicle leaves
	using    []float64 // by own cell: boarding or alighting
	later    []float64 // by own cell: boarding there or further on
	vehicles []float64 // by own cell: how many pass within the horizon
}

// countRiders reads a line's traffic from a survey.
func countRiders(l *series.Line, p *problem.Problem, survey *sketch.Model) *riders {
	cells := l.Last + 2
	r := &riders{p.Capacity[p.Routes[l.Route].Mode], make([]float64, cells), make([]float64, cells), make([]float64, cells), make([]float64, cells)}
	for _, m := range l.Members {
		for cell := range p.Rows[m.Row].End() + 1 {
			boarded, alighted, leaving := survey.Riders(m.Row, cell)
			at := m.FirstCell + cell
			r.leaving[at] += leaving
			r.using[at] += boarded + alighted
			r.later[at] += boarded
			r.vehicles[at]++
		}
	}
	for cell := l.Last; cell > 0; cell-- {
		n := max(r.vehicles[cell], 1)
		r.leaving[cell], r.using[cell], r.later[cell] = r.leaving[cell]/n, r.using[cell]/n, r.later[cell]/n+r.later[cell+1]
	}
	return r
}

// placement is where a line leaves its route for a detour, and where it rejoins.
type placement struct {
	from, to int // own cells
	// harm is what one vehicle's detour costs the line's riders, in passenger-seconds, and
	// room how many it can take on.
	harm, room float64
	found      bool
}

// place finds where a detour through some cells does about the least harm.
func (m *Proposer) place(l *series.Line, via []int16) (best placement) {
	along := 0
	for i := 1; i < len(via); i++ {
		seconds, ok := l.Arc(int(via[i-1]), int(via[i]))
		if !ok {
			return best
		}
		along += seconds
	}
	loci, r, least := m.Scheme[l.First].Loci, m.riders[l], math.Inf(1)
	perSkipped := skipHarm * math.Exp(skipHarmSpread*m.rng.NormFloat64())
	for from := 1; from < l.Last; from++ {
		there, ok := l.Arc(from, int(via[0]))
		straight, skipped := 0, 0.0
		for to := from + 1; ok && to <= min(l.Last, from+1+series.MostSkipped); to++ {
			link, _ := l.Arc(to-1, to)
			straight += link
			back, reaches := l.Arc(int(via[len(via)-1]), to)
			extra := max(0, there+along+back-straight)
			if reaches && extra <= int(l.MaxExtra) {
				aboard := min(r.leaving[from], r.leaving[to-1])
				harm := float64(extra)*(aboardHarm*aboard+laterHarm*r.later[to]+vehicleHarm) + perSkipped*skipped
				if cost := harm * math.Exp(placementSpread*m.rng.NormFloat64()); cost < least {
					best, least = placement{from, to, harm, max(r.capacity-aboard, 0), true}, cost
				}
			}
			ok, skipped = loci[to].Passage == island.Flexible, skipped+r.using[to]
		}
	}
	return best
}

// promise returns roughly what a line wins by a detour of some stops, in passenger-seconds.
func (m *Proposer) promise(l *series.Line, at placement, stops int) float64 {
	if !at.found {
		return math.Inf(-1)
	}
	return (at.room*seatWorth*math.Sqrt(float64(stops)) - at.harm) * m.riders[l].vehicles[at.from]
}
