package sketch

import (
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/transit"
)

// origin is where people start: on board a run, or else at a stop.
type origin struct {
	run  int32 // or none
	stop stop
}

// group is passengers who share an origin and a destination, and appear evenly over some time.
type group struct {
	from       origin
	origin     int32 // its index in survey.origins
	to         lane
	start, end seconds
	people     float64

	// With no plan: what they expect their journey to cost, and how much less crowded vehicles would
	// cost everybody if one of them went another way.
	expected, crowding float32
}

// earlyPart returns the end of the first two thirds of the horizon. Those who set off by then
// meet the whole of a plan, and those who set off later only its end.
func earlyPart(p *problem.Problem) seconds { return (p.End - p.Now) * 2 / 3 }

// listGroups returns everybody. Each flow is two groups: the early part and the rest.
func listGroups(p *problem.Problem) (groups []group) {
	early, last, laneOf := earlyPart(p), p.End-p.Now+lastAppearance, p.Network().Lane
	for _, f := range p.Demand.Flows {
		start, end := max(f.Start-p.Now, 0), min(f.End-p.Now, last)
		for _, span := range [][2]seconds{{start, min(end, early)}, {max(start, early), end}} {
			if minutes := float64(span[1]-span[0]) / float64(transit.Minute); minutes > 0 {
				groups = append(groups, group{from: origin{none, f.Origin}, to: laneOf(f.Destination), start: span[0], end: span[1], people: f.Amount.People() * minutes})
			}
		}
	}
	for _, c := range p.Demand.Crowds {
		groups = append(groups, group{from: origin{none, c.Stop}, to: laneOf(c.Destination), people: c.Amount.People()})
	}
	for run, aboard := range p.Aboard {
		for _, g := range aboard {
			groups = append(groups, group{from: origin{run: int32(run)}, to: laneOf(g.Destination), people: g.Amount.People()})
		}
	}
	return groups
}

// looks returns how many of a group's journeys are looked at.
func (g *group) looks() int { return min(1+int((g.end-g.start)/lookEvery), mostLooks) }

// timeOf returns when one of those journeys starts. Groups that are numbered in turn look at different times.
func (g *group) timeOf(look, number int) seconds {
	const goldenRatio = 0.6180339887
	offset := float64(number) * goldenRatio
	return g.start + seconds((float64(look)+offset-float64(int(offset)))/float64(g.looks())*float64(g.end-g.start))
}
