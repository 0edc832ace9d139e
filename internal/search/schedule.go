package search

import "math/rand/v2"

// spell is a way to spend some generations.
type spell struct {
	heat   float64 // the first temperature, in passenger-minutes; it falls to 0 halfway
	length int
	pace   float64 // the gain per generation that it has lately brought
}

// spells are plain climbing, and ever harder shakes of a plan that is stuck. A
// gentle one finds holds that pay only together, and a hard one reshapes a shuttle.
var spells = [...]spell{{0, 1, 1000}, {30, 12, 10}, {100, 12, 10}, {400, 16, 10}, {2000, 20, 10}}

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
