package problem

import (
	"slices"

	"github.com/archipel/archipel/internal/model/assign"
	"github.com/archipel/archipel/internal/model/timetable"
	"github.com/archipel/archipel/internal/read/gtfs"
	"github.com/archipel/archipel/internal/transit"
)

// publishedDay is the timetable from transit.WarmUp before now, with a run for each trip.
type publishedDay struct {
	spec  assign.Spec // with no demand
	times [][]timetable.TimedCall
	trips []transit.TripIndex // by run
}

func (c *compiler) publishedDay() publishedDay {
	day := publishedDay{spec: c.spec(&timetable.Timetable{}, nil)}
	day.spec.Begin, day.spec.Demand = c.Now-transit.WarmUp, assign.Demand{}
	runOf := map[transit.TripIndex]int{}
	for i, trip := range c.s.Network.Trips {
		run := assign.Run{Capacity: assign.People(c.Capacity[c.Routes[trip.Route].Mode])}
		var calls []timetable.TimedCall
		for _, k := range trip.Calls {
			if k.Departure >= day.spec.Begin {
				calls = append(calls, timetable.TimedCall{Slot: int16(len(calls)), Arrival: k.Arrival, Departure: k.Departure, NoBoard: k.NoBoard, NoAlight: k.NoAlight})
				run.Stops = append(run.Stops, k.Stop)
			}
		}
		if len(calls) > 1 && calls[0].Departure < day.spec.End && !trip.IsExtra {
			runOf[transit.TripIndex(i)] = len(day.trips)
			day.spec.Runs, day.times, day.trips = append(day.spec.Runs, run), append(day.times, calls), append(day.trips, transit.TripIndex(i))
		}
	}
	for trip, onward := range c.s.Network.OnwardTrips() {
		if run, found := runOf[trip]; found {
			day.spec.Runs[run].Onward = runOf[onward]
		}
	}
	return day
}

// warmUp lets the demand travel on the published timetable until now.
type warmUp struct {
	publishedDay
	network *assign.Network
	now     transit.Seconds
}

func (c *compiler) newWarmUp(day publishedDay) warmUp {
	day.spec.Flows, day.spec.DemandEnd = c.Demand.Flows, c.Now
	return warmUp{day, assign.NewNetwork(day.spec), c.Now}
}

// whereabouts returns who is on board each trip now, and who waits at a stop. Everybody has chosen their
// way by the timetable. Some trips have come as far as the timetable has them at another time, which moved gives.
func (w warmUp) whereabouts(moved map[transit.TripIndex]transit.Seconds) (map[transit.TripIndex][]assign.Group, []assign.Crowd) {
	until := slices.Repeat([]transit.Seconds{w.now}, len(w.trips))
	for r, trip := range w.trips {
		if t, found := moved[trip]; found {
			until[r] = t
		}
	}
	byRun, crowds := assign.Whereabouts(w.network, w.times, until)
	aboard := map[transit.TripIndex][]assign.Group{}
	for r, groups := range byRun {
		// Of joined runs, they are on the first that has not ended.
		for groups != nil && w.spec.Runs[r].Onward != 0 && w.times[r][len(w.times[r])-1].Departure < until[r] {
			r = w.spec.Runs[r].Onward
		}
		aboard[w.trips[r]] = append(aboard[w.trips[r]], groups...)
	}
	return aboard, crowds
}

// movedTrips finds the trips whose vehicles are not where the timetable has them now, or are off their
// routes. It returns for each the time at which the timetable has it where it is.
func (c *compiler) movedTrips() map[transit.TripIndex]transit.Seconds {
	moved := map[transit.TripIndex]transit.Seconds{}
	for _, p := range c.s.Predictions {
		calls := c.s.Network.Trips[p.Trip].Calls
		switch {
		case len(p.Ahead()) == 0:
			moved[p.Trip] = transit.Forever
		case p.Change.HasOwnCalls():
			moved[p.Trip] = c.Now
		case p.Next != slices.IndexFunc(calls, func(k gtfs.Call) bool { return k.Departure >= c.Now }):
			moved[p.Trip] = calls[p.Next].Arrival
		}
	}
	return moved
}
