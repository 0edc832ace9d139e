// Package series is the paper's coding with a row for a series of vehicles instead
// of one vehicle, so that one gene is one thing for a controller to say.
//
// There are three kinds of row, and each is an ordinary row of package island:
//
//   - A [Line] row stands for the vehicles of one line in one direction. Its cells are
//     the line's stops and the stops that it may add. The ε of its two virtual ends say
//     how many minutes at the start and at the end of the horizon are left out.
//   - A [Shuttle] row stands for some of a group's spare buses. Its cells are the stops
//     that they may serve, and its virtual cells say how many buses run and how they start.
//   - A standing row stands for an order that drivers already have. An ε of 1 withdraws it.
//
// An [Expander] turns an individual into the vehicle-by-vehicle plan that it stands for.
package series

import (
	"github.com/archipel/archipel/internal/model/orders"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/transit"
	"github.com/archipel/archipel/island"
)

// How many rows each line and each group of spare buses has, and so how many
// orders with different times, or how many shuttle lines.
const (
	rowsPerLine  = 3
	rowsPerGroup = 3
)

// Coding is the scheme of one problem. It never changes, and every process makes the same one.
type Coding struct {
	Problem *problem.Problem
	Scheme  island.Scheme
	// Idle is the individual that says nothing. Orders that drivers have stay.
	Idle island.Individual

	// Standing lists the orders that drivers have. They have the first rows, in turn.
	Standing []orders.Order
	Lines    []*Line
	Shuttles []*Shuttle
}

// Rows is the rows from First up to, not at, End.
type Rows struct{ First, End int }

// New returns the coding of a problem. It has rows only for the lines that pass
// near the disturbance, since no other can answer it.
func New(p *problem.Problem) *Coding {
	c := &Coding{Problem: p, Standing: orders.NewReader(p).Read(p.Standing())}
	column := p.Columns()
	withdrawal := setting(0, 0, 1)
	if p.KeepsStanding {
		withdrawal.Max = 0
	}
	for range c.Standing {
		c.addRows(1, island.RowScheme{Loci: []island.Locus{withdrawal, setting(0, 0, 0)}, End: 1, Movements: straight{}})
	}
	d := findDisturbance(p)
	for _, l := range findLines(p, d) {
		l.Rows = c.addRows(rowsPerLine, l.scheme(column))
		c.Lines = append(c.Lines, l)
	}
	for _, s := range findShuttles(p, d) {
		s.Rows = c.addRows(min(rowsPerGroup, len(s.Buses)), s.scheme(column))
		c.Shuttles = append(c.Shuttles, s)
	}
	c.Idle = c.Scheme.Idle()
	return c
}

func (c *Coding) addRows(n int, scheme island.RowScheme) Rows {
	for i := range n {
		scheme.Continues = i > 0
		c.Scheme = append(c.Scheme, scheme)
	}
	return Rows{len(c.Scheme) - n, len(c.Scheme)}
}

// columns gives each stop its column of the paper's matrix.
type columns = map[transit.StopIndex]int32

// setting returns the locus of a virtual cell, whose ε is a number and not a hold.
func setting(column int32, least, most int) island.Locus {
	return island.Locus{Column: column, Passage: island.Firm, Min: int16(least), Max: int16(most)}
}

// straight is the movements of a row that has nothing but its two ends.
type straight struct{}

func (straight) Arc(from, to int) (int, bool) { return 0, from < to }
func (straight) Check([]int16) error          { return nil }

// Withdrawn returns a standing order's row, with the order withdrawn.
func (c *Coding) Withdrawn(order int) *island.Row {
	return c.Idle[order].WithCell(0, island.Cell{Served: true, Epsilon: 1})
}

// IsIdle reports whether a row of an individual says nothing.
func (c *Coding) IsIdle(x island.Individual, r int) bool { return x[r].Equal(c.Idle[r]) }

// HashRow returns a hash of a row's number and content. The sum over some rows tells them from others.
func HashRow(r int, row *island.Row) uint64 {
	const prime = 1099511628211 // FNV's
	hash := uint64(r+1) * prime
	for _, cell := range row.Itinerary {
		hash = (hash ^ uint64(cell)<<16 ^ uint64(uint16(row.Cells[cell].Epsilon))) * prime
		hash ^= hash >> 32
	}
	return hash
}

// FreeRow returns the first of some rows that says nothing, or -1.
func (c *Coding) FreeRow(x island.Individual, rows Rows) int {
	for r := rows.First; r < rows.End; r++ {
		if c.IsIdle(x, r) {
			return r
		}
	}
	return -1
}
