// Package words writes orders and instructions as people read them, in their outcome's language.
package words

import (
	"slices"

	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/plan"
)

// describer puts one outcome into words.
type describer struct {
	*plan.Outcome
	names *StopNames
}

// Describe puts a plan's instructions and orders into a controller's words. If
// drivers have an earlier plan, it also says what each changed order replaces, and
// lists the withdrawn ones.
func Describe(o *plan.Outcome) {
	names := NewStopNames(o) // for the earlier plan too, so that a stop has one name in both
	describer{o, names}.describe()
	if o.Earlier == nil {
		return
	}
	o.Earlier = withOwnTexts(o.Earlier, o.Language)
	describer{o.Earlier, names}.describe()

	earlier := o.Earlier.Plan.Orders
	for i, scope := range o.Orders {
		if order := &o.Plan.Orders[i]; order.Status == plan.Changed {
			order.Replaces = earlier[scope.Replaces].Text
		}
	}
	o.Plan.WithdrawnOrders = nil
	for _, i := range o.Withdrawn {
		order := earlier[i]
		order.Instructions = []int{} // they would be indices into another plan
		o.Plan.WithdrawnOrders = append(o.Plan.WithdrawnOrders, order)
	}
}

func (d describer) describe() {
	d.describeInstructions()
	d.describeOrders()
}

// withOwnTexts copies as much of an outcome as describing it in a language writes to. Several
// outcomes may share one earlier outcome.
func withOwnTexts(shared *plan.Outcome, l language.Language) *plan.Outcome {
	o, p := *shared, *shared.Plan
	p.Instructions, p.Orders = slices.Clone(p.Instructions), slices.Clone(p.Orders)
	o.Plan, o.Language, p.Language = &p, l, l
	return &o
}
