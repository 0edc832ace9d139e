package assign

import (
	"slices"

	"github.com/archipel/archipel/internal/transit"
)

// event is a node at a time. Events compare by time, then run, then call,
// which is how passengers break ties.
type event int64

func eventOf(t transit.Seconds, c node) event { return event(t)<<32 | event(c) }

func (e event) time() transit.Seconds { return transit.Seconds(e >> 32) }
func (e event) node() node            { return node(e) }

// board is the arrivals or the departures at one stop, in order.
type board []event

// before returns how many events come before e.
func (b board) before(e event) int {
	if len(b) == 0 {
		return 0
	}
	// The sign of a difference stands in for a branch, which could not be predicted.
	base := 0
	for n := len(b); n > 1; {
		half := n >> 1
		base += half & int((b[base+half]-e)>>63)
		n -= half
	}
	return base - int((b[base]-e)>>63)
}

// from returns the events at t or later.
func (b board) from(t transit.Seconds) board { return b[b.before(eventOf(t, none)):] }

func (b *board) insert(e event) { *b = slices.Insert(*b, b.before(e), e) }

func (b *board) remove(e event) {
	i := b.before(e)
	*b = slices.Delete(*b, i, i+1)
}

// around returns the nodes on each side of event i.
func (b board) around(i int) (n neighbours) {
	if i > 0 {
		n.earlier = b[i-1].node()
	}
	if i+1 < len(b) {
		n.later = b[i+1].node()
	}
	return n
}
