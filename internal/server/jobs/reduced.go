package jobs

import (
	"context"
	"encoding/json"
	"errors"
	"time"

	"github.com/archipel/archipel"
	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/model/forecast"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/model/street"
	"github.com/archipel/archipel/internal/output"
	"github.com/archipel/archipel/internal/pipeline"
	"github.com/archipel/archipel/internal/plan"
)

// Omitted is what to leave out of a finished plan, as indices into its instructions
// or into its orders. At most one of the two has any.
type Omitted struct{ Instructions, Orders []int }

func (o Omitted) isEmpty() bool { return len(o.Instructions)+len(o.Orders) == 0 }

// These bound the work that one request may ask of the street, since live jobs need the processors too.
const (
	// mostStreetEffort is the most for all days together, in the unit of street.Effort.
	mostStreetEffort = 4_000_000
	streetTimeout    = 10 * time.Second
)

// reduced scores a finished job's plan less some of it.
func (s snapshot) reduced(ctx context.Context, p *problem.Problem, without Omitted) (o *plan.Outcome, err error) {
	var whole plan.Plan
	if err := json.Unmarshal(s.files[output.PlanName], &whole); err != nil {
		return nil, err
	}
	if len(without.Orders) > 0 {
		o, err = forecast.WithoutOrders(p, &whole, without.Orders)
	} else {
		o, err = forecast.Without(p, &whole, without.Instructions)
	}
	if err != nil {
		return nil, err
	}
	o.History = s.History
	if whole.Street == nil {
		return o, nil
	}
	return o, addStreetFigures(ctx, p, o.Plan, *whole.Street)
}

// addStreetFigures plays a reduced plan on the days on which the whole one was played, so
// that their gains compare. If that takes too long, it adds a warning instead.
func addStreetFigures(ctx context.Context, p *problem.Problem, reduced *plan.Plan, whole plan.Street) error {
	tooLong := func(l language.Language) string { return l.Say("warning.reduced_not_tried") }
	if whole.Days > mostStreetEffort/street.Effort(p) {
		reduced.Warn(tooLong)
		return nil
	}
	ctx, cancel := context.WithTimeout(ctx, streetTimeout)
	defer cancel()
	tried, err := archipel.Evaluate(ctx, pipeline.Compiled(p, plan.GivenInstructions{}), reduced, archipel.WithDays(whole.Days))
	if errors.Is(err, context.DeadlineExceeded) {
		reduced.Warn(tooLong)
		return nil
	}
	if err != nil {
		return err
	}
	reduced.Street = tried.Plan.Street
	// The damage does not depend on the plan, and only an evaluation states its speed.
	reduced.Street.Damage, reduced.Street.SecondsPerDay = whole.Damage, 0
	return nil
}
