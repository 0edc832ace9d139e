package roadmap

import (
	"slices"
	"sync"

	"github.com/archipel/archipel/internal/transit"
)

// Atlas answers what the outputs ask about the ways between stops, and remembers its answers.
// It is safe for concurrent use. A nil one knows no way.
type Atlas struct {
	courses []transit.Course
	roads   *Map

	mu     sync.Mutex
	router *Router
	ways   map[transit.Link]Way
}

// NewAtlas returns an atlas of some courses, sorted by link, and of a map, which may be nil.
func NewAtlas(courses []transit.Course, roads *Map) *Atlas {
	return &Atlas{courses: courses, roads: roads, ways: map[transit.Link]Way{}}
}

// Streets returns the graph of the streets, or nil.
func (a *Atlas) Streets() *Graph {
	if a == nil || a.roads == nil {
		return nil
	}
	return a.roads.Graph
}

// OnRoute returns the path of the vehicles whose route has a link, or nil if that is not known.
func (a *Atlas) OnRoute(l transit.Link) []transit.Position {
	if a == nil {
		return nil
	}
	i, found := slices.BinarySearchFunc(a.courses, l, func(c transit.Course, l transit.Link) int { return transit.CompareLinks(c.Link, l) })
	if !found {
		return nil
	}
	return a.courses[i].Path
}

// OffRoute returns the path of a bus that is sent from one stop to another, or nil if that is not known.
func (a *Atlas) OffRoute(l transit.Link) []transit.Position {
	if way := a.way(l); way != nil {
		return a.Streets().Trace(way)
	}
	return nil
}

// Directions returns the steps of that path.
func (a *Atlas) Directions(l transit.Link) []Step {
	if way := a.way(l); way != nil {
		return a.Streets().Directions(way)
	}
	return nil
}

func (a *Atlas) way(l transit.Link) Way {
	if a.Streets() == nil || l.From == l.To {
		return nil
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.router == nil {
		a.router = a.roads.NewRouter()
	}
	way, known := a.ways[l]
	if !known {
		way = a.router.Way(l.From, l.To)
		a.ways[l] = way
	}
	return way
}
