package assign

import (
	"github.com/archipel/archipel/internal/model/assign/lanes"
)

// boarder is the passengers of one destination who want one departure.
type boarder struct {
	wanting Amount
	aboard  Amount
	// The refused: some choose freely, and the others are barred from this stop's departures.
	free, barred Amount
	// Where each of those three goes. It is none while their amount is 0.
	alightAt, freeTo, barredTo node
}

// alighter is the passengers of one destination who leave a vehicle at one call, and the departure
// that they choose next.
type alighter struct {
	amount Amount
	to     node
}

// markBoarders marks some lanes of a departure's boarders as dirty, and queues it to be loaded
// again.
func (a *Assignment) markBoarders(c node, block int, m lanes.Mask) {
	m &= a.boarders.of(c, block).lanes
	if m != 0 {
		a.dirtyBoarders[int(c)*a.blocks+block] |= m
		a.enqueueLoad(c)
	}
}

func (a *Assignment) markAllBoarders(c node) {
	for block := range a.blocks {
		a.markBoarders(c, block, lanes.All)
	}
}

// markRiders marks as dirty the boarders who are on board when c leaves, in some lanes, wherever
// they boarded.
func (a *Assignment) markRiders(block int, c node, m lanes.Mask) {
	for m != 0 && c != none {
		a.markBoarders(c, block, m)
		c = a.calls.at[c].previous
		m &= a.policies[block][c].stay
	}
}

// applyRetiming prices the old flows at the trial's times and counts the loads along the retimed
// runs, before anybody chooses again.
func (a *Assignment) applyRetiming() {
	lastRun := int32(-1)
	for _, e := range a.calls.log {
		c := node(e.index)
		now, f := &a.calls.at[c], &a.flows.at[c]
		a.totals.addNode(-1, &e.old, f)
		a.totals.addNode(+1, now, f)
		if f.full && !e.old.sameDeparture(now) || now.next == none {
			a.markAllBoarders(c)
		}
		if run := a.locations[c].run; run != lastRun {
			a.recount(a.entries[run])
			lastRun = run
		}
	}
}

// scanForward loads the dirty departures again, earliest first, and those that become dirty as a
// result. It then replaces each changed flow's part of the cost.
func (a *Assignment) scanForward() {
	a.applyPending()
	for a.forward.size > 0 {
		c := a.forward.earliest()
		if a.due[c] && a.isReached(c, a.calls.at[c].departure) {
			a.loadInTurn(c)
		}
		a.applyPending()
	}
	for i := range a.flows.log {
		e := &a.flows.log[i]
		a.totals.addNode(-1, &a.calls.at[e.index], &e.old)
		a.totals.addNode(+1, &a.calls.at[e.index], &a.flows.at[e.index])
	}
}

func (a *Assignment) enqueueLoad(c node) {
	a.due[c] = true
	a.forward.add(c, a.calls.at[c].departure)
}

// loadInTurn loads c after the calls that its run makes before it in the same second. In any other
// sequence, a long chain of such calls could take exponential time.
func (a *Assignment) loadInTurn(c node) {
	if before := a.calls.at[c].previous; before != none && a.calls.at[before].departure == a.calls.at[c].departure {
		a.loadInTurn(before)
	}
	if a.due[c] {
		a.due[c] = false
		a.load(c)
	}
}

// admission is how a departure treats those who want it.
type admission struct {
	share float64 // the share of those who want it that boards
	free  float64 // the share of the refused that may try this stop again
	full  bool
}

func (a *Assignment) admit(c node) admission {
	f, run := &a.flows.at[c], a.locations[c].run
	capacity, wanting := a.Runs[run].Capacity, f.wanting()
	room := max(0, capacity-f.through)
	switch {
	case a.calls.at[c].next == none:
		return admission{}
	case wanting <= room || c == a.entries[run]:
		return admission{share: 1}
	}
	return admission{float64(room) / float64(wanting), min(1, float64(capacity)/float64(wanting-room)), true}
}

// load shares a departure's room among those who want it, and sends on both
// those who board and those who are refused.
func (a *Assignment) load(c node) {
	admitted, moved := a.admit(c), false
	everybody := admitted.full || a.flows.at[c].full
	if everybody {
		a.flows.edit(c).full = admitted.full
		a.noteFull(a.locations[c].stop)
		a.view.reset()
	}
	for block := range a.blocks {
		dirtyBoarders := &a.dirtyBoarders[int(c)*a.blocks+block]
		dirty, todo := *dirtyBoarders, *dirtyBoarders
		*dirtyBoarders = 0
		if everybody {
			todo = a.boarders.of(c, block).lanes
		}
		for ; todo != 0; todo &= todo - 1 {
			to := firstLane(block, todo)
			b, again := a.boarders.edit(c, to), dirty&to.bit() != 0
			moved = a.ride(c, to, b, b.wanting.times(admitted.share), again) || moved
			if everybody {
				a.refuse(c, to, b, admitted, again)
			}
			a.work++
		}
	}
	if run := a.locations[c].run; moved && a.retimed[run] {
		a.recount(a.entries[run])
	} else if moved {
		a.recount(c)
	}
}

// ride sets how many of a boarder's passengers are on board and, if they are dirty, finds again
// where they alight. It reports whether the vehicle's load changes.
func (a *Assignment) ride(c node, to lane, b *boarder, aboard Amount, dirty bool) bool {
	at := b.alightAt
	if aboard == 0 {
		at = none
	} else if dirty || at == none {
		at = a.endOfRide(c, to)
	}
	switch {
	case at != b.alightAt:
		a.alight(b.alightAt, to, -b.aboard)
		a.alight(at, to, aboard)
	case aboard != b.aboard:
		a.alight(at, to, aboard-b.aboard)
	default:
		return false
	}
	a.flows.edit(c).boarded += aboard - b.aboard
	b.aboard, b.alightAt = aboard, at
	return true
}

// endOfRide returns the call at which those who are on board at departure c leave the vehicle.
func (a *Assignment) endOfRide(c node, to lane) node {
	for policies := a.policies[to.block()]; policies[c].stay&to.bit() != 0; {
		c = a.calls.at[c].next
	}
	return a.calls.at[c].next
}

// alight adds passengers to those who leave the vehicle at c, or takes them away.
func (a *Assignment) alight(c node, to lane, n Amount) {
	if n == 0 {
		return
	}
	a.flows.edit(c).alighted += n
	p := a.alighters.edit(c, to)
	if !a.isReached(c, a.calls.at[c].arrival) {
		p.amount += n
		return
	}
	if p.amount == 0 {
		p.to = a.choose(a.locations[c].stop, to, a.changesAt(c))
	}
	a.change(c, to, p.to, n)
	p.amount += n
	if p.amount == 0 {
		p.to = none
	}
}

// redirectAlighters chooses again for those who leave the vehicle at c, in some lanes.
func (a *Assignment) redirectAlighters(block int, c node, m lanes.Mask) {
	stored := a.alighters.of(c, block)
	for m &= stored.lanes; m != 0; m &= m - 1 {
		to := firstLane(block, m)
		old := *a.alighters.get(stored, to)
		if old.amount == 0 {
			continue
		}
		if chosen := a.choose(a.locations[c].stop, to, a.changesAt(c)); chosen != old.to {
			a.change(c, to, old.to, -old.amount)
			a.change(c, to, chosen, old.amount)
			a.alighters.edit(c, to).to = chosen
		}
	}
}

// change sends passengers who alight at c to another departure, or lets them finish if that is
// none.
func (a *Assignment) change(c node, to lane, departure node, n Amount) {
	if departure == none {
		a.finish(a.locations[c].stop, to, n)
		return
	}
	a.addWanting(departure, to, n).changing += n
	a.flows.edit(c).onward += n
}

// recount works out the load after c along its run, and has a departure loaded
// again wherever that changes who finds room.
func (a *Assignment) recount(c node) {
	capacity := a.Runs[a.locations[c].run].Capacity
	load := a.flows.at[c].through + a.flows.at[c].boarded
	for c = a.calls.at[c].next; c != none; c = a.calls.at[c].next {
		f := &a.flows.at[c]
		load -= f.alighted
		if load != f.through {
			a.flows.edit(c).through = load
			if wanting := f.wanting(); f.full || wanting > 0 && load+wanting > capacity {
				a.enqueueLoad(c)
			}
		}
		load += f.boarded
	}
}
