package search

import (
	"math"
	"time"
)

const (
	// triesPerChoice sets the length of a cycle by the size of the scheme. On a
	// real network the time runs out within the first.
	triesPerChoice = 200
	// Each cycle in a row without a new best starts reheat times hotter, and
	// after staleCycles of them the island has converged.
	reheat, staleCycles = 2, 8
	// coldShare is the last part of a cycle, in which no loss is risked.
	coldShare = 0.2
	// briskPace is the gain per generation at which the temperature is halved.
	briskPace = 15
	// paceMemory is the number of generations over which the pace is taken, roughly.
	paceMemory = 15
)

// schedule cools an island from its heat to nothing, and then starts it again,
// so that a stagnant island leaves the plan at which it is stuck. Steps downhill
// are a waste while gains come easily, so the faster they come, the cooler it is.
type schedule struct {
	heat  float64
	cycle int // generations
	// The search ends at a number of generations if there is a limit, and else at the deadline, if any.
	limit           int
	start, deadline time.Time

	generation, improvedAt int
	best, pace             float64
}

func (s *schedule) advance(best float64) {
	if s.generation++; s.generation > 1 { // the first has the gain of the playbook in it
		s.pace += (best - s.best - s.pace) / float64(min(s.generation-1, paceMemory))
	}
	if best > s.best {
		s.improvedAt = s.generation
	}
	s.best = best
}

func (s *schedule) staleness() int { return (s.generation - s.improvedAt) / s.cycle }

func (s *schedule) over() bool {
	if s.limit > 0 {
		return s.generation >= s.limit
	}
	return s.staleness() >= staleCycles
}

func (s *schedule) temperature() float64 {
	if s.generation < 2 {
		return 0
	}
	progress := float64(s.generation%s.cycle) / float64(s.cycle)
	if s.limit > 0 {
		progress = max(progress, float64(s.generation)/float64(s.limit))
	} else if !s.deadline.IsZero() {
		progress = max(progress, float64(time.Since(s.start))/float64(s.deadline.Sub(s.start)))
	}
	heat := s.heat * math.Pow(reheat, float64(s.staleness()%staleCycles)) / (1 + s.pace/briskPace)
	return heat * max(0, 1-progress/(1-coldShare))
}
