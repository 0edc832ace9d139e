package memory

import (
	"context"
	"errors"
	"maps"
	"runtime"
	"slices"
	"time"
)

const (
	// reclaimEvery is how often a claim that waits looks for caches and garbage.
	reclaimEvery = time.Second
	// cleanupTime lets the runtime release the claims of collected data, which it does in the background.
	cleanupTime = 10 * time.Millisecond
)

// ErrTooLarge means that a claim would not fit even if all work ended.
var ErrTooLarge = errors.New("it does not fit in the node's memory")

// Queue returns a claim that is granted as soon as there is room for it. The caller must
// Wait for that. Whenever room comes free, it goes to the earliest claims that fit in it.
func (b *Budget) Queue(size int64, until time.Time) *Claim {
	c := &Claim{budget: b, size: size, until: until, granted: make(chan struct{})}
	b.mu.Lock()
	defer b.mu.Unlock()
	b.waiting = append(b.waiting, c)
	b.serveWaiting()
	return c
}

func (b *Budget) serveWaiting() {
	b.waiting = slices.DeleteFunc(b.waiting, func(c *Claim) bool {
		granted := b.grantIfFree(c)
		if granted {
			close(c.granted)
		}
		return granted
	})
}

// Wait returns once a claim from Queue is granted. If that fails, with ErrTooLarge or the
// context's error, the claim is released.
func (c *Claim) Wait(ctx context.Context) error {
	for hadRoom := true; !c.isGranted(); {
		// Kept data gets one round in which to turn out to be garbage.
		hasRoom := c.Size() <= c.budget.Largest()
		if !hasRoom && !hadRoom || c.Size() > c.budget.capacity {
			c.Release()
			return ErrTooLarge
		}
		hadRoom = hasRoom
		c.budget.reclaim(c.Size())
		select {
		case <-c.granted:
		case <-ctx.Done():
			c.Release()
			return ctx.Err()
		case <-time.After(reclaimEvery):
		}
	}
	return nil
}

func (c *Claim) isGranted() bool {
	select {
	case <-c.granted:
		return true
	default:
		return false
	}
}

// reclaim drops caches, and looks for kept data that has been deleted, if that could make room for a claim.
func (b *Budget) reclaim(size int64) {
	b.mu.Lock()
	var drops []func()
	var cached, kept int64
	for c := range b.claims {
		if c.drop != nil {
			drops, cached = append(drops, c.drop), cached+c.size
		} else if c.isKept {
			kept += c.size
		}
	}
	lacking := b.claimed + size - b.capacity
	keptIsInTheWay := lacking > cached && lacking <= cached+kept || size > b.capacity-kept && size <= b.capacity
	collects := keptIsInTheWay && time.Since(b.collected) >= reclaimEvery
	if collects {
		b.collected = time.Now()
	}
	b.mu.Unlock()

	if collects {
		runtime.GC()
		time.Sleep(cleanupTime)
	}
	for _, drop := range drops {
		if lacking <= cached && b.Claimed()+size > b.capacity {
			drop()
		}
	}
}

// RoomAt returns the time by which there should be room for a claim, if all work that runs or
// waits ends when it is expected to. It returns ErrTooLarge if there never will be.
func (b *Budget) RoomAt(size int64) (time.Time, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	free := b.largest()
	if size > free {
		return time.Time{}, ErrTooLarge
	}
	work := slices.AppendSeq(slices.Clone(b.waiting), maps.Keys(b.claims))
	work = slices.DeleteFunc(work, func(c *Claim) bool { return c.isKept || c.drop != nil })
	// The work that ends last may stay, for as long as there is room beside it.
	slices.SortFunc(work, func(a, b *Claim) int { return b.until.Compare(a.until) })
	for _, c := range work {
		free -= c.size
		if size > free {
			return c.until, nil
		}
	}
	return time.Now(), nil
}
