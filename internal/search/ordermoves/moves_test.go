package ordermoves

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/archipel/archipel/internal/model/forecast"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/model/sketch"
	"github.com/archipel/archipel/internal/search/series"
	"github.com/archipel/archipel/internal/testenv/problemtest"
	"github.com/archipel/archipel/island"
)

func newProposer(p *problem.Problem) *Proposer {
	var survey *sketch.Model
	if sketch.Suits(p) {
		survey = sketch.New(p, 1)
	}
	return New(series.New(p).NewExpander(), survey)
}

func checkScheme(t *testing.T, m *Proposer, x island.Individual, source string) {
	t.Helper()
	for r, row := range x {
		if err := m.Scheme[r].Check(row); err != nil {
			t.Fatalf("%s: row %d: %v", source, r, err)
		}
	}
}

// wander takes every proposal, checks it, and counts the moves by name. It returns its last plan.
func wander(t *testing.T, m *Proposer, rng *rand.Rand, fired map[string]int) series.Plan {
	x := m.FullPlan(rng)
	for _, first := range append(FirstPlans(m.Expander), x) {
		checkScheme(t, m, first, "a first plan")
	}
	last := m.Repair(x)
	for range 300 {
		genes := m.Scheme.Encode(x)
		y := m.Propose(x, 0, rng)
		if !slices.Equal(genes, m.Scheme.Encode(x)) {
			t.Fatalf("%s changes the individual that it is given", allMoves[m.move].name)
		}
		if y == nil {
			continue
		}
		checkScheme(t, m, y, allMoves[m.move].name)
		fired[allMoves[m.move].name]++
		m.Learn(rng.NormFloat64())
		x, last = y, m.Repair(y)
	}
	return last
}

// wanderTwice wanders in a scenario, and then again five minutes into the plan that this gave.
func wanderTwice(t *testing.T, files problemtest.Files, seed uint64, fired map[string]int) {
	p, rng := problemtest.Compile(t, files.Write(t)), rand.New(rand.NewPCG(seed, 0))
	out, _, err := forecast.NewJudge(p).Outcome(wander(t, newProposer(p), rng, fired).Vehicles)
	if err != nil {
		t.Fatal(err)
	}
	files["scenario.yaml"] = strings.Replace(files["scenario.yaml"], `now: "08:00"`, `now: "08:05"`, 1)
	p, err = problem.Compile(problemtest.Load(t, files.Write(t)), out.Plan)
	if err != nil {
		t.Fatal(err)
	}
	wander(t, newProposer(p), rng, fired)
}

func TestEveryMoveFiresAndObeysTheScheme(t *testing.T) {
	fired := map[string]int{}
	for seed := range uint64(10) {
		t.Run(fmt.Sprint("town ", seed), func(t *testing.T) { wanderTwice(t, problemtest.Town(seed, problemtest.Small), seed, fired) })
	}
	for _, mv := range allMoves {
		if fired[mv.name] == 0 {
			t.Errorf("%q was never proposed", mv.name)
		}
	}
}

func TestMovesCopeWithTinyProblems(t *testing.T) {
	const (
		cancelled = "incidents: [{kind: cancellation, trip: bus, start_time: \"08:20\"}]\n"
		free      = "flexibility: [{modes: [bus], hold: 2m, may_skip: [all], may_serve: [X], reach: 20000, max_extra: 60m}]\n"
		rigid     = "flexibility: []\n"
	)
	reserve := func(count int, stops string) string {
		return fmt.Sprintf("reserve: [{id: s, count: %d, stop: A, reach: 30000, may_serve: [%s]}]\n", count, stops)
	}
	twoStops := problemtest.OneLine(cancelled + free)
	twoStops["feed/stop_times.txt"] = "trip_id,arrival_time,departure_time,stop_id,stop_sequence\nbus,06:00:00,06:00:00,A,1\nbus,06:20:00,06:20:00,E,2\n"
	loop := problemtest.OneLine(cancelled + free)
	loop["feed/stop_times.txt"] += "bus,06:25:00,06:25:00,B,6\nbus,06:30:00,06:30:00,C,7\nbus,06:35:00,06:35:00,A,8\n"
	for name, c := range map[string]struct {
		files    problemtest.Files
		hasMoves bool
	}{
		"no rows":             {problemtest.OneLine(cancelled + rigid), false},
		"no incident":         {problemtest.OneLine(free + reserve(2, "A, E")), false},
		"one stop to serve":   {problemtest.OneLine(cancelled + rigid + reserve(2, "A")), false},
		"no instruction":      {problemtest.OneLine(cancelled + free + reserve(2, "A, E") + "max_actions: 0"), false},
		"one bus":             {problemtest.OneLine(cancelled + rigid + reserve(1, "A, E")), true},
		"one order":           {problemtest.OneLine(cancelled + free + reserve(3, "A, C, E") + "max_orders: 1"), true},
		"one place":           {problemtest.OneLine(cancelled + rigid + reserve(2, "all")), true},
		"a line of two stops": {twoStops, true},
		"a loop":              {loop, true},
	} {
		t.Run(name, func(t *testing.T) {
			fired := map[string]int{}
			wanderTwice(t, c.files, 1, fired)
			if len(fired) > 0 != c.hasMoves {
				t.Errorf("the moves were %v", fired)
			}
		})
	}
}

func TestOutAndBackServesEachStopOnceAndTurnsAtTheLast(t *testing.T) {
	rng, shapes := rand.New(rand.NewPCG(1, 1)), map[string]bool{}
	for range 200 {
		via := outAndBack([]int16{1, 2, 3, 4}, rng)
		turn, back := slices.Index(via, 4), slices.Clone(via)
		slices.Reverse(back)
		if !slices.Equal(slices.Sorted(slices.Values(via)), []int16{1, 2, 3, 4}) || !slices.IsSorted(via[:turn+1]) || !slices.IsSorted(back[:4-turn]) {
			t.Fatalf("the bus calls at %v", via)
		}
		shapes[fmt.Sprint(via)] = true
	}
	if len(shapes) != 8 {
		t.Errorf("%d of the 8 ways were drawn", len(shapes))
	}
}
