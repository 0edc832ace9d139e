package roads

import (
	"slices"

	"github.com/archipel/archipel/internal/roadmap"
)

// maxViaRoads is the most roads that a restriction may lead through.
const maxViaRoads = 32

// restrict applies a restriction to each chain of sides that it describes.
func (b *builder) restrict(r restriction) {
	for _, way := range r.from {
		b.work += len(b.sidesOf[way])
		for _, from := range b.sidesOf[way] {
			chain := b.chainFrom(from, r)
			if chain == nil {
				continue
			}
			exits := b.exits(chain, r)
			if exits == nil { // a bus cannot make the turn, and need not obey it
				continue
			}
			for _, arc := range append([]int32{int32(from)}, b.copies[from]...) {
				if b.work <= maxTurns {
					b.restrictChain(arc, chain, exits, r.isOnly)
				}
			}
		}
	}
}

// chainFrom returns a side and those after it along a restriction's via ways, or nil if it does not lead into the restriction.
func (b *builder) chainFrom(from roadmap.Side, r restriction) []roadmap.Side {
	chain := []roadmap.Side{from}
	if r.via == nil {
		if b.end(from) != r.viaNode {
			return nil
		}
		return chain
	}
	var via []roadmap.Side
	for _, way := range r.via {
		via = append(via, b.sidesOf[way]...)
	}
	b.work += len(via) * maxViaRoads
	for len(chain) <= maxViaRoads {
		last := chain[len(chain)-1]
		next := slices.IndexFunc(via, func(s roadmap.Side) bool {
			return b.start(s) == b.end(last) && !slices.Contains(chain, s) && !slices.Contains(chain, s.Opposite())
		})
		if next < 0 {
			return nil
		}
		chain = append(chain, via[next])
		if b.exits(chain, r) != nil {
			return chain
		}
	}
	return nil
}

// exits returns the sides of a restriction's to ways that start at the end of a chain.
func (b *builder) exits(chain []roadmap.Side, r restriction) (exits []roadmap.Side) {
	last := chain[len(chain)-1]
	for _, way := range r.to {
		// From a way into itself is back along it, even if the way also goes on.
		isUTurn := len(chain) == 1 && slices.Contains(b.sidesOf[way], last) && !r.isOnly
		b.work += len(b.sidesOf[way])
		for _, side := range b.sidesOf[way] {
			if b.start(side) == b.end(last) && (!isUTurn || side == last.Opposite()) {
				exits = append(exits, side)
			}
		}
	}
	return exits
}

// restrictChain forbids the turns into some exits after a chain of sides, or all other ways on, from an arc of its first.
// Those who join the chain on the way are not bound, so the sides after the first get arcs of their own.
func (b *builder) restrictChain(arc int32, chain, exits []roadmap.Side, isOnly bool) {
	keepOnly := func(arc int32, sides []roadmap.Side, keep bool) {
		b.turns[arc] = slices.DeleteFunc(b.turns[arc], func(t roadmap.Turn) bool { return slices.Contains(sides, b.graph.Arcs[t.To].Side) != keep })
	}
	b.work += len(chain)
	for i, side := range chain[1:] {
		next := slices.IndexFunc(b.turns[arc], func(t roadmap.Turn) bool { return b.graph.Arcs[t.To].Side == side })
		if next < 0 {
			return
		}
		copied := b.turns[arc][next].To
		if owner, isCopy := b.madeFor[copied]; !isCopy || owner != arc {
			copied = b.copyArc(copied)
			b.turns[arc][next].To, b.madeFor[copied] = copied, arc
		}
		if isOnly {
			keepOnly(arc, chain[i+1:i+2], true)
		}
		arc = copied
	}
	keepOnly(arc, exits, isOnly)
}

func (b *builder) copyArc(arc int32) int32 {
	const cost = 16 // turns that an arc counts for, which bounds their memory
	copied, side := int32(len(b.turns)), b.graph.Arcs[arc].Side
	b.graph.Arcs, b.turns = append(b.graph.Arcs, b.graph.Arcs[arc]), append(b.turns, slices.Clone(b.turns[arc]))
	b.copies[side] = append(b.copies[side], copied)
	b.work += cost + len(b.turns[arc])
	return copied
}
