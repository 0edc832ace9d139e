package node

import (
	"context"

	"github.com/archipel/archipel/config"
	"github.com/archipel/archipel/internal/cluster/wire"
	"github.com/archipel/archipel/internal/guard"
	"github.com/archipel/archipel/migration"
)

// Transport returns the transport for this node's islands of a job. Until ctx
// ends, it reaches those of the other nodes too. If the goroutine that does that
// panics, it calls failed, and this node's islands go on among themselves.
func (n *Node) Transport(ctx context.Context, job string, v wire.Version, m config.Migration, seed uint64, failed func(error)) migration.Transport {
	local := migration.NewMemory(m.Topology, seed)
	if n.Store != nil && n.Islands > 0 && m.Topology != migration.None {
		relay := n.relay(job, v, m, local.Open(n.Name))
		guard.Go(func() { relay.Run(ctx) }, failed)
	}
	return local
}

func (n *Node) relay(job string, v wire.Version, m config.Migration, port migration.Port) migration.Relay {
	return migration.Relay{
		Topology: m.Topology, Interval: m.Interval,
		Port: port, Mailbox: n.Store.Mailbox(job, n.Name, n.BadFrameHandler(job)),
		Self: n.Name, Processes: func() []string { return n.searchingNodes(v) },
	}
}

// searchingNodes lists the live nodes that have islands, and can take part in a job of some version.
func (n *Node) searchingNodes(v wire.Version) []string {
	var names []string
	for _, m := range n.Members() {
		if m.Islands > 0 && m.WorksWith(v) {
			names = append(names, m.Name)
		}
	}
	return names
}

// BadFrameHandler returns a function that counts a job's bad frames, and logs the first.
// It is for one goroutine.
func (n *Node) BadFrameHandler(job string) func(error) {
	logged := false
	return func(err error) {
		n.Metrics.FramesDropped.Inc()
		if !logged {
			n.Log.Warn("dropped a frame", "job", job, "error", err)
		}
		logged = true
	}
}
