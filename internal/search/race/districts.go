package race

import (
	"slices"

	"github.com/archipel/archipel/internal/search/series"
	"github.com/archipel/archipel/island"
)

// Districts shares the rows of the coding out among incidents that are far apart.
type Districts struct {
	Count int
	OfRow []int
}

func (sh *Shared) findDistricts() Districts {
	c, survey := sh.Coding(), sh.Survey()
	d := Districts{1, make([]int, len(c.Scheme))}
	if survey == nil {
		return d
	}
	d.Count = survey.Districts()
	place := func(rows series.Rows, vehicleRow int) {
		for r := rows.First; r < rows.End; r++ {
			d.OfRow[r] = survey.DistrictOf(vehicleRow)
		}
	}
	for r, order := range c.Standing {
		place(series.Rows{First: r, End: r + 1}, order.Parts[0].Row)
	}
	for _, l := range c.Lines {
		place(l.Rows, l.Members[0].Row)
	}
	for _, s := range c.Shuttles {
		place(s.Rows, s.Buses[0].First)
	}
	return d
}

// Join returns the first of some repaired individuals, with each district's rows taken from
// whichever of them makes it do best on the sketch. It stops when mayWork returns false.
// A sketch must suit the problem.
func (sh *Shared) Join(plans []island.Individual, damage float64, mayWork func() bool) island.Individual {
	best, districts := plans[0], sh.Districts()
	k := sh.NewSketcher(damage)
	for k.TakeMoreDays() {
	}
	for _, donor := range plans[1:] {
		for district := 0; district < districts.Count && mayWork(); district++ {
			x := slices.Clone(best)
			for r, of := range districts.OfRow {
				if of == district {
					x[r] = donor[r]
				}
			}
			k.Expander.Repair(x)
			if k.Race(x, best) > k.Evaluate(best) {
				best = x
			}
		}
	}
	return best
}
