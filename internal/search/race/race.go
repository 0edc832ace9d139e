// Package race scores individuals of package series by what they win on the street.
//
// There are three ways to tell, each slower and truer than the last: the sketch, the forecast,
// and a day on the street, which is right on average but noisy. A [Sketcher] uses only the
// first. An [Evaluator] guesses a plan's gain from the first two, and its score is the mean
// over several days, among which the guess counts.
//
// Most plans are poor, and it takes little to tell. So a new plan races the one that it would
// replace: they are compared on the sketch, on the guess and then day by day, with the same
// passengers and traffic, and the new one stops as soon as it is clearly behind.
//
// An Evaluator starts with the guess alone, while gains are large and easy to see, and takes
// more days as they shrink. Each day is a replay, as package street describes.
package race

import (
	"hash/fnv"
	"math"
	"slices"

	"github.com/archipel/archipel/internal/model/forecast"
	"github.com/archipel/archipel/internal/model/street"
	"github.com/archipel/archipel/internal/search/series"
	"github.com/archipel/archipel/island"
)

// Evaluator is one island's. Its scores are in passenger-minutes: the gain, less the
// cost of the instructions and what each thing to say must earn.
type Evaluator struct {
	*series.Expander
	shared   *Shared
	forecast *forecast.Evaluator
	sketcher *Sketcher         // nil for a problem that a sketch does not suit
	chosen   island.Individual // by Screen, the last time

	// These are nil until the first day is played.
	service *street.Service
	player  *street.Player
	reach   street.Reach
	loaded  *entry // the plan that the service has

	days    int // a score is the mean over the first so many
	entries map[uint64]*entry
	recent  [2]seen // the last individuals looked at, which are mostly a plan and its rival

	variance    float64 // of one day's difference between two plans, lately
	races       int
	evaluations int
	// BeforeWork, if set, is called before each forecast and each day. Once it returns
	// false, plans that need either score minus infinity.
	BeforeWork func() bool
}

// entry is what is known of one vehicle-by-vehicle plan.
type entry struct {
	cost     float64
	forecast float64   // its gain before the cost; NaN until it is worked out
	gains    []float64 // by day; likewise
	// Whether its orders have been tested, and if so whether they answer the incident.
	tested, answers bool
}

// seen is an individual with what it stands for.
type seen struct {
	individual island.Individual
	plan       series.Plan
	*entry
}

// NewEvaluator returns an evaluator for one island, which keeps the forecast's for its own use.
// It shares the island's sketcher, if there is one.
func (sh *Shared) NewEvaluator(f *forecast.Evaluator, k *Sketcher) *Evaluator {
	spread := firstSpread * max(f.Damage(), 1)
	e := &Evaluator{shared: sh, forecast: f, sketcher: k, entries: map[uint64]*entry{}, variance: spread * spread}
	if k != nil {
		e.Expander = k.Expander
	} else {
		e.Expander = sh.Coding().NewExpander()
	}
	return e
}

// Evaluations returns how many plans have been scored, on the forecast at least.
func (e *Evaluator) Evaluations() int { return e.evaluations }

// Days returns over how many days on the street a score is taken.
func (e *Evaluator) Days() int { return e.days }

// Luck returns the standard error of the difference between two scores.
func (e *Evaluator) Luck() float64 { return math.Sqrt(e.variance / (guessDays + float64(e.days))) }

// TakeMoreDays doubles the number of days, unless it is at its most, and reports
// whether it did. Earlier scores then no longer compare with new ones.
func (e *Evaluator) TakeMoreDays() bool {
	before := e.days
	e.days = min(max(2*e.days, e.shared.firstDays), len(e.shared.days))
	return e.days > before
}

// IsBorneOut plays an individual's plan on the first days, and reports whether it wins
// most of its guess. If not, the guess alone is a poor guide to this problem.
func (e *Evaluator) IsBorneOut(x island.Individual) bool {
	s, mean := e.look(x), 0.0
	for day := range e.shared.firstDays {
		mean += e.streetGain(s, day) / float64(e.shared.firstDays)
	}
	return mean >= borneOutShare*e.guess(s)
}

// Repair brings an individual within the limit on orders, in place.
func (e *Evaluator) Repair(x island.Individual) { e.remember(x, e.Expander.Repair(x)) }

// Settle makes the plans near an individual quick to forecast.
func (e *Evaluator) Settle(x island.Individual) { e.forecast.Settle(e.look(x).plan.Vehicles) }

// Evaluate returns the score of a repaired individual, or minus infinity if it has an
// order that does not answer the incident.
func (e *Evaluator) Evaluate(x island.Individual) float64 {
	s := e.look(x)
	if !s.tested {
		if !e.mayWork() && len(s.plan.Orders) > 0 {
			return math.Inf(-1)
		}
		s.tested, s.answers = true, e.answersTheIncident(s.plan)
	}
	if !s.answers {
		return math.Inf(-1)
	}
	sum := guessDays * e.guess(s)
	for day := range e.days {
		sum += e.streetGain(s, day)
	}
	return sum/(guessDays+float64(e.days)) - s.cost
}

// ForecastGain returns the gain that an individual's plan file would give.
func (e *Evaluator) ForecastGain(x island.Individual) float64 {
	s := e.look(x)
	if math.IsNaN(s.forecast) {
		s.forecast = e.forecast.GainBeforeCost(s.plan.Vehicles)
	}
	return s.forecast - e.Problem.ActionCost*float64(len(e.Problem.Actions(s.plan.Vehicles)))
}

// Screen returns the index of the individual that does best on the sketch, which it repairs.
// That one's race does not start with the sketch again. The evaluator must have a sketcher.
func (e *Evaluator) Screen(brood []island.Individual) int {
	i := e.sketcher.best(brood)
	e.chosen = brood[i]
	return i
}

// Race is Evaluate, except that it gives up on an individual that is clearly worse
// than a rival. It then returns an estimate, which is below the rival's score.
func (e *Evaluator) Race(x, rival island.Individual) float64 {
	s, rivalScore, r := e.look(x), e.Evaluate(rival), e.look(rival)
	if s.entry == r.entry || s.tested && !s.answers || math.IsInf(rivalScore, -1) {
		return e.Evaluate(x)
	}
	if e.sketcher != nil && math.IsNaN(s.forecast) && !slices.Equal(x, e.chosen) {
		if lead := e.sketcher.lead(x, rival); lead < -sketchDoubt*math.Abs(e.forecast.Damage()) {
			return rivalScore + lead
		}
	}
	expected := e.guess(s) - e.guess(r)
	sum, all := guessDays*expected, guessDays+float64(e.days)
	for n := 0; ; n++ {
		counted := guessDays + float64(n)
		lead, doubt := sum/counted-s.cost+r.cost, math.Sqrt(e.variance*(1/counted-1/all))
		if lead < -benefitOfTheDoubt*doubt {
			return rivalScore + lead
		}
		if n == e.days {
			return e.Evaluate(x)
		}
		// Each race starts on another day, so that no one day decides which plans get a second.
		if n == 0 {
			e.races++
		}
		day := (e.races % e.days) ^ n
		difference := e.streetGain(s, day) - r.gains[day]
		if surprise := difference - expected; n == 0 && !math.IsInf(surprise, -1) {
			e.variance += (surprise*surprise/(1+1/guessDays) - e.variance) / varianceMemory
		}
		sum += difference
	}
}

// look returns what an individual stands for.
func (e *Evaluator) look(x island.Individual) seen {
	for i, s := range e.recent {
		if s.entry != nil && s.individual.Equal(x) {
			e.recent[0], e.recent[i] = s, e.recent[0]
			return s
		}
	}
	return e.remember(x, e.Expand(x))
}

func (e *Evaluator) remember(x island.Individual, plan series.Plan) seen {
	hash := fnv.New64a()
	_, _ = hash.Write(e.Problem.Scheme().Encode(plan.Vehicles)) // a hash never fails
	known := e.entries[hash.Sum64()]
	if known == nil {
		if len(e.entries) >= mostEntries {
			clear(e.entries)
		}
		known = &entry{cost: Cost(e.Problem, plan, e.forecast.Damage()), forecast: math.NaN()}
		e.entries[hash.Sum64()] = known
	}
	e.recent[1], e.recent[0] = e.recent[0], seen{append(island.Individual{}, x...), plan, known}
	return e.recent[0]
}

func (e *Evaluator) mayWork() bool { return e.BeforeWork == nil || e.BeforeWork() }

func (e *Evaluator) forecastGain(s seen) float64 {
	if math.IsNaN(s.forecast) {
		if !e.mayWork() {
			return math.Inf(-1)
		}
		s.forecast = e.forecast.GainBeforeCost(s.plan.Vehicles)
		e.evaluations++
	}
	return s.forecast
}

// guess returns what a plan should win before any day is played. The forecast and the sketch are
// wrong in different ways, so their mean is better than either. A plan must not lose on the forecast.
func (e *Evaluator) guess(s seen) float64 {
	forecast := e.forecastGain(s)
	if e.sketcher == nil || forecast < s.cost {
		return forecast
	}
	return forecast + sketchShare*(e.sketcher.mean(s.individual, 0, guessSketchDays)+s.cost-forecast)
}

// streetGain returns what a plan wins on one day.
func (e *Evaluator) streetGain(s seen, day int) float64 {
	for len(s.gains) <= day {
		s.gains = append(s.gains, math.NaN())
	}
	switch {
	case len(s.plan.Orders) == 0:
		s.gains[day] = 0
	case !math.IsNaN(s.gains[day]):
	case !e.mayWork():
		return math.Inf(-1)
	default:
		s.gains[day] = e.replay(s, day)
	}
	return s.gains[day]
}

func (e *Evaluator) replay(s seen, day int) float64 {
	if e.service == nil {
		e.service, e.player = e.shared.Street().NewService(e.Problem.Idle()), e.shared.Street().NewPlayer()
	}
	recording := e.shared.recording(day, e)
	if e.loaded != s.entry {
		e.service.Set(s.plan.Vehicles)
		e.service.FindReach(&e.reach, e.shared.outlook)
		e.loaded = s.entry
	}
	gain, _ := e.player.Replay(e.service, &e.reach, recording)
	return gain
}
