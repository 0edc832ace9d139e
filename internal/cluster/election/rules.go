// Package election decides which of a cluster's coordinators leads.
//
// The leader holds a lease in Redis, and Redis refuses the writes of every other coordinator. That keeps
// the data safe whatever is decided here. The rest is about not changing leader without need, since the
// leader's memory is the truth when Redis has lost something, and about answering while Redis is down.
package election

import (
	"cmp"

	"github.com/archipel/archipel/internal/cluster/gossip"
	"github.com/archipel/archipel/internal/cluster/store"
)

// view is all that a coordinator knows when it does not hold the lease in Redis, or cannot tell.
type view struct {
	name, address string
	serves        bool
	term          int64 // of the last lease that it took while it has been serving; 0 if none

	lease *store.Lease   // nil if Redis does not answer
	rival *gossip.Member // the foremost other coordinator that gossip says is serving, or nil
	// isNew says that this is the first lease that the process has read, and redisWasDown that Redis failed within a lease's time.
	isNew, redisWasDown bool
}

type move int

const (
	standBy move = iota
	serve        // without the lease, as far as is known
	takeLease
)

func (v view) decide() move {
	switch {
	case v.lease == nil:
		if v.rival == nil || v.serves && precedence(gossip.Member{Name: v.name, Serving: gossip.Serving{Term: v.term}}, *v.rival) < 0 {
			return serve
		}
		return standBy
	case v.term > 0 && v.lease.Term > v.term:
		return standBy // another has led meanwhile, so what this one has in memory is out of date
	case v.term > 0:
		// The lease has lapsed, or Redis has forgotten it. Whoever has it now does not know what this one does.
		return takeLease
	case v.lease.Holder != "" && v.isNew && v.lease.Address == v.address:
		return takeLease // from the process that had this address before, which must be dead
	case v.lease.Holder != "":
		return standBy
	case !v.serves && v.rival != nil && (v.redisWasDown || v.lease.Term < v.rival.Serving.Term):
		return standBy // the one that serves may be alive, and about to take the lease
	}
	return takeLease
}

// precedence orders the coordinators that serve: the later term first, and then by name.
func precedence(a, b gossip.Member) int {
	return cmp.Or(cmp.Compare(b.Serving.Term, a.Serving.Term), cmp.Compare(a.Name, b.Name))
}
