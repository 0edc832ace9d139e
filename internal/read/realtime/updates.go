package realtime

import (
	"cmp"
	"slices"

	rt "github.com/MobilityData/gtfs-realtime-bindings/golang/gtfs"

	"github.com/archipel/archipel/internal/read/gtfs"
	"github.com/archipel/archipel/internal/read/realtime/newer"
	"github.com/archipel/archipel/internal/transit"
)

// implausible is a lateness that can only come from a prediction for another day.
const implausible = 6 * transit.Hour

type (
	stopUpdate = rt.TripUpdate_StopTimeUpdate
	stopEvent  = rt.TripUpdate_StopTimeEvent
)

func (s *source) applyUpdates() {
	for e := range s.each(tripUpdate) {
		if s.work > maxWork {
			return
		}
		s.counts.updates.all++
		if update := e.GetTripUpdate(); isExtra(update.GetTrip()) {
			s.addExtra(update)
		} else {
			s.applyUpdate(update)
		}
	}
}

func (s *source) applyUpdate(update *rt.TripUpdate) {
	descriptor, _, isModified := newer.AffectedTrip(update.GetTrip())
	trips := s.tripsOf(descriptor)
	if len(trips) == 0 {
		s.passOver(descriptor, update)
		return
	}
	trip, ok := s.likeliest(trips, update)
	if !ok {
		s.warn("the update of trip %.60q has no start_time and no time, so it could be for any of its departures; it is left out", descriptor.GetTripId())
		return
	}
	trip = s.claim(trip, descriptor.GetStartTime())
	fits := true
	switch relationship := descriptor.GetScheduleRelationship(); relationship {
	case rt.TripDescriptor_CANCELED, newer.Deleted:
		s.cancel(trip, s.now)
	case newer.Replacement:
		fits = s.replace(trip, update)
	case rt.TripDescriptor_SCHEDULED, rt.TripDescriptor_UNSCHEDULED:
		fits = s.report(s.reportOf(trip), update, isModified)
	default:
		s.warn("the schedule_relationship %d of trip %.60q is not known; its update is left out", relationship, descriptor.GetTripId())
		return
	}
	switch {
	case !fits:
		s.counts.misfits++
		s.warn("the stops or times of the update of trip %.60q do not fit the timetable; it is left out", descriptor.GetTripId())
	case s.seen[trip]:
		s.counts.updates.all--
	default:
		s.seen[trip] = true
		s.counts.updates.matched++
	}
}

// passOver counts an update for no trip of the network. It matches if its trip runs at another time.
func (s *source) passOver(descriptor *rt.TripDescriptor, update *rt.TripUpdate) {
	isDue := func(u *stopUpdate) bool {
		return s.now <= s.clock(timeOf(u)) && s.clock(timeOf(u)) < s.until-transit.Tail
	}
	switch {
	case s.trips[s.part.Trip(descriptor.GetTripId())] == nil:
	case slices.ContainsFunc(update.GetStopTimeUpdate(), isDue):
		s.warn("trip %.60q is predicted to run now, but the timetable has it on another day or at another time; its update is left out", descriptor.GetTripId())
	default:
		s.counts.updates.matched++
	}
}

// report adds an update to what is known of a trip, if it fits the trip.
func (s *source) report(r *reportedTrip, update *rt.TripUpdate, isModified bool) (fits bool) {
	// A modified trip may also have an update for readers that know no modifications.
	due, calls := r.schedule(), slices.Clone(r.calls)
	switch {
	case r.unmodified == nil:
	case isModified && !r.hasModifiedUpdate:
		calls = newReportedTrip(r.change, due).calls
	case !isModified && r.hasModifiedUpdate:
		return true
	case !isModified:
		due = r.unmodified
	}
	from, strays := 0, 0
	isGiven := make([]bool, len(calls))
	for _, u := range update.GetStopTimeUpdate() {
		switch k := s.callOf(due, u, from); {
		case k < 0:
			strays++
		case !isGiven[k]:
			isGiven[k], from = true, k+1
			if !s.reportCall(&calls[k], due[k], u) {
				return false
			}
		}
	}
	delay := transit.Seconds(update.GetDelay())
	if from == 0 && strays > 0 && r.unmodified == nil || delay > implausible || delay < -implausible {
		return false
	}
	if strays > 0 && r.unmodified == nil {
		s.warn("the update of trip %.60q names a stop at which it does not call; that stop is left out", update.GetTrip().GetTripId())
	}
	r.calls, r.hasModifiedUpdate = calls, r.hasModifiedUpdate || isModified
	if update.Delay != nil {
		r.delay = &delay
	}
	return true
}

// reportCall records what an update says of a call, and reports whether that is plausible.
// Its delays count from due.
func (s *source) reportCall(c *reportedCall, due gtfs.Call, u *stopUpdate) bool {
	*c = reportedCall{Call: c.Call}
	if assigned := u.GetStopTimeProperties().GetAssignedStopId(); assigned != "" {
		if stop, known := s.feed.Stop(s.part.Stop(assigned)); known {
			c.Stop = stop
		} else {
			s.warn("the assigned stop %.60q is not in the timetable; the call stays where it was", assigned)
		}
	}
	c.NoBoard, c.NoAlight = newer.Stopping(u, c.NoBoard, c.NoAlight)
	switch u.GetScheduleRelationship() {
	case rt.TripUpdate_StopTimeUpdate_SKIPPED:
		c.skipped = true
	case rt.TripUpdate_StopTimeUpdate_NO_DATA:
		c.noData = true
	default:
		c.arrives, c.leaves = s.event(u.GetArrival(), due.Arrival), s.event(u.GetDeparture(), due.Departure)
	}
	isPlausible := func(e event) bool { return !e.isGiven || abs(e.at-due.Departure) <= implausible }
	return isPlausible(c.arrives) && isPlausible(c.leaves)
}

// event reads an arrival or a departure. A time overrides a delay.
func (s *source) event(e *stopEvent, due transit.Seconds) event {
	switch {
	case e.GetTime() > 0:
		return event{at: s.clock(uint64(e.GetTime())), isGiven: true, isTime: true}
	case e != nil && e.Delay != nil:
		return event{at: due + bounded(e.GetDelay()), isGiven: true}
	}
	return event{}
}

// bounded returns a number of seconds that can be added to a time with no overflow.
func bounded(seconds int32) transit.Seconds { return max(-2*day, min(transit.Seconds(seconds), 2*day)) }

// timeOf returns the POSIX time of an update's departure, or else of its arrival, or 0.
func timeOf(u *stopUpdate) uint64 {
	return uint64(cmp.Or(max(0, u.GetDeparture().GetTime()), max(0, u.GetArrival().GetTime())))
}

// delayOf returns the delay of an update's departure, or else of its arrival, or 0.
func delayOf(u *stopUpdate) transit.Seconds {
	return bounded(cmp.Or(u.GetDeparture().GetDelay(), u.GetArrival().GetDelay()))
}

// noStop is the stop of a call that no update can name.
const noStop transit.StopIndex = -1

// callOf finds the call that an update is for, or returns -1. The stop counts
// for more than the sequence, which some publishers number in their own way.
// An update that has only a stop is for a call at from or later, if there is one.
func (s *source) callOf(calls []gtfs.Call, u *stopUpdate, from int) int {
	s.work += len(calls)
	numbered := slices.IndexFunc(calls, func(c gtfs.Call) bool {
		return u.StopSequence != nil && int64(c.Sequence) == int64(u.GetStopSequence()) && c.Stop != noStop
	})
	place := s.place(s.part, u.GetStopId())
	at := func(k int) bool {
		return calls[k].Stop != noStop && slices.ContainsFunc(place, func(stop transit.StopIndex) bool {
			parent := s.network.Stops[stop].Parent // a train may change its platform
			return stop == calls[k].Stop || parent != "" && parent == s.network.Stops[calls[k].Stop].Parent
		})
	}
	isAssigned := u.GetStopId() == u.GetStopTimeProperties().GetAssignedStopId()
	if numbered >= 0 && (u.GetStopId() == "" || isAssigned || at(numbered)) {
		return numbered
	}
	var candidates []int
	for k := range calls {
		if at(k) {
			candidates = append(candidates, k)
		}
	}
	if len(candidates) == 0 {
		return -1
	}
	if ahead := slices.IndexFunc(candidates, func(k int) bool { return k >= from }); ahead > 0 {
		candidates = candidates[ahead:]
	}
	// On a loop: the call nearest to the time given, or else the first still to come.
	late := delayOf(u)
	return minBy(candidates, func(k int) transit.Seconds {
		if timeOf(u) > 0 {
			return abs(s.clock(timeOf(u)) - calls[k].Departure)
		}
		return max(0, s.now-calls[k].Departure-late)
	})
}
