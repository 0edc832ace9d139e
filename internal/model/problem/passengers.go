package problem

import (
	"cmp"
	"slices"
	"sync"

	"github.com/archipel/archipel/internal/model/assign"
	"github.com/archipel/archipel/internal/model/timetable"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/read/scenario"
	"github.com/archipel/archipel/internal/transit"
)

// placePassengers finds where everybody is now.
func (c *compiler) placePassengers() error {
	for link, time := range c.s.Network.Changes {
		c.Changes = append(c.Changes, assign.Change{Link: link, Time: time})
	}
	slices.SortFunc(c.Changes, assign.CompareChanges)
	c.Demand.Flows = c.appendFlows(nil, c.s.Demand)
	// The passengers of a surge are not part of the warm-up or of the undisturbed day.
	var surges []assign.Flow
	for _, in := range c.s.Incidents {
		surges = c.appendFlows(surges, in.Extra)
	}
	if err := cmp.Or(c.checkSize(slices.Concat(c.Demand.Flows, surges)), c.checkDensity()); err != nil {
		return input.Errorf(c.s.Name, 0, "%w", err)
	}
	published := c.publishedDay()
	if c.DemandEstimated {
		c.keepServedJourneys(published)
	}
	withSurges := slices.Concat(c.Demand.Flows, surges)
	c.warnOfLongJourneys(withSurges)

	undisturbed := timetable.Undisturbed(c.s)
	warmUp := c.newWarmUp(published)
	aboard, crowds := warmUp.whereabouts(nil)
	c.Demand.Crowds, c.CalmDay = crowds, CalmDay{Known: true, Runs: undisturbed.Runs, Flows: len(c.Demand.Flows)}
	p, spec := c.Problem, c.spec(undisturbed, boardFirstRuns(undisturbed, aboard))
	c.undisturbed = sync.OnceValue(func() plan.Cost {
		return p.Weigh(assign.New(assign.NewNetwork(spec), timetable.NewClock(undisturbed).Times).Cost())
	})

	if moved := c.movedTrips(); len(moved) > 0 {
		c.CalmDay.Start = &Start{boardFirstRuns(undisturbed, aboard), crowds}
		aboard, c.Demand.Crowds = warmUp.whereabouts(moved)
	}
	c.Aboard, c.Demand.Flows = boardFirstRuns(&c.Timetable, aboard), withSurges
	return nil
}

// appendFlows appends the flows that have passengers in the time that the model covers.
func (c *compiler) appendFlows(flows []assign.Flow, from []scenario.Flow) []assign.Flow {
	const minutesPerHour = 60
	for _, f := range from {
		group := assign.Group{Destination: f.Destination, Amount: assign.People(f.PerHour / minutesPerHour)}
		if group.Amount > 0 && f.End > c.Now-transit.WarmUp && f.Start < c.End+transit.CoolDown {
			flows = append(flows, assign.Flow{Origin: f.Origin, Group: group, Start: f.Start, End: f.End})
		}
	}
	return flows
}

// keepServedJourneys cuts an estimated demand to the journeys that the timetable serves, at the times
// at which it does. Nobody plans a journey that they would give up. The total stays as it was.
// An estimate that is nearly all served is left whole, which keeps its flows few.
func (c *compiler) keepServedJourneys(day publishedDay) {
	spec := day.spec
	spec.Flows, spec.DemandEnd = c.Demand.Flows, c.End+transit.CoolDown
	served := assign.Served(assign.NewNetwork(spec), day.times)
	all, kept := c.passengersIn(c.Demand.Flows, spec.Begin), c.passengersIn(served, spec.Begin)
	const nearlyAll = 0.99
	if kept == 0 || kept > nearlyAll*all {
		return
	}
	factor := all / kept
	for i := range served {
		served[i].Amount = assign.People(served[i].Amount.People() * factor)
	}
	c.Demand.Flows = served
}

// boardFirstRuns puts those who are on board each trip on its first run.
func boardFirstRuns(t *timetable.Timetable, aboard map[transit.TripIndex][]assign.Group) [][]assign.Group {
	byRun := make([][]assign.Group, len(t.Runs))
	for r := range t.Runs {
		if run := &t.Runs[r]; !run.IsSpare() && !run.Resumed {
			byRun[r] = aboard[run.Trip.Index]
		}
	}
	// The vehicle of a run that follows in seat has not begun it, whatever the warm-up took for granted.
	for r, run := range slices.Backward(t.Runs) {
		if run.InSeat {
			byRun[run.Previous], byRun[r] = slices.Concat(byRun[run.Previous], byRun[r]), nil
		}
	}
	return byRun
}

// Passengers returns how many are expected to travel from now on.
func (p *Problem) Passengers() float64 {
	n := p.passengersIn(p.Demand.Flows, p.Now)
	for _, c := range p.Demand.Crowds {
		n += c.Amount.People()
	}
	for _, groups := range p.Aboard {
		for _, g := range groups {
			n += g.Amount.People()
		}
	}
	return n
}

// Spec returns what the assignment of passengers needs to know.
func (p *Problem) Spec() assign.Spec { return p.spec(&p.Timetable, p.Aboard) }

func (p *Problem) spec(t *timetable.Timetable, aboard [][]assign.Group) assign.Spec {
	spec := assign.Spec{
		Footpaths: p.footpaths(), Demand: p.Demand,
		Begin: p.Now, DemandEnd: p.End + transit.CoolDown, End: p.End + transit.Tail,
	}
	for r := range t.Runs {
		run := &t.Runs[r]
		stops := make([]transit.StopIndex, len(run.Calls)+len(run.Extra))
		for slot := range stops {
			stops[slot] = run.Stop(slot)
		}
		spec.Runs = append(spec.Runs, assign.Run{Stops: stops, Capacity: assign.People(p.Capacity[run.Mode]), Aboard: aboard[r]})
		if run.InSeat {
			spec.Runs[run.Previous].Onward = r
		}
	}
	return spec
}

func (p *Problem) footpaths() *assign.Footpaths {
	return &assign.Footpaths{Positions: p.Roads.Positions, Changes: p.Changes}
}
