// Package gtfs reads published timetables and cuts one service day out of them.
package gtfs

import (
	"slices"
	"time"

	"github.com/archipel/archipel/internal/transit"
)

// Network is one service day of one or more feeds. It is never changed once
// built, so several scenarios may share it.
type Network struct {
	// Midnight is the instant from which times count: noon less twelve hours
	// of the service day, in the agency's time zone.
	Midnight time.Time
	Date     string // the service day, as YYYY-MM-DD
	Stops    []transit.Stop
	Routes   []transit.Route
	// Trips is ordered by first departure, then as in trips.txt. Frequencies
	// are expanded, and trips of the days before and after are shifted to this
	// day's clock.
	Trips []Trip
	// Changes holds the pairs of stops that transfers.txt or pathways.txt join, with the
	// least time to change vehicles between them: 0 if none is given, or transit.Forbidden.
	Changes map[transit.Link]transit.Seconds
	// Feeds names the feeds that were merged, by transit.OwnID's Feed. It is nil if there is only one.
	Feeds []string
}

// Trip is one journey of the timetable.
type Trip struct {
	ID        string
	Route     transit.RouteIndex
	Block     string // empty if there is none
	Direction string // direction_id: "0", "1" or empty
	Day       int8   // its own service day, relative to the network's: -1, 0 or 1
	Frequency bool   // expanded from frequencies.txt
	// Headway is the time between a frequency's trips, if it gives them no exact times. Otherwise it is 0.
	Headway transit.Seconds
	// Onward is the id of the trip into which passengers may stay on board, or empty.
	Onward string
	Own    transit.OwnID
	Shape  Shape // nil if it has none
	// IsExtra marks a trip that realtime data has added. It is no part of the undisturbed day.
	IsExtra bool
	// Start is the first departure on the clock of the trip's own service day.
	Start transit.Seconds
	// Calls has two or more, by rising Sequence, and their times never go back.
	Calls []Call
}

// Call is a trip's visit to a stop.
type Call struct {
	Stop               transit.StopIndex
	Sequence           int32
	Arrival, Departure transit.Seconds
	NoBoard, NoAlight  bool
	IsInterpolated     bool // the feed gives no usable time for it
}

// Shifted returns a copy of some calls that is later by a length of time.
func Shifted(calls []Call, by transit.Seconds) []Call {
	calls = slices.Clone(calls)
	for i := range calls {
		calls[i].Arrival += by
		calls[i].Departure += by
	}
	return calls
}

// OnwardTrips returns, for each trip that has one in the network, the trip into which its
// passengers may stay on board. That is a later one in Trips, and no other leads into it.
func (n *Network) OnwardTrips() map[transit.TripIndex]transit.TripIndex {
	onward := map[transit.TripIndex]transit.TripIndex{}
	waiting := map[string]transit.TripIndex{} // by the id of the trip that they go on as
	for i, trip := range n.Trips {
		if before, found := waiting[trip.ID]; found {
			if calls := n.Trips[before].Calls; calls[len(calls)-1].Arrival <= trip.Calls[0].Departure {
				onward[before] = transit.TripIndex(i)
			}
			delete(waiting, trip.ID)
		}
		if trip.Onward != "" {
			waiting[trip.Onward] = transit.TripIndex(i)
		}
	}
	return onward
}
