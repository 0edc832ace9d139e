package series

import (
	"cmp"
	"slices"

	"github.com/archipel/archipel/internal/model/orders"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/transit"
	"github.com/archipel/archipel/island"
)

// Shuttle is a group of spare buses, which may run a few shuttle lines.
type Shuttle struct {
	Rows
	Buses []problem.Bus
	// Places lists the cells of the stops along the group's line. The platforms of one station are together.
	Places [][]int16

	problem *problem.Problem
	along   *problem.Vehicle // a run in the direction of Places
}

// The virtual cells of a shuttle's row, and what their ε say. Its stops follow. With
// every ε at 0, all buses run back and forth, half from each end and well spaced.
const (
	FewerBuses = iota // how many of the group's buses it does not ask for
	OneWay            // 1 runs only along the line and returns empty; -1 runs only against it
	Against           // how many quarters more than half of the buses first run against the line
	Spacing           // how many quarters of the even headway more than usual lie between two starts
	Join              // 1 has each bus join the line at the stop nearest to it, not at an end
	Wait              // the minutes that the first bus waits
	// Settings is how many there are. The last is the end of the itinerary.
	Settings
)

// usualSpacing is in quarters of the even headway. Buses that wait to be spaced evenly
// carry nobody meanwhile, so a little less than that is usual.
const usualSpacing = 3

func findShuttles(p *problem.Problem, d disturbance) (shuttles []*Shuttle) {
	for i, b := range p.Buses {
		if i == 0 || b.Group != p.Buses[i-1].Group {
			s := &Shuttle{problem: p, along: p.Vehicle(b.First), Places: p.Line(b)}
			for _, place := range s.Places {
				for j, cell := range place {
					place[j] = cell - int16(s.along.End()+1) + Settings
				}
			}
			shuttles = append(shuttles, s)
		}
		s := shuttles[len(shuttles)-1]
		s.Buses = append(s.Buses, b)
	}
	anywhere := slices.Contains(d.stops, true)
	return slices.DeleteFunc(shuttles, func(s *Shuttle) bool { return len(s.along.Extra) < 2 || !anywhere })
}

// busCell returns the cell of a spare run's row for one of the shuttle's stops.
func (s *Shuttle) busCell(cell int) int { return cell - Settings + s.along.End() + 1 }

func (s *Shuttle) scheme(column columns) island.RowScheme {
	first := column[s.along.Extra[0]]
	loci := []island.Locus{
		FewerBuses: setting(first, 0, len(s.Buses)-1),
		OneWay:     setting(first, -1, 1),
		Against:    setting(first, -2, 2),
		Spacing:    setting(first, -usualSpacing, 3),
		Join:       setting(first, 0, 1),
		Wait:       setting(first, 0, int(s.along.Hold)),
	}
	for _, stop := range s.along.Extra {
		loci = append(loci, island.Locus{Column: column[stop], Passage: island.Assignment(0.5, false)})
	}
	return island.RowScheme{Loci: loci, End: Settings - 1, Movements: s}
}

// Arc returns the time of a direct movement between two cells, if it is allowed. An
// itinerary goes through the virtual cells in turn, with the stops before the last.
func (s *Shuttle) Arc(from, to int) (int, bool) {
	const end = Settings - 1
	switch {
	case from < end-1:
		return 0, to == from+1
	case from == end || to < end:
		return 0, false
	case from == end-1 || to == end:
		return 0, true
	}
	return s.along.Arc(s.busCell(from), s.busCell(to))
}

// Check has no rule to add to the movements.
func (s *Shuttle) Check([]int16) error { return nil }

// Stops returns the cells of the stops that a row serves, along the line.
func (s *Shuttle) Stops(row *island.Row) []int16 {
	return row.Itinerary[Settings-1 : len(row.Itinerary)-1]
}

// WithStops returns a copy of a row that serves other stops.
func (s *Shuttle) WithStops(row *island.Row, stops []int16) *island.Row {
	return problem.NewRow(slices.Concat(row.Itinerary[:Settings-1], stops, []int16{Settings - 1}), row)
}

// Wanted returns how many buses a row asks for.
func (s *Shuttle) Wanted(row *island.Row) int {
	if len(s.Stops(row)) < 2 {
		return 0
	}
	return len(s.Buses) - int(row.Cells[FewerBuses].Epsilon)
}

// asked is Wanted, but 0 for a shuttle that has been refused.
func (s *Shuttle) asked(row *island.Row) int {
	isRefused := s.problem.Refuses(func() plan.Terms {
		t := plan.Terms{Kind: plan.ShuttleOrder}
		for _, cell := range s.Stops(row) {
			t.Stops = append(t.Stops, orders.Named(s.problem, s.stopAt(int16(s.busCell(int(cell))))))
		}
		return t
	})
	if isRefused {
		return 0
	}
	return s.Wanted(row)
}

// run gives the free buses of the group their duties under an individual, in a
// vehicle-by-vehicle plan. If its rows ask for more than there are, each gets its share.
// Where standing orders must be kept, their buses come last, and go on when those orders end.
func (s *Shuttle) run(x, plan island.Individual) {
	var free, busy []problem.Bus
	for _, b := range s.Buses {
		if len(s.problem.Duty(plan, b)) == 0 {
			free = append(free, b)
		} else if s.problem.KeepsStanding {
			busy = append(busy, b)
		}
	}
	free = append(free, busy...)
	wanted := 0
	for _, row := range x[s.First:s.End] {
		wanted += s.asked(row)
	}
	for _, row := range x[s.First:s.End] {
		if n := s.asked(row); n > 0 {
			share := min(n, (n*len(free)+wanted/2)/wanted)
			s.runLine(row, free[:share], plan)
			free, wanted = free[share:], wanted-n
		}
	}
}

// goOn has a bus that is on duty make some runs in turn afterwards, from the one that starts nearer.
func (s *Shuttle) goOn(b problem.Bus, out, back []int16, plan island.Individual) {
	p := s.problem
	next := p.FreeRow(plan, b)
	last := plan[next-1].Itinerary
	end := s.stopAt(last[len(last)-2])
	if p.Roads.Time(end, s.stopAt(back[0])) < p.Roads.Time(end, s.stopAt(out[0])) {
		out, back = back, out
	}
	rest := problem.Bus{Group: b.Group, First: next, Rows: b.First + b.Rows - next}
	p.SetDuty(plan, rest, p.Shuttle(b, 0, p.NewRun(b, out), p.NewRun(b, back)))
}

// runLine puts some buses on one row's line.
func (s *Shuttle) runLine(row *island.Row, buses []problem.Bus, plan island.Individual) {
	var along []int16
	var length transit.Seconds
	for i, cell := range s.Stops(row) {
		along = append(along, int16(s.busCell(int(cell))))
		if i > 0 {
			length += s.problem.Roads.Time(s.stopAt(along[i-1]), s.stopAt(along[i]))
		}
	}
	against := slices.Clone(along)
	slices.Reverse(against)

	setting := func(cell int) int { return int(row.Cells[cell].Epsilon) }
	firstAgainst := len(buses) - (len(buses)*(2+setting(Against))+1)/4
	if setting(OneWay) != 0 {
		firstAgainst = len(buses) * (1 + setting(OneWay)) / 2
	}
	// Those that are nearest to the start of the line go along it.
	slices.SortStableFunc(buses, func(a, b problem.Bus) int {
		return cmp.Compare(s.timeTo(a, along[0])-s.timeTo(a, against[0]), s.timeTo(b, along[0])-s.timeTo(b, against[0]))
	})
	for i, b := range buses {
		out, back, place := along, against, i
		if i >= firstAgainst {
			out, back, place = against, along, i-firstAgainst
		}
		first := out
		if setting(OneWay) != 0 {
			back = out
		} else if setting(Join) != 0 {
			nearest := slices.MinFunc(out[:len(out)-1], func(x, y int16) int { return cmp.Compare(s.timeTo(b, x), s.timeTo(b, y)) })
			first = out[slices.Index(out, nearest):]
		}
		headway := float64(2*length) / float64(len(buses)) * float64(usualSpacing+setting(Spacing)) / 4
		wait := min(float64(setting(Wait))+float64(place)*headway/float64(transit.Minute)+0.5, float64(s.along.Hold))

		p := s.problem
		if p.FreeRow(plan, b) > b.First {
			s.goOn(b, out, back, plan)
			continue
		}
		duty := p.Shuttle(b, 0, p.NewRun(b, out), p.NewRun(b, back))
		duty[0] = p.NewRun(b, first).WithCell(int(first[0]), island.Cell{Served: true, Epsilon: int16(wait)})
		p.SetDuty(plan, b, duty)
	}
}

func (s *Shuttle) stopAt(busCell int16) transit.StopIndex { return s.along.StopAt(int(busCell)) }

// timeTo returns how long a bus takes from where it is to a stop.
func (s *Shuttle) timeTo(b problem.Bus, busCell int16) transit.Seconds {
	return s.problem.Roads.Time(s.problem.Vehicle(b.First).Spare.Stop, s.stopAt(busCell))
}
