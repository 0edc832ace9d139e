package lanes

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// MakeLarge is make for the large arrays that the scans read in no regular sequence. It asks for
// huge pages, which means fewer page faults and fewer misses in the address cache.
func MakeLarge[T any](n int) []T {
	const hugePage = 2 << 20
	s := make([]T, n)
	start := unsafe.Pointer(unsafe.SliceData(s))
	bytes := unsafe.Slice((*byte)(start), uintptr(n)*unsafe.Sizeof(s[0]))
	if skip := int(-uintptr(start) % hugePage); len(bytes)-skip >= hugePage {
		_ = unix.Madvise(bytes[skip:][:(len(bytes)-skip)/hugePage*hugePage], unix.MADV_HUGEPAGE) // it is only advice
	}
	return s
}
