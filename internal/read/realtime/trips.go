package realtime

import (
	"cmp"
	"slices"
	"strconv"

	rt "github.com/MobilityData/gtfs-realtime-bindings/golang/gtfs"

	"github.com/archipel/archipel/internal/read/gtfs"
	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/transit"
)

const day = 24 * transit.Hour

// candidates returns the trips of the network that have a descriptor's trip_id, or else its
// route, direction and start, on its day.
func (s *source) candidates(d *rt.TripDescriptor) []transit.TripIndex {
	var trips []transit.TripIndex
	start, err := input.Clock(d.GetStartTime())
	if d.GetTripId() != "" {
		trips = slices.Clone(s.byID[s.tripID(d.GetTripId())])
	} else if route, known := s.routes[s.part.Route(d.GetRouteId())]; known && err == nil {
		trips = slices.DeleteFunc(slices.Clone(s.byRoute[route]), func(i transit.TripIndex) bool {
			trip := &s.network.Trips[i]
			return apart(trip.Start, start) > trip.Headway || !goesInDirection(trip, d.DirectionId)
		})
		s.work += len(s.byRoute[route])
	}
	s.work += len(trips)
	date, err := input.Date(d.GetStartDate())
	if err != nil {
		return trips
	}
	onDate := func(daysAfterOwn int) []transit.TripIndex {
		return slices.DeleteFunc(slices.Clone(trips), func(i transit.TripIndex) bool {
			trip := &s.network.Trips[i]
			end := trip.Start + trip.Calls[len(trip.Calls)-1].Arrival - trip.Calls[0].Departure
			return !s.today.AddDate(0, 0, int(trip.Day)+daysAfterOwn).Equal(date) || daysAfterOwn > 0 && end < day
		})
	}
	if own := onDate(0); len(own) > 0 {
		return own
	}
	return onDate(1) // a night trip may carry the calendar's date, and not its service day
}

// tripID returns the network's id for one of the message's, which may be that of an added trip.
func (s *source) tripID(id string) string {
	if known := s.part.Trip(id); s.trips[known] != nil {
		return known
	}
	if s.trips[id] != nil { // another feed's
		return s.part.Name + ":" + id
	}
	return id
}

// apart returns the time between two times of day, so that 25:30 is 01:30.
func apart(a, b transit.Seconds) transit.Seconds {
	d := abs(a-b) % day
	return min(d, day-d)
}

// goesInDirection reports whether a trip may go in a direction, which may be nil for any.
func goesInDirection(trip *gtfs.Trip, direction *uint32) bool {
	return direction == nil || trip.Direction == "" || trip.Direction == strconv.Itoa(int(*direction))
}

// tripsOf returns the trips of the network that a descriptor may mean.
func (s *source) tripsOf(d *rt.TripDescriptor) []transit.TripIndex {
	trips := s.candidates(d)
	start, err := input.Clock(d.GetStartTime())
	if err != nil || len(trips) == 0 || !s.network.Trips[trips[0]].Frequency {
		return trips
	}
	// A publisher may count a frequency's trips from another second than we do.
	const slack = 10 * transit.Minute
	off := func(i transit.TripIndex) transit.Seconds { return apart(s.network.Trips[i].Start, start) }
	if nearest := minBy(trips, off); off(nearest) <= max(slack, s.network.Trips[nearest].Headway) {
		return []transit.TripIndex{nearest}
	}
	return nil
}

// claim returns the trip that a vehicle of a service with headways stands for, given the one
// that starts closest to it. Each vehicle has a trip of its own, which takes its start_time as
// a name. If none is free within a headway, the vehicle is an added trip. For any other service it returns nearest.
func (s *source) claim(nearest transit.TripIndex, startText string) transit.TripIndex {
	isNamed := func(i transit.TripIndex) bool { return s.reported[i] != nil && s.reported[i].startText != "" }
	near := s.network.Trips[nearest]
	start, err := input.Clock(startText)
	if err != nil || near.Headway == 0 || isNamed(nearest) && apart(near.Start, start) == 0 {
		return nearest
	}
	shift := (start%day-near.Start%day+day*3/2)%day - day/2
	start = near.Start + shift
	off := func(i transit.TripIndex) transit.Seconds { return abs(s.network.Trips[i].Start - start) }
	free := slices.DeleteFunc(slices.Clone(s.byID[near.ID]), func(i transit.TripIndex) bool {
		return isNamed(i) || s.network.Trips[i].Day != near.Day || off(i) > near.Headway
	})
	if len(free) == 0 {
		near.Calls, near.IsExtra = gtfs.Shifted(near.Calls, s.reportOf(nearest).shifted+shift), true
		near.Start = start
		free = append(free, s.addTrip(near))
	}
	claimed := minBy(free, off)
	trip, r := &s.network.Trips[claimed], s.reportOf(claimed)
	r.name(startText, start-trip.Start)
	trip.Start = start
	return claimed
}

// reportOf returns what has been said of a trip, to be added to.
func (s *state) reportOf(i transit.TripIndex) *reportedTrip {
	if trip := &s.network.Trips[i]; s.reported[i] == nil {
		s.reported[i] = newReportedTrip(transit.AsPublished, trip.Calls)
		s.work += len(trip.Calls)
		if trip.Headway > 0 {
			s.reported[i].change = transit.Dispatched
		}
	}
	return s.reported[i]
}

// likeliest picks, among several trips, the one nearest to the update's first time.
func (s *source) likeliest(trips []transit.TripIndex, update *rt.TripUpdate) (transit.TripIndex, bool) {
	if len(trips) == 1 {
		return trips[0], true
	}
	first := slices.IndexFunc(update.GetStopTimeUpdate(), func(u *stopUpdate) bool { return timeOf(u) > 0 })
	if first < 0 {
		return 0, false
	}
	u := update.GetStopTimeUpdate()[first]
	due := s.clock(timeOf(u)) - delayOf(u)
	return minBy(trips, func(i transit.TripIndex) transit.Seconds {
		trip := &s.network.Trips[i]
		k := s.callOf(trip.Calls, u, 0)
		if k < 0 {
			return transit.Forever
		}
		if s.seen[i] { // by another vehicle, most likely
			return abs(due-trip.Calls[k].Departure) + trip.Headway
		}
		return abs(due - trip.Calls[k].Departure)
	}), true
}

func abs(t transit.Seconds) transit.Seconds { return max(t, -t) }

// minBy returns the first of the elements with the least measure.
func minBy[T any](elements []T, measure func(T) transit.Seconds) T {
	return slices.MinFunc(elements, func(a, b T) int { return cmp.Compare(measure(a), measure(b)) })
}
