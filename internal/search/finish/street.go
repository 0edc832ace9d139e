package finish

import (
	"context"
	"runtime"
	"strconv"
	"time"

	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/model/street"
	"github.com/archipel/archipel/internal/model/traffic"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/island"
)

const (
	// reportEffort, in people played, gives a small problem more days than usualDays. It
	// has few passengers, so its days are noisy, but cheap.
	reportEffort = 500_000
	usualDays    = 2 * traffic.Cycle
	// mostExtended is how many times usualDays a report takes if time is left over.
	mostExtended = 4
	// timedDays is on how many days an evaluation measures its own speed.
	timedDays = 4
	// fewestDays is the least that gives a figure with an error.
	fewestDays = 2
)

// wantedDays returns on how many days a problem's gain is measured if there is the time.
func wantedDays(p *problem.Problem) int { return max(usualDays, street.DaysFor(p, reportEffort)) }

// Evaluate plays a plan on some days, and returns its figures. The error is the context's.
func Evaluate(ctx context.Context, p *problem.Problem, x island.Individual, days int) (*plan.Street, error) {
	r := &report{trial: newTrial(p), series: reportedDays(), days: days}
	r.measureDamage(ctx, days)
	figures := r.figures(ctx, x)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	figures.SecondsPerDay = r.timeAlone(min(days, timedDays)).Seconds()
	return figures, nil
}

// OnStreet adds the street's figures to the file of a plan that was not chosen on the
// street, with as many days as there is time for.
func OnStreet(ctx context.Context, p *problem.Problem, x island.Individual, pl *plan.Plan, pace Pace) {
	r := newReport(ctx, p, pace, 1, pl.Damage)
	r.write(pl, r.figures(ctx, x))
}

// StreetTime returns how long OnStreet would like.
func StreetTime(p *problem.Problem, pace Pace) time.Duration {
	return pace.report(wantedDays(p))
}

// report measures the figures that a plan comes with.
type report struct {
	*trial // nil if there is no time for any day
	series *days
	days   int
	wanted int
	damage float64
}

// BeforeStreet returns a context for work that comes before OnStreet. It has a share of
// the time left, but leaves enough for the fewest days.
func BeforeStreet(ctx context.Context, pace Pace, share float64) (context.Context, context.CancelFunc) {
	left := timeLeft(ctx)
	return context.WithTimeout(ctx, min(time.Duration(share*float64(left)), left-pace.report(fewestDays)-pace.Assignment))
}

// newReport chooses the most days that fit in a share of the time left, and plays their baseline. The
// first of them show how long the others will take. With too few days to measure the damage, it is the forecast's.
func newReport(ctx context.Context, p *problem.Problem, pace Pace, share, damage float64) *report {
	r, left := &report{series: reportedDays(), wanted: wantedDays(p), damage: damage}, timeLeft(ctx)
	if pace.report(fewestDays) > left {
		return r
	}
	began := time.Now()
	r.trial = newTrial(p)
	r.totals(ctx, r.series, p.Idle(), fewestDays)
	if r.dayTime() > 0 {
		pace.Day, pace.labelling = r.dayTime(), time.Since(began)-r.timeFor(fewestDays)
	}
	fits := func(days int, share float64) bool { return pace.report(days).Seconds() <= share*left.Seconds() }
	for r.days = r.wanted; r.days > traffic.Cycle && !fits(r.days, share); {
		r.days = max(1, r.days/traffic.Cycle/2) * traffic.Cycle
	}
	for r.days > fewestDays && !fits(r.days, 1) {
		r.days /= 2
	}
	if calmDays(r.days) > 0 {
		r.measureDamage(ctx, calmDays(r.days))
	}
	return r
}

// calmDays returns how many of a report's days are also played with no incident. A steady gain comes first.
func calmDays(days int) int {
	if days <= traffic.Cycle {
		return 0
	}
	return days / 2
}

// timeFor returns how long some more days should take.
func (r *report) timeFor(plays int) time.Duration {
	if r.trial == nil {
		return 0
	}
	return timeForDays(plays, r.dayTime())
}

// measureDamage plays all the baseline's days, and some of the same with no incident.
func (r *report) measureDamage(ctx context.Context, calmDays int) {
	calm := r.problem.Calm()
	undisturbed := newTrial(calm).totals(ctx, reportedDays(), calm.Idle(), calmDays)
	if r.problem.IsLarge() {
		runtime.GC() // so that the plan's labels take the place of those
	}
	if lost := differences(r.totals(ctx, r.series, r.problem.Idle(), r.days), undisturbed); len(lost) > 0 {
		r.damage = street.Mean(lost)
	}
}

// extend adds whole cycles of days for a plan, for as long as they fit in the time left.
func (r *report) extend(ctx context.Context, x island.Individual) {
	for r.trial != nil && r.days%traffic.Cycle == 0 && r.days < mostExtended*usualDays {
		r.saving(ctx, r.series, x, r.problem.Idle(), r.days)
		// One more day is allowed for, to change from one plan to the other and back.
		if timeLeft(ctx) < r.timeFor(2*(traffic.Cycle+Players())) {
			return
		}
		r.days += traffic.Cycle
	}
}

// figures returns a plan's figures, or nil if too few days could be played.
func (r *report) figures(ctx context.Context, x island.Individual) *plan.Street {
	if r.trial == nil {
		return nil
	}
	gains := r.saving(ctx, r.series, x, r.problem.Idle(), r.days)
	if len(gains) < r.days && len(gains) > traffic.Cycle { // a part of a cycle would only add to the error
		gains = gains[:len(gains)/traffic.Cycle*traffic.Cycle]
	}
	if len(gains) < min(r.days, fewestDays) {
		return nil
	}
	figures := street.Summarise(gains)
	figures.Damage = r.damage
	return &figures
}

// write puts a plan's figures, which may be nil, into its file, and says if they fall short.
func (r *report) write(pl *plan.Plan, figures *plan.Street) {
	pl.Street = figures
	switch {
	case len(pl.Instructions) == 0: // it gains nothing on any day
	case figures == nil:
		pl.Warn(func(l language.Language) string { return l.Say("warning.no_street") })
	case figures.Days < min(r.wanted, usualDays):
		pl.Warn(func(l language.Language) string {
			return l.Count("warning.few_days", figures.Days, "wanted", strconv.Itoa(r.wanted))
		})
	}
}
