package node

import (
	"context"

	"github.com/archipel/archipel/config"
	"github.com/archipel/archipel/internal/cluster/wire"
	"github.com/archipel/archipel/internal/guard"
	"github.com/archipel/archipel/migration"
)

// PassOn sends a job's migrants on to the next node until ctx ends. It is for a node that sits
// the job out: the others know only that it is alive, and their ring would end at it.
func (n *Node) PassOn(ctx context.Context, job string, v wire.Version, m config.Migration) {
	if n.Store == nil || m.Topology == migration.None || m.Topology == migration.Full {
		return
	}
	relay := n.relay(job, v, m, new(loopback))
	guard.Go(func() { relay.Run(ctx) }, n.PanicLogger(job, "passing migrants on"))
}

// loopback is a migration.Port that receives what was last sent to it. It is for one goroutine.
type loopback struct{ last []migration.Migrant }

func (l *loopback) Send(migrants []migration.Migrant) { l.last = migrants }

func (l *loopback) Receive() (migrants []migration.Migrant) {
	migrants, l.last = l.last, nil
	return migrants
}

func (*loopback) Close() {}
