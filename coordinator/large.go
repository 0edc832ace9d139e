package coordinator

import (
	"context"
	"runtime"

	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/search/finish"
	"github.com/archipel/archipel/internal/search/race"
	"github.com/archipel/archipel/internal/search/series"
)

// weighingShare is the most of a large job's finishing time that goes to the orders' worths.
const weighingShare = 1.0 / 3

// finishesAsLarge reports whether finishLarge will do for a plan. What drivers already have
// needs the day with no incident, and a loss on the forecast needs orders to be dropped.
func (g *byOrders) finishesAsLarge(x series.Plan) bool {
	return g.sketchesOnly && len(g.expander.Standing) == 0 && g.nothing != nil && len(x.Orders) > 0 && g.judge.Gain(x.Vehicles) >= 0
}

// finishLarge answers with a plan that was chosen on the sketch. There is time to try only that
// one on the street, and memory only for the street or the forecast, so it lets go of the judge first.
func (g *byOrders) finishLarge(ctx context.Context, x series.Plan) (*plan.Outcome, error) {
	out, listing, err := g.describe(x.Vehicles)
	if err != nil {
		return nil, err
	}
	g.keepUnchecked(out, x.Vehicles)
	g.attempt("noting what each order is worth", func() {
		weighing, cancel := finish.BeforeStreet(ctx, g.pace(), weighingShare)
		defer cancel()
		finish.WeighOrders(weighing, g.judge.Evaluator, x.Vehicles, out.Plan, listing.Orders)
		finish.WarnOfWorths(out.Plan)
	})
	g.keepUnchecked(out, x.Vehicles)
	cost := race.Cost(g.Problem, x, g.damage)

	g.judge, g.judgeBroken = nil, true
	runtime.GC()
	g.attempt("trying the plan on the street", func() { finish.OnStreet(ctx, g.Problem, x.Vehicles, out.Plan, g.pace()) })
	if out.Plan.Street == nil || out.Plan.Street.Gain > cost {
		return out, nil
	}
	g.nothing.Plan.Warn(func(l language.Language) string { return l.Say("warning.does_not_pay") })
	return g.nothing, nil
}
