package roads

import (
	"fmt"
	"slices"

	"github.com/archipel/archipel/internal/roadmap"
)

// builder makes a graph of an extract.
type builder struct {
	*extract
	graph *roadmap.Graph

	ends    [][2]int32               // by road: its first and last nodes
	sidesOf map[int64][]roadmap.Side // by way: its open sides
	leaving map[int32][]roadmap.Side // by node: the open sides that start there
	turns   [][]roadmap.Turn         // by arc
	copies  map[roadmap.Side][]int32 // the arcs that restrictions have made
	madeFor map[int32]int32          // by such an arc: the one before it, whose restriction it is for
	work    int                      // turns made and looked at
}

func (e *extract) build() (*roadmap.Graph, error) {
	b := &builder{
		extract: e, graph: &roadmap.Graph{Water: e.water},
		sidesOf: map[int64][]roadmap.Side{}, leaving: map[int32][]roadmap.Side{},
		copies: map[roadmap.Side][]int32{}, madeFor: map[int32]int32{},
	}
	b.cutRoads()
	b.addTurns()
	for _, r := range e.restrictions {
		if b.work <= maxTurns {
			b.restrict(r)
		}
	}
	if b.work > maxTurns {
		return nil, fmt.Errorf("has more turns around the scenario's stops than the limit of %d", maxTurns)
	}
	for arc, turns := range b.turns {
		b.graph.Turns = append(b.graph.Turns, turns...)
		b.graph.Arcs[arc].TurnsEnd = int32(len(b.graph.Turns))
	}
	markConnected(b.graph)
	return b.graph, nil
}

func (b *builder) traitsAt(node int32) nodeTrait { return b.traits[b.nodes[node].id] }

// cutRoads cuts the streets at their junctions, and at each node that stops a bus or lets it turn round.
func (b *builder) cutRoads() {
	uses := make([]uint8, len(b.nodes))
	for _, s := range b.streets {
		for _, n := range s.nodes {
			if s.forward || s.backward {
				uses[n] = min(uses[n]+1, 2)
			}
		}
	}
	names := map[string]int32{}
	for _, s := range b.streets {
		name, known := names[s.name]
		if !known {
			name = int32(len(b.graph.Names))
			names[s.name], b.graph.Names = name, append(b.graph.Names, s.name)
		}
		first := 0
		for i, n := range s.nodes {
			if i > 0 && (uses[n] > 1 || i == len(s.nodes)-1 || b.traitsAt(n)&(isBlocked|hasRoomToTurn) != 0) {
				b.addRoad(s, name, s.nodes[first:i+1])
				first = i
			}
		}
	}
}

func (b *builder) addRoad(s streetPiece, name int32, nodes []int32) {
	g := b.graph
	road := roadmap.Road{First: int32(len(g.Points)), Name: name, Class: s.class, IsRoundabout: s.isRoundabout, HasNoKerb: s.hasNoKerb}
	metres := 0.0
	for i, n := range nodes {
		g.Points = append(g.Points, b.nodes[n].Point)
		if i > 0 {
			metres += b.nodes[nodes[i-1]].Position().Offset(b.nodes[n].Position()).Length()
		}
		switch {
		case b.traitsAt(n)&hasSignals == 0:
		case i == 0 || i == len(nodes)-1:
			road.Signals += 0.5
		default:
			road.Signals++
		}
	}
	road.End, road.Metres = int32(len(g.Points)), float32(metres)
	g.Roads, b.ends = append(g.Roads, road), append(b.ends, [2]int32{nodes[0], nodes[len(nodes)-1]})
	for i, isOpen := range []bool{s.forward, s.backward} {
		side := roadmap.SideOf(len(g.Roads)-1, i == 1)
		g.Arcs = append(g.Arcs, roadmap.Arc{Side: side, IsOpen: isOpen})
		if isOpen {
			b.sidesOf[s.way], b.leaving[b.start(side)] = append(b.sidesOf[s.way], side), append(b.leaving[b.start(side)], side)
		}
	}
}

func (b *builder) start(s roadmap.Side) int32 { return b.ends[s.Road()][s%2] }
func (b *builder) end(s roadmap.Side) int32   { return b.start(s.Opposite()) }

// addTurns lets a bus go from each side into every other that starts at its end. It may turn
// back along the same road only where there is room made for that, or no other way on.
func (b *builder) addTurns() {
	b.turns = make([][]roadmap.Turn, len(b.graph.Arcs))
	for _, arc := range b.graph.Arcs {
		if !arc.IsOpen || b.work > maxTurns {
			continue
		}
		from, at := arc.Side, b.end(arc.Side)
		onward := len(b.leaving[at])
		if slices.Contains(b.leaving[at], from.Opposite()) {
			onward--
		}
		isBlocked := b.traitsAt(at)&isBlocked != 0
		for _, to := range b.leaving[at] {
			isBack := to == from.Opposite()
			if isBack && (onward == 0 || isBlocked || b.traitsAt(at)&hasRoomToTurn != 0) || !isBack && !isBlocked {
				kind := b.graph.KindOfTurn(from, to)
				if onward == 1 && !isBack && kind == roadmap.Corner { // a bend
					kind = roadmap.Onward
				}
				b.turns[from] = append(b.turns[from], roadmap.Turn{To: int32(to), Kind: kind})
			}
		}
		b.work += len(b.leaving[at])
	}
}

// markConnected finds the largest set of arcs that can all be reached from one another. In a street
// network it has most of them, so it is enough to try the sets of a few arcs.
func markConnected(g *roadmap.Graph) {
	onward, back := make([][]int32, len(g.Arcs)), make([][]int32, len(g.Arcs))
	for from := range int32(len(g.Arcs)) {
		for _, turn := range g.TurnsOf(from) {
			onward[from], back[turn.To] = append(onward[from], turn.To), append(back[turn.To], from)
		}
	}
	const tries = 16
	largest := 0
	for try := 0; try < tries && largest < len(g.Arcs)/2; try++ {
		seed := try * len(g.Arcs) / tries
		seed += max(0, slices.IndexFunc(g.Arcs[seed:], func(a roadmap.Arc) bool { return a.IsOpen }))
		if g.Arcs[seed].IsConnected {
			continue
		}
		from, to, size := reachable(onward, int32(seed)), reachable(back, int32(seed)), 0
		for i := range from {
			if from[i] && to[i] {
				size++
			}
		}
		for i := 0; i < len(from) && size > largest; i++ {
			g.Arcs[i].IsConnected = from[i] && to[i]
		}
		largest = max(largest, size)
	}
}

func reachable(next [][]int32, start int32) []bool {
	reached := make([]bool, len(next))
	reached[start] = true
	for stack := []int32{start}; len(stack) > 0; {
		at := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		for _, arc := range next[at] {
			if !reached[arc] {
				reached[arc], stack = true, append(stack, arc)
			}
		}
	}
	return reached
}
