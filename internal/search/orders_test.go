package search

import (
	"bytes"
	"context"
	"math"
	"slices"
	"testing"

	"github.com/archipel/archipel/config"
	"github.com/archipel/archipel/internal/model/forecast"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/search/race"
	"github.com/archipel/archipel/internal/testenv/problemtest"
	"github.com/archipel/archipel/island"
	"github.com/archipel/archipel/migration"
)

// orderTask returns a task in a town that limits its orders.
func orderTask(t *testing.T, mode string, generations int) Task {
	task := newTask(problemtest.Compile(t, problemtest.Town(1, problemtest.Small).Write(t)), generations)
	task.Search.Mode, task.Shared = mode, race.NewShared(task.Problem, task.Search.Seed)
	return task
}

// runOrders returns a task's last report, having checked that its plan keeps the limit and has the gain that it states.
func runOrders(ctx context.Context, t *testing.T, task Task) (last plan.IslandReport) {
	t.Helper()
	task.Report = func(r plan.IslandReport) { last = r }
	Run(ctx, task)
	e := task.Shared.Coding().NewExpander()
	x, err := e.Scheme.Decode(last.Genes, e.Idle)
	if err != nil {
		t.Fatal(err)
	}
	expanded := e.Expand(x)
	if gain := forecast.NewEvaluator(task.Problem).Gain(expanded.Vehicles); !last.Done || math.Abs(gain-last.Gain) > 1e-3 || expanded.Said() > e.Limit {
		t.Errorf("the last report states %v for %d orders that gain %v; done: %v", last.Gain, expanded.Said(), gain, last.Done)
	}
	return last
}

func TestASearchOverOrdersGainsAndDependsOnItsSeedAlone(t *testing.T) {
	for _, mode := range []string{config.Memetic, config.Paper} {
		task := orderTask(t, mode, 4)
		first, again := runOrders(t.Context(), t, task), runOrders(t.Context(), t, task)
		if first.Score <= 0 || !bytes.Equal(first.Genes, again.Genes) || first.Score != again.Score || first.Evaluations != again.Evaluations {
			t.Errorf("%s: the same task scores %v and then %v", mode, first.Score, again.Score)
		}
	}
}

func TestACancelledSearchOverOrdersStillReports(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if last := runOrders(ctx, t, orderTask(t, config.Memetic, 0)); last.Generations != 0 {
		t.Errorf("last report: %+v", last)
	}
}

func TestOrdersMigrateAndAreChecked(t *testing.T) {
	task := orderTask(t, config.Memetic, 4)
	good := runOrders(t.Context(), t, task)
	task.Search.Mode, task.Search.Generations = config.Paper, 1
	task.Port = &recordingPort{inbox: []migration.Migrant{
		{Gain: 1e9, Genes: []byte("not genes")}, {Gain: 1e9, Genes: []byte{}}, {Gain: good.Score, Genes: good.Genes},
	}}
	if last := runOrders(t.Context(), t, task); last.MigrantsAccepted != 1 || last.MigrantsDropped != 2 {
		t.Errorf("%d migrants accepted and %d dropped, want 1 and 2", last.MigrantsAccepted, last.MigrantsDropped)
	}
}

// countedMovements counts the questions about a movement from a cell to itself, which only ARI's graph asks.
type countedMovements struct {
	island.Movements
	byARI *int
}

func (m countedMovements) Arc(from, to int) (int, bool) {
	if from == to {
		*m.byARI++
	}
	return m.Movements.Arc(from, to)
}

func TestThePapersModeCallsARI(t *testing.T) {
	task, byARI := orderTask(t, config.Paper, 5), 0
	scheme := task.Shared.Coding().Scheme
	for r := range scheme {
		scheme[r].Movements = countedMovements{scheme[r].Movements, &byARI}
	}
	runOrders(t.Context(), t, task)
	if byARI == 0 {
		t.Error("ARI was never called")
	}
}

func operator(r plan.IslandReport, name, scoredOn string) plan.Operator {
	if i := slices.IndexFunc(r.Operators, func(o plan.Operator) bool { return o.Name == name && o.ScoredOn == scoredOn }); i >= 0 {
		return r.Operators[i]
	}
	return plan.Operator{}
}

func TestEachModeUsesAndCountsItsOperators(t *testing.T) {
	for mode, names := range map[string][]string{
		config.Paper:   {island.ColumnCrossover, island.Mutation, island.ARI},
		config.Memetic: {island.RowCrossover, island.Mutation, island.ARI, "new detour"},
	} {
		last := runOrders(t.Context(), t, orderTask(t, mode, 20))
		for _, name := range names {
			drafts, proven := operator(last, name, plan.OnSketch), operator(last, name, plan.OnStreet)
			if drafts.Tries+proven.Tries == 0 || drafts.Improvements > drafts.Tries || (drafts.Gain > 0) != (drafts.Improvements > 0) {
				t.Errorf("%s: %s has %+v and %+v", mode, name, drafts, proven)
			}
		}
		if grafts := operator(last, island.Graft, plan.OnStreet).Tries; (grafts > 0) != (mode == config.Memetic) {
			t.Errorf("%s: %d grafts", mode, grafts)
		}
	}
}

func TestWithNoCrossoverNothingIsCrossed(t *testing.T) {
	task := orderTask(t, config.Memetic, 10)
	good := runOrders(t.Context(), t, task)
	task.Search.PCross, task.Index = 0, 1
	task.Port = &recordingPort{inbox: []migration.Migrant{{Gain: good.Score, Genes: good.Genes}}}
	for _, o := range runOrders(t.Context(), t, task).Operators {
		if o.Name == island.Graft || o.Name == island.RowCrossover || o.Name == island.ColumnCrossover {
			t.Errorf("%+v", o)
		}
	}
}

func TestALargeProblemIsOnlySketched(t *testing.T) {
	task := orderTask(t, config.Memetic, 5)
	task.Shared.SketchesOnly = true
	var last plan.IslandReport
	task.Report = func(r plan.IslandReport) { last = r }
	Run(t.Context(), task)
	if last.Evaluations != 0 || last.Estimates == 0 || last.Generations != 5 || last.Score <= 0 || last.Gain < last.Score || last.Days == 0 {
		t.Errorf("last report: %+v", last)
	}
}
