package coordinator

import (
	"math"
	"testing"
	"testing/synctest"
	"time"

	"github.com/archipel/archipel/internal/model/forecast"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/migration"
)

// stallingTransport carries no migrants. It holds each island up for an hour after its first generation.
type stallingTransport struct{ breakingPort }

func (s stallingTransport) Open(string) migration.Port { return s }

func (stallingTransport) Receive() []migration.Migrant {
	time.Sleep(time.Hour)
	return nil
}

// The only island has the judge's evaluator, so no finishing work can start. The clock is a fake one.
func TestAStalledSolverDoesNotDelayTheAnswer(t *testing.T) {
	eachSearch(t, func(t *testing.T, limit string) {
		p := closedSection(t, limit)
		synctest.Test(t, func(t *testing.T) {
			job, searched := newJob(p, 0), 0
			job.Transport, job.Deadline = stallingTransport{}, time.Now().Add(10*time.Second)
			job.Searched = func() { searched++ }
			pl := solve(t.Context(), t, job)
			late := time.Since(job.Deadline)
			time.Sleep(2 * time.Hour) // the island ends

			if late > 500*time.Millisecond || searched != 1 || pl.Search.StoppedBy != plan.StoppedByTimeLimit || !warns(pl, "final checks") {
				t.Errorf("%v late, Searched called %d times, stopped by %s, warnings %q", late, searched, pl.Search.StoppedBy, pl.Warnings)
			}
			again, err := forecast.Check(p, pl)
			if err != nil {
				t.Fatal(err)
			}
			if pl.Gain <= 0 || math.Abs(again.Plan.Gain-pl.Gain) > gainTolerance || pl.Orders[0].Text == "" {
				t.Errorf("the plan states a gain of %v, and has %v: %+v", pl.Gain, again.Plan.Gain, pl.Orders)
			}
		})
	})
}

func TestTheLatestAnswerIsGivenWhenItIsDue(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		k, began := newKeeper(t.Context()), time.Now()
		first, second := new(plan.Outcome), new(plan.Outcome)
		go func() {
			k.offer(answer{outcome: first, due: began.Add(time.Minute)})
			time.Sleep(time.Second)
			k.offer(answer{outcome: second, due: began.Add(time.Hour)})
		}()
		if given := k.await(); given.outcome != second || time.Since(began) != time.Hour {
			t.Errorf("after %v; it is the second: %v", time.Since(began), given.outcome == second)
		}
	})
}

func TestLoadEndsTheSearchSooner(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		idle := budget{start: time.Now(), deadline: time.Now().Add(time.Minute), assignment: 4 * time.Second, afterwards: time.Second, slowdown: 1}
		loaded := idle
		loaded.slowdown = 4
		// The final score takes 12 s for 3, and the caller's work 4 s for 1.
		if sooner := idle.searchLeft(0) - loaded.searchLeft(0); sooner != 12*time.Second {
			t.Errorf("%v sooner", sooner)
		}
	})
}
