//go:build linux

package test

import (
	"fmt"
	"slices"
	"testing"

	networking "k8s.io/api/networking/v1"
	"k8s.io/apimachinery/pkg/labels"
)

// end is one end of a connection.
type end struct {
	pod, namespace labels.Set
	ours           bool // it is in the namespace of the policies
}

func TestNetworkPolicy(t *testing.T) {
	all := []string{"base", "keda", "outside-redis"}
	for _, folder := range all {
		m := kustomize(t, folder)
		ends := map[string]end{
			"client":    {namespace: labels.Set{"archipel/client": "true"}},
			"keda":      {namespace: labels.Set{"kubernetes.io/metadata.name": "keda"}},
			"elsewhere": {},
		}
		for name, d := range m.deployments {
			ends[name] = end{d.Spec.Template.Labels, m.namespaces["archipel"].Labels, true}
		}
		for _, c := range []struct {
			from, to, port string
			openIn         []string
		}{
			{worker, coordinator, "7946/TCP", all},
			{coordinator, worker, "7946/UDP", all},
			{worker, worker, "7946/UDP", all},
			{worker, redis, "6379/TCP", all},
			{coordinator, redis, "6379/TCP", all},
			{worker, "elsewhere", "53/UDP", all},
			{"client", coordinator, "8080/TCP", all},
			{"client", worker, "8080/TCP", all},
			{"keda", coordinator, "8080/TCP", []string{"keda"}},
			{worker, "elsewhere", "6379/TCP", []string{"outside-redis"}},
			{coordinator, "elsewhere", "26379/TCP", []string{"outside-redis"}},
			{"elsewhere", coordinator, "8080/TCP", nil},
			{"client", redis, "6379/TCP", nil},
			{"client", worker, "7946/TCP", nil},
			{coordinator, "elsewhere", "443/TCP", nil},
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
		inNamespace := e.ours
		if p.NamespaceSelector != nil {
			inNamespace = matches(t, p.NamespaceSelector, e.namespace)
		}
		return inNamespace && (p.PodSelector == nil || matches(t, p.PodSelector, e.pod))
	})
}

func hasPort(ports []networking.NetworkPolicyPort, port string) bool {
	return len(ports) == 0 || slices.ContainsFunc(ports, func(p networking.NetworkPolicyPort) bool {
		return fmt.Sprintf("%v/%s", p.Port, *p.Protocol) == port
	})
}
