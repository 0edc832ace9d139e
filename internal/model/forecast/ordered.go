package forecast

import (
	"slices"

	"github.com/archipel/archipel/internal/model/orders"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/island"
)

// These are for plans that a dispatcher puts together order by order.

// LiftLimits makes the judge accept a plan whatever max_actions and max_extra say. An order
// that has been sent stands, even if its vehicle has since become too late for it.
func (j *Judge) LiftLimits() { j.ignoreLimits = true }

// OutcomeAs is Outcome, once the limits are lifted, for a plan that is said with some given orders. They keep their places in the list.
func (j *Judge) OutcomeAs(x island.Individual, list []orders.Order) *plan.Outcome {
	j.Settle(x)
	out, actions, runOf := j.describeVehicles()
	j.addOrders(out, j.timeOrders(list, actions, runOf))
	return out
}

// EndsTooLate reports whether, under the anchor, one of an order's vehicles ends later than max_extra allows.
func (j *Judge) EndsTooLate(o orders.Order) bool {
	return slices.ContainsFunc(o.Parts, func(part orders.Part) bool {
		v := j.Vehicle(part.Row)
		times := j.clock.Times[v.RunIndex]
		return !v.IsSpare() && times[len(times)-1].Arrival > v.Deadline
	})
}

// Orders returns a plan in the problem's coding, and what each of the orders that it lists stands for.
func (j *Judge) Orders(pl *plan.Plan) (island.Individual, []orders.Order, error) {
	_, listing, err := j.check(pl)
	return slices.Clone(j.anchor.plan), listing.Orders, err
}
