package worker

import (
	"context"
	"errors"
	"sync"

	"github.com/archipel/archipel/internal/cluster/store"
)

// phase is how far a worker has come with a job.
type phase int

const (
	outside  phase = iota // it is reading the offer, or will never have room
	waiting               // for memory
	starting              // not all of its islands have reported
	running
)

// participation is a worker's part in a job. It is remembered for as long as the
// job is on offer, so that the worker takes no job twice unless it means to.
type participation struct {
	job     string
	stop    context.CancelFunc
	ended   chan struct{}
	yielded bool // it was stopped to make room for another job; only Run's goroutine uses it

	// These are for the job's goroutine until ended is closed.
	err     error
	ranOut  bool // the job's time is up
	started int  // islands, those of earlier parts in the same job included

	mu    sync.Mutex
	phase phase
	size  int64 // of the claim that it has or waits for
}

func (p *participation) hasEnded() bool {
	select {
	case <-p.ended:
		return true
	default:
		return false
	}
}

func (p *participation) hasRunOut() bool { return p.hasEnded() && p.ranOut }

// mayRejoin reports whether the part ended only because Redis had lost the job, or to make room.
func (p *participation) mayRejoin() bool {
	return p.hasEnded() && (p.yielded || errors.Is(p.err, store.ErrGone))
}

func (p *participation) enter(phase phase, size int64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.phase, p.size = phase, size
}

func (p *participation) progress() (phase, int64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.phase, p.size
}
