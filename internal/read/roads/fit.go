package roads

import (
	"math"
	"slices"

	"github.com/archipel/archipel/internal/roadmap"
)

// usualTiming is for a city whose buses tell nothing of their speed. It is assumed, not measured.
var usualTiming = roadmap.Timing{
	roadmap.Fast: 1 / 15.0, roadmap.Main: 1 / 8.5, roadmap.Connecting: 1 / 7.5, roadmap.Minor: 1 / 5.5, roadmap.Service: 1 / 3.5,
	roadmap.Signals: 6, roadmap.Corners: 8, roadmap.TurnsRound: 90, roadmap.Calls: 20,
}

// observation is a Stretch with the ways of its links. Only the sum of their times is from the timetable.
type observation []observedLink

type observedLink struct {
	passage
	seconds float64
	// isDirect says that its way is short enough to be the one that the buses take. A street
	// that the map has wrong gives a long way round, which says nothing of speed.
	isDirect bool
}

// sample is what an observation's direct links add up to.
type sample struct {
	measures *roadmap.Measures
	seconds  float64
	links    []observedLink
}

// speeds is all that is learnt from the timetable.
type speeds struct {
	timing roadmap.Timing
	pace   pace
}

func (s speeds) time(p passage) float64 { return s.timing.Of(p.measures) * s.pace.along(p) }

// learn returns the usual timing if there is too little to learn from.
func learn(observations []observation, usual roadmap.Timing) speeds {
	const fewest = 3
	var samples []sample
	for _, o := range observations {
		s := sample{measures: new(roadmap.Measures), links: slices.DeleteFunc(slices.Clone(o), func(l observedLink) bool { return !l.isDirect })}
		for _, l := range s.links {
			s.seconds += l.seconds
			for k, amount := range l.measures {
				s.measures[k] += amount
			}
		}
		if len(s.links) > 0 {
			samples = append(samples, s)
		}
	}
	if len(samples) < fewest {
		return speeds{timing: usual}
	}
	timing := fit(samples, usual)
	return speeds{timing, paceOf(samples, timing)}
}

// fit returns the timing under which some links take about as long as they are scheduled to.
//
// First all of the usual timing is scaled to the city. Then each measure's time is moved towards what
// makes the least absolute error, but is drawn back to its scaled value as if by a few more links.
// So a class of road that no bus uses keeps its place among the others.
func fit(samples []sample, usual roadmap.Timing) roadmap.Timing {
	const (
		priorLinks = 6   // how many links each scaled value counts for
		widest     = 2.0 // the factor by which a value may differ from its scaled one
		rounds     = 30
		leastError = 5 // seconds; an error below it weighs no more
	)
	prior := scaled(usual, samples)
	timing, errors := prior, make([]float64, len(samples))
	for i, s := range samples {
		errors[i] = s.seconds - timing.Of(s.measures)
	}
	// Weighing each squared error by one over its size makes least squares find least absolute errors.
	for range rounds {
		for k := range timing {
			var pull, stiffness, links float64
			for i, s := range samples {
				if amount := s.measures[k]; amount > 0 {
					weight := 1 / max(math.Abs(errors[i]), leastError)
					pull, stiffness, links = pull+weight*amount*errors[i], stiffness+weight*amount*amount, links+1
				}
			}
			if links == 0 || k == roadmap.TurnsRound {
				continue
			}
			toPrior := stiffness / links * priorLinks
			next := timing[k] + (pull+toPrior*(prior[k]-timing[k]))/(stiffness+toPrior)
			next = min(max(next, prior[k]/widest), prior[k]*widest)
			for i, s := range samples {
				errors[i] -= (next - timing[k]) * s.measures[k]
			}
			timing[k] = next
		}
	}
	return timing
}

// scaled multiplies a timing by the median of scheduled time over its own. Turning round takes as long in any city.
func scaled(t roadmap.Timing, samples []sample) roadmap.Timing {
	const least, most = 0.4, 3.0
	ratios := make([]float64, len(samples))
	for i, s := range samples {
		ratios[i] = s.seconds / t.Of(s.measures)
	}
	factor := min(max(median(ratios), least), most)
	for k := range t {
		if k != roadmap.TurnsRound {
			t[k] *= factor
		}
	}
	return t
}

func median(values []float64) float64 {
	if len(values) == 0 {
		return 0
	}
	return slices.Sorted(slices.Values(values))[len(values)/2]
}
