package orders

import (
	"slices"

	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/transit"
	"github.com/archipel/archipel/island"
)

// spareRun is a run that a spare bus makes.
type spareRun struct {
	Part
	stops []transit.StopIndex
}

// shuttle is an order to spare buses, with the stops of its line in one direction.
type shuttle struct {
	Order
	line []transit.StopIndex
}

// readSpares returns the orders to spare buses. Buses that begin on the same
// shuttle share an order. Whatever a bus is told after that is an order of its own.
func (r *Reader) readSpares(x island.Individual) (orders []Order) {
	var duties [][]spareRun
	for _, b := range r.problem.Buses {
		if duty := dutyOf(r.problem, x, b); len(duty) > 0 {
			duties = append(duties, duty)
		}
	}
	// A single run fits a one-way shuttle as well as a two-way one, so those come last.
	slices.SortStableFunc(duties, func(a, b []spareRun) int { return min(len(b), 2) - min(len(a), 2) })

	var shared []shuttle
	for _, duty := range duties {
		shuttles := splitIntoShuttles(duty)
		shared = join(shared, shuttles[0], len(duty) == 1)
		for _, later := range shuttles[1:] {
			orders = append(orders, later.Order)
		}
		orders = append(orders, spareHolds(x, duty)...)
	}
	for _, s := range slices.Backward(shared) {
		slices.SortFunc(s.Parts, func(a, b Part) int { return a.Row - b.Row })
		orders = slices.Insert(orders, 0, s.Order)
	}
	return orders
}

func dutyOf(p *problem.Problem, x island.Individual, b problem.Bus) (duty []spareRun) {
	for row := b.First; row < b.First+b.Rows; row++ {
		if x[row] == p.Idle()[row] {
			continue
		}
		v := p.Vehicle(row)
		run := spareRun{Part{row, 0, int16(v.End())}, make([]transit.StopIndex, 0, len(x[row].Itinerary))}
		for _, cell := range run.Between(x) {
			run.stops = append(run.stops, v.StopAt(int(cell)))
		}
		if len(run.stops) > 1 {
			duty = append(duty, run)
		}
	}
	return duty
}

// splitIntoShuttles cuts a bus's runs wherever it changes to another shuttle.
func splitIntoShuttles(duty []spareRun) (shuttles []shuttle) {
	line := duty[0].stops
	if len(duty) > 1 {
		// A bus may join a two-way shuttle on the way.
		if whole := reversed(duty[1].stops); len(line) < len(whole) && slices.Equal(line, whole[len(whole)-len(line):]) {
			line = whole
		}
	}
	for {
		s := shuttle{Order{Kind: plan.ShuttleOrder, OneWay: len(duty) > 1 && slices.Equal(duty[1].stops, line)}, line}
		for next := true; next; next = len(duty) > 0 && slices.Equal(duty[0].stops, line) {
			s.Parts, duty = append(s.Parts, duty[0].Part), duty[1:]
			if !s.OneWay {
				line = reversed(line)
			}
		}
		if shuttles = append(shuttles, s); len(duty) == 0 {
			return shuttles
		}
		line = duty[0].stops
	}
}

// join adds a bus's first shuttle to the one like it among some, or else to the list.
func join(shared []shuttle, s shuttle, singleRun bool) []shuttle {
	i := slices.IndexFunc(shared, func(o shuttle) bool { return o.OneWay && (s.OneWay || singleRun) && slices.Equal(o.line, s.line) })
	if i < 0 && !s.OneWay {
		back := reversed(s.line)
		i = slices.IndexFunc(shared, func(o shuttle) bool { return !o.OneWay && (slices.Equal(o.line, s.line) || slices.Equal(o.line, back)) })
	}
	if i < 0 {
		return append(shared, s)
	}
	shared[i].Parts = append(shared[i].Parts, s.Parts...)
	return shared
}

// spareHolds returns an order for each hold of a spare bus but its wait before its first run.
func spareHolds(x island.Individual, duty []spareRun) (holds []Order) {
	for n, run := range duty {
		for i, cell := range run.Between(x) {
			if x[run.Row].Cells[cell].Epsilon != 0 && n+i > 0 {
				holds = append(holds, Order{Kind: plan.HoldOrder, Parts: []Part{{run.Row, cell, cell}}})
			}
		}
	}
	return holds
}

// isFirstWait reports whether an instruction has a spare bus wait before its first run.
func isFirstWait(p *problem.Problem, x island.Individual, a problem.Action) bool {
	first := dutyOf(p, x, p.BusOf(a.Row))[0]
	return a.Kind == plan.Hold && a.Row == first.Row && a.Cell == int(first.Between(x)[0])
}

func reversed(stops []transit.StopIndex) []transit.StopIndex {
	stops = slices.Clone(stops)
	slices.Reverse(stops)
	return stops
}
