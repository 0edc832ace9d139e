package scenario

import (
	"slices"

	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/read/demand"
	"github.com/archipel/archipel/internal/transit"
)

// pendingSurge is a surge whose passengers have no destinations yet. Those follow
// the demand, which is read later.
type pendingSurge struct {
	at       value
	incident int // index into Incidents
	places   [][]transit.StopIndex
}

func (p *parser) readSurge(o object, in *Incident) {
	rate, places := o.need("per_hour"), p.places(o.need("stops"))
	in.PerHour, in.Stops = positive(rate, rate.number(0, demand.MaxPerHour)), sorted(slices.Concat(places...))
	p.surges = append(p.surges, pendingSurge{o.value, len(p.Incidents), places})
}

// spreadSurges gives each place of a surge an equal part of its passengers.
func (p *parser) spreadSurges() {
	flows := len(p.Demand)
	for _, c := range p.surges {
		in := &p.Incidents[c.incident]
		for _, place := range c.places {
			shares := demand.Shares(p.Network, p.Demand, place)
			if shares == nil {
				c.at.fail("nobody can travel from %s: no trip leaves it, and the demand has no other destination", p.stopNames(language.English, place))
			}
			flows += len(shares)
			if flows > demand.MaxFlows {
				c.at.fail("the surges make more pairs of stops than the limit of %d", demand.MaxFlows)
			}
			p.doc.fail(p.ctx.Err())
			if p.doc.err != nil {
				return
			}
			for _, flow := range shares {
				flow.Start, flow.End, flow.PerHour = in.Start, in.End, flow.PerHour*in.PerHour/float64(len(c.places))
				in.Extra = append(in.Extra, flow)
			}
		}
	}
}
