package problem

import (
	"errors"
	"fmt"
	"slices"

	"github.com/archipel/archipel/internal/model/timetable"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/transit"
	"github.com/archipel/archipel/island"
)

// Reading is a plan's trips in the search's coding.
type Reading struct {
	Individual island.Individual
	trips      []plan.Trip
	tripOf     map[int]int // by row
}

// ErrorAt returns the error for a row that breaks a rule. It names the plan's trip.
func (r *Reading) ErrorAt(row int, why error) error { return tripError(r.trips, r.tripOf[row], why) }

func tripError(trips []plan.Trip, i int, why error) error {
	name := fmt.Sprintf("trip %q", trips[i].TripID)
	if trips[i].Vehicle != "" {
		name = fmt.Sprintf("spare bus %q", trips[i].Vehicle)
	}
	return &input.Error{Err: &plan.TripError{Trip: i, Err: fmt.Errorf("%s: %w", name, why)}}
}

// Read codes a plan's trips, and checks all the rules but those that depend on
// the times of other runs. It leaves out each trip that breaks one, and returns
// an error for it.
func (p *Problem) Read(trips []plan.Trip) (*Reading, []error) {
	in := &reader{Problem: p, runs: indexRuns(p.Runs), listed: map[int32]bool{}, nextRow: map[string]int{}}
	out := &Reading{slices.Clone(p.idle), trips, map[int]int{}}
	var errs []error
	for i, trip := range trips {
		r, row, err := in.read(trip)
		if err != nil {
			errs = append(errs, tripError(trips, i, err))
		} else if row != nil {
			out.Individual[r], out.tripOf[r] = row, i
		}
	}
	for _, b := range p.Buses {
		p.repairBus(b, out.Individual[b.First:][:b.Rows], func(row int, why error) { errs = append(errs, out.ErrorAt(row, why)) })
	}
	return out, errs
}

// runIndex finds runs by the id of their trip.
type runIndex map[string][]int32

func indexRuns(runs []timetable.Run) runIndex {
	index := runIndex{}
	for r := range runs {
		if !runs[r].IsSpare() {
			index[runs[r].Trip.ID] = append(index[runs[r].Trip.ID], int32(r))
		}
	}
	return index
}

// find returns the first run that belongs to a plan's trip and passes a test, or -1. A vehicle of a
// service with headways is also found by the start that it had before realtime data named it.
func (index runIndex) find(runs []timetable.Run, trip plan.Trip, test func(r int32) bool) int32 {
	for _, r := range index[trip.TripID] {
		if (trip.StartTime == "" || trip.StartTime == runs[r].Trip.Start.String()) && test(r) {
			return r
		}
	}
	for _, r := range index[trip.TripID] {
		if t := &runs[r].Trip; t.Identity.StartText != "" && trip.StartTime == t.Nominal.String() && test(r) {
			return r
		}
	}
	return -1
}

// planCall returns an own call as a plan lists it, with no instruction and no times.
func (p *Problem) planCall(c timetable.Call) plan.Call {
	return plan.Call{StopID: p.Stops[c.Stop].ID, StopSequence: new(int(c.Sequence))}
}

// fitted returns a plan's calls as a run has them. A plan may list the calls that are scheduled from now
// on, which are not the run's if its vehicle is late or early, or does not serve its first or last stops.
func (p *Problem) fitted(r int32, calls []plan.Call) []plan.Call {
	run := &p.Runs[r]
	for run.EndsEarly && len(calls) > 1 && sequenceOf(calls[len(calls)-1]) > run.Calls[len(run.Calls)-1].Sequence {
		calls = calls[:len(calls)-1]
	}
	if run.Resumed || run.Committed > 0 {
		return calls
	}
	scheduled := slices.Concat(p.PreludeOf(r).Past, p.Published[r])
	isBehind := func(c plan.Call) bool {
		return c.Hold == 0 && sequenceOf(c) < run.Calls[0].Sequence &&
			slices.ContainsFunc(scheduled, func(v plan.Visit) bool { return v.Sequence == sequenceOf(c) && v.Departure >= p.Now })
	}
	for len(calls) > 1 && isBehind(calls[0]) {
		calls = calls[1:]
	}
	var overdue []plan.Call
	for _, c := range run.Calls[:max(0, timetable.WithSequence(run.Calls, sequenceOf(calls[0])))] {
		if c.Departure < p.Now {
			overdue = append(overdue, p.planCall(c))
		}
	}
	return append(overdue, calls...)
}

func sequenceOf(c plan.Call) int32 {
	if c.StopSequence == nil {
		return plan.Added
	}
	return int32(*c.StopSequence)
}

type reader struct {
	*Problem
	runs    runIndex
	listed  map[int32]bool
	nextRow map[string]int // by spare bus: the first of its rows that is still free
}

// read returns a trip's row, or no row if it has no instruction.
func (in *reader) read(trip plan.Trip) (int, *island.Row, error) {
	if len(trip.Calls) == 0 {
		return 0, nil, errors.New("it has no calls")
	}
	if trip.Vehicle != "" {
		return in.readSpare(trip)
	}
	run := in.runs.find(in.Runs, trip, func(r int32) bool { return in.Runs[r].Calls[0].Sequence == sequenceOf(in.fitted(r, trip.Calls)[0]) })
	switch {
	case run < 0 && in.runs[trip.TripID] == nil:
		return 0, nil, errors.New("no such trip runs after now")
	case run < 0:
		return 0, nil, fmt.Errorf("none of its runs starts at stop %q after now; check start_time and the first stop_sequence", trip.Calls[0].StopID)
	case in.listed[run]:
		return 0, nil, errors.New("it is listed twice")
	}
	in.listed[run] = true
	visits, err := in.visits(&in.Runs[run], in.fitted(run, trip.Calls))
	if err != nil || len(visits) == len(in.Runs[run].Calls) && asScheduled(visits, 0) {
		return 0, nil, err
	}
	r := in.RowOf(run)
	if r < 0 {
		return 0, nil, errors.New("no rule lets it take an instruction between now and the horizon")
	}
	row, err := in.tripRow(r, visits)
	return r, row, err
}

// asScheduled reports whether visits are the own calls from one slot on, with no hold.
func asScheduled(visits []timetable.Visit, slot int) bool {
	for i, v := range visits {
		if v != (timetable.Visit{Slot: int16(slot + i)}) {
			return false
		}
	}
	return true
}

func (in *reader) visits(run *timetable.Run, calls []plan.Call) ([]timetable.Visit, error) {
	var visits []timetable.Visit
	for i, c := range calls {
		slot, err := in.slot(run, i, c)
		minutes := c.Hold / int(transit.Minute)
		if err == nil && c.Hold%int(transit.Minute) != 0 {
			err = fmt.Errorf("a hold of %d s is not whole minutes", c.Hold)
		}
		if err == nil && minutes != int(int16(minutes)) {
			err = fmt.Errorf("a hold of %d s is longer than any rule allows", c.Hold)
		}
		if err == nil && slices.ContainsFunc(visits, func(v timetable.Visit) bool { return int(v.Slot) == slot }) {
			err = errors.New("it is served twice")
		}
		if err != nil {
			return nil, fmt.Errorf("stop %q: %w", c.StopID, err)
		}
		visits = append(visits, timetable.Visit{Slot: int16(slot), Hold: int16(minutes)})
	}
	return visits, nil
}

// slot returns the slot of a run's call number i.
func (in *reader) slot(run *timetable.Run, i int, c plan.Call) (int, error) {
	isHere := func(s transit.StopIndex) bool { return in.Stops[s].ID == c.StopID }
	if i < run.Committed && isHere(run.Calls[i].Stop) {
		return i, nil
	}
	if c.StopSequence == nil || run.IsSpare() {
		extra := slices.IndexFunc(run.Extra, isHere)
		if extra < 0 {
			return 0, errors.New("it may not be added: it is not in may_serve, or is closed, out of reach or one of the run's own")
		}
		return len(run.Calls) + extra, nil
	}
	own := slices.IndexFunc(run.Calls, func(k timetable.Call) bool { return k.Sequence == sequenceOf(c) && isHere(k.Stop) })
	if own < 0 {
		return 0, fmt.Errorf("the run has no call there with stop_sequence %d", *c.StopSequence)
	}
	return own, nil
}

func (in *reader) tripRow(r int, visits []timetable.Visit) (*island.Row, error) {
	v := in.Vehicle(r)
	after := len(visits) - (len(v.Calls) - v.Last)
	if after <= v.First || !asScheduled(visits[after:], v.Last) {
		return nil, fmt.Errorf("its last call, and those that leave after the horizon (from stop %q on), stay as they are", in.Stops[v.Calls[v.Last].Stop].ID)
	}
	if !asScheduled(visits[:v.First], 0) || int(visits[v.First].Slot) != v.First {
		return nil, fmt.Errorf("it is too late for an instruction before stop %q", in.Stops[v.Calls[v.First].Stop].ID)
	}
	return in.row(r, visits[v.First:after+1])
}

func (in *reader) readSpare(trip plan.Trip) (int, *island.Row, error) {
	b := slices.IndexFunc(in.Buses, func(b Bus) bool { return in.Vehicle(b.First).Spare.Vehicle == trip.Vehicle })
	if b < 0 {
		return 0, nil, errors.New("the scenario has no such bus")
	}
	bus, next := in.Buses[b], in.nextRow[trip.Vehicle]
	visits, err := in.visits(in.Vehicle(bus.First).Run, trip.Calls)
	if err == nil && len(visits) < 2 {
		err = errors.New("a run has two calls or more")
	}
	if err != nil {
		return 0, nil, err
	}
	// Rows alternate in direction, so a run takes the next row or the one after.
	err = errors.New("it has too many runs")
	for i := next; i < min(next+2, bus.Rows) && (i == next || errors.Is(err, errOffLine)); i++ {
		var row *island.Row
		row, err = in.row(bus.First+i, visits)
		if err == nil {
			in.nextRow[trip.Vehicle] = i + 1
			return bus.First + i, row, nil
		}
	}
	return 0, nil, err
}

// row codes the visits that lie in the horizon.
func (in *reader) row(r int, visits []timetable.Visit) (*island.Row, error) {
	v, loci := in.Vehicle(r), in.scheme[r].Loci
	row := &island.Row{Cells: make([]island.Cell, v.Cells())}
	at := func(cell int, err error) error { return fmt.Errorf("stop %q: %w", in.Stops[v.StopAt(cell)].ID, err) }
	for _, visit := range visits {
		cell := int(visit.Slot) - v.First
		if extra := int(visit.Slot) - len(v.Calls); extra >= 0 {
			cell = v.End() + 1 + extra
		}
		if l := loci[cell]; visit.Hold < l.Min || visit.Hold > l.Max {
			return nil, at(cell, fmt.Errorf("a hold there is from %d to %d min, not %d", l.Min, l.Max, visit.Hold))
		}
		row.Cells[cell], row.Itinerary = island.Cell{Served: true, Epsilon: visit.Hold}, append(row.Itinerary, int16(cell))
	}
	for cell, firm := range v.Firm {
		if firm && !row.Cells[cell].Served && !v.IsSpare() {
			return nil, at(cell, errors.New("it may not be skipped"))
		}
	}
	for i, cell := range row.Itinerary[1:] {
		if err := v.checkArc(int(row.Itinerary[i]), int(cell)); err != nil {
			return nil, at(int(cell), err)
		}
	}
	if v.IsSpare() {
		row = NewRow(slices.Concat([]int16{0}, row.Itinerary, []int16{1}), row)
	}
	return row, v.Check(row.Itinerary)
}
