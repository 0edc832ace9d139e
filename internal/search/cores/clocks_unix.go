//go:build linux || darwin || freebsd

package cores

import (
	"time"

	"golang.org/x/sys/unix"
)

// processTime returns the processor time that the process has used.
func processTime() (used time.Duration, known bool) { return read(unix.CLOCK_PROCESS_CPUTIME_ID) }

// threadTime returns the processor time that the calling thread has used.
func threadTime() (used time.Duration, known bool) { return read(unix.CLOCK_THREAD_CPUTIME_ID) }

func read(clock int32) (time.Duration, bool) {
	var t unix.Timespec
	err := unix.ClockGettime(clock, &t)
	return time.Duration(t.Nano()), err == nil
}
