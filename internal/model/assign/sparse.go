package assign

import (
	"github.com/archipel/archipel/internal/model/assign/lanes"
)

// sparseBlock says which lanes of one node and block have a value, and where those values are,
// lowest lane first. It has no pointer, so the garbage collector need not read the millions of them.
type sparseBlock struct {
	lanes    lanes.Mask
	edited   lanes.Mask // logged in this trial
	first    uint32     // index of its values in the pool
	capacity uint32     // 0, or a power of two
}

// sparseTable holds a value for each node and lane that has passengers, which few of them have. It
// keeps an undo log. A value that a trial leaves at zero is removed when the trial ends.
type sparseTable[T comparable] struct {
	blocks  int
	at      []sparseBlock // by node, then block
	pool    pool[T]
	log     []savedValue[T]
	logging bool
}

type savedValue[T comparable] struct {
	block int32 // index into at
	lane  lane
	old   T
}

func newSparseTable[T comparable](nodes, blocks int) sparseTable[T] {
	return sparseTable[T]{blocks: blocks, at: lanes.MakeLarge[sparseBlock](nodes * blocks)}
}

func (s *sparseTable[T]) of(c node, block int) *sparseBlock { return &s.at[int(c)*s.blocks+block] }

// get returns the value of a lane that has one.
func (s *sparseTable[T]) get(b *sparseBlock, l lane) *T {
	return s.pool.item(b.first + uint32(rank(b.lanes, l)))
}

func (s *sparseTable[T]) prefetch(c node, l lane) {
	if b := s.of(c, l.block()); b.lanes>>l.place() != 0 {
		lanes.Prefetch(s.get(b, l))
	}
}

// edit returns a value to change, and adds it if the lane has none. The pointer is valid until the
// next edit of that node.
func (s *sparseTable[T]) edit(c node, l lane) *T {
	index := int(c)*s.blocks + l.block()
	b := &s.at[index]
	if b.lanes&l.bit() == 0 {
		s.insert(b, l)
	}
	value := s.get(b, l)
	if b.edited&l.bit() == 0 && s.logging {
		b.edited |= l.bit()
		s.log = appendLog(s.log, savedValue[T]{int32(index), l, *value})
	}
	return value
}

// insert gives a lane the zero value.
func (s *sparseTable[T]) insert(b *sparseBlock, l lane) {
	length := uint32(count(b.lanes))
	if length == b.capacity {
		b.first, b.capacity = s.pool.grow(b.first, b.capacity)
	}
	var zero T
	later := s.pool.items(b.first, length+1)[rank(b.lanes, l):]
	copy(later[1:], later)
	later[0] = zero
	b.lanes |= l.bit()
}

// end closes a trial, and keeps or takes back its changes.
func (s *sparseTable[T]) end(keep bool) {
	var zero T
	for k := range s.log {
		e := &s.log[k]
		b := &s.at[e.block]
		later := s.pool.items(b.first, uint32(count(b.lanes)))[rank(b.lanes, e.lane):]
		b.edited = 0
		if !keep {
			later[0] = e.old
		}
		if later[0] == zero {
			b.lanes &^= e.lane.bit()
			copy(later, later[1:])
		}
	}
	s.log = s.log[:0]
}
