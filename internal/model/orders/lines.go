package orders

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/model/timetable"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/transit"
	"github.com/archipel/archipel/island"
)

// Passing is a run that comes by a place.
type Passing struct {
	Run      int32
	From, To int             // its own calls at the two stops of the place
	Time     transit.Seconds // at which it is timetabled to leave the first
}

// Passing returns all the runs of a line that come by a place, in the timetable's
// order. A series is unbroken if its vehicles follow one another in this list.
func (r *Reader) Passing(at Place) []Passing {
	list, known := r.passing[at]
	if known {
		return list
	}
	for _, run := range r.byRoute[at.Route] {
		calls := r.problem.Runs[run].Calls
		if from, to, ok := at.locate(calls); ok {
			list = append(list, Passing{run, from, to, calls[from].Departure})
		}
	}
	slices.SortStableFunc(list, func(a, b Passing) int { return cmp.Compare(a.Time, b.Time) })
	r.passing[at] = list
	return list
}

// locate finds the first time that some calls come by the place.
func (at Place) locate(calls []timetable.Call) (from, to int, ok bool) {
	for from, c := range calls {
		if c.Stop != at.From {
			continue
		}
		ahead := slices.IndexFunc(calls[from+1:], func(c timetable.Call) bool { return c.Stop == at.To })
		if ahead == 0 || ahead > 0 && !at.IsHold {
			return from, from + 1 + ahead, true
		}
	}
	return 0, 0, false
}

// readLines returns the orders to vehicles in service.
func (r *Reader) readLines(x island.Individual) (orders []Order) {
	var changes []Change // in order of first sight, which a map would lose
	parts := map[Change][]Part{}
	for i, row := range x {
		v := r.problem.Vehicle(i)
		if row == r.problem.Idle()[i] || v.IsSpare() {
			continue
		}
		EachChange(v, row, func(c Change, from, to int16) {
			if parts[c] == nil {
				changes = append(changes, c)
			}
			parts[c] = append(parts[c], Part{i, from, to})
		})
	}
	for _, c := range changes {
		for _, series := range r.splitIntoSeries(c.Place, parts[c]) {
			if c.IsHold {
				orders = append(orders, Order{Kind: plan.HoldOrder, Change: c, Parts: series})
			} else {
				orders = append(orders, Order{Kind: plan.DetourOrder, Change: c, Parts: series})
				orders = append(orders, holdsInside(x, c, series)...)
			}
		}
	}
	return orders
}

// EachChange visits the holds and the detours of a row that is not a spare bus's,
// along its itinerary. The cells are as in a Part.
func EachChange(v *problem.Vehicle, row *island.Row, visit func(c Change, from, to int16)) {
	fixed := inPlace(row.Itinerary, int16(v.End()))
	for n, i := range fixed[:len(fixed)-1] {
		from, to, via := row.Itinerary[i], row.Itinerary[fixed[n+1]], row.Itinerary[i+1:fixed[n+1]]
		if minutes := row.Cells[from].Epsilon; minutes != 0 {
			visit(Change{Place: Place{v.Trip.Route, v.StopAt(int(from)), v.StopAt(int(from) + 1), true}, Minutes: minutes}, from, from)
		}
		if len(via) == 0 && to == from+1 {
			continue
		}
		var packed []byte
		for _, cell := range via {
			packed = binary.AppendUvarint(packed, uint64(v.StopAt(int(cell))))
			packed = binary.AppendVarint(packed, int64(row.Cells[cell].Epsilon))
		}
		visit(Change{Place: Place{v.Trip.Route, v.StopAt(int(from)), v.StopAt(int(to)), false}, Via: string(packed)}, from, to)
	}
}

// inPlace returns the positions in an itinerary of the own calls that no other own
// call has been moved past. The own cells are those up to end.
func inPlace(itinerary []int16, end int16) []int {
	positions, furthest := make([]int, 0, len(itinerary)), int16(-1)
	for i, cell := range itinerary {
		switch {
		case cell > end:
		case cell > furthest:
			positions, furthest = append(positions, i), cell
		default:
			positions = slices.DeleteFunc(positions, func(p int) bool { return itinerary[p] > cell })
		}
	}
	return positions
}

// splitIntoSeries groups the runs that make one change into unbroken series.
func (r *Reader) splitIntoSeries(at Place, parts []Part) (series [][]Part) {
	broken := true
	for _, p := range r.Passing(at) {
		row := r.problem.RowOf(p.Run)
		first := slices.IndexFunc(parts, func(part Part) bool { return part.Row == row })
		if first >= 0 && broken {
			series = append(series, nil)
		}
		broken = first < 0
		for i := first; !broken && i < len(parts) && parts[i].Row == row; i++ { // a loop may make the change twice
			series[len(series)-1] = append(series[len(series)-1], parts[i])
		}
	}
	return series
}

// holdsInside returns an order for each hold within a detour.
func holdsInside(x island.Individual, detour Change, series []Part) (holds []Order) {
	for i, cell := range series[0].Between(x) {
		minutes := x[series[0].Row].Cells[cell].Epsilon
		if minutes == 0 {
			continue
		}
		hold := Order{Kind: plan.HoldOrder, Change: Change{detour.Place, minutes, detour.Via}}
		for _, part := range series {
			at := part.Between(x)[i]
			hold.Parts = append(hold.Parts, Part{part.Row, at, at})
		}
		holds = append(holds, hold)
	}
	return holds
}
