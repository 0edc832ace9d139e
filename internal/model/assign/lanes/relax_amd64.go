//go:build !purego

package lanes

import (
	"unsafe"

	"golang.org/x/sys/cpu"
)

// Relax works out a hop's label from the labels that follow it.
func Relax(h *Hop) {
	if cpu.X86.HasAVX2 {
		relaxAVX2(h)
	} else {
		relaxPlain(h)
	}
}

//go:noescape
func relaxAVX2(h *Hop)

// AsCheap returns the lanes in which the lesser of two costs, plus a constant, is no more than the
// current cost.
func AsCheap(current, one, other *Costs, plus uint16) Mask {
	if cpu.X86.HasAVX2 {
		return asCheapAVX2(current, one, other, plus)
	}
	return asCheapPlain(current, one, other, plus)
}

//go:noescape
func asCheapAVX2(current, one, other *Costs, plus uint16) Mask

// Lower brings each cost down to the other one plus a constant, where that is less.
func Lower(costs, other *Costs, plus uint16) {
	if cpu.X86.HasAVX2 {
		lowerAVX2(costs, other, plus)
	} else {
		lowerPlain(costs, other, plus)
	}
}

//go:noescape
func lowerAVX2(costs, other *Costs, plus uint16)

// Prefetch asks the processor to bring the first two cache lines of a value into its cache.
func Prefetch[T any](p *T) { prefetch(unsafe.Pointer(p)) }

//go:noescape
func prefetch(p unsafe.Pointer)

// Sweep works out the labels of a step from those that follow it.
func Sweep(s *Step) {
	if cpu.X86.HasAVX2 {
		sweepAVX2(s)
	} else {
		sweepPlain(s)
	}
}

//go:noescape
func sweepAVX2(s *Step)
