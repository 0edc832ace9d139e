package problem

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/archipel/archipel/internal/input"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/timetable"
	"github.com/archipel/archipel/internal/transit"
)

// carrier moves an earlier plan forward to now.
type carrier struct {
	*compiler
	runs  runIndex
	stops map[string]transit.StopIndex
	done  map[int32]bool // the runs already seen
}

// carryOver puts the vehicles where an earlier plan has left them, and returns
// what is still to do of it.
func (c *compiler) carryOver(earlier *plan.Plan) (rest []plan.Trip) {
	today, _ := time.Parse(time.DateOnly, c.Date)
	switch earlier.Date {
	case "", c.Date:
	case today.AddDate(0, 0, -1).Format(time.DateOnly):
		earlier = aDayOn(earlier)
	default:
		if len(earlier.Trips)+len(earlier.Carried) > 0 {
			c.Warnings = append(c.Warnings, fmt.Sprintf("the earlier plan is for %s, so nothing of it is kept", earlier.Date))
		}
		return nil
	}
	k := carrier{c, indexRuns(c.Runs), make(map[string]transit.StopIndex, len(c.Stops)), map[int32]bool{}}
	for i, stop := range c.Stops {
		k.stops[stop.ID] = transit.StopIndex(i)
	}
	for _, trip := range earlier.Trips {
		if trip.Vehicle == "" {
			rest = k.carryTrip(rest, trip)
		}
	}
	for _, trip := range earlier.Carried {
		if trip.Vehicle == "" {
			k.carryTrip(nil, trip)
		} else if len(trip.Calls) > 0 {
			k.place(trip.Vehicle, trip.Calls[0])
		}
	}
	rest = k.carrySpares(rest, earlier)
	for _, group := range c.s.Reserve {
		for n := range group.Count {
			if name := spareName(group, n); c.spares[name] != (timetable.Place{}) {
				at := c.spares[name].Time.String()
				c.Carried = append(c.Carried, plan.Trip{Vehicle: name, Calls: []plan.Call{{StopID: c.Stops[c.spares[name].Stop].ID, Arrival: at, Departure: at}}})
			}
		}
	}
	return rest
}

// timeOf reads a time of a plan. One that is missing is taken to be still ahead.
func timeOf(text string) transit.Seconds {
	text, negative := strings.CutPrefix(text, "-")
	t, err := input.Clock(text)
	switch {
	case err != nil:
		return transit.Forever
	case negative:
		return -t
	}
	return t
}

// aDayOn returns the times and trips of a plan on the next service day's clock.
func aDayOn(pl *plan.Plan) *plan.Plan {
	shift := func(text string) string {
		if t := timeOf(text); t != transit.Forever {
			return (t - 24*transit.Hour).String()
		}
		return ""
	}
	shiftAll := func(trips []plan.Trip) (shifted []plan.Trip) {
		for _, trip := range trips {
			trip.Calls = slices.Clone(trip.Calls)
			for i, c := range trip.Calls {
				trip.Calls[i].Arrival, trip.Calls[i].Departure = shift(c.Arrival), shift(c.Departure)
			}
			shifted = append(shifted, trip)
		}
		return shifted
	}
	return &plan.Plan{Now: shift(pl.Now), Trips: shiftAll(pl.Trips), Carried: shiftAll(pl.Carried)}
}

// carryTrip commits a run to what the plan has it do before its first own call
// after now, and appends the trip from there on.
func (k *carrier) carryTrip(rest []plan.Trip, trip plan.Trip) []plan.Trip {
	var next, own int
	r := k.runs.find(k.Runs, trip, func(run *timetable.Run) bool {
		next = slices.IndexFunc(trip.Calls, func(c plan.Call) bool {
			own = slices.IndexFunc(run.Calls, func(o timetable.Call) bool { return o.Sequence == sequenceOf(c) })
			return own >= 0 && c.StopSequence != nil
		})
		return next >= 0
	})
	if r < 0 || k.done[r] {
		return rest
	}
	k.done[r] = true
	run := &k.Runs[r]
	if next > 0 && !run.Resumed {
		run.Calls = run.Calls[own:]
		k.commit(run, trip.Calls[:next+1])
		k.Carried = append(k.Carried, plan.Trip{TripID: trip.TripID, StartTime: trip.StartTime, Calls: trip.Calls[:next+1]})
	}
	var calls []plan.Call
	for _, c := range run.Calls[:run.Committed] {
		calls = append(calls, plan.Call{StopID: k.Stops[c.Stop].ID})
	}
	trip.Calls = append(calls, trip.Calls[next:]...)
	return append(rest, k.fit(trip, run))
}

// commit makes a run as late at its first call as the calls that lead there
// have made it, and has a bus that is on a detour finish it.
func (k *carrier) commit(run *timetable.Run, leading []plan.Call) {
	first := &run.Calls[0]
	arrival := timeOf(leading[len(leading)-1].Arrival)
	if arrival == transit.Forever {
		return
	}
	first.Late = max(first.Late, arrival-first.Arrival)
	var detour []timetable.Call
	for _, c := range leading[:len(leading)-1] {
		stop, known := k.stops[c.StopID]
		call := timetable.Call{Stop: stop, Sequence: plan.Added, Arrival: timeOf(c.Arrival), Departure: timeOf(c.Departure)}
		ahead := k.Now <= call.Departure && call.Arrival <= call.Departure && call.Departure <= arrival
		if c.StopSequence == nil && known && ahead && run.Mode == transit.Bus && (detour == nil || detour[len(detour)-1].Departure <= call.Arrival) {
			call.Slowed = first.Slowed - (arrival - first.Arrival)
			detour = append(detour, call)
		}
	}
	run.Calls, run.Committed = append(detour, run.Calls...), len(detour)
}

// fit ends a trip where its run now ends, which a new incident may have changed.
func (k *carrier) fit(trip plan.Trip, run *timetable.Run) plan.Trip {
	last := run.Calls[len(run.Calls)-1].Sequence
	if i := slices.IndexFunc(trip.Calls, func(c plan.Call) bool { return sequenceOf(c) == last }); i >= 0 {
		trip.Calls = trip.Calls[:i+1]
		trip.Calls[i].Hold = 0
		return trip
	}
	reached := sequenceOf(trip.Calls[len(trip.Calls)-1])
	for _, c := range run.Calls {
		if c.Sequence > reached {
			trip.Calls = append(trip.Calls, plan.Call{StopID: k.Stops[c.Stop].ID, StopSequence: new(int(c.Sequence))})
		}
	}
	return trip
}

// place notes that a spare bus is free once it has reached a call.
func (k *carrier) place(vehicle string, c plan.Call) {
	if stop, known := k.stops[c.StopID]; known && timeOf(c.Arrival) != transit.Forever {
		k.spares[vehicle] = timetable.Place{Stop: stop, Time: max(k.Now, timeOf(c.Arrival))}
	}
}

// carrySpares puts each spare bus that has set off at the call that it is making
// for, and appends its runs from there on.
func (k *carrier) carrySpares(rest []plan.Trip, earlier *plan.Plan) []plan.Trip {
	free := map[string]transit.Seconds{} // when each bus left, or will leave, its last call so far
	for _, group := range k.s.Reserve {
		for n := range group.Count {
			name := spareName(group, n)
			free[name] = max(timeOf(earlier.Now), k.spares[name].Time)
			if group.Available > k.Now {
				free[name] = group.Available
			}
		}
	}
	for _, trip := range earlier.Trips {
		if trip.Vehicle == "" {
			continue
		}
		calls, whole := slices.Clone(trip.Calls), len(trip.Calls)
		for len(calls) > 0 && timeOf(calls[0].Departure) < k.Now {
			k.place(trip.Vehicle, calls[0])
			free[trip.Vehicle], calls = timeOf(calls[0].Departure), calls[1:]
		}
		if len(calls) > 0 && free[trip.Vehicle] < k.Now {
			k.place(trip.Vehicle, calls[0])
			if left := timeOf(calls[0].Departure) - k.spares[trip.Vehicle].Time; int(left) < calls[0].Hold {
				calls[0].Hold = int((left + 30) / transit.Minute * transit.Minute)
			}
			free[trip.Vehicle] = transit.Forever
		}
		if trip.Calls = calls; len(calls) > 1 || len(calls) == whole {
			rest = append(rest, trip)
		}
	}
	return rest
}

// adopt makes the instructions of some trips the standing ones, as far as the rules still allow them.
func (c *compiler) adopt(given []plan.Trip) {
	reading, errs := c.Read(given)
	if len(errs) > 0 {
		c.Warnings = append(c.Warnings, fmt.Sprintf("%d of the earlier plan's runs can no longer go as planned, such as %v", len(errs), errs[0]))
	}
	c.standing, c.Given = reading.Individual, c.scheme.Encode(reading.Individual)
}
