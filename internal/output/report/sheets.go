package report

import (
	"math"

	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/output/words"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/transit"
)

// sheets are the pages to hand to drivers.
type sheets struct {
	Detours []detourSheet
	Spares  []*spareSheet // in the order of the scenario's reserve
	HasWays bool          // they name streets, from OpenStreetMap
}

// detourSheet is one detour order, for the drivers of its vehicles.
type detourSheet struct {
	orderRow
	From, To string
	Via      []step // with the minutes since leaving From in place of a time
	LastWay  string // to where it rejoins
	LeftOut  []string
	Buses    []divertedBus
}

type divertedBus struct {
	Name            string  // "The 16:50 to Elm"
	Leaves, Rejoins string  // times
	Delay           float64 // minutes, against staying on the route
}

// spareSheet is all that one spare bus does.
type spareSheet struct {
	Name   string
	Orders []orderRow
	Steps  []step
	Ways   []step // from stop to stop, each once
}

// step is one line of a sheet.
type step struct {
	When, What string
	Way        string // the streets that lead there, if they are known
	Calls      []step // of a departure: the stops after the first
}

func newSheets(o *plan.Outcome) sheets {
	s := sheets{HasWays: o.Atlas.Streets() != nil}
	names, byBus := words.NewStopNames(o), map[string]*spareSheet{}
	// A bus's runs are neighbours.
	for first, next := 0, 0; first < len(o.Runs); first = next {
		bus := o.Runs[first].Vehicle
		for next < len(o.Runs) && o.Runs[next].Vehicle == bus {
			next++
		}
		if bus != "" {
			byBus[bus] = &spareSheet{Name: bus, Steps: dutySteps(o, names, o.Runs[first:next]), Ways: dutyWays(o, names, o.Runs[first:next])}
			s.Spares = append(s.Spares, byBus[bus])
		}
	}
	for i, scope := range o.Orders {
		if o.Plan.Orders[i].Kind == plan.DetourOrder {
			s.Detours = append(s.Detours, newDetourSheet(o, names, i))
		}
		var last *spareSheet
		for _, stretch := range scope.Stretches {
			if sheet := byBus[o.Runs[stretch.Run].Vehicle]; sheet != last {
				sheet.Orders, last = append(sheet.Orders, newOrderRow(o, i)), sheet
			}
		}
	}
	return s
}

func newDetourSheet(o *plan.Outcome, stops *words.StopNames, order int) detourSheet {
	l, scope := o.Language, o.Orders[order]
	way, first := o.Detour(scope), scope.Stretches[0]
	names := stops.OnDetour(scope, way)
	sheet := detourSheet{
		orderRow: newOrderRow(o, order),
		From:     names.Of(way.Calls[0]), To: names.Of(way.Calls[len(way.Calls)-1]), LeftOut: names.Each(way.LeftOut),
	}
	for i, call := range way.Via() {
		when := l.Say("unit.minutes", "minutes", "+"+l.Number(minutes(call.Arrival-way.Calls[0].Departure)))
		sheet.Via = append(sheet.Via, step{When: when, What: withHold(l, names.Of(call), o.HoldAt(&o.Runs[first.Run], first.From+1+i)), Way: wayBetween(o, way.Calls[i], call)})
	}
	sheet.LastWay = wayBetween(o, way.Calls[len(way.Calls)-2], way.Calls[len(way.Calls)-1])
	for _, stretch := range scope.Stretches {
		calls := o.Calls(stretch)
		sheet.Buses = append(sheet.Buses, divertedBus{
			Name:   words.SayOfTrip(o, "sheet.detour.trip", &o.Runs[stretch.Run]),
			Leaves: l.Clock(calls[0].Departure), Rejoins: l.Clock(calls[len(calls)-1].Arrival), Delay: minutes(o.Delay(stretch)),
		})
	}
	return sheet
}

// dutySteps takes a spare bus from where it stands to the end of its last run.
func dutySteps(o *plan.Outcome, stops *words.StopNames, runs []plan.Run) (steps []step) {
	l, names := o.Language, stops.Among(dutyCalls(runs))
	add := func(at transit.Seconds, what string) { steps = append(steps, step{When: l.Clock(at), What: what}) }
	var end plan.Visit
	for i := range runs {
		run, calls := &runs[i], runs[i].Itinerary()
		start := calls[0]
		end = calls[len(calls)-1]
		if run.EmptyFrom != start.Stop {
			add(run.EmptyAt, l.Say("sheet.spare.go_empty", "from", names[run.EmptyFrom], "to", names.Of(start), "time", l.Clock(start.Arrival)))
		} else if i == 0 {
			add(run.EmptyAt, l.Say("sheet.spare.be_ready", "stop", names.Of(start)))
		}
		if hold := o.HoldAt(run, 0); hold > 0 {
			add(start.Arrival, l.Count("sheet.spare.wait", hold, "stop", names.Of(start)))
		}
		departure := step{When: l.Clock(start.Departure), What: l.Say("sheet.spare.depart", "from", names.Of(start), "to", names.Of(end))}
		for n, call := range calls[1:] {
			departure.Calls = append(departure.Calls, step{When: l.Clock(call.Arrival), What: withHold(l, names.Of(call), o.HoldAt(run, n+1))})
		}
		steps = append(steps, departure)
	}
	add(end.Arrival, l.Say("sheet.spare.finish", "stop", names.Of(end)))
	return steps
}

// dutyCalls returns where a spare bus stands, and then all of its calls.
func dutyCalls(runs []plan.Run) []plan.Visit {
	calls := []plan.Visit{{Stop: runs[0].EmptyFrom, Sequence: plan.Added}}
	for i := range runs {
		calls = append(calls, runs[i].Itinerary()...)
	}
	return calls
}

// dutyWays gives the streets between the stops of a duty, loaded or empty, in the order in which they are first driven.
func dutyWays(o *plan.Outcome, stops *words.StopNames, runs []plan.Run) (ways []step) {
	calls := dutyCalls(runs)
	names, told := stops.Among(calls), map[transit.Link]bool{}
	for i, to := range calls[1:] {
		link := transit.Link{From: calls[i].Stop, To: to.Stop}
		if told[link] {
			continue
		}
		if way := wayBetween(o, calls[i], to); way != "" {
			ways, told[link] = append(ways, step{What: o.Language.Say("sheet.spare.link", "from", names.Of(calls[i]), "to", names.Of(to)), Way: way}), true
		}
	}
	return ways
}

// wayBetween is empty if the streets are not known, or the bus keeps to its route.
func wayBetween(o *plan.Outcome, from, to plan.Visit) string {
	if !plan.IsOffRoute(from, to) {
		return ""
	}
	return words.Directions(o.Language, o.Atlas.Directions(transit.Link{From: from.Stop, To: to.Stop}))
}

// withHold follows a stop's name with the vehicle's hold there, if it has one.
func withHold(l language.Language, stop string, minutes int) string {
	switch {
	case minutes > 0:
		return l.Count("sheet.wait_there", minutes, "stop", stop)
	case minutes < 0:
		return l.Count("sheet.cut_there", -minutes, "stop", stop)
	}
	return stop
}

func minutes(t transit.Seconds) float64 { return math.Round(float64(t) / float64(transit.Minute)) }
