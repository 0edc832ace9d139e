package words

import (
	"slices"

	"github.com/archipel/archipel/internal/language"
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
		order.Text = d.Language.Say("vehicle.told", "vehicle", order.Subject, "action", order.Action)
	}
}

// subject says whom an order is for, and when.
func (d describer) subject(order *plan.Order, scope plan.Scope) string {
	l, first := d.Language, &d.Runs[scope.Stretches[0].Run]
	switch {
	case order.Kind == plan.ShuttleOrder:
		return withPeriod(l, d.spareBuses(scope), order)
	case first.Vehicle != "":
		calls := first.Itinerary()
		return l.Say("vehicle.spare_run", "name", first.Vehicle, "time", l.Clock(calls[0].Departure), "terminus", d.Stops[calls[len(calls)-1].Stop].Name)
	case order.Vehicles == 1:
		return Series(d.Outcome, scope)
	}
	return withPeriod(l, Series(d.Outcome, scope), order)
}

// withPeriod adds when an order's vehicles act on it: "17:05 to 17:50", or "17:05".
func withPeriod(l language.Language, vehicles string, order *plan.Order) string {
	start, end := plan.Clock(l, order.Time), plan.Clock(l, order.Until)
	if start == end {
		return l.Say("vehicle.at", "vehicles", vehicles, "time", start)
	}
	return l.Say("vehicle.during", "vehicles", vehicles, "start", start, "end", end)
}

// Series names the vehicles in service that an order concerns: "Line 1 towards Elm
// or Oak", or "Line 1, the 08:00 to Elm" if there is only one.
func Series(o *plan.Outcome, scope plan.Scope) string {
	first := scope.Stretches[0].Run
	if !slices.ContainsFunc(scope.Stretches, func(s plan.Stretch) bool { return s.Run != first }) {
		return SayOfTrip(o, "vehicle.trip", &o.Runs[first])
	}
	var termini []string
	for _, s := range scope.Stretches {
		termini = appendNew(termini, o.Stops[o.Runs[s.Run].Terminus].Name)
	}
	return o.Language.Say("vehicle.series", "line", o.Routes[o.Runs[first].Route].Name, "termini", o.Language.Or(termini))
}

// SayOfTrip returns a message that names a vehicle in service, by its {line}, the {time} of its start and its {terminus}.
func SayOfTrip(o *plan.Outcome, key string, run *plan.Run) string {
	return o.Language.Say(key, "line", o.Routes[run.Route].Name, "time", o.Language.Clock(run.StartTime), "terminus", o.Stops[run.Terminus].Name)
}

func (d describer) spareBuses(scope plan.Scope) string {
	var buses []string
	for _, s := range scope.Stretches {
		buses = appendNew(buses, d.Runs[s.Run].Vehicle)
	}
	return d.Language.Count("vehicle.spare", len(buses), "names", d.Language.And(asRanges(d.Language, buses)))
}

func (d describer) detour(scope plan.Scope) string {
	l, way := d.Language, d.Detour(scope)
	names, key := d.names.OnDetour(scope, way), "order.detour.via"
	if len(way.Via()) == 0 {
		key = "order.detour.straight"
	} else if way.IsReordered() {
		key = "order.detour.reordered"
	}
	action := l.Say(key, "from", names.Of(way.Calls[0]), "via", l.And(names.Each(way.Via())), "to", names.Of(way.Calls[len(way.Calls)-1]))
	if len(way.LeftOut) == 0 {
		return action
	}
	return l.Say("order.detour.leaving_out", "detour", action, "stops", l.And(names.Each(way.LeftOut)))
}

func (d describer) hold(at plan.Stretch) string {
	l, run := d.Language, &d.Runs[at.Run]
	call := run.Itinerary()[at.From]
	action := hold(l, d.HoldAt(run, at.From), d.Stops[call.Stop].Name)
	switch {
	case run.Vehicle != "" && at.From == 0:
		return l.Say("order.hold.before_leaving", "hold", action)
	case run.Vehicle == "" && call.Sequence == plan.Added:
		return l.Say("order.hold.on_detour", "hold", action)
	}
	return action
}

func (d describer) shuttle(scope plan.Scope, buses int) string {
	var key string
	switch runs, bothWays := len(scope.Stretches), d.RunsBothWays(scope); {
	case runs == 1:
		key = "order.shuttle.once"
	case runs == buses && bothWays:
		key = "order.shuttle.once_each_both_ways"
	case runs == buses:
		key = "order.shuttle.once_each"
	case bothWays:
		key = "order.shuttle.back_and_forth"
	default:
		key = "order.shuttle.one_way"
	}
	l, line := d.Language, d.names.Apart(d.ShuttleLine(scope))
	action, via := l.Say(key, "from", line[0], "to", line[len(line)-1]), line[1:len(line)-1]
	if len(via) == 0 {
		return l.Say("order.shuttle.non_stop", "shuttle", action)
	}
	return l.Say("order.shuttle.calling", "shuttle", action, "via", l.And(via))
}
