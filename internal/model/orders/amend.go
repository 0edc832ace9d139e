package orders

import (
	"cmp"
	"math"
	"slices"

	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/transit"
)

// Amendment is a dispatcher's change to an order. Whatever is nil stays as it is.
type Amendment struct {
	// Stops are ids: a hold's one stop; a detour's, from where it leaves the line to where it rejoins; or a shuttle's line.
	Stops []string
	// From and Until are in whole minutes. They bound when a line's vehicles are timetabled to leave
	// the order's first stop, or else when a shuttle's runs start.
	From, Until *transit.Seconds
	Minutes     *int // of a hold
	Buses       *int // of a shuttle
}

// Amend returns an order's terms with a change, to be given next. Give checks them against the rules.
func (b *Builder) Amend(t plan.Terms, a Amendment) (plan.Terms, error) {
	stops := make([]plan.OrderedStop, len(a.Stops))
	for i, id := range a.Stops {
		stop, known := b.stops[id]
		if !known {
			return t, ErrStop
		}
		stops[i] = Named(b.problem, stop)
	}
	if t.Kind == plan.ShuttleOrder {
		return b.amendShuttle(t, a, stops)
	}
	var err error
	if a.Stops != nil {
		t, err = b.moveOnLine(t, stops)
	}
	if a.Minutes != nil && err == nil {
		t.Stretch = slices.Clone(t.Stretch)
		t.Stretch[0].Minutes = *a.Minutes
	}
	if (a.From != nil || a.Until != nil) && err == nil {
		t.Trips = b.tripsBetween(t, a)
	}
	return t, err
}

func (b *Builder) moveOnLine(t plan.Terms, stops []plan.OrderedStop) (plan.Terms, error) {
	if t.Kind == plan.DetourOrder && len(stops) >= 2 {
		via := stops[1 : len(stops)-1]
		for i := range via {
			if k := indexOf(t.Stops, via[i].ID); k >= 0 {
				via[i].Minutes = t.Stops[k].Minutes
			}
		}
		t.Stretch, t.Stops = []plan.OrderedStop{stops[0], stops[len(stops)-1]}, via
		return t, nil
	}
	own := b.Choices(t).Own
	if t.Kind != plan.HoldOrder || len(stops) != 1 {
		return t, ErrStop
	}
	i := indexOf(own, stops[0].ID)
	if i < 0 || i == len(own)-1 {
		return t, ErrStop
	}
	stops[0].Minutes = t.Stretch[0].Minutes
	t.Stretch = []plan.OrderedStop{stops[0], own[i+1]}
	return t, nil
}

func indexOf(stops []plan.OrderedStop, id string) int {
	return slices.IndexFunc(stops, func(s plan.OrderedStop) bool { return s.ID == id })
}

// tripsBetween returns the line's trips that pass within an amendment's times.
func (b *Builder) tripsBetween(t plan.Terms, a Amendment) (trips []plan.TripName) {
	from, until := b.Period(t)
	from, until = *cmp.Or(a.From, &from), *cmp.Or(a.Until, &until)
	place, _ := b.placeOf(t)
	for _, at := range b.reader.Passing(place) {
		if minute := wholeMinutes(at.Time); from <= minute && minute <= until {
			trips = append(trips, b.problem.Runs[at.Run].Trip.Name())
		}
	}
	return trips
}

func wholeMinutes(t transit.Seconds) transit.Seconds { return t / transit.Minute * transit.Minute }

// Period returns the From and Until of the amendment that would leave an order, to be given next, as it is.
// If no vehicle can carry it out, that is the whole horizon.
func (b *Builder) Period(t plan.Terms) (from, until transit.Seconds) {
	var times []transit.Seconds
	trial := b.Clone()
	o, _ := trial.Give(t)
	for _, part := range o.Parts {
		if v := b.problem.Vehicle(part.Row); v.IsSpare() {
			times = append(times, b.problem.Departure(trial.Plan, part.Row))
		} else {
			times = append(times, v.Calls[v.Slot(int(part.From))].Departure)
		}
	}
	if times == nil {
		times = []transit.Seconds{b.problem.Now, b.problem.End}
	}
	return wholeMinutes(slices.Min(times)), wholeMinutes(slices.Max(times))
}

// Choices is what the rules leave to an amendment of an order.
type Choices struct {
	Own         []plan.OrderedStop // the line's stops that are still ahead of its vehicles
	Added       []plan.OrderedStop // the stops that a detour may add, or a shuttle serve, along its line
	MostMinutes int
	MostBuses   int
}

// Choices returns those for an order that is to be given next.
func (b *Builder) Choices(t plan.Terms) (c Choices) {
	p := b.problem
	var v *problem.Vehicle // the one with most calls ahead
	if buses := b.busesFor(t); len(buses) > 0 {
		v, c.MostBuses = p.Vehicle(buses[0].First), len(buses)
	} else if place, found := b.placeOf(t); found {
		for _, at := range b.reader.Passing(place) {
			if index := p.RowOf(at.Run); index >= 0 && (v == nil || p.Vehicle(index).End() > v.End()) {
				v = p.Vehicle(index)
			}
		}
	}
	if v == nil {
		return c
	}
	for _, call := range v.Calls[v.Committed:] {
		c.Own = append(c.Own, Named(p, call.Stop))
	}
	for _, stop := range v.Extra {
		c.Added = append(c.Added, Named(p, stop))
	}
	c.MostMinutes = int(v.Hold)
	return c
}

// busesFor returns a shuttle's own buses, and then the idle ones that may serve its line.
func (b *Builder) busesFor(t plan.Terms) (buses []problem.Bus) {
	for _, duty := range t.Duties {
		if bus, found := b.bus(duty.Bus); found {
			buses = append(buses, bus)
		}
	}
	for _, bus := range b.problem.Buses {
		isBarred := func(s plan.OrderedStop) bool {
			return !slices.Contains(b.problem.Vehicle(bus.First).Extra, b.stops[s.ID])
		}
		isIdle := b.problem.FreeRow(b.Plan, bus) == bus.First
		if t.Kind == plan.ShuttleOrder && isIdle && !slices.Contains(buses, bus) && !slices.ContainsFunc(t.Stops, isBarred) {
			buses = append(buses, bus)
		}
	}
	return buses
}

// amendShuttle has the buses run until the order's end. They start as they did, unless their number changes: then they are spread evenly.
func (b *Builder) amendShuttle(t plan.Terms, a Amendment, stops []plan.OrderedStop) (plan.Terms, error) {
	_, until := b.Period(t)
	amended := plan.Terms{Kind: t.Kind, OneWay: t.OneWay, Stops: t.Stops}
	if a.Stops != nil {
		amended.Stops = b.alongLine(t, stops)
	}
	buses, wanted := b.busesFor(t), *cmp.Or(a.Buses, new(len(t.Duties)))
	switch {
	case len(amended.Stops) < 2:
		return t, ErrStop
	case wanted < 1 || wanted > len(buses):
		return t, ErrBuses
	}
	for i, bus := range buses[:wanted] {
		first := b.evenStart(amended, bus, i, wanted)
		if wanted == len(t.Duties) && t.Duties[i].Bus == b.nameOf(bus) && len(t.Duties[i].Runs) > 0 {
			first = b.sameStart(t, amended, t.Duties[i].Runs[0])
		}
		amended.Duties = append(amended.Duties, plan.Duty{Bus: b.nameOf(bus), Runs: repeatRuns(amended, first, bus.Rows)})
	}
	if a.From != nil {
		b.startAt(amended, *a.From)
	}
	return b.endAt(amended, *cmp.Or(a.Until, &until))
}

// alongLine sorts some stops in the direction of a shuttle's line.
func (b *Builder) alongLine(t plan.Terms, stops []plan.OrderedStop) []plan.OrderedStop {
	line := b.Choices(t).Added
	slices.SortStableFunc(stops, func(x, y plan.OrderedStop) int { return indexOf(line, x.ID) - indexOf(line, y.ID) })
	if !b.goesAlong(t, t.Stops) {
		slices.Reverse(stops)
	}
	return slices.Compact(stops)
}

// goesAlong reports whether a run of a shuttle has its stops in the order in which its buses' rule lists them.
func (b *Builder) goesAlong(t plan.Terms, run []plan.OrderedStop) bool {
	line := b.Choices(t).Added
	return indexOf(line, run[0].ID) <= indexOf(line, run[len(run)-1].ID)
}

// sameStart returns the first run, on an amended shuttle, of a bus that had some first run.
func (b *Builder) sameStart(old, amended plan.Terms, was []plan.OrderedStop) []plan.OrderedStop {
	if slices.Equal(old.Stops, amended.Stops) {
		return slices.Clone(was)
	}
	run := slices.Clone(amended.Stops)
	if b.goesAlong(old, was) != b.goesAlong(old, old.Stops) {
		slices.Reverse(run)
	}
	run[0].Minutes = was[0].Minutes
	return run
}

// evenStart returns the first run of bus i of n, which start from each end in turn and wait so as to be evenly spaced.
func (b *Builder) evenStart(t plan.Terms, bus problem.Bus, i, n int) []plan.OrderedStop {
	run, behind := slices.Clone(t.Stops), i
	if !t.OneWay {
		behind = i / 2
		if i%2 == 1 {
			slices.Reverse(run)
		}
	}
	var length transit.Seconds
	for k, stop := range run[1:] {
		length += b.problem.Roads.Time(b.stops[run[k].ID], b.stops[stop.ID])
	}
	headway := float64(2*length) / float64(n) / float64(transit.Minute)
	run[0].Minutes = min(int(math.Round(float64(behind)*headway)), int(b.problem.Vehicle(bus.First).Hold))
	return run
}

// repeatRuns returns n runs of a shuttle's bus, from its first.
func repeatRuns(t plan.Terms, first []plan.OrderedStop, n int) [][]plan.OrderedStop {
	back := slices.Clone(t.Stops)
	slices.Reverse(back)
	runs := [][]plan.OrderedStop{first}
	for len(runs) < n {
		if last := runs[len(runs)-1]; t.OneWay || last[len(last)-1].ID == t.Stops[0].ID {
			runs = append(runs, t.Stops)
		} else {
			runs = append(runs, back)
		}
	}
	return runs
}

// startAt changes, in place, how long a shuttle's buses wait before their first runs, so that the first leaves at a time or as soon as it can.
func (b *Builder) startAt(t plan.Terms, at transit.Seconds) {
	from, _ := b.Period(t)
	for _, duty := range t.Duties {
		wait := &duty.Runs[0][0].Minutes
		*wait = max(0, *wait+int((at-from)/transit.Minute))
	}
}

// endAt returns a shuttle without the runs that start after a minute.
func (b *Builder) endAt(t plan.Terms, until transit.Seconds) (plan.Terms, error) {
	trial := b.Clone()
	o, err := trial.Give(t)
	if err != nil {
		return t, err
	}
	o.Parts = slices.DeleteFunc(o.Parts, func(part Part) bool { return wholeMinutes(b.problem.Departure(trial.Plan, part.Row)) > until })
	if len(o.Parts) == 0 {
		return t, ErrNoVehicle
	}
	return TermsOf(b.problem, trial.Plan, o), nil
}
