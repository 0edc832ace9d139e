package finish

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/archipel/archipel/internal/model/forecast"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/model/sketch"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/search/ordermoves"
	"github.com/archipel/archipel/internal/search/race"
	"github.com/archipel/archipel/internal/search/series"
	"github.com/archipel/archipel/internal/testenv/problemtest"
	"github.com/archipel/archipel/island"
)

// judged returns the file of the plan that Judge makes of some finalists.
func judged(ctx context.Context, t *testing.T, p *problem.Problem, finalists ...island.Individual) *plan.Plan {
	t.Helper()
	shared, j := race.NewShared(p, 1), forecast.NewJudge(p)
	e := shared.Coding().NewExpander()
	var plans []series.Plan
	for _, x := range finalists {
		plans = append(plans, e.Read(x))
	}
	verdict := Judge(ctx, Judging{Shared: shared, Expander: e, Forecast: j.Evaluator, Seed: 1}, plans)
	out, listing, err := j.Outcome(verdict.Plan.Vehicles)
	if err != nil {
		t.Fatal(err)
	}
	verdict.Annotate(out.Plan, listing.Orders)
	return out.Plan
}

const (
	mayHold   = "flexibility: [{modes: [bus], hold: 8m}]\n"
	cancelled = "incidents: [{kind: cancellation, trip: bus, start_time: \"08:20\"}]\n"
)

// oneLine compiles problemtest.OneLine, in which drivers may have an earlier plan.
func oneLine(t *testing.T, rest string, earlier *plan.Plan) *problem.Problem {
	t.Helper()
	p, err := problem.Compile(problemtest.Load(t, problemtest.OneLine(rest).Write(t)), earlier)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func fileOf(t *testing.T, p *problem.Problem, x island.Individual) *plan.Plan {
	t.Helper()
	out, _, err := forecast.NewJudge(p).Outcome(x)
	if err != nil {
		t.Fatal(err)
	}
	return out.Plan
}

func evenHeadway(t *testing.T, p *problem.Problem) island.Individual {
	return withHold(t, p, p.Idle(), "08:10:00", 0, 5)
}

// holdsOf lists the holds of a plan in which each order is one, as the times at which they start.
func holdsOf(pl *plan.Plan) string {
	var times []string
	for _, o := range pl.Orders {
		times = append(times, strings.TrimSpace(plan.Clock("", o.Time)+" "+string(o.Status)))
	}
	return strings.Join(times, ", ")
}

func ended(t *testing.T) context.Context {
	ctx, cancel := context.WithTimeout(t.Context(), 0)
	t.Cleanup(cancel)
	return ctx
}

func TestTheBestFinalistWinsAndLosesItsHarmfulOrder(t *testing.T) {
	p := oneLine(t, mayHold+cancelled, nil)
	tooShort, withHarm := withHold(t, p, p.Idle(), "08:10:00", 0, 1), withHold(t, p, evenHeadway(t, p), "08:00:00", 1, 1)
	for name, finalists := range map[string][]island.Individual{"second": {tooShort, evenHeadway(t, p)}, "with harm": {withHarm}} {
		pl := judged(t.Context(), t, p, finalists...)
		if holdsOf(pl) != "08:10" || math.Abs(pl.Gain-evenHeadwayGain) > 0.01 || pl.Street.Gain <= 0 || len(pl.Warnings) > 0 {
			t.Fatalf("%s: holds at %s gain %v, and %+v on the street; %v", name, holdsOf(pl), pl.Gain, pl.Street, pl.Warnings)
		}
		// What is left is worth the same, whether or not it was first measured beside another order.
		alone := judged(t.Context(), t, p, evenHeadway(t, p)).Orders[0]
		if o := pl.Orders[0]; o.WorthIsForecast || *o.Worth != *alone.Worth {
			t.Errorf("%s: the hold is worth %v, and alone %v", name, *o.Worth, *alone.Worth)
		}
	}
}

func TestActionCostAndWeightsDecideButTheStreetGainIsBeforeTheCost(t *testing.T) {
	gains := map[string]float64{}
	const dear, weighted = "action_cost: 100", "action_cost: 100\nweights: {regularity: 20}"
	for _, rest := range []string{"action_cost: 0", "action_cost: 10", dear, weighted} {
		p := oneLine(t, mayHold+cancelled+rest, nil)
		gains[rest] = judged(t.Context(), t, p, evenHeadway(t, p)).Street.Gain
	}
	if free := gains["action_cost: 0"]; free <= 0 || gains["action_cost: 10"] != free || gains[dear] != 0 || gains[weighted] < 5*free {
		t.Errorf("the street gains are %v", gains)
	}
}

func TestAnOrderMustWinItsShareOfTheDamage(t *testing.T) {
	// Closing the last stop but one strands a crowd, for which the hold does nothing.
	files := problemtest.OneLine(mayHold + `incidents:
  - {kind: cancellation, trip: bus, start_time: "08:20"}
  - {kind: stop_closure, stops: [D], end: "12:00"}`)
	for crowd, want := range map[string]string{"1": "08:10", "600": ""} {
		p := problemtest.Compile(t, files.With("demand.csv", files["demand.csv"]+"D,E,"+crowd+"\n").Write(t))
		if pl := judged(t.Context(), t, p, evenHeadway(t, p)); holdsOf(pl) != want {
			t.Errorf("against a damage of %.0f the holds are at %q, want %q", pl.Damage, holdsOf(pl), want)
		}
	}
}

func TestWithNoTimeTheForecastStandsInAndSaysSo(t *testing.T) {
	p := oneLine(t, mayHold+cancelled, nil)
	pl := judged(ended(t), t, p, withHold(t, p, evenHeadway(t, p), "08:00:00", 1, 1))
	if holdsOf(pl) != "08:10" || pl.Street != nil || !pl.Orders[0].WorthIsForecast || len(pl.Warnings) != 1 {
		t.Errorf("got the orders %+v, %+v on the street, and the warnings %v", pl.Orders, pl.Street, pl.Warnings)
	}
}

func TestStandingOrdersStayWhileTheyAnswerAnIncident(t *testing.T) {
	first := oneLine(t, mayHold+cancelled, nil)
	earlier := fileOf(t, first, evenHeadway(t, first))
	const elsewhere = "incidents: [{kind: stop_closure, stops: [D], end: \"12:00\"}]\n"
	for rest, want := range map[string]string{cancelled: "08:10 kept", "": "", elsewhere: ""} {
		for _, ctx := range []context.Context{t.Context(), ended(t)} {
			if pl := judged(ctx, t, oneLine(t, mayHold+rest, earlier)); holdsOf(pl) != want || pl.Gain < 0 {
				t.Errorf("with %q the holds are %q, want %q; the gain is %v", rest, holdsOf(pl), want, pl.Gain)
			}
		}
	}
}

func TestAShuttleThatOnlyAddsServiceIsWithdrawn(t *testing.T) {
	const spare = "flexibility: []\nreserve: [{id: s, count: 1, stop: A, available: \"08:05\", reach: 30000, may_serve: [A, B, C, D, E]}]\n"
	earlier := &plan.Plan{Trips: []plan.Trip{{Vehicle: "s-1", Calls: []plan.Call{{StopID: "A"}, {StopID: "B"}}}}}
	for _, rest := range []string{"", "incidents: [{kind: stop_closure, stops: [D], end: \"12:00\"}]"} {
		files := problemtest.OneLine(spare + "links: links.csv\n" + rest)
		files["demand.csv"], files["links.csv"] = "origin,destination,per_hour\nA,B,400\n", "from,to,seconds\nA,B,300\n"
		p, err := problem.Compile(problemtest.Load(t, files.Write(t)), earlier)
		if err != nil {
			t.Fatal(err)
		}
		if gain, pl := fileOf(t, p, p.Standing()).Gain, judged(t.Context(), t, p); gain <= 0 || len(pl.Orders) > 0 {
			t.Errorf("with %q, a shuttle that gains %v leaves %d orders", rest, gain, len(pl.Orders))
		}
	}
}

func TestWithdrawalsKeepToTheLimitAndSayWhatIsLeft(t *testing.T) {
	first := oneLine(t, mayHold+cancelled, nil)
	earlier := fileOf(t, first, withHold(t, first, withHold(t, first, evenHeadway(t, first), "08:00:00", 1, 1), "08:00:00", 2, 2))
	pl := judged(t.Context(), t, oneLine(t, mayHold+"max_orders: 2", earlier))
	if len(pl.Orders) != 1 || pl.Orders[0].Worth == nil || !slices.ContainsFunc(pl.Warnings, func(w string) bool { return strings.Contains(w, "max_orders") }) {
		t.Errorf("of three orders %d are left, with the warnings %v", len(pl.Orders), pl.Warnings)
	}
}

// The finalists are drawn with no regard to their gain, so most of their orders are weak.
func TestWhateverTheFinalistEachOrderEarnsItsPlace(t *testing.T) {
	given, dropped := 0, 0
	for seed := range uint64(8) {
		p, rng := problemtest.Compile(t, problemtest.Town(seed, problemtest.Small).Write(t)), rand.New(rand.NewPCG(seed, 0))
		e := series.New(p).NewExpander()
		proposer := ordermoves.New(e, sketch.New(p, 1))
		x := proposer.FullPlan(rng)
		for range 6 {
			e.Repair(x)
			if next := proposer.Propose(x, 0, rng); next != nil {
				x = next
			}
		}
		finalist, ctx := e.Repair(x), ended(t)
		if seed < 2 { // the street takes far longer
			ctx = t.Context()
		}
		pl := judged(ctx, t, p, finalist.Vehicles)
		given, dropped = given+len(pl.Orders), dropped+len(finalist.Orders)-len(pl.Orders)
		if pl.Gain < 0 || len(pl.Orders) > p.MaxOrders {
			t.Errorf("town %d: %d orders gain %v", seed, len(pl.Orders), pl.Gain)
		}
		for _, o := range pl.Orders {
			if *o.Worth < 0.005*pl.Headline().Damage {
				t.Errorf("town %d: an order is worth %v of a damage of %v", seed, *o.Worth, pl.Headline().Damage)
			}
		}
	}
	if given == 0 || dropped == 0 {
		t.Errorf("%d orders were given and %d dropped", given, dropped)
	}
}

func TestOrdersWithNoLimitGetTheirWorthOnTheForecast(t *testing.T) {
	p := oneLine(t, mayHold+cancelled+"max_orders: unlimited", nil)
	j, x := forecast.NewJudge(p), evenHeadway(t, p)
	out, listing, err := j.Outcome(x)
	if err != nil {
		t.Fatal(err)
	}
	order := &out.Plan.Orders[0]
	WeighOrders(ended(t), j.Evaluator, x, out.Plan, listing.Orders)
	if order.Worth != nil {
		t.Error("an order was weighed with no time left")
	}
	WeighOrders(t.Context(), j.Evaluator, x, out.Plan, listing.Orders)
	if order.Worth == nil || math.Abs(*order.Worth-evenHeadwayGain-p.ActionCost) > 0.01 || !order.WorthIsForecast {
		t.Errorf("got %+v", order)
	}
}

func TestAnOrderThatMayBeUnluckyIsLeftToTheForecast(t *testing.T) {
	p := oneLine(t, mayHold+cancelled, nil)
	noTime, cancel := context.WithCancel(t.Context())
	cancel()
	for standardError, stays := range map[float64]bool{20: true, 1: false} {
		shared, f := race.NewShared(p, 1), forecast.NewEvaluator(p)
		e := shared.Coding().NewExpander()
		j := &judge{Judging: Judging{Shared: shared, Expander: e, Forecast: f}, whole: t.Context(), problem: p, series: judgedDays(1), damage: f.Damage()}
		j.Plan, j.report = e.Read(evenHeadway(t, p)), &report{trial: newTrial(p), wanted: usualDays}
		j.worths = map[orderKey]worth{keyOf(&j.Plan.Orders[0]): {minutes: -10, error: standardError, days: 4, isCurrent: true}}
		j.dropWeakOrders(noTime)
		if (len(j.Plan.Orders) == 1) != stays {
			t.Errorf("an order that is worth -10 ± %v on four days leaves %d orders", standardError, len(j.Plan.Orders))
		}
	}
}

func TestAFewNoisyDaysDoNotCondemnAPlanThatTheyFavour(t *testing.T) {
	for _, c := range []struct {
		saved          []float64
		exceeds, tells bool
	}{
		{[]float64{100, 110}, true, true},
		{[]float64{-100, 20}, false, true},
		{[]float64{-100, 300}, false, false},
		{slices.Repeat([]float64{-100, 300}, 4), false, true},
	} {
		if exceeds, tells := clearlyExceeds(c.saved, 10); exceeds != c.exceeds || tells != c.tells {
			t.Errorf("%v gives %v and %v", c.saved, exceeds, tells)
		}
	}
}
