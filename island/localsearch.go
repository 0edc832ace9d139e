package island

import (
	"context"
	"math/rand/v2"
)

// Proposer suggests promising changes to an individual.
type Proposer interface {
	// Propose returns a changed copy of the individual at which the evaluator is settled, or nil.
	// Its rows obey the scheme. The island will accept it if it gains, or loses no more than the
	// tolerance.
	Propose(x Individual, tolerance float64, rng *rand.Rand) Individual
	// Learn says how much the last proposal gained. A loss is negative.
	Learn(gain float64)
}

// searchLocally goes on from the current individual, and the best individual that it finds joins
// the population. With KeepLineages it changes each individual in its own place instead.
func (is *Island) searchLocally(ctx context.Context, temperature float64) {
	switch before := is.best; {
	case is.Proposer == nil:
	case is.KeepLineages:
		leader := fittest(is.population)
		for i, m := range is.population {
			moves := max(1, is.Moves/len(is.population))
			if i == leader {
				moves += is.LeaderMoves
			}
			is.moveTo(m)
			is.anneal(ctx, moves, temperature)
			is.population[i] = is.current
		}
	default:
		is.anneal(ctx, is.Moves, temperature)
		if is.best.beats(before) {
			is.admit(is.best)
		}
	}
}

// anneal is simulated annealing from the current individual. It takes every move that gains, and
// a move that loses with a probability that falls exponentially with the loss.
func (is *Island) anneal(ctx context.Context, moves int, temperature float64) {
	for i := 0; i < moves && ctx.Err() == nil; i++ {
		tolerance := temperature * is.rng.ExpFloat64()
		x := is.Proposer.Propose(is.current.Individual, tolerance, is.rng)
		if x == nil {
			continue
		}
		m := is.score(ctx, x, is.current.Individual)
		is.Proposer.Learn(m.gain - is.current.gain)
		if namer, names := is.Proposer.(MoveNamer); names {
			is.count(m, is.current, namer.LastMove()...)
		} else {
			is.count(m, is.current, LocalSearch)
		}
		if m.gain >= is.current.gain-tolerance {
			is.moveTo(m)
		}
	}
}

// Retreat brings the local search back to the best individual, and copies in each vehicle's change
// from the current individual that improves it.
func (is *Island) Retreat(ctx context.Context) {
	if is.best.beats(is.current) {
		is.Graft(ctx, is.current.Individual)
	}
}

// Jump makes the local search go on from another individual, however bad, unless it is past a
// limit.
func (is *Island) Jump(ctx context.Context, x Individual) {
	m := is.score(ctx, x, nil)
	if m.feasible() {
		is.moveTo(m)
	}
}
