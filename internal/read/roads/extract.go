package roads

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/read/roads/pbf"
	"github.com/archipel/archipel/internal/roadmap"
)

// extract is what is kept of a file: all within an area that makes streets and water. It is a pbf.Visitor.
type extract struct {
	area area

	nodes    []node // sorted by id once the ways begin
	hasWays  bool
	traits   map[int64]nodeTrait // by id, of the nodes that have any
	wayNodes int                 // in all that is kept

	streets      []streetPiece
	restrictions []restriction
	lines        map[int64][][]int32 // by id: the pieces of the ways that may bound water
	water        []roadmap.Water
}

type node struct {
	id int64
	roadmap.Point
}

// streetPiece is a stretch of a way whose nodes are all there.
type streetPiece struct {
	street
	way   int64
	name  string
	nodes []int32 // indices into extract.nodes
}

// restriction limits the turns from some ways, through a node or some ways, into others.
type restriction struct {
	isOnly        bool // the turn is the only one allowed; otherwise it is forbidden
	from, via, to []int64
	viaNode       int32 // an index into extract.nodes, or -1
}

func newExtract(a area) *extract {
	return &extract{area: a, traits: map[int64]nodeTrait{}, lines: map[int64][][]int32{}}
}

func (e *extract) Node(n *pbf.Node) error {
	switch {
	case !e.area.holds(n.Point):
		return nil
	case e.hasWays:
		return errors.New("has nodes after its ways; sort it with `osmium sort`")
	case len(e.nodes) == maxNodes:
		return fmt.Errorf("has more nodes around the scenario's stops than the limit of %d; keep only its streets, with `osmium tags-filter`", maxNodes)
	}
	e.nodes = append(e.nodes, node{n.ID, n.Point})
	if len(n.Tags) > 0 {
		if traits := traitsOf(n.Tags); traits != 0 {
			e.traits[n.ID] = traits
		}
	}
	return nil
}

// find returns the index of a node, if it lies in the area.
func (e *extract) find(id int64) (int32, bool) {
	i, found := slices.BinarySearchFunc(e.nodes, id, func(n node, id int64) int { return cmp.Compare(n.id, id) })
	return int32(i), found
}

// pieces cuts a way where its nodes are missing, or lie outside the area.
func (e *extract) pieces(ids []int64) (pieces [][]int32) {
	var piece []int32
	for i, id := range ids {
		index, found := e.find(id)
		if found && (piece == nil || piece[len(piece)-1] != index) {
			piece = append(piece, index)
		}
		if !found || i == len(ids)-1 {
			if len(piece) > 1 {
				pieces, e.wayNodes = append(pieces, piece), e.wayNodes+len(piece)
			}
			piece = nil
		}
	}
	return pieces
}

func (e *extract) Way(w *pbf.Way) error {
	if !e.hasWays {
		slices.SortStableFunc(e.nodes, func(a, b node) int { return cmp.Compare(a.id, b.id) })
		e.hasWays = true
	}
	if w.Tags.Get("building") != "" {
		return nil
	}
	pieces := e.pieces(w.Nodes)
	if pieces == nil {
		return nil
	}
	if s, isStreet := streetOf(w.Tags); isStreet {
		const mostLetters = 120
		name := fmt.Sprintf("%.*s", mostLetters, input.Printable(strings.ToValidUTF8(w.Tags.Get("name", "ref"), "?")))
		for _, piece := range pieces {
			e.streets = append(e.streets, streetPiece{s, w.ID, name, piece})
		}
	} else if w.Tags.Get("highway") == "" {
		e.noteWater(w, pieces)
	}
	if e.wayNodes > maxNodes {
		return fmt.Errorf("has ways with more nodes around the scenario's stops than the limit of %d", maxNodes)
	}
	return nil
}

func (e *extract) Relation(r *pbf.Relation) error {
	if r.Tags.Get("type") == "multipolygon" && isWaterArea(r.Tags) {
		e.noteWaterArea(r)
	}
	value := restrictionOf(r.Tags)
	if !strings.HasPrefix(value, "no_") && !strings.HasPrefix(value, "only_") || len(r.Members) > maxRestrictionMembers {
		return nil
	}
	kept := restriction{isOnly: strings.HasPrefix(value, "only_"), viaNode: -1}
	for _, m := range r.Members {
		switch {
		case m.Kind == pbf.NodeMember && m.Role == "via":
			if index, found := e.find(m.ID); found {
				kept.viaNode = index
			}
		case m.Kind != pbf.WayMember:
		case m.Role == "from":
			kept.from = append(kept.from, m.ID)
		case m.Role == "via":
			kept.via = append(kept.via, m.ID)
		case m.Role == "to":
			kept.to = append(kept.to, m.ID)
		}
	}
	if (kept.viaNode >= 0) != (kept.via != nil) {
		e.restrictions = append(e.restrictions, kept)
	}
	if len(e.restrictions) > maxRestrictions {
		return fmt.Errorf("has more turn restrictions than the limit of %d", maxRestrictions)
	}
	return nil
}
