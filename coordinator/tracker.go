package coordinator

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/archipel/archipel/internal/plan"
)

// tracker holds the latest report of each island, and the history of their gains.
type tracker struct {
	islands     []*islandState // sorted by the time of their first reports
	byName      map[string]*islandState
	history     []plan.Sample
	falseClaims int // workers' plans that were invalid, or gained less than reported
}

type islandState struct {
	plan.IslandReport         // the latest, with the latest genes that were sent
	verified          bool    // its gain has been worked out in this process
	forecast          float64 // that gain, in a search over orders
	failed            bool    // it has ended in a panic

	firstReport, lastReport time.Duration // since the job began
	firstEvaluations        int           // as of its first report

	lastPoint           plan.Sample // its latest in the history
	migrantsAtLastPoint int
}

func newTracker() *tracker { return &tracker{byName: map[string]*islandState{}} }

// record takes in a report. Reports may be repeated, arrive after newer ones, and
// leave out genes that have not changed.
func (t *tracker) record(r plan.IslandReport, at time.Duration) *islandState {
	is, known := t.byName[r.Island]
	if !known {
		is = &islandState{firstReport: at, firstEvaluations: r.Evaluations}
		t.islands, t.byName[r.Island] = append(t.islands, is), is
	}
	if r.IsOlderThan(is.IslandReport) {
		return is
	}
	samePlan := r.Genes == nil || is.Genes != nil && r.Gain == is.Gain
	if samePlan || math.IsNaN(r.Gain) || math.IsInf(r.Gain, 0) {
		r.Genes, r.Gain = is.Genes, is.Gain
	} else {
		is.verified = false
	}
	if math.IsNaN(r.Score) || math.IsInf(r.Score, 0) {
		r.Score = 0
	}
	is.IslandReport, is.lastReport = r, at
	t.extendHistory(is, !known)
	return is
}

// extendHistory adds a point for an island that has started, ended or changed.
// Each point is at least 2% later in the job than the one before, so an island has
// a few hundred however long the search is.
func (t *tracker) extendHistory(is *islandState, first bool) {
	const spacing = 1.02
	point := plan.Sample{Island: is.Island, Seconds: is.lastReport.Seconds(), Gain: is.Gain, Migrated: is.MigrantsAccepted > is.migrantsAtLastPoint}
	changed := point.Gain != is.lastPoint.Gain || point.Migrated
	if first || is.Done || changed && point.Seconds > is.lastPoint.Seconds*spacing {
		t.history = append(t.history, point)
		is.lastPoint, is.migrantsAtLastPoint = point, is.MigrantsAccepted
	}
}

// ranked returns the islands that have a plan, the best first.
func (t *tracker) ranked() []*islandState {
	ranked := slices.DeleteFunc(slices.Clone(t.islands), func(is *islandState) bool { return is.Genes == nil })
	slices.SortFunc(ranked, func(a, b *islandState) int {
		return cmp.Or(cmp.Compare(b.Gain, a.Gain), cmp.Compare(a.Island, b.Island))
	})
	return ranked
}

func (t *tracker) bestUnverified() (best *islandState) {
	for _, is := range t.islands {
		if !is.verified && is.Genes != nil && (best == nil || is.Gain > best.Gain) {
			best = is
		}
	}
	return best
}

// allEnded reports whether every island that has reported is done or has failed.
// It is false until the expected number of islands, and at least one, have reported.
func (t *tracker) allEnded(expected int) bool {
	running := func(is *islandState) bool { return !is.Done && !is.failed }
	return len(t.islands) >= max(expected, 1) && !slices.ContainsFunc(t.islands, running)
}

func (t *tracker) allFailed() bool {
	return !slices.ContainsFunc(t.islands, func(is *islandState) bool { return !is.failed })
}

// leastGenerations returns how far the slowest island that has not failed has come, or 0 if there is none.
func (t *tracker) leastGenerations() int {
	if t.allFailed() {
		return 0
	}
	least := math.MaxInt
	for _, is := range t.islands {
		if !is.failed {
			least = min(least, is.Generations)
		}
	}
	return least
}

// timePerEvaluation returns the mean time that an island takes to score one plan.
func (t *tracker) timePerEvaluation() time.Duration {
	var spent time.Duration
	evaluations := 1 // so as never to divide by 0
	for _, is := range t.islands {
		spent += is.lastReport - is.firstReport
		evaluations += is.Evaluations - is.firstEvaluations
	}
	return spent / time.Duration(evaluations)
}

func (t *tracker) summary() plan.Search {
	s := plan.Search{Islands: len(t.islands), Workers: []plan.Worker{}}
	for _, is := range t.islands {
		s.Generations = max(s.Generations, is.Generations)
		s.Evaluations += is.Evaluations
		s.Estimates += is.Estimates
		s.Operators = addOperators(s.Operators, is.Operators)
		s.MigrantsAccepted += is.MigrantsAccepted
		i := slices.IndexFunc(s.Workers, func(w plan.Worker) bool { return w.Name == is.Worker })
		if i < 0 {
			s.Workers, i = append(s.Workers, plan.Worker{Name: is.Worker}), len(s.Workers)
		}
		s.Workers[i].Evaluations += is.Evaluations
		s.Workers[i].Estimates += is.Estimates
	}
	slices.SortFunc(s.Operators, func(a, b plan.Operator) int {
		return cmp.Or(cmp.Compare(a.ScoredOn, b.ScoredOn), cmp.Compare(a.Name, b.Name))
	})
	return s
}

// addOperators adds one island's counts to some totals. A gain that a plan file could not hold is left out.
func addOperators(totals, more []plan.Operator) []plan.Operator {
	for _, o := range more {
		i := slices.IndexFunc(totals, func(t plan.Operator) bool { return t.Name == o.Name && t.ScoredOn == o.ScoredOn })
		if i < 0 {
			i, totals = len(totals), append(totals, plan.Operator{Name: o.Name, ScoredOn: o.ScoredOn})
		}
		totals[i].Tries += o.Tries
		totals[i].Improvements += o.Improvements
		if sum := math.Round(totals[i].Gain + o.Gain); !math.IsNaN(sum) && !math.IsInf(sum, 0) {
			totals[i].Gain = sum
		}
	}
	return totals
}
