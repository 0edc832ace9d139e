package assign

import (
	"slices"

	"github.com/archipel/archipel/internal/model/assign/lanes"
	"github.com/archipel/archipel/internal/transit"
)

// choose returns the departure that is the cheapest way on from a stop, or none
// if finishing the journey there is no dearer.
func (a *Assignment) choose(stop transit.StopIndex, to lane, options []lanes.Option) node {
	chosen, _ := a.chooseWithMargin(stop, to, options)
	return chosen
}

// chooseWithMargin is choose, and also returns the cost of the cheapest departure less that of
// finishing.
func (a *Assignment) chooseWithMargin(stop transit.StopIndex, to lane, options []lanes.Option) (node, transit.Seconds) {
	labels, place := a.labels[to.block()], to.place()
	// A key has the cost in its upper half and the departure in its lower half, so that
	// min finds both with no branch.
	least, second := uint64(lanes.Never)<<32, uint64(lanes.Never)<<32
	for _, o := range options {
		key := (uint64(labels[o.Departure].Best[place])+uint64(o.Wait))<<32 | uint64(o.Departure)
		least, second = min(least, key), min(second, max(least, key))
	}
	margin := transit.Seconds(least>>32) - transit.Seconds(a.finishes[to.block()][stop].cost[place])
	if margin >= 0 {
		return none, margin
	}
	chosen := a.bestFrom(node(least), to)
	if second>>32 == least>>32 { // a tie: the earliest departure wins
		for _, o := range options {
			if uint64(labels[o.Departure].Best[place])+uint64(o.Wait) == least>>32 {
				other := a.bestFrom(node(o.Departure), to)
				chosen = min(eventOf(a.calls.at[chosen].departure, chosen), eventOf(a.calls.at[other].departure, other)).node()
			}
		}
	}
	return chosen, margin
}

// bestFrom returns the best of c and the later departures from its stop.
func (a *Assignment) bestFrom(c node, to lane) node {
	for policies := a.policies[to.block()]; policies[c].own&to.bit() == 0; {
		c = a.neighbours.at[c].later
	}
	return c
}

// boarderChange is a change, not yet applied, in the number of passengers who want a departure.
type boarderChange struct {
	departure node
	to        lane
	amount    Amount
}

// addWanting adds passengers to those who want a departure, or takes them away if n is negative.
// They are among its boarders after the next applyPending. It returns the departure's flow, in
// which the caller counts them by where they come from.
func (a *Assignment) addWanting(c node, to lane, n Amount) *flow {
	a.pending = append(a.pending, boarderChange{c, to, n})
	lanes.Prefetch(a.boarders.of(c, to.block()))
	return a.flows.edit(c)
}

// batchSize is how many changes have their memory prefetched together.
const batchSize = 16

// applyPending applies the pending changes to the boarders. It works in batches, so that their
// cache misses overlap.
func (a *Assignment) applyPending() {
	for batch := range slices.Chunk(a.pending, batchSize) {
		for _, p := range batch {
			a.boarders.prefetch(p.departure, p.to)
		}
		for _, p := range batch {
			a.boarders.edit(p.departure, p.to).wanting += p.amount
			a.dirtyBoarders[int(p.departure)*a.blocks+p.to.block()] |= p.to.bit()
			a.enqueueLoad(p.departure)
		}
	}
	a.work += len(a.pending)
	a.pending = a.pending[:0]
}

func (a *Assignment) finish(stop transit.StopIndex, to lane, n Amount) {
	a.totals.finish(&a.finishes[to.block()][stop], to, n)
}
