package problem

import (
	"slices"

	"github.com/archipel/archipel/internal/model/timetable"
	"github.com/archipel/archipel/internal/transit"
	"github.com/archipel/archipel/island"
)

// Line returns the cells of a spare bus's stops along its line. The stops of one place in
// may_serve, such as a station's platforms, are listed together.
func (p *Problem) Line(b Bus) (places [][]int16) {
	v := p.Vehicle(b.First)
	for i, rank := range v.Ranks {
		if i == 0 || rank != v.Ranks[i-1] {
			places = append(places, nil)
		}
		places[len(places)-1] = append(places[len(places)-1], int16(v.End()+1+i))
	}
	return places
}

// BusOf returns the spare bus that one of the spare rows belongs to.
func (p *Problem) BusOf(row int) Bus {
	return p.Buses[slices.IndexFunc(p.Buses, func(b Bus) bool { return row < b.First+b.Rows })]
}

// Duty returns the runs that a spare bus makes under a plan, in order.
func (p *Problem) Duty(x island.Individual, b Bus) (runs []*island.Row) {
	for r := b.First; r < b.First+b.Rows; r++ {
		if p.Vehicle(r).isMade(x[r]) {
			runs = append(runs, x[r])
		}
	}
	return runs
}

// SetDuty gives a spare bus some runs, in place. It leaves out those that break
// the scheme, or for which there is no row left.
func (p *Problem) SetDuty(x island.Individual, b Bus, runs []*island.Row) {
	end := b.First + b.Rows
	copy(x[b.First:end], p.idle[b.First:end])
	next := b.First
	for _, run := range runs {
		for r := next; r < min(next+2, end) && p.Vehicle(r).isMade(run); r++ {
			if p.scheme[r].Check(run) == nil {
				x[r], next = run, r+1
				break
			}
		}
	}
}

// NewRun returns the row of a spare bus's run through some cells, with no hold.
func (p *Problem) NewRun(b Bus, cells []int16) *island.Row {
	return NewRow(slices.Concat([]int16{0}, cells, []int16{1}), p.idle[b.First])
}

// Shuttle returns the duty of a bus that makes some runs in turn for as long as
// it can, after a hold at its first call.
func (p *Problem) Shuttle(b Bus, hold int16, runs ...*island.Row) []*island.Row {
	duty := slices.Repeat(runs, b.Rows)[:b.Rows]
	hold = min(hold, p.Vehicle(b.First).Hold)
	duty[0] = duty[0].WithCell(int(duty[0].Itinerary[1]), island.Cell{Served: true, Epsilon: hold})
	return duty
}

// FreeRow returns the row after a spare bus's last run under a plan. It is past the bus's rows if they are all taken.
func (p *Problem) FreeRow(x island.Individual, b Bus) int {
	for r := b.First + b.Rows; r > b.First; r-- {
		if p.Vehicle(r - 1).isMade(x[r-1]) {
			return r
		}
	}
	return b.First
}

// Departure returns when a spare run of a plan leaves its first call.
func (p *Problem) Departure(x island.Individual, row int) (leaves transit.Seconds) {
	b := p.BusOf(row)
	spare := p.Vehicle(b.First).Spare
	at := timetable.Place{Stop: spare.Stop, Time: spare.Available}
	for r := b.First; r <= row; r++ {
		if v := p.Vehicle(r); v.isMade(x[r]) {
			calls := p.TimeSpare(nil, v.Run, at, v.AppendVisits(nil, x[r]))
			last := calls[len(calls)-1]
			leaves, at = calls[0].Departure, timetable.Place{Stop: v.Extra[last.Slot], Time: last.Departure}
		}
	}
	return leaves
}
