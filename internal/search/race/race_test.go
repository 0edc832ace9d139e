package race

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/archipel/archipel/internal/model/forecast"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/search/ordermoves"
	"github.com/archipel/archipel/internal/search/series"
	"github.com/archipel/archipel/internal/testenv/problemtest"
	"github.com/archipel/archipel/island"
)

func newEvaluator(p *problem.Problem) *Evaluator {
	sh, f := NewShared(p, 1), forecast.NewEvaluator(p)
	return sh.NewEvaluator(f, sh.NewSketcher(f.Damage()))
}

func near(a, b float64) bool { return a == b || math.Abs(a-b) < 1e-3 }

// The second evaluator never races, and so gives the true scores.
func TestARaceGivesTheScoreOrElseLessThanTheRivals(t *testing.T) {
	won, gaveUp := 0, 0
	for seed := range uint64(3) {
		p, rng := problemtest.Compile(t, problemtest.Town(seed, problemtest.Small).Write(t)), rand.New(rand.NewPCG(seed, 0))
		racer, plain := newEvaluator(p), newEvaluator(p)
		proposer, rival := ordermoves.New(racer.Expander, racer.shared.Survey()), racer.Idle
		for race := range 45 {
			if race == 15 {
				racer.TakeMoreDays()
				plain.TakeMoreDays()
			}
			x := proposer.Propose(rival, 0, rng)
			if x == nil {
				continue
			}
			racer.Repair(x)
			got, score, toBeat := racer.Race(x, rival), plain.Evaluate(x), plain.Evaluate(rival)
			switch {
			case near(got, score) && got > toBeat:
				rival, won = x, won+1
				racer.Settle(x)
			case near(got, score):
			case got < racer.Evaluate(rival):
				gaveUp++
			default:
				t.Fatalf("town %d: a race gives %v to a plan that scores %v, against one that scores %v", seed, got, score, toBeat)
			}
		}
	}
	if won == 0 || gaveUp == 0 {
		t.Errorf("%d races were won, and %d given up", won, gaveUp)
	}
}

const cancelled = "incidents: [{kind: cancellation, trip: bus, start_time: \"08:20\"}]\n"

// evenHeadway returns an evaluator for a cancelled 08:20, and the individual that holds the 08:10 for 5 min.
// On the forecast that wins 25 minutes of waiting, and the damage is 100 of them.
func evenHeadway(t *testing.T, rest string) (*Evaluator, island.Individual) {
	e := newEvaluator(problemtest.Compile(t, problemtest.OneLine(cancelled+"flexibility: [{modes: [bus], hold: 8m}]\n"+rest).Write(t)))
	return e, holdTheSecondBus(e)
}

func holdTheSecondBus(e *Evaluator) island.Individual {
	l, at := e.Lines[0], e.Problem.Now+10*60
	return e.Idle.With(l.First, l.WithWindow(e.Idle[l.First].WithCell(1, island.Cell{Served: true, Epsilon: 5}), at, at))
}

func TestAScoreIsTheWeightedGainLessTheInstructionsAndTheOrders(t *testing.T) {
	onStreet := map[string]float64{}
	for rest, want := range map[string]float64{
		"":                         2*25 - 10 - 0.005*2*100,
		"action_cost: 30":          2*25 - 30 - 0.005*2*100,
		"weights: {regularity: 6}": 6*25 - 10 - 0.005*6*100,
	} {
		e, x := evenHeadway(t, rest)
		if got := e.Evaluate(x); !near(got, want) {
			t.Errorf("with %q the score on the forecast is %v, want %v", rest, got, want)
		}
		for e.TakeMoreDays() {
		}
		onStreet[rest] = e.Evaluate(x)
	}
	if usual := onStreet[""]; !near(onStreet["action_cost: 30"], usual-20) || onStreet["weights: {regularity: 6}"] < 2*usual || usual <= 0 {
		t.Errorf("the scores on the street are %v", onStreet)
	}
}

func TestAHoldThatWinsAsMuchWithNoIncidentHasNoScore(t *testing.T) {
	// The timetable has no 08:20, so holding the 08:10 wins on any day.
	files := problemtest.OneLine(`flexibility: [{modes: [bus], hold: 8m}]
incidents: [{kind: delay, trip: bus, start_time: "08:00", stop: C, by: 2m}]`)
	files["feed/frequencies.txt"] = "trip_id,start_time,end_time,headway_secs\nbus,06:00:00,08:15:00,600\nbus,08:30:00,12:00:00,600\n"
	e := newEvaluator(problemtest.Compile(t, files.Write(t)))
	x := holdTheSecondBus(e)
	if gain := e.ForecastGain(x); gain <= 0 || !math.IsInf(e.Evaluate(x), -1) || e.Race(x, e.Idle) >= 0 {
		t.Errorf("a hold that gains %v scores %v", gain, e.Evaluate(x))
	}
}

func TestAScoreThatWasCutShortIsNotRemembered(t *testing.T) {
	plain, x := evenHeadway(t, "")
	plain.TakeMoreDays()
	for allowed := range 4 {
		e, _ := evenHeadway(t, "")
		e.TakeMoreDays()
		e.Evaluate(e.Idle)
		left := allowed
		e.BeforeWork = func() bool {
			left--
			return left >= 0
		}
		if raced, scored := e.Race(x, e.Idle), e.Evaluate(x); !(raced < 0) || !math.IsInf(scored, -1) {
			t.Errorf("with time for %d steps, a race gives %v and the score is %v", allowed, raced, scored)
		}
		e.BeforeWork = nil
		if got, want := e.Evaluate(x), plain.Evaluate(x); !near(got, want) {
			t.Errorf("after %d steps and a stop the score is %v, want %v", allowed, got, want)
		}
	}
}

// twoClosures returns what is shared for a line that is closed at both ends, with a group of spare buses at each.
func twoClosures(t *testing.T, rest string) *Shared {
	files := problemtest.OneLine(`incidents:
  - {kind: closure, routes: ["1"], from: A, to: B, end: "11:00"}
  - {kind: closure, routes: ["1"], from: D, to: E, end: "11:00"}
flexibility: []
reserve:
  - {id: west, count: 4, stop: A, available: "08:00", hold: 20m, reach: 6000, may_serve: [A, B]}
  - {id: east, count: 4, stop: D, available: "08:00", hold: 20m, reach: 6000, may_serve: [D, E]}
` + rest)
	files["demand.csv"] = "origin,destination,per_hour\nA,B,200\nD,E,100\n"
	return NewShared(problemtest.Compile(t, files.Write(t)), 1)
}

// shuttling returns the individual in which some groups run their shuttles.
func shuttling(c *series.Coding, groups ...int) island.Individual {
	x := c.Idle
	for _, group := range groups {
		s := c.Shuttles[group]
		x = x.With(s.First, s.WithStops(x[s.First], slices.Concat(s.Places...)))
	}
	return x
}

func TestPlansAreJoinedDistrictByDistrict(t *testing.T) {
	sh := twoClosures(t, "")
	c := sh.Coding()
	plans := []island.Individual{shuttling(c, 0), c.Idle, shuttling(c, 1)}
	if got := sh.Join(plans, sh.Damage(), func() bool { return true }); sh.Districts().Count != 2 || !got.Equal(shuttling(c, 0, 1)) {
		t.Errorf("in %d districts the joined plan has %d orders", sh.Districts().Count, len(c.NewExpander().Expand(got).Orders))
	}
	if got := sh.Join(plans, sh.Damage(), func() bool { return false }); !got.Equal(plans[0]) {
		t.Error("with no time, the joined plan is not the first")
	}
}

func TestASketcherDropsTheWeakestOrderAndScreensForTheBest(t *testing.T) {
	sh := twoClosures(t, "max_orders: 1")
	c, k := sh.Coding(), sh.NewSketcher(sh.Damage())
	both := shuttling(c, 0, 1)
	k.Repair(both)
	if !both.Equal(shuttling(c, 0)) {
		t.Error("the busier shuttle was not the one that stayed")
	}
	if got := k.best([]island.Individual{slices.Clone(c.Idle), shuttling(c, 1), shuttling(c, 0)}); got != 2 {
		t.Errorf("plan %d is the best of the brood", got)
	}
}
