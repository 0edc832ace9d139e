package roadmap

import (
	"math"
	"slices"
)

// Step is what a driver does to get onto a street, and how far that is followed.
type Step struct {
	Move   Move
	Exit   int    // of a roundabout, counted from 1
	Street string // empty if it has no name
	Metres float64
}

// Move is a way of getting onto a street.
type Move uint8

// The moves.
const (
	SetOff Move = iota
	GoOn
	BearLeft
	BearRight
	TurnLeft
	TurnRight
	TurnBack // into the opposite direction
	TakeExit
)

// The least angles of the moves, in degrees.
const bearing, turning, turningBack = 25, 55, 160

// slipRoad is the most metres of an unnamed road that counts as part of a junction, and not as a street.
const slipRoad = 45

// Directions returns a step for each street of a way, and for each corner within one.
func (g *Graph) Directions(way Way) (steps []Step) {
	var last Leg // of the last step
	exits := 0   // of the roundabout that the bus is on, up to the end of the leg before
	for i, leg := range way {
		road, metres := &g.Roads[leg.Side.Road()], float64(leg.To-leg.From)
		name, isInner := g.Names[road.Name], len(steps) > 0 && i < len(way)-1
		switch {
		case metres < 1 && (i == 0 || i == len(way)-1) && len(way) > 2: // the stop is at a junction
			continue
		case isInner && road.IsRoundabout:
			if g.hasExit(leg.Side) {
				exits++
			}
		case isInner && name == "" && metres <= slipRoad && leg.Turn != TurnRound && exits == 0:
		case len(steps) == 0:
			steps, last = append(steps, Step{Street: name}), leg
		case exits > 0:
			steps, last, exits = append(steps, Step{Move: TakeExit, Exit: exits, Street: name}), leg, 0
		default:
			move := moveOf(g.Angle(last.Side, leg.Side))
			isCorner := (leg.Turn != Onward || last != way[i-1]) && move >= TurnLeft
			if isCorner || name != steps[len(steps)-1].Street {
				steps = append(steps, Step{Move: move, Street: name})
			}
			last = leg
		}
		steps[len(steps)-1].Metres += metres
	}
	return steps
}

// hasExit reports whether a bus may leave a roundabout at the end of a side.
func (g *Graph) hasExit(s Side) bool {
	return slices.ContainsFunc(g.TurnsOf(int32(s)), func(t Turn) bool { return !g.Roads[g.Arcs[t.To].Side.Road()].IsRoundabout })
}

func moveOf(angle float64) Move {
	switch size := math.Abs(angle); {
	case size < bearing:
		return GoOn
	case size >= turningBack:
		return TurnBack
	case size < turning && angle > 0:
		return BearLeft
	case size < turning:
		return BearRight
	case angle > 0:
		return TurnLeft
	}
	return TurnRight
}

// KindOfTurn returns the kind of a turn from one side into another, at a junction.
func (g *Graph) KindOfTurn(from, to Side) TurnKind {
	switch size := math.Abs(g.Angle(from, to)); {
	case to == from.Opposite() || size >= turningBack:
		return TurnRound
	case size >= turning && !g.Roads[to.Road()].IsRoundabout:
		return Corner
	}
	return Onward
}
