// Package gossip tracks which nodes of a cluster are alive, with memberlist.
package gossip

import (
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"log/slog"
	"net"
	"net/netip"
	"slices"
	"sync/atomic"
	"time"

	"github.com/hashicorp/memberlist"

	"github.com/archipel/archipel/config"
	"github.com/archipel/archipel/internal/cluster/wire"
	"github.com/archipel/archipel/internal/read/input"
)

// Role is what a node does.
type Role string

// The roles.
const (
	Coordinator Role = "coordinator"
	Worker      Role = "worker"
)

// Member is a node. Its JSON is its gossip metadata, which may not exceed 512 bytes.
type Member struct {
	Name    string `json:"-"` // new at each start
	Address string `json:"-"` // for gossip
	Role    Role   `json:"role"`
	Islands int    `json:"islands"`
	// Format is the oldest of Formats. The first release announces no other, and takes
	// a node with another Format than its own to be of no use.
	Format  wire.Version   `json:"format"`
	Formats []wire.Version `json:"formats,omitempty"` // of the jobs that it can work on
	// Serving is set on a coordinator that answers requests itself, and so is no standby.
	Serving Serving `json:"serving,omitzero"`
}

// Serving says how to pass requests on to a coordinator.
type Serving struct {
	URL         string `json:"url"`
	Certificate string `json:"certificate,omitempty"` // the SHA-256 of the one that it serves HTTPS with
	Term        int64  `json:"term,omitempty"`        // of its lease; 0 if it has had none
}

// WorksWith reports whether the node can take part in a job of some version.
func (m Member) WorksWith(v wire.Version) bool { return m.Format == v || slices.Contains(m.Formats, v) }

// Group is one node's view of the cluster.
type Group struct {
	*memberSet
	list *memberlist.Memberlist
	self Member
	meta metadata
	join []string // the configured addresses of other nodes
}

// Start listens for gossip as self, whose address it fills in. Nodes of
// another cluster are ignored.
func Start(c config.Gossip, cluster string, self Member, log *slog.Logger) (*Group, error) {
	g := &Group{memberSet: &memberSet{self: self.Name, members: map[string]Member{}, log: log}, self: self, join: c.Join}
	g.meta.set(self)
	m := memberlist.DefaultLANConfig()
	m.Name, m.Label = self.Name, cluster
	m.Events, m.Delegate = g.memberSet, &g.meta
	m.TCPTimeout = 2 * time.Second
	m.Logger = slog.NewLogLogger(log.Handler(), slog.LevelDebug)
	if err := setAddresses(m, c); err != nil {
		return nil, err
	}
	var err error
	m.Keyring, err = keyring(c)
	if err != nil {
		return nil, err
	}
	g.list, err = memberlist.Create(m)
	if err != nil {
		return nil, fmt.Errorf("gossip on %s: %w", c.Listen, err)
	}
	g.self.Address = g.list.LocalNode().Address()
	return g, nil
}

// Self returns this node.
func (g *Group) Self() Member { return g.self }

// Describe tells the other nodes what this one has become. It does not wait for them to hear.
func (g *Group) Describe(self Member) {
	g.meta.set(self)
	_ = g.list.UpdateNode(time.Nanosecond) // its only error is that the wait is over
}

// Leave tells the other nodes that this one is leaving, so that they need not wait
// for a timeout, and stops gossiping. It fails if that has not been sent within wait.
func (g *Group) Leave(wait time.Duration) error {
	return cmp.Or(g.list.Leave(wait), g.list.Shutdown())
}

func setAddresses(m *memberlist.Config, c config.Gossip) error {
	bind, err := net.ResolveTCPAddr("tcp", c.Listen)
	if err != nil {
		return input.Errorf("", 0, "--gossip: %w", err)
	}
	m.BindAddr, m.BindPort, m.AdvertisePort = "0.0.0.0", bind.Port, bind.Port
	if bind.IP != nil {
		m.BindAddr = bind.IP.String()
	}
	m.AdvertiseAddr = c.Advertise
	if a, err := netip.ParseAddrPort(c.Advertise); err == nil {
		m.AdvertiseAddr, m.AdvertisePort = a.Addr().String(), int(a.Port())
	}
	if c.Advertise != "" || bind.IP != nil && !bind.IP.IsUnspecified() {
		return nil
	}
	own, err := net.InterfaceAddrs()
	if err != nil {
		return fmt.Errorf("listing this host's addresses: %w; give --advertise", err)
	}
	m.AdvertiseAddr, err = reachableAddress(own)
	return err
}

// reachableAddress chooses among a host's addresses for a node that listens on all of them: a private one before a public
// one, and IPv4 before IPv6. Go listens in both families for either wildcard. Memberlist itself would advertise "::".
func reachableAddress(own []net.Addr) (string, error) {
	for _, suits := range []func(netip.Addr) bool{
		func(a netip.Addr) bool { return a.IsPrivate() && a.Is4() }, netip.Addr.IsPrivate, netip.Addr.Is4, netip.Addr.Is6,
	} {
		for _, address := range own {
			if p, err := netip.ParsePrefix(address.String()); err == nil && p.Addr().IsGlobalUnicast() && suits(p.Addr()) {
				return p.Addr().String(), nil
			}
		}
	}
	return "", input.Errorf("", 0, "--gossip: this host has no address that others could reach; give --advertise")
}

// keyring returns AES-256 keys derived from the settings, or nil for no encryption.
func keyring(c config.Gossip) (*memberlist.Keyring, error) {
	var keys [][]byte
	for _, secret := range []config.Secret{c.Key, c.SpareKey} {
		if secret != "" {
			key := sha256.Sum256([]byte(secret))
			keys = append(keys, key[:])
		}
	}
	if keys == nil {
		return nil, nil
	}
	return memberlist.NewKeyring(keys, keys[0])
}

// metadata is a memberlist.Delegate that only describes its node.
type metadata struct{ encoded atomic.Pointer[[]byte] }

func (m *metadata) set(self Member) {
	encoded, _ := json.Marshal(self) // strings and numbers cannot fail to encode
	m.encoded.Store(&encoded)
}

func (m *metadata) NodeMeta(int) []byte           { return *m.encoded.Load() }
func (*metadata) NotifyMsg([]byte)                {}
func (*metadata) GetBroadcasts(_, _ int) [][]byte { return nil }
func (*metadata) LocalState(bool) []byte          { return nil }
func (*metadata) MergeRemoteState([]byte, bool)   {}
