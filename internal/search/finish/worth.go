package finish

import (
	"context"
	"math"
	"slices"
	"strconv"

	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/model/forecast"
	"github.com/archipel/archipel/internal/model/orders"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/model/street"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/search/race"
	"github.com/archipel/archipel/island"
)

// worth is the gain that is lost without an order.
type worth struct {
	minutes float64
	error   float64 // its standard error
	days    int     // on the street; 0 if it is the forecast's
	// isCurrent is false once another order has been dropped since it was measured.
	isCurrent bool
}

// orderKey names an order from one reading of a plan to the next.
type orderKey struct {
	kind   plan.OrderKind
	change orders.Change
	first  orders.Part
}

func keyOf(o *orders.Order) orderKey { return orderKey{o.Kind, o.Change, o.Parts[0]} }

// dropWeakOrders takes out, the weakest first, each new or changed order that does not
// earn its place, and each kept one that is spent. An order that seems weak is measured
// again, on more days and in the plan as it then is, before it goes. If there is no time for
// that and its few days do not tell, the forecast decides.
func (j *judge) dropWeakOrders(ctx context.Context) {
	for settled := map[orderKey]bool{}; ; {
		j.measureWorths(ctx)
		i := j.weakest(ctx, settled)
		if i < 0 && j.refreshWorths(ctx) {
			continue
		}
		if i < 0 {
			return
		}
		o := &j.Plan.Orders[i]
		w := j.worths[keyOf(o)]
		if w.days > 0 && (w.days < j.report.wanted || !w.isCurrent) {
			if again, measured := j.streetWorth(ctx, o, min(2*w.days, j.report.wanted)); measured {
				j.worths[keyOf(o)] = again
				continue
			}
			if w.days < j.report.wanted && j.mayBeUnlucky(w) && j.Pace.allowsForecast(j.whole) {
				j.worths[keyOf(o)] = j.forecastWorth(o)
				continue
			}
		}
		if w.days == 0 && !w.isCurrent && j.Pace.allowsForecast(j.whole) {
			j.worths[keyOf(o)] = j.forecastWorth(o)
			continue
		}
		settled[keyOf(o)] = true
		j.drop(i)
	}
}

// mayBeUnlucky reports whether an order could well earn its place for all that its worth seems too low.
func (j *judge) mayBeUnlucky(w worth) bool { return w.minutes+clearly*w.error >= j.threshold() }

func (j *judge) threshold() float64 { return race.Threshold(max(j.damage, j.report.damage)) }

// weakest returns the index of the order of least worth among those that should go and
// are not settled, or -1. While the forecast's gain is below 0, all should.
func (j *judge) weakest(ctx context.Context, settled map[orderKey]bool) (weakest int) {
	weakest, least := -1, math.Inf(1)
	j.Forecast.Settle(j.Plan.Vehicles)
	losesOnForecast := j.Forecast.Gain(j.Plan.Vehicles) < 0
	for i := range j.Plan.Orders {
		key := keyOf(&j.Plan.Orders[i])
		w, measured := j.worths[key]
		if !measured && !j.Plan.Kept[i] || settled[key] || w.minutes >= least || j.Plan.Kept[i] && !j.mayWithdraw() {
			continue
		}
		if losesOnForecast || (!j.Plan.Kept[i] || j.ignoresTheIncident(ctx, i)) && !j.earnsItsPlace(i, w.minutes) {
			weakest, least = i, w.minutes
		}
	}
	return weakest
}

func (j *judge) mayWithdraw() bool { return !j.keepsStanding && j.Plan.Said() < j.Expander.Limit }

// spentShare is the share of what a kept order wins or loses that must be due to the incident.
// It is far below what a new order needs, so that planning again does not undo the last plan.
const spentShare = 0.1

// ignoresTheIncident reports whether an order on its own does about the same on the forecast with
// the incident as without. If a kept order also fails to earn its place, it is spent.
func (j *judge) ignoresTheIncident(ctx context.Context, order int) bool {
	key := keyOf(&j.Plan.Orders[order])
	if _, measured := j.worths[key]; !measured {
		return false
	}
	ignores, known := j.ignores[key]
	if !known && ctx.Err() == nil && j.knowsCalmDay {
		anyway := j.Shared.CalmGain(j.Plan, order)
		alone := j.Forecast.GainBeforeCost(orders.Alone(j.problem, j.Plan.Vehicles, j.Plan.Orders, order))
		ignores = math.Abs(alone-anyway) <= spentShare*math.Abs(anyway)+roundingError
		j.ignores[key] = ignores
	}
	return ignores
}

// roundingError is a difference between two forecasts, in passenger-minutes, that is too small to count.
const roundingError = 0.01

// earnsItsPlace reports whether one of the plan's orders wins enough, and owes most of that to the incident.
func (j *judge) earnsItsPlace(order int, worth float64) bool {
	if worth <= 0 || worth < j.threshold() {
		return false
	}
	// No order owes more to the incident than the whole damage, whatever the forecast makes of it.
	anyway := worth - j.damage
	if j.knowsCalmDay && j.Pace.allowsForecast(j.whole) {
		anyway = max(anyway, j.Shared.CalmGain(j.Plan, order))
	}
	return anyway < race.CalmShare*worth
}

// measureWorths finds the worth of each order that has none, on the street while there is time.
func (j *judge) measureWorths(ctx context.Context) {
	for i := range j.Plan.Orders {
		o := &j.Plan.Orders[i]
		if _, known := j.worths[keyOf(o)]; known || j.Plan.Kept[i] && (ctx.Err() != nil || len(j.Plan.Orders) > mostWorths) {
			continue
		}
		if w, measured := j.streetWorth(ctx, o, j.firstDays); measured {
			j.worths[keyOf(o)] = w
		} else if j.Pace.allowsForecast(j.whole) {
			j.worths[keyOf(o)] = j.forecastWorth(o)
		}
	}
}

// refreshWorths measures again the worths that date from before an order was dropped, and reports
// whether there were any. It does not start unless there is also time to look closer at each.
func (j *judge) refreshWorths(ctx context.Context) (refreshed bool) {
	const plays = 3 // the same days again, and then twice as many
	if timeLeft(ctx) < j.report.timeFor(plays*j.firstDays*len(j.Plan.Orders)) {
		return false
	}
	for i := range j.Plan.Orders {
		o := &j.Plan.Orders[i]
		old, known := j.worths[keyOf(o)]
		if !known || old.isCurrent || ctx.Err() != nil {
			continue
		}
		if old.days == 0 {
			j.worths[keyOf(o)], refreshed = j.forecastWorth(o), true
		} else if w, measured := j.streetWorth(ctx, o, old.days); measured {
			j.worths[keyOf(o)], refreshed = w, true
		}
	}
	return refreshed
}

// completeWorths uses any time that is left for the worths that choosing had none for: those of
// kept orders, and those on the forecast that date from before an order was dropped.
func (j *judge) completeWorths(ctx context.Context) {
	for i := 0; i < len(j.Plan.Orders) && len(j.Plan.Orders) <= mostWorths && ctx.Err() == nil; i++ {
		o := &j.Plan.Orders[i]
		if w := j.worths[keyOf(o)]; w.days == 0 && !w.isCurrent {
			j.worths[keyOf(o)] = j.forecastWorth(o)
		}
	}
}

// mostWorths is the number of orders past which only those that must earn their place get a
// worth. A plan that was made vehicle by vehicle has hundreds.
const mostWorths = 40

// WeighOrders writes into a plan's file what each order is worth on the forecast, unless they are
// too many to read, or the context ends first. Order i of the file stands for list[i].
func WeighOrders(ctx context.Context, e *forecast.Evaluator, x island.Individual, pl *plan.Plan, list []orders.Order) {
	for i := 0; i < len(list) && len(list) <= mostWorths && ctx.Err() == nil; i++ {
		pl.Orders[i].Worth, pl.Orders[i].WorthIsForecast = new(lostOnForecast(e, x, &list[i])), true
	}
}

// WarnOfWorths says which orders of a plan that was chosen on the sketch are not shown to earn their place.
func WarnOfWorths(pl *plan.Plan) {
	warnOfMissingWorths(pl)
	for i, o := range pl.Orders {
		if o.Worth != nil && *o.Worth < race.Threshold(pl.Damage) {
			pl.Warn(func(l language.Language) string { return l.Say("warning.wins_too_little", "number", strconv.Itoa(i+1)) })
		}
	}
}

// WarnOfNoChecks says that a plan is given before the finishing work has ended, and so before the street has had its say.
func WarnOfNoChecks(pl *plan.Plan) {
	if len(pl.Instructions) > 0 {
		pl.Warn(func(l language.Language) string { return l.Say("warning.not_finished") })
		pl.Warn(func(l language.Language) string { return l.Say("warning.no_street") })
	}
}

func warnOfMissingWorths(pl *plan.Plan) {
	if slices.ContainsFunc(pl.Orders, func(o plan.Order) bool { return o.Worth == nil && o.Status != plan.Kept }) {
		pl.Warn(func(l language.Language) string { return l.Say("warning.orders_not_weighed") })
	}
}

func without(p *problem.Problem, x island.Individual, o *orders.Order) island.Individual {
	less := orders.Without(p, x, *o)
	p.Repair(less, x)
	return less
}

func (j *judge) without(o *orders.Order) island.Individual {
	return without(j.problem, j.Plan.Vehicles, o)
}

func (j *judge) streetWorth(ctx context.Context, o *orders.Order, days int) (w worth, measured bool) {
	if days == 0 {
		return worth{}, false
	}
	saved := j.report.saving(ctx, j.series, j.Plan.Vehicles, j.without(o), days)
	return worth{street.Mean(saved), street.StandardError(saved), days, true}, len(saved) == days
}

func (j *judge) forecastWorth(o *orders.Order) worth {
	return worth{minutes: lostOnForecast(j.Forecast, j.Plan.Vehicles, o), isCurrent: true}
}

// lostOnForecast returns the gain, before the cost of instructions, that a plan loses without an order.
func lostOnForecast(e *forecast.Evaluator, x island.Individual, o *orders.Order) float64 {
	e.Settle(x)
	with, rest := e.GainBeforeCost(x), e.GainBeforeCost(without(e.Problem, x, o))
	if math.IsInf(rest, -1) { // the rest breaks a rule without the order, so the whole gain hangs on it
		return with
	}
	return with - rest
}

// drop takes an order out of the plan, unless the rest would then break a rule or take
// too much to say. If it changes a standing order, the vehicles go back to that one.
func (j *judge) drop(order int) {
	p, x := j.problem, j.without(&j.Plan.Orders[order])
	candidates := []island.Individual{x}
	most := j.Plan.Said()
	if j.keepsStanding {
		candidates = []island.Individual{without(p, j.Plan.Vehicles, new(orders.News(p, j.Plan.Vehicles, j.Plan.Orders[order])))}
	} else if j.Plan.Kept[order] {
		most = j.Expander.Limit
	} else if old := j.Plan.Replaces[order]; old >= 0 {
		restored := slices.Clone(x)
		for _, part := range j.Expander.Standing[old].Parts {
			if restored[part.Row] == p.Idle()[part.Row] {
				restored[part.Row] = p.Standing()[part.Row]
			}
		}
		p.Repair(restored, x)
		candidates = []island.Individual{restored, x}
	}
	for _, c := range candidates {
		if less := j.Expander.Read(c); less.Said() <= most && !math.IsInf(j.Forecast.Evaluate(c), -1) {
			j.Plan = less
			for key, w := range j.worths {
				w.isCurrent = false
				j.worths[key] = w
			}
			return
		}
	}
}
