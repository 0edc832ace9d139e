package coordinator

import (
	"math"
	"testing"

	"github.com/archipel/archipel/internal/model/forecast"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/search"
	"github.com/archipel/archipel/internal/search/race"
	"github.com/archipel/archipel/migration"
)

// finishSketched searches a small problem as if it were large, and finishes the job with that island as a worker's.
func finishSketched(t *testing.T, falsify func(*plan.IslandReport)) *plan.Plan {
	p := closedSection(t, "")
	job, shared := newJob(p, 5), race.NewShared(p, 1)
	shared.SketchesOnly = true
	var last plan.IslandReport
	search.Run(t.Context(), search.Task{
		Problem: p, Search: job.Search, Migration: job.Migration, Worker: "worker", Island: "worker/1", Shared: shared,
		Port: migration.NewMemory(migration.None, 1).Open("worker/1"), Report: func(r plan.IslandReport) { last = r },
	})
	falsify(&last)

	job.Islands, job.Remote = 0, make(chan plan.IslandReport)
	s := newSolver(job, newKeeper(t.Context()))
	s.start(t.Context())
	s.sketchesOnly = true
	s.readRemote(last, true)
	s.goal.verifyBestClaim()
	if s.best.gain == last.Gain {
		t.Errorf("the best gain so far is the sketch's, %v", last.Gain)
	}
	out, err := s.goal.finish(t.Context())
	if err != nil || len(s.warnings) > 0 {
		t.Fatal(err, s.warnings)
	}
	reading, _ := p.Read(out.Plan.Trips)
	if gain := forecast.NewEvaluator(p).Gain(reading.Individual); math.Abs(gain-out.Plan.Gain) > gainTolerance {
		t.Errorf("the plan states a gain of %v, and has %v", out.Plan.Gain, gain)
	}
	return out.Plan
}

func TestASketchedPlanIsForecastAndTriedOnTheStreet(t *testing.T) {
	pl := finishSketched(t, func(*plan.IslandReport) {})
	checkWinsOnTheStreet(t, pl)
	for _, o := range pl.Orders {
		if o.Worth == nil || !o.WorthIsForecast {
			t.Errorf("%q has no worth on the forecast", o.Text)
		}
	}
}

func TestASketchedPlanThatIsNotValidIsLeftOut(t *testing.T) {
	if pl := finishSketched(t, func(r *plan.IslandReport) { r.Genes = []byte("not genes") }); pl.Gain < 0 {
		t.Errorf("the gain is %v", pl.Gain)
	}
}
