package assign

import (
	"iter"
	"slices"

	"github.com/archipel/archipel/internal/model/assign/lanes"
	"github.com/archipel/archipel/internal/model/timetable"
	"github.com/archipel/archipel/internal/transit"
)

// The costs in a label, for those who read labels. See outOfVehicle and changeCost.
const (
	OutOfVehicle = outOfVehicle
	ChangeCost   = changeCost
)

// Routing is the backward scan alone, for a model that moves the passengers itself.
// It is an assignment with nobody in it. Its times count from the network's Begin.
type Routing struct {
	a *Assignment
	// What Update returns, and by stop whether it is in them.
	retimed, relabelled stopSet
}

type stopSet struct {
	list []transit.StopIndex
	has  []bool
}

func (s *stopSet) add(stop transit.StopIndex) {
	if !s.has[stop] {
		s.has[stop], s.list = true, append(s.list, stop)
	}
}

func (s *stopSet) clear() {
	clear(s.has)
	s.list = s.list[:0]
}

// NewRouting labels the departures of a timetable, given by run.
func NewRouting(n *Network, timetable [][]timetable.TimedCall) *Routing {
	empty := n.WithDemand(Demand{})
	empty.Runs, empty.catchments = slices.Clone(n.Runs), nil
	for r := range empty.Runs {
		empty.Runs[r].Aboard = nil
	}
	empty.buildCatchments()
	stops := len(n.walksFrom)
	return &Routing{New(empty, timetable), stopSet{has: make([]bool, stops)}, stopSet{has: make([]bool, stops)}}
}

// Set gives a run other calls. They count from the next Update.
func (r *Routing) Set(run int, calls []timetable.TimedCall) { r.a.Set(run, calls) }

// Update brings the labels in line with the runs that were set. It returns the stops
// of those runs, and the stops at which a label or a departure has changed. Both
// lists are valid until the next call.
func (r *Routing) Update() (retimed, relabelled []transit.StopIndex) {
	a := r.a
	a.Update()
	r.retimed.clear()
	r.relabelled.clear()
	lastRun := int32(-1)
	for _, e := range a.calls.log {
		r.relabelled.add(a.locations[e.index].stop)
		if run := a.runOf[e.index]; run != lastRun {
			lastRun = run
			for _, stop := range a.Runs[run].Stops {
				r.retimed.add(stop)
			}
		}
	}
	for i := range a.oldLabels.size {
		r.relabelled.add(a.locations[a.oldLabels.entry(i).node].stop)
	}
	a.Commit()
	return r.retimed.list, r.relabelled.list
}

// Labels returns the labels by block and node. Update changes them in place. Those
// of node 0, which is no departure, are all lanes.Never.
func (r *Routing) Labels() [][]lanes.Label { return r.a.labels }

// Departure is a call at which passengers may board.
type Departure struct {
	Time      transit.Seconds
	Node, Run int32
}

// Departures returns those from a stop, in order.
func (r *Routing) Departures(stop transit.StopIndex) iter.Seq[Departure] {
	return func(yield func(Departure) bool) {
		for _, e := range r.a.departures[stop] {
			if !yield(Departure{e.time(), int32(e.node()), r.a.runOf[e.node()]}) {
				return
			}
		}
	}
}

// CallsAboard returns after how many calls somebody gets off who is on board as a node
// leaves. It counts no further than the last call of the node's run.
func (r *Routing) CallsAboard(from int32, to uint32) int32 {
	policies, bit, n := r.a.policies[lane(to).block()], lane(to).bit(), int32(1)
	calls, nextRun := r.a.calls.at, node(r.a.Entry(r.a.runOf[from]+1))
	for c := node(from); policies[c].stay&bit != 0 && calls[calls[c].next].next < nextRun; c = calls[c].next {
		n++
	}
	return n
}

// Blocks returns how many blocks of lanes the destinations fill.
func (n *Network) Blocks() int { return n.blocks }

// Lane returns the number of a destination that somebody has.
func (n *Network) Lane(destination transit.StopIndex) uint32 { return uint32(n.laneOf[destination]) }

// Nodes returns how many nodes there are, node 0 included.
func (n *Network) Nodes() int { return len(n.locations) }

// Entry returns a run's first node, which stands for the beginning. Its other nodes
// follow, up to the next run's entry. For the run after the last it returns Nodes.
func (n *Network) Entry(run int32) int32 {
	if int(run) == len(n.entries) {
		return int32(len(n.locations))
	}
	return int32(n.entries[run])
}

// Node returns the node of one of a run's slots.
func (n *Network) Node(run int32, slot int16) int32 { return int32(n.entries[run]) + 1 + int32(slot) }

// RunOf returns the run of a node.
func (n *Network) RunOf(node int32) int32 { return n.runOf[node] }

// Walk is a way on foot to a stop at which a run may call.
type Walk struct {
	To     transit.StopIndex
	Time   transit.Seconds
	Change transit.Seconds // from alighting to leaving again, or transit.Forbidden
}

// Walks returns those from a stop, the one to itself included.
func (n *Network) Walks(from transit.StopIndex) iter.Seq[Walk] {
	return func(yield func(Walk) bool) {
		for _, w := range n.walksFrom[from] {
			if !yield(Walk{w.stop, w.walk, w.change}) {
				return
			}
		}
	}
}

// Finish returns what it costs to end the journeys of one block at a stop, and the
// lanes in which that is done on foot.
func (n *Network) Finish(stop transit.StopIndex, block int) (*lanes.Costs, lanes.Mask) {
	f := &n.finishes[block][stop]
	return &f.cost, f.onFoot
}
