package street

import (
	"math/rand/v2"

	"github.com/archipel/archipel/internal/model/assign"
	"github.com/archipel/archipel/internal/model/traffic"
	"github.com/archipel/archipel/internal/transit"
)

// Day is one draw of the passengers and the traffic. It never changes.
type Day struct {
	traffic traffic.Day
	// travellers lists those who are on board at the beginning, run by run, and then
	// the others in the order in which they appear.
	travellers []traveller
}

// traveller is where and when one person's journey starts.
type traveller struct {
	time   seconds // aboard, if they are in a vehicle at the beginning
	origin int32   // a stop, or that vehicle's run
	to     lane
	belief uint8
}

const aboard seconds = -1

// The beliefs, by index.
const (
	informed = iota
	uninformed
	beliefs
)

// Day draws the day with some number in the series that a seed stands for.
func (s *Street) Day(seed uint64, number int) *Day {
	p, source := s.problem, rand.NewPCG(seed, uint64(number))
	d := drawing{Street: s, rng: rand.New(source), informed: p.Street.Informed}
	for run, groups := range p.Aboard {
		for _, g := range groups {
			d.addGroup(aboard, int32(run), g)
		}
	}
	for _, c := range p.Demand.Crowds {
		d.addGroup(0, int32(c.Stop), c.Group)
	}
	end, today := s.network.DemandEnd, s.traffic.Day(seed, number)
	for _, f := range p.Demand.Flows {
		gap, to := float64(transit.Minute)*s.party/(f.Amount.People()*today.Volume), s.network.Lane(f.Destination)
		last := float64(min(f.End, end) - p.Now)
		for t := float64(max(f.Start-p.Now, 0)) + gap*d.rng.ExpFloat64(); t < last; t += gap * d.rng.ExpFloat64() {
			d.add(seconds(t), int32(f.Origin), to)
		}
	}
	return &Day{today, sortByTime(d.travellers, end-p.Now)}
}

// drawing is a day's travellers while they are drawn.
type drawing struct {
	*Street
	rng        *rand.Rand
	informed   float64
	travellers []traveller
}

// addGroup rounds a group to whole people, up or down by chance.
func (d *drawing) addGroup(t seconds, origin int32, g assign.Group) {
	for range int(g.Amount.People()/d.party + d.rng.Float64()) {
		d.add(t, origin, d.network.Lane(g.Destination))
	}
}

func (d *drawing) add(t seconds, origin int32, to lane) {
	belief := uint8(uninformed)
	if d.rng.Float64() < d.informed {
		belief = informed
	}
	d.travellers = append(d.travellers, traveller{t, origin, to, belief})
}

// sortByTime is a stable counting sort of times from aboard up to, not at, end.
func sortByTime(travellers []traveller, end seconds) []traveller {
	place := make([]int32, end-aboard+1)
	for _, t := range travellers {
		place[t.time-aboard+1]++
	}
	for i := 1; i < len(place); i++ {
		place[i] += place[i-1]
	}
	sorted := make([]traveller, len(travellers))
	for _, t := range travellers {
		sorted[place[t.time-aboard]] = t
		place[t.time-aboard]++
	}
	return sorted
}
