package sketch

import "github.com/archipel/archipel/internal/model/assign/lanes"

// average is the mean of some costs, lane by lane.
type average struct {
	sums [lanes.Width]int32
	n    int32
}

func (a *average) add(costs *lanes.Costs, plus seconds) {
	for i, c := range costs {
		a.sums[i] += min(int32(c), longestJourney) + int32(plus)
	}
	a.n++
}

func (a *average) costs() (mean lanes.Costs) {
	for i, sum := range a.sums {
		mean[i] = lanes.Cost(max(0, sum/a.n))
	}
	return mean
}

// usually returns the mean cost of going on from a stop to one block, over some time.
func (c *city) usually(at stop, block int, hasAlighted bool, from, until seconds, looks seconds) lanes.Costs {
	var a average
	for look := range looks {
		costs := c.onwardToAll(at, block, from+(until-from)*(2*look+1)/(2*looks), hasAlighted)
		a.add(&costs, 0)
	}
	return a.costs()
}
