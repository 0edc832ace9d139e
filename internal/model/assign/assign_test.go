package assign

import (
	"math"
	"slices"
	"testing"

	"github.com/archipel/archipel/internal/model/assign/lanes"
	"github.com/archipel/archipel/internal/model/timetable"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/transit"
)

// A, B and C lie 5,004 m apart in a line. nearB is 100 m from B, and antipode as far away as can be.
const (
	stopA transit.StopIndex = iota
	stopB
	stopC
	nearB
	antipode
)

// choosersWeights are those by which passengers choose.
var choosersWeights = Weights{2, 2, 1}

// fixture is a Spec and its timetable, written by hand.
type fixture struct {
	Spec
	times [][]timetable.TimedCall
}

func newFixture(crowds ...Crowd) *fixture {
	positions := []transit.Position{{Lat: 45, Lon: 5}, {Lat: 45.045, Lon: 5}, {Lat: 45.09, Lon: 5}, {Lat: 45.0459, Lon: 5}, {Lat: -45, Lon: -175}}
	return &fixture{Spec: Spec{Footpaths: &Footpaths{Positions: positions}, Demand: Demand{Crowds: crowds}, DemandEnd: transit.Hour, End: 3 * transit.Hour}}
}

func crowd(people float64, from, to transit.StopIndex) Crowd {
	return Crowd{from, Group{to, People(people)}}
}

// callsAt returns calls with no dwell, one for each slot.
func callsAt(times ...transit.Seconds) (calls []timetable.TimedCall) {
	for slot, t := range times {
		calls = append(calls, timetable.TimedCall{Slot: int16(slot), Arrival: t, Departure: t})
	}
	return calls
}

// run adds a run from one stop to another, with room for 100.
func (f *fixture) run(from transit.StopIndex, leaves transit.Seconds, to transit.StopIndex, arrives transit.Seconds) *fixture {
	f.Runs = append(f.Runs, Run{Stops: []transit.StopIndex{from, to}, Capacity: People(100)})
	f.times = append(f.times, callsAt(leaves, arrives))
	return f
}

func (f *fixture) with(edit func(*fixture)) *fixture {
	edit(f)
	return f
}

func (f *fixture) assign() *Assignment { return New(NewNetwork(f.Spec), f.times) }

func isClose(a, b float64) bool { return math.Abs(a-b) <= 1e-9*max(1, math.Abs(b)) }

const bus, tram1, tram2 = 0, 1, 2

// missedConnection is the timetable of the package's introduction.
func missedConnection() *fixture {
	return newFixture(crowd(10, stopA, stopC), crowd(4, stopB, stopC)).
		run(stopA, 300, stopB, 900).run(stopB, 900, stopC, 1500).run(stopB, 1500, stopC, 2100)
}

func TestTheWorkedTrial(t *testing.T) {
	a := missedConnection().assign()
	type figures struct {
		rides, boarded [3]int // by run
		change         lanes.Option
		total          float64
	}
	departure := func(run int) node { return a.entries[run] + 1 }
	check := func(when string, want figures) {
		t.Helper()
		got := figures{change: a.changesAt(departure(bus) + 1)[0], total: a.Cost().Total}
		for run := range got.rides {
			got.rides[run], got.boarded[run] = int(a.labels[0][departure(run)].Ride[0]), int(a.TrafficAt(run, 0).Boarded)
		}
		if got != want {
			t.Errorf("%s: got %+v, want %+v", when, got, want)
		}
	}
	if fromA, fromB := a.finishes[0][stopA].cost[0], a.finishes[0][stopB].cost[0]; fromA != 5601 || fromB != 4600 {
		t.Errorf("giving up costs %d from A and %d from B, want 5601 and 4600", fromA, fromB)
	}
	before := figures{[3]int{2700, 600, 600}, [3]int{10, 4, 10}, lanes.Option{Departure: int32(departure(tram2)), Wait: 1500}, 710}
	check("before the trial", before)

	a.Set(tram1, callsAt(960, 1560))
	if len(a.calls.log) != 2 {
		t.Errorf("%d calls are logged, want 2", len(a.calls.log))
	}
	a.Update()
	check("in the trial", figures{[3]int{1620, 600, 600}, [3]int{10, 14, 0}, lanes.Option{Departure: int32(departure(tram1)), Wait: 420}, 538})
	if len(a.oldChoices) > 0 || a.boarders.of(departure(bus), 0).edited != 0 {
		t.Error("a choice at an origin changed, or the bus was loaded again")
	}
	a.Revert()
	check("after Revert", before)

	a.Set(tram1, callsAt(960, 1560))
	if got := a.Estimate(choosersWeights); got != 538-710 {
		t.Errorf("estimated %v, want %v", got, 538-710)
	}
	check("after Estimate", before)
}

func TestCostsWorkedByHand(t *testing.T) {
	const giveUpAB = 4600.0 / 60
	changeTime := func(t transit.Seconds) func(*fixture) {
		return func(f *fixture) { f.Footpaths.Changes = []Change{{transit.Link{From: stopB, To: stopB}, t}} }
	}
	connection := func(from transit.StopIndex, leaves transit.Seconds) *fixture {
		return newFixture(crowd(6, stopA, stopC)).run(stopA, 0, stopB, 600).run(from, leaves, stopC, leaves+600)
	}
	noConnection := plan.Cost{Riding: 60, Abandoned: 6 * giveUpAB, GaveUp: 6} // from B is cheaper than from A
	for name, c := range map[string]struct {
		*fixture
		want plan.Cost // less Total and Passengers
	}{
		"a short way is walked":   {newFixture(crowd(6, stopB, nearB)), plan.Cost{Walking: 10, Delivered: 6}},
		"a long way is given up":  {newFixture(crowd(6, stopA, stopB)), plan.Cost{Abandoned: 6 * giveUpAB, GaveUp: 6}},
		"a wait, a ride, a walk":  {newFixture(crowd(6, stopA, nearB)).run(stopA, 120, stopB, 720), plan.Cost{Waiting: 12, Riding: 60, Walking: 10, Delivered: 6}},
		"a later, faster run":     {newFixture(crowd(6, stopA, stopB)).run(stopA, 0, stopB, 900).run(stopA, 60, stopB, 660), plan.Cost{Waiting: 6, Riding: 60, Delivered: 6}},
		"a tie goes to the first": {newFixture(crowd(6, stopA, stopB)).run(stopA, 60, stopB, 660).run(stopA, 0, stopB, 720), plan.Cost{Riding: 72, Delivered: 6}},
		"a tie goes to finishing": {newFixture(crowd(6, stopA, stopB)).run(stopA, 0, stopB, 4600), plan.Cost{Abandoned: 6 * giveUpAB, GaveUp: 6}},

		"a change takes a minute":   {connection(stopB, 660), plan.Cost{Transfer: 6, Riding: 120, Changes: 6, Delivered: 6}},
		"59 seconds are too few":    {connection(stopB, 659), noConnection},
		"a change takes its walk":   {connection(nearB, 700), plan.Cost{Transfer: 10, Riding: 120, Changes: 6, Delivered: 6}},
		"and no less":               {connection(nearB, 699), noConnection},
		"a change may take longer":  {connection(stopB, 660).with(changeTime(61)), noConnection},
		"a change may take forever": {connection(stopB, 660).with(changeTime(transit.Forever)), noConnection},
		"a change may be forbidden": {connection(stopB, 660).with(changeTime(transit.Forbidden)), noConnection},
		"a stop may be closed":      {connection(stopB, 660).with(func(f *fixture) { f.times[1][0].NoBoard = true }), noConnection},

		// Five appear, at 30 s to 270 s, and wait 150 s on average.
		"a flow": {
			newFixture().run(stopA, 300, stopB, 900).with(func(f *fixture) { f.Flows = []Flow{{stopA, Group{stopB, People(1)}, 0, 300}} }),
			plan.Cost{Waiting: 12.5, Riding: 50, Delivered: 5},
		},
		// Of the 150 refused, a vehicle's worth wait for the next. The other 50 give up, a second later.
		"a full vehicle": {
			newFixture(crowd(250, stopA, stopB)).run(stopA, 0, stopB, 600).run(stopA, 300, stopB, 900),
			plan.Cost{Waiting: 500 + 50.0/60, Riding: 2000, Abandoned: 50 * giveUpAB, Refused: 150, Delivered: 200, GaveUp: 50},
		},
		"lateness on board": {
			newFixture().run(stopA, 0, stopB, 720).with(func(f *fixture) {
				f.Runs[0].Aboard, f.times[0][1].LostBefore = []Group{{stopB, People(6)}}, 120
			}),
			plan.Cost{Riding: 72, Delayed: 12, Delivered: 6},
		},

		"a hop of no time to a lower slot": {
			newFixture(crowd(6, nearB, stopC)).with(func(f *fixture) {
				f.Runs, f.times = []Run{{Stops: []transit.StopIndex{stopA, nearB, stopC}, Capacity: People(6)}}, [][]timetable.TimedCall{callsAt(0, 0, 5000)}
				f.times[0][0].Slot, f.times[0][1].Slot, f.times[0][1].NoAlight = 1, 0, true
			}),
			plan.Cost{Abandoned: 6 * 4580.0 / 60, GaveUp: 6}, // the ride costs more
		},

		// Each of these would wrap round in sixteen bits, or in 64.
		"a ride of 65,536 + 600 s": {newFixture(crowd(6, stopA, stopB)).run(stopA, 0, stopB, 1<<16+600), plan.Cost{Abandoned: 6 * giveUpAB, GaveUp: 6}},
		"a wait of 32,768 + 60 s": {
			connection(stopB, 600+1<<15+60).with(func(f *fixture) { f.End = 12 * transit.Hour }), noConnection,
		},
		"everybody gives up the longest journey": {
			newFixture(crowd(MaxPassengers, stopA, antipode)), plan.Cost{Abandoned: MaxPassengers * 1060, GaveUp: MaxPassengers},
		},
		"everybody is kept on board forever": {
			newFixture().run(stopA, 0, stopB, transit.Forever).with(func(f *fixture) {
				f.Runs[0].Aboard, f.times[0][0].NoAlight = []Group{{stopB, People(MaxPassengers)}}, true
			}),
			plan.Cost{Riding: MaxPassengers * 999 * 60, Delivered: MaxPassengers},
		},
	} {
		w := c.want
		w.Total, w.Passengers = 2*(w.Waiting+w.Transfer+w.Walking)+w.Riding+w.Delayed+w.Abandoned+5*w.Changes, w.Delivered+w.GaveUp
		numbers := func(c plan.Cost) []float64 {
			return []float64{c.Total, c.Waiting, c.Transfer, c.Riding, c.Delayed, c.Walking, c.Abandoned, c.Changes, c.Refused, c.Passengers, c.Delivered, c.GaveUp}
		}
		if got := c.assign().Cost(); !slices.EqualFunc(numbers(got), numbers(w), isClose) {
			t.Errorf("%s:\n got %+v\nwant %+v", name, got, w)
		}
	}
}

func TestWhereabouts(t *testing.T) {
	f := missedConnection()
	aboard, crowds := Whereabouts(NewNetwork(f.Spec), f.times, slices.Repeat([]transit.Seconds{1200}, len(f.Runs)))
	if len(aboard[bus])+len(aboard[tram2]) > 0 || !slices.Equal(aboard[tram1], []Group{{stopC, People(4)}}) || !slices.Equal(crowds, []Crowd{crowd(10, stopB, stopC)}) {
		t.Errorf("on board %v and waiting %v, want four on tram 1 and ten at B", aboard, crowds)
	}
}

func TestEffects(t *testing.T) {
	a := missedConnection().assign()
	before := a.Journeys()
	a.Set(tram1, callsAt(960, 1560))
	a.Update()
	want := []plan.Effect{{Stop: stopA, Passengers: 10, Better: 10, Won: 180}, {Stop: stopB, Passengers: 4, Worse: 4, Lost: 8}}
	if got := a.Effects(before, a.Journeys()); !slices.Equal(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestEstimateFollowsTheWeights(t *testing.T) {
	aboardBus := func(f *fixture) { f.Crowds, f.Runs[bus].Aboard = nil, []Group{{stopC, People(10)}} }
	slowed := callsAt(300, 1020)
	slowed[1].LostBefore = 120
	for name, c := range map[string]struct {
		*fixture
		run   int
		calls []timetable.TimedCall
		// The passenger-minutes added, before any weight.
		waiting, transfer, punctuality, rest float64
	}{
		"a connection is held":           {missedConnection(), tram1, callsAt(960, 1560), 4, -90, 0, 0},
		"transfer turns into waiting":    {missedConnection(), bus, callsAt(420, 1020), 20, -20, 0, 0},
		"transfer turns into riding":     {missedConnection(), bus, slowed, 0, -20, 20 + 20, 0},
		"the same for those on board":    {missedConnection().with(aboardBus), bus, slowed, 0, -20, 20 + 20, 0},
		"a run is faster":                {missedConnection(), tram1, callsAt(900, 1200), 0, 0, -20, 0},
		"a run is dropped":               {missedConnection(), tram1, nil, 40, 0, 0, 0},
		"the last connection is dropped": {missedConnection(), tram2, nil, 0, -100, -100, 10*4600.0/60 - 50},
	} {
		a := c.assign()
		for _, w := range []Weights{choosersWeights, {5, 2, 1}, {2, 0, 1}, {2, 2, 7}, {0, 1e9, 0.5}} {
			a.Set(c.run, c.calls)
			want := w.Regularity*c.waiting + w.Transfer*c.transfer + w.Punctuality*c.punctuality + c.rest
			if got := a.Estimate(w); !isClose(got, want) {
				t.Errorf("%s, with weights %v: estimated %v, want %v", name, w, got, want)
			}
		}
	}
}

func TestEstimateOfAHugeCrowd(t *testing.T) {
	a := newFixture(crowd(MaxPassengers, stopA, stopB)).run(stopA, 0, stopB, 600).assign()
	a.Set(0, nil)
	if got, want := a.Estimate(choosersWeights), MaxPassengers*(4600.0-600)/60; !isClose(got, want) {
		t.Errorf("estimated %v, want %v", got, want)
	}
}
