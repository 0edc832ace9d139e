package ari

import "fmt"

// Graph is a set of nodes, numbered from 0, and of one-way arcs between them.
type Graph struct {
	nodes int
	arcs  []arc
}

type node int32

type arc struct {
	from, to node
	cost     int
}

// NewGraph returns a graph with no arcs.
func NewGraph(nodes int) *Graph {
	nodes = max(nodes, 0)
	return &Graph{nodes: nodes, arcs: make([]arc, 0, 4*nodes)}
}

// AddArc allows the move from one node to another, but not the move back. Of
// several arcs between the same nodes the cheapest counts. AddArc panics if
// either node is not in the graph.
func (g *Graph) AddArc(from, to, cost int) {
	if !g.has(from) || !g.has(to) {
		panic(fmt.Sprintf("ari: an arc from %d to %d in a graph of %d nodes", from, to, g.nodes))
	}
	g.arcs = append(g.arcs, arc{node(from), node(to), cost})
}

func (g *Graph) has(v int) bool { return 0 <= v && v < g.nodes }
