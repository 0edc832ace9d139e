// Package roadmap finds a bus's way through the streets, and how long it takes.
//
// A [Graph] is what a bus may do on the streets of an area. A [Map] adds where the stops lie on
// them, and how fast buses go. These terms are used:
//
//   - A road is a street from one junction to the next.
//   - A side is a road in one direction.
//   - An arc is a side together with what a bus has just done, as far as that limits what it may do
//     next. Most sides have one arc. A turn restriction that spans several roads gives them more.
//   - A turn leads from one arc to another. Every rule of the road is a turn that is missing.
//   - A kerb is a point on a side at which buses call.
package roadmap

import (
	"errors"
	"math"
	"slices"

	"github.com/archipel/archipel/internal/transit"
)

// Graph is the streets of an area. It never changes once it is built.
type Graph struct {
	Points []Point
	Roads  []Road
	Arcs   []Arc  // the first ones are by Side
	Turns  []Turn // those of each arc together, in the order of the arcs
	Names  []string
	Water  []Water
}

// Point is a position in ten-millionths of a degree.
type Point struct{ Lat, Lon int32 }

const unitsPerDegree = 1e7

// PointAt returns the point nearest to a position.
func PointAt(p transit.Position) Point {
	return Point{int32(math.Round(p.Lat * unitsPerDegree)), int32(math.Round(p.Lon * unitsPerDegree))}
}

// Position returns the point in degrees.
func (p Point) Position() transit.Position {
	return transit.Position{Lat: float64(p.Lat) / unitsPerDegree, Lon: float64(p.Lon) / unitsPerDegree}
}

// Road is a street from one junction to the next.
type Road struct {
	First, End   int32 // its points are from First up to, not at, End; there are two or more
	Metres       float32
	Signals      float32 // sets of traffic lights along it; those at its ends count half
	Name         int32   // index into Names
	Class        Class
	IsRoundabout bool
	HasNoKerb    bool // only the timetable's stops can be on it, as on a motorway or in a tunnel
}

// Class is a kind of road, on which buses go at one speed.
type Class uint8

// The classes of road, and their number.
const (
	Fast       Class = iota // motorways and trunk roads
	Main                    // primary and secondary roads, and those for buses alone
	Connecting              // tertiary roads
	Minor                   // residential and unclassified streets
	Service                 // service roads, and streets where people walk
	Classes    = int(Service) + 1
)

// Side is a road in one direction: twice the road's index, plus one if that is from its last point to its first.
type Side int32

// SideOf returns a side of a road.
func SideOf(road int, backward bool) Side {
	if backward {
		return Side(2*road + 1)
	}
	return Side(2 * road)
}

// Road returns the index of the side's road.
func (s Side) Road() int { return int(s / 2) }

// IsBackward reports whether the side goes from its road's last point to its first.
func (s Side) IsBackward() bool { return s%2 == 1 }

// Opposite returns the same road in the other direction.
func (s Side) Opposite() Side { return s ^ 1 }

// Arc is a side, with the turns that are allowed at its end.
type Arc struct {
	Side     Side
	TurnsEnd int32 // its turns end here, and start where those of the arc before end
	IsOpen   bool  // a bus may drive on the side
	// IsConnected says that it belongs to the largest set of arcs that can all be reached from one another.
	IsConnected bool
}

// Turn leads to an arc.
type Turn struct {
	To   int32
	Kind TurnKind
}

// TurnKind is how much a turn slows a bus.
type TurnKind uint8

// The kinds of turn.
const (
	Onward    TurnKind = iota
	Corner             // at a junction, to the left or the right
	TurnRound          // back along the same road, where there is room for that
	turnKinds
)

// Water is a river, a lake or a shore. It is only drawn.
type Water struct {
	Points []Point
	IsArea bool // the points go round it; otherwise they go along it
}

// TurnsOf returns the turns at the end of an arc.
func (g *Graph) TurnsOf(arc int32) []Turn {
	if arc == 0 {
		return g.Turns[:g.Arcs[0].TurnsEnd]
	}
	return g.Turns[g.Arcs[arc-1].TurnsEnd:g.Arcs[arc].TurnsEnd]
}

// Path returns a side's points, in its direction.
func (g *Graph) Path(s Side) []transit.Position {
	road := &g.Roads[s.Road()]
	path := make([]transit.Position, road.End-road.First)
	for i, p := range g.Points[road.First:road.End] {
		path[i] = p.Position()
	}
	if s.IsBackward() {
		slices.Reverse(path)
	}
	return path
}

// Heading returns the direction in which a side starts. It looks a little way along it, past the bend of a corner.
func (g *Graph) Heading(s Side) (heading transit.Vector) {
	const lookAhead = 15 // metres
	road := &g.Roads[s.Road()]
	i, step := road.First, int32(1)
	if s.IsBackward() {
		i, step = road.End-1, -1
	}
	plane := transit.NewPlane(g.Points[i].Position())
	for i += step; road.First <= i && i < road.End && heading.Length() < lookAhead; i += step {
		heading = plane.At(g.Points[i].Position())
	}
	return heading
}

// Angle returns how far a bus turns from the end of one side to the start of another, as transit.Vector.AngleTo does.
func (g *Graph) Angle(from, to Side) float64 {
	return transit.Vector{}.Minus(g.Heading(from.Opposite())).AngleTo(g.Heading(to))
}

// longestRoad is longer than any road on Earth, in metres.
const longestRoad = 1e8

// Validate returns an error unless every index and length is in range. It is for a graph that was stored.
func (g *Graph) Validate() error {
	for _, r := range g.Roads {
		hasPoints := 0 <= r.First && r.First < r.End-1 && 0 < r.End && int(r.End) <= len(g.Points)
		if !hasPoints || r.Name < 0 || int(r.Name) >= len(g.Names) || int(r.Class) >= Classes || !within(r.Metres, longestRoad) || !within(r.Signals, longestRoad) {
			return errors.New("a road is out of range")
		}
	}
	if len(g.Arcs) < 2*len(g.Roads) {
		return errors.New("a road has no arcs")
	}
	turns := int32(0)
	for i, a := range g.Arcs {
		if !g.hasSide(a.Side) || i < 2*len(g.Roads) && int(a.Side) != i || a.TurnsEnd < turns || int(a.TurnsEnd) > len(g.Turns) {
			return errors.New("an arc is out of range")
		}
		turns = a.TurnsEnd
	}
	if slices.ContainsFunc(g.Turns, func(t Turn) bool { return t.To < 0 || int(t.To) >= len(g.Arcs) || t.Kind >= turnKinds }) {
		return errors.New("a turn is out of range")
	}
	return nil
}

func (g *Graph) hasSide(s Side) bool { return s >= 0 && s.Road() < len(g.Roads) }

// within reports whether a number is from 0 to a limit. NaN is not.
func within(x, limit float32) bool { return 0 <= x && x <= limit }
