package assign

import (
	"slices"

	"github.com/archipel/archipel/internal/model/timetable"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/transit"
)

// Whereabouts moves the passengers until a time, which is given by run, and returns who is then on board
// each run and who waits at a stop. Those on board joined runs are listed under the first.
func Whereabouts(n *Network, timetable [][]timetable.TimedCall, until []transit.Seconds) (aboard [][]Group, crowds []Crowd) {
	until = slices.Clone(until)
	for run := range until {
		until[run] -= n.Begin
	}
	a := newUntil(n, timetable, until)
	aboard = make([][]Group, len(n.Runs))
	for c := node(1); int(c) < len(n.locations); c++ {
		here, s := &a.calls.at[c], n.locations[c]
		for block := range n.blocks {
			alighters, boarders := a.alighters.of(c, block), a.boarders.of(c, block)
			for m := alighters.lanes; m != 0 && !a.isReached(c, here.arrival); m &= m - 1 {
				to := firstLane(block, m)
				aboard[s.run] = append(aboard[s.run], Group{n.targets[to], a.alighters.get(alighters, to).amount})
			}
			for m := boarders.lanes; m != 0 && !a.isReached(c, here.departure); m &= m - 1 {
				to := firstLane(block, m)
				crowds = append(crowds, Crowd{s.stop, Group{n.targets[to], a.boarders.get(boarders, to).wanting}})
			}
		}
	}
	return aboard, crowds
}

// Traffic is the numbers of people at one call.
type Traffic struct{ Boarded, Alighted, Through, Refused float64 }

// TrafficAt returns the traffic at one slot of a run.
func (a *Assignment) TrafficAt(run, slot int) Traffic {
	f := &a.flows.at[a.entries[run]+1+node(slot)]
	return Traffic{f.boarded.People(), f.alighted.People(), f.through.People(), (f.wanting() - f.boarded).People()}
}

// Journeys is what everybody who sets off expects their journey to cost.
type Journeys []uint16

// Journeys returns the costs of the journeys now chosen.
func (a *Assignment) Journeys() Journeys {
	costs := make(Journeys, len(a.choices))
	a.eachPair(func(o *origin, to lane, p pair) {
		for _, st := range p {
			for s := st.first; s < st.end; s++ {
				i := o.choice(to, s)
				costs[i] = a.journeyCost(o.stop, s.time(), to, a.choices[i])
			}
		}
	})
	return costs
}

// journeyCost returns what a choice costs those who stand at a stop at t. It is never more than
// finishing costs.
func (a *Assignment) journeyCost(stop transit.StopIndex, t transit.Seconds, to lane, chosen node) uint16 {
	if chosen == none {
		return a.finishes[to.block()][stop].cost[to.place()]
	}
	return a.labels[to.block()][chosen].Ride[to.place()] + uint16(outOfVehicle*(a.calls.at[chosen].departure-t))
}

// Effects compares two sets of journeys, by the stop at which they start.
func (n *Network) Effects(before, after Journeys) []plan.Effect {
	byStop := make([]plan.Effect, len(n.walksFrom))
	n.eachPair(func(o *origin, to lane, p pair) {
		e := &byStop[o.stop]
		for _, st := range p {
			people := st.amount.People()
			e.Passengers += people * float64(st.end-st.first)
			for s := st.first; s < st.end; s++ {
				if i := o.choice(to, s); before[i] > after[i] {
					e.Better, e.Won = e.Better+people, e.Won+people*float64(before[i]-after[i])/secondsPerMinute
				} else if before[i] < after[i] {
					e.Worse, e.Lost = e.Worse+people, e.Lost+people*float64(after[i]-before[i])/secondsPerMinute
				}
			}
		}
	})
	var effects []plan.Effect
	for stop, e := range byStop {
		if e.Passengers > 0 {
			e.Stop = transit.StopIndex(stop)
			effects = append(effects, e)
		}
	}
	return effects
}
