package assign

import (
	"github.com/archipel/archipel/internal/lanes"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/transit"
)

// Call is a timed call of a run.
type Call struct {
	Slot               int16 // index into the run's Stops
	NoBoard, NoAlight  bool
	Arrival, Departure transit.Seconds
	// Lateness that those on board bear, on the way to the call and at it.
	LostBefore, LostAt transit.Seconds
}

// Assignment is everybody's journey on one timetable. A trial is some calls of
// Set and one of Update, and ends with Commit or Revert.
//
// Inside it, times count from the network's Begin.
type Assignment struct {
	*Network
	until transit.Seconds // nobody boards or alights from here on

	// The timetable.
	calls      journal[call]
	arrivals   []board // by stop: where passengers may alight
	departures []board // by stop: where passengers may board
	neighbours logged[neighbours]
	options    logged[lanes.Option] // by site: the first departure that a change can reach at each exit

	// The backward scan.
	labels    [][]lanes.Label // by block and node
	verdicts  [][]verdict     // by block and node
	oldLabels labelLog

	// The forward scan.
	choices    []node // by pair and step: the first departure taken
	oldChoices []savedChoices
	flows      journal[flow]
	boarders   shelves[boarder]
	alighters  shelves[alighter]
	crowded    []bool // by stop: a vehicle has been full there, in this timetable or another

	ledger, committed ledger
	work              int
	scratch
}

// scratch is what a trial has yet to do. It is empty between trials.
type scratch struct {
	retimed  []bool // by run
	marks    []mark // by node
	seeds    []seed
	gaps     []window // where departures have gone
	backward agenda
	hop      lanes.Hop

	staleStops []transit.StopIndex
	staleLanes []lanes.Mask // by stop, for the block being scanned
	staleSteps []span       // by pair
	view       view

	forward   agenda
	unsettled []lanes.Mask // by node, then block: boarders to load again
}

// New assigns the passengers to a timetable, given by run.
func New(n *Network, timetable [][]Call) *Assignment {
	return newUntil(n, timetable, transit.Forever)
}

func newUntil(n *Network, timetable [][]Call, until transit.Seconds) *Assignment {
	a := newEmpty(n)
	a.until = until
	for run, calls := range timetable {
		a.Set(run, calls)
		for _, g := range n.Runs[run].Aboard {
			a.queue(n.entries[run], n.laneOf[g.Destination], g.Amount).street += g.Amount
		}
	}
	a.Update()
	a.Commit()
	// The first logs are as long as the timetable, and no later one need be.
	a.calls.log, a.flows.log, a.options.log, a.neighbours.log, a.seeds = nil, nil, nil, nil, nil
	a.boarders.logging, a.alighters.logging, a.oldLabels.logging = true, true, true
	return a
}

// newEmpty returns the assignment to no timetable at all: everybody walks or gives up.
func newEmpty(n *Network) *Assignment {
	nodes, stops, length := len(n.sites), len(n.exits), n.End-n.Begin
	a := &Assignment{
		Network:    n,
		calls:      newJournal[call](nodes),
		arrivals:   make([]board, stops),
		departures: make([]board, stops),
		neighbours: logged[neighbours]{at: make([]neighbours, nodes)},
		options:    logged[lanes.Option]{at: make([]lanes.Option, n.options)},
		choices:    make([]node, n.choices),
		flows:      newJournal[flow](nodes),
		boarders:   newShelves[boarder](nodes, n.blocks),
		alighters:  newShelves[alighter](nodes, n.blocks),
		crowded:    make([]bool, stops),
		scratch: scratch{
			retimed:    make([]bool, len(n.Runs)),
			marks:      make([]mark, nodes),
			backward:   newAgenda(nodes, length),
			staleLanes: make([]lanes.Mask, stops),
			staleSteps: make([]span, len(n.pairs)),
			forward:    newAgenda(nodes, length),
			unsettled:  make([]lanes.Mask, nodes*n.blocks),
		},
	}
	for range n.blocks {
		labels := make([]lanes.Label, nodes)
		for i := range lanes.Width {
			labels[none].Ride[i], labels[none].Best[i] = lanes.Never, lanes.Never
		}
		a.labels, a.verdicts = append(a.labels, labels), append(a.verdicts, make([]verdict, nodes))
	}
	n.eachPair(func(stop transit.StopIndex, l lane, p *pair) {
		amount, _ := p.during(p.span)
		a.ledger.finish(&n.endings[l.block()][stop], l, amount)
	})
	return a
}

// Update scans again what the trial's runs affect.
func (a *Assignment) Update() {
	a.retime()
	for block := range a.blocks {
		a.scanBackward(block)
		a.setOff(block)
	}
	a.scanForward()
}

// Cost returns what the passengers bear.
func (a *Assignment) Cost() plan.Cost { return a.ledger.cost() }

// Work returns a count that grows in step with the time spent on scans.
func (a *Assignment) Work() int { return a.work }

// Commit ends a trial and keeps it.
func (a *Assignment) Commit() {
	a.forgetRetimed()
	a.calls.commit()
	a.neighbours.commit()
	a.options.commit()
	a.oldLabels.size = 0
	a.oldChoices = a.oldChoices[:0]
	a.flows.commit()
	a.boarders.end(true)
	a.alighters.end(true)
	a.committed = a.ledger
}

// Revert ends a trial and takes it back.
func (a *Assignment) Revert() {
	a.forgetRetimed()
	for _, e := range a.calls.log {
		a.repost(node(e.index), &a.calls.at[e.index], &e.old)
	}
	a.calls.revert()
	a.neighbours.revert()
	a.options.revert()
	a.revertLabels()
	a.revertChoices()
	a.flows.revert()
	a.boarders.end(false)
	a.alighters.end(false)
	a.ledger = a.committed
}
