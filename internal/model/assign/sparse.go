package assign

import (
	"slices"

	"github.com/archipel/archipel/internal/model/assign/lanes"
)

// sparseBlock holds the values of one node and block, for the lanes that have one, lowest lane
// first.
type sparseBlock[T comparable] struct {
	lanes lanes.Mask
	// edit returns a value to change, and adds it if the lane has none. The pointer is valid until
	// the next edit of that node.
	edited lanes.Mask // logged in this trial
	values []T
}

// sparseTable holds a value for each node and lane that has passengers, which few of them have. It
// keeps an undo log. A value that a trial leaves at zero is removed when the trial ends.
type sparseTable[T comparable] struct {
	blocks  int
	at      []sparseBlock[T] // by node, then block
	log     []savedValue[T]
	logging bool
}

type savedValue[T comparable] struct {
	block int32 // index into at
	lane  lane
	old   T
}

func newSparseTable[T comparable](nodes, blocks int) sparseTable[T] {
	return sparseTable[T]{blocks: blocks, at: lanes.MakeLarge[sparseBlock[T]](nodes * blocks)}
}

func (s *sparseTable[T]) of(c node, block int) *sparseBlock[T] { return &s.at[int(c)*s.blocks+block] }

func (b *sparseBlock[T]) get(l lane) *T { return &b.values[rank(b.lanes, l)] }

func (b *sparseBlock[T]) prefetch(l lane) {
	if i := rank(b.lanes, l); i < len(b.values) {
		lanes.Prefetch(&b.values[i])
	}
}

// edit returns a value to change, and adds it if the lane has none. The pointer is valid until the
// next edit of that node.
func (s *sparseTable[T]) edit(c node, l lane) *T {
	index := int(c)*s.blocks + l.block()
	b := &s.at[index]
	i := rank(b.lanes, l)
	if b.lanes&l.bit() == 0 {
		var zero T
		b.lanes |= l.bit()
		b.values = append(b.values, zero)
		copy(b.values[i+1:], b.values[i:])
		b.values[i] = zero
	}
	if b.edited&l.bit() == 0 && s.logging {
		b.edited |= l.bit()
		s.log = append(s.log, savedValue[T]{int32(index), l, b.values[i]})
	}
	return &b.values[i]
}

// end closes a trial, and keeps or takes back its changes.
func (s *sparseTable[T]) end(keep bool) {
	var zero T
	for k := range s.log {
		e := &s.log[k]
		b := &s.at[e.block]
		i := rank(b.lanes, e.lane)
		b.edited = 0
		if !keep {
			b.values[i] = e.old
		}
		if b.values[i] == zero {
			b.lanes &^= e.lane.bit()
			b.values = slices.Delete(b.values, i, i+1)
		}
	}
	s.log = s.log[:0]
}
