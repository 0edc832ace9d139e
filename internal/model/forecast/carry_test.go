package forecast

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/testenv/problemtest"
)

// later carries a plan over to another time, and returns what still stands of it.
func later(t *testing.T, files problemtest.Files, earlier *plan.Plan, now string) (*Judge, *plan.Outcome) {
	t.Helper()
	moved := problemtest.Files{}
	for name, text := range files {
		moved[name] = strings.Replace(text, `now: "08:00"`, `now: "`+now+`"`, 1)
	}
	s := problemtest.Load(t, moved.Write(t))
	// What is carried over must not look like damage to a worker.
	p := problemtest.CompileAndStore(t, s, earlier)
	j := NewJudge(p)
	out, _, err := j.Outcome(j.WithinLimits(p.Standing()))
	if err != nil {
		t.Fatal(err)
	}
	// The new plan holds all that is needed to score it again.
	p, err = problem.CompileFor(s, out.Plan)
	if err != nil {
		t.Fatal(err)
	}
	if again, err := Check(p, out.Plan); err != nil {
		t.Fatalf("at %s: %v", now, err)
	} else if again.Plan.Regulated != out.Plan.Regulated {
		t.Fatalf("at %s the plan costs %+v, and on its own %+v", now, out.Plan.Regulated, again.Plan.Regulated)
	}
	return j, out
}

func itineraries(trips []plan.Trip) string {
	var list []string
	for _, trip := range trips {
		var calls []string
		for _, c := range trip.Calls {
			calls = append(calls, c.StopID+" "+c.Departure[:5])
		}
		list = append(list, trip.Vehicle+trip.StartTime+": "+strings.Join(calls, ", "))
	}
	return strings.Join(list, "; ")
}

func TestWhatWasCarriedOutStays(t *testing.T) {
	files := problemtest.OneLine(freedoms)
	for _, c := range []struct {
		name  string
		first plan.Trip
		times []string
		want  string
	}{
		{"a hold makes the bus late", trip("08:00", "A++ B C+ D E"), []string{"08:03", "08:04"}, "08:00:00: B 08:07, C 08:13, D 08:18, E 08:23"},
		{"and stays late", trip("08:00", "A++ B C D+ E"), []string{"08:03", "08:04", "08:08"}, "08:00:00: C 08:12, D 08:18, E 08:23"},
		{"a detour is finished", trip("08:00", "A B X C+ D E"), []string{"08:06", "08:08"}, "08:00:00: X 08:22, C 08:23, D 08:28, E 08:33"},
		{"a spare bus goes on", trip("s-1", "A B++ C"), []string{"08:05", "08:18"}, "s-1: B 08:19, C 08:36"},
		{"a spare bus has not left", trip("s-1", "A+++++ B"), []string{"08:02"}, "s-1: A 08:05, B 08:22"},
	} {
		t.Run(c.name, func(t *testing.T) {
			out, err := check(t, files, c.first)
			if err != nil {
				t.Fatal(err)
			}
			for _, now := range c.times {
				_, out = later(t, files, out.Plan, now)
			}
			if got := itineraries(out.Plan.Trips); got != c.want || !out.Plan.Instructions[0].Given {
				t.Errorf("got %s, want %s as given; warnings %q", got, c.want, out.Plan.Warnings)
			}
		})
	}
}

func TestAnIdleSpareBusStaysWhereItEnded(t *testing.T) {
	files := problemtest.OneLine(freedoms)
	out, _ := check(t, files, trip("s-1", "A B"))
	_, out = later(t, files, out.Plan, "08:20")
	j, _ := later(t, files, out.Plan, "08:25")
	if spare := j.Vehicle(j.Buses[0].First).Spare; j.Stops[spare.Stop].ID != "B" || spare.Available.Clock() != "08:25" {
		t.Errorf("the bus is free at %s from %s, want B and 08:25", j.Stops[spare.Stop].ID, spare.Available)
	}
}

func TestWithdrawingAnInstructionCostsAnAction(t *testing.T) {
	files := problemtest.OneLine(freedoms)
	out, _ := check(t, files, trip("08:10", "A C D E")) // nobody uses B
	j, _ := later(t, files, out.Plan, "08:01")
	if keep, withdraw := j.Evaluate(j.Standing()), j.Evaluate(j.Idle()); keep != 0 || withdraw != -j.ActionCost {
		t.Errorf("keeping scores %v and withdrawing %v, want 0 and %v", keep, withdraw, -j.ActionCost)
	}
}

func TestAnyPlanCanBeCarriedOver(t *testing.T) {
	for seed := range uint64(20) {
		t.Run(fmt.Sprint("town ", seed), func(t *testing.T) {
			files := problemtest.Town(seed, problemtest.Small)
			j := NewJudge(problemtest.Compile(t, files.Write(t)))
			out, _, _ := j.Outcome(randomPlan(j, 30, rand.New(rand.NewPCG(seed, 4))))
			if _, same := later(t, files, out.Plan, "08:00"); same.Plan.Gain != out.Plan.Gain {
				t.Errorf("at the same time it gains %v, not %v; warnings %q", same.Plan.Gain, out.Plan.Gain, same.Plan.Warnings)
			}
			for _, now := range []string{"08:01", "08:03", "08:06"} {
				_, out = later(t, files, out.Plan, now)
			}
		})
	}
}
