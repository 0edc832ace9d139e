//go:build unix

package gossip

import (
	"context"
	"log/slog"
	"net"
	"net/netip"
	"reflect"
	"strings"
	"testing"

	"github.com/hashicorp/memberlist"

	"github.com/archipel/archipel/config"
	"github.com/archipel/archipel/internal/cluster/wire"
	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/testenv/clustertest"
)

func start(t *testing.T, cluster, name string, c config.Gossip) *Group {
	if c.Listen == "" {
		c.Listen = "127.0.0.1:0"
	}
	g, err := Start(c, cluster, Member{Name: name, Role: Worker, Islands: 3, Format: wire.VehicleVersion, Formats: wire.Versions()}, slog.New(slog.DiscardHandler))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = g.list.Shutdown() })
	go g.StayJoined(t.Context(), func(context.Context) (_, _ string, ok bool) { return "", "", false })
	return g
}

func TestJoinByNameBeforeTheOtherIsUpAndLeave(t *testing.T) {
	port := clustertest.FreePort(t)
	b := start(t, "c", "b", config.Gossip{Join: []string{"localhost:" + port}})
	a := start(t, "c", "a", config.Gossip{Listen: "127.0.0.1:" + port})
	clustertest.Eventually(t, "they meet", func() bool { return a.has("b") && b.has("a") })
	if got := a.Members(); !reflect.DeepEqual(got, []Member{a.Self(), b.Self()}) {
		t.Errorf("the members are %+v", got)
	}
	if err := b.Leave(clustertest.Patience); err != nil {
		t.Error(err)
	}
	clustertest.Eventually(t, "b is gone", func() bool { return !a.has("b") })
}

func TestWhoMayJoin(t *testing.T) {
	host := start(t, "c", "host", config.Gossip{Key: "old", SpareKey: "new"})
	for _, test := range []struct {
		name, cluster string
		gossip        config.Gossip
		want          bool
	}{
		{"not yet rotated", "c", config.Gossip{Key: "old"}, true},
		{"further in the rotation", "c", config.Gossip{Key: "new", SpareKey: "old"}, true},
		{"wrong key", "c", config.Gossip{Key: "other"}, false},
		{"no key", "c", config.Gossip{}, false},
		{"another cluster", "d", config.Gossip{Key: "old"}, false},
	} {
		_, err := start(t, test.cluster, test.name, test.gossip).list.Join([]string{host.Self().Address})
		if (err == nil) != test.want {
			t.Errorf("%s: %v", test.name, err)
		}
	}
}

func TestAdvertisedAddress(t *testing.T) {
	port := clustertest.FreePort(t)
	g := start(t, "c", "a", config.Gossip{Listen: "127.0.0.1:" + port, Advertise: "127.0.0.2"})
	if got, want := g.Self().Address, net.JoinHostPort("127.0.0.2", port); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestANodeThatListensEverywhereAdvertisesOneOfItsAddresses(t *testing.T) {
	for own, want := range map[string]string{
		"127.0.0.1/8 ::1/128 fe80::1/64 2001:db8::7/64":         "2001:db8::7",
		"2001:db8::7/64 fd00::7/64":                             "fd00::7",
		"2001:db8::7/64 198.51.100.7/24 fd00::7/64 10.0.0.7/24": "10.0.0.7",
		"127.0.0.1/8 ::1/128 fe80::1/64":                        "",
	} {
		var addresses []net.Addr
		for text := range strings.FieldsSeq(own) {
			ip, network, _ := net.ParseCIDR(text)
			addresses = append(addresses, &net.IPNet{IP: ip, Mask: network.Mask})
		}
		if got, err := reachableAddress(addresses); got != want || (err != nil) != (want == "") {
			t.Errorf("among %s: %q, %v", own, got, err)
		}
	}
	for _, listen := range []string{"[::]:7946", "0.0.0.0:7946", ":7946"} {
		m := new(memberlist.Config)
		err := setAddresses(m, config.Gossip{Listen: listen})
		if ip, _ := netip.ParseAddr(m.AdvertiseAddr); !ip.IsGlobalUnicast() && !input.IsBad(err) {
			t.Errorf("%s advertises %q, with the error %v", listen, m.AdvertiseAddr, err)
		}
	}
}
