// Package footprint estimates how much memory the work on a problem takes, from its size alone.
//
// An estimate is of the peak of the live heap, in bytes, in a search that is long enough for
// everything to have grown to its limit. internal/testenv/footprints compares it with real searches.
package footprint

import (
	"slices"

	"github.com/archipel/archipel/internal/model/assign/lanes"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/model/sketch"
	"github.com/archipel/archipel/internal/model/street"
	"github.com/archipel/archipel/internal/read/scenario"
	"github.com/archipel/archipel/internal/transit"
)

// Size is all of a problem that its memory depends on.
type Size struct {
	calls   int64 // that runs may make
	labels  int64 // calls times destinations
	flows   int64
	minutes int64 // in which passengers appear
	people  int64 // on one day, as street.Effort counts them
	cells   int64 // of a plan

	limitsOrders bool
	hasSketch    bool
	isLarge      bool
	hasStanding  bool // drivers have instructions already
}

// Of returns a problem's size.
func Of(p *problem.Problem) Size {
	s := Size{
		calls: int64(p.Network().Nodes()), labels: int64(p.Network().Labels()), flows: int64(len(p.Demand.Flows)),
		minutes: minutesOfDemand(p.End - p.Now), people: int64(street.Effort(p)),
		limitsOrders: p.LimitsOrders(), hasSketch: sketch.Suits(p), isLarge: p.IsLarge(),
		hasStanding: !p.Standing().Equal(p.Idle()),
	}
	for _, row := range p.Scheme() {
		s.cells += int64(len(row.Loci))
	}
	return s
}

// OfScenario returns about the size that a scenario will have once it is compiled. It takes next to no time or memory.
func OfScenario(sc *scenario.Scenario) Size {
	s := Size{minutes: minutesOfDemand(sc.Horizon), limitsOrders: sc.MaxOrders != scenario.UnlimitedOrders, hasSketch: true}
	end := sc.Now + sc.Horizon
	for _, trip := range sc.Network.Trips {
		for _, call := range trip.Calls {
			if call.Departure >= sc.Now-transit.WarmUp && call.Departure < end+transit.Tail {
				s.calls++
			}
		}
	}
	flows := slices.Clip(sc.Demand)
	for _, incident := range sc.Incidents {
		flows = append(flows, incident.Extra...)
	}
	destinations, people := map[transit.StopIndex]bool{}, 0.0
	for _, f := range flows {
		if f.End > sc.Now-transit.WarmUp && f.Start < end+transit.CoolDown {
			s.flows, destinations[f.Destination] = s.flows+1, true
			people += f.PerHour * float64(max(0, min(f.End, end+transit.CoolDown)-max(f.Start, sc.Now))) / float64(transit.Hour)
		}
	}
	s.labels = s.calls * int64((len(destinations)+lanes.Width-1)/lanes.Width*lanes.Width)
	s.people, s.isLarge = int64(min(people, street.MostPeople)), s.labels > problem.LargeLabels
	return s
}

func minutesOfDemand(horizon transit.Seconds) int64 {
	return int64((horizon + transit.CoolDown) / transit.Minute)
}

// sketchesOnly reports whether islands score plans on the sketch alone, and so have no forecast or street.
func (s Size) sketchesOnly() bool { return s.limitsOrders && s.hasSketch && s.isLarge }
