package problem

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/archipel/archipel/internal/model/assign"
	"github.com/archipel/archipel/internal/model/timetable"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/read/scenario"
	"github.com/archipel/archipel/internal/transit"
)

// Bounds on a stored problem, well past those of any scenario.
const (
	longestHorizon      = 24 * transit.Hour
	largestStreetFactor = 100
	largestFactor       = 1e12 // a weight, or the cost of an action
)

// validate returns an error unless the stored fields have every property that the model, the search
// and the outputs rely on without checking.
func (p *Problem) validate() error {
	// Each check may rely on those before it.
	for _, check := range []func() error{
		p.Timetable.Validate, p.validateLengths, p.validateDescriptions, p.validateWays, p.validateRows, p.validateBuses, p.validatePassengers, p.validateObjective,
		p.validateStreet,
	} {
		if err := check(); err != nil {
			return err
		}
	}
	return p.checkSize(p.Demand.Flows)
}

func (p *Problem) validateLengths() error {
	switch {
	case p.End-p.Now > longestHorizon:
		return errors.New("the horizon is too long")
	case len(p.Stops) != len(p.Roads.Positions):
		return fmt.Errorf("there are %d stops and %d positions", len(p.Stops), len(p.Roads.Positions))
	case p.Preludes != nil && len(p.Preludes) != len(p.Runs):
		return fmt.Errorf("there are %d runs, with past calls for %d", len(p.Runs), len(p.Preludes))
	case len(p.Published) != len(p.Runs) || len(p.Aboard) != len(p.Runs):
		return fmt.Errorf("there are %d runs, with published calls for %d and loads for %d", len(p.Runs), len(p.Published), len(p.Aboard))
	}
	return nil
}

// validateDescriptions checks what only the outputs read.
func (p *Problem) validateDescriptions() error {
	noRoute := func(r transit.RouteIndex) bool { return r < 0 || int(r) >= len(p.Routes) }
	for i, stop := range p.Stops {
		if stop.Position != p.Roads.Positions[i] {
			return fmt.Errorf("stop %d has two positions", i)
		}
	}
	for i, route := range p.Routes {
		if int(route.Mode) >= transit.Modes {
			return fmt.Errorf("route %d: its mode does not exist", i)
		}
	}
	for i, in := range p.Incidents {
		noLink := func(l transit.Link) bool { return !p.HasStops(l.From, l.To) }
		if slices.ContainsFunc(in.Routes, noRoute) || !p.HasStops(in.Stops...) || slices.ContainsFunc(in.Section, noLink) {
			return fmt.Errorf("incident %d: a route or a stop does not exist", i)
		}
	}
	for r := range p.Runs {
		if run := &p.Runs[r]; !run.IsSpare() && noRoute(run.Trip.Route) {
			return fmt.Errorf("run %d: its route does not exist", r)
		}
		prelude := p.PreludeOf(int32(r))
		if !p.areVisits(p.Published[r], prelude.Past, prelude.Underway) || !timetable.IsTime(prelude.Rejoins) || prelude.Committed != 0 && prelude.Committed != p.Runs[r].Committed {
			return fmt.Errorf("run %d: a published call is out of range", r)
		}
	}
	for i, run := range p.Finishing {
		inModel := len(run.Scheduled)+len(run.Baseline)+len(run.Regulated) > 0 || run.Committed != 0 || run.Rejoins != 0 || run.Vehicle != ""
		if inModel || noRoute(run.Route) || !p.HasStops(run.Terminus) || len(run.Underway) == 0 || !p.areVisits(run.Past, run.Underway) {
			return fmt.Errorf("finishing trip %d is out of range", i)
		}
	}
	if slices.ContainsFunc(p.Feeds, func(name string) bool { return name == "" || name[0] == '.' || strings.ContainsAny(name, `/\:`) }) {
		return errors.New("a feed's name is not fit for a file")
	}
	return nil
}

func (p *Problem) validateWays() error {
	for _, c := range p.Courses {
		if len(c.Path) == 0 || slices.ContainsFunc(c.Path, func(at transit.Position) bool { return !at.IsOnEarth() }) {
			return errors.New("the course of a link is out of range")
		}
	}
	if p.RoadMap == nil {
		return nil
	}
	if err := p.RoadMap.Validate(); err != nil {
		return fmt.Errorf("the map of the streets: %w", err)
	}
	return nil
}

func (p *Problem) areVisits(lists ...[]plan.Visit) bool {
	return !slices.ContainsFunc(slices.Concat(lists...), func(v plan.Visit) bool {
		return !p.HasStops(v.Stop) || !timetable.IsTime(v.Arrival) || !timetable.IsTime(v.Departure)
	})
}

func (p *Problem) validateRows() error {
	for i, l := range p.Limits {
		if l.Hold < 0 || transit.Seconds(l.Hold)*transit.Minute > longestHold {
			return fmt.Errorf("rule %d: its hold is out of range", i)
		}
	}
	previous := int32(timetable.None)
	for r := range p.Rows {
		row := &p.Rows[r]
		switch {
		case row.RunIndex <= previous || int(row.RunIndex) >= len(p.Runs):
			return fmt.Errorf("row %d: its run is out of range or out of turn", r)
		case row.Rule < 0 || int(row.Rule) >= len(p.Limits):
			return fmt.Errorf("row %d: its rule does not exist", r)
		case !row.fits(&p.Runs[row.RunIndex]):
			return fmt.Errorf("row %d: its cells do not fit its run", r)
		}
		previous = row.RunIndex
	}
	return nil
}

// fits reports whether the row's cells are calls of a run, and firm where they must be.
func (r *Row) fits(run *timetable.Run) bool {
	if r.First < 0 || r.Last <= r.First || len(r.Firm)-1 != r.End() || !r.Firm[0] || !r.Firm[r.End()] {
		return false
	}
	if run.IsSpare() {
		return r.First == 0 && r.Last == 1 && len(r.Ranks) == len(run.Extra)
	}
	return r.Last < len(run.Calls) && (run.Mode == transit.Bus || !slices.Contains(r.Firm, false))
}

// validateBuses checks that the buses share out the spare runs, whose rows are the last ones.
func (p *Problem) validateBuses() error {
	spares := 0
	for r := range p.Runs {
		if p.Runs[r].IsSpare() {
			spares++
		}
	}
	next := len(p.Rows) - spares
	if next < 0 || spares > 0 && int(p.Rows[next].RunIndex) != len(p.Runs)-spares {
		return errors.New("a spare run has no row")
	}
	for i, b := range p.Buses {
		if b.First != next || b.Rows < 2 || b.Rows%2 != 0 || b.Rows > len(p.Rows)-next {
			return fmt.Errorf("spare bus %d: its rows are out of range", i)
		}
		if !p.areOneBus(p.Rows[b.First:][:b.Rows]) {
			return fmt.Errorf("spare bus %d: its runs do not belong together", i)
		}
		if i > 0 && b.Group == p.Buses[i-1].Group && !p.areAlike(&p.Rows[b.First], &p.Rows[b.First-1]) {
			return fmt.Errorf("spare bus %d: it differs from the others of its group", i)
		}
		next += b.Rows
	}
	if next != len(p.Rows) {
		return errors.New("a spare run has no bus")
	}
	return nil
}

func (p *Problem) areOneBus(rows []Row) bool {
	previous := int32(timetable.None)
	for i := range rows {
		if p.Runs[rows[i].RunIndex].Previous != previous || !p.areAlike(&rows[i], &rows[0]) {
			return false
		}
		previous = rows[i].RunIndex
	}
	return true
}

// areAlike reports whether two spare rows have the same cells, so that a search can copy one to the other.
func (p *Problem) areAlike(a, b *Row) bool {
	return a.Rule == b.Rule && slices.Equal(p.Runs[a.RunIndex].Extra, p.Runs[b.RunIndex].Extra)
}

func (p *Problem) validatePassengers() error {
	for _, c := range p.Changes {
		if !p.HasStops(c.From, c.To) || c.Time != transit.Forbidden && !timetable.IsLength(c.Time) {
			return errors.New("the stops or the time of a change are out of range")
		}
	}
	if !slices.IsSortedFunc(p.Changes, assign.CompareChanges) {
		return errors.New("the changes are not sorted")
	}
	for _, f := range p.Demand.Flows {
		if !p.HasStops(f.Origin) || !p.isGroup(f.Group) || !timetable.IsTime(f.Start) || !timetable.IsTime(f.End) {
			return errors.New("a flow of passengers is out of range")
		}
	}
	if err := p.validateStart(Start{p.Aboard, p.Demand.Crowds}, p.Runs); err != nil {
		return err
	}
	if p.Passengers() > assign.MaxPassengers {
		return errors.New("there are too many passengers")
	}
	if !allWithin(assign.MaxPassengers, p.Capacity[:]...) {
		return errors.New("a capacity is out of range")
	}
	return nil
}

func (p *Problem) isGroup(g assign.Group) bool { return p.HasStops(g.Destination) && g.Amount >= 0 }

func (p *Problem) validateStart(start Start, runs []timetable.Run) error {
	if len(start.Aboard) != len(runs) {
		return fmt.Errorf("there are %d runs, with loads for %d", len(runs), len(start.Aboard))
	}
	people := 0.0
	for _, c := range start.Crowds {
		if !p.HasStops(c.Stop) || !p.isGroup(c.Group) {
			return errors.New("a crowd is out of range")
		}
		people += c.Amount.People()
	}
	for r, groups := range start.Aboard {
		for _, g := range groups {
			if runs[r].IsSpare() || runs[r].InSeat || !p.isGroup(g) {
				return fmt.Errorf("run %d: its load is out of range", r)
			}
			people += g.Amount.People()
		}
	}
	if people > assign.MaxPassengers {
		return errors.New("there are too many passengers")
	}
	return nil
}

func (p *Problem) validateObjective() error {
	w, c := p.Weights, p.Undisturbed()
	if !allWithin(largestFactor, w.Regularity, w.Transfer, w.Punctuality, p.ActionCost) {
		return errors.New("a weight or the cost of an action is out of range")
	}
	if !allWithin(math.MaxFloat64, c.Total, c.Waiting, c.Transfer, c.Riding, c.Delayed, c.Walking, c.Abandoned, c.Changes, c.Refused, c.Passengers, c.Delivered, c.GaveUp) {
		return errors.New("the undisturbed cost is out of range")
	}
	return nil
}

func (p *Problem) validateStreet() error {
	calm := timetable.Timetable{Now: p.Now, End: p.End, Runs: p.CalmDay.Runs, Roads: p.Roads}
	hasExtra := func(run timetable.Run) bool { return len(run.Extra) > 0 || run.IsSpare() }
	switch s := p.Street; {
	case p.MaxOrders < 0 || p.MaxOrders != scenario.UnlimitedOrders && !p.CalmDay.Known:
		return errors.New("the limit on orders is out of range")
	case !allWithin(largestStreetFactor, s.Noise, s.Dwell) || !allWithin(1, s.Informed, s.Obeyed):
		return errors.New("an assumption about the street is out of range")
	case p.CalmDay.Flows < 0 || p.CalmDay.Flows > len(p.Demand.Flows) || slices.ContainsFunc(calm.Runs, hasExtra):
		return errors.New("the undisturbed day does not fit the disturbed one")
	}
	if err := calm.Validate(); err != nil {
		return fmt.Errorf("the undisturbed day: %w", err)
	}
	if start := p.CalmDay.Start; start != nil {
		if err := p.validateStart(*start, calm.Runs); err != nil {
			return fmt.Errorf("the undisturbed day: %w", err)
		}
	}
	return p.validateCalmRuns()
}

// validateCalmRuns checks that the instructions to a run can be given to the same run of the undisturbed day.
func (p *Problem) validateCalmRuns() error {
	taken := map[int32]bool{}
	for r, calm := range p.CalmRuns() {
		run := &p.Runs[r]
		if calm == timetable.None || run.IsSpare() {
			continue
		}
		same := &p.CalmDay.Runs[calm]
		if taken[calm] || same.Mode != run.Mode || len(same.Calls)+len(run.Extra) > timetable.MaxSlots || !isInSequence(run.Calls, same.Calls) {
			return fmt.Errorf("run %d: it does not fit its trip on the undisturbed day", r)
		}
		taken[calm] = true
	}
	return nil
}

// isInSequence reports whether those of some calls that a trip has come in the trip's sequence, each once.
func isInSequence(calls, trip []timetable.Call) bool {
	last := -1
	for _, c := range calls {
		i := timetable.WithSequence(trip, c.Sequence)
		if i >= 0 && i <= last {
			return false
		}
		last = max(last, i)
	}
	return true
}

// allWithin reports whether some numbers are all from 0 to a limit. NaN is not.
func allWithin(limit float64, numbers ...float64) bool {
	for _, n := range numbers {
		if !(0 <= n && n <= limit) {
			return false
		}
	}
	return true
}
