package assign

import (
	"github.com/archipel/archipel/internal/lanes"
	"github.com/archipel/archipel/internal/transit"
)

// savedChoices is some consecutive choices that a trial replaced, all the same.
type savedChoices struct {
	first, end int32
	old        node
}

func (a *Assignment) revertChoices() {
	for _, e := range a.oldChoices {
		for i := e.first; i < e.end; i++ {
			a.choices[i] = e.old
		}
	}
	a.oldChoices = a.oldChoices[:0]
}

// view remembers the departures seen from one stop at each step, which all its
// destinations share.
type view struct {
	options []lanes.Option
	at      []struct{ first, end int32 } // by step; zero if not yet looked up
	seen    []step
}

func (v *view) reset() {
	for _, s := range v.seen {
		v.at[s].end = 0
	}
	v.options, v.seen = v.options[:0], v.seen[:0]
}

func (a *Assignment) optionsAt(stop transit.StopIndex, s step) []lanes.Option {
	v := &a.view
	for int(s) >= len(v.at) {
		v.at = append(v.at, struct{ first, end int32 }{})
	}
	at := &v.at[s]
	if at.end == 0 {
		at.first = int32(len(v.options))
		v.options, v.seen = a.appendWalks(v.options, stop, s.time()), append(v.seen, s)
		at.end = int32(len(v.options))
	}
	return v.options[at.first:at.end]
}

// doubtOrigin notes that those who set off from a stop during some steps must choose again.
func (a *Assignment) doubtOrigin(stop transit.StopIndex, o *origin, touched lanes.Mask, steps span) {
	if steps.empty() {
		return
	}
	if a.staleLanes[stop] == 0 {
		a.staleStops = append(a.staleStops, stop)
	}
	touched &= o.lanes
	a.staleLanes[stop] |= touched
	for ; touched != 0; touched &= touched - 1 {
		stale := &a.staleSteps[int(o.pairs)+rank(o.lanes, firstLane(0, touched))]
		*stale = stale.with(steps)
	}
}

// setOff chooses again for those in doubt at their origins.
func (a *Assignment) setOff(block int) {
	for _, stop := range a.staleStops {
		o := &a.origins[block][stop]
		a.view.reset()
		for m := a.staleLanes[stop]; m != 0; m &= m - 1 {
			to := firstLane(block, m)
			i := int(o.pairs) + rank(o.lanes, to)
			a.setOffPair(stop, to, &a.pairs[i], a.staleSteps[i].within(a.pairs[i].span))
			a.staleSteps[i] = span{}
		}
		a.staleLanes[stop] = 0
	}
	a.staleStops = a.staleStops[:0]
}

func (a *Assignment) setOffPair(stop transit.StopIndex, to lane, p *pair, steps span) {
	for s := steps.first; s < steps.end; {
		chosen, end := a.choose(stop, to, a.optionsAt(stop, s)), s+1
		if chosen != none {
			// It stays the best for as long as it can be reached.
			end = min(steps.end, stepAfter(a.calls.at[chosen].departure-a.walkTo(stop, chosen)))
		}
		a.work++
		for s < end {
			old, same := a.choices[p.offset+int32(s)], span{s, s + 1}
			for same.end < end && a.choices[p.offset+int32(same.end)] == old {
				same.end++
			}
			if old != chosen {
				a.switchChoice(stop, to, p, same, old, chosen)
			}
			s = same.end
		}
	}
}

func (a *Assignment) walkTo(stop transit.StopIndex, c node) transit.Seconds {
	exits, i := a.exits[stop], 0
	for exits[i].stop != a.sites[c].stop {
		i++
	}
	return exits[i].walk
}

func (a *Assignment) switchChoice(stop transit.StopIndex, to lane, p *pair, steps span, old, chosen node) {
	saved := savedChoices{p.offset + int32(steps.first), p.offset + int32(steps.end), old}
	for i := saved.first; i < saved.end; i++ {
		a.choices[i] = chosen
	}
	if a.oldLabels.logging {
		a.oldChoices = append(a.oldChoices, saved)
	}
	if amount, timeSum := p.during(steps); amount != 0 {
		a.sendOff(stop, to, old, -amount, -timeSum)
		a.sendOff(stop, to, chosen, amount, timeSum)
	}
}

func (a *Assignment) sendOff(stop transit.StopIndex, to lane, c node, n, timeSum Amount) {
	if c == none {
		a.finish(stop, to, n)
		return
	}
	a.queue(c, to, n).street += n
	a.ledger.waiting -= timeSum
}
