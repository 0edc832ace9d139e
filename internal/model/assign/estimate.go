package assign

import (
	"github.com/archipel/archipel/internal/model/assign/lanes"
	"github.com/archipel/archipel/internal/transit"
)

// estimation is the working memory of Estimate.
type estimation struct {
	former         []former // by node
	dirtyAlighters []node   // the nodes that have any

	// What the trial adds to the cost, in amounts times seconds.
	journeys sum // by the weights with which passengers choose
	delayed  sum // the lateness borne on board, which their choices leave out

	excess  Weights          // of the objective's weights over the passengers'
	changed []changedJourney // listed only if there is any excess
}

// former is what a departure was before the trial.
type former struct {
	label          *lanes.Label    // for the block being scanned; nil if it has not changed
	dirtyAlighters lanes.Mask      // the lanes whose alighters must choose again
	departure      transit.Seconds // set only if its call has been edited
}

// Estimate ends a trial in place of Update and Revert. For a small part of the work, it returns
// roughly how many passenger-minutes the trial would add to the total under some weights.
//
// It labels only the retimed runs, and prices again the journeys of those who are on board them or
// start a wait within a walk of them. It leaves out capacity, and anybody who would have to change
// an earlier part of their journey to profit.
func (a *Assignment) Estimate(w Weights) float64 {
	e := &a.estimate
	e.journeys, e.delayed, e.excess, e.changed = sum{}, sum{}, w.excess(), e.changed[:0]
	a.retime()
	for _, edit := range a.calls.log {
		e.former[edit.index].departure = edit.old.departure
		// At a call that is no longer made, passengers are taken to bear as much lateness as before.
		if now, f := &a.calls.at[edit.index], &a.flows.at[edit.index]; now.previous != none {
			e.delayed.add(product(f.alighted, now.lostArriving-edit.old.lostArriving))
			e.delayed.add(product(-f.boarded, now.lostLeaving-edit.old.lostLeaving))
		}
	}
	for block := range a.blocks {
		a.estimateBlock(block)
	}
	total := e.journeys
	total.add(e.delayed)

	correction := e.excess.Punctuality * e.delayed.minutes()
	for _, j := range e.changed {
		correction += a.excessCost(j, j.chosen)
	}
	a.Revert()
	for _, j := range e.changed {
		correction -= a.excessCost(j, j.old)
	}
	return total.minutes() + correction
}

func (a *Assignment) estimateBlock(block int) {
	logged := a.oldLabels.size
	a.enqueueSeeds(block)
	for _, w := range a.removed {
		a.markNearby(block, w, lanes.All)
	}
	for a.backward.size > 0 {
		a.relabelNearby(block, a.backward.latest())
	}
	a.chooseAgain(block, a.estimateDecision)
	for _, c := range a.estimate.dirtyAlighters {
		a.estimateAlighters(block, c)
	}
	a.estimate.dirtyAlighters = a.estimate.dirtyAlighters[:0]
	for i := logged; i < a.oldLabels.size; i++ {
		c := a.oldLabels.entry(i).node
		if c == a.entries[a.locations[c].run] && a.estimate.former[c].label != nil {
			a.estimateAboard(block, c)
		}
		a.estimate.former[c].label = nil
	}
}

// relabelNearby is relabel for an estimate: a change goes back along retimed runs only.
func (a *Assignment) relabelNearby(block int, c node) {
	why, old, logged := a.causes[c], a.policies[block][c], a.oldLabels.size
	a.causes[c] = cause{feederHint: why.feederHint}
	h := a.relax(block, c)
	if a.oldLabels.size > logged && a.estimate.former[c].label == nil {
		a.estimate.former[c].label = h.Saved
	}
	if previous := a.calls.at[c].previous; h.RideChanged && previous != none && a.retimed[a.locations[c].run] {
		a.enqueueLabel(previous)
	}
	w, touched := a.propagateBest(c, why, old)
	if touched != 0 {
		a.markNearby(block, w, touched)
	}
}

// markNearby marks as dirty the choices of those in a window who set off, or who change from a run
// that has not been retimed. Those who change from a retimed run are counted by that run's own
// labels.
func (a *Assignment) markNearby(block int, w window, touched lanes.Mask) {
	a.markOrigins(block, w, touched)
	for _, e := range a.feedersOf(w) {
		c := e.node()
		if m := touched & a.alighters.of(c, block).lanes; m != 0 && !a.retimed[a.locations[c].run] {
			if a.estimate.former[c].dirtyAlighters == 0 {
				a.estimate.dirtyAlighters = append(a.estimate.dirtyAlighters, c)
			}
			a.estimate.former[c].dirtyAlighters |= m
		}
	}
}

// onwardCosts returns what the rest of a journey from a stop cost before the trial by one departure,
// and what it costs now by another. The cost of a departure includes the wait for it from time 0.
func (a *Assignment) onwardCosts(stop transit.StopIndex, to lane, old, chosen node) (before, now transit.Seconds) {
	labels, finish := a.labels[to.block()], transit.Seconds(a.finishes[to.block()][stop].cost[to.place()])
	before, now = finish, finish
	if old != none {
		label, departure := &labels[old], a.calls.at[old].departure
		if a.estimate.former[old].label != nil {
			label = a.estimate.former[old].label
		}
		if a.calls.edited[old] {
			departure = a.estimate.former[old].departure
		}
		before = transit.Seconds(label.Ride[to.place()]) + outOfVehicle*departure
	}
	if chosen != none {
		now = transit.Seconds(labels[chosen].Ride[to.place()]) + outOfVehicle*a.calls.at[chosen].departure
	}
	return before, now
}

// addedBoardings is 1 if passengers who used to finish now take a departure, -1 for the reverse, and else 0.
func addedBoardings(old, chosen node) int64 { return int64(min(chosen, 1) - min(old, 1)) }

func (a *Assignment) estimateDecision(d *decision) {
	before, now := a.onwardCosts(d.origin.stop, d.to, d.old, d.chosen)
	// A later departure for the same connection costs the same, but turns transfer time into waiting.
	if before == now && d.old == d.chosen && !a.calls.edited[d.chosen] {
		return
	}
	amount, timeSum := a.pairs[d.origin.pair(d.to)].during(d.steps)
	if amount == 0 {
		return
	}
	e := &a.estimate
	e.journeys.add(product(amount, now-before))
	e.journeys.add(timeSum.times(-outOfVehicle * addedBoardings(d.old, d.chosen)))
	if e.isWeighted() {
		e.changed = append(e.changed, changedJourney{d.to, amount, timeSum, e.excess.Regularity, d.old, d.chosen})
	}
}

func (a *Assignment) estimateAlighters(block int, c node) {
	e, stop, arrival := &a.estimate, a.locations[c].stop, a.calls.at[c].arrival
	alighters := a.alighters.of(c, block)
	for m := &e.former[c].dirtyAlighters; *m != 0; *m &= *m - 1 {
		to := firstLane(block, *m)
		p, chosen := a.alighters.get(alighters, to), a.choose(stop, to, a.changesAt(c))
		before, now := a.onwardCosts(stop, to, p.to, chosen)
		e.journeys.add(product(p.amount, now-before))
		e.journeys.add(product(p.amount, changeCost-outOfVehicle*arrival).times(addedBoardings(p.to, chosen)))
		if e.isWeighted() && (before != now || p.to != chosen || a.calls.edited[chosen]) {
			e.changed = append(e.changed, changedJourney{to, p.amount, product(p.amount, arrival), e.excess.Transfer, p.to, chosen})
		}
		a.work++
	}
}

// estimateAboard prices again the journeys of those who are on board a run at the beginning.
func (a *Assignment) estimateAboard(block int, entry node) {
	e, boarders := &a.estimate, a.boarders.of(entry, block)
	before, now := &e.former[entry].label.Ride, &a.labels[block][entry].Ride
	for m := boarders.lanes; m != 0; m &= m - 1 {
		to := firstLane(block, m)
		aboard, added := a.boarders.get(boarders, to).aboard, int(now[to.place()])-int(before[to.place()])
		e.journeys.add(product(aboard, added))
		if e.isWeighted() && added != 0 {
			e.changed = append(e.changed, changedJourney{to: to, amount: aboard, old: entry, chosen: entry})
		}
	}
}
