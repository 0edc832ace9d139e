package assign

import (
	"github.com/archipel/archipel/internal/model/assign/lanes"
	"github.com/archipel/archipel/internal/model/timetable"
	"github.com/archipel/archipel/internal/transit"
)

// call is a node's place in the timetable. It is zero if the call is not made.
type call struct {
	arrival, departure        transit.Seconds
	lostArriving, lostLeaving transit.Seconds // lateness borne on board since the run began
	previous, next            node            // along the run
	boarding, alighting       bool
}

func (c *call) sameDeparture(o *call) bool {
	return c.boarding == o.boarding && c.departure == o.departure
}

func (c *call) sameArrival(o *call) bool { return c.alighting == o.alighting && c.arrival == o.arrival }

// neighbours are the departures on each side of one, at its stop.
type neighbours struct{ earlier, later node }

// window stands for the passengers who are ready to leave a stop later than one time and no later
// than another. No departure lies between the two, so they share their first one.
type window struct {
	stop      transit.StopIndex
	after, by transit.Seconds
	first     node // the departure at by, or none if it has been removed
}

// beforeBegin starts a window that holds even those who are ready at time 0.
const beforeBegin transit.Seconds = -1

// retimeWork is the work of retiming a call, where that of one label is 1.
const retimeWork = 8

// seed is a departure at which the backward scan of every block starts.
type seed struct {
	node node
	cause
}

// Set gives a run its itinerary and times, once in a trial at most. A run with
// passengers on board has at least one call.
func (a *Assignment) Set(run int, calls []timetable.TimedCall) {
	if first := a.locations[a.entries[run]].run; a.Runs[first].Onward != 0 {
		a.joined.set(run, first, calls)
	} else {
		a.link(run, calls, nil)
	}
}

// link chains the nodes of some calls from a run's entry. With no nodes given, they are those of the run's slots.
func (a *Assignment) link(run int, calls []timetable.TimedCall, nodes []node) {
	entry := a.entries[run]
	first := len(a.calls.log)
	for c := entry; c != none; {
		old := a.calls.edit(c)
		c, *old = old.next, call{}
	}
	previous, lost := entry, transit.Seconds(0)
	for i, k := range calls {
		c := entry + 1 + node(k.Slot)
		if nodes != nil {
			c = nodes[i]
		}
		last := i == len(calls)-1 || k.Departure >= a.End
		lost += k.LostBefore
		*a.calls.edit(c) = call{
			arrival: max(0, k.Arrival-a.Begin), departure: k.Departure - a.Begin,
			lostArriving: lost, lostLeaving: lost + k.LostAt,
			previous: previous,
			boarding: !last && !k.NoBoard, alighting: last || !k.NoAlight,
		}
		a.calls.at[previous].next = c
		previous, lost = c, lost+k.LostAt
		if last {
			break
		}
	}
	if len(calls) > 0 {
		a.calls.at[entry].lostLeaving = calls[0].LostBefore
	}
	// Only the calls that differ stay in the log.
	kept := a.calls.log[:first]
	for _, e := range a.calls.log[first:] {
		differs := e.old != a.calls.at[e.index]
		a.calls.edited[e.index] = differs
		if differs {
			kept = append(kept, e)
			a.retimed[run] = true
		}
	}
	a.calls.log = kept
}

func (a *Assignment) forgetRetimed() {
	for _, e := range a.calls.log {
		a.retimed[a.locations[e.index].run] = false
	}
}

// retime brings the timelines and the options in line with the trial's calls, and notes where the
// backward scan must start.
func (a *Assignment) retime() {
	a.linkJoined()
	a.seeds, a.removed = a.seeds[:0], a.removed[:0]
	for _, e := range a.calls.log {
		a.moveEvents(node(e.index), &e.old, &a.calls.at[e.index])
	}
	for _, e := range a.calls.log {
		a.reconnect(node(e.index), &e.old, &a.calls.at[e.index])
	}
	a.work += retimeWork * len(a.calls.log)
}

// moveEvents moves a node's departure and arrival on the timelines.
func (a *Assignment) moveEvents(c node, from, to *call) {
	stop := a.locations[c].stop
	a.departures[stop].replace(eventIf(from.boarding, from.departure, c), eventIf(to.boarding, to.departure, c))
	if from.sameArrival(to) {
		return
	}
	for _, p := range a.walksFrom[stop] {
		if p.change != transit.Forbidden {
			a.feeders[p.stop].replace(eventIf(from.alighting, from.arrival+p.change, c), eventIf(to.alighting, to.arrival+p.change, c))
		}
	}
}

// reconnect updates the neighbours and options that a changed call affects, and adds its seeds.
func (a *Assignment) reconnect(c node, old, now *call) {
	stop := a.locations[c].stop
	var own cause
	if !old.sameDeparture(now) {
		own.moved, own.dirty = true, lanes.All
		if old.boarding {
			a.removed = append(a.removed, a.relink(stop, eventOf(old.departure, c)))
		}
		if now.boarding {
			a.relink(stop, eventOf(now.departure, c))
		}
	}
	if now.alighting && !old.sameArrival(now) {
		for _, p := range a.walksFrom[stop] {
			if p.change != transit.Forbidden {
				a.setOption(c, p.index, a.departures[p.stop].from(now.arrival+p.change))
			}
		}
	}
	if old.next != now.next {
		own.rerouted, own.dirty = true, lanes.All
	}
	if now.next != none {
		a.seeds = append(a.seeds, seed{c, own})
	}
	if now.previous != none {
		var before cause
		if !old.sameArrival(now) {
			before.dirty = lanes.All
		}
		a.seeds = append(a.seeds, seed{now.previous, before})
	}
}

// relink updates the neighbours and options around a place on a stop's timeline where a departure
// has come or gone. It returns the passengers whose first departure may have changed.
func (a *Assignment) relink(stop transit.StopIndex, place event) window {
	departures := a.departures[stop]
	i := departures.before(place)
	for j := max(0, i-1); j <= i+1 && j < len(departures); j++ {
		if c, neighboursOf := departures[j].node(), departures.neighboursOf(j); a.neighbours.at[c] != neighboursOf {
			a.neighbours.set(int32(c), neighboursOf)
		}
	}
	w := window{stop, beforeBegin, place.time(), none}
	if i > 0 {
		w.after = departures[i-1].time()
		a.seeds = append(a.seeds, seed{departures[i-1].node(), cause{inherited: lanes.All}})
	}
	for _, e := range a.feeders[stop].from(w.after + 1) {
		if e.time() > w.by {
			break
		}
		a.setOption(e.node(), a.walkBetween(a.locations[e.node()].stop, stop).index, departures[i:])
	}
	return w
}

// setOption makes the first of some departures the option of those who alight at c and take one of
// the walks from there.
func (a *Assignment) setOption(c node, index int32, later timeline) {
	if i, option := a.locations[c].options+index, changeTo(later, a.calls.at[c].arrival); a.options.at[i] != option {
		a.options.set(i, option)
	}
}

// changeTo returns the option of changing to the first of some departures.
func changeTo(later timeline, arrival transit.Seconds) lanes.Option {
	if len(later) == 0 {
		return lanes.Option{}
	}
	wait := changeCost + outOfVehicle*(later[0].time()-arrival)
	return lanes.Option{Departure: int32(later[0].node()), Wait: lanes.Cost(int32(wait))}
}

// changesAt returns the departures open to those who alight at c.
func (a *Assignment) changesAt(c node) []lanes.Option {
	s := &a.locations[c]
	return a.options.at[s.options:][:len(a.walksFrom[s.stop])]
}
