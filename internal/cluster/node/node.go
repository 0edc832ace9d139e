// Package node is what a coordinator and a worker have in common: a name, a
// log, metrics, Redis, gossip and an HTTP server.
package node

import (
	"cmp"
	"context"
	"crypto/rand"
	"io"
	"log/slog"
	"os"
	"strings"
	"sync/atomic"
	"time"

	"github.com/archipel/archipel/config"
	"github.com/archipel/archipel/internal/cluster/gossip"
	"github.com/archipel/archipel/internal/cluster/memory"
	"github.com/archipel/archipel/internal/cluster/store"
	"github.com/archipel/archipel/internal/cluster/wire"
	"github.com/archipel/archipel/internal/guard"
)

// Node is one process of a cluster.
type Node struct {
	gossip.Member
	Config  config.Config
	Log     *slog.Logger
	Metrics *Metrics
	Memory  *memory.Budget // of the whole process
	Store   *store.Store   // nil on a coordinator that runs alone

	group    *gossip.Group // nil when Store is nil
	stop     context.CancelFunc
	standsBy *atomic.Bool
}

// Start joins the cluster, in the background. The node logs to w.
func Start(c config.Config, role gossip.Role, w io.Writer) (*Node, error) {
	n := &Node{Config: c, Memory: memory.NewBudget(memory.Limit(c.Node.Memory)), standsBy: new(atomic.Bool)}
	n.Member = gossip.Member{
		Name: newName(c.Node.Name, role), Role: role, Islands: c.Search.Islands, Format: wire.VehicleVersion, Formats: wire.Versions(),
	}
	n.Log = newLog(c.Log, w).With("node", n.Name)
	n.Metrics = newMetrics(n)
	if c.Redis.URL == "" {
		return n, nil
	}
	n.standsBy.Store(true) // until it has been elected
	var err error
	n.Store, err = store.Open(c.Redis, c.Node.Cluster, n.Log)
	if err != nil {
		return nil, err
	}
	n.group, err = gossip.Start(c.Gossip, c.Node.Cluster, n.Member, n.Log)
	if err != nil {
		n.Store.Close()
		return nil, err
	}
	n.Member = n.group.Self()
	ctx, stop := context.WithCancel(context.Background())
	n.stop = stop
	go n.group.StayJoined(ctx, n.findCoordinator)
	return n, nil
}

// findCoordinator is a gossip.Finder. On a coordinator that is no standby it announces the node's own
// address in Redis, where the workers look for it.
func (n *Node) findCoordinator(ctx context.Context) (name, address string, ok bool) {
	if n.Role == gossip.Coordinator && !n.standsBy.Load() {
		return n.Name, n.Address, n.Store.Announce(ctx, n.Name, n.Address) == nil
	}
	return n.Store.Announced(ctx)
}

// FencedBy returns the same node with a store that writes only while the lease has some holder.
func (n *Node) FencedBy(holder string) *Node {
	fenced := *n
	fenced.Store = n.Store.FencedBy(holder)
	return &fenced
}

// Describe tells the other nodes how this coordinator serves. With the zero value it stands by, and so has no islands.
func (n *Node) Describe(serving gossip.Serving) {
	self := n.Member
	self.Serving = serving
	if serving == (gossip.Serving{}) {
		self.Islands = 0
	}
	n.standsBy.Store(serving == gossip.Serving{})
	n.group.Describe(self)
	if serving.Term > 0 { // nodes that are waiting need not wait for the next round of gossip
		guard.Go(func() { n.findCoordinator(context.Background()) }, func(err error) { n.LogPanic("announcing", err) })
	}
}

// Close leaves the cluster.
func (n *Node) Close() {
	if n.Store == nil {
		return
	}
	n.stop()
	n.Store.Close()
	if err := n.group.Leave(time.Second); err != nil {
		n.Log.Info("left without being heard", "error", err) // as when all stop at once
	}
}

// Members returns the nodes that are alive, this one included, sorted by name.
func (n *Node) Members() []gossip.Member {
	if n.group == nil {
		return []gossip.Member{n.Member}
	}
	return n.group.Members()
}

// PanicLogger returns a function that logs a panic in one of a job's activities, with its stack.
func (n *Node) PanicLogger(job, activity string) func(error) {
	return func(err error) { n.Log.Error("recovered from a panic", "job", job, "while", activity, "error", err) }
}

// LogPanic logs a panic in an activity that belongs to no job, with its stack.
func (n *Node) LogPanic(activity string, err error) {
	n.Log.Error("recovered from a panic", "while", activity, "error", err)
}

// Sleep waits for d and returns true, or returns false as soon as ctx ends.
func Sleep(ctx context.Context, d time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(d):
		return true
	}
}

// newName differs at each start: the other nodes remember an old name as dead.
func newName(given string, role gossip.Role) string {
	host, _ := os.Hostname()
	return cmp.Or(given, host, string(role)) + "-" + strings.ToLower(rand.Text()[:5])
}

func newLog(c config.Log, w io.Writer) *slog.Logger {
	levels := map[string]slog.Level{"debug": slog.LevelDebug, "warn": slog.LevelWarn, "error": slog.LevelError}
	options := &slog.HandlerOptions{Level: levels[c.Level]}
	if c.Format == "json" {
		return slog.New(slog.NewJSONHandler(w, options))
	}
	return slog.New(slog.NewTextHandler(w, options))
}
