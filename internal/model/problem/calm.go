package problem

import (
	"slices"

	"github.com/archipel/archipel/internal/model/assign"
	"github.com/archipel/archipel/internal/model/timetable"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/transit"
)

// CalmDay is what a problem stores of the day with no incident.
type CalmDay struct {
	Known bool            // false in a problem that was stored before there was a street
	Runs  []timetable.Run // one for each trip
	Flows int             // how many of the problem's flows it has; the others are surges
	Start *Start          // nil if it is the problem's
}

// Start is where the passengers are now on the day with no incident. It differs from the
// disturbed day's only if realtime data shows that the trouble began before now.
type Start struct {
	Aboard [][]assign.Group // by run of the CalmDay
	Crowds []assign.Crowd
}

// Calm returns the same hours with no incident, as a problem with no rows. Its runs
// have room for the stops that a plan may add to them, and the spare buses' runs follow.
// The result is nil if that day is not known.
func (p *Problem) Calm() *Problem { return p.calm() }

func (p *Problem) newCalm() *Problem {
	if !p.CalmDay.Known {
		return nil
	}
	c := &Problem{
		Timetable: timetable.Timetable{Now: p.Now, End: p.End, Runs: slices.Clone(p.CalmDay.Runs), Roads: p.Roads},
		Stops:     p.Stops, Routes: p.Routes, Changes: p.Changes, Capacity: p.Capacity, Weights: p.Weights, Street: p.Street,
		Demand: assign.Demand{Flows: p.Demand.Flows[:p.CalmDay.Flows], Crowds: p.Demand.Crowds},
		Aboard: make([][]assign.Group, len(p.CalmDay.Runs)),
	}
	for r, calm := range p.CalmRuns() {
		switch run := p.Runs[r]; {
		case run.IsSpare():
			if run.Previous != timetable.None {
				run.Previous += calm - int32(r)
			}
			c.Runs, c.Aboard = append(c.Runs, run), append(c.Aboard, nil)
		case calm != timetable.None:
			c.Runs[calm].Extra, c.Aboard[calm] = run.Extra, p.Aboard[r]
		}
	}
	if start := p.CalmDay.Start; start != nil {
		copy(c.Aboard, start.Aboard)
		c.Demand.Crowds = start.Crowds
	}
	_ = c.derive() // it fails only on standing instructions, and there are none
	return c
}

// IsUndisturbed reports whether there is nothing for a plan to answer. No incident is in
// force, and every run goes as on the Calm day, unless an earlier plan has taken it off its times.
func (p *Problem) IsUndisturbed() bool {
	if len(p.Incidents) > 0 || !p.CalmDay.Known {
		return false
	}
	for r, calm := range p.CalmRuns() {
		run := &p.Runs[r]
		isCarried := func(t plan.Trip) bool { return t.TripID == run.Trip.ID }
		if run.IsSpare() || slices.ContainsFunc(p.Carried, isCarried) {
			continue
		}
		if calm == timetable.None || !slices.Equal(run.Calls, p.CalmDay.Runs[calm].Calls) {
			return false
		}
	}
	return true
}

// CalmRuns returns, for each run, the same run of the Calm problem. A run that only
// an incident creates has timetable.None.
func (p *Problem) CalmRuns() []int32 {
	byTrip := make(map[transit.TripIndex]int32, len(p.CalmDay.Runs))
	for r := range p.CalmDay.Runs {
		byTrip[p.CalmDay.Runs[r].Trip.Index] = int32(r)
	}
	runs, nextSpare := make([]int32, len(p.Runs)), int32(len(p.CalmDay.Runs))
	for r := range p.Runs {
		run := &p.Runs[r]
		switch calm, found := byTrip[run.Trip.Index]; {
		case run.IsSpare():
			runs[r] = nextSpare
			nextSpare++
		case found && !run.Resumed && !run.Trip.Identity.Change.HasOwnCalls():
			runs[r] = calm
		default:
			runs[r] = timetable.None
		}
	}
	return runs
}
