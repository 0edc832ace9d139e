package realtime

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"time"

	rt "github.com/MobilityData/gtfs-realtime-bindings/golang/gtfs"

	"github.com/archipel/archipel/internal/read/gtfs"
	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/read/realtime/newer"
	"github.com/archipel/archipel/internal/transit"
)

// maxOwnCalls is the most calls of a trip that the timetable does not give.
const maxOwnCalls = 5000

// isExtra reports whether a trip is one that the timetable is not meant to have.
func isExtra(trip *rt.TripDescriptor) bool {
	r := trip.GetScheduleRelationship()
	return r == rt.TripDescriptor_ADDED || r == rt.TripDescriptor_DUPLICATED || r == newer.New
}

// addedKey names an added trip, which several updates may be for.
type addedKey struct{ id, startText string }

// addExtra adds a trip that is NEW or DUPLICATED. One that is ADDED may be either.
func (s *source) addExtra(update *rt.TripUpdate) {
	d, properties := update.GetTrip(), update.GetTripProperties()
	original, relationship := s.trips[s.part.Trip(d.GetTripId())], d.GetScheduleRelationship()
	var trip gtfs.Trip
	var r *reportedTrip
	id, startText := d.GetTripId(), d.GetStartTime()
	switch {
	case relationship == rt.TripDescriptor_DUPLICATED:
		id, startText = cmp.Or(properties.GetTripId(), id), properties.GetStartTime()
		trip, r = s.duplicate(original, properties.GetStartDate(), startText, update)
	case relationship == rt.TripDescriptor_ADDED && original != nil && startText != "":
		trip, r = s.duplicate(original, d.GetStartDate(), startText, update)
	default:
		trip, r = s.newTrip(update)
	}
	if r == nil {
		s.warn("the added trip %.60q lacks a known route, two known stops with times, or a trip to copy and its start; it is left out", id)
		return
	}
	id = cmp.Or(id, "added at "+trip.Start.String())
	trip.ID, trip.IsExtra = s.tripID(id), true
	if len(s.network.Feeds) > 0 {
		trip.Own = transit.OwnID{Feed: s.network.Routes[trip.Route].Own.Feed, ID: id}
	}
	key := addedKey{trip.ID, startText}
	i, again := s.added[key]
	if !again {
		i = s.addTrip(trip)
	}
	s.added[key], s.reported[i] = i, r
	s.counts.updates.matched++
	s.counts.added++
}

// duplicate copies a trip to another start, and applies an update to the copy. The report is nil if it cannot.
func (s *source) duplicate(original *gtfs.Trip, dateText, startText string, update *rt.TripUpdate) (gtfs.Trip, *reportedTrip) {
	start, err := input.Clock(startText)
	if original == nil || err != nil {
		return gtfs.Trip{}, nil
	}
	date, err := input.Date(dateText)
	if err != nil {
		date = s.today
	}
	// A start that is days away lies outside the network wherever exactly it is.
	days := max(-2, min(date.Sub(s.today)/(24*time.Hour), 2))
	midnight := s.part.Midnight(s.today.AddDate(0, 0, int(days))).Sub(s.network.Midnight)
	calls := gtfs.Shifted(original.Calls, transit.Seconds(midnight/time.Second)+start-original.Start)
	r := newReportedTrip(transit.Extra, calls)
	s.work += len(calls)
	if !s.report(r, update, false) {
		return gtfs.Trip{}, nil
	}
	return gtfs.Trip{Route: original.Route, Direction: original.Direction, Day: int8(days), Start: start, Calls: calls}, r
}

// newTrip makes a trip of an update's stops. The report is nil if it cannot.
func (s *source) newTrip(update *rt.TripUpdate) (gtfs.Trip, *reportedTrip) {
	d, calls := update.GetTrip(), s.ownCalls(update, nil)
	if len(calls) < 2 {
		return gtfs.Trip{}, nil
	}
	route, known := s.routes[s.part.Route(d.GetRouteId())]
	if d.GetRouteId() == "" {
		route, known = s.routeAlong(calls[0].Stop, calls[1].Stop)
	}
	if !known {
		return gtfs.Trip{}, nil
	}
	trip := gtfs.Trip{Route: route, Start: max(0, calls[0].Departure), Calls: calls}
	// The start_time stays the same from one message to the next, as a predicted time does not.
	if start, err := input.Clock(d.GetStartTime()); err == nil {
		trip.Start = start
		if start-calls[0].Departure > day/2 {
			trip.Day = -1
		}
	}
	if d.DirectionId != nil {
		trip.Direction = strconv.Itoa(int(d.GetDirectionId()))
	}
	return trip, newReportedTrip(transit.Extra, calls)
}

// routeAlong finds a route whose trips go straight from one stop to another.
func (s *state) routeAlong(from, to transit.StopIndex) (transit.RouteIndex, bool) {
	if s.routeOfLink == nil {
		s.routeOfLink = map[transit.Link]transit.RouteIndex{}
		for _, trip := range s.network.Trips {
			for k, call := range trip.Calls[1:] {
				s.routeOfLink[transit.Link{From: trip.Calls[k].Stop, To: call.Stop}] = trip.Route
			}
		}
	}
	route, found := s.routeOfLink[transit.Link{From: from, To: to}]
	return route, found
}

// replace gives a trip the calls of an update that is a REPLACEMENT, and reports whether it has any.
func (s *source) replace(trip transit.TripIndex, update *rt.TripUpdate) bool {
	r := s.reportOf(trip)
	calls := s.ownCalls(update, r.schedule())
	if len(calls) > 0 {
		r.change, r.calls, r.delay, r.unmodified = transit.Rerouted, newReportedTrip(transit.Rerouted, calls).calls, nil, nil
	}
	return len(calls) > 0
}

// ownCalls returns the calls of an update that lists a whole journey, with its times as
// their schedule. Where it gives no time, that of a call which it replaces is used.
func (s *source) ownCalls(update *rt.TripUpdate, replaced []gtfs.Call) (calls []gtfs.Call) {
	updates := update.GetStopTimeUpdate()
	if len(updates) > maxOwnCalls {
		return nil
	}
	if !slices.ContainsFunc(updates, func(u *stopUpdate) bool { return u.StopSequence == nil }) {
		slices.SortStableFunc(updates, func(a, b *stopUpdate) int { return cmp.Compare(a.GetStopSequence(), b.GetStopSequence()) })
	}
	for _, u := range updates {
		if u.GetScheduleRelationship() == rt.TripUpdate_StopTimeUpdate_SKIPPED {
			continue
		}
		call, ok := s.ownCall(u, replaced)
		if !ok {
			s.warn("a call of trip %.60q has a stop that is not in the timetable, or no usable time; the call is left out", update.GetTrip().GetTripId())
			continue
		}
		if len(calls) > 0 {
			call.Sequence = max(call.Sequence, calls[len(calls)-1].Sequence+1)
		}
		calls = append(calls, call)
	}
	keepInOrder(calls)
	return calls
}

func (s *source) ownCall(u *stopUpdate, replaced []gtfs.Call) (call gtfs.Call, ok bool) {
	call = gtfs.Call{Stop: noStop, Arrival: transit.Forever, Departure: transit.Forever}
	if k := s.callOf(replaced, u, 0); k >= 0 {
		call = gtfs.Call{Stop: replaced[k].Stop, Arrival: replaced[k].Arrival, Departure: replaced[k].Departure}
	}
	if id := cmp.Or(u.GetStopTimeProperties().GetAssignedStopId(), u.GetStopId()); id != "" {
		call.Stop, ok = s.feed.Stop(s.part.Stop(id))
		if !ok {
			return call, false
		}
	}
	read := func(e *stopEvent, due transit.Seconds) event {
		if t := newer.ScheduledTime(e); t > 0 {
			due = s.clock(uint64(t))
			return cmp.Or(s.event(e, due), event{at: due, isGiven: true})
		}
		return s.event(e, due)
	}
	arrives, leaves := read(u.GetArrival(), call.Arrival), read(u.GetDeparture(), call.Departure)
	call.Arrival, call.Departure = cmp.Or(arrives, leaves, event{at: call.Arrival}).at, cmp.Or(leaves, arrives, event{at: call.Departure}).at
	call.Sequence = int32(min(u.GetStopSequence(), math.MaxInt32-maxOwnCalls))
	call.NoBoard, call.NoAlight = newer.Stopping(u, false, false)
	return call, call.Stop != noStop && abs(call.Arrival-s.now) < day && abs(call.Departure-s.now) < day
}

// keepInOrder gives each time that goes back the time before it.
func keepInOrder(calls []gtfs.Call) {
	for k := range calls {
		if k > 0 {
			calls[k].Arrival = max(calls[k].Arrival, calls[k-1].Departure)
		}
		calls[k].Departure = max(calls[k].Departure, calls[k].Arrival)
	}
}
