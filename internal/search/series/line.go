package series

import (
	"cmp"
	"errors"
	"slices"
	"sync"

	"github.com/archipel/archipel/internal/model/orders"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/model/timetable"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/transit"
	"github.com/archipel/archipel/island"
)

// Line is one line in one direction, with the stops of its longest run.
//
// Cell 0 and the cell at Last+1 are its virtual ends. Its own stops lie between
// them, and those that it may add follow.
type Line struct {
	Rows
	Route   transit.RouteIndex
	Stops   []transit.StopIndex // by cell
	Last    int                 // the cell of its last own stop
	Members []Member
	// MaxExtra is how much later than with no plan its vehicles may end.
	MaxExtra transit.Seconds
	// Disturbed lists its runs that the incidents delay or cut short.
	Disturbed []int32

	problem *problem.Problem
	longest *problem.Vehicle
	maySkip []bool // by own cell
	arcs    func() []int32
}

// Member is one of a line's vehicles.
type Member struct {
	Row       int // in the problem's own scheme
	FirstCell int // the line's cell for that row's first
}

const noArc = -1

// findLines groups the runs that may take instructions by the stops that they serve.
// A run that makes only a part of a longer one belongs to that one's line.
func findLines(p *problem.Problem, d disturbance) (lines []*Line) {
	var vehicles []*problem.Vehicle
	for r := range p.Rows {
		if v := p.Vehicle(r); !v.IsSpare() {
			vehicles = append(vehicles, v)
		}
	}
	slices.SortStableFunc(vehicles, func(a, b *problem.Vehicle) int { return cmp.Compare(len(b.Calls), len(a.Calls)) })
	byRoute := map[transit.RouteIndex][]*Line{}
	for _, v := range vehicles {
		route := v.Trip.Route
		i := slices.IndexFunc(byRoute[route], func(l *Line) bool { return l.offsetOf(v) > 0 })
		if i < 0 {
			l := newLine(p, v)
			lines, byRoute[route], i = append(lines, l), append(byRoute[route], l), len(byRoute[route])
		}
		byRoute[route][i].include(v, d)
	}
	return slices.DeleteFunc(lines, func(l *Line) bool { return !d.reaches(l.Stops[1:l.Last+1]) && !d.reaches(l.Added()) })
}

func newLine(p *problem.Problem, longest *problem.Vehicle) *Line {
	l := &Line{Route: longest.Trip.Route, Last: len(longest.Calls), problem: p, longest: longest}
	l.Stops, l.maySkip = make([]transit.StopIndex, l.Last+2), make([]bool, l.Last+2)
	for i, c := range longest.Calls {
		l.Stops[1+i] = c.Stop
	}
	l.arcs = sync.OnceValue(l.findArcs)
	return l
}

// offsetOf returns the cell at which a run's calls start among the line's, or 0 if they are not among them.
func (l *Line) offsetOf(v *problem.Vehicle) int {
	for cell := l.Last + 1 - len(v.Calls); cell > 0; cell-- {
		if slices.EqualFunc(l.Stops[cell:][:len(v.Calls)], v.Calls, func(s transit.StopIndex, c timetable.Call) bool { return s == c.Stop }) {
			return cell
		}
	}
	return 0
}

// include lets the line do whatever one more of its vehicles may.
func (l *Line) include(v *problem.Vehicle, d disturbance) {
	offset := l.offsetOf(v) + v.First
	for cell, firm := range v.Firm {
		l.maySkip[offset+cell] = l.maySkip[offset+cell] || !firm
	}
	for _, stop := range v.Extra {
		if !slices.Contains(l.Stops[1:l.Last+1], stop) && !slices.Contains(l.Added(), stop) {
			l.Stops = append(l.Stops, stop)
		}
	}
	l.Members = append(l.Members, Member{l.problem.RowOf(v.RunIndex), offset})
	l.MaxExtra = max(l.MaxExtra, v.Deadline-d.ends[v.RunIndex])
	if d.runs[v.RunIndex] {
		l.Disturbed = append(l.Disturbed, v.RunIndex)
	}
}

// FirstAdded returns the cell of the first stop that the line may add.
func (l *Line) FirstAdded() int { return l.Last + 2 }

// Added returns the stops that the line may add.
func (l *Line) Added() []transit.StopIndex { return l.Stops[l.FirstAdded():] }

// AddsStops reports whether one of the line's rows serves any stop that is not its own.
func (l *Line) AddsStops(row *island.Row) bool {
	return slices.ContainsFunc(row.Cells[l.FirstAdded():], func(c island.Cell) bool { return c.Served })
}

func (l *Line) scheme(column columns) island.RowScheme {
	p, loci := l.problem, make([]island.Locus, len(l.Stops))
	for cell, stop := range l.Stops {
		loci[cell] = island.Locus{Column: column[stop], Passage: island.Assignment(0.5, false), Max: l.longest.Hold}
		if 0 < cell && cell <= l.Last {
			loci[cell].Passage = island.Assignment(1, l.maySkip[cell])
			loci[cell].Min = -int16(l.longest.Calls[cell-1].Dwell() / transit.Minute)
		}
	}
	loci[l.Last].Min, loci[l.Last].Max = 0, 0
	// The times of a detour cross together with its first stop, more often than not.
	ends := setting(loci[min(l.FirstAdded(), len(loci)-1)].Column, 0, int((p.End-p.Now)/transit.Minute))
	if len(l.Added()) == 0 {
		ends.Column = loci[1].Column
	}
	loci[0], loci[l.Last+1] = ends, ends
	return island.RowScheme{Loci: loci, End: l.Last + 1, Movements: l}
}

// Arc returns the time of a direct movement between two cells, if it is allowed.
func (l *Line) Arc(from, to int) (int, bool) {
	seconds := l.arcs()[from*len(l.Stops)+to]
	return int(seconds), seconds != noArc
}

func (l *Line) findArcs() (arcs []int32) {
	for from := range l.Stops {
		for to := range l.Stops {
			arcs = append(arcs, int32(l.findArc(from, to)))
		}
	}
	return arcs
}

func (l *Line) findArc(from, to int) transit.Seconds {
	roads, a, b := &l.problem.Roads, l.Stops[from], l.Stops[to]
	switch {
	case from == 0 && to == 1, from == l.Last && to == l.Last+1:
		return 0
	case from == to, to <= 1, to == l.Last+1, from == 0, from == l.Last, from == l.Last+1:
		return noArc
	case from < l.Last && to <= l.Last:
		if to < from || slices.Contains(l.maySkip[from+1:to], false) {
			return noArc
		}
		return l.problem.LinkTime(l.longest.Run, from-1, to-1)
	case roads.Metres(a, b) > l.longest.Reach || roads.Barred(a, b):
		return noArc
	}
	return roads.Time(a, b)
}

// MostSkipped is the most stops in a row that an order leaves out. Demand is seldom known
// at every stop, so a search would otherwise win by abandoning whole districts in which
// the model has nobody waiting.
const MostSkipped = 8

var (
	errBackwards = errors.New("a series of vehicles keeps its own stops in their order")
	errLongSkip  = errors.New("it leaves out too many stops in a row")
)

// Check refuses an itinerary that goes back along the line, or leaves out a long stretch of it.
func (l *Line) Check(itinerary []int16) error {
	last := int16(0)
	for _, cell := range itinerary {
		switch {
		case int(cell) > l.Last:
		case cell < last:
			return errBackwards
		case cell > last+1+MostSkipped:
			return errLongSkip
		default:
			last = cell
		}
	}
	return nil
}

// Window returns the times between which a row's vehicles are timetabled to pass.
func (l *Line) Window(row *island.Row) (from, until transit.Seconds) {
	minutes := func(cell int) transit.Seconds { return transit.Seconds(row.Cells[cell].Epsilon) * transit.Minute }
	return l.problem.Now + minutes(0), l.problem.End - minutes(l.Last+1)
}

// WithWindow returns a copy of a row for the vehicles that pass from one time to
// another, both included, as nearly as whole minutes allow.
func (l *Line) WithWindow(row *island.Row, first, last transit.Seconds) *island.Row {
	p := l.problem
	minutes := func(t transit.Seconds) island.Cell {
		return island.Cell{Served: true, Epsilon: int16(min(max(t, 0), p.End-p.Now) / transit.Minute)}
	}
	return row.WithCell(0, minutes(first-p.Now)).WithCell(l.Last+1, minutes(p.End-last-1))
}

// Change is a hold or a detour in a line's row.
type Change struct {
	orders.Place
	// First and Last are positions in the row's itinerary: of the own stops on each side
	// of a detour, or both of the stop of a hold.
	First, Last int
}

// Changes returns the holds and the detours of a row, along its itinerary.
func (l *Line) Changes(row *island.Row) (changes []Change) {
	path := row.Itinerary
	for i := 1; int(path[i]) < l.Last; {
		from, next := path[i], i+1
		for int(path[next]) > l.Last {
			next++
		}
		if row.Cells[from].Epsilon != 0 {
			changes = append(changes, Change{orders.Place{Route: l.Route, From: l.Stops[from], To: l.Stops[from+1], IsHold: true}, i, i})
		}
		if next > i+1 || path[next] > from+1 {
			changes = append(changes, Change{orders.Place{Route: l.Route, From: l.Stops[from], To: l.Stops[path[next]]}, i, next})
		}
		i = next
	}
	return changes
}

// via returns the calls that a detour of a row adds.
func (l *Line) via(row *island.Row, c Change) (calls []orders.Call) {
	for _, cell := range row.Itinerary[c.First+1 : c.Last] {
		calls = append(calls, orders.Call{Stop: l.Stops[cell], Minutes: row.Cells[cell].Epsilon})
	}
	return calls
}

// terms returns what a change of a row asks for, without its vehicles and its minutes.
func (l *Line) terms(row *island.Row, c Change) plan.Terms {
	t := plan.Terms{Kind: plan.HoldOrder, Route: l.problem.Routes[l.Route].ID}
	from, to := row.Itinerary[c.First], row.Itinerary[c.First]+1
	if !c.IsHold {
		t.Kind, to = plan.DetourOrder, row.Itinerary[c.Last]
		for _, call := range l.via(row, c) {
			t.Stops = append(t.Stops, orders.Named(l.problem, call.Stop))
		}
	}
	for _, stop := range l.Stops[from : to+1] {
		t.Stretch = append(t.Stretch, orders.Named(l.problem, stop))
	}
	return t
}
