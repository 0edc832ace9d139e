package realtime

import (
	"slices"

	"github.com/archipel/archipel/internal/read/gtfs"
	"github.com/archipel/archipel/internal/transit"
)

// Prediction is where a trip's vehicle is, and how it will go on.
type Prediction struct {
	Trip   transit.TripIndex
	Change transit.TripChange
	// Calls has one for each of the timetable's, unless the trip has calls of its own.
	// From Next on their times never go back, and none leaves before now.
	Calls []PredictedCall
	Next  int // how many of them have been made
	// StartText is the start_time by which the feed names a vehicle that is Dispatched, or empty.
	StartText string
	// KnowsStart says that the feed itself gives the time at which the trip will start.
	KnowsStart bool
}

// PredictedCall is a call with its schedule, and its predicted times.
type PredictedCall struct {
	gtfs.Call
	// Leaves is not before the scheduled departure, unless the call is made already or skipped.
	Arrives, Leaves transit.Seconds
	Skipped         bool // nobody boards or alights
}

// Late returns how long after its scheduled time the vehicle leaves.
func (c PredictedCall) Late() transit.Seconds { return c.Leaves - c.Departure }

func onTime(c gtfs.Call) PredictedCall {
	return PredictedCall{Call: c, Arrives: c.Arrival, Leaves: c.Departure}
}

// Ahead returns the calls that have yet to be made.
func (p Prediction) Ahead() []PredictedCall { return p.Calls[p.Next:] }

// AsScheduled returns the prediction for a trip of which nothing is known.
func AsScheduled(trip transit.TripIndex, calls []gtfs.Call, now transit.Seconds) Prediction {
	p := Prediction{Trip: trip, Calls: make([]PredictedCall, len(calls))}
	for k, call := range calls {
		p.Calls[k] = onTime(call)
		if call.Departure < now {
			p.Next = k + 1
		}
	}
	return p
}

// isNews reports whether the prediction says anything of the time from now on that a schedule does not.
func (p Prediction) isNews(scheduled []gtfs.Call, now transit.Seconds) bool {
	return p.Change != transit.AsPublished || p.KnowsStart || !slices.Equal(p.Ahead(), AsScheduled(p.Trip, scheduled, now).Ahead())
}

// reportedTrip is all that the messages say of one trip.
type reportedTrip struct {
	change transit.TripChange
	calls  []reportedCall
	delay  *transit.Seconds // of the whole trip, up to the first call that has its own

	// For a vehicle that is Dispatched: its start_time, and how much later that is than its trip's first departure.
	startText string
	shifted   transit.Seconds

	// For a trip that has modifications: the timetable's call for each of calls, with no stop
	// where a detour adds one; and whether it has an update that names it as modified.
	unmodified        []gtfs.Call
	hasModifiedUpdate bool
}

// reportedCall is a call with its schedule, and what updates say of it.
type reportedCall struct {
	gtfs.Call
	arrives, leaves event
	skipped, noData bool
}

// event is an arrival or a departure as an update gives it. It is zero if none does.
type event struct {
	at      transit.Seconds
	isGiven bool
	isTime  bool // it was given as a time, and not as a delay
}

func newReportedTrip(change transit.TripChange, calls []gtfs.Call) *reportedTrip {
	r := &reportedTrip{change: change, calls: make([]reportedCall, len(calls))}
	for k, call := range calls {
		r.calls[k].Call = call
	}
	return r
}

// name gives a vehicle its start_time, and moves its schedule to start then.
func (r *reportedTrip) name(startText string, shift transit.Seconds) {
	r.startText, r.shifted, r.unmodified = startText, shift, gtfs.Shifted(r.unmodified, shift)
	for k := range r.calls {
		r.calls[k].Arrival += shift
		r.calls[k].Departure += shift
	}
}

func (r *reportedTrip) schedule() []gtfs.Call {
	calls := make([]gtfs.Call, len(r.calls))
	for k, c := range r.calls {
		calls[k] = c.Call
	}
	return calls
}

func (c *reportedCall) isTimed() bool { return c.arrives.isGiven || c.leaves.isGiven }

// predict gives every call its times, and finds where the vehicle is.
func (r *reportedTrip) predict(trip transit.TripIndex, now transit.Seconds) Prediction {
	p := Prediction{Trip: trip, Change: r.change, StartText: r.startText, Calls: r.carryLateness(now)}
	// A call with no time of its own is over by the time of the next.
	for k := len(p.Calls) - 2; k >= 0; k-- {
		if c := &p.Calls[k]; !r.calls[k].isTimed() {
			c.Leaves = min(c.Leaves, p.Calls[k+1].Arrives)
			c.Arrives = min(c.Arrives, c.Leaves)
		}
	}
	for k, c := range r.calls {
		if c.arrives.isTime && c.arrives.at < now || c.leaves.isTime && c.leaves.at < now {
			p.Next = k // it has been seen there
		}
	}
	for p.Next < len(p.Calls) && p.Calls[p.Next].Leaves < now {
		p.Next++
	}
	p.KnowsStart = p.Next == 0 && (r.calls[0].isTimed() || r.delay != nil || r.change.HasOwnCalls())
	if r.change == transit.Dispatched {
		advanceSchedule(p.Calls, p.Next)
	}
	waitForSchedule(p.Ahead())
	return p
}

// carryLateness gives each call that has no time of its own the lateness of the one before.
func (r *reportedTrip) carryLateness(now transit.Seconds) []PredictedCall {
	calls := make([]PredictedCall, len(r.calls))
	var late transit.Seconds
	if r.delay != nil {
		late = *r.delay
	}
	for k, c := range r.calls {
		arrivesLate := late
		switch {
		case c.noData && k > 0 && calls[k-1].Leaves >= now:
			late = max(late, 0) // it must still get here from a call that is known to be late
			arrivesLate = late
		case c.noData:
			late, arrivesLate = 0, 0
		case c.arrives.isGiven && c.leaves.isGiven:
			late, arrivesLate = c.leaves.at-c.Departure, c.arrives.at-c.Arrival
		case c.arrives.isGiven:
			late = c.arrives.at - c.Arrival
			arrivesLate = late
		case c.leaves.isGiven: // time is won back in the layover first
			late = c.leaves.at - c.Departure
			arrivesLate = max(late, min(arrivesLate, c.leaves.at-c.Arrival))
		}
		calls[k] = PredictedCall{c.Call, c.Arrival + arrivesLate, max(c.Departure+late, c.Arrival+arrivesLate), c.skipped}
	}
	return calls
}

// advanceSchedule moves a schedule earlier, until the vehicle is early at no call from next on.
// It is for a vehicle that has no timetable to wait for.
func advanceSchedule(calls []PredictedCall, next int) {
	var early transit.Seconds
	for _, c := range calls[next:] {
		early = max(early, -c.Late())
	}
	for k := range calls {
		calls[k].Arrival -= early
		calls[k].Departure -= early
	}
}

// waitForSchedule has an early vehicle leave no stop before its time, and keeps times from going back.
func waitForSchedule(calls []PredictedCall) {
	var waited transit.Seconds // at the last call at which it stopped
	for k := range calls {
		c := &calls[k]
		if k > 0 {
			c.Arrives = max(c.Arrives+min(waited, max(0, c.Arrival-c.Arrives)), calls[k-1].Leaves)
		}
		predicted := c.Leaves
		c.Leaves = max(c.Leaves, c.Arrives)
		if !c.Skipped {
			c.Leaves = max(c.Leaves, c.Departure)
			waited = c.Leaves - predicted
		}
	}
}
