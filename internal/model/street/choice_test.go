package street

import (
	"fmt"
	"iter"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/archipel/archipel/internal/model/assign/lanes"
	"github.com/archipel/archipel/internal/model/traffic"
	"github.com/archipel/archipel/internal/testenv/problemtest"
	"github.com/archipel/archipel/internal/transit"
)

// plainSearch makes a passenger's choices by looking at every departure and every exit. It
// uses no board, bound or floor, and of the labels only the cost of each ride.
type plainSearch struct {
	*Player
	belief uint8
	to     lane
}

// departures returns all those from a stop, each with the cost of the journey once on board.
func (p plainSearch) departures(stop transit.StopIndex) iter.Seq2[departure, seconds] {
	s, b := p.street, p.service.beliefs[p.belief]
	return func(yield func(departure, seconds) bool) {
		for r, calls := range b.clock.Times {
			for i, c := range calls[:max(len(calls)-1, 0)] {
				if s.problem.Runs[r].Stop(int(c.Slot)) != stop || c.NoBoard || c.Departure-s.problem.Now >= s.end {
					continue
				}
				d := departure{timedNode{c.Departure - s.problem.Now, s.network.Node(int32(r), c.Slot)}, int32(r), int32(i)}
				if !yield(d, seconds(b.labels[p.to/lanes.Width][d.node].Ride[p.to%lanes.Width])) {
					return
				}
			}
		}
	}
}

// cheapestDeparture returns its cost, or never if finishing is no dearer.
func (p plainSearch) cheapestDeparture(me person, as situation) seconds {
	least, finishing := never, p.street.finishCost(me.stop, p.to)
	if me.hasRidden {
		finishing -= changeCost
	}
	for _, w := range p.street.walks[me.stop] {
		there, standing := p.now+w.time, as == waiting && w.to == me.stop
		if as == alighting {
			there = p.now + w.change
		}
		for d, ride := range p.departures(w.to) {
			seen := p.sightings[p.belief][d.run]
			if seen.passed == 0 {
				seen.late = p.now - p.service.runs[d.run].start[p.belief]
			}
			due := max(d.time, d.time+seen.late, p.now)
			isOpen := p.calls[d.node].queue < p.street.runs[d.run].capacity
			if standing {
				isOpen = me.refusals < traffic.MostRefusals
			}
			if cost := outOfVehicle*(due-p.now) + ride; isOpen && seen.passed <= d.call && due >= there && d.time >= there-traffic.Overdue && cost < finishing {
				least = min(least, cost)
			}
		}
	}
	return least
}

// bestOffer looks at the exits from a call on, for a vehicle that is now where it should be at another time.
func (p plainSearch) bestOffer(calls []call, from int32, planned, now seconds) offer {
	best := offer{cost: never}
	for i := from; int(i) < len(calls); i++ {
		c := calls[i]
		ride, onward := c.arrival-planned, p.street.finishCost(c.stop, p.to)
		for _, w := range p.street.walks[c.stop] {
			for d, rest := range p.departures(w.to) {
				if wait := d.time - now - ride; wait >= w.change {
					onward = min(onward, changeCost+outOfVehicle*wait+rest)
				}
			}
		}
		if c.onward != 0 {
			first := p.service.beliefs[p.belief].clock.Times[c.onward][0]
			if leaves := first.Departure - p.street.problem.Now; leaves < p.street.end {
				label := p.service.beliefs[p.belief].labels[p.to/lanes.Width][p.street.network.Node(c.onward, first.Slot)]
				onward = min(onward, max(0, leaves-now-ride)+seconds(label.Ride[p.to%lanes.Width]))
			}
		}
		if !c.noAlight && ride+onward <= best.cost {
			best = offer{ride + onward, i}
		}
	}
	return best
}

// checkChoice has somebody choose a departure, with no effect on the day. It reports whether they found one.
func (p plainSearch) checkChoice(t *testing.T, rng *rand.Rand) bool {
	as := situation(rng.IntN(3))
	me := person{
		to: p.to, belief: p.belief, stop: transit.StopIndex(rng.IntN(len(p.street.walks))),
		hasRidden: as == alighting || as == waiting && rng.IntN(2) == 0, refusals: uint8(rng.IntN(3)),
	}
	p.people[nobody] = me
	p.choose(nobody, as)
	got, chosen := never, p.people[nobody].awaited
	if chosen.node != noNode {
		got = outOfVehicle*(chosen.due-p.now) + chosen.ride
	}
	if want := p.cheapestDeparture(me, as); got != want {
		t.Fatalf("at %d s, %+v in situation %d chooses a cost of %d, want %d", p.now, me, as, got, want)
	}
	return got < never
}

// checkOffer shows somebody a vehicle at its present call, and reports whether they want it.
func (p plainSearch) checkOffer(t *testing.T, r int32, rng *rand.Rand) bool {
	calls, at := p.service.runs[r].calls, p.vehicles[r].call
	want := p.bestOffer(calls, at+1, calls[at].departure, p.now)
	otherwise := want.cost + []seconds{0, 1, 1000}[rng.IntN(3)]
	p.boarding++
	exit, wants := p.wants(&person{to: p.to, belief: p.belief, stop: calls[at].stop, awaited: choice{run: -1, ride: otherwise}}, r)
	if wants != (want.cost < otherwise) || wants && exit != want.exit {
		t.Fatalf("at %d s, run %d at call %d, against a cost of %d: exit %d, wanted %v; want %+v", p.now, r, at, otherwise, exit, wants, want)
	}
	return wants
}

// checkAgainstPlainSearch plays a day, and as it goes compares the choices of random people.
func checkAgainstPlainSearch(t *testing.T, s *Street, rng *rand.Rand) {
	const period = 20 // seconds between two comparisons
	p, day := s.NewPlayer(), s.Day(1, 0)
	p.begin(s.NewService(randomPlan(s.problem, rng)), day, day.travellers)
	chosen, wanted := 0, 0
	for ; p.now < s.end; p.playSecond() {
		if p.now%period != 0 {
			continue
		}
		plain := plainSearch{p, informed, day.travellers[rng.IntN(len(day.travellers))].to}
		if !p.service.isAnnounced() {
			plain.belief = uint8(rng.IntN(beliefs))
		}
		for range 4 {
			if plain.checkChoice(t, rng) {
				chosen++
			}
		}
		for _, r := range rng.Perm(len(p.vehicles)) {
			calls := p.service.runs[r].calls
			if at := int(p.vehicles[r].call); at < len(calls)-1 && calls[at].departure < p.now+period {
				if plain.checkOffer(t, int32(r), rng) {
					wanted++
				}
				break
			}
		}
	}
	if chosen == 0 || wanted == 0 {
		t.Errorf("%d chose a departure and %d wanted a vehicle, want some of each", chosen, wanted)
	}
}

func TestShortCutsLoseNothing(t *testing.T) { eachTown(t, 15, checkAgainstPlainSearch) }

// denseTown has many stops within a walk of one another, each with a small bus of its own to E.
// Their queues fill, so that people must look at many stops.
func denseTown(stops int) problemtest.Files {
	files := problemtest.OneLine("capacity: {bus: 2}\nflexibility: [{modes: [bus], hold: 2m}]")
	for i := range stops {
		for name, line := range map[string]string{
			"feed/stops.txt": fmt.Sprintf("@,Bay,%.4f,%.4f", 45.001+float64(i/30)*0.00007, 5.001+float64(i%30)*0.00007),
			"feed/trips.txt": "1,all,@", "demand.csv": "@,E,10",
			"feed/stop_times.txt":  "@,06:00:00,06:00:00,@,1\n@,06:20:00,06:20:00,E,2",
			"feed/frequencies.txt": fmt.Sprintf("@,06:%02d:00,12:00:00,1800", i%30),
		} {
			files[name] += strings.ReplaceAll(line, "@", fmt.Sprint("bay", i)) + "\n"
		}
	}
	return files
}

func TestShortCutsLoseNothingAmongManyStops(t *testing.T) {
	s := New(problemtest.Compile(t, denseTown(manyWalks+5).Write(t)))
	checkAgainstPlainSearch(t, s, rand.New(rand.NewPCG(1, 1)))
}

// The bus leaves C and then B, so to the uninformed its call at C is ahead of it again.
func TestABusThatGoesBackIsOnTheBoardsAgain(t *testing.T) {
	p := problemtest.Compile(t, smallTown("street: {noise: 0}").Write(t))
	s := New(p)
	player, day := s.NewPlayer(), dayOf(s, nil)
	player.begin(s.NewService(problemtest.Code(t, p, trip("08:00", "A C B D E"))), day, nil)
	plain, rng := plainSearch{player, uninformed, s.network.Lane(p.Demand.Flows[0].Destination)}, rand.New(rand.NewPCG(1, 1))
	for ; player.now < transit.Hour; player.playSecond() {
		plain.checkChoice(t, rng)
	}
}
