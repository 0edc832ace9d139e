package orders

import (
	"cmp"
	"errors"
	"slices"

	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/transit"
	"github.com/archipel/archipel/island"
)

// Builder makes a plan out of the terms of orders, one after another.
type Builder struct {
	Plan island.Individual

	problem *problem.Problem
	reader  *Reader
	stops   map[string]transit.StopIndex
}

// NewBuilder starts from the plan with no instruction.
func NewBuilder(p *problem.Problem) *Builder {
	b := &Builder{Plan: slices.Clone(p.Idle()), problem: p, reader: NewReader(p), stops: make(map[string]transit.StopIndex, len(p.Stops))}
	for i, stop := range p.Stops {
		b.stops[stop.ID] = transit.StopIndex(i)
	}
	return b
}

// Clone returns a builder that goes on from the same plan. The two are for one goroutine.
func (b *Builder) Clone() *Builder {
	clone := *b
	clone.Plan = slices.Clone(b.Plan)
	return &clone
}

// Give adds an order to the plan, for those of its vehicles that can carry it out, and returns it
// as they have it. The error says why some vehicle cannot, unless that is only because it
// has passed or comes after the horizon. It is never nil if the order has no parts.
func (b *Builder) Give(t plan.Terms) (o Order, err error) {
	if t.Kind == plan.ShuttleOrder {
		o, err = b.giveDuties(t)
	} else {
		o, err = b.giveToLine(t)
	}
	if len(o.Parts) == 0 {
		err = cmp.Or(err, ErrNoVehicle)
	}
	return o, err
}

// placeOf returns where on a line an order applies, unless the timetable lacks that.
func (b *Builder) placeOf(t plan.Terms) (at Place, found bool) {
	route := slices.IndexFunc(b.problem.Routes, func(r transit.Route) bool { return r.ID == t.Route })
	if route < 0 || len(t.Stretch) < 2 {
		return at, false
	}
	from, hasFrom := b.stops[t.Stretch[0].ID]
	to, hasTo := b.stops[t.Stretch[len(t.Stretch)-1].ID]
	return Place{transit.RouteIndex(route), from, to, t.Kind == plan.HoldOrder}, hasFrom && hasTo
}

func (b *Builder) giveToLine(t plan.Terms) (o Order, fault error) {
	p := b.problem
	place, found := b.placeOf(t)
	via, err := b.calls(t.Stops)
	if !found || err != nil {
		return o, ErrStop
	}
	o.Kind = t.Kind
	for _, at := range b.reader.Passing(place) {
		index := p.RowOf(at.Run)
		if index < 0 || !p.Runs[at.Run].Trip.IsAmong(t.Trips) {
			continue
		}
		v, old := p.Vehicle(index), b.Plan[index]
		var row *island.Row
		switch {
		case !isWithinHorizon(v, at):
			continue
		case !IsFree(v, old, at, place.IsHold):
			err = ErrTaken
		case place.IsHold:
			row, err = WithHold(p, index, old, at, int16(t.Stretch[0].Minutes))
		default:
			row, err = WithDetour(p, index, old, at, via)
		}
		if err == nil {
			b.Plan[index] = row
			o.addPart(v, index, row, int16(at.From-v.First), place.IsHold)
		} else if !errors.Is(err, ErrNoVehicle) {
			fault = cmp.Or(fault, err)
		}
	}
	return o, fault
}

// addPart adds the hold or the detour that a row has at a cell.
func (o *Order) addPart(v *problem.Vehicle, index int, row *island.Row, cell int16, isHold bool) {
	EachChange(v, row, func(c Change, from, to int16) {
		if from == cell && c.IsHold == isHold {
			o.Change, o.Parts = c, append(o.Parts, Part{index, from, to})
		}
	})
}

func (b *Builder) calls(stops []plan.OrderedStop) (calls []Call, err error) {
	for _, s := range stops {
		stop, known := b.stops[s.ID]
		if !known {
			return nil, ErrStop
		}
		calls = append(calls, Call{stop, int16(s.Minutes)})
	}
	return calls, nil
}

func (b *Builder) bus(name string) (bus problem.Bus, found bool) {
	i := slices.IndexFunc(b.problem.Buses, func(bus problem.Bus) bool { return b.nameOf(bus) == name })
	if i < 0 {
		return bus, false
	}
	return b.problem.Buses[i], true
}

func (b *Builder) nameOf(bus problem.Bus) string { return b.problem.Vehicle(bus.First).Spare.Vehicle }

// giveDuties has each bus make its runs after those that it has already.
func (b *Builder) giveDuties(t plan.Terms) (o Order, fault error) {
	p := b.problem
	o = Order{Kind: plan.ShuttleOrder, OneWay: t.OneWay}
	for _, duty := range t.Duties {
		bus, found := b.bus(duty.Bus)
		if !found {
			fault = cmp.Or(fault, ErrBuses)
			continue
		}
		before, first := slices.Clone(b.Plan), p.FreeRow(b.Plan, bus)
		for next, runs := first, duty.Runs; len(runs) > 0 && next < bus.First+bus.Rows; runs = runs[1:] {
			index, err := b.placeRun(bus, next, runs[0])
			if err != nil {
				fault = cmp.Or(fault, err)
				break
			}
			next = index + 1
		}
		p.Repair(b.Plan, before)
		for _, run := range dutyOf(p, b.Plan, bus) {
			if run.Row >= first {
				o.Parts = append(o.Parts, run.Part)
			}
		}
	}
	return o, fault
}

// placeRun puts a run in a bus's next row or, since rows alternate in direction, in the one after. If there is none, the run is left out.
func (b *Builder) placeRun(bus problem.Bus, next int, stops []plan.OrderedStop) (index int, err error) {
	p, v := b.problem, b.problem.Vehicle(bus.First)
	calls, err := b.calls(stops)
	cells := make([]int16, len(calls))
	for i, call := range calls {
		extra := slices.Index(v.Extra, call.Stop)
		if extra < 0 {
			err = ErrStop
		}
		cells[i] = int16(v.End() + 1 + extra)
	}
	if err != nil {
		return next, err
	}
	run := p.NewRun(bus, cells)
	for i, cell := range cells {
		run.Cells[cell].Epsilon = calls[i].Minutes
	}
	for index = next; index < next+2; index++ {
		if index == bus.First+bus.Rows {
			return index, nil
		}
		if err = check(p, index, run); err == nil {
			b.Plan[index] = run
			break
		}
	}
	return index, err
}
