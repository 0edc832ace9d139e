package island

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
)

// Evaluator scores individuals.
type Evaluator interface {
	// Repair brings a new individual within the limits that the scheme cannot
	// express, in place, as far as it can.
	Repair(Individual)
	// Evaluate returns an individual's gain, or minus infinity if it is past a limit.
	Evaluate(Individual) float64
	// Settle says that the next individuals will be much like this one, which an incremental
	// evaluator can use to score them faster.
	Settle(Individual)
}

// Settings are the parameters of one island.
type Settings struct {
	Population   int     // two or more
	PCross, PMut float64 // the paper's probabilities
	// PWholeRows is the share of crossovers that swap a few whole rows in place of the
	// paper's columns. It suits rows that are of use on their own.
	PWholeRows float64
	// KeepLineages keeps a good individual from taking over the population. Every individual
	// is then a parent in each generation, and has an even share of the local search.
	// Selection only decides with whom it is crossed.
	KeepLineages bool
	// KinDistance, with KeepLineages, is the number of vehicles in which an individual and its mate
	// must differ for them to be crossed. Closer ones would soon be the same.
	KinDistance int
	// ReplaceAtRandom lets a migrant take the place of any worse individual, not only the worst.
	ReplaceAtRandom bool

	// Proposer adds Moves steps of local search to each generation. Without it
	// the island follows the paper exactly.
	Proposer Proposer
	Moves    int
	// LeaderMoves, with KeepLineages, are further steps for the best individual alone.
	LeaderMoves int
}

// member is an individual that has been scored.
type member struct {
	Individual
	gain float64
}

// child is a member in the making. Its gain is NaN if it is new and has yet to be scored.
type child struct {
	member
	operators []string // those that have changed it
}

// Island is one population. It is not safe for concurrent use.
type Island struct {
	Settings
	scheme    Scheme
	mutable   []position
	columns   int32
	evaluator Evaluator
	rng       *rand.Rand

	population  []member // none is past a limit
	best        member   // of all individuals scored so far
	current     member   // the individual that the local search changes next, and at which the evaluator is settled
	bestVisited member   // the best individual that has been current
	operators   []Operator
}

// New returns an island whose population is copies of one individual, which is
// within all limits. Seed adds others.
func New(scheme Scheme, first Individual, evaluator Evaluator, settings Settings, rng *rand.Rand) *Island {
	m := member{first, evaluator.Evaluate(first)}
	is := &Island{Settings: settings, scheme: scheme, mutable: scheme.mutable(), columns: scheme.columns(), evaluator: evaluator, rng: rng, best: m}
	is.population = slices.Repeat([]member{m}, settings.Population)
	is.moveTo(m)
	return is
}

// Seed shares the population between copies of those in it and of some more
// individuals, such as a rule base's answers. Any that is past a limit is left out.
func (is *Island) Seed(ctx context.Context, seeds []Individual) {
	distinct := is.elite(len(is.population))
	for _, x := range seeds {
		m := is.score(ctx, slices.Clone(x), nil)
		if m.feasible() {
			distinct = append(distinct, m)
			is.moveToNewBest()
		}
	}
	is.populate(distinct)
}

// Restart forgets the population and the best individual, and shares the population between copies of
// some others. If all of those are past a limit, nothing changes.
func (is *Island) Restart(ctx context.Context, seeds []Individual) {
	best := is.best
	var scored []member
	for _, x := range seeds {
		if m := is.score(ctx, slices.Clone(x), nil); m.feasible() {
			scored = append(scored, m)
		}
	}
	is.best = best
	is.startFrom(scored)
}

// startFrom makes some members, if there are any, all that the island knows.
func (is *Island) startFrom(distinct []member) {
	if len(distinct) > 0 {
		is.populate(distinct)
		is.best = distinct[0]
		is.moveTo(is.best)
	}
}

// populate sorts some members, the best first, and shares the population between copies of them.
func (is *Island) populate(distinct []member) {
	sortByGain(distinct)
	for i := range is.population {
		is.population[i] = distinct[i%len(distinct)]
	}
}

// Step advances the population by one generation. If the context ends, it does
// so at once with what it has. The temperature is the loss of gain that the
// local search will typically risk in one move.
func (is *Island) Step(ctx context.Context, temperature float64) {
	parents, mates := is.selectParents()
	children := is.breed(parents, mates)
	is.findItineraries(ctx, children)
	is.evaluate(ctx, children, parents)
	is.population = keepBetterOfEachPair(parents, children)
	is.moveToNewBest()
	is.searchLocally(ctx, temperature)
}

// Best returns the best individual so far, and its gain.
func (is *Island) Best() (Individual, float64) { return is.best.Individual, is.best.gain }

// breed crosses parents and mutates the results. Child i is compared with parent i.
func (is *Island) breed(parents, mates []member) []child {
	children := make([]child, len(parents))
	for i, parent := range parents {
		children[i].member = parent
	}
	if len(is.mutable) == 0 {
		return children
	}
	is.crossSome(children, mates)
	for i := range children {
		c := &children[i]
		if is.rng.Float64() < is.PMut {
			c.change(is.scheme.mutate(c.Individual, is.mutable, is.rng), Mutation)
		}
	}
	return children
}

// change gives a child what an operator has made of it.
func (c *child) change(x Individual, operator string) {
	if !slices.Equal(x, c.Individual) {
		c.Individual, c.gain, c.operators = x, math.NaN(), append(c.operators, operator)
	}
}

// findItineraries runs ARI on the rows that have changed. A child with a row
// that has no path will lose its comparison.
func (is *Island) findItineraries(ctx context.Context, children []child) {
	for i := range children {
		c := &children[i]
		if slices.ContainsFunc(c.Individual, func(row *Row) bool { return row.Itinerary == nil }) {
			c.operators = append(c.operators, ARI)
			if !is.findMissingItineraries(ctx, c.Individual) {
				c.gain = math.Inf(-1)
			}
		}
	}
}

func (is *Island) findMissingItineraries(ctx context.Context, x Individual) bool {
	for r, row := range x {
		if row.Itinerary == nil && !is.scheme[r].FindItinerary(ctx, row, is.rng) {
			return false
		}
	}
	return true
}

func (is *Island) evaluate(ctx context.Context, children []child, parents []member) {
	for i := range children {
		c := &children[i]
		if math.IsNaN(c.gain) {
			c.member = is.score(ctx, c.Individual, parents[i].Individual)
		}
		is.count(c.member, parents[i], c.operators...)
	}
}

// score repairs and evaluates a new individual, unless the context has ended. The
// rival, which may be nil, is the individual that it must beat to be of any use.
func (is *Island) score(ctx context.Context, x, rival Individual) member {
	if ctx.Err() != nil {
		return member{x, math.Inf(-1)}
	}
	is.evaluator.Repair(x)
	m := member{Individual: x}
	if racer, races := is.evaluator.(Racer); races && rival != nil {
		m.gain = racer.Race(x, rival)
	} else {
		m.gain = is.evaluator.Evaluate(x)
	}
	if m.beats(is.best) {
		is.best = m
	}
	return m
}

// roundingError is a difference in gain too small to count.
const roundingError = 1e-6

func (m member) beats(o member) bool { return m.gain > o.gain+roundingError }
func (m member) feasible() bool      { return !math.IsInf(m.gain, -1) }

// moveToNewBest makes the best individual current, unless the local search has been there already.
func (is *Island) moveToNewBest() {
	if is.best.beats(is.bestVisited) {
		is.moveTo(is.best)
	}
}

// moveTo makes a member current.
func (is *Island) moveTo(m member) {
	is.evaluator.Settle(m.Individual)
	is.current = m
	if m.gain >= is.best.gain {
		is.bestVisited = m
	}
}
