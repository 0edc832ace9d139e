package memory

import (
	"runtime"
	"slices"
	"sync"
	"time"
)

// Budget is the memory of one process. It is safe for concurrent use.
type Budget struct {
	limit, capacity int64

	mu        sync.Mutex
	claims    map[*Claim]bool // those that have been granted
	claimed   int64           // the sum of their sizes; what is kept may take it past the capacity
	waiting   []*Claim        // in the order in which they came
	collected time.Time       // when a shortage last ran the garbage collector
}

// NewBudget returns the budget of a process that may use some bytes in all.
func NewBudget(limit int64) *Budget {
	return &Budget{limit: limit, capacity: capacityOf(limit), claims: map[*Claim]bool{}}
}

// Limit returns the bytes that the process may use in all.
func (b *Budget) Limit() int64 { return b.limit }

// Capacity returns how many of those may be claimed.
func (b *Budget) Capacity() int64 { return b.capacity }

// Claimed returns the sum of the claims.
func (b *Budget) Claimed() int64 {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.claimed
}

// Largest returns the size of the largest claim that could be granted once all work has ended.
func (b *Budget) Largest() int64 {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.largest()
}

func (b *Budget) largest() int64 {
	room := b.capacity
	for c := range b.claims {
		if c.isKept {
			room -= c.size
		}
	}
	return room
}

// Claim is a part of a budget. The budget's mutex guards its fields.
type Claim struct {
	budget  *Budget
	size    int64
	until   time.Time     // by when it is expected to be released
	isKept  bool          // it is for data that stays until somebody deletes it
	drop    func()        // nil unless it is for a cache
	granted chan struct{} // of a claim that has had to wait
}

// Take claims some bytes for work that should end by some time. It returns nil if they are
// not free, even without the caches. It may go ahead of larger claims that are waiting.
func (b *Budget) Take(size int64, until time.Time) *Claim {
	c := &Claim{budget: b, size: size, until: until}
	if b.tryToGrant(c) {
		return c
	}
	b.reclaim(size)
	if b.tryToGrant(c) {
		return c
	}
	return nil
}

func (b *Budget) tryToGrant(c *Claim) bool {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.grantIfFree(c)
}

func (b *Budget) grantIfFree(c *Claim) bool {
	fits := b.claimed+c.size <= b.capacity
	if fits {
		b.grant(c)
	}
	return fits
}

func (b *Budget) grant(c *Claim) {
	b.claims[c] = true
	b.claimed += c.size
}

// Keep counts the bytes of some data that exists already, whether or not there is room, until
// the garbage collector frees it. With a nil budget it does nothing.
func Keep[T any](b *Budget, data *T, size int64) {
	if b == nil {
		return
	}
	c := &Claim{budget: b, size: size, isKept: true}
	b.mu.Lock()
	defer b.mu.Unlock()
	b.grant(c)
	runtime.AddCleanup(data, (*Claim).Release, c)
}

// Size returns the bytes that are claimed.
func (c *Claim) Size() int64 {
	c.budget.mu.Lock()
	defer c.budget.mu.Unlock()
	return c.size
}

// Resize reports whether the claim could be given another size. It can always shrink.
func (c *Claim) Resize(size int64) bool {
	b := c.budget
	b.mu.Lock()
	defer b.mu.Unlock()
	if !b.claims[c] || size > c.size && b.claimed+size-c.size > b.capacity {
		return false
	}
	b.claimed, c.size = b.claimed+size-c.size, size
	b.serveWaiting()
	return true
}

// Fit resizes the claim for as many islands as there is room for, from least to most, and
// returns their number. If there is no room for the least, it changes nothing and ok is false.
func (c *Claim) Fit(least, most int, need func(islands int) int64) (islands int, ok bool) {
	for islands := most; islands >= least; islands-- {
		if c.Resize(need(islands)) {
			return islands, true
		}
	}
	return 0, false
}

// Cache marks the claim as that of data which can be made again. When room is short, drop is
// called. It must not block, and should let go of the data and release the claim unless they are in use.
func (c *Claim) Cache(drop func()) {
	c.budget.mu.Lock()
	defer c.budget.mu.Unlock()
	c.drop = drop
}

// Release gives the claim back, or stops it from waiting. It may be called again, and on nil.
func (c *Claim) Release() {
	if c == nil {
		return
	}
	b := c.budget
	b.mu.Lock()
	defer b.mu.Unlock()
	b.waiting = slices.DeleteFunc(b.waiting, func(other *Claim) bool { return other == c })
	if b.claims[c] {
		delete(b.claims, c)
		b.claimed -= c.size
		b.serveWaiting()
	}
}
