package island

import (
	"context"
	"math"
	"math/rand/v2"
)

// Proposer suggests promising changes to an individual.
type Proposer interface {
	// Propose returns a changed copy of the individual at which the evaluator is
	// settled, or nil. Its rows obey the scheme, and ARI finds any itinerary
	// that it leaves out.
	Propose(x Individual, rng *rand.Rand) Individual
	// Learn says how much the last proposal gained. A loss is negative.
	Learn(gain float64)
}

// searchLocally anneals: the walker takes every move that gains, and one that
// loses the more rarely the more it loses. The best that it finds joins the population.
func (is *Island) searchLocally(ctx context.Context, temperature float64) {
	if is.Proposer == nil {
		return
	}
	before := is.best
	for i := 0; i < is.Moves && ctx.Err() == nil; i++ {
		x := is.Proposer.Propose(is.walker.Individual, is.rng)
		if x == nil {
			continue
		}
		m := member{gain: math.Inf(-1)}
		if is.route(ctx, x) {
			m = is.score(ctx, x)
		}
		is.Proposer.Learn(m.gain - is.walker.gain)
		if m.gain >= is.walker.gain-temperature*is.rng.ExpFloat64() {
			is.walkTo(m)
		}
	}
	if is.best.beats(before) {
		is.admit(is.best)
	}
}
