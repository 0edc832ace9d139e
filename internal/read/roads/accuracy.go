package roads

import (
	"math"

	"github.com/archipel/archipel/internal/roadmap"
	"github.com/archipel/archipel/internal/transit"
)

// Accuracy says how near some ways to time a Stretch come to the timetable, on stretches that their fit has not seen.
type Accuracy struct {
	Stretches    int
	Links, NoWay int // on the extract's streets: those that have a way by road, and those that have none
	// ByRoad is the timing that is used. Straight is the estimate with no extract, and
	// FittedStraight the straight line with speeds that are fitted as the roads' are.
	ByRoad, Straight, FittedStraight Errors
}

// Errors are absolute ones, in seconds.
type Errors struct{ Median, Mean float64 }

// straightTiming is the model's estimate with no extract, for a straight line that counts as a main road.
var straightTiming = roadmap.Timing{roadmap.Main: 1.0 / transit.StraightSpeed, roadmap.Calls: transit.CallTime}

// crossValidate is given the same stretches, by road and in straight lines.
func crossValidate(byRoad, straight []observation) Accuracy {
	return Accuracy{
		Stretches:      len(byRoad),
		ByRoad:         errorsOf(byRoad, func(seen []observation) speeds { return learn(seen, usualTiming) }),
		Straight:       errorsOf(straight, func([]observation) speeds { return speeds{timing: straightTiming} }),
		FittedStraight: errorsOf(straight, func(seen []observation) speeds { return learn(seen, straightTiming) }),
	}
}

// errorsOf times each fifth of some observations by what is learnt from the other four.
func errorsOf(observations []observation, learn func(seen []observation) speeds) (e Errors) {
	const folds = 5
	var errors []float64
	for fold := range folds {
		var seen, unseen []observation
		for i, o := range observations {
			if i%folds == fold {
				unseen = append(unseen, o)
			} else {
				seen = append(seen, o)
			}
		}
		speeds := learn(seen)
		for _, o := range unseen {
			excess := 0.0
			for _, l := range o {
				excess += speeds.time(l.passage) - l.seconds
			}
			errors = append(errors, math.Abs(excess))
			e.Mean += math.Abs(excess) / float64(len(observations))
		}
	}
	e.Median = median(errors)
	return e
}
