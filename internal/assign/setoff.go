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

// doubtOrigins notes that those who set off for a window must choose again, in some lanes.
func (a *Assignment) doubtOrigins(block int, w window, touched lanes.Mask) {
	for i := range a.catchments[block][w.stop] {
		if c := &a.catchments[block][w.stop][i]; c.lanes&touched != 0 {
			a.doubtOrigin(&c.origin, touched, span{stepAfter(w.after - c.walk), stepAfter(w.by - c.walk)})
		}
	}
}

func (a *Assignment) doubtOrigin(o *origin, touched lanes.Mask, steps span) {
	if steps.empty() {
		return
	}
	stop := o.stop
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
func (a *Assignment) setOff(block int) { a.reconsider(block, a.switchChoice) }

// decision is that those of a pair who set off during some steps, who chose one
// departure, now choose another or the same.
type decision struct {
	stop        transit.StopIndex
	to          lane
	pair        *pair
	steps       span
	old, chosen node
}

// reconsider hands over the decisions of all who are in doubt at their origins.
func (a *Assignment) reconsider(block int, decide func(*decision)) {
	d := &a.decision
	for _, d.stop = range a.staleStops {
		o := &a.origins[block][d.stop]
		a.view.reset()
		for m := a.staleLanes[d.stop]; m != 0; m &= m - 1 {
			d.to = firstLane(block, m)
			i := int(o.pairs) + rank(o.lanes, d.to)
			d.pair = &a.pairs[i]
			a.reconsiderPair(d, a.staleSteps[i].within(d.pair.span), decide)
			a.staleSteps[i] = span{}
		}
		a.staleLanes[d.stop] = 0
	}
	a.staleStops = a.staleStops[:0]
}

func (a *Assignment) reconsiderPair(d *decision, steps span, decide func(*decision)) {
	for s := steps.first; s < steps.end; {
		var margin transit.Seconds
		// A departure stays the best for as long as it can be reached, and
		// finishing until a shorter wait could make up for its margin.
		d.chosen, margin = a.weigh(d.stop, d.to, a.optionsAt(d.stop, s))
		until := s.time() + margin/outside
		if d.chosen != none {
			until = a.calls.at[d.chosen].departure - a.exitTo(d.stop, a.sites[d.chosen].stop).walk
		}
		a.work++
		for end := min(steps.end, stepAfter(until)); s < end; s = d.steps.end {
			d.old, d.steps = a.choices[d.pair.offset+int32(s)], span{s, s + 1}
			for d.steps.end < end && a.choices[d.pair.offset+int32(d.steps.end)] == d.old {
				d.steps.end++
			}
			decide(d)
		}
	}
}

func (a *Assignment) switchChoice(d *decision) {
	if d.old == d.chosen {
		return
	}
	saved := savedChoices{d.pair.offset + int32(d.steps.first), d.pair.offset + int32(d.steps.end), d.old}
	for i := saved.first; i < saved.end; i++ {
		a.choices[i] = d.chosen
	}
	if a.oldLabels.logging {
		a.oldChoices = append(a.oldChoices, saved)
	}
	if amount, timeSum := d.pair.during(d.steps); amount != 0 {
		a.sendOff(d.stop, d.to, d.old, -amount, -timeSum)
		a.sendOff(d.stop, d.to, d.chosen, amount, timeSum)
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
