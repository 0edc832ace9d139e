package sketch

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/archipel/archipel/internal/model/forecast"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/model/street"
	"github.com/archipel/archipel/internal/model/traffic"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/testenv/problemtest"
	"github.com/archipel/archipel/island"
)

func meanGain(s *Sketch, x island.Individual) (mean float64) {
	for day := range traffic.Cycle {
		mean += s.Gain(x, day) / traffic.Cycle
	}
	return mean
}

func streetGain(p *problem.Problem, x island.Individual) (mean float64) {
	s := street.New(p)
	player, with, without := s.NewPlayer(), s.NewService(x), s.NewService(p.Idle())
	for number := range traffic.Cycle {
		day := s.Day(1, number)
		mean += (player.Play(without, day).Total - player.Play(with, day).Total) / traffic.Cycle
	}
	return mean
}

// shuttles returns the plan in which some spare buses go back and forth between B and D, four minutes apart.
func shuttles(t *testing.T, p *problem.Problem, buses int) island.Individual {
	var trips []plan.Trip
	for bus := range buses {
		for _, calls := range []string{"B" + strings.Repeat("++++", bus) + " D", "D B", "B D"} {
			trips = append(trips, problemtest.Trip(fmt.Sprint("spare-", bus+1), calls))
		}
	}
	return problemtest.Code(t, p, trips...)
}

func TestAShuttleWinsAboutWhatItDoesOnTheStreet(t *testing.T) {
	p := problemtest.Compile(t, problemtest.ClosedSection("").Write(t))
	s := New(p, 1).NewSketch()
	if got := meanGain(s, p.Idle()); got != 0 {
		t.Errorf("no plan wins %v", got)
	}
	for buses := 2; buses <= 3; buses++ {
		x := shuttles(t, p, buses)
		if got, want := meanGain(s, x), streetGain(p, x); want <= 0 || math.Abs(got-want) > want/2 {
			t.Errorf("%d buses win %.0f on the sketch, and %.0f on the street", buses, got, want)
		}
	}
}

func TestAHoldHarmsThoseOnBoard(t *testing.T) {
	p := problemtest.Compile(t, problemtest.OneLine(`incidents: [{kind: cancellation, trip: bus, start_time: "09:50"}]
flexibility: [{modes: [bus], hold: 4m, may_serve: [X]}]`).Write(t))
	x := problemtest.Code(t, p, problemtest.Trip("08:10", "A B C+++ D E"))
	// Ten people are held for three minutes, which count twice. The survey looks at only a few journeys.
	if got := meanGain(New(p, 1).NewSketch(), x); math.Abs(got+60) > 25 {
		t.Errorf("the hold wins %v, want about -60", got)
	}
}

func TestALenientSketchForgivesAServiceThatIsTooSmall(t *testing.T) {
	p := problemtest.Compile(t, problemtest.ClosedSection("").Write(t))
	p.Capacity[p.Routes[0].Mode] = 10
	s, x := New(p, 1).NewSketch(), shuttles(t, p, 3)
	strict := meanGain(s, x)
	s.SetLenient(true)
	lenient := meanGain(s, x)
	s.SetLenient(false)
	if again := meanGain(s, x); lenient <= max(strict, 0) || again != strict {
		t.Errorf("it wins %v, then %v when lenient, and then %v", strict, lenient, again)
	}
}

func TestAGainDoesNotDependOnThePlansBefore(t *testing.T) {
	differing := map[float64]bool{}
	for seed := range uint64(12) {
		p := problemtest.Compile(t, problemtest.Town(seed, []problemtest.Size{problemtest.Small, problemtest.Large}[seed%2]).Write(t))
		m, e, rng := New(p, seed), forecast.NewEvaluator(p), rand.New(rand.NewPCG(seed, 0))
		used := m.NewSketch()
		for n := range 20 {
			x := problemtest.RandomOrders(p, 4, rng)
			if n%2 == 0 {
				x = problemtest.Scramble(p, x, 6, rng)
			}
			x = e.WithinLimits(x)
			got, want := used.Gain(x, n%3), m.NewSketch().Gain(x, n%3)
			if !(math.Abs(got-want) <= 1e-3*(1+math.Abs(want))) {
				t.Fatalf("town %d, plan %d: %v after other plans, and %v afresh", seed, n, got, want)
			}
			differing[got] = true
		}
	}
	if len(differing) < 200 {
		t.Errorf("only %d plans differ in their gains", len(differing))
	}
}

func TestIncidentsFarApartAreDistrictsUnlessOneFleetServesBoth(t *testing.T) {
	const closures = "incidents: [{kind: stop_closure, stops: [B]}, {kind: stop_closure, stops: [D]}]\n"
	for _, c := range []struct {
		name, rest string
		want       []int // the districts of the groups of spare buses
	}{
		{"a group at each", closures + "reserve: [{id: s, count: 1, stop: A, available: \"08:00\", reach: 9000, may_serve: [A, X]}," +
			" {id: t, count: 1, stop: E, available: \"08:00\", reach: 9000, may_serve: [E]}]", []int{0, 1}},
		{"one group for both", closures + "reserve: [{id: s, count: 1, stop: A, available: \"08:00\", reach: 30000, may_serve: [A, E]}," +
			" {id: t, count: 1, stop: E, available: \"08:00\", reach: 9000, may_serve: [E]}]", []int{0, 0}},
	} {
		p := problemtest.Compile(t, problemtest.OneLine(c.rest+"\nflexibility: []").Write(t))
		m := New(p, 1)
		var got []int
		for _, b := range p.Buses {
			got = append(got, m.DistrictOf(b.First))
		}
		if !slices.Equal(got, c.want) || m.Districts() != 1+slices.Max(c.want) {
			t.Errorf("%s: the buses are in districts %v of %d, want %v", c.name, got, m.Districts(), c.want)
		}
	}
}
