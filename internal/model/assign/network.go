package assign

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/archipel/archipel/internal/model/assign/lanes"
	"github.com/archipel/archipel/internal/transit"
)

// The costs by which passengers choose, in seconds on board.
const (
	outOfVehicle = 2    // a second of walking or waiting
	changeCost   = 300  // a change of vehicle
	giveUpCost   = 3600 // giving up, on top of the time that the rest of the way takes by road
	giveUpSpeed  = 5    // metres a second, by road
)

// Farthest is the distance past which the cost of giving up stops growing, so that it fits in the
// sixteen bits of a label.
const Farthest transit.Metres = 300_000

// Spec is everything that stays the same from one timetable to the next.
type Spec struct {
	Footpaths *Footpaths
	Runs      []Run
	Demand

	Begin     transit.Seconds // time counts from here
	DemandEnd transit.Seconds // nobody appears from here on
	End       transit.Seconds // nothing leaves from here on
}

// Run is a vehicle's journey, before it has an itinerary and times.
type Run struct {
	Stops    []transit.StopIndex // by slot: every call that it might make
	Capacity Amount
	Aboard   []Group // at the beginning
	// Onward is the index of a later run for which those on board at the end may stay on board, or 0.
	// That run has nobody on board at the beginning, and leaves no sooner than this one ends.
	Onward int
}

// node is a call that a run might make. A run's nodes are consecutive: first
// its entry, which stands for the beginning and holds those already on board,
// then one for each slot.
type node int32

// none is no node. As a passenger's choice, it means finishing the journey.
const none node = 0

// lane is the number of a destination: its block times lanes.Width, plus its place in the block.
type lane int32

func (l lane) block() int      { return int(uint32(l) / lanes.Width) }
func (l lane) place() uint32   { return uint32(l) % lanes.Width }
func (l lane) bit() lanes.Mask { return 1 << l.place() }

// firstLane returns the lowest lane of a block's mask.
func firstLane(block int, m lanes.Mask) lane {
	return lane(block*lanes.Width + bits.TrailingZeros64(uint64(m)))
}

// rank returns how many lanes of a mask come before l.
func rank(m lanes.Mask, l lane) int { return count(m & (l.bit() - 1)) }

func count(m lanes.Mask) int { return bits.OnesCount64(uint64(m)) }

// location says which stop and run a node belongs to.
type location struct {
	stop    transit.StopIndex
	run     int32 // or the first of the runs that are joined to it; see joined.go
	options int32 // where its options start in Assignment.options: one for each walk from the stop
}

// finishCosts is what it costs to finish a journey from one stop with no further vehicle, for one
// block.
type finishCosts struct {
	cost   lanes.Costs
	onFoot lanes.Mask // the lanes in which passengers walk; in the others they give up
}

// origin is the demand from one stop, for one block.
type origin struct {
	lanes     lanes.Mask // the destinations that have demand
	recurring lanes.Mask // those of them with passengers who appear after step 0
	pairs     int32      // index of the pair of its first lane
	choices   int32      // offset in Assignment.choices: step 0 has all its lanes, and each later step the recurring ones
	stop      transit.StopIndex
}

// choice returns the index in Assignment.choices of one of the origin's lanes at a step.
func (o *origin) choice(to lane, s step) int {
	if s == 0 {
		return int(o.choices) + rank(o.lanes, to)
	}
	return int(o.choices) + count(o.lanes) + int(s-1)*count(o.recurring) + rank(o.recurring, to)
}

func (o *origin) pair(to lane) int { return int(o.pairs) + rank(o.lanes, to) }

// catchment is an origin within a walk of some stop, and the length of that walk.
type catchment struct {
	origin
	walk transit.Seconds
}

// Network is a Spec with the indices that the scans need. It never changes, so assignments may
// share it.
type Network struct {
	Spec
	blocks  int
	laneOf  map[transit.StopIndex]lane
	targets []transit.StopIndex // by lane

	entries   []node     // by run
	locations []location // by node
	runOf     []int32    // by node
	options   int        // how many there are

	walksFrom  [][]footpath    // by stop: the walks to stops at which a run may call
	walksTo    [][]footpath    // by stop: the same walks, listed at the stop where they end
	finishes   [][]finishCosts // by block and stop
	origins    [][]origin      // by block and stop
	catchments [][][]catchment // by block and stop
	pairs      []pair
	steps      step // how many there are
	choices    int  // how many there are
}

// NewNetwork indexes a Spec.
func NewNetwork(spec Spec) *Network {
	n := &Network{Spec: spec}
	served, used := n.stopsInUse()
	n.buildLanes()
	n.walksFrom, n.walksTo = spec.Footpaths.list(used, served)
	n.buildNodes()
	n.buildFinishes(used)
	n.buildPairs()
	n.buildCatchments()
	return n
}

// stopsInUse marks the stops at which a run may call, and those at which anybody may stand.
func (n *Network) stopsInUse() (served, used []bool) {
	served = make([]bool, len(n.Footpaths.Positions))
	for _, r := range n.Runs {
		for _, s := range r.Stops {
			served[s] = true
		}
	}
	used = slices.Clone(served)
	for _, f := range n.Flows {
		used[f.Origin] = true
	}
	for _, c := range n.Crowds {
		used[c.Stop] = true
	}
	return served, used
}

// buildLanes numbers the destinations. It puts neighbouring ones in the same block, so that a
// change to one run tends to touch few blocks.
func (n *Network) buildLanes() {
	n.laneOf = map[transit.StopIndex]lane{}
	note := func(g Group) {
		if _, ok := n.laneOf[g.Destination]; !ok {
			n.laneOf[g.Destination] = 0
			n.targets = append(n.targets, g.Destination)
		}
	}
	for _, f := range n.Flows {
		note(f.Group)
	}
	for _, c := range n.Crowds {
		note(c.Group)
	}
	for _, r := range n.Runs {
		for _, g := range r.Aboard {
			note(g)
		}
	}
	n.Footpaths.Cluster(n.targets, lanes.Width)
	for l, stop := range n.targets {
		n.laneOf[stop] = lane(l)
	}
	n.blocks = (len(n.targets) + lanes.Width - 1) / lanes.Width
}

func (n *Network) buildNodes() {
	nodes := 1 // none
	for _, run := range n.Runs {
		nodes += 1 + len(run.Stops)
	}
	n.locations, n.runOf = make([]location, 1, nodes), make([]int32, 1, nodes)
	firstOf := map[int]int32{} // by run, if another goes on as it
	for r, run := range n.Runs {
		first, isOnward := firstOf[r]
		if !isOnward {
			first = int32(r)
		}
		if run.Onward != 0 {
			firstOf[run.Onward] = first
		}
		n.entries = append(n.entries, node(len(n.locations)))
		n.locations = append(n.locations, location{run: first})
		for _, stop := range run.Stops {
			n.locations = append(n.locations, location{stop, first, int32(n.options)})
			n.options += len(n.walksFrom[stop])
		}
		for len(n.runOf) < len(n.locations) {
			n.runOf = append(n.runOf, int32(r))
		}
	}
}

func (n *Network) buildFinishes(used []bool) {
	n.finishes = make([][]finishCosts, n.blocks)
	for b := range n.finishes {
		n.finishes[b] = make([]finishCosts, len(used))
	}
	for stop, from := range n.Footpaths.Positions {
		if !used[stop] {
			continue
		}
		for i, target := range n.targets {
			l, metres := lane(i), min(from.To(n.Footpaths.Positions[target]), Farthest)
			e, walk, giveUp := &n.finishes[l.block()][stop], outOfVehicle*metres, giveUpCost+metres/giveUpSpeed
			e.cost[l.place()] = uint16(min(walk, giveUp))
			if walk <= giveUp {
				e.onFoot |= l.bit()
			}
		}
	}
}

func (n *Network) buildPairs() {
	type entry struct {
		stop transit.StopIndex
		lane lane
		stream
	}
	n.steps = max(1, stepAfter(n.DemandEnd-n.Begin-1))
	entries := make([]entry, 0, len(n.Flows)+len(n.Crowds))
	for _, c := range n.Crowds {
		entries = append(entries, entry{c.Stop, n.laneOf[c.Destination], stream{span{0, 1}, c.Amount}})
	}
	for _, f := range n.Flows {
		s := span{max(1, stepAfter(f.Start-n.Begin-1)), min(n.steps, stepAfter(f.End-n.Begin-1))}
		if !s.empty() {
			entries = append(entries, entry{f.Origin, n.laneOf[f.Destination], stream{s, f.Amount}})
		}
	}
	slices.SortFunc(entries, func(a, b entry) int { return cmp.Or(int(a.stop-b.stop), int(a.lane-b.lane)) })

	n.origins = make([][]origin, n.blocks)
	for b := range n.origins {
		n.origins[b] = make([]origin, len(n.walksFrom))
	}
	streams := make([]stream, len(entries))
	for i, e := range entries {
		o := &n.origins[e.lane.block()][e.stop]
		if o.lanes == 0 {
			o.pairs, o.stop = int32(len(n.pairs)), e.stop
		}
		if o.lanes&e.lane.bit() == 0 {
			o.lanes |= e.lane.bit()
			n.pairs = append(n.pairs, streams[i:i])
		}
		if e.first > 0 {
			o.recurring |= e.lane.bit()
		}
		n.pairs[len(n.pairs)-1] = append(n.pairs[len(n.pairs)-1], e.stream)
	}
	for _, origins := range n.origins {
		for i := range origins {
			o := &origins[i]
			o.choices = int32(n.choices)
			n.choices += count(o.lanes) + int(n.steps-1)*count(o.recurring)
		}
	}
}

func (n *Network) buildCatchments() {
	for _, origins := range n.origins {
		byStop := make([][]catchment, len(origins))
		for stop, walksTo := range n.walksTo {
			for _, p := range walksTo {
				if o := origins[p.stop]; o.lanes != 0 {
					byStop[stop] = append(byStop[stop], catchment{o, p.walk})
				}
			}
		}
		n.catchments = append(n.catchments, byStop)
	}
}

// walkBetween returns the walk between two stops, which must be near enough to have one.
func (n *Network) walkBetween(from, to transit.StopIndex) *footpath {
	walksFrom, i := n.walksFrom[from], 0
	for walksFrom[i].stop != to {
		i++
	}
	return &walksFrom[i]
}

// eachPair visits every pair of an origin and a destination that has demand.
func (n *Network) eachPair(visit func(*origin, lane, pair)) {
	for b, origins := range n.origins {
		for i := range origins {
			o := &origins[i]
			for m := o.lanes; m != 0; m &= m - 1 {
				to := firstLane(b, m)
				visit(o, to, n.pairs[o.pair(to)])
			}
		}
	}
}

// Labels returns the number of nodes times lanes. Time and memory grow with it.
func (n *Network) Labels() int { return len(n.locations) * n.blocks * lanes.Width }

// WithDemand returns the network with other amounts between the same stops.
func (n *Network) WithDemand(d Demand) *Network {
	other := *n
	other.Demand, other.pairs, other.choices = d, nil, 0
	other.buildPairs()
	return &other
}
