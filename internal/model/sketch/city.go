package sketch

import (
	"slices"

	"github.com/archipel/archipel/internal/model/assign"
	"github.com/archipel/archipel/internal/model/assign/lanes"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/model/timetable"
	"github.com/archipel/archipel/internal/transit"
)

type (
	seconds = transit.Seconds
	stop    = transit.StopIndex
	// lane is a place to go to: a destination, numbered as in package assign, or else a port, which is a
	// stop at which somebody wants to board.
	lane = uint32
)

const (
	none = -1 // no run, call or hub
	// never is later and dearer than anything, and small enough to be doubled and added to.
	never seconds = 1 << 28

	outOfVehicle = assign.OutOfVehicle
	changeCost   = assign.ChangeCost
)

// city is the whole timetable with no plan. It can be labelled again and again, for other
// destinations or with a route left out, in the same memory.
type city struct {
	problem *problem.Problem
	blocks  int
	walks   [][]assign.Walk // by stop

	calls []call  // run by run
	first []int32 // by run, and one more: its first call

	// departures has the calls that have a next one, the latest first, after one that never leaves.
	departures []departure
	firstFrom  []int32        // by period, then stop: the first departure in that period or later
	changes    []lanes.Option // those of each departure's next call, in turn

	// What the last sweep was given and what it has found.
	finish []lanes.Costs // by stop, then block: the cost of ending a journey there
	labels []lanes.Label // by departure, then block
	stay   []lanes.Mask  // likewise: stay on board at the next call
}

// call is one call of a run. Each run that leaves in time has one more before its first, which
// stands for those who are on board at the beginning.
type call struct {
	arrival, departure  seconds
	stop                stop
	run                 int32
	number              int32 // of its departure, or 0
	boarding, alighting bool
}

type departure struct {
	time    seconds
	call    int32
	later   int32 // the next from the same stop
	changes int32 // where those of its next call end in city.changes
}

// period is how finely departures are looked up by time. Somebody who is up to half of it too late
// or too early is taken to be just in time or just too late.
const period = 32

// newCity has the runs that start before some time.
func newCity(p *problem.Problem, end seconds) *city {
	c := &city{problem: p, blocks: p.Network().Blocks(), walks: make([][]assign.Walk, len(p.Stops))}
	for s := range c.walks {
		c.walks[s] = slices.Collect(p.Network().Walks(stop(s)))
	}
	for r, times := range timetable.NewClock(&p.Timetable).Times {
		c.first = append(c.first, int32(len(c.calls)))
		if len(times) == 0 || times[0].Departure-p.Now >= end {
			continue
		}
		c.calls = append(c.calls, call{run: int32(r)})
		for i, t := range times {
			isLast := i == len(times)-1
			c.calls = append(c.calls, call{
				arrival: max(0, t.Arrival-p.Now), departure: max(0, t.Departure-p.Now), stop: p.Runs[r].Stop(int(t.Slot)), run: int32(r),
				boarding: !isLast && !t.NoBoard && t.Departure-p.Now < end, alighting: isLast || !t.NoAlight,
			})
		}
	}
	c.first = append(c.first, int32(len(c.calls)))
	c.listDepartures(end)
	c.labels, c.stay = lanes.MakeLarge[lanes.Label](len(c.departures)*c.blocks), make([]lanes.Mask, len(c.departures)*c.blocks)
	for i := range c.blocks {
		c.labels[i] = lanes.Label{Ride: unreachable, Best: unreachable}
	}
	return c
}

// has reports whether a run starts in time to be in the city.
func (c *city) has(run int32) bool { return c.first[run] < c.first[run+1] }

// unreachable has lanes.Never in every lane.
var unreachable = lanes.Costs(slices.Repeat([]uint16{lanes.Never}, lanes.Width))

// listDepartures numbers the departures, and finds the changes that are open at each one's next call.
// A change takes longer than one and a half periods, so it leads to a period that has been listed.
func (c *city) listDepartures(end seconds) {
	stops, last := len(c.walks), end/period+1
	byPeriod := make([][]int32, last+1)
	for i := range int32(len(c.calls)) - 1 {
		if here := &c.calls[i]; here.run == c.calls[i+1].run {
			byPeriod[min(here.departure/period, last)] = append(byPeriod[min(here.departure/period, last)], i)
		}
	}
	c.departures, c.firstFrom = []departure{{time: never}}, make([]int32, int(last+2)*stops)
	for p, calls := range slices.Backward(byPeriod) {
		first := c.firstFrom[p*stops:][:stops]
		copy(first, c.firstFrom[(p+1)*stops:])
		for _, i := range slices.Backward(calls) {
			here, d := &c.calls[i], departure{time: c.calls[i].departure, call: i}
			here.number = int32(len(c.departures))
			if here.boarding {
				d.later, first[here.stop] = first[here.stop], here.number
			}
			c.listChanges(&c.calls[i+1])
			d.changes = int32(len(c.changes))
			c.departures = append(c.departures, d)
		}
	}
}

func (c *city) listChanges(at *call) {
	for _, w := range c.walks[at.stop] {
		if !at.alighting || w.Change == transit.Forbidden {
			continue
		}
		if d, wait := c.next(w.To, at.arrival, w.Change); d != 0 {
			c.changes = append(c.changes, lanes.Option{Departure: d * int32(c.blocks), Wait: cost(changeCost + outOfVehicle*wait)})
		}
	}
}

func cost(t seconds) uint16 { return lanes.Cost(int32(t)) }

// next returns the first departure from a stop for somebody who takes some time from now to get there,
// and how long from now it leaves.
func (c *city) next(from stop, now, away seconds) (number int32, wait seconds) {
	row := min(int(now+away+period/2)/period*len(c.walks), len(c.firstFrom)-len(c.walks))
	number = c.firstFrom[row+int(from)]
	return number, max(c.departures[number].time-now, away)
}

// sweep labels every departure with the costs of ending journeys as finish says. Nobody may board the
// runs that closed marks. It may be nil.
func (c *city) sweep(finish []lanes.Costs, closed []bool) {
	c.finish = finish
	blocks, nowhere := int32(c.blocks), slices.Repeat([]lanes.Costs{unreachable}, c.blocks)
	s := lanes.Step{Labels: c.labels}
	for number := int32(1); int(number) < len(c.departures); number++ {
		d := &c.departures[number]
		next := &c.calls[d.call+1]
		s.Self, s.Next, s.Later = number*blocks, next.number*blocks, d.later*blocks
		s.Travel, s.Dwell = cost(next.arrival-d.time), cost(next.departure-next.arrival)
		s.Gap = cost(outOfVehicle * max(0, c.departures[d.later].time-d.time))
		s.Changes, s.Finish, s.Stay = c.changes[c.departures[number-1].changes:d.changes], nowhere, c.stay[s.Self:][:blocks]
		if next.alighting {
			s.Finish = finish[int(next.stop)*c.blocks:][:blocks]
		}
		if closed != nil && closed[next.run] {
			s.Travel = lanes.Never
		}
		lanes.Sweep(&s)
	}
}

// label returns a departure's label for the block of a lane.
func (c *city) label(departure int32, to lane) *lanes.Label {
	return &c.labels[int(departure)*c.blocks+int(to/lanes.Width)]
}

// onward returns the first departure of the cheapest way on for somebody who is at a stop at some time, and
// what that costs. The departure is 0 if they end their journey there. Later ones from its stop may be better.
func (c *city) onward(at stop, to lane, now seconds, hasAlighted bool) (first int32, least seconds) {
	least = seconds(c.finish[int(at)*c.blocks+int(to/lanes.Width)][to%lanes.Width])
	for _, w := range c.walks[at] {
		away, change := w.Time, seconds(0)
		if hasAlighted {
			away, change = w.Change, changeCost
		}
		if away == transit.Forbidden {
			continue
		}
		d, wait := c.next(w.To, now, away)
		if cost := change + outOfVehicle*wait + seconds(c.label(d, to).Best[to%lanes.Width]); cost < least {
			first, least = d, cost
		}
	}
	return first, least
}

// onwardToAll is onward for a whole block, without the departure.
func (c *city) onwardToAll(at stop, block int, now seconds, hasAlighted bool) lanes.Costs {
	least := c.finish[int(at)*c.blocks+block]
	for _, w := range c.walks[at] {
		away, change := w.Time, seconds(0)
		if hasAlighted {
			away, change = w.Change, changeCost
		}
		if away != transit.Forbidden {
			d, wait := c.next(w.To, now, away)
			lanes.Lower(&least, &c.labels[int(d)*c.blocks+block].Best, cost(change+outOfVehicle*wait))
		}
	}
	return least
}

// trace follows somebody's cheapest journey, and visits the calls at each end of each ride. They start
// on board a run, or else at a stop at some time. It returns what the journey costs.
func (c *city) trace(from origin, to lane, now seconds, visit func(on, off int32)) (total seconds) {
	var number int32
	if from.run != none {
		number = c.calls[c.first[from.run]].number
		total = seconds(c.label(number, to).Ride[to%lanes.Width])
	} else {
		number, total = c.onward(from.stop, to, now, false)
	}
	for visit != nil && number != 0 {
		for l := c.label(number, to); l.Ride[to%lanes.Width] != l.Best[to%lanes.Width]; l = c.label(number, to) {
			number = c.departures[number].later
		}
		on := c.departures[number].call
		off := on + 1
		for c.calls[off].number != 0 && c.stay[int(c.calls[off-1].number)*c.blocks+int(to/lanes.Width)]>>(to%lanes.Width)&1 != 0 {
			off++
		}
		visit(on, off)
		number, _ = c.onward(c.calls[off].stop, to, c.calls[off].arrival, true)
	}
	return total
}
