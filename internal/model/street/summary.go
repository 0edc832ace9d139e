package street

import (
	"math"
	"slices"

	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/model/traffic"
	"github.com/archipel/archipel/internal/plan"
)

// Summarise gives the figures of a plan's gains on the first days of a series, of
// which there is at least one. It leaves out the damage.
func Summarise(gains []float64) plan.Street {
	return plan.Street{Gain: Mean(gains), Error: StandardError(gains), Low: slices.Min(gains), High: slices.Max(gains), Days: len(gains)}
}

// Mean returns the mean of some days' figures.
func Mean(figures []float64) (mean float64) {
	for _, f := range figures {
		mean += f / float64(len(figures))
	}
	return mean
}

// StandardError returns that of the mean of the figures of a series' first days.
// Over two or more whole cycles the volumes of passengers are not left to chance, so
// only the spread among days of the same volume counts. One day has no error to tell, and gives 0.
func StandardError(figures []float64) float64 {
	days, volumes := len(figures), 1
	if days > traffic.Cycle && days%traffic.Cycle == 0 {
		volumes = traffic.Cycle
	}
	squares := 0.0
	for volume := range volumes {
		var alike []float64
		for day := volume; day < days; day += volumes {
			alike = append(alike, figures[day])
		}
		mean := Mean(alike)
		for _, f := range alike {
			squares += (f - mean) * (f - mean)
		}
	}
	return math.Sqrt(squares / float64(max(1, days-volumes)*days))
}

// Effort returns about how much work one day of a problem takes, in people played.
func Effort(p *problem.Problem) int {
	const overhead, callsPerPerson = 500, 4
	calls := 0
	for r := range p.Runs {
		calls += len(p.Runs[r].Calls)
	}
	return overhead + calls/callsPerPerson + int(min(p.Passengers(), MostPeople))
}

// DaysFor returns how many days of a problem take some effort: whole cycles, one at least.
func DaysFor(p *problem.Problem, effort int) int {
	const most = 32 * traffic.Cycle
	return min(max(effort/Effort(p)/traffic.Cycle, 1)*traffic.Cycle, most)
}
