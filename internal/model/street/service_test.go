package street

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/archipel/archipel/internal/model/forecast"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/model/traffic"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/testenv/problemtest"
	"github.com/archipel/archipel/island"
)

// eachTown runs a test on some random towns. Every fifth is large.
func eachTown(t *testing.T, towns uint64, test func(t *testing.T, s *Street, rng *rand.Rand)) {
	for seed := range towns {
		size := problemtest.Small
		if seed%5 == 4 {
			size = problemtest.Large
		} else if seed%2 == 1 {
			size = problemtest.Odd
		}
		t.Run(fmt.Sprint("town ", seed), func(t *testing.T) {
			test(t, New(problemtest.Compile(t, problemtest.Town(seed, size).Write(t))), rand.New(rand.NewPCG(seed, 1)))
		})
	}
}

// randomPlan has series of vehicles, shuttles and one-off changes.
func randomPlan(p *problem.Problem, rng *rand.Rand) island.Individual {
	if len(p.Rows) == 0 {
		return nil
	}
	return problemtest.Scramble(p, problemtest.RandomOrders(p, 6, rng), 10, rng)
}

func TestADayIsTheSameWhateverThePlan(t *testing.T) {
	eachTown(t, 5, func(t *testing.T, s *Street, rng *rand.Rand) {
		day, player, idle := s.Day(3, 5), s.NewPlayer(), s.NewService(s.problem.Idle())
		before := player.Play(idle, day)
		if regulated := player.Play(s.NewService(randomPlan(s.problem, rng)), day); regulated.Passengers != before.Passengers || regulated == before {
			t.Errorf("with a plan %+v, and without %+v", regulated, before)
		}
		if again := player.Play(idle, day); again != before || !reflect.DeepEqual(day, New(s.problem).Day(3, 5)) {
			t.Errorf("the day has changed by being played: %+v, and before %+v", again, before)
		}
		if player.Play(idle, s.Day(4, 5)) == before || player.Play(idle, s.Day(3, 5+traffic.Cycle)) == before {
			t.Error("another seed or number gives the same day")
		}
	})
}

// Nobody travels on the spare bus, so if it changes the cost, it has changed the others' traffic.
func TestAPlanLeavesOtherVehiclesTrafficAlone(t *testing.T) {
	files := smallTown("")
	files["demand.csv"] = "origin,destination,per_hour\nA,B,200\nD,E,200\n"
	p := problemtest.Compile(t, files.Write(t))
	s := New(p)
	idle, shuttle := s.NewService(p.Idle()), s.NewService(problemtest.Code(t, p, trip("s-1", "X F"), trip("s-1", "F X")))
	for number := range traffic.Cycle {
		day := s.Day(1, number)
		if got, want := s.NewPlayer().Play(shuttle, day), s.NewPlayer().Play(idle, day); got != want || got.Passengers == 0 {
			t.Errorf("day %d:\n got %+v\nwant %+v", number, got, want)
		}
	}
}

func TestSetEqualsAFreshService(t *testing.T) {
	announced, unannounced := 0, 0
	eachTown(t, 15, func(t *testing.T, s *Street, rng *rand.Rand) {
		p, x := s.problem, s.problem.Idle()
		service, player, day := s.NewService(x), s.NewPlayer(), s.Day(1, 0)
		for step := range 12 {
			switch rng.IntN(4) {
			case 0:
				x = randomPlan(p, rng)
			case 1:
				x = problemtest.RandomOrders(p, 0, rng)
			default:
				x = problemtest.Scramble(p, x, 3, rng)
			}
			service.Set(x)
			fresh := s.NewService(x)
			for b, got := range service.beliefs {
				want := fresh.beliefs[b]
				if !reflect.DeepEqual(got.boards, want.boards) || !slices.Equal(got.byPeriod, want.byPeriod) || !slices.Equal(got.onwardFloor, want.onwardFloor) {
					t.Fatalf("step %d: the boards or the floors of belief %d differ", step, b)
				}
			}
			if got, want := player.Play(service, day), s.NewPlayer().Play(fresh, day); got != want {
				t.Fatalf("step %d:\n after Set %+v\n     fresh %+v", step, got, want)
			}
			if service.isAnnounced() {
				announced++
			} else {
				unannounced++
			}
		}
	})
	if announced == 0 || unannounced == 0 {
		t.Errorf("%d plans could be announced whole and %d could not, want some of each", announced, unannounced)
	}
}

// playAll plays and replays a plan, and checks that nobody is lost and that no figure has overflowed.
func playAll(t *testing.T, p *problem.Problem, x island.Individual) plan.Cost {
	t.Helper()
	s := New(p)
	service, player, day := s.NewService(p.Idle()), s.NewPlayer(), s.Day(1, 0)
	outlook, recording, reach := service.Outlook(), player.Record(service, day), new(Reach)
	service.Set(x)
	service.FindReach(reach, outlook)
	gain, _ := player.Replay(service, reach, recording)
	c := player.Play(service, day)
	if math.Abs(c.Delivered+c.GaveUp-c.Passengers) > 1e-9*c.Passengers || !(min(c.Waiting, c.Transfer, c.Riding, c.Delayed) >= 0) || !(math.Abs(gain) < math.Inf(1)) {
		t.Errorf("got %+v, and a replayed gain of %v", c, gain)
	}
	return c
}

func TestExtremeDays(t *testing.T) {
	replace := func(file, old, text string) func(problemtest.Files) {
		return func(f problemtest.Files) { f[file] = strings.Replace(f[file], old, text, 1) }
	}
	for _, c := range []struct {
		name, scenario string
		edit           func(problemtest.Files)
		passengers     float64 // at least
	}{
		{"no passengers", "", func(f problemtest.Files) {
			f["demand.csv"] = "origin,destination,per_hour,start,end\nA,E,60,20:00,21:00\n"
		}, 0},
		{"no runs", "", func(f problemtest.Files) {
			replace("feed/frequencies.txt", "12:00:00", "07:20:00")(f)
			replace("scenario.yaml", "reserve:", "# ")(f)
		}, 40},
		{"runs of one call", "incidents: [{kind: cancellation, trip: bus}]", nil, 40},
		{"links that take no time", "", func(f problemtest.Files) {
			f["feed/stop_times.txt"] = strings.NewReplacer("06:05", "06:00", "06:15", "06:10").Replace(f["feed/stop_times.txt"])
		}, 40},
		{"a loop", "", replace("feed/stop_times.txt", "D,4", "B,4"), 40},
		{"the most noise", "street: {noise: 10, dwell: 10}\nincidents: [{kind: slowdown, routes: [\"1\"], factor: 100}]", nil, 40},
		{
			"delays that add up from tram to tram", "incidents:\n" + strings.Repeat("  - {kind: delay, trip: bus, stop: C, by: 24h}\n", 1000),
			func(f problemtest.Files) {
				replace("feed/routes.txt", "1,1,3", "1,1,0")(f)
				replace("feed/frequencies.txt", ",600", ",10")(f)
			}, 40,
		},
	} {
		t.Run(c.name, func(t *testing.T) {
			files := smallTown(c.scenario)
			if c.edit != nil {
				c.edit(files)
			}
			p := problemtest.Compile(t, files.Write(t))
			if got := playAll(t, p, randomPlan(p, rand.New(rand.NewPCG(1, 1)))).Passengers; got < c.passengers || (got == 0) != (c.passengers == 0) {
				t.Errorf("%v people travel, want about %v", got, c.passengers)
			}
		})
	}
}

// All of them board one bus, which takes longer than a time can hold.
func TestHugeDemandTravelsInParties(t *testing.T) {
	files := problemtest.OneLine("capacity: {bus: 1000000000}\nstreet: {dwell: 10}")
	files["demand.csv"] = "origin,destination,per_hour,start,end\n" + strings.Repeat("A,E,10000000,08:00,08:10\n", 100)
	p := problemtest.Compile(t, files.Write(t))
	s := New(p)
	day := s.Day(1, 0)
	c := s.NewPlayer().Play(s.NewService(p.Idle()), day)
	if want := day.traffic.Volume * 1e9 / 6; math.Abs(c.Delivered/want-1) > 0.01 || float64(len(day.travellers)) > 1.01*day.traffic.Volume*MostPeople {
		t.Errorf("%d people stand for %.0f who arrive, want %.0f", len(day.travellers), c.Delivered, want)
	}
	if ride, want := c.Riding/c.Delivered, float64(lastSecond)/60; math.Abs(ride/want-1) > 0.01 {
		t.Errorf("they ride %.0f minutes, want about %.0f", ride, want)
	}
}

func TestPlansThatWereCarriedOver(t *testing.T) {
	committed := 0
	for seed := range uint64(10) {
		rng, s := rand.New(rand.NewPCG(seed, 2)), problemtest.Load(t, problemtest.Town(seed, problemtest.Small).Write(t))
		first, err := problem.Compile(s, nil)
		if err != nil {
			t.Fatal(err)
		}
		j := forecast.NewJudge(first)
		earlier, _, err := j.Outcome(j.WithinLimits(problemtest.Scramble(first, randomPlan(first, rng), 30, rng)))
		if err != nil {
			t.Fatal(err)
		}
		s.Now += 400
		later, err := problem.Compile(s, earlier.Plan)
		if err != nil {
			t.Fatal(err)
		}
		playAll(t, later, later.Standing())
		playAll(t, later.Calm(), nil)
		for _, run := range later.Runs {
			committed += run.Committed
		}
	}
	if committed == 0 {
		t.Error("no bus was on a detour")
	}
}
