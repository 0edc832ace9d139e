package cores

import (
	"math"
	"runtime"
	"time"
)

const (
	// meterMemory is the time of work after which a measurement has lost most of its weight.
	meterMemory = 2 * time.Second
	// meterExpiry is the time with no work after which the last measurements say nothing.
	meterExpiry = time.Minute
	// quietPrior counts as work that was not slowed, so that a moment's delay is not taken for load.
	quietPrior = 50 * time.Millisecond
	// leastSlowdown is the least that counts. Islands also wait for one another and for the garbage collector.
	leastSlowdown = 1.25
)

// Slowdown returns how many times longer work has lately taken than on an idle machine, which is 1
// or more. It covers other processes, a container's quota, and more jobs than cores in this process.
func Slowdown() (factor float64) {
	process.change(func() { factor = process.meter.slowdown() })
	return factor
}

// meter compares the processor time that some work could have used with what it got.
type meter struct {
	at          time.Time     // of the last reading
	used        time.Duration // the process's processor time by then
	wanted, got float64       // in seconds, the older the less weight
}

// advance takes a reading. Since the last one, the work has wanted some cores.
func (m *meter) advance(now time.Time, used time.Duration, cores int) {
	switch passed := now.Sub(m.at); {
	case passed < 0 || passed > meterExpiry && cores == 0:
		m.wanted, m.got = 0, 0
	case passed > 0 && cores > 0:
		// However long this time was, it counts for no more than the meter's memory.
		kept := math.Exp(-passed.Seconds() / meterMemory.Seconds())
		counted := (1 - kept) * meterMemory.Seconds()
		m.wanted = kept*m.wanted + counted*float64(cores)
		m.got = kept*m.got + counted*(used-m.used).Seconds()/passed.Seconds()
	}
	m.at, m.used = now, used
}

func (m *meter) slowdown() float64 {
	if factor := (m.wanted + quietPrior.Seconds()) / (m.got + quietPrior.Seconds()); factor >= leastSlowdown {
		return factor
	}
	return 1
}

// Time runs some work that starts no goroutine, and returns how long it would have taken on an
// idle machine. Where the system cannot tell, that is how long it took.
func Time(work func()) time.Duration {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	began := time.Now()
	before, known := threadTime()
	work()
	took := time.Since(began)
	if after, _ := threadTime(); known {
		return min(after-before, took)
	}
	return took
}
