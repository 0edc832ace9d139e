//go:build !amd64 || purego

package lanes

// Relax works out a hop's label from the labels that follow it.
func Relax(h *Hop) { relaxPlain(h) }

// AsCheap returns the lanes in which the lesser of two costs, plus a constant, is no more than the
// current cost.
func AsCheap(current, one, other *Costs, plus uint16) Mask {
	return asCheapPlain(current, one, other, plus)
}

// Lower brings each cost down to the other one plus a constant, where that is less.
func Lower(costs, other *Costs, plus uint16) { lowerPlain(costs, other, plus) }

// Prefetch does nothing on this processor. On amd64 it brings a value into the cache.
func Prefetch[T any](*T) {}

// Sweep works out the labels of a step from those that follow it.
func Sweep(s *Step) { sweepPlain(s) }
