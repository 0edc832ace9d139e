package timetable

import (
	"cmp"
	"slices"

	"github.com/archipel/archipel/internal/read/gtfs"
	"github.com/archipel/archipel/internal/transit"
)

const (
	// Two runs may be taken to share a vehicle if the time between them is within these bounds.
	shortestTurn, longestTurn = 3 * transit.Minute, 60 * transit.Minute
	// trackSeparation is the least time between two departures on one track, unless they are scheduled closer.
	trackSeparation transit.Seconds = 90
)

// Connect finds what each of the trips' runs waits for: its vehicle's run
// before, and the vehicle ahead on its track.
func (t *Timetable) Connect(network *gtfs.Network) {
	t.followBlocks(network)
	t.followInSeat(network)
	t.inferTurns(network)
	t.believeStarts()
	t.followTracks()
}

func (r *Run) first() *Call { return &r.Calls[0] }
func (r *Run) last() *Call  { return &r.Calls[len(r.Calls)-1] }

// followBlocks links the runs that the feed gives to one vehicle by their block_id.
func (t *Timetable) followBlocks(network *gtfs.Network) {
	type block struct {
		id  string
		day int8
	}
	latest := map[block]int32{}
	for i := range t.Runs {
		run := &t.Runs[i]
		b := block{network.Trips[run.Trip.Index].Block, run.Trip.Day}
		if b.id == "" {
			continue
		}
		if before, ok := latest[b]; ok && !run.Resumed && t.Runs[before].last().Arrival <= run.first().Departure {
			run.Previous = before
		}
		latest[b] = int32(i)
	}
}

// followInSeat links the runs between which passengers may stay on board, if both reach the stop where they meet.
func (t *Timetable) followInSeat(network *gtfs.Network) {
	onward := network.OnwardTrips()
	arriving := map[transit.TripIndex]int32{} // by the trip that they go on as
	for i := range t.Runs {
		run := &t.Runs[i]
		calls := network.Trips[run.Trip.Index].Calls
		if before, found := arriving[run.Trip.Index]; found && !run.Resumed && len(run.Calls) > 1 &&
			run.first().Stop == calls[0].Stop && t.Runs[before].last().Arrival <= run.first().Departure {
			run.Previous, run.InSeat = before, true
		}
		if next, found := onward[run.Trip.Index]; found && run.last().Stop == calls[len(calls)-1].Stop {
			arriving[next] = int32(i)
		}
	}
}

// believeStarts frees each run that is predicted to start before its vehicle's run
// before is predicted to end. Another vehicle must be making it.
func (t *Timetable) believeStarts() {
	for i := range t.Runs {
		run := &t.Runs[i]
		if !run.knowsStart || run.Previous == None {
			continue
		}
		if before := t.Runs[run.Previous].last(); before.Arrival+before.ArrivesLate > run.first().due() {
			run.Previous, run.InSeat = None, false
		}
	}
}

// inferTurns gives each run whose vehicle has no known next run the earliest
// free one of its route that starts nearby.
func (t *Timetable) inferTurns(network *gtfs.Network) {
	var ending []int32
	starting := map[transit.RouteIndex][]int32{}
	for i := range t.Runs {
		run := &t.Runs[i]
		trip := &network.Trips[run.Trip.Index]
		if run.Trip.Identity.Change.HasOwnCalls() {
			continue
		}
		if trip.Block == "" && trip.Onward == "" || run.last().Sequence != trip.Calls[len(trip.Calls)-1].Sequence {
			ending = append(ending, int32(i))
		}
		if run.Resumed || trip.Block == "" && run.first().Sequence == trip.Calls[0].Sequence {
			starting[run.Trip.Route] = append(starting[run.Trip.Route], int32(i))
		}
	}
	leaves := func(run int32, at transit.Seconds) int { return cmp.Compare(t.Runs[run].first().Departure, at) }
	for _, runs := range starting {
		slices.SortStableFunc(runs, func(a, b int32) int { return leaves(a, t.Runs[b].first().Departure) })
	}
	slices.SortStableFunc(ending, func(a, b int32) int { return cmp.Compare(t.Runs[a].last().Arrival, t.Runs[b].last().Arrival) })

	for _, ended := range ending {
		end, runs := t.Runs[ended].last(), starting[t.Runs[ended].Trip.Route]
		soonest, _ := slices.BinarySearchFunc(runs, end.Arrival+shortestTurn, leaves)
		for _, i := range runs[soonest:] {
			next := &t.Runs[i]
			if next.first().Departure > end.Arrival+longestTurn {
				break
			}
			if next.Previous == None && i != ended && t.Roads.Metres(end.Stop, next.first().Stop) <= transit.WalkRadius {
				next.Previous = ended
				break
			}
		}
	}
}

// followTracks gives each departure of a tram, metro or train the one scheduled before it on the
// same link as its leader. A trip with calls of its own has no place in that schedule.
func (t *Timetable) followTracks() {
	tracks := map[transit.Link][]Leader{}
	for r := range t.Runs {
		run := &t.Runs[r]
		if run.Mode == transit.Bus || run.Mode == transit.Other || run.Trip.Identity.Change.HasOwnCalls() {
			continue
		}
		for i := range len(run.Calls) - 1 {
			link := transit.Link{From: run.Calls[i].Stop, To: run.Calls[i+1].Stop}
			tracks[link] = append(tracks[link], Leader{true, int32(r), int32(i)})
		}
	}
	call := func(l Leader) *Call { return &t.Runs[l.Run].Calls[l.Call] }
	for _, departures := range tracks {
		slices.SortStableFunc(departures, func(a, b Leader) int { return cmp.Compare(call(a).Departure, call(b).Departure) })
		for i, ahead := range departures[:len(departures)-1] {
			behind := call(departures[i+1])
			behind.Leader, behind.Separation = ahead, min(trackSeparation, behind.Departure-call(ahead).Departure)
		}
	}
}
