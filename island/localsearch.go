package island

import (
	"context"
	"math/rand/v2"
)

// Proposer suggests promising changes to an individual.
type Proposer interface {
	// Propose returns a changed copy of the individual at which the evaluator is
	// settled, or nil. Its rows obey the scheme.
	// A loss within the tolerance would be taken too.
	Propose(x Individual, tolerance float64, rng *rand.Rand) Individual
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
		tolerance := temperature * is.rng.ExpFloat64()
		x := is.Proposer.Propose(is.walker.Individual, tolerance, is.rng)
		if x == nil {
			continue
		}
		m := is.score(ctx, x)
		is.Proposer.Learn(m.gain - is.walker.gain)
		if m.gain >= is.walker.gain-tolerance {
			is.walkTo(m)
		}
	}
	if is.best.beats(before) {
		is.admit(is.best)
	}
}

// Retreat brings the local search back to the best individual, with whatever it
// has found on its way that is of use there.
func (is *Island) Retreat(ctx context.Context) {
	if is.best.beats(is.walker) {
		is.Graft(ctx, is.walker.Individual)
	}
}

// Jump has the local search go on from another individual, however bad, unless it is past a limit.
func (is *Island) Jump(ctx context.Context, x Individual) {
	if m := is.score(ctx, x); m.viable() {
		is.walkTo(m)
	}
}
