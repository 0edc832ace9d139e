package search

import "math/rand/v2"

// spell is a way to spend some generations.
type spell struct {
	heat   float64 // the first temperature, in passenger-minutes; it falls to 0 halfway
	length int
	narrow bool    // it keeps to a few vehicles
	ruin   bool    // and starts them afresh
	pace   float64 // the gain per generation that it has lately brought
}

// spells are plain climbing, and ever harder shakes of a plan that is stuck. A
// gentle one finds holds that pay only together, and a hard one reshapes a shuttle.
var spells = [...]spell{
	{length: 1, pace: 1000},
	{heat: 150, length: 3, narrow: true, ruin: true, pace: 15},
	{heat: 300, length: 3, narrow: true, pace: 15},
	{heat: 50, length: 12, pace: 10},
	{heat: 400, length: 16, pace: 10},
	{heat: 2000, length: 20, pace: 10},
}

// A wide spell whose heat is over this share of the gain mostly wrecks the plan, and is seldom tried.
const fierce = 0.04

// leastPace keeps a spell that has brought nothing from being given up.
const leastPace = 1

// schedule chooses spell after spell, mostly those that have paid.
type schedule struct {
	spells []spell
	rng    *rand.Rand

	current *spell
	age     int     // of the current spell, in generations
	before  float64 // the best gain when it began
}

func (s *schedule) begin(best float64) {
	total := 0.0
	for i := range s.spells {
		sp := &s.spells[i]
		weight := (sp.pace + leastPace) * (sp.pace + leastPace) / float64(sp.length)
		if !sp.narrow && sp.heat > fierce*best {
			weight /= 30
		}
		if total += weight; s.rng.Float64()*total < weight {
			s.current = sp
		}
	}
	s.age, s.before = 0, best
}

// next returns the temperature of the spell's next generation, if it has one.
func (s *schedule) next() (temperature float64, ok bool) {
	progress := float64(s.age) / float64(s.current.length)
	s.age++
	return s.current.heat * max(0, 1-2*progress), progress < 1
}

func (s *schedule) end(best float64) {
	sp := s.current
	// A long spell says more than a short one.
	weight := float64(sp.length+2) / float64(sp.length+25)
	sp.pace += weight * ((best-s.before)/float64(sp.length) - sp.pace)
}
