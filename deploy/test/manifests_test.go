//go:build linux

package test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/pflag"
	apps "k8s.io/api/apps/v1"
	autoscaling "k8s.io/api/autoscaling/v2"
	core "k8s.io/api/core/v1"
	networking "k8s.io/api/networking/v1"
	policy "k8s.io/api/policy/v1"
	meta "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/labels"
	strict "sigs.k8s.io/json"
	"sigs.k8s.io/kustomize/api/krusty"
	"sigs.k8s.io/kustomize/kyaml/filesys"

	"github.com/archipel/archipel/config"
	"github.com/archipel/archipel/internal/testenv"
)

const (
	coordinator = "archipel-coordinator"
	worker      = "archipel-worker"
	redis       = "archipel-redis"
)

// manifests are what Kustomize builds from one folder, by name.
type manifests struct {
	namespaces  map[string]core.Namespace
	configMaps  map[string]core.ConfigMap
	claims      map[string]core.PersistentVolumeClaim
	services    map[string]core.Service
	deployments map[string]apps.Deployment
	budgets     map[string]policy.PodDisruptionBudget
	policies    map[string]networking.NetworkPolicy
	scalers     map[string]scaledObject
}

// scaledObject has the fields of KEDA's that the overlay uses.
type scaledObject struct {
	meta.TypeMeta `json:",inline"`
	Metadata      meta.ObjectMeta `json:"metadata"`
	Spec          struct {
		Target   autoscaling.CrossVersionObjectReference `json:"scaleTargetRef"`
		Min      int32                                   `json:"minReplicaCount"`
		Max      int32                                   `json:"maxReplicaCount"`
		Triggers []struct {
			Type       string                       `json:"type"`
			MetricType autoscaling.MetricTargetType `json:"metricType"`
			Metadata   map[string]string            `json:"metadata"`
		} `json:"triggers"`
		Advanced struct {
			Autoscaler struct {
				Behavior autoscaling.HorizontalPodAutoscalerBehavior `json:"behavior"`
			} `json:"horizontalPodAutoscalerConfig"`
		} `json:"advanced"`
	} `json:"spec"`
}

func kustomize(t *testing.T, folder string) (m manifests) {
	t.Helper()
	built, err := krusty.MakeKustomizer(krusty.MakeDefaultOptions()).Run(filesys.MakeFsOnDisk(), testenv.Root("deploy", "kubernetes", folder))
	check(t, err)
	decoders := map[string]func(name string, data []byte){
		"v1 Namespace":                       into(t, &m.namespaces),
		"v1 ConfigMap":                       into(t, &m.configMaps),
		"v1 PersistentVolumeClaim":           into(t, &m.claims),
		"v1 Service":                         into(t, &m.services),
		"apps/v1 Deployment":                 into(t, &m.deployments),
		"policy/v1 PodDisruptionBudget":      into(t, &m.budgets),
		"networking.k8s.io/v1 NetworkPolicy": into(t, &m.policies),
		"keda.sh/v1alpha1 ScaledObject":      into(t, &m.scalers),
	}
	for _, r := range built.Resources() {
		decode, ok := decoders[r.GetApiVersion()+" "+r.GetKind()]
		if !ok || r.GetKind() != "Namespace" && r.GetNamespace() != "archipel" {
			t.Fatalf("%s is of an unknown kind, or outside the namespace", r.CurId())
		}
		data, err := json.Marshal(r)
		check(t, err)
		decode(r.GetName(), data)
	}
	return m
}

// into decodes as the API server does, with no unknown, repeated or miscased field.
func into[T any](t *testing.T, objects *map[string]T) func(string, []byte) {
	*objects = map[string]T{}
	return func(name string, data []byte) {
		var object T
		if faults, err := strict.UnmarshalStrict(data, &object); err != nil || faults != nil {
			t.Fatalf("%s: %v %v", name, err, faults)
		}
		(*objects)[name] = object
	}
}

// selected returns the deployments whose pods a selector matches, in order.
func (m manifests) selected(t *testing.T, selector *meta.LabelSelector) (names []string) {
	for name, d := range m.deployments {
		if matches(t, selector, d.Spec.Template.Labels) {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}

func (m manifests) behind(t *testing.T, service string) []string {
	return m.selected(t, &meta.LabelSelector{MatchLabels: m.services[service].Spec.Selector})
}

func matches(t *testing.T, selector *meta.LabelSelector, set labels.Set) bool {
	s, err := meta.LabelSelectorAsSelector(selector)
	check(t, err)
	return s.Matches(set)
}

func (m manifests) container(deployment string) core.Container {
	return m.deployments[deployment].Spec.Template.Spec.Containers[0]
}

func portNamed(t *testing.T, c core.Container, name string) core.ContainerPort {
	t.Helper()
	i := slices.IndexFunc(c.Ports, func(p core.ContainerPort) bool { return p.Name == name })
	if i < 0 {
		t.Fatalf("%s has no port %q", c.Name, name)
	}
	return c.Ports[i]
}

func TestEveryFolderIsWhole(t *testing.T) {
	folders, err := os.ReadDir(testenv.Root("deploy", "kubernetes"))
	check(t, err)
	for _, folder := range folders {
		t.Run(folder.Name(), func(t *testing.T) {
			m := kustomize(t, folder.Name())
			for name, d := range m.deployments {
				if got := m.selected(t, d.Spec.Selector); !slices.Equal(got, []string{name}) {
					t.Errorf("%s selects the pods of %v", name, got)
				}
				checkConfined(t, name, d.Spec.Template.Spec)
			}
			m.checkNeverAllDown(t, coordinator)
			m.checkNeverAllDown(t, worker)
			if replicas := *m.deployments[coordinator].Spec.Replicas; replicas != 2 {
				t.Errorf("%d coordinators run; want a leader and a standby", replicas)
			}
			if _, has := m.deployments[redis]; has == (folder.Name() == "outside-redis") {
				t.Errorf("has a Redis: %v", has)
			}
			if _, has := m.claims[redis]; has == (folder.Name() == "outside-redis") {
				t.Errorf("has a volume for Redis: %v", has)
			}
			m.checkServices(t)
			m.checkSettings(t, coordinator, config.ForCoordinator)
			m.checkSettings(t, worker, config.ForWorker)
		})
	}
}

// checkNeverAllDown checks that an update, a drain or a lost machine leaves some of a deployment's pods.
func (m manifests) checkNeverAllDown(t *testing.T, name string) {
	d, budget := m.deployments[name].Spec, m.budgets[name].Spec
	if update := d.Strategy.RollingUpdate; update == nil || update.MaxUnavailable.String() != "0" {
		t.Errorf("an update stops a pod of %s before the next is ready", name)
	}
	if got := m.selected(t, budget.Selector); !slices.Equal(got, []string{name}) || budget.MaxUnavailable.String() != "1" {
		t.Errorf("the budget of %s lets %v of %v be evicted", name, budget.MaxUnavailable, got)
	}
	if !slices.ContainsFunc(d.Template.Spec.TopologySpreadConstraints, func(c core.TopologySpreadConstraint) bool {
		return c.TopologyKey == core.LabelHostname && slices.Equal(m.selected(t, c.LabelSelector), []string{name})
	}) {
		t.Errorf("%s is not spread over machines", name)
	}
}

func checkConfined(t *testing.T, name string, pod core.PodSpec) {
	for _, c := range pod.Containers {
		s := c.SecurityContext
		if !*s.RunAsNonRoot || *s.RunAsUser == 0 || *s.AllowPrivilegeEscalation || !*s.ReadOnlyRootFilesystem || *pod.AutomountServiceAccountToken ||
			!slices.Contains(s.Capabilities.Drop, "ALL") || s.SeccompProfile.Type != core.SeccompProfileTypeRuntimeDefault {
			t.Errorf("%s is not confined: %v", name, s)
		}
		if len(c.Resources.Requests) != 2 || len(c.Resources.Limits) != 2 || c.LivenessProbe == nil || c.ReadinessProbe == nil {
			t.Errorf("%s lacks resources or probes", name)
		}
	}
}

func (m manifests) checkServices(t *testing.T) {
	want := map[string][]string{coordinator: {coordinator}, redis: {redis}, "archipel-gossip": {coordinator, worker}}
	for name, s := range m.services {
		if got := m.behind(t, name); !slices.Equal(got, want[name]) {
			t.Errorf("%s leads to %v", name, got)
		}
		for _, deployment := range want[name] {
			for _, p := range s.Spec.Ports {
				if target := portNamed(t, m.container(deployment), p.TargetPort.StrVal); target.ContainerPort != p.Port || target.Protocol != p.Protocol {
					t.Errorf("%s sends %v to %v", name, p, target)
				}
			}
		}
	}
	if s := m.services["archipel-gossip"].Spec; s.ClusterIP != core.ClusterIPNone || !s.PublishNotReadyAddresses {
		t.Error("the gossip service does not name every node")
	}
}

// settings gives a pod's ConfigMap to the product's loader.
func (m manifests) settings(t *testing.T, deployment string, command config.Command) config.Config {
	t.Setenv("ARCHIPEL_CONFIG", filepath.Join(m.folder(t, m.volume(t, deployment, "settings")), "archipel.yaml"))
	t.Setenv("ARCHIPEL_API_TOKEN", "a token")
	t.Setenv("ARCHIPEL_GOSSIP_KEY", "a key")
	flags := pflag.NewFlagSet(deployment, pflag.ContinueOnError)
	config.AddFlags(flags, command)
	c, err := config.Load(flags, command)
	check(t, err)
	return c
}

func (m manifests) checkSettings(t *testing.T, deployment string, command config.Command) {
	c := m.settings(t, deployment, command)
	for name, address := range map[string]string{"http": c.API.Listen, "gossip-tcp": c.Gossip.Listen, "gossip-udp": c.Gossip.Listen} {
		if port := portNumber(t, m.container(deployment), name); !strings.HasSuffix(address, ":"+port) {
			t.Errorf("%s listens on %s, and its port %s is %s", deployment, address, name, port)
		}
	}
}

func (m manifests) volume(t *testing.T, deployment, name string) core.Volume {
	t.Helper()
	volumes := m.deployments[deployment].Spec.Template.Spec.Volumes
	i := slices.IndexFunc(volumes, func(v core.Volume) bool { return v.Name == name })
	if i < 0 {
		t.Fatalf("%s has no volume %q", deployment, name)
	}
	return volumes[i]
}

// folder writes a volume's ConfigMap to a folder.
func (m manifests) folder(t *testing.T, v core.Volume) string {
	return publicFolder(t, m.configMaps[v.ConfigMap.Name].Data)
}

// publicFolder writes files, by name, where any user can read them.
func publicFolder(t *testing.T, files map[string]string) string {
	dir := t.TempDir()
	check(t, os.Chmod(dir, 0o755))
	for name, content := range files {
		check(t, os.WriteFile(filepath.Join(dir, name), []byte(content), 0o644))
	}
	return dir
}

func TestKEDAOwnsTheNumberOfWorkers(t *testing.T) {
	m := kustomize(t, "keda")
	s := m.scalers[worker].Spec
	if s.Target.Name != worker || s.Min < 1 || s.Max <= s.Min || m.deployments[worker].Spec.Replicas != nil {
		t.Errorf("want only KEDA to scale the workers, from a warm minimum: %+v", s)
	}
	limits := m.container(worker).Resources.Limits
	if trigger := s.Triggers[0]; trigger.MetricType != autoscaling.AverageValueMetricType || trigger.Metadata["targetValue"] != limits.Cpu().String() {
		t.Errorf("want a worker for every %v islands: %+v", limits.Cpu(), trigger)
	}
}
