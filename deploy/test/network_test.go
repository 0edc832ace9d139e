//go:build linux

package test

import (
	"net/netip"
	"slices"
	"strings"
	"testing"

	networking "k8s.io/api/networking/v1"
	"k8s.io/apimachinery/pkg/labels"
)

// end is one end of a connection.
type end struct {
	pod, namespace labels.Set
	ours           bool       // it is in the namespace of the policies
	address        netip.Addr // only if it is outside the cluster
}

func TestNetworkPolicy(t *testing.T) {
	all := []string{"base", "desk", "keda", "outside-redis"}
	desk, outside := []string{"desk"}, []string{"outside-redis"}
	for _, folder := range all {
		m := kustomize(t, folder)
		ends := map[string]end{
			"client":     {namespace: labels.Set{"archipel/client": "true"}},
			"keda":       {namespace: labels.Set{"kubernetes.io/metadata.name": "keda"}},
			"planner":    {namespace: labels.Set{"archipel/feeds": "true"}},
			"source":     {namespace: labels.Set{"archipel/source": "true"}},
			"elsewhere":  {},
			"public":     {address: netip.MustParseAddr("203.0.113.7")},
			"private":    {address: netip.MustParseAddr("10.1.2.3")},
			"link-local": {address: netip.MustParseAddr("169.254.1.1")},
		}
		for name, d := range m.deployments {
			ends[name] = end{pod: d.Spec.Template.Labels, namespace: m.namespaces["archipel"].Labels, ours: true}
		}
		for _, c := range []struct {
			from, to, port string
			openIn         []string
		}{
			{worker, coordinator, "7946/TCP", all},
			{coordinator, worker, "7946/UDP", all},
			{worker, worker, "7946/UDP", all},
			{coordinator, coordinator, "7946/TCP", all},
			{coordinator, coordinator, "8080/TCP", all},
			{worker, coordinator, "8080/TCP", nil},
			{coordinator, worker, "8080/TCP", nil},
			{worker, redis, "6379/TCP", all},
			{coordinator, redis, "6379/TCP", all},
			{worker, "elsewhere", "53/UDP", all},
			{"client", coordinator, "8080/TCP", all},
			{"client", worker, "8080/TCP", all},
			{"keda", coordinator, "8080/TCP", []string{"keda"}},
			{worker, "elsewhere", "6379/TCP", outside},
			{coordinator, "elsewhere", "26379/TCP", outside},
			{worker, "public", "10000/TCP", outside},
			{coordinator, "private", "10000/TCP", outside},
			{worker, "private", "25061/TCP", outside},
			{worker, "public", "443/TCP", outside},
			{coordinator, "public", "443/TCP", slices.Concat(desk, outside)},
			{coordinator, "public", "8443/TCP", slices.Concat(desk, outside)},
			{coordinator, "source", "8080/TCP", slices.Concat(desk, outside)},
			{coordinator, "elsewhere", "443/TCP", outside},
			{coordinator, "link-local", "80/TCP", outside},
			{"planner", coordinator, "8080/TCP", desk},
			{"planner", worker, "8080/TCP", nil},
			{"planner", redis, "6379/TCP", nil},
			{"elsewhere", coordinator, "8080/TCP", nil},
			{"client", redis, "6379/TCP", nil},
			{"client", worker, "7946/TCP", nil},
			{coordinator, "public", "443/UDP", nil},
		} {
			to, exists := ends[c.to]
			open := m.lets(t, networking.PolicyTypeEgress, ends[c.from], to, c.port) && m.lets(t, networking.PolicyTypeIngress, to, ends[c.from], c.port)
			if exists && open != slices.Contains(c.openIn, folder) {
				t.Errorf("%s: from %s to %s on %s is open: %v", folder, c.from, c.to, c.port, open)
			}
		}
	}
}

// lets reports whether a pod's policies of one direction allow a peer. With no policy, all is allowed.
func (m manifests) lets(t *testing.T, direction networking.PolicyType, pod, peer end, port string) bool {
	isolated, allowed := false, false
	for _, p := range m.policies {
		if !pod.ours || !matches(t, &p.Spec.PodSelector, pod.pod) || !slices.Contains(p.Spec.PolicyTypes, direction) {
			continue
		}
		isolated = true
		for _, r := range p.Spec.Ingress {
			allowed = allowed || direction == networking.PolicyTypeIngress && peer.isIn(t, r.From) && hasPort(r.Ports, port)
		}
		for _, r := range p.Spec.Egress {
			allowed = allowed || direction == networking.PolicyTypeEgress && peer.isIn(t, r.To) && hasPort(r.Ports, port)
		}
	}
	return allowed || !isolated
}

func (e end) isIn(t *testing.T, peers []networking.NetworkPolicyPeer) bool {
	return len(peers) == 0 || slices.ContainsFunc(peers, func(p networking.NetworkPolicyPeer) bool {
		if p.IPBlock != nil || e.address.IsValid() {
			covers := func(cidr string) bool { return netip.MustParsePrefix(cidr).Contains(e.address) }
			return p.IPBlock != nil && covers(p.IPBlock.CIDR) && !slices.ContainsFunc(p.IPBlock.Except, covers)
		}
		inNamespace := e.ours
		if p.NamespaceSelector != nil {
			inNamespace = matches(t, p.NamespaceSelector, e.namespace)
		}
		return inNamespace && (p.PodSelector == nil || matches(t, p.PodSelector, e.pod))
	})
}

func hasPort(ports []networking.NetworkPolicyPort, port string) bool {
	return len(ports) == 0 || slices.ContainsFunc(ports, func(p networking.NetworkPolicyPort) bool {
		number, protocol, _ := strings.Cut(port, "/")
		return string(*p.Protocol) == protocol && (p.Port == nil || p.Port.String() == number)
	})
}
