package assign

import (
	"github.com/archipel/archipel/internal/model/assign/lanes"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/transit"
)

// Assignment is everybody's journey on one timetable. To try another timetable, call Set for each
// run that differs, then Update, then Commit or Revert.
//
// Inside it, times count from the network's Begin.
type Assignment struct {
	*Network
	// until is, by run, the time from which nobody boards or alights. It is nil if there is none.
	until []transit.Seconds

	// The timetable.
	calls      nodeSlice[call]
	joined     joinedRuns
	feeders    []timeline            // by stop: the arrivals that allow a change to it, at the time that passengers are ready to leave
	departures []timeline            // by stop: the calls at which passengers may board
	neighbours undoSlice[neighbours] // by node
	// options has, for each node and each walk from its stop, the first departure that those who
	// alight there can reach. See location.options.
	options undoSlice[lanes.Option]

	// What the backward scan finds.
	labels    [][]lanes.Label // by block and node
	policies  [][]policy      // by block and node
	oldLabels labelLog

	// What the forward scan finds.
	choices    []node // by origin, step and lane: the first departure of a journey; see origin.choice
	oldChoices []decision
	flows      nodeSlice[flow]
	boarders   sparseTable[boarder]
	alighters  sparseTable[alighter]
	// By stop: a vehicle has been full at it, or within a walk of it. They only tell where to look
	// for refused passengers, so Revert leaves them set.
	everFull, everFullNearby []bool

	totals, committed totals // in the trial, and before it
	work              int
	scratch
}

// scratch is the working memory of a trial. Between trials nothing in it is dirty or queued.
type scratch struct {
	// For the backward scan.
	retimed  []bool  // by run
	causes   []cause // by node
	seeds    []seed
	removed  []window // for each departure that was moved or dropped, those who were waiting for it
	backward timeQueue
	hop      lanes.Hop

	// The dirty choices at origins, in the block being scanned.
	dirtyStops []transit.StopIndex
	dirtyLanes []lanes.Mask // by stop
	dirtySteps []span       // by pair
	view       view
	decision   decision

	estimate estimation

	// For the forward scan.
	pending       []boarderChange
	forward       timeQueue
	due           []bool       // by node: it is in the forward queue, and has not been loaded since it was queued
	dirtyBoarders []lanes.Mask // by node, then block
}

// Update brings the labels, the choices, the loads and the cost in line with the runs that were set.
func (a *Assignment) Update() {
	a.retime()
	a.applyRetiming()
	for block := range a.blocks {
		a.scanBackward(block)
		a.setOff(block)
	}
	a.scanForward()
}

// isReached reports whether the passengers are moved as far as a time at a node.
func (a *Assignment) isReached(c node, t transit.Seconds) bool {
	return a.until == nil || t < a.until[a.runOf[c]]
}

// Cost returns the cost of all journeys. Its total has the weights by which passengers choose.
func (a *Assignment) Cost() plan.Cost { return a.totals.cost() }

// Work returns a count that grows in step with the time spent on scans.
func (a *Assignment) Work() int { return a.work }

// Commit ends a trial and keeps it.
func (a *Assignment) Commit() {
	a.forgetRetimed()
	a.calls.commit()
	a.joined.calls.commit()
	a.neighbours.commit()
	a.options.commit()
	a.oldLabels.size = 0
	a.oldChoices = a.oldChoices[:0]
	a.flows.commit()
	a.boarders.end(true)
	a.alighters.end(true)
	a.committed = a.totals
}

// Revert ends a trial and takes it back.
func (a *Assignment) Revert() {
	a.forgetRetimed()
	for _, e := range a.calls.log {
		a.moveEvents(node(e.index), &a.calls.at[e.index], &e.old)
	}
	a.calls.revert()
	a.joined.calls.revert()
	a.neighbours.revert()
	a.options.revert()
	a.revertLabels()
	a.revertChoices()
	a.flows.revert()
	a.boarders.end(false)
	a.alighters.end(false)
	a.totals = a.committed
}
