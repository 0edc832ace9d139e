package race

import (
	"cmp"
	"math"
	"slices"

	"github.com/archipel/archipel/internal/model/sketch"
	"github.com/archipel/archipel/internal/search/series"
	"github.com/archipel/archipel/island"
)

// Sketcher scores individuals on the sketch alone, in the same terms as an Evaluator. It is one island's.
type Sketcher struct {
	*series.Expander
	sketch *sketch.Sketch
	damage float64

	days      int // a score is the mean over the first so many
	turn      int // the first of the two days on which plans were last compared
	known     map[uint64]*estimate
	estimates int

	worths  map[*island.Row]worth
	repairs int
}

// estimate is what is known of one individual.
type estimate struct {
	cost  float64
	gains []float64 // by day, before the cost; NaN until it is worked out
}

// worth is what a row added to some plan's score.
type worth struct {
	score   float64
	repairs int // of the sketcher, at that time
}

// NewSketcher returns a sketcher for one island, or nil if a sketch does not suit the problem.
func (sh *Shared) NewSketcher(damage float64) *Sketcher {
	survey := sh.Survey()
	if survey == nil {
		return nil
	}
	k := &Sketcher{
		Expander: sh.Coding().NewExpander(), sketch: survey.NewSketch(), damage: damage, days: firstSketchDays,
		known: map[uint64]*estimate{}, worths: map[*island.Row]worth{},
	}
	k.Weakest = k.weakest
	return k
}

// Estimates returns how many plans have been sketched.
func (k *Sketcher) Estimates() int { return k.estimates }

// Days returns over how many days a score is taken.
func (k *Sketcher) Days() int { return k.days }

// TakeMoreDays doubles the number of days, unless it is at its most, and reports
// whether it did. Earlier scores then no longer compare with new ones.
func (k *Sketcher) TakeMoreDays() bool {
	before := k.days
	k.days = min(2*k.days, mostSketchDays)
	return k.days > before
}

// SetLenient is the sketch's. Earlier scores then no longer compare with new ones.
func (k *Sketcher) SetLenient(lenient bool) {
	k.sketch.SetLenient(lenient)
	clear(k.known)
	clear(k.worths)
}

// Repair brings an individual within the limit on orders, in place. It also empties the rows that
// only hold or skip, since a sketch cannot tell whether they answer the incident.
func (k *Sketcher) Repair(x island.Individual) {
	for _, l := range k.Lines {
		for r := l.First; r < l.End; r++ {
			if x[r] != k.Idle[r] && !l.AddsStops(x[r]) {
				x[r] = k.Idle[r]
			}
		}
	}
	k.Expander.Repair(x)
}

// Settle does nothing: a sketch takes about as long for any plan.
func (k *Sketcher) Settle(island.Individual) {}

// Evaluate returns the score of a repaired individual.
func (k *Sketcher) Evaluate(x island.Individual) float64 { return k.mean(x, 0, k.days) }

// Gain returns an individual's gain on the sketch, less only the cost of its instructions.
func (k *Sketcher) Gain(x island.Individual) float64 {
	return k.Evaluate(x) + Threshold(k.damage)*float64(k.Expand(x).Said())
}

// Race is Evaluate, except that it gives up on an individual as soon as it is clearly behind a rival.
func (k *Sketcher) Race(x, rival island.Individual) float64 {
	for days := 1; days < k.days; days *= 2 {
		lead := k.mean(x, 0, days) - k.mean(rival, 0, days)
		if lead < -sketchDoubt*math.Abs(k.damage)/float64(days) {
			return k.Evaluate(rival) + lead
		}
	}
	return k.Evaluate(x)
}

// nextPair returns the first of two days. They change each time, so that no pair's luck decides for long.
func (k *Sketcher) nextPair() int {
	k.turn = (k.turn + 2) % sketch.Days
	return k.turn
}

// lead returns by how much an individual beats a rival on the latest pair of days.
func (k *Sketcher) lead(x, rival island.Individual) float64 {
	return k.mean(x, k.turn, 2) - k.mean(rival, k.turn, 2)
}

// best repairs some individuals, and returns the index of the one with the highest score.
// All get one day, and the better half a second.
func (k *Sketcher) best(brood []island.Individual) int {
	day, ranked := k.nextPair(), make([]int, len(brood))
	for i, x := range brood {
		ranked[i] = i
		k.Expander.Repair(x)
	}
	for days := 1; days <= 2 && len(ranked) > 1; days++ {
		slices.SortStableFunc(ranked, func(a, b int) int { return cmp.Compare(k.mean(brood[b], day, days), k.mean(brood[a], day, days)) })
		ranked = ranked[:(len(ranked)+1)/2]
	}
	return ranked[0]
}

// weakest returns the one of some rows without which an individual does best. It goes by what
// a row was worth in another plan if that is recent, since to try each anew would take too long.
func (k *Sketcher) weakest(x island.Individual, rows []int) int {
	k.repairs++
	if len(k.worths) >= mostEntries {
		clear(k.worths)
	}
	for _, r := range rows {
		if w, known := k.worths[x[r]]; !known || k.repairs-w.repairs > worthLasts {
			k.worths[x[r]] = worth{k.mean(x, 0, 1) - k.mean(x.With(r, k.Idle[r]), 0, 1), k.repairs}
		}
	}
	return slices.MinFunc(rows, func(a, b int) int { return cmp.Compare(k.worths[x[a]].score, k.worths[x[b]].score) })
}

// mean returns an individual's score over some days in a row.
func (k *Sketcher) mean(x island.Individual, first, days int) float64 {
	e, sum := k.look(x), 0.0
	for len(e.gains) < first+days {
		e.gains = append(e.gains, math.NaN())
	}
	for day := first; day < first+days; day++ {
		if math.IsNaN(e.gains[day]) {
			e.gains[day] = k.sketch.Gain(k.Expand(x).Vehicles, day)
		}
		sum += e.gains[day]
	}
	return sum/float64(days) - e.cost
}

func (k *Sketcher) look(x island.Individual) *estimate {
	var hash uint64
	for r, row := range x {
		if !k.IsIdle(x, r) {
			hash += series.HashRow(r, row)
		}
	}
	e := k.known[hash]
	if e == nil {
		if len(k.known) >= mostEntries {
			clear(k.known)
		}
		e = &estimate{cost: Cost(k.Problem, k.Expand(x), k.damage)}
		k.known[hash] = e
		k.estimates++
	}
	return e
}
