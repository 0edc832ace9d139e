//go:build linux

package test

import (
	"fmt"
	"net"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"net/url"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	core "k8s.io/api/core/v1"

	"github.com/archipel/archipel/internal/testenv/clustertest"
)

// kubelet runs the manifests' pods as Docker containers, on a network where
// the names of the services lead to them.
type kubelet struct {
	site
	manifests
	gateway netip.Addr // the host's
	next    netip.Addr // for the next pod
}

type pod struct {
	core.Container
	id, ip    string
	published string // where the port of its probes is on the host's loopback
}

func TestPodsRunOnDocker(t *testing.T) {
	k, desk := newKubelet(t, kustomize(t, "keda")), kustomize(t, "desk")
	k.deployments[coordinator], k.configMaps = desk.deployments[coordinator], desk.configMaps
	polled := k.serveSources(t)
	first, second, w := k.start(t, coordinator, k.image), k.start(t, coordinator, k.image), k.start(t, worker, k.image)

	// With no Redis yet, only the headless service can bring them together.
	leader, standby := k.awaitRoles(t, first, second)
	seen := k.client(t, standby).awaitWorkers(t, []string{w.id})[0]
	if seen.Address != w.ip+":"+portNumber(t, w.Container, "gossip-udp") || int64(seen.Islands) != w.Resources.Limits.Cpu().Value() {
		t.Errorf("got %+v; want the pod's address %s, and an island for each CPU", seen, w.ip)
	}
	if !w.passes(t, w.LivenessProbe) || w.passes(t, w.ReadinessProbe) || !leader.passes(t, leader.ReadinessProbe) {
		t.Error("without Redis, want a ready leader and a worker that is alive but not ready")
	}

	for _, p := range []pod{k.start(t, redis, k.redisImage), w, first, second} {
		clustertest.Eventually(t, "a pod is ready", func() bool { return p.passes(t, p.ReadinessProbe) && p.passes(t, p.LivenessProbe) })
	}
	clustertest.Eventually(t, "either of the two takes the lease", func() bool {
		return strings.Contains(logOf(t, first.id)+logOf(t, second.id), `"leading"`)
	})
	leader, standby = k.awaitRoles(t, first, second)
	api := k.client(t, standby)
	api.awaitNetworks(t, "city")
	clustertest.Eventually(t, "the realtime URL is polled with the Secret's key", polled.Load)
	j := api.startJob(t)
	j.awaitIslands(t, 1+seen.Islands)
	k.checkScaler(t, leader, standby)
	checkAlertsHaveTheirMetrics(t, api)

	k.evict(t, worker, w)
	j.finish(t, []string{w.id})

	k.evict(t, coordinator, leader)
	await(t, api, "/v1/jobs/"+j.id, "the standby leads, and has the finished job", func(s status) bool { return s.State == "done" })
	api.awaitNetworks(t, "city")
}

// awaitRoles waits until one of two coordinators leads, and the other stands by.
func (k *kubelet) awaitRoles(t *testing.T, a, b pod) (leader, standby pod) {
	t.Helper()
	has := func(p pod, sample string) bool {
		metrics, _ := k.client(t, p).get("/metrics")
		return strings.Contains(metrics, "\n"+sample+"\n")
	}
	leader, standby = a, b
	clustertest.Eventually(t, "one coordinator leads", func() bool {
		leader, standby = standby, leader
		return has(leader, "archipel_leader 1") && has(standby, "archipel_leader 0")
	})
	return leader, standby
}

func (k *kubelet) client(t *testing.T, p pod) client {
	return client{p.url(), k.secrets(t)["ARCHIPEL_API_TOKEN"]}
}

func newKubelet(t *testing.T, m manifests) *kubelet {
	k := &kubelet{site: newSite(t), manifests: m}
	// Addresses can be chosen only in a subnet that was asked for, so Docker first finds a free one.
	docker(t, "network", "create", k.name)
	subnet := docker(t, "network", "inspect", "--format", "{{(index .IPAM.Config 0).Subnet}}", k.name)
	docker(t, "network", "rm", k.name)
	docker(t, "network", "create", "--subnet", subnet, k.name)
	t.Cleanup(func() { docker(t, "network", "rm", k.name) })
	k.gateway = netip.MustParsePrefix(subnet).Addr().Next()
	k.next = k.gateway.Next()
	return k
}

func (k *kubelet) start(t *testing.T, deployment, image string) pod {
	p := pod{Container: k.container(deployment), ip: k.next.String()}
	k.next = k.next.Next()
	args := []string{
		"create", "--name", k.name + "-" + deployment + "-" + p.ip, "--network", k.name, "--ip", p.ip,
		"--read-only", "--cap-drop", "ALL", "--security-opt", "no-new-privileges",
		"--user", fmt.Sprint(*p.SecurityContext.RunAsUser, ":", *p.SecurityContext.RunAsGroup),
		"--cpus", fmt.Sprint(min(p.Resources.Limits.Cpu().Value(), int64(runtime.NumCPU()))),
		"--memory", fmt.Sprint(p.Resources.Limits.Memory().Value()),
	}
	for service := range k.services {
		if slices.Contains(k.behind(t, service), deployment) {
			args = append(args, "--network-alias", service)
		}
	}
	port := portNumber(t, p.Container, probedPort(p.ReadinessProbe)) + "/tcp"
	args = append(args, "--publish", "127.0.0.1::"+port)
	for _, mount := range p.VolumeMounts {
		args = append(args, k.mount(t, deployment, mount)...)
	}
	var references []string
	for _, v := range p.Env {
		value := k.valueOf(t, p, v)
		args, references = append(args, "--env", v.Name+"="+value), append(references, "$("+v.Name+")", value)
	}
	args = append(args, image)
	for _, arg := range p.Args {
		args = append(args, strings.NewReplacer(references...).Replace(arg))
	}
	p.id = docker(t, args...)
	t.Cleanup(func() {
		if t.Failed() {
			t.Logf("%s:\n%s", deployment, logOf(t, p.id))
		}
		docker(t, "rm", "--force", "--volumes", p.id)
	})
	docker(t, "start", p.id)
	p.published = docker(t, "port", p.id, port)
	return p
}

// mount returns Docker's flags for a volume. A claim belongs to root, and only the pod's fsGroup may write to it.
func (k *kubelet) mount(t *testing.T, deployment string, mount core.VolumeMount) []string {
	v := k.volume(t, deployment, mount.Name)
	if v.ConfigMap != nil {
		return []string{"--volume", k.folder(t, v) + ":" + mount.MountPath + ":ro"}
	}
	if v.Secret != nil {
		files := map[string]string{}
		for _, item := range v.Secret.Items {
			files[item.Path] = k.secrets(t)[item.Key]
		}
		if v.Secret.SecretName != "archipel" || len(files) == 0 {
			t.Fatalf("%s mounts another Secret, or all of this one with its token", deployment)
		}
		return []string{"--volume", publicFolder(t, files) + ":" + mount.MountPath + ":ro"}
	}
	group := fmt.Sprint(*k.deployments[deployment].Spec.Template.Spec.SecurityContext.FSGroup)
	const empty = "type=volume,volume-nocopy,volume-opt=type=tmpfs,volume-opt=device=tmpfs"
	return []string{"--group-add", group, "--mount", fmt.Sprintf(`%s,"volume-opt=o=mode=2775,gid=%s",target=%s`, empty, group, mount.MountPath)}
}

// serveSources stands in for the server that the example network names, and puts its key in the Secret.
func (k *kubelet) serveSources(t *testing.T) (polled *atomic.Bool) {
	const key = "the-realtime-key"
	k.script(t, "echo REALTIME_KEY="+key+" >> .env")
	polled, feed := new(atomic.Bool), timetable(t)
	listener, err := net.Listen("tcp", netip.AddrPortFrom(k.gateway, 0).String())
	check(t, err)
	server := &httptest.Server{Listener: listener, Config: &http.Server{Handler: http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/gtfs.zip" {
			w.Write(feed)
		} else if r.Header.Get("Api-Key") == key {
			polled.Store(true)
		}
	})}}
	server.Start()
	t.Cleanup(server.Close)
	files := k.configMaps[k.volume(t, coordinator, "networks").ConfigMap.Name].Data
	files["city.yaml"] = strings.ReplaceAll(files["city.yaml"], "https://data.example.org", server.URL)
	return polled
}

func (k *kubelet) valueOf(t *testing.T, p pod, v core.EnvVar) string {
	switch from := v.ValueFrom; {
	case from == nil:
		return v.Value
	case from.FieldRef != nil && from.FieldRef.FieldPath == "status.podIP":
		return p.ip
	case from.ResourceFieldRef != nil && from.ResourceFieldRef.Resource == "limits.cpu":
		return fmt.Sprint(p.Resources.Limits.Cpu().Value())
	case from.SecretKeyRef != nil && from.SecretKeyRef.Name == "archipel":
		if value, ok := k.secrets(t)[from.SecretKeyRef.Key]; ok || from.SecretKeyRef.Optional != nil && *from.SecretKeyRef.Optional {
			return value
		}
	}
	t.Fatalf("nothing gives a value to %s", v.Name)
	return ""
}

func (k *kubelet) evict(t *testing.T, deployment string, p pod) {
	docker(t, "stop", "-t", fmt.Sprint(*k.deployments[deployment].Spec.Template.Spec.TerminationGracePeriodSeconds), p.id)
	if code := docker(t, "wait", p.id); code != "0" {
		t.Errorf("%s left with exit %s", deployment, code)
	}
}

// checkScaler reads what KEDA would, during a job.
func (k *kubelet) checkScaler(t *testing.T, leader, standby pod) {
	trigger := k.scalers[worker].Spec.Triggers[0].Metadata
	u, err := url.Parse(trigger["url"])
	check(t, err)
	service := k.services[coordinator]
	if want := fmt.Sprintf("%s.%s.svc:%d", service.Name, service.Namespace, service.Spec.Ports[0].Port); u.Host != want {
		t.Errorf("KEDA asks %s; want %s", u.Host, want)
	}
	if trigger["aggregateFromKubeServiceEndpoints"] != "true" || trigger["aggregationType"] != "max" {
		t.Errorf("KEDA may take the standby's figure, or a mean: %v", trigger)
	}
	for value, p := range map[string]pod{"[1-9]": leader, "0$": standby} {
		metrics, _ := client{url: p.url()}.get(u.Path)
		if want := trigger["valueLocation"] + " " + value; !regexp.MustCompile(`(?m)^` + want).MatchString(metrics) {
			t.Errorf("%s at %s has no %s", u.Path, p.ip, want)
		}
	}
}

func portNumber(t *testing.T, c core.Container, name string) string {
	return fmt.Sprint(portNamed(t, c, name).ContainerPort)
}

func (p pod) url() string { return "http://" + p.published }

// probedPort returns the name of the port that a probe uses.
func probedPort(probe *core.Probe) string {
	if probe.HTTPGet != nil {
		return probe.HTTPGet.Port.StrVal
	}
	return probe.TCPSocket.Port.StrVal
}

func (p pod) passes(t *testing.T, probe *core.Probe) bool {
	if probedPort(probe) != probedPort(p.ReadinessProbe) {
		t.Fatalf("%s is probed on two ports, and only one is published", p.Name)
	}
	if get := probe.HTTPGet; get != nil {
		_, ok := client{url: p.url()}.get(get.Path)
		return ok
	}
	// Docker's proxy accepts a connection for a closed port too, so wait for a word from the server.
	conn, err := net.Dial("tcp", p.published)
	if err != nil {
		return false
	}
	defer conn.Close()
	fmt.Fprint(conn, "PING\r\n")
	_, err = conn.Read(make([]byte, 1))
	return err == nil
}
