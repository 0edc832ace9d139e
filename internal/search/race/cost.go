package race

import (
	"cmp"
	"math"

	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/search/series"
)

// Threshold returns what each thing that a controller says must earn.
func Threshold(damage float64) float64 { return leastWorth * max(damage, 0) }

// Cost returns what is taken off a plan's gain: the cost of its instructions, as far as
// drivers do not have them already, and the Threshold for each thing to say.
func Cost(p *problem.Problem, x series.Plan, damage float64) float64 {
	amendments := 0
	for r, row := range x.Vehicles {
		amendments += p.Amendments(r, p.Standing()[r], row)
	}
	return p.ActionCost*float64(amendments) + Threshold(damage)*float64(x.Said())
}

// BearsOut reports whether a plan's score fits the one that an island claims for it.
// That may have been taken over fewer days, or on the forecast alone.
func BearsOut(claimed, scored, damage float64) bool {
	return claimed-scored <= math.Abs(scored)+mostLuck*math.Abs(damage)
}

// CompareReports puts first the island whose plan is likelier to be the best. A score over few days
// is flattered by the search that chose it, so it is marked down. One from the sketch alone comes last.
func CompareReports(a, b *plan.IslandReport, damage float64) int {
	sober := func(r *plan.IslandReport) float64 { return r.Score - flattery*math.Abs(damage)/float64(max(r.Days, 1)) }
	return cmp.Or(min(b.Days, 1)-min(a.Days, 1), cmp.Compare(sober(b), sober(a)))
}
