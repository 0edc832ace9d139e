package forecast

import (
	"slices"

	"github.com/archipel/archipel/internal/model/orders"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/model/timetable"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/transit"
)

// Listing is what the instructions and the orders of an outcome's plan stand for, index for index.
type Listing struct {
	Actions []problem.Action
	Orders  []orders.Order
}

// timedOrder is an order of the anchor, with what an outcome says of it.
type timedOrder struct {
	orders.Order
	scope        plan.Scope
	first, last  transit.Seconds
	instructions []int
}

// timeOrders places some of the anchor's orders in an outcome that has its instructions. runOf gives the index there of each row's run.
func (j *Judge) timeOrders(list []orders.Order, actions []problem.Action, runOf map[int]int) (timed []timedOrder) {
	for _, o := range list {
		t := timedOrder{Order: o, scope: plan.Scope{OneWay: o.OneWay, Replaces: -1}, first: transit.Forever, last: -transit.Forever, instructions: []int{}}
		for _, part := range o.Parts {
			stretch, at := j.stretch(o.Kind, part)
			stretch.Run = runOf[part.Row]
			t.scope.Stretches, t.first, t.last = append(t.scope.Stretches, stretch), min(t.first, at), max(t.last, at)
		}
		for i, a := range actions {
			if o.Covers(j.Problem, j.anchor.plan, a) {
				t.instructions = append(t.instructions, i)
			}
		}
		timed = append(timed, t)
	}
	return timed
}

// addOrders adds some orders to an outcome, and returns them.
func (j *Judge) addOrders(out *plan.Outcome, timed []timedOrder) (list []orders.Order) {
	for _, t := range timed {
		list, out.Orders = append(list, t.Order), append(out.Orders, t.scope)
		out.Plan.Orders = append(out.Plan.Orders, plan.Order{
			Kind: t.Kind, Time: t.first.String(), Until: t.last.String(), Vehicles: t.Vehicles(j.Problem), Instructions: t.instructions,
		})
	}
	return list
}

// stretch returns the calls to which a part of an order applies under the anchor, and
// when the driver acts on it.
func (j *Judge) stretch(kind plan.OrderKind, part orders.Part) (plan.Stretch, transit.Seconds) {
	v := j.Vehicle(part.Row)
	calls := j.clock.Times[v.RunIndex]
	if kind == plan.ShuttleOrder {
		return plan.Stretch{To: len(calls) - 1}, calls[0].Departure
	}
	index := func(cell int16) int {
		return slices.IndexFunc(calls, func(c timetable.TimedCall) bool { return int(c.Slot) == v.Slot(int(cell)) })
	}
	s := plan.Stretch{From: index(part.From), To: index(part.To)}
	if kind == plan.HoldOrder {
		return s, j.timeOf(problem.Action{Row: part.Row, Kind: plan.Hold, Cell: int(part.From)})
	}
	return s, calls[s.From].Departure
}

// describeStanding returns the outcome of the orders that drivers already have, or nil
// if there are none. They are described even if they now break a limit.
func (j *Judge) describeStanding() (*plan.Outcome, []orders.Order) {
	if j.Standing().Equal(j.Idle()) {
		return nil, nil
	}
	j.ignoreLimits = true
	defer func() { j.ignoreLimits = false }()
	j.Settle(j.Standing())
	out, listing := j.describeAnchor()
	j.Settle(j.Idle())
	return out, listing.Orders
}

// compareWithStanding marks the anchor's orders as kept or changed, and lists those withdrawn.
func (j *Judge) compareWithStanding(out *plan.Outcome, list []orders.Order) {
	if j.earlier == nil {
		return
	}
	revision := orders.Revise(j.Problem, j.standing, j.anchor.plan, list)
	out.Earlier, out.Withdrawn = j.earlier, revision.Withdrawn
	for i, old := range revision.Replaces {
		out.Orders[i].Replaces = old
		if revision.Kept[i] {
			out.Plan.Orders[i].Status = plan.Kept
		} else if old >= 0 {
			out.Plan.Orders[i].Status = plan.Changed
		}
	}
}
