// Package cores shares a process's cores among its jobs, and measures how much of them the process gets.
//
// Go has no priorities. So work that an answer waits for makes a [Claim], and islands
// pause between two steps while the cores are claimed. A pause changes when an island
// takes its steps, and never which steps it takes.
package cores

import (
	"runtime"
	"slices"
	"sync"
	"time"
)

// pausePoll is how often a paused island looks whether it may go on.
const pausePoll = 5 * time.Millisecond

// process is the work that wants this process's cores.
var process registry

type registry struct {
	mu        sync.Mutex
	claims    []*claim
	searching []*Searcher // those that are not paused
	meter     meter
}

type claim struct {
	job   any
	cores int
}

// Claim keeps the islands of other jobs off some cores, until it is released. A job is
// any value that tells it from the others. The release may be called more than once.
// Work that claims no core only counts towards the [Slowdown].
func Claim(job any, cores int) (release func()) {
	c := &claim{job, cores}
	process.change(func() { process.claims = append(process.claims, c) })
	return func() { process.change(func() { process.claims = without(process.claims, c) }) }
}

// Searcher is one island's use of a core. It is not safe for concurrent use.
type Searcher struct {
	job      any
	patience time.Duration // how much longer it may pause in all
	counted  bool          // it is among those searching
}

// NewSearcher returns one that pauses for at most some time in all. Without that
// bound, a steady flow of other jobs would leave it no time to search.
func NewSearcher(job any, patience time.Duration) *Searcher {
	return &Searcher{job: job, patience: patience}
}

// GiveWay returns when there is a core for the searcher, its patience is spent, or ended is closed.
func (s *Searcher) GiveWay(ended <-chan struct{}) {
	for !s.takeCore() {
		began := time.Now()
		select {
		case <-ended:
			return
		case <-time.After(pausePoll):
		}
		s.patience -= time.Since(began)
	}
}

// takeCore reports whether the searcher may work, and counts it as searching or paused.
func (s *Searcher) takeCore() bool {
	process.mu.Lock()
	defer process.mu.Unlock()
	claimed, others := 0, len(process.searching)
	for _, c := range process.claims {
		if c.job != s.job {
			claimed += c.cores
		}
	}
	if s.counted {
		others--
	}
	works := claimed == 0 || s.patience <= 0 || claimed+others < runtime.GOMAXPROCS(0)
	s.setCounted(works)
	return works
}

// Close says that the search has ended.
func (s *Searcher) Close() { process.change(func() { s.setCounted(false) }) }

// setCounted needs the process's lock.
func (s *Searcher) setCounted(counted bool) {
	if counted == s.counted {
		return
	}
	process.measure()
	s.counted, process.searching = counted, without(process.searching, s)
	if counted {
		process.searching = append(process.searching, s)
	}
}

// change measures the time that has passed under the present work, and then edits that work.
func (r *registry) change(edit func()) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.measure()
	edit()
}

func (r *registry) measure() {
	if used, known := processTime(); known {
		r.meter.advance(time.Now(), used, r.wanted())
	}
}

// wanted returns how many cores the work could keep busy. Islands that outnumber the cores do
// not count, since they give way. Jobs that outnumber them do, since they may finish together.
func (r *registry) wanted() int {
	jobs := map[any]bool{}
	for _, c := range r.claims {
		jobs[c.job] = true
	}
	for _, s := range r.searching {
		jobs[s.job] = true
	}
	return max(min(len(r.claims)+len(r.searching), runtime.GOMAXPROCS(0)), len(jobs))
}

func without[T comparable](list []T, item T) []T {
	return slices.DeleteFunc(list, func(other T) bool { return other == item })
}
