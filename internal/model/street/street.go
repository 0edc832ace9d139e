package street

import (
	"cmp"
	"math"
	"slices"

	"github.com/archipel/archipel/internal/model/assign"
	"github.com/archipel/archipel/internal/model/assign/lanes"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/model/traffic"
	"github.com/archipel/archipel/internal/transit"
)

type (
	seconds = transit.Seconds
	// node is a call that a run might make, numbered as in package assign.
	node = int32
	// lane is a destination, numbered as in package assign.
	lane = uint32
)

const (
	noNode node = 0
	// never is later and dearer than anything, and small enough to be doubled and added to.
	never seconds = 1 << 28

	outOfVehicle = assign.OutOfVehicle
	changeCost   = assign.ChangeCost
)

// Street is what a problem's plans and days have in common. It never changes, so
// goroutines may share it.
type Street struct {
	problem *problem.Problem
	network *assign.Network
	blocks  int
	party   float64 // how many passengers each person stands for; 1 but under huge demand
	end     seconds // passengers know of no departure from here on

	walks   [][]walk      // by stop, the shortest first
	finish  []lanes.Costs // by stop, then block: the cost of ending a journey there
	onFoot  []lanes.Mask  // likewise: it is ended by walking, not by giving up
	runs    []runTraits
	traffic *traffic.Model
	probes  probes
}

// walk is a way to a stop nearby, or to the stop itself.
type walk struct {
	to     transit.StopIndex
	time   seconds
	change seconds // from alighting to being ready there; never if the change is forbidden
}

// runTraits is what the street needs to know of a run, whatever its itinerary.
type runTraits struct {
	capacity         int32
	doors            traffic.Doors
	isBus, isSpare   bool
	startsAtTerminus bool // its first call is its trip's, so its doors are open beforehand
}

// MostPeople bounds the size of a day. Past it, passengers travel in parties.
const MostPeople = 2_000_000

// New returns the street of a problem, under the problem's assumptions.
func New(p *problem.Problem) *Street {
	n := p.Network()
	s := &Street{problem: p, network: n, blocks: n.Blocks(), end: n.End - n.Begin, traffic: traffic.New(p.Street)}
	s.party = max(1, p.Passengers()/MostPeople)
	for stop := range transit.StopIndex(len(p.Stops)) {
		s.addStop(stop)
	}
	for r := range p.Runs {
		run := &p.Runs[r]
		s.runs = append(s.runs, runTraits{
			capacity: int32(math.Ceil(p.Capacity[run.Mode] / s.party)),
			doors:    traffic.DoorsOf(run.Mode, p.Street.Dwell*s.party),
			isBus:    run.Mode == transit.Bus, isSpare: run.IsSpare(), startsAtTerminus: run.StartsItsTrip(),
		})
	}
	s.probes = newProbes(s)
	return s
}

func (s *Street) addStop(stop transit.StopIndex) {
	var walks []walk
	for w := range s.network.Walks(stop) {
		if w.Change == transit.Forbidden {
			w.Change = never
		}
		walks = append(walks, walk{w.To, w.Time, w.Change})
	}
	slices.SortStableFunc(walks, func(a, b walk) int { return cmp.Compare(a.time, b.time) })
	s.walks = append(s.walks, walks)
	for block := range s.blocks {
		costs, onFoot := s.network.Finish(stop, block)
		s.finish, s.onFoot = append(s.finish, *costs), append(s.onFoot, onFoot)
	}
}

// at returns the index of a stop and a lane's block in the tables that are by stop, then block.
func (s *Street) at(stop transit.StopIndex, to lane) int {
	return int(stop)*s.blocks + int(to/lanes.Width)
}

// finishCost returns what it costs to end a journey at a stop.
func (s *Street) finishCost(stop transit.StopIndex, to lane) seconds {
	return seconds(s.finish[s.at(stop, to)][to%lanes.Width])
}
