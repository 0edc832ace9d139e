package forecast

import (
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"testing"

	"github.com/archipel/archipel/internal/model/assign"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/model/timetable"
	"github.com/archipel/archipel/internal/testenv"
	"github.com/archipel/archipel/internal/testenv/problemtest"
	"github.com/archipel/archipel/island"
)

// fromNothing assigns the passengers of a plan with no earlier state.
func fromNothing(p *problem.Problem, x island.Individual) *assign.Assignment {
	clock := timetable.NewClock(&p.Timetable)
	for r, row := range x {
		clock.Set(p.Rows[r].RunIndex, p.Vehicle(r).AppendVisits(nil, row))
	}
	clock.Update()
	return assign.New(p.Network(), clock.Times)
}

// compareWithFull scores a chain of random plans, keeping some, and holds each to a full
// evaluation.
func compareWithFull(t *testing.T, p *problem.Problem, steps int, rng *rand.Rand) (refused float64) {
	e, x := NewEvaluator(p), p.Idle()
	for step := range steps {
		y := problemtest.Scramble(p, x, 1+rng.IntN(3)*rng.IntN(4), rng)
		if rng.IntN(3) == 0 {
			e.Estimate(problemtest.Scramble(p, x, 2, rng))
		}
		clear(e.memo)
		if math.IsInf(e.Evaluate(y), -1) {
			continue
		}
		got, want := e.passengers.Cost(), fromNothing(p, y).Cost()
		if got != want {
			t.Fatalf("step %d:\n from the anchor %+v\n from nothing    %+v", step, got, want)
		}
		refused += got.Refused
		if rng.IntN(2) == 0 {
			e.Settle(y)
			x = y
		}
	}
	return refused
}

func TestIncrementalMatchesFull(t *testing.T) {
	refused := 0.0
	for seed := range uint64(40) {
		size, steps := problemtest.Small, 50
		if seed%5 == 0 {
			size, steps = problemtest.Large, 25
		} else if seed%2 == 0 {
			size = problemtest.Odd
		}
		t.Run(fmt.Sprint("town ", seed), func(t *testing.T) {
			p := problemtest.Compile(t, problemtest.Town(seed, size).Write(t))
			refused += compareWithFull(t, p, steps, rand.New(rand.NewPCG(seed, 1)))
		})
	}
	if refused == 0 {
		t.Error("no vehicle was ever full")
	}
}

func TestIncrementalMatchesFullOnARealNetwork(t *testing.T) {
	p := problemtest.Compile(t, testenv.Shared(t, "scenarios", "milan-metro-closure.yaml"))
	compareWithFull(t, p, 20, rand.New(rand.NewPCG(1, 1)))
}

// randomPlan returns a plan that breaks no rule.
func randomPlan(j *Judge, rounds int, rng *rand.Rand) island.Individual {
	x := j.Idle()
	for range rounds {
		if y := problemtest.Scramble(j.Problem, x, 4, rng); j.rowPastLimit(y) == noRow {
			x = y
		}
	}
	return x
}

// agreeOnRandomPlan also reads the plan back from its file's form.
func agreeOnRandomPlan(t *testing.T, path string, rounds int, seed uint64) {
	j := NewJudge(problemtest.Compile(t, path))
	out, _, err := j.Outcome(randomPlan(j, rounds, rand.New(rand.NewPCG(seed, 2))))
	if err != nil {
		t.Fatal(err)
	}
	pl := out.Plan
	v := testenv.Agree(t, path, problemtest.WritePlan(t, pl))
	if math.Abs(v.Gain-pl.Gain) > 1e-6*v.Baseline.Total || math.Abs(v.Damage-pl.Damage) > 1e-6*v.Baseline.Total {
		t.Errorf("gain %f and damage %f; the referee has %f and %f", pl.Gain, pl.Damage, v.Gain, v.Damage)
	}
	if pl.Actions == 0 || pl.Actions != v.Actions || pl.Actions != len(pl.Instructions) {
		t.Errorf("%d actions and %d instructions; the referee counts %d", pl.Actions, len(pl.Instructions), v.Actions)
	}
	p, err := problem.CompileFor(problemtest.Load(t, path), pl)
	if err != nil {
		t.Fatal(err)
	}
	if again, err := Check(p, pl); err != nil || again.Plan.Gain != pl.Gain {
		t.Errorf("read back, the plan does not gain %f: %v", pl.Gain, err)
	}
}

func TestRefereeAgreesOnRandomPlans(t *testing.T) {
	for seed := range uint64(30) {
		t.Run(fmt.Sprint("town ", seed), func(t *testing.T) {
			agreeOnRandomPlan(t, problemtest.Town(seed, problemtest.Small).Write(t), 30, seed)
		})
	}
	for _, name := range []string{"bart-bus-bridge", "milan-metro-closure", "strasbourg-tram-closure"} {
		t.Run(name, func(t *testing.T) { agreeOnRandomPlan(t, testenv.Shared(t, "scenarios", name+".yaml"), 200, 1) })
	}
}

func TestEvaluatingAllocatesNothing(t *testing.T) {
	p := problemtest.Compile(t, problemtest.Town(1, problemtest.Large).Write(t))
	e, rng := NewEvaluator(p), rand.New(rand.NewPCG(1, 3))
	var plans []island.Individual
	for range 20 {
		plans = append(plans, problemtest.Scramble(p, p.Idle(), 3, rng))
	}
	allocations := testing.AllocsPerRun(3, func() {
		clear(e.memo)
		for _, x := range plans {
			e.Evaluate(x)
		}
	})
	if allocations > 0 || e.Evaluations() < len(plans) {
		t.Errorf("%v allocations in %d evaluations", allocations, e.Evaluations())
	}
}

func TestAPlanIsScoredOnce(t *testing.T) {
	p := problemtest.Compile(t, problemtest.OneLine("flexibility: [{modes: [bus], hold: 2m}]").Write(t))
	e := NewEvaluator(p)
	held := func() island.Individual {
		return p.Idle().With(2, p.Idle()[2].WithCell(0, island.Cell{Served: true, Epsilon: 1}))
	}
	if first, second := e.Evaluate(held()), e.Evaluate(held()); first != second || e.Evaluations() != 1 {
		t.Errorf("gains %v and %v in %d evaluations, want the same in 1", first, second, e.Evaluations())
	}
}

// With one line and room for everybody, nothing that an estimate leaves out can happen.
func TestEstimateIsExactOnOneLine(t *testing.T) {
	for _, weights := range []string{"", "weights: {regularity: 7}", "weights: {regularity: 0, punctuality: 3}"} {
		p := problemtest.Compile(t, problemtest.OneLine("flexibility: [{modes: [bus], hold: 4m}]\n"+weights).Write(t))
		e := NewEvaluator(p)
		for r, row := range p.Idle() {
			for cell := range p.Rows[r].End() {
				x := p.Idle().With(r, row.WithCell(cell, island.Cell{Served: true, Epsilon: 3}))
				if estimate, gain := e.Estimate(x), e.Evaluate(x); math.Abs(estimate-gain) > 1e-6 {
					t.Errorf("%q, row %d, cell %d: estimated %v, want %v", weights, r, cell, estimate, gain)
				}
			}
		}
	}
}

// In a town an estimate is rough, but it is closer for knowing the weights.
func TestEstimatesInTownsFollowTheWeights(t *testing.T) {
	for _, weights := range []string{"{regularity: 10}", "{transfer: 20}", "{punctuality: 6}"} {
		var knowing, ignoring float64 // sums of errors
		for seed := range uint64(4) {
			files := problemtest.Town(seed, problemtest.Small)
			files["scenario.yaml"] = regexp.MustCompile(`capacity: .*`).ReplaceAllString(files["scenario.yaml"], "capacity: {bus: 9999, tram: 9999}")
			usual := NewEvaluator(problemtest.Compile(t, files.Write(t)))
			files["scenario.yaml"] += "weights: " + weights
			e, rng := NewEvaluator(problemtest.Compile(t, files.Write(t))), rand.New(rand.NewPCG(seed, 5))
			for range 100 {
				x := problemtest.Scramble(e.Problem, e.Idle(), 1, rng)
				clear(e.memo)
				if estimate, gain := e.Estimate(x), e.Evaluate(x); !math.IsInf(gain, -1) {
					knowing, ignoring = knowing+math.Abs(estimate-gain), ignoring+math.Abs(usual.Estimate(x)-gain)
				}
			}
		}
		t.Logf("%s: errors of %.0f with the weights and %.0f without", weights, knowing, ignoring)
		if knowing >= ignoring {
			t.Errorf("%s: the estimates are no closer", weights)
		}
	}
}
