package timetable

import (
	"github.com/archipel/archipel/internal/read/gtfs"
	"github.com/archipel/archipel/internal/read/scenario"
	"github.com/archipel/archipel/internal/transit"
)

// tripDraft is the calls that a trip has yet to make, while the incidents are applied to it.
type tripDraft struct {
	trip       Trip
	mode       transit.Mode
	knowsStart bool
	calls      []Call
	skipped    []bool // by call
	// By call, for the link into it.
	extra    []transit.Seconds // beyond the scheduled time
	cut      []bool            // the link is closed, so the trip is cut there
	bypassed []bool            // the road is closed, and the bus drives round it
}

// TripOf names a trip of the network, as it is predicted to go.
func TripOf(trip *gtfs.Trip, p scenario.Prediction) Trip {
	return Trip{
		Index: p.Trip, ID: trip.ID, Start: trip.Start, Day: trip.Day, Frequency: trip.Frequency, Route: trip.Route,
		Nominal: trip.Calls[0].Departure - transit.Seconds(trip.Day)*24*transit.Hour, Terminus: p.Calls[len(p.Calls)-1].Stop,
		Identity: transit.TripIdentity{Own: trip.Own, Change: p.Change, HasHeadway: trip.Headway > 0, StartText: p.StartText},
	}
}

// newTripDraft gives the calls their predicted times. Lateness that grows is a bound on a call's
// times, so that it is not added to a wait for another vehicle, which may be its cause. Lateness
// that falls shortens a link or a dwell.
func newTripDraft(trip *gtfs.Trip, p scenario.Prediction, mode transit.Mode) *tripDraft {
	ahead := p.Ahead()
	for p.Next == 0 && len(ahead) > 1 && ahead[0].Skipped { // nobody is on board yet
		ahead = ahead[1:]
	}
	n := len(ahead)
	d := &tripDraft{
		trip: TripOf(trip, p), mode: mode, knowsStart: p.KnowsStart || n < len(p.Ahead()),
		calls: make([]Call, n), skipped: make([]bool, n), extra: make([]transit.Seconds, n), cut: make([]bool, n), bypassed: make([]bool, n),
	}
	for i, c := range ahead {
		arrivesLate := c.Arrives - c.Arrival
		d.calls[i], d.skipped[i] = Call{
			Stop: c.Stop, Sequence: c.Sequence, Arrival: c.Arrival, Departure: c.Departure,
			NoBoard: c.NoBoard || c.Skipped, NoAlight: c.NoAlight || c.Skipped,
			Late: c.Late(), ArrivesLate: arrivesLate, Shortened: max(0, arrivesLate-c.Late()),
		}, c.Skipped
		if i > 0 && (arrivesLate <= 0 || arrivesLate < ahead[i-1].Late()) {
			d.extra[i] = arrivesLate - ahead[i-1].Late()
		}
	}
	return d
}

// appendRuns appends a run for each part of the trip between its cuts. Each ends at the last
// call that it serves. The first is kept even with one call, where those on board alight.
func (d *tripDraft) appendRuns(runs []Run, closed closedStops) []Run {
	for first, end := 0, 0; first < len(d.calls); first = end {
		run := Run{Calls: d.calls[first:first], Trip: d.trip, Mode: d.mode, Previous: None, Resumed: first > 0, knowsStart: d.knowsStart && first == 0}
		var slowed, delayed transit.Seconds
		served := 1
		for end = first; end < len(d.calls) && (end == first || !d.cut[end]); end++ {
			slowed = capped(slowed + d.extra[end])
			insideDetour := end > first && end+1 < len(d.calls) && d.bypassed[end] && d.bypassed[end+1] && !d.cut[end+1]
			if insideDetour {
				continue
			}
			c := d.calls[end]
			c.Slowed = slowed
			run.Calls = append(run.Calls, c)
			if !d.skipped[end] && !closed.at(c.Stop, c.Arrival+max(c.ArrivesLate, slowed)+delayed) {
				served = len(run.Calls)
			}
			delayed = capped(delayed + c.Delay)
		}
		run.Calls, run.EndsEarly = run.Calls[:served], served < len(run.Calls)
		if first == 0 || len(run.Calls) > 1 {
			runs = append(runs, run)
		}
	}
	return runs
}
