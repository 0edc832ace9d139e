package roadmap

import (
	"cmp"
	"errors"
	"slices"

	"github.com/archipel/archipel/internal/transit"
)

// Map is a graph with a network's stops on it, and the speeds of that network's buses.
type Map struct {
	Graph  *Graph
	Kerbs  []Kerb // sorted by stop
	Timing Timing
	Closed []Side // by incidents
}

// Kerb is where buses call at a stop. A stop that they pass in both directions has two.
type Kerb struct {
	Stop transit.StopIndex
	Side Side
	At   float32 // metres from the start of the side
}

// KerbsOf returns a stop's kerbs. It has none if it is far from any road.
func (m *Map) KerbsOf(stop transit.StopIndex) []Kerb {
	at := func(stop transit.StopIndex) int {
		i, _ := slices.BinarySearchFunc(m.Kerbs, stop, func(k Kerb, stop transit.StopIndex) int { return cmp.Compare(k.Stop, stop) })
		return i
	}
	return m.Kerbs[at(stop):at(stop+1)]
}

// The measures of a way, beside its metres on each Class of road, which come first.
const (
	Signals = Classes + iota // sets of traffic lights
	Corners
	TurnsRound
	Calls // always 1: the bus starts and stops once
	measures
)

// Measures are the amounts of all that takes time on a way.
type Measures [measures]float64

// Timing is the seconds that one of each measure takes.
type Timing [measures]float64

// Of returns how long a way with some measures takes.
func (t *Timing) Of(m *Measures) (seconds float64) {
	for i := range t {
		seconds += t[i] * m[i]
	}
	return seconds
}

// Validate returns an error unless the map is one that a Router can use. It is for a map that was stored.
func (m *Map) Validate() error {
	if m.Graph == nil {
		return errors.New("it has no graph")
	}
	if err := m.Graph.Validate(); err != nil {
		return err
	}
	const longestMeasure = 1e4 // seconds
	isOff := func(k Kerb) bool {
		return !m.Graph.hasSide(k.Side) || !within(k.At, m.Graph.Roads[k.Side.Road()].Metres)
	}
	switch {
	case slices.ContainsFunc(m.Kerbs, isOff) || !slices.IsSortedFunc(m.Kerbs, func(a, b Kerb) int { return cmp.Compare(a.Stop, b.Stop) }):
		return errors.New("a kerb is out of range or out of order")
	case slices.ContainsFunc(m.Closed, func(s Side) bool { return !m.Graph.hasSide(s) }):
		return errors.New("a closed road does not exist")
	case slices.ContainsFunc(m.Timing[:], func(seconds float64) bool { return !within(float32(seconds), longestMeasure) }):
		return errors.New("a speed is out of range")
	}
	return nil
}
