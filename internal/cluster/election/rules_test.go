package election

import (
	"testing"

	"github.com/archipel/archipel/internal/cluster/gossip"
	"github.com/archipel/archipel/internal/cluster/store"
)

func TestWhoLeads(t *testing.T) {
	rival := func(name string, term int64) *gossip.Member {
		return &gossip.Member{Name: name, Serving: gossip.Serving{URL: "there", Term: term}}
	}
	held, lapsed := func(term int64) *store.Lease { return &store.Lease{Holder: "a", Term: term, Address: "there"} }, func(term int64) *store.Lease { return &store.Lease{Term: term} }
	for story, c := range map[string]struct {
		view
		want move
	}{
		"the first coordinator of all":                          {view{lease: lapsed(0), isNew: true}, takeLease},
		"a second one":                                          {view{lease: held(1), isNew: true}, standBy},
		"one that has its dead predecessor's address":           {view{address: "there", lease: held(1), isNew: true}, takeLease},
		"one that has been displaced at its address":            {view{address: "there", lease: held(2)}, standBy},
		"the leader has died or frozen":                         {view{lease: lapsed(1), rival: rival("a", 1)}, takeLease},
		"the lease lapsed because Redis was down":               {view{lease: lapsed(1), rival: rival("a", 1), redisWasDown: true}, standBy},
		"Redis is back empty, and the leader is alive":          {view{lease: lapsed(0), rival: rival("a", 1)}, standBy},
		"Redis is back empty, and the leader is gone":           {view{lease: lapsed(0), redisWasDown: true}, takeLease},
		"the leader finds that Redis is empty":                  {view{serves: true, term: 4, lease: lapsed(0)}, takeLease},
		"the leader finds a newcomer in an emptied Redis":       {view{serves: true, term: 1, lease: held(1)}, takeLease},
		"the leader wakes to find a successor":                  {view{serves: true, term: 1, lease: held(2)}, standBy},
		"the leader wakes after a successor came and went":      {view{serves: true, term: 1, lease: lapsed(2)}, standBy},
		"Redis is down, and there is no other coordinator":      {view{}, serve},
		"Redis is down for the leader":                          {view{name: "b", serves: true, term: 1, rival: rival("a", 0)}, serve},
		"Redis is down for a standby":                           {view{rival: rival("b", 1)}, standBy},
		"the leader is cut off from Redis, and has a successor": {view{name: "a", serves: true, term: 1, rival: rival("b", 2)}, standBy},
		"the first of two that started without Redis":           {view{name: "a", serves: true, rival: rival("b", 0)}, serve},
		"the second of two that started without Redis":          {view{name: "b", serves: true, rival: rival("a", 0)}, standBy},
		"Redis comes up for the standby of one with no lease":   {view{lease: lapsed(0), rival: rival("a", 0), redisWasDown: true}, standBy},
		"Redis comes up for one that has served without it":     {view{serves: true, lease: lapsed(3), redisWasDown: true}, takeLease},
	} {
		if got := c.decide(); got != c.want {
			t.Errorf("%s: the move is %d, want %d", story, got, c.want)
		}
	}
}
