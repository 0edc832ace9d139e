package main

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/archipel/archipel/internal/demo"
	"github.com/archipel/archipel/internal/model/forecast"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/output"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/testenv"
	"github.com/archipel/archipel/internal/testenv/problemtest"
)

var large = flag.Bool("large", false, "test on the largest reference network too, and search on every one")

func isLarge(path string) bool { return strings.HasPrefix(filepath.Base(path), "mexico") }

// networks returns the reference files that match, less those of the largest network unless
// they are asked for. That one takes minutes, and is run as a measurement.
func networks(t *testing.T, pattern string) []string {
	return slices.DeleteFunc(glob(t, pattern), func(path string) bool { return isLarge(path) && !*large })
}

// isSearched reports whether a test searches on a real network, or only reads and scores it. A search takes
// half a minute on most, so unless all are asked for, a small network and a dense one stand for the rest.
func isSearched(path string) bool {
	name := filepath.Base(path)
	return *large || strings.HasPrefix(name, "bart") || strings.HasPrefix(name, "milan")
}

// eachShared runs a test, in parallel, on each reference file that matches.
func eachShared(t *testing.T, pattern string, test func(t *testing.T, path string)) {
	eachOf(t, networks(t, filepath.Join(testenv.Shared(t, "scenarios"), pattern)), test)
}

func eachOf(t *testing.T, paths []string, test func(t *testing.T, path string)) {
	root := testenv.Shared(t, "scenarios")
	for _, path := range paths {
		t.Run(path[len(root)+1:], func(t *testing.T) {
			t.Parallel()
			test(t, path)
		})
	}
}

// byVehicle asks for the plan that is best on the forecast, with no limit on its orders.
const byVehicle = "--max-orders=unlimited"

// solved returns the plan of a repeatable search, after checking its feeds and its
// score. The flags must limit the generations.
func solved(t *testing.T, scenario string, flags ...string) *plan.Plan {
	t.Helper()
	out := t.TempDir()
	runArchipel(t, append([]string{"solve", scenario, "--out", out, "--seed=1", "--islands=1", noHurry}, flags...)...)
	checkRealtime(t, scenario, out)
	checkWithReferee(t, scenario, out)
	return planIn(t, out)
}

// checkWithReferee has the referee score the plan in a folder. It does so in a
// subtest, so that without the referee the rest of the test still counts.
func checkWithReferee(t *testing.T, scenario, folder string) {
	t.Run("referee", func(t *testing.T) { testenv.Agree(t, scenario, filepath.Join(folder, output.PlanName)) })
}

func TestBothModesReachTheOptimum(t *testing.T) {
	best := map[string]float64{"regularity.yaml": 40, "connection.yaml": 198, "diversion.yaml": 3131.53, "crowding.yaml": 0}
	eachShared(t, "tiny/*.yaml", func(t *testing.T, scenario string) {
		for _, mode := range []string{"memetic", "paper"} {
			if got, want := solved(t, scenario, byVehicle, "--generations=500", "--mode", mode).Gain, best[filepath.Base(scenario)]; math.Abs(got-want) > 0.01 {
				t.Errorf("%s: the gain is %.2f, want %.2f", mode, got, want)
			}
		}
	})
}

func TestTheRefereeAgreesOnEdgeCases(t *testing.T) {
	eachShared(t, "edges/*/scenario.yaml", func(t *testing.T, scenario string) {
		explanation, _, _ := strings.Cut(string(read(t, scenario)), "\n")
		p := solved(t, scenario, byVehicle, "--generations=100")
		if p.Gain < 0 || strings.Contains(strings.ToLower(explanation), "no gain") && p.Actions > 0 {
			t.Errorf("%d actions gain %.2f, in this case: %s", p.Actions, p.Gain, explanation)
		}
	})
}

// A short search must win a third as much as the reference plan, which a long hill
// climb found. Where there is no such plan, it must win back a tenth of the damage.
func TestTheRefereeAgreesOnRealNetworks(t *testing.T) {
	eachOf(t, slices.DeleteFunc(glob(t, testenv.Shared(t, "scenarios")+"/*.yaml"), func(path string) bool { return !isSearched(path) }), func(t *testing.T, scenario string) {
		generations := "10"
		if isLarge(scenario) {
			generations = "2"
		}
		p := solved(t, scenario, byVehicle, "--generations", generations)
		least := p.Damage / 10
		folder, name := filepath.Split(strings.TrimSuffix(scenario, ".yaml"))
		if reference, err := os.ReadFile(filepath.Join(folder, "plans", name+".json")); err == nil {
			least = testenv.ParseVerdict(t, reference).Gain / 3
		}
		t.Logf("the gain is %.0f, and must be at least %.0f", p.Gain, least)
		if least <= 0 || p.Gain < least {
			t.Fail()
		}
	})
}

// forTheReferee returns a folder in which demo finds its scenario without the streets.
func forTheReferee(t *testing.T) string {
	out := t.TempDir()
	if err := os.WriteFile(filepath.Join(out, demo.Scenario), testenv.WithoutRoads(demo.Files()[demo.Scenario]), 0o666); err != nil {
		t.Fatal(err)
	}
	return out
}

func TestTheDemoWinsBackATenthOfItsDamage(t *testing.T) {
	for _, limit := range []string{byVehicle, "--max-orders=scenario"} {
		out := forTheReferee(t)
		runArchipel(t, "demo", "--out", out, limit, "--seed=1", "--islands=2", "--generations=10", noHurry)
		scenario := filepath.Join(out, demo.Scenario)
		checkRealtime(t, scenario, out)
		checkWithReferee(t, scenario, out)
		if p := planIn(t, out); p.Gain < p.Damage/10 {
			t.Errorf("%s: the plan wins back only %.0f of %.0f", limit, p.Gain, p.Damage)
		}
	}
}

func TestEvaluateAgreesOnReferencePlans(t *testing.T) {
	eachShared(t, "tiny/*.plan.json", func(t *testing.T, plan string) {
		evaluatesAlike(t, strings.TrimSuffix(plan, ".plan.json")+".yaml", plan)
	})
	for _, pattern := range []string{"plans/*.json", "orders/*.json"} {
		eachShared(t, pattern, func(t *testing.T, plan string) {
			evaluatesAlike(t, testenv.Shared(t, "scenarios", strings.TrimSuffix(filepath.Base(plan), ".json")+".yaml"), plan)
		})
	}
}

// evaluatesAlike fails the test unless the referee accepts a plan, and agrees with evaluate
// on its gain, its instructions and its orders. It returns the orders.
func evaluatesAlike(t *testing.T, scenario, plan string) orderCounts {
	t.Helper()
	theirs, err := testenv.RunReferee(t, scenario, plan)
	if err != nil {
		t.Fatal(err)
	}
	ours := runArchipel(t, "evaluate", scenario, plan, "--json")
	got, want := testenv.ParseVerdict(t, ours), testenv.ParseVerdict(t, theirs)
	if err := want.Agrees(got.Baseline.Total, got.Gain); err != nil || got.Actions != want.Actions {
		t.Errorf("%v; %d actions, and the referee counts %d", err, got.Actions, want.Actions)
	}
	orders := parseScore(t, ours).Orders
	if want := parseScore(t, theirs).Orders; orders != want {
		t.Errorf("the orders are %+v, and the referee counts %+v", orders, want)
	}
	return orders
}

// writeRandomPlan returns the path of a plan that breaks no rule.
func writeRandomPlan(t *testing.T, p *problem.Problem, rng *rand.Rand) string {
	x := p.Idle()
	if len(x) > 0 {
		x = problemtest.Scramble(p, problemtest.RandomOrders(p, 8, rng), rng.IntN(10), rng)
	}
	j := forecast.NewJudge(p)
	out, _, err := j.Outcome(j.WithinLimits(x))
	if err != nil {
		t.Fatal(err)
	}
	return problemtest.WritePlan(t, out.Plan)
}

func TestTheRefereeCountsTheSameOrdersInRandomPlans(t *testing.T) {
	scenarios := glob(t, testenv.Shared(t, "scenarios")+"/edges/*/scenario.yaml")
	for seed := range uint64(20) {
		scenarios = append(scenarios, problemtest.Town(seed, problemtest.Small).Write(t))
	}
	var most orderCounts
	for seed, scenario := range scenarios {
		t.Run(fmt.Sprint("scenario ", seed), func(t *testing.T) {
			p, rng := problemtest.Compile(t, scenario), rand.New(rand.NewPCG(uint64(seed), 1))
			for range 3 {
				n := evaluatesAlike(t, scenario, writeRandomPlan(t, p, rng))
				most = orderCounts{Detours: max(most.Detours, n.Detours), Holds: max(most.Holds, n.Holds), Shuttles: max(most.Shuttles, n.Shuttles)}
			}
		})
	}
	if min(most.Detours, most.Holds, most.Shuttles) < 3 {
		t.Errorf("no plan has more than %+v", most)
	}
}

func TestTheRefereeAcceptsADefaultSolve(t *testing.T) {
	solve := func(t *testing.T, scenario string) (orders int) {
		p := solved(t, scenario, "--generations=3")
		if n := evaluatesAlike(t, scenario, problemtest.WritePlan(t, p)).Total; n > 12 || n != len(p.Orders) || p.Gain < 0 {
			t.Errorf("the referee counts %d orders; the plan lists %d, and gains %.2f", n, len(p.Orders), p.Gain)
		}
		return len(p.Orders)
	}
	for _, pattern := range []string{"tiny/*.yaml", "edges/*/scenario.yaml"} {
		eachShared(t, pattern, func(t *testing.T, scenario string) { solve(t, scenario) })
	}
	eachShared(t, "bart-bus-bridge.yaml", func(t *testing.T, scenario string) {
		if solve(t, scenario) == 0 {
			t.Error("a long closure gets no order")
		}
	})
}
