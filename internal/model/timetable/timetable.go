// Package timetable models the vehicles: which runs are left after the incidents,
// and when each makes its calls under a given itinerary.
package timetable

import (
	"slices"

	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/transit"
)

// Timetable is every run from now on, before any instruction.
type Timetable struct {
	Now, End transit.Seconds // End is the horizon
	// Runs has the trips' runs, trip by trip, and then the spare buses' runs, bus by bus.
	Runs   []Run
	Closed []ClosedStop
	Roads  Roads
}

// None is the index of no run.
const None = -1

// Run is what is left of a trip, or a run that a spare bus might make.
//
// Its slots are the calls that it might make: first Calls, then Extra.
type Run struct {
	Trip     Trip
	Spare    Spare
	Mode     transit.Mode
	Calls    []Call              // its own; a spare bus has none
	Extra    []transit.StopIndex // the stops that a plan may add
	Previous int32               // the run that the same vehicle makes before, or None
	Resumed  bool                // it starts past a closed section, with nobody on board
	// EndsEarly says that its last calls are skipped or closed, so that it ends at the last one that it serves.
	EndsEarly bool
	// InSeat says that those on board at the end of Previous may stay on board for this run.
	InSeat bool
	// Committed counts the first calls, which are what is left of a detour that an earlier plan
	// began. No plan can change them.
	Committed int

	knowsStart bool // realtime data says when it starts; only Connect uses it
}

// Trip names the trip of a run.
type Trip struct {
	Index     transit.TripIndex
	ID        string
	Start     transit.Seconds // on the clock of its own service day
	Nominal   transit.Seconds // the Start that frequencies.txt gives, where realtime data may give another
	Day       int8
	Frequency bool
	Route     transit.RouteIndex
	Terminus  transit.StopIndex
	Identity  transit.TripIdentity
}

// Spare names the spare bus of a run, and says where and when it is first free.
type Spare struct {
	Vehicle   string // empty if the run is a trip's
	Stop      transit.StopIndex
	Available transit.Seconds
}

// IsSpare reports whether a spare bus makes the run.
func (r *Run) IsSpare() bool { return r.Spare.Vehicle != "" }

// StartsItsTrip reports whether the run's first call is its trip's first.
func (r *Run) StartsItsTrip() bool {
	return !r.IsSpare() && !r.Resumed && r.Calls[0].Departure == r.Trip.Start+transit.Seconds(r.Trip.Day)*24*transit.Hour
}

// Stop returns the stop of a slot.
func (r *Run) Stop(slot int) transit.StopIndex {
	if slot < len(r.Calls) {
		return r.Calls[slot].Stop
	}
	return r.Extra[slot-len(r.Calls)]
}

// Sequence returns the stop_sequence of a slot, or plan.Added.
func (r *Run) Sequence(slot int) int32 {
	if slot < len(r.Calls) {
		return r.Calls[slot].Sequence
	}
	return plan.Added
}

// Call is one of a run's own calls: as scheduled, and what the incidents do to it.
type Call struct {
	Stop               transit.StopIndex
	Sequence           int32
	Arrival, Departure transit.Seconds
	NoBoard, NoAlight  bool

	Delay transit.Seconds // added to its departure
	// It leaves at least Late after its scheduled time. That is negative only at a call which it skips.
	Late transit.Seconds
	// It arrives at least ArrivesLate after its scheduled time, if that is positive. At a run's first call it arrives just so.
	ArrivesLate transit.Seconds
	Slowed      transit.Seconds // how much longer than scheduled the links up to this call take together
	Shortened   transit.Seconds // how much of the scheduled time at the stop is given up to win back lateness

	// Leader is the departure that is scheduled before this one on the same
	// track. This one follows it by Separation at least.
	Leader     Leader
	Separation transit.Seconds
}

// Dwell returns the least time at the stop with no instruction.
func (c *Call) Dwell() transit.Seconds { return c.Departure - c.Arrival - c.Shortened }

// due returns when the vehicle is to leave, by the timetable and the realtime data.
func (c *Call) due() transit.Seconds { return c.Departure + c.Late }

// WithSequence returns the index of the first of some calls that has a stop_sequence, or -1.
func WithSequence(calls []Call, sequence int32) int {
	return slices.IndexFunc(calls, func(c Call) bool { return c.Sequence == sequence })
}

// Leader is a call of another run, if Exists.
type Leader struct {
	Exists    bool
	Run, Call int32
}

// ClosedStop is a stop at which nobody boards or alights for a while.
type ClosedStop struct {
	Stop       transit.StopIndex
	Start, End transit.Seconds
}

// capped returns a time or a length of time, or transit.Forever if it is more. Every sum that can
// grow with the number of incidents, links or runs goes through it, and so cannot overflow.
func capped(t transit.Seconds) transit.Seconds { return min(t, transit.Forever) }

// PlanRun returns a run of the trip, with no calls and no instruction, as the outputs see it.
func (t Trip) PlanRun() plan.Run {
	return plan.Run{
		TripID: t.ID, StartTime: t.Start + transit.Seconds(t.Day)*24*transit.Hour, Day: t.Day, Frequency: t.Frequency,
		Identity: t.Identity, Route: t.Route, Terminus: t.Terminus, Trip: -1,
	}
}

// Visits returns the run's own calls with their scheduled times.
func (r *Run) Visits() []plan.Visit {
	visits := make([]plan.Visit, len(r.Calls))
	for i, c := range r.Calls {
		visits[i] = plan.Visit{Stop: c.Stop, Sequence: c.Sequence, Arrival: c.Arrival, Departure: c.Departure, NoBoard: c.NoBoard, NoAlight: c.NoAlight}
	}
	return visits
}
