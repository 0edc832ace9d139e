package timetable

import (
	"slices"

	"github.com/archipel/archipel/internal/transit"
)

// Visit is one call of an itinerary.
type Visit struct {
	Slot int16 // see Run
	Hold int16 // minutes
}

func (v Visit) hold() transit.Seconds { return transit.Seconds(v.Hold) * transit.Minute }

// TimedCall is a call that a run makes, with its times.
type TimedCall struct {
	Slot               int16 // see Run
	NoBoard, NoAlight  bool
	Arrival, Departure transit.Seconds // transit.Forever at most
	// Lateness that those on board bear, on the way to the call and at it.
	LostBefore, LostAt transit.Seconds
}

// Place is where a spare bus is, and from when.
type Place struct {
	Stop transit.StopIndex
	Time transit.Seconds
}

// Clock works out the times of every run, and keeps them up to date while itineraries change.
type Clock struct {
	*Timetable
	Times [][]TimedCall // by run; empty for a spare run that is not made

	itineraries [][]Visit
	followers   [][]int32 // by run: the runs that wait for it
	closed      closedStops

	queue   []int32 // the runs to time again
	queued  []bool  // by run
	changed []int32
	listed  []bool // by run: it is in changed
	scratch []TimedCall
}

// NewClock times every run as it goes with no instruction.
func NewClock(t *Timetable) *Clock {
	n := len(t.Runs)
	k := &Clock{
		Timetable: t, Times: make([][]TimedCall, n), itineraries: make([][]Visit, n), followers: make([][]int32, n),
		closed: t.closedByStop(), queued: make([]bool, n), listed: make([]bool, n),
	}
	for r := range t.Runs {
		run := &t.Runs[r]
		if run.Previous != None {
			k.follow(run.Previous, int32(r))
		}
		// The schedule is a first guess, for the runs that wait for this one.
		k.Times[r], k.itineraries[r] = make([]TimedCall, len(run.Calls)), make([]Visit, len(run.Calls))
		for i, c := range run.Calls {
			k.Times[r][i], k.itineraries[r][i] = TimedCall{Arrival: c.Arrival, Departure: c.Departure}, Visit{Slot: int16(i)}
			if c.Leader.Exists {
				k.follow(c.Leader.Run, int32(r))
			}
		}
		k.enqueue(int32(r))
	}
	k.Update()
	return k
}

func (k *Clock) follow(leader, follower int32) {
	if f := k.followers[leader]; len(f) == 0 || f[len(f)-1] != follower {
		k.followers[leader] = append(f, follower)
	}
}

func (k *Clock) enqueue(r int32) {
	if !k.queued[r] {
		k.queued[r], k.queue = true, append(k.queue, r)
	}
}

// Itinerary returns a run's visits.
func (k *Clock) Itinerary(run int32) []Visit { return k.itineraries[run] }

// Set gives a run another itinerary, which it copies.
func (k *Clock) Set(run int32, itinerary []Visit) {
	k.itineraries[run] = append(k.itineraries[run][:0], itinerary...)
	k.enqueue(run)
}

// Update times the runs that were set, and those that wait for them, until no time changes. That
// ends, because a call only waits for calls scheduled before it. It returns the runs that changed,
// in a slice that is valid until the next Update.
func (k *Clock) Update() []int32 {
	k.changed = k.changed[:0]
	for i := 0; i < len(k.queue); i++ {
		r := k.queue[i]
		k.queued[r] = false
		k.scratch = k.time(k.scratch[:0], r)
		moved := !slices.Equal(k.scratch, k.Times[r])
		if moved {
			k.Times[r] = append(k.Times[r][:0], k.scratch...)
			if !k.listed[r] {
				k.listed[r], k.changed = true, append(k.changed, r)
			}
		}
		// If a spare run is not made, the next one starts from wherever the bus was before.
		if moved || len(k.scratch) == 0 {
			for _, f := range k.followers[r] {
				k.enqueue(f)
			}
		}
	}
	k.queue = k.queue[:0]
	for _, r := range k.changed {
		k.listed[r] = false
	}
	return k.changed
}

func (k *Clock) time(calls []TimedCall, r int32) []TimedCall {
	run := &k.Runs[r]
	if !run.IsSpare() {
		calls = k.timeTrip(calls, run, k.itineraries[r])
	} else if len(k.itineraries[r]) > 0 {
		calls = k.TimeSpare(calls, run, k.Before(r), k.itineraries[r])
	}
	if len(k.closed) > 0 {
		k.closeStops(run, calls)
	}
	return calls
}

// Before returns where a spare run's bus is before the run, and from when.
func (k *Clock) Before(r int32) Place {
	for p := k.Runs[r].Previous; p != None; p = k.Runs[p].Previous {
		if calls := k.Times[p]; len(calls) > 0 {
			last := calls[len(calls)-1]
			return Place{k.Runs[p].Stop(int(last.Slot)), last.Departure}
		}
	}
	return Place{k.Runs[r].Spare.Stop, k.Runs[r].Spare.Available}
}

// TimeSpare appends the calls of a spare run whose bus sets off from a place.
func (t *Timetable) TimeSpare(calls []TimedCall, run *Run, at Place, itinerary []Visit) []TimedCall {
	for _, v := range itinerary {
		stop := run.Extra[v.Slot]
		arrival := capped(at.Time + t.Roads.Time(at.Stop, stop))
		at = Place{stop, capped(arrival + v.hold())}
		calls = append(calls, TimedCall{Slot: v.Slot, Arrival: arrival, Departure: at.Time, LostAt: v.hold()})
	}
	return calls
}

func (k *Clock) timeTrip(calls []TimedCall, run *Run, itinerary []Visit) []TimedCall {
	var lastOwn TimedCall
	var lateness transit.Seconds // on leaving lastOwn, plus the holds since
	for i, v := range itinerary {
		c := TimedCall{Slot: v.Slot, Arrival: run.first().Arrival + run.first().ArrivesLate}
		if i > 0 {
			c.Arrival = capped(calls[i-1].Departure + k.LinkTime(run, int(calls[i-1].Slot), int(v.Slot)))
		}
		if int(v.Slot) >= len(run.Calls) {
			c.Departure, c.LostAt = capped(c.Arrival+v.hold()), v.hold()
			lateness += v.hold()
			calls = append(calls, c)
			continue
		}
		if i > 0 && calls[i-1].Slot != lastOwn.Slot && lastOwn.Slot < v.Slot { // a detour is never faster than going straight
			c.Arrival = max(c.Arrival, capped(lastOwn.Departure+k.LinkTime(run, int(lastOwn.Slot), int(v.Slot))))
		}
		own := &run.Calls[v.Slot]
		if own.ArrivesLate > 0 {
			c.Arrival = max(c.Arrival, capped(own.Arrival+own.ArrivesLate))
		}
		c.Departure, c.NoBoard, c.NoAlight = k.departureTime(run, own, i == 0, c.Arrival, v.hold()), own.NoBoard, own.NoAlight
		arriving, leaving := max(0, c.Arrival-own.Arrival), max(0, c.Departure-own.Departure)
		c.LostBefore, c.LostAt = max(0, arriving-lateness), max(0, leaving-arriving)
		lastOwn, lateness = c, leaving
		calls = append(calls, c)
	}
	return calls
}

// departureTime returns when a run leaves one of its own calls.
func (k *Clock) departureTime(run *Run, own *Call, first bool, arrival, hold transit.Seconds) transit.Seconds {
	t := max(arrival+own.Dwell()+min(hold, 0), own.due())
	if first && run.Previous != None {
		before := k.Times[run.Previous]
		t = max(t, before[len(before)-1].Arrival)
	}
	if own.Leader.Exists {
		t = max(t, k.Times[own.Leader.Run][own.Leader.Call].Departure+own.Separation)
	}
	return capped(t + own.Delay + max(hold, 0))
}

// closeStops forbids boarding and alighting at the calls that fall within a stop closure.
func (k *Clock) closeStops(run *Run, calls []TimedCall) {
	for i := range calls {
		c := &calls[i]
		stop := run.Stop(int(c.Slot))
		c.NoAlight, c.NoBoard = c.NoAlight || k.closed.at(stop, c.Arrival), c.NoBoard || k.closed.at(stop, c.Departure)
	}
}
