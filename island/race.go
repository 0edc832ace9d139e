package island

import (
	"context"
	"math"
)

// Racer is an Evaluator that can save work on an individual that is clearly worse
// than the one which it would replace. An island uses Race if its evaluator has it.
type Racer interface {
	Evaluator
	// Race returns the same as Evaluate, or else any gain below that of the rival, which
	// has been evaluated.
	Race(x, rival Individual) float64
}

// Rescore evaluates the whole population again. It is for an evaluator whose gains
// are estimates, after it has made them more exact. An individual that cannot be
// scored before the context ends is dropped, and if none can, all stay as they were.
func (is *Island) Rescore(ctx context.Context) {
	var scored []member
	for _, m := range is.elite(len(is.population)) {
		m.gain = math.Inf(-1)
		if ctx.Err() == nil {
			m.gain = is.evaluator.Evaluate(m.Individual)
		}
		if m.feasible() {
			scored = append(scored, m)
		}
	}
	is.startFrom(scored)
}
