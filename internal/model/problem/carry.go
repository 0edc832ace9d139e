package problem

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/archipel/archipel/internal/model/timetable"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/read/scenario"
	"github.com/archipel/archipel/internal/transit"
)

// carrier moves an earlier plan forward to now.
type carrier struct {
	*compiler
	runs      runIndex
	stops     map[string]transit.StopIndex
	committed map[int32]bool // by run
}

// carryOver puts the vehicles where an earlier plan has left them, and returns
// what is still to do of it.
func (c *compiler) carryOver(earlier *plan.Plan) (rest []plan.Trip) {
	today, _ := time.Parse(time.DateOnly, c.Date)
	switch earlier.Date {
	case "", c.Date:
	case today.AddDate(0, 0, -1).Format(time.DateOnly):
		earlier = onNextDay(earlier)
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
	for _, trip := range slices.Concat(earlier.Trips, earlier.Carried) {
		k.commitTrip(trip)
	}
	for _, trip := range earlier.Trips {
		if r, next, _ := k.locate(trip); r >= 0 {
			rest = append(rest, k.remainder(&k.Runs[r], trip, next))
		}
	}
	return append(rest, k.carrySpares(earlier)...)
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

// onNextDay returns the times and trips of a plan on the next service day's clock.
func onNextDay(pl *plan.Plan) *plan.Plan {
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

// locate finds a trip's first call that is still an own call of a run. It
// returns the run, or -1, and the index of that call in the trip and in the run.
func (k *carrier) locate(trip plan.Trip) (r int32, next, own int) {
	r = k.runs.find(k.Runs, trip, func(r int32) bool {
		next = slices.IndexFunc(trip.Calls, func(c plan.Call) bool {
			own = timetable.WithSequence(k.Runs[r].Calls, sequenceOf(c))
			return own >= 0 && c.StopSequence != nil
		})
		return next >= 0
	})
	return r, next, own
}

// commitTrip fixes the part of a trip that leads up to its first own call after now, which no new
// plan can change.
func (k *carrier) commitTrip(trip plan.Trip) {
	r, next, own := k.locate(trip)
	if r < 0 { // all its calls are past, and the run may still be late from them
		r = k.runs.find(k.Runs, trip, func(int32) bool { return true })
		next = len(trip.Calls) - 1
	}
	if r < 0 {
		k.noteFinishing(trip)
	}
	if r < 0 || next <= 0 || k.committed[r] || k.Runs[r].Resumed {
		return
	}
	run, leading := &k.Runs[r], trip.Calls[:next+1]
	scheduled := k.s.PredictionOf(run.Trip.Index).Calls
	i := slices.IndexFunc(scheduled, func(c scenario.PredictedCall) bool { return c.Sequence == sequenceOf(leading[next]) })
	if arrival := timeOf(leading[next].Arrival); i >= 0 && arrival != transit.Forever {
		run.Calls = run.Calls[max(own, 0):]
		k.commit(run, leading[:next], arrival-scheduled[i].Arrival)
		if own < 0 { // the last of the calls is no more the run's own than the others
			next, arrival = next+1, timeOf(leading[next].Departure)
		}
		k.underway[r] = plan.Prelude{Underway: k.stillAhead(leading[:next]), Committed: run.Committed, Rejoins: arrival}
		k.committed[r], k.Carried = true, append(k.Carried, plan.Trip{TripID: trip.TripID, StartTime: trip.StartTime, Calls: leading})
	}
}

// stillAhead returns those of a plan's calls that leave now or later.
func (k *carrier) stillAhead(calls []plan.Call) (visits []plan.Visit) {
	for _, c := range calls {
		stop, known := k.stops[c.StopID]
		v := plan.Visit{Stop: stop, Sequence: sequenceOf(c), Arrival: timeOf(c.Arrival), Departure: timeOf(c.Departure)}
		if known && k.Now <= v.Departure && v.Arrival <= v.Departure && v.Departure < transit.Forever {
			visits = append(visits, v)
		}
	}
	return visits
}

// noteFinishing keeps a trip that the timetable has ended, if an earlier plan keeps its vehicle under way. It
// has no run, but passengers must still see it, and its driver must not be told that the rest is withdrawn.
func (k *carrier) noteFinishing(trip plan.Trip) {
	ahead := k.stillAhead(trip.Calls)
	isNoted := func(t plan.Trip) bool { return t.TripID == trip.TripID && t.StartTime == trip.StartTime }
	if trip.Vehicle != "" || len(ahead) == 0 || slices.ContainsFunc(k.Carried, isNoted) {
		return
	}
	for i := range k.s.Network.Trips {
		ended := &k.s.Network.Trips[i]
		if ended.ID != trip.TripID || ended.Start.String() != trip.StartTime {
			continue
		}
		p := k.s.PredictionOf(transit.TripIndex(i))
		run := timetable.TripOf(ended, p).PlanRun()
		past, _ := k.publishedCalls(p)
		run.Prelude = withPast(plan.Prelude{Underway: ahead}, past)
		k.Finishing, k.Carried = append(k.Finishing, run), append(k.Carried, trip)
		return
	}
}

// commit makes a run late at its first call, and has a bus finish the detour
// among the calls that lead there.
func (k *carrier) commit(run *timetable.Run, leading []plan.Call, late transit.Seconds) {
	first := &run.Calls[0]
	first.Late = max(first.Late, late)
	arrival := first.Arrival + late
	var detour []timetable.Call
	for _, v := range k.stillAhead(leading) {
		inTurn := v.Departure <= arrival && (detour == nil || detour[len(detour)-1].Departure <= v.Arrival)
		if v.Sequence == plan.Added && inTurn && run.Mode == transit.Bus {
			detour = append(detour, timetable.Call{Stop: v.Stop, Sequence: plan.Added, Arrival: v.Arrival, Departure: v.Departure, Slowed: first.Slowed - late})
		}
	}
	run.Calls, run.Committed = append(detour, run.Calls...), len(detour)
}

// remainder returns a trip from one of its calls on, after those to which its run
// is committed. It ends where the run now does, which a new incident may have changed.
func (k *carrier) remainder(run *timetable.Run, trip plan.Trip, next int) plan.Trip {
	var committed []plan.Call
	for _, c := range run.Calls[:run.Committed] {
		committed = append(committed, plan.Call{StopID: k.Stops[c.Stop].ID})
	}
	// Realtime data may show that the vehicle has yet to make calls that the plan took as made.
	for _, c := range run.Calls[run.Committed:timetable.WithSequence(run.Calls, sequenceOf(trip.Calls[next]))] {
		committed = append(committed, k.planCall(c))
	}
	trip.Calls = append(committed, trip.Calls[next:]...)
	last := run.Calls[len(run.Calls)-1].Sequence
	if i := slices.IndexFunc(trip.Calls, func(c plan.Call) bool { return sequenceOf(c) == last }); i >= 0 {
		trip.Calls = trip.Calls[:i+1]
		trip.Calls[i].Hold = 0
		return trip
	}
	reached := sequenceOf(trip.Calls[len(trip.Calls)-1])
	for _, c := range run.Calls {
		if c.Sequence > reached {
			trip.Calls = append(trip.Calls, k.planCall(c))
		}
	}
	return trip
}

// adopt makes the instructions of some trips the standing ones, as far as the rules still allow them.
func (c *compiler) adopt(given []plan.Trip) {
	reading, errs := c.Read(given)
	if len(errs) > 0 {
		c.Warnings = append(c.Warnings, fmt.Sprintf("%d of the earlier plan's runs can no longer go as planned, such as %v", len(errs), errs[0]))
	}
	c.standing, c.Given = reading.Individual, c.scheme.Encode(reading.Individual)
}
