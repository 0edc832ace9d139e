package orders

import (
	"slices"

	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/transit"
	"github.com/archipel/archipel/island"
)

// IsInner reports whether the order is a hold inside a detour or a spare run, and so part of that order's terms.
func (o *Order) IsInner() bool { return o.Kind == plan.HoldOrder && !o.Change.IsHold }

// InnerHolds returns the orders that a detour of a plan has inside it.
func InnerHolds(x island.Individual, o Order) []Order {
	if o.Kind != plan.DetourOrder {
		return nil
	}
	return holdsInside(x, o.Change, o.Parts)
}

// News returns an order of a plan without the parts that the drivers have already. It may have none left.
func News(p *problem.Problem, x island.Individual, o Order) Order {
	o.Parts = slices.DeleteFunc(slices.Clone(o.Parts), func(part Part) (isGiven bool) {
		standing := p.Standing()[part.Row]
		if o.Kind == plan.ShuttleOrder {
			return standing.Equal(x[part.Row])
		}
		EachChange(p.Vehicle(part.Row), standing, func(c Change, from, _ int16) { isGiven = isGiven || c == o.Change && from == part.From })
		return isGiven
	})
	return o
}

// TermsOf returns what an order of a plan says. It is not an inner one.
func TermsOf(p *problem.Problem, x island.Individual, o Order) plan.Terms {
	t := plan.Terms{Kind: o.Kind, OneWay: o.OneWay}
	for _, part := range o.Parts {
		v := p.Vehicle(part.Row)
		if v.IsSpare() {
			addRun(&t, v.Spare.Vehicle, stopsOf(p, part.Row, x[part.Row], part.Between(x)))
			continue
		}
		t.Route, t.Trips = p.Routes[v.Trip.Route].ID, append(t.Trips, v.Trip.Name())
		if own := stretchOf(p, v, part); len(own) > len(t.Stretch) {
			t.Stretch = own
		}
	}
	switch first := o.Parts[0]; o.Kind {
	case plan.HoldOrder:
		t.Stretch[0].Minutes = int(o.Change.Minutes)
	case plan.DetourOrder:
		t.Stops = stopsOf(p, first.Row, x[first.Row], first.Between(x))
	}
	return t
}

// addRun adds a spare run to a shuttle's terms. The longest run is its line.
func addRun(t *plan.Terms, bus string, run []plan.OrderedStop) {
	if len(t.Duties) == 0 || t.Duties[len(t.Duties)-1].Bus != bus {
		t.Duties = append(t.Duties, plan.Duty{Bus: bus})
	}
	duty := &t.Duties[len(t.Duties)-1]
	duty.Runs = append(duty.Runs, run)
	if len(run) > len(t.Stops) {
		t.Stops = withoutHolds(run)
	}
}

func withoutHolds(stops []plan.OrderedStop) []plan.OrderedStop {
	stops = slices.Clone(stops)
	for i := range stops {
		stops[i].Minutes = 0
	}
	return stops
}

func stopsOf(p *problem.Problem, index int, row *island.Row, cells []int16) (stops []plan.OrderedStop) {
	for _, cell := range cells {
		stop := Named(p, p.Vehicle(index).StopAt(int(cell)))
		stop.Minutes = int(row.Cells[cell].Epsilon)
		stops = append(stops, stop)
	}
	return stops
}

func stretchOf(p *problem.Problem, v *problem.Vehicle, part Part) (stops []plan.OrderedStop) {
	for cell := part.From; cell <= max(part.To, part.From+1); cell++ {
		stops = append(stops, Named(p, v.StopAt(int(cell))))
	}
	return stops
}

// Named returns a stop as terms have it.
func Named(p *problem.Problem, stop transit.StopIndex) plan.OrderedStop {
	return plan.OrderedStop{ID: p.Stops[stop].ID, Name: p.Stops[stop].Name}
}

// Remaining returns what is left to do of the orders that the drivers have, which are
// listed as they were given. Spare buses may also be finishing runs of orders that have been
// withdrawn. Those runs come before all others, and are returned as one more order.
func Remaining(p *problem.Problem, given []plan.Terms) (left []plan.Terms, finishing plan.Terms) {
	runs := map[string][][]plan.OrderedStop{}
	for _, b := range p.Buses {
		for _, run := range dutyOf(p, p.Standing(), b) {
			bus := p.Vehicle(run.Row).Spare.Vehicle
			runs[bus] = append(runs[bus], stopsOf(p, run.Row, p.Standing()[run.Row], run.Between(p.Standing())))
		}
	}
	// A bus makes its runs in turn, so those that it still has are the last ones that it was given.
	left = slices.Clone(given)
	for i, t := range slices.Backward(given) {
		left[i].Duties = nil
		for _, duty := range t.Duties {
			still := runs[duty.Bus]
			n := min(len(duty.Runs), len(still))
			rest := plan.Duty{Bus: duty.Bus, Runs: still[len(still)-n:]}
			rest.IsUnderway = n > 0 && (len(rest.Runs[0]) < len(duty.Runs[len(duty.Runs)-n]) || duty.IsUnderway && n == len(duty.Runs))
			runs[duty.Bus], left[i].Duties = still[:len(still)-n], append(left[i].Duties, rest)
		}
	}
	finishing.Kind = plan.ShuttleOrder
	for _, b := range p.Buses {
		if bus := p.Vehicle(b.First).Spare.Vehicle; len(runs[bus]) > 0 {
			finishing.Duties = append(finishing.Duties, plan.Duty{Bus: bus, Runs: runs[bus]})
		}
	}
	return left, finishing
}
