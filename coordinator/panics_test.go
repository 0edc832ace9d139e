package coordinator

import (
	"context"
	"math"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/archipel/archipel/internal/model/forecast"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/migration"
)

// breakingTransport carries no migrants. Once trigger is closed, it makes one island panic.
type breakingTransport struct {
	island  string
	trigger <-chan struct{}
}

func (b breakingTransport) Open(island string) migration.Port {
	if island != b.island {
		return breakingPort{}
	}
	return breakingPort{b.trigger}
}

type breakingPort struct{ trigger <-chan struct{} }

func (breakingPort) Send([]migration.Migrant) {}
func (breakingPort) Close()                   {}

func (p breakingPort) Receive() []migration.Migrant {
	select {
	case <-p.trigger:
		panic("broken on purpose")
	default:
		return nil
	}
}

// checkSurvived checks that a plan warns of one panic, and has the gain that it states.
func checkSurvived(t *testing.T, job Job, pl *plan.Plan, what string) {
	t.Helper()
	warnings := slices.DeleteFunc(slices.Clone(pl.Warnings), func(w string) bool { return !strings.Contains(w, "internal error") })
	if len(warnings) != 1 || !strings.HasPrefix(warnings[0], what+" failed") || strings.Contains(warnings[0], "\n") {
		t.Errorf("want a warning of one line that %s failed, got %q", what, pl.Warnings)
	}
	again, err := forecast.Check(job.Problem, pl)
	if err != nil {
		t.Fatal(err)
	}
	if pl.Gain <= 0 || math.Abs(again.Plan.Gain-pl.Gain) > 1e-6 {
		t.Errorf("the plan states a gain of %v, and has one of %v", pl.Gain, again.Plan.Gain)
	}
}

func TestTheOnlyIslandsPanicKeepsTheBestPlan(t *testing.T) {
	eachSearch(t, func(t *testing.T, limit string) {
		p := closedSection(t, limit)
		trigger, shown, logged := make(chan struct{}), 0.0, 0
		breakIsland := sync.OnceFunc(func() { close(trigger) })
		job := newJob(p, math.MaxInt32)
		job.Transport = breakingTransport{"test/1", trigger}
		job.Panicked = func(error) { logged++ }
		job.Progress = func(now Progress) {
			shown = now.Gain
			if shown > 0 {
				breakIsland()
			}
		}
		pl := solve(t.Context(), t, job)
		checkSurvived(t, job, pl, "island test/1")
		if limit == vehicleByVehicle && pl.Gain < shown || logged != 1 {
			t.Errorf("gain %v after %v was shown; Panicked was called %d times", pl.Gain, shown, logged)
		}
	})
}

func TestTheOtherIslandsGoOnAfterAPanic(t *testing.T) {
	eachSearch(t, func(t *testing.T, limit string) {
		p := closedSection(t, limit)
		atOnce := make(chan struct{})
		close(atOnce)
		for _, island := range []string{"test/1", "test/2"} { // the first has the judge's evaluator
			job := newJob(p, 40)
			job.Islands, job.Transport = 2, breakingTransport{island, atOnce}
			pl := solve(t.Context(), t, job)
			checkSurvived(t, job, pl, "island "+island)
			if pl.Search.StoppedBy != plan.StoppedByGenerations || pl.Search.Generations != 40 {
				t.Errorf("stopped by %s after %d generations", pl.Search.StoppedBy, pl.Search.Generations)
			}
		}
	})
}

func TestAPanicInTheCoordinatorsOwnGoroutineKeepsTheBestPlan(t *testing.T) {
	eachSearch(t, func(t *testing.T, limit string) {
		p := closedSection(t, limit)
		job := newJob(p, math.MaxInt32)
		job.Progress = func(now Progress) {
			if now.Gain > 0 {
				panic("broken on purpose")
			}
		}
		checkSurvived(t, job, solve(t.Context(), t, job), "the search")
	})
}

func TestAPanicInTheFinishingWorkKeepsTheBestPlan(t *testing.T) {
	for step, c := range map[string]struct {
		limit    string
		sabotage func(*solver)
	}{
		"joining the islands' plans":     {vehicleByVehicle, func(s *solver) { s.judge = nil }},
		"gathering the islands' plans":   {"", func(s *solver) { s.judge = nil }},
		"trying the plans on the street": {"", func(s *solver) { s.shared = nil }},
	} {
		t.Run(step, func(t *testing.T) {
			job := newJob(closedSection(t, c.limit), 2)
			var best Progress
			job.Progress = func(now Progress) { best = now }
			solve(t.Context(), t, job)

			job.Islands, job.Remote, job.Start = 0, make(chan plan.IslandReport), [][]byte{best.Genes}
			s := newSolver(job, newKeeper(t.Context()))
			s.start(t.Context())
			c.sabotage(s) // its next use panics
			out, err := s.goal.finish(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			out.Plan.Warnings = s.warnings
			checkSurvived(t, job, out.Plan, step)
			if c.limit == vehicleByVehicle && out.Plan.Gain < best.Gain {
				t.Errorf("gain %v, and %v before the panic", out.Plan.Gain, best.Gain)
			}
		})
	}
}

func TestAPanicBeforeAnyPlanIsAnError(t *testing.T) {
	if _, err := Run(context.Background(), newJob(nil, 1)); err == nil || !strings.Contains(err.Error(), "internal error") {
		t.Errorf("got %v", err)
	}
}
