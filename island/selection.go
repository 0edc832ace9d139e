package island

import (
	"math"
	"math/rand/v2"
)

// selectParents returns the parents of the next generation. If there are no mates, they are crossed in pairs.
func (is *Island) selectParents() (parents, mates []member) {
	selected := selectByRemainder(is.population, is.rng)
	if is.KeepLineages {
		return is.population, selected
	}
	return selected, nil
}

// selectByRemainder is stochastic remainder selection without replacement. Each
// individual gets the whole part of its expected number of copies, and one more
// with the fraction as its probability. The parents come in random order.
func selectByRemainder(population []member, rng *rand.Rand) []member {
	parents := make([]member, 0, len(population))
	// The extra copies are drawn by systematic sampling: the fractions are put end to end, shuffled,
	// and marks one apart fall on them. Each gets a mark with its fraction as the probability, and
	// the copies fill the population exactly.
	mark, expected := rng.Float64(), expectedCopies(population)
	for _, i := range rng.Perm(len(population)) {
		copies, fraction := math.Modf(expected[i])
		mark -= fraction
		if mark < 0 {
			mark, copies = mark+1, copies+1
		}
		for ; copies > 0 && len(parents) < len(population); copies-- {
			parents = append(parents, population[i])
		}
	}
	for len(parents) < len(population) { // only by rounding
		parents = append(parents, population[fittest(population)])
	}
	rng.Shuffle(len(parents), func(i, j int) { parents[i], parents[j] = parents[j], parents[i] })
	return parents
}

// expectedCopies scales gains, which may be negative, into fitness: the worst
// individual has none, and equals share alike.
func expectedCopies(population []member) []float64 {
	worst, total := math.Inf(1), 0.0
	for _, m := range population {
		worst = min(worst, m.gain)
	}
	for _, m := range population {
		total += m.gain - worst
	}
	expected := make([]float64, len(population))
	for i, m := range population {
		expected[i] = 1
		if total > 0 {
			expected[i] = (m.gain - worst) / total * float64(len(population))
		}
	}
	return expected
}

func fittest(population []member) int {
	best := 0
	for i, m := range population {
		if m.gain > population[best].gain {
			best = i
		}
	}
	return best
}
