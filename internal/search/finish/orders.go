package finish

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/model/forecast"
	"github.com/archipel/archipel/internal/model/orders"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/model/street"
	"github.com/archipel/archipel/internal/model/traffic"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/search/race"
	"github.com/archipel/archipel/internal/search/series"
)

const (
	// reportShare is the most of the time left that the reported figures take, as long as
	// they get a whole cycle of days. The rest goes to choosing the plan.
	reportShare = 0.55
	// A plan or an order is first judged on this many times fewer days than the report
	// wants. It gets more only if the call is close.
	firstJudgement = 4
	// usualJudgements is how many first judgements an order takes, close calls included.
	usualJudgements = 1.5
	// sparePlays is the days played for which time is asked beyond the need, to steady the reported gain.
	sparePlays = 4 * usualDays
	// clearly is by how many standard errors a plan must beat what drivers do already.
	clearly = 2
)

// Verdict is the plan that a search over orders answers with.
type Verdict struct {
	Plan series.Plan

	worths        map[orderKey]worth
	report        *report
	figures       *plan.Street
	isOver        bool // no incident is left
	keepsStanding bool // as in the problem
}

// Judging is what it takes to reach a Verdict.
type Judging struct {
	Shared   *race.Shared
	Expander *series.Expander
	Forecast *forecast.Evaluator
	Seed     uint64
	Pace     Pace
	// UseSpareTime measures the gain on more days if time is left. It then depends on the clock.
	UseSpareTime bool
	// Chosen, if set, is called with the verdict's plan as soon as that is settled, before its gain is measured.
	Chosen func(series.Plan)
}

// judge is a Judging under way.
type judge struct {
	Judging
	Verdict
	whole context.Context // ends when the verdict is due
	// knowsCalmDay is false if there is no time for the day with no incident. The search has
	// then tried the holds and the skips on it, and the other orders go untried.
	knowsCalmDay bool

	problem   *problem.Problem
	standing  series.Plan // what happens if nothing is said
	series    *days
	damage    float64
	ignores   map[orderKey]bool // what ignoresTheIncident has found
	firstDays int               // 0 if there is no time to judge on the street
}

// JudgingTime returns how long Judge would like for some finalists, of which the best has some orders.
func JudgingTime(p *problem.Problem, pace Pace, finalists, orders int) time.Duration {
	days := wantedDays(p)
	judgements := float64(finalists) + usualJudgements*float64(orders+1)
	return pace.report(days) + timeForDays(sparePlays+int(judgements*float64(days/firstJudgement)), pace.Day) + 2*pace.Assignment
}

// LeastJudgingTime returns how long Judge needs to measure a gain on one cycle of days. On fewer, it may be far off.
func LeastJudgingTime(pace Pace) time.Duration { return pace.report(traffic.Cycle) + 2*pace.Assignment }

// RoughJudgingTime returns how long it takes to measure a gain on the fewest days.
func RoughJudgingTime(pace Pace) time.Duration { return pace.report(fewestDays) }

// Judge chooses between the best plans of a search, given with the likeliest first. It
// drops the orders that do not earn their place, and then the whole plan unless it is
// clearly better than saying nothing. Either way it withdraws the standing orders that
// no longer answer an incident. It measures the gain on days that none of the choices
// between plans and orders has seen.
//
// It plays as many days as the context's deadline allows. With too few, the forecast stands in.
func Judge(ctx context.Context, with Judging, finalists []series.Plan) *Verdict {
	p := with.Expander.Problem
	j := &judge{Judging: with, problem: p, standing: with.Expander.Expand(with.Expander.Idle), series: judgedDays(with.Seed)}
	j.ignores, j.keepsStanding = map[orderKey]bool{}, p.KeepsStanding
	j.Plan, j.worths, j.damage = j.standing, map[orderKey]worth{}, with.Forecast.Damage()
	j.whole, j.knowsCalmDay = ctx, with.Pace.allowsCalmDay(ctx)
	if j.knowsCalmDay && len(finalists) > 0 && len(finalists[0].Orders) > 0 {
		j.Shared.CalmGain(finalists[0], 0) // the first takes long, so it comes before the time is shared out
	}
	j.report = newReport(ctx, p, with.Pace, reportShare, j.damage)

	if p.IsUndisturbed() && !p.KeepsStanding {
		j.withdrawAll()
	} else if !p.IsUndisturbed() {
		j.choose(ctx, finalists)
	}
	if with.Chosen != nil {
		with.Chosen(j.Plan)
	}
	j.report.figures(ctx, j.Plan.Vehicles) // its days come before any further worth
	j.completeWorths(ctx)
	if with.UseSpareTime && len(j.Plan.Orders) > 0 {
		j.report.extend(ctx, j.Plan.Vehicles)
	}
	j.figures = j.report.figures(ctx, j.Plan.Vehicles)
	return &j.Verdict
}

// choose takes the best finalist less its weak orders, or else what drivers have less its spent ones.
func (j *judge) choose(ctx context.Context, finalists []series.Plan) {
	choosing, cancel := j.choosingTime(ctx, finalists)
	defer cancel()
	j.chooseFinalist(choosing, finalists)
	saysNothing := j.Plan.Vehicles.Equal(j.standing.Vehicles)
	j.dropWeakOrders(choosing)
	if saysNothing || j.Plan.Vehicles.Equal(j.standing.Vehicles) || j.isClearlyBetter(ctx) {
		return
	}
	j.Plan, j.worths = j.standing, map[orderKey]worth{}
	choosing, cancel = context.WithTimeout(ctx, timeLeft(ctx)-j.report.timeFor(j.report.days+Players()))
	defer cancel()
	j.dropWeakOrders(choosing)
}

// withdrawAll withdraws as many of the standing orders as may be said, those to the most runs first.
func (j *judge) withdrawAll() {
	j.isOver = true
	for _, o := range slices.SortedStableFunc(slices.Values(j.Plan.Orders), func(a, b orders.Order) int { return len(b.Parts) - len(a.Parts) }) {
		i := slices.IndexFunc(j.Plan.Orders, func(left orders.Order) bool { return keyOf(&left) == keyOf(&o) })
		if i >= 0 && j.Plan.Said() < j.Expander.Limit {
			j.drop(i)
		}
	}
}

// choosingTime returns a context that ends in time for the reported figures, and sets
// on how many days choices are first made.
func (j *judge) choosingTime(ctx context.Context, finalists []series.Plan) (context.Context, context.CancelFunc) {
	r := j.report
	if r.trial == nil {
		return context.WithCancel(ctx)
	}
	plays, judgements := r.days+Players(), 1
	if len(j.standing.Orders) > 0 {
		plays += r.days
	}
	if len(finalists) > 0 {
		judgements = len(finalists) + len(finalists[0].Orders)
	}
	left := timeLeft(ctx) - timeForDays(plays, r.dayTime())
	for j.firstDays = r.wanted / firstJudgement; j.firstDays > 0 && timeForDays(judgements*j.firstDays, r.dayTime()) > left; {
		j.firstDays /= 2
	}
	if j.firstDays < fewestDays {
		j.firstDays = 0
	}
	return context.WithTimeout(ctx, left)
}

func (j *judge) cost(x series.Plan) float64 { return race.Cost(j.problem, x, j.damage) }

// chooseFinalist takes the first finalist that the forecast allows, unless another beats it on the street.
func (j *judge) chooseFinalist(ctx context.Context, finalists []series.Plan) {
	found := false
	for _, x := range finalists {
		if x.Said() > j.Expander.Limit || found && (j.firstDays == 0 || ctx.Err() != nil) {
			continue
		}
		if !found || j.beats(ctx, x, j.Plan) {
			j.Plan, found = x, true
		}
	}
}

// beats compares two plans on the street. It takes twice the days if the first do not tell.
func (j *judge) beats(ctx context.Context, x, other series.Plan) bool {
	lead := 0.0
	for days := j.firstDays; days <= 2*j.firstDays; days *= 2 {
		saved := j.report.saving(ctx, j.series, x.Vehicles, other.Vehicles, days)
		if len(saved) < days {
			break
		}
		lead = street.Mean(saved) - j.cost(x) + j.cost(other)
		if math.Abs(lead) >= street.StandardError(saved) {
			break
		}
	}
	return lead > 0
}

// isClearlyBetter reports whether the plan should be given in place of saying nothing. If the street does not tell, the forecast decides.
func (j *judge) isClearlyBetter(ctx context.Context) bool {
	x, standing := j.Plan, j.standing
	if j.Forecast.Gain(x.Vehicles) < min(0, j.Forecast.Gain(standing.Vehicles)) {
		return false
	}
	// What an order must earn has been held against each. Only the instructions' cost is left.
	cost := race.Cost(j.problem, x, 0) - race.Cost(j.problem, standing, 0)
	if r := j.report; r.trial != nil {
		if saved := r.saving(ctx, r.series, x.Vehicles, standing.Vehicles, r.days); len(saved) >= fewestDays {
			if better, tells := clearlyExceeds(saved, cost); tells {
				return better
			}
		}
	}
	return j.Forecast.GainBeforeCost(x.Vehicles)-j.Forecast.GainBeforeCost(standing.Vehicles) > cost
}

// clearlyExceeds reports whether what a plan saves on some days is clearly more than a cost. Less
// than a cycle of days has a wide error, so if those favour the plan, but not clearly, they do not tell.
func clearlyExceeds(saved []float64, cost float64) (exceeds, tells bool) {
	lead := street.Mean(saved) - cost
	exceeds = lead > clearly*street.StandardError(saved)
	return exceeds, exceeds || lead <= 0 || len(saved) >= traffic.Cycle
}

// Annotate writes the worths and the street's figures into the file of the verdict's
// plan, in which order i stands for list[i].
func (v *Verdict) Annotate(pl *plan.Plan, list []orders.Order) {
	for i := range list {
		if w, known := v.worths[keyOf(&list[i])]; known {
			pl.Orders[i].Worth, pl.Orders[i].WorthIsForecast = &w.minutes, w.days == 0
		}
	}
	v.report.write(pl, v.figures)
	warnOfMissingWorths(pl)
	if len(list) > 0 && !v.keepsStanding && (v.isOver || pl.Gain < 0) {
		pl.Warn(func(l language.Language) string { return l.Say("warning.too_many_withdrawn") })
	}
}
