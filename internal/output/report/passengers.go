package report

import (
	"cmp"
	"math"
	"slices"

	"github.com/archipel/archipel/internal/plan"
)

// passengers is the section on what the plan does to passengers, in total and by
// where they set off.
type passengers struct {
	Minutes, People []measure
	Better, Worse   group
}

// measure is one thing that passengers bear, so less is better.
type measure struct {
	Key                              string // of its name
	Undisturbed, Baseline, Regulated float64
	Change                           float64
	Bar                              float64 // percent of the largest change in the same unit
}

// group is the people whom the plan makes better off, or worse off.
type group struct {
	share
	Places []share // where most of their minutes are
}

// share is a number of people, and the minutes that they win or lose together.
type share struct {
	Name            string
	People, Minutes float64
}

// Each returns the average minutes per person.
func (s share) Each() float64 { return s.Minutes / s.People }

func newPassengers(o *plan.Outcome, places *places) passengers {
	normal, base, planned := o.Plan.Undisturbed, o.Plan.Baseline, o.Plan.Regulated
	effects := places.effects()
	return passengers{
		Minutes: withBars(
			newMeasure("report.measures.waiting", normal.Waiting, base.Waiting, planned.Waiting),
			newMeasure("report.measures.transfer", normal.Transfer, base.Transfer, planned.Transfer),
			newMeasure("report.measures.riding", normal.Riding, base.Riding, planned.Riding),
			newMeasure("report.measures.delayed", normal.Delayed, base.Delayed, planned.Delayed),
			newMeasure("report.measures.walking", normal.Walking, base.Walking, planned.Walking),
			newMeasure("report.measures.abandoned", normal.Abandoned, base.Abandoned, planned.Abandoned),
		),
		People: withBars(
			newMeasure("report.measures.refused", normal.Refused, base.Refused, planned.Refused),
			newMeasure("report.measures.changes", normal.Changes, base.Changes, planned.Changes),
			newMeasure("report.measures.gave_up", normal.GaveUp, base.GaveUp, planned.GaveUp),
		),
		Better: newGroup(effects, func(e effect) share { return share{e.name, e.better, e.Won} }),
		Worse:  newGroup(effects, func(e effect) share { return share{e.name, e.worse, e.Lost} }),
	}
}

func newMeasure(key string, undisturbed, baseline, regulated float64) measure {
	return measure{
		Key: key, Undisturbed: undisturbed, Baseline: baseline, Regulated: regulated,
		Change: math.Round(regulated) - math.Round(baseline), // so that the row adds up
	}
}

func withBars(measures ...measure) []measure {
	var largest float64
	for _, m := range measures {
		largest = max(largest, math.Abs(m.Change))
	}
	for i, m := range measures {
		measures[i].Bar = percent(math.Abs(m.Change), largest)
	}
	return measures
}

func newGroup(effects []effect, of func(effect) share) group {
	const placesListed = 5
	var g group
	for _, e := range effects {
		s := of(e)
		g.People, g.Minutes = g.People+s.People, g.Minutes+s.Minutes
		if math.Round(s.People) > 0 {
			g.Places = append(g.Places, s)
		}
	}
	slices.SortStableFunc(g.Places, func(a, b share) int { return cmp.Compare(b.Minutes, a.Minutes) })
	g.Places = g.Places[:min(len(g.Places), placesListed)]
	return g
}
