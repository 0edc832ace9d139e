package words

import (
	"slices"
	"strings"

	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/transit"
)

// Return tells one vehicle how to go back to normal.
type Return struct{ Subject, Action string }

// Returns tells each vehicle that still has some orders what to do when they are withdrawn. The
// outcomes are those of all the orders in force, before and after.
func Returns(l language.Language, withdrawn []plan.Terms, before, after *plan.Outcome) (list []Return) {
	spoken := *before
	spoken.Language = l
	d := describer{Outcome: &spoken}
	var told plan.Vehicles
	for _, t := range withdrawn {
		told.Trips = append(told.Trips, t.Trips...)
		for _, duty := range t.Duties {
			told.Buses = appendNew(told.Buses, duty.Bus)
		}
	}
	for _, runs := range [][]plan.Run{before.Finishing, before.Runs} {
		for i := range runs {
			run := &runs[i]
			if run.Vehicle != "" || !slices.Contains(told.Trips, nameOf(run)) {
				continue
			}
			if actions := d.returnOfTrip(run, withdrawn); actions != nil {
				list = append(list, Return{d.vehicle(run), strings.Join(actions, l.Say("language.list.semicolon"))})
			}
		}
	}
	for _, bus := range told.Buses {
		list = append(list, Return{d.vehicle(&plan.Run{Vehicle: bus}), d.returnOfBus(bus, after)})
	}
	return list
}

func nameOf(run *plan.Run) plan.TripName {
	return plan.TripName{ID: run.TripID, Start: run.StartTime.String()}
}

// returnOfTrip has an action for each of the orders that a run has begun to carry out, or has yet to.
func (d describer) returnOfTrip(run *plan.Run, withdrawn []plan.Terms) (actions []string) {
	l := d.Language
	for _, t := range withdrawn {
		if !slices.Contains(t.Trips, nameOf(run)) {
			continue
		}
		from, to := t.Stretch[0], t.Stretch[len(t.Stretch)-1]
		own := run.Itinerary()[min(run.Committed, len(run.Itinerary())):]
		isFrom := func(v plan.Visit) bool { return d.Stops[v.Stop].ID == from.ID }
		isAhead, begun := slices.ContainsFunc(own, isFrom), slices.IndexFunc(run.Underway, isFrom)
		switch {
		case t.Kind == plan.HoldOrder && isAhead:
			actions = append(actions, l.Say("return.no_wait", "stop", from.Name))
		case t.Kind == plan.HoldOrder && begun >= 0:
			actions = append(actions, l.Say("return.finish_wait", "stop", from.Name, "time", l.Clock(run.Underway[begun].Departure)))
		case t.Kind == plan.HoldOrder:
		case isAhead:
			actions = append(actions, l.Say("return.keep_route", "from", from.Name, "to", to.Name))
		default:
			actions = append(actions, d.finishDetour(run, to)...)
		}
	}
	return actions
}

// finishDetour tells a vehicle that is on a detour to go on to where it rejoins. One that is past there needs no action.
func (d describer) finishDetour(run *plan.Run, to plan.OrderedStop) []string {
	l, ahead := d.Language, run.Underway
	if len(run.Itinerary()) > 0 {
		ahead = run.Ahead()
	}
	i := slices.IndexFunc(ahead, func(v plan.Visit) bool { return d.Stops[v.Stop].ID == to.ID })
	if i < 0 || ahead[i].Arrival < d.Now {
		return nil
	}
	var via []string
	for _, v := range ahead[:i] {
		via = append(via, d.Stops[v.Stop].Name)
	}
	if via == nil {
		return []string{l.Say("return.rejoin", "to", to.Name, "time", l.Clock(ahead[i].Arrival))}
	}
	return []string{l.Say("return.finish_detour", "via", l.And(via), "to", to.Name, "time", l.Clock(ahead[i].Arrival))}
}

// returnOfBus tells a spare bus where to set its last passengers down.
func (d describer) returnOfBus(bus string, after *plan.Outcome) string {
	l := d.Language
	isOwn := func(s plan.Stretch) bool { return after.Runs[s.Run].Vehicle == bus }
	if slices.ContainsFunc(after.Orders, func(o plan.Scope) bool { return slices.ContainsFunc(o.Stretches, isOwn) }) {
		return l.Say("return.other_order")
	}
	for _, run := range slices.Backward(after.Runs) {
		if run.Vehicle == bus {
			last := run.Regulated[len(run.Regulated)-1]
			return l.Say("return.finish_run", "to", d.Stops[last.Stop].Name, "time", l.Clock(last.Arrival))
		}
	}
	i := slices.IndexFunc(after.Plan.Carried, func(t plan.Trip) bool { return t.Vehicle == bus })
	if i < 0 {
		return l.Say("return.stay")
	}
	call := after.Plan.Carried[i].Calls[0]
	if at, _ := input.Clock(call.Arrival); at > d.Now {
		stop := slices.IndexFunc(d.Stops, func(s transit.Stop) bool { return s.ID == call.StopID })
		return l.Say("return.go_on", "to", d.Stops[stop].Name, "time", l.Clock(at))
	}
	return l.Say("return.to_depot")
}
