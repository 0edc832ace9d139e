package report

import (
	"math"
	"slices"

	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/transit"
)

// place is the stops of one name that lie together: a station's platforms, or
// both sides of a street. It lies where the first of them does.
type place struct {
	Name string `json:"name"`
	X    int    `json:"x"` // metres east
	Y    int    `json:"y"` // metres south

	position transit.Position
}

type placeIndex int32

// places numbers the places as they are asked for, so that a page holds only those that it draws.
type places struct {
	outcome *plan.Outcome
	list    []place
	ofStop  []placeIndex // -1 until it is asked for
	byName  map[string][]placeIndex
	plane   transit.Plane // around the first place
}

func newPlaces(o *plan.Outcome) *places {
	return &places{outcome: o, ofStop: slices.Repeat([]placeIndex{-1}, len(o.Stops)), byName: map[string][]placeIndex{}}
}

func (p *places) of(s transit.StopIndex) placeIndex {
	if p.ofStop[s] < 0 {
		p.ofStop[s] = p.find(p.outcome.Stops[s].Name, p.outcome.Stops[s].Position)
	}
	return p.ofStop[s]
}

func (p *places) find(name string, at transit.Position) placeIndex {
	for _, i := range p.byName[name] {
		if p.list[i].position.To(at) <= transit.WalkRadius {
			return i
		}
	}
	if p.list == nil {
		p.plane = transit.NewPlane(at)
	}
	i, point := placeIndex(len(p.list)), p.project(at)
	p.list, p.byName[name] = append(p.list, place{name, point.x, point.y, at}), append(p.byName[name], i)
	return i
}

// point is on the page's map, in metres east and south.
type point struct{ x, y int }

func (p *places) project(at transit.Position) point {
	v := p.plane.At(at)
	return point{int(math.Round(v.East)), int(math.Round(-v.North))}
}

func (p *places) along(visits []plan.Visit) []placeIndex {
	path := make([]placeIndex, len(visits))
	for i, v := range visits {
		path[i] = p.of(v.Stop)
	}
	return path
}

func (p *places) between(a, b placeIndex) transit.Metres {
	return p.list[a].position.To(p.list[b].position)
}

// effect is what the plan does to those who set off from a place.
type effect struct {
	Place placeIndex `json:"place"`
	Won   float64    `json:"won"`
	Lost  float64    `json:"lost"`

	name          string
	better, worse float64
}

func (p *places) effects() []effect {
	var effects []effect
	indexOf := map[placeIndex]int{}
	for _, e := range p.outcome.Effects {
		if e.Better+e.Worse == 0 {
			continue
		}
		at := p.of(e.Stop)
		if _, known := indexOf[at]; !known {
			indexOf[at], effects = len(effects), append(effects, effect{Place: at, name: p.list[at].Name})
		}
		sum := &effects[indexOf[at]]
		sum.Won, sum.Lost = sum.Won+e.Won, sum.Lost+e.Lost
		sum.better, sum.worse = sum.better+e.Better, sum.worse+e.Worse
	}
	return effects
}
