package assign

import (
	"slices"

	"github.com/archipel/archipel/internal/guard"
	"github.com/archipel/archipel/internal/model/assign/lanes"
	"github.com/archipel/archipel/internal/model/timetable"
	"github.com/archipel/archipel/internal/transit"
)

// New assigns the passengers to a timetable, given by run. It starts no goroutine.
func New(n *Network, timetable [][]timetable.TimedCall) *Assignment {
	a, departures := newTimed(n, timetable)
	for block := range a.blocks {
		a.labelBlock(block, departures)
	}
	a.moveEverybody(departures)
	return a
}

// newUntil is like New, but moves the passengers only until each run's time. All other work on
// a problem waits for it, so it labels the blocks at once.
func newUntil(n *Network, timetable [][]timetable.TimedCall, until []transit.Seconds) *Assignment {
	a, departures := newTimed(n, timetable)
	a.until = until
	guard.Each(a.blocks, func(block int) {
		own := *a // with a hop of its own; no two blocks write to anything else that they share
		own.labelBlock(block, departures)
	})
	a.moveEverybody(departures)
	return a
}

// newTimed returns an assignment that has a timetable but no labels yet, and its departures sorted by time.
func newTimed(n *Network, timetable [][]timetable.TimedCall) (*Assignment, timeline) {
	a := newEmpty(n)
	for run, calls := range timetable {
		a.Set(run, calls)
		if n.Runs[run].Onward == 0 { // its chain is whole
			a.linkJoined()
		}
		a.Commit()
	}
	departures, arrivals := a.fillTimelines()
	a.fillChanges(arrivals)
	return a, departures
}

// labelBlock labels the departures in one pass, from the last to the first. Those that are close in time
// are far apart in memory, so it prefetches in two stages: a departure, and later what its next call leads to.
func (a *Assignment) labelBlock(block int, departures timeline) {
	const far, near = 12, 6
	labels := a.labels[block]
	a.hop.Labels = labels
	for i, e := range slices.Backward(departures) {
		c := departures[max(0, i-far)].node()
		lanes.Prefetch(&a.calls.at[c])
		lanes.Prefetch(&a.locations[c])
		lanes.Prefetch(&a.neighbours.at[c])
		lanes.Prefetch(&a.policies[block][c])
		lanes.Prefetch(&labels[c].Ride)
		lanes.Prefetch(&labels[c].Best)

		next := a.calls.at[departures[max(0, i-near)].node()].next
		lanes.Prefetch(&labels[next].Ride)
		if options := a.changesAt(next); len(options) > 0 {
			lanes.Prefetch(&options[0])
		}

		a.relax(block, e.node())
	}
}

// moveEverybody corrects the labels that labelBlock made too soon, and makes the forward scan in full.
// It keeps no undo logs, and turns them on for the trials to come.
func (a *Assignment) moveEverybody(departures timeline) {
	// A flow that counts as edited is not logged.
	for c := range a.flows.edited {
		a.flows.edited[c] = true
	}
	tooSoon := a.labelledTooSoon(departures)
	for block := range a.blocks {
		for _, c := range tooSoon {
			a.enqueueLabel(c)
		}
		a.scanBackward(block)
		for stop := range a.origins[block] {
			if o := &a.origins[block][stop]; o.lanes != 0 {
				a.markPairs(o, o.recurring, span{0, a.steps})
				a.markPairs(o, o.lanes, span{0, 1})
			}
		}
		a.setOff(block)
	}
	for run := range a.Runs {
		for _, g := range a.Runs[run].Aboard {
			a.addWanting(a.entries[run], a.laneOf[g.Destination], g.Amount).walkUp += g.Amount
		}
	}
	a.scanForward()
	for c := range a.flows.at {
		a.totals.addNode(+1, &a.calls.at[c], &a.flows.at[c])
	}
	clear(a.flows.edited)
	a.Commit()
	a.boarders.logging, a.alighters.logging, a.oldLabels.logging = true, true, true
}

// fillTimelines lists the departures from each stop. It returns all departures sorted by time, and
// the arrivals by stop.
func (a *Assignment) fillTimelines() (departures timeline, arrivals []timeline) {
	departures, arrivals = make(timeline, 0, len(a.calls.at)), make([]timeline, len(a.walksFrom))
	for i := range a.calls.at {
		c, call, stop := node(i), &a.calls.at[i], a.locations[i].stop
		if call.next != none {
			departures = append(departures, eventOf(call.departure, c))
		}
		if call.boarding {
			a.departures[stop] = append(a.departures[stop], eventOf(call.departure, c))
		}
		if call.alighting {
			arrivals[stop] = append(arrivals[stop], eventOf(call.arrival, c))
		}
	}
	for stop, b := range a.departures {
		slices.Sort(arrivals[stop])
		slices.Sort(b)
		for i := range b {
			a.neighbours.at[b[i].node()] = b.neighboursOf(i)
		}
	}
	slices.Sort(departures)
	return departures, arrivals
}

// labelledTooSoon returns the departures that one pass from the last to the first would label before
// their run's next departure. That takes a hop of no time to a lower slot, which is rare.
func (a *Assignment) labelledTooSoon(departures timeline) (tooSoon []node) {
	for _, e := range departures {
		if next := a.calls.at[e.node()].next; eventOf(a.calls.at[next].departure, next) < e {
			tooSoon = append(tooSoon, e.node())
		}
	}
	return tooSoon
}

// fillChanges finds the feeders of each stop, and the first departure there for each of them.
func (a *Assignment) fillChanges(arrivals []timeline) {
	var feeders timeline
	for stop, walksTo := range a.walksTo {
		feeders = feeders[:0]
		for _, p := range walksTo {
			if p.change == transit.Forbidden {
				continue
			}
			later := a.departures[stop]
			for _, e := range arrivals[p.stop] {
				ready := e.time() + p.change
				for len(later) > 0 && later[0].time() < ready {
					later = later[1:]
				}
				a.options.at[a.locations[e.node()].options+p.index] = changeTo(later, e.time())
				feeders = append(feeders, eventOf(ready, e.node()))
			}
		}
		slices.Sort(feeders)
		a.feeders[stop] = slices.Clone(feeders)
		for i, e := range a.departures[stop][min(1, len(a.departures[stop])):] {
			a.causes[e.node()].feederHint = int32(feeders.before(eventOf(a.departures[stop][i].time()+1, none)))
		}
	}
}

// newEmpty returns the assignment to no timetable at all: everybody walks or gives up.
func newEmpty(n *Network) *Assignment {
	nodes, stops, length := len(n.locations), len(n.walksFrom), n.End-n.Begin
	a := &Assignment{
		Network:        n,
		calls:          newNodeSlice[call](nodes),
		joined:         joinedRuns{calls: undoSlice[[]timetable.TimedCall]{at: make([][]timetable.TimedCall, len(n.Runs))}},
		feeders:        make([]timeline, stops),
		departures:     make([]timeline, stops),
		neighbours:     undoSlice[neighbours]{at: make([]neighbours, nodes)},
		options:        undoSlice[lanes.Option]{at: lanes.MakeLarge[lanes.Option](n.options)},
		choices:        lanes.MakeLarge[node](n.choices),
		flows:          newNodeSlice[flow](nodes),
		boarders:       newSparseTable[boarder](nodes, n.blocks),
		alighters:      newSparseTable[alighter](nodes, n.blocks),
		everFull:       make([]bool, stops),
		everFullNearby: make([]bool, stops),
		scratch: scratch{
			retimed:       make([]bool, len(n.Runs)),
			causes:        lanes.MakeLarge[cause](nodes),
			backward:      newTimeQueue(nodes, length),
			dirtyLanes:    make([]lanes.Mask, stops),
			dirtySteps:    make([]span, len(n.pairs)),
			view:          view{byStep: make([]extent, n.steps)},
			forward:       newTimeQueue(nodes, length),
			estimate:      estimation{former: make([]former, nodes)},
			due:           make([]bool, nodes),
			dirtyBoarders: lanes.MakeLarge[lanes.Mask](nodes * n.blocks),
		},
	}
	for labels := range slices.Chunk(lanes.MakeLarge[lanes.Label](nodes*n.blocks), nodes) {
		for i := range lanes.Width {
			labels[none].Ride[i], labels[none].Best[i] = lanes.Never, lanes.Never
		}
		a.labels, a.policies = append(a.labels, labels), append(a.policies, lanes.MakeLarge[policy](nodes))
	}
	n.eachPair(func(o *origin, l lane, p pair) {
		amount, _ := p.during(span{0, n.steps})
		a.totals.finish(&n.finishes[l.block()][o.stop], l, amount)
	})
	return a
}
