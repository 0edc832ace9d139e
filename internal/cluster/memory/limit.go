// Package memory keeps a node within its memory. Work is estimated before it starts, and claims
// that much of the node's [Budget]. Work that finds no room is made smaller, waits, or is refused.
package memory

import (
	"fmt"
	"math"
	"os"
	"runtime/debug"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

const (
	// The garbage collector aims to keep the process under collectorShare of its limit.
	collectorShare = 0.9
	// Claims may add up to claimShare of it, less the idle process. The difference
	// between the two shares is room for garbage.
	claimShare  = 0.8
	idleProcess = 16 << 20

	// unknownLimit stands for the limit on a system that tells none.
	unknownLimit = 1 << 50
)

// Limit returns the bytes that the process may use: those that are given or, if that is 0,
// the container's limit or the machine's memory, whichever is less.
func Limit(given int64) int64 {
	if given > 0 {
		return given
	}
	return least(memlimit.FromCgroup, memlimit.FromSystem)
}

// least returns the lowest limit of the sources that have one.
func least(sources ...memlimit.Provider) int64 {
	limit := uint64(unknownLimit)
	for _, source := range sources {
		if bytes, err := source(); err == nil && bytes > 0 {
			limit = min(limit, bytes)
		}
	}
	return int64(limit)
}

// LimitCollector makes the garbage collector work harder as the process nears a limit, unless GOMEMLIMIT is set.
func LimitCollector(limit int64) {
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(int64(collectorShare * float64(limit)))
	}
}

// capacityOf returns how much of a limit may be claimed.
func capacityOf(limit int64) int64 { return max(int64(claimShare*float64(limit))-idleProcess, 0) }

// LimitFor returns the lowest limit of which some bytes may be claimed.
func LimitFor(claims int64) int64 { return int64(float64(claims+idleProcess)/claimShare) + 2 }

// Text writes a number of bytes as the setting takes it, rounded up to whole MiB.
func Text(bytes int64) string { return fmt.Sprintf("%.0fMiB", math.Ceil(float64(bytes)/(1<<20))) }
