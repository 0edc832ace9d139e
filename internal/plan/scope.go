package plan

import (
	"slices"

	"github.com/archipel/archipel/internal/transit"
)

// Detour is the way that an order sends a line's vehicles. Its times are those of the first.
type Detour struct {
	// Calls are the own call after which they leave the route, the calls that they
	// make on the way, and the own call at which they rejoin it.
	Calls []Visit
	// LeftOut has a call at each stop that one of the vehicles no longer serves.
	LeftOut []Visit
}

// Via returns the calls between the two ends.
func (d Detour) Via() []Visit { return d.Calls[1 : len(d.Calls)-1] }

// IsReordered reports whether the vehicles make some of their own calls in another sequence.
func (d Detour) IsReordered() bool {
	return slices.ContainsFunc(d.Via(), func(v Visit) bool { return v.Sequence != Added })
}

// Calls returns the calls of a stretch under the plan, both ends included.
func (o *Outcome) Calls(s Stretch) []Visit { return o.Runs[s.Run].Itinerary()[s.From : s.To+1] }

// HoldAt returns the minutes for which the plan holds a run at one call of its itinerary.
func (o *Outcome) HoldAt(run *Run, call int) int {
	return o.Plan.Trips[run.Trip].Calls[call].Hold / int(transit.Minute)
}

// Detour returns the way of a detour order.
func (o *Outcome) Detour(s Scope) Detour {
	d := Detour{Calls: o.Calls(s.Stretches[0])}
	var usual [][]Visit
	for _, stretch := range s.Stretches {
		usual = append(usual, o.UsualCalls(stretch))
	}
	// A vehicle that calls everywhere gives the sequence of the stops, and an express does not.
	slices.SortStableFunc(usual, func(a, b []Visit) int { return len(b) - len(a) })
	for _, v := range slices.Concat(usual...) {
		if !callsAt(d.Calls, v.Stop) && !callsAt(d.LeftOut, v.Stop) {
			d.LeftOut = append(d.LeftOut, v)
		}
	}
	return d
}

// UsualCalls returns the calls that a run would make, with no plan, from one end of a detour to the other.
func (o *Outcome) UsualCalls(s Stretch) []Visit {
	run := &o.Runs[s.Run]
	index := func(call int) int {
		end := run.Itinerary()[call]
		return slices.IndexFunc(run.Baseline, func(v Visit) bool { return v.Stop == end.Stop && v.Sequence == end.Sequence })
	}
	return run.Baseline[index(s.From) : index(s.To)+1]
}

// Delay returns how much longer a run takes over a detour than it would on its route.
func (o *Outcome) Delay(s Stretch) transit.Seconds {
	duration := func(calls []Visit) transit.Seconds { return calls[len(calls)-1].Arrival - calls[0].Departure }
	return duration(o.Calls(s)) - duration(o.UsualCalls(s))
}

func callsAt(calls []Visit, stop transit.StopIndex) bool {
	return slices.ContainsFunc(calls, func(v Visit) bool { return v.Stop == stop })
}

// ShuttleLine returns the whole line of a shuttle order, as the calls of the first
// run that covers it. A bus that joins on the way makes a shorter run.
func (o *Outcome) ShuttleLine(s Scope) (line []Visit) {
	for _, stretch := range s.Stretches {
		calls := o.Calls(stretch)
		if len(calls) > len(line) || len(calls) == len(line) && calls[0].Departure < line[0].Departure {
			line = calls
		}
	}
	return line
}

// RunsBothWays reports whether a shuttle order carries passengers in both directions.
func (o *Outcome) RunsBothWays(s Scope) bool {
	end := func(stretch Stretch) transit.StopIndex { return o.Runs[stretch.Run].Itinerary()[stretch.To].Stop }
	return slices.ContainsFunc(s.Stretches, func(stretch Stretch) bool { return end(stretch) != end(s.Stretches[0]) })
}
