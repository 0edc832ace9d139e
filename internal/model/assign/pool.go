package assign

import (
	"math/bits"
	"slices"

	"github.com/archipel/archipel/internal/model/assign/lanes"
)

// pool hands out stretches of items whose lengths are powers of two, up to lanes.Width. It grows by
// pages, so an item never moves unless its own stretch grows.
type pool[T any] struct {
	pages []*[poolPage]T
	used  uint32      // how many items have been handed out or passed over
	free  [7][]uint32 // by the logarithm of their length: the stretches that have been given back
}

const (
	poolPage     = 4096 // items
	mostNewPages = 64   // that are allocated together
)

func (p *pool[T]) item(i uint32) *T { return &p.pages[i/poolPage][i%poolPage] }

func (p *pool[T]) items(first, length uint32) []T {
	return p.pages[first/poolPage][first%poolPage:][:length]
}

// grow moves a stretch, which may be empty, to one that is twice as long.
func (p *pool[T]) grow(first, length uint32) (newFirst, newLength uint32) {
	newLength = max(1, 2*length)
	newFirst = p.take(newLength)
	if length > 0 {
		copy(p.items(newFirst, length), p.items(first, length))
		free := &p.free[bits.TrailingZeros32(length)]
		*free = append(*free, first)
	}
	return newFirst, newLength
}

func (p *pool[T]) take(length uint32) (first uint32) {
	if free := &p.free[bits.TrailingZeros32(length)]; len(*free) > 0 {
		first, *free = (*free)[len(*free)-1], (*free)[:len(*free)-1]
		return first
	}
	if left := poolPage - p.used%poolPage; length > left {
		p.used += left
	}
	if int(p.used/poolPage) == len(p.pages) {
		for page := range slices.Chunk(lanes.MakeLarge[T](poolPage*min(1+len(p.pages)/2, mostNewPages)), poolPage) {
			p.pages = append(p.pages, (*[poolPage]T)(page))
		}
	}
	p.used += length
	return p.used - length
}
