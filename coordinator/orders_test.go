package coordinator

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/archipel/archipel/internal/model/forecast"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/search/ordermoves"
	"github.com/archipel/archipel/internal/search/series"
)

// playbookReport returns a true report of the playbook's best orders.
func playbookReport(t *testing.T, p *problem.Problem) (best plan.IslandReport) {
	e, judge := series.New(p).NewExpander(), forecast.NewEvaluator(p)
	for _, x := range ordermoves.FirstPlans(e) {
		if gain := judge.Gain(e.Expand(x).Vehicles); gain > best.Gain {
			best = plan.IslandReport{Gain: gain, Score: gain, Genes: e.Scheme.Encode(x)}
		}
	}
	if best.Gain <= 0 {
		t.Fatal("the playbook has no orders that gain")
	}
	return best
}

// withWorkers returns a job with no island, which ends once it has read some last reports.
func withWorkers(p *problem.Problem, reports ...plan.IslandReport) Job {
	remote := make(chan plan.IslandReport, len(reports))
	for i, r := range reports {
		r.Worker, r.Island, r.Generations, r.Done = "worker", fmt.Sprint(i), 1, true
		remote <- r
	}
	job := newJob(p, 1)
	job.Islands, job.Remote = 0, remote
	return job
}

func warns(pl *plan.Plan, words string) bool {
	return slices.ContainsFunc(pl.Warnings, func(w string) bool { return strings.Contains(w, words) })
}

func checkWinsOnTheStreet(t *testing.T, pl *plan.Plan) {
	t.Helper()
	if len(pl.Orders) == 0 || pl.Gain <= 0 || pl.Street == nil || pl.Street.Gain <= 0 {
		t.Errorf("%d orders gain %v, and on the street %+v; warnings: %q", len(pl.Orders), pl.Gain, pl.Street, pl.Warnings)
	}
}

func TestOrdersKeepToTheirLimits(t *testing.T) {
	pl := solve(t.Context(), t, newJob(closedSection(t, "max_orders: 1\nmax_actions: 4\nnotice: 7m"), 5))
	checkWinsOnTheStreet(t, pl)
	if len(pl.Orders) != 1 || pl.Actions > 4 || pl.Instructions[0].Time < "08:07:00" {
		t.Errorf("%d orders: %+v", len(pl.Orders), pl.Instructions)
	}
}

func TestPastTheDeadlineThePlaybooksOrdersAreGivenUntried(t *testing.T) {
	p := closedSection(t, "")
	for islands := range 2 {
		job := newJob(p, 0)
		job.Islands, job.Deadline = islands, time.Now().Add(-time.Second)
		pl := solve(t.Context(), t, job)
		if len(pl.Orders) == 0 || pl.Gain <= 0 || pl.Search.StoppedBy != plan.StoppedByTimeLimit {
			t.Errorf("%d islands: %d orders gain %v, stopped by %s", islands, len(pl.Orders), pl.Gain, pl.Search.StoppedBy)
		}
		if pl.Street != nil || !warns(pl, "not tried on the street") {
			t.Errorf("%d islands: the street has %+v, and the warnings are %q", islands, pl.Street, pl.Warnings)
		}
		for _, o := range pl.Orders {
			if o.Worth == nil || !o.WorthIsForecast {
				t.Errorf("%d islands: %q does not have the forecast's worth", islands, o.Text)
			}
		}
	}
}

// The clock is a fake one, so that the days follow from the time that one is said to take.
func TestWhenTimeIsShortTheStreetGetsFewerDays(t *testing.T) {
	p := closedSection(t, "")
	finishWithin := func(limit time.Duration) (pl *plan.Plan) {
		synctest.Test(t, func(t *testing.T) {
			s := newSolver(withWorkers(p), newKeeper(t.Context()))
			s.start(t.Context())
			s.budget.day = time.Second
			ctx, cancel := context.WithTimeout(t.Context(), limit)
			defer cancel()
			out, err := s.goal.finish(ctx)
			if err != nil {
				t.Fatal(err)
			}
			pl = out.Plan
		})
		return pl
	}
	ample, short, none := finishWithin(time.Hour), finishWithin(10*time.Second), finishWithin(time.Second)
	checkWinsOnTheStreet(t, ample)
	checkWinsOnTheStreet(t, short)
	if t.Failed() {
		return
	}
	if warns(ample, "time ran short") || short.Street.Days >= ample.Street.Days || !warns(short, fmt.Sprintf("on %d days, not %d", short.Street.Days, ample.Street.Days)) {
		t.Errorf("%d days with %q, and %d days with %q", ample.Street.Days, ample.Warnings, short.Street.Days, short.Warnings)
	}
	if none.Gain <= 0 || none.Street != nil || !warns(none, "not tried on the street") {
		t.Errorf("with no time for a day: gain %v, street %+v, warnings %q", none.Gain, none.Street, none.Warnings)
	}
}

func TestAnInterruptGivesOrders(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	job := newJob(closedSection(t, ""), math.MaxInt32)
	job.Progress = func(now Progress) {
		if now.Gain > 0 {
			interrupt()
		}
	}
	pl := solve(ctx, t, job)
	if len(pl.Orders) == 0 || pl.Gain <= 0 || pl.Search.StoppedBy != plan.StoppedByInterrupt || pl.Street == nil && !warns(pl, "not tried on the street") {
		t.Errorf("%d orders gain %v, stopped by %s; street %+v, warnings %q", len(pl.Orders), pl.Gain, pl.Search.StoppedBy, pl.Street, pl.Warnings)
	}
}

func TestAJobResumesFromItsSavedOrders(t *testing.T) {
	p := closedSection(t, "")
	saved, first := playbookReport(t, p), true
	// A new island that has found nothing better than saying nothing leads the search.
	job := withWorkers(p, plan.IslandReport{Genes: []byte{}})
	job.Start = [][]byte{{255}, saved.Genes}
	job.Progress = func(now Progress) {
		if first && !slices.Equal(now.Genes, saved.Genes) {
			t.Errorf("the first plan shown gains %v, and the saved one %v", now.Gain, saved.Gain)
		}
		first = false
	}
	checkWinsOnTheStreet(t, solve(t.Context(), t, job))
}

func TestAFalseClaimDoesNotDisplaceGoodOrders(t *testing.T) {
	p := closedSection(t, "")
	honest, nothing := playbookReport(t, p), []byte{}
	honest.Days = 2
	for name, claim := range map[string]plan.IslandReport{
		"gain":      {Genes: nothing, Gain: 1e9, Score: 1e9, Days: 2},
		"genes":     {Genes: []byte{255}, Gain: 1e9, Score: 1e9, Days: 2},
		"score":     {Genes: nothing, Score: 1e9, Days: 2},
		"days":      {Genes: nothing, Days: 1e9},
		"no number": {Genes: nothing, Score: math.Inf(1), Days: 1e9},
	} {
		// As many islands make the claim as there is room for among the finalists.
		claims := slices.Repeat([]plan.IslandReport{claim}, mostFinalists)
		t.Run(name, func(t *testing.T) {
			job := withWorkers(p, append([]plan.IslandReport{honest}, claims...)...)
			job.Progress = func(now Progress) {
				if now.Gain > honest.Gain+gainTolerance {
					t.Errorf("a gain of %v was shown", now.Gain)
				}
			}
			checkWinsOnTheStreet(t, solve(t.Context(), t, job))
		})
		t.Run(name+" with no time for the street", func(t *testing.T) {
			job := withWorkers(p, append([]plan.IslandReport{honest}, claims...)...)
			job.Deadline = time.Now().Add(-time.Second)
			if pl := solve(t.Context(), t, job); len(pl.Orders) == 0 || pl.Gain <= 0 {
				t.Errorf("%d orders gain %v", len(pl.Orders), pl.Gain)
			}
		})
	}
}

func TestWithOnlyFalseClaimsThePlaybooksOrdersAreGiven(t *testing.T) {
	checkWinsOnTheStreet(t, solve(t.Context(), t, withWorkers(closedSection(t, ""), plan.IslandReport{Genes: []byte{255}, Gain: 1e9})))
}

func TestTheScoreOverMoreDaysLeads(t *testing.T) {
	p := closedSection(t, "")
	s := newSolver(withWorkers(p), newKeeper(t.Context()))
	s.start(t.Context())
	for _, r := range []plan.IslandReport{
		{Island: "flattered", Gain: 100, Score: 99},
		{Island: "second", Gain: 90, Score: 60, Days: 4},
		{Island: "first", Gain: 80, Score: 70, Days: 4},
		{Island: "far behind on the forecast", Gain: 10, Score: 80, Days: 8},
	} {
		r.Genes = []byte{}
		s.tracker.record(r, 0)
	}
	var got []string
	for _, is := range s.goal.(*byOrders).leaders() {
		got = append(got, is.Island)
	}
	if want := []string{"first", "second", "flattered", "far behind on the forecast"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}
