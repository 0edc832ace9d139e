package election

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/archipel/archipel/internal/cluster/gossip"
	"github.com/archipel/archipel/internal/cluster/node"
	"github.com/archipel/archipel/internal/cluster/store"
)

// A round starts this many times in a lease, and each of its exchanges with Redis may take this share of one.
const roundsInALease, exchangesInALease = 20, 3

// Roles is what a coordinator does as the election goes. Its methods are called one at a time, and must return at once, since the lease is not renewed meanwhile.
type Roles interface {
	// Serve starts to run jobs and the desk on a node. That node's store writes nothing until the lease is held.
	Serve(*node.Node)
	// StandBy drops all that Serve has started.
	StandBy()
}

// Election is one coordinator's part in choosing the leader.
type Election struct {
	node    *node.Node
	serving gossip.Serving // its Term is that of the last lease taken while serving
	roles   Roles
	lasts   time.Duration // a lease

	fenced      *node.Node // nil while it stands by
	holder      string     // of the lease that fenced needs
	timesServed int
	hasReadOnce bool
	failedAt    time.Time // when Redis last failed

	mu        sync.Mutex
	checkedAt time.Time     // the start of the last round that has ended
	checked   chan struct{} // closed, and replaced, at the end of each round
}

// Start holds the first round, so that the coordinator has a role when it returns.
func Start(ctx context.Context, n *node.Node, serving gossip.Serving, roles Roles) *Election {
	e := &Election{node: n, serving: serving, roles: roles, lasts: n.Config.Node.Lease, checked: make(chan struct{})}
	e.round(ctx)
	if e.fenced == nil {
		n.Log.Info("standing by")
		n.Describe(gossip.Serving{})
	}
	return e
}

// Run holds one round after another until ctx ends.
func (e *Election) Run(ctx context.Context) {
	for node.Sleep(ctx, e.lasts/roundsInALease) {
		e.round(ctx)
	}
}

// Resign gives the lease up, once Run has returned and all is saved.
func (e *Election) Resign(ctx context.Context) {
	if e.fenced != nil {
		_ = e.fenced.Store.ReleaseLease(ctx) // failing that, it expires
		e.node.Describe(gossip.Serving{})
	}
}

// Confirm returns at once unless the process has been frozen for as long as a lease. Then it
// waits for a round, so that a coordinator that has been replaced meanwhile answers nothing.
func (e *Election) Confirm(ctx context.Context) {
	ctx, cancel := context.WithTimeout(ctx, e.lasts)
	defer cancel()
	for ctx.Err() == nil {
		e.mu.Lock()
		age, checked := time.Since(e.checkedAt), e.checked
		e.mu.Unlock()
		if age < e.lasts {
			return
		}
		select {
		case <-checked:
		case <-ctx.Done():
		}
	}
}

// Rival returns the foremost other coordinator that serves, or nil. A standby passes requests on to it.
func (e *Election) Rival() *gossip.Member {
	others := slices.DeleteFunc(e.node.Members(), func(m gossip.Member) bool { return m.Name == e.node.Name || m.Serving.URL == "" })
	if len(others) == 0 {
		return nil
	}
	return new(slices.MinFunc(others, precedence))
}

func (e *Election) round(ctx context.Context) {
	started := time.Now()
	lease, isOwn := e.renewOrRead(ctx)
	if !isOwn && ctx.Err() == nil {
		e.act(ctx, lease)
	}
	e.mu.Lock()
	defer e.mu.Unlock()
	close(e.checked)
	e.checkedAt, e.checked = started, make(chan struct{})
}

// renewOrRead renews this coordinator's lease, or else returns the one in Redis. That is nil if Redis fails.
func (e *Election) renewOrRead(ctx context.Context) (lease *store.Lease, isOwn bool) {
	timeout, err := e.lasts/exchangesInALease, store.ErrFenced
	if e.serving.Term > 0 {
		err = e.fenced.Store.RenewLease(ctx, timeout, e.lasts)
	}
	if err == nil {
		return nil, true
	}
	if errors.Is(err, store.ErrFenced) {
		read, err := e.node.Store.Lease(ctx, timeout)
		if err == nil {
			return &read, false
		}
	}
	e.failedAt = time.Now()
	return nil, false
}

func (e *Election) act(ctx context.Context, lease *store.Lease) {
	v := view{
		name: e.node.Name, address: e.serving.URL, serves: e.fenced != nil, term: e.serving.Term,
		lease: lease, rival: e.Rival(), isNew: !e.hasReadOnce, redisWasDown: time.Since(e.failedAt) < e.lasts,
	}
	e.hasReadOnce = e.hasReadOnce || lease != nil
	next := v.decide()
	switch {
	case lease != nil && lease.Holder == e.nextHolder(): // it was taken, and the answer was lost
		e.lead(lease.Term)
	case next == takeLease:
		e.take(ctx, *lease, v.rival)
	case next == serve && e.fenced == nil:
		e.node.Log.Warn("serving without the lease, since Redis does not answer and no other coordinator is known to serve")
		e.serve()
	case next == standBy && e.fenced != nil:
		e.node.Log.Warn("another coordinator leads; standing by")
		e.fenced, e.serving.Term = nil, 0
		e.roles.StandBy()
		e.node.Describe(gossip.Serving{})
	}
}

// nextHolder is the same for as long as the coordinator serves, and never again after that, so no late write of that time passes the fence.
func (e *Election) nextHolder() string {
	if e.fenced != nil {
		return e.holder
	}
	return fmt.Sprintf("%s/%d", e.node.Name, e.timesServed+1)
}

func (e *Election) take(ctx context.Context, read store.Lease, rival *gossip.Member) {
	own := store.Lease{Holder: e.nextHolder(), Term: max(read.Term, e.serving.Term) + 1, Address: e.serving.URL}
	if rival != nil {
		own.Term = max(own.Term, rival.Serving.Term+1)
	}
	err := e.node.Store.TakeLease(ctx, e.lasts/exchangesInALease, read, own, e.lasts)
	switch {
	case err == nil:
		e.lead(own.Term)
	case !errors.Is(err, store.ErrFenced): // Redis may answer reads and refuse writes
		e.failedAt = time.Now()
		e.act(ctx, nil)
	}
}

func (e *Election) lead(term int64) {
	e.node.Log.Info("leading", "term", term)
	e.serving.Term = term
	e.serve()
}

func (e *Election) serve() {
	if e.fenced == nil {
		e.holder = e.nextHolder()
		e.timesServed++
		e.fenced = e.node.FencedBy(e.holder)
		e.roles.Serve(e.fenced)
	}
	e.node.Describe(e.serving)
}
