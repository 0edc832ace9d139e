package words

import (
	"fmt"
	"slices"

	"github.com/archipel/archipel/internal/plan"
)

func (d describer) describeOrders() {
	for i, scope := range d.Orders {
		order := &d.Plan.Orders[i]
		order.Subject = d.subject(order, scope)
		switch order.Kind {
		case plan.DetourOrder:
			order.Action = d.detour(scope)
		case plan.HoldOrder:
			order.Action = d.hold(scope.Stretches[0])
		case plan.ShuttleOrder:
			order.Action = d.shuttle(scope, order.Vehicles)
		}
		order.Text = order.Subject + ": " + order.Action
	}
}

// subject says whom an order is for, and when.
func (d describer) subject(order *plan.Order, scope plan.Scope) string {
	first := &d.Runs[scope.Stretches[0].Run]
	switch {
	case order.Kind == plan.ShuttleOrder:
		return d.spareBuses(scope) + ", " + period(order)
	case first.Vehicle != "":
		calls := first.Itinerary()
		return fmt.Sprintf("Spare bus %s, the %s to %s", first.Vehicle, calls[0].Departure.Clock(), d.Stops[calls[len(calls)-1].Stop].Name)
	case order.Vehicles == 1:
		return Series(d.Outcome, scope)
	}
	return Series(d.Outcome, scope) + ", " + period(order)
}

// period says when an order's vehicles act on it: "17:05 to 17:50", or "17:05".
func period(order *plan.Order) string {
	from, until := plan.Clock("", order.Time), plan.Clock("", order.Until)
	if from == until {
		return from
	}
	return from + " to " + until
}

// Series names the vehicles in service that an order concerns: "Line 1 towards Elm
// or Oak", or "Line 1, the 08:00 to Elm" if there is only one.
func Series(o *plan.Outcome, scope plan.Scope) string {
	first := scope.Stretches[0].Run
	line := "Line " + o.Routes[o.Runs[first].Route].Name
	if !slices.ContainsFunc(scope.Stretches, func(s plan.Stretch) bool { return s.Run != first }) {
		return line + ", the " + Departure(o, &o.Runs[first])
	}
	var termini []string
	for _, s := range scope.Stretches {
		termini = appendNew(termini, o.Stops[o.Runs[s.Run].Terminus].Name)
	}
	return line + " towards " + List(termini, "or")
}

// Departure tells a vehicle in service from the others of its line: "08:00 to Elm".
func Departure(o *plan.Outcome, run *plan.Run) string {
	return run.StartTime.Clock() + " to " + o.Stops[run.Terminus].Name
}

func (d describer) spareBuses(scope plan.Scope) string {
	var buses []string
	for _, s := range scope.Stretches {
		buses = appendNew(buses, d.Runs[s.Run].Vehicle)
	}
	if len(buses) == 1 {
		return "Spare bus " + buses[0]
	}
	return "Spare buses " + List(asRanges(buses), "and")
}

func (d describer) detour(scope plan.Scope) string {
	way := d.Detour(scope)
	names := d.names.OnDetour(scope, way)
	from, to := names.Of(way.Calls[0]), names.Of(way.Calls[len(way.Calls)-1])
	var action string
	switch via := names.List(way.Via()); {
	case via == "":
		action = fmt.Sprintf("after %s, go straight to %s", from, to)
	case way.IsReordered():
		action = fmt.Sprintf("after %s, call at %s in that order, and rejoin at %s", from, via, to)
	default:
		action = fmt.Sprintf("after %s, call at %s, and rejoin at %s", from, via, to)
	}
	if len(way.LeftOut) > 0 {
		action += ", leaving out " + names.List(way.LeftOut)
	}
	return action
}

func (d describer) hold(at plan.Stretch) string {
	run := &d.Runs[at.Run]
	call := run.Itinerary()[at.From]
	action := hold(d.HoldAt(run, at.From), d.Stops[call.Stop].Name)
	switch {
	case run.Vehicle != "" && at.From == 0:
		return action + " before leaving"
	case run.Vehicle == "" && call.Sequence == plan.Added:
		return action + ", on the detour"
	}
	return action
}

func (d describer) shuttle(scope plan.Scope, buses int) string {
	line := d.names.Apart(d.ShuttleLine(scope))
	from, via, to := line[0], line[1:len(line)-1], line[len(line)-1]
	var action string
	switch runs, bothWays := len(scope.Stretches), d.RunsBothWays(scope); {
	case runs == 1:
		action = "make one run from %s to %s"
	case runs == buses && bothWays:
		action = "make one run each between %s and %s"
	case runs == buses:
		action = "make one run each from %s to %s"
	case bothWays:
		action = "run back and forth between %s and %s"
	default:
		action = "run one way from %s to %s and back empty"
	}
	action = fmt.Sprintf(action, from, to)
	if len(via) == 0 {
		return action + ", non-stop"
	}
	return action + ", calling at " + List(via, "and")
}
