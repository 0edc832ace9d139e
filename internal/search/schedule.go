package search

import "time"

const (
	// triesPerChoice sets the length of a cycle by the size of the scheme. On a
	// real network the time runs out within the first.
	triesPerChoice = 300
	// staleCycles in a row without a new best mean that an island has converged.
	staleCycles = 3
	// coldShare is the last part of a cycle, in which no loss is risked.
	coldShare = 0.25
)

// schedule cools an island from its heat to nothing, and then starts it again,
// so that a stagnant island leaves the plan at which it is stuck.
type schedule struct {
	heat  float64
	cycle int // generations
	// The search ends at a number of generations if there is a limit, and else at the deadline, if any.
	limit           int
	start, deadline time.Time

	generation int
	improvedAt int
	best       float64
}

func (s *schedule) advance(best float64) {
	if s.generation++; best > s.best {
		s.best, s.improvedAt = best, s.generation
	}
}

func (s *schedule) over() bool {
	if s.limit > 0 {
		return s.generation >= s.limit
	}
	return s.generation-s.improvedAt >= staleCycles*s.cycle
}

func (s *schedule) temperature() float64 {
	progress := float64(s.generation%s.cycle) / float64(s.cycle)
	if s.limit > 0 {
		progress = max(progress, float64(s.generation)/float64(s.limit))
	} else if !s.deadline.IsZero() {
		progress = max(progress, float64(time.Since(s.start))/float64(s.deadline.Sub(s.start)))
	}
	return s.heat * max(0, 1-progress/(1-coldShare))
}
