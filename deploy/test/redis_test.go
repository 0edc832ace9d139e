//go:build linux

package test

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	apps "k8s.io/api/apps/v1"
	"sigs.k8s.io/kustomize/kyaml/yaml"

	"github.com/archipel/archipel/config"
	"github.com/archipel/archipel/internal/testenv"
)

// option returns the value that follows a flag in Redis's arguments.
func (m manifests) option(t *testing.T, flag string) string {
	t.Helper()
	args := m.container(redis).Args
	i := slices.Index(args, flag)
	if i < 0 {
		t.Fatalf("Redis is not given %s", flag)
	}
	return args[i+1]
}

func TestRedisKeepsItsDataOnAClaim(t *testing.T) {
	m := kustomize(t, "base")
	if m.option(t, "--appendonly") != "yes" || m.option(t, "--maxmemory-policy") != "noeviction" {
		t.Errorf("Redis may lose data: %q", m.container(redis).Args)
	}
	mount := m.container(redis).VolumeMounts[0]
	_, isClaimed := m.claims[m.volume(t, redis, mount.Name).PersistentVolumeClaim.ClaimName]
	if !isClaimed || mount.ReadOnly || mount.MountPath != m.option(t, "--dir") {
		t.Errorf("Redis does not write to its claim: %+v", mount)
	}
	if d := m.deployments[redis].Spec; *d.Replicas != 1 || d.Strategy.Type != apps.RecreateDeploymentStrategyType {
		t.Error("two Redis servers may write to the claim at once")
	}
}

func TestRedisHasRoomForWhatTheSettingsAllow(t *testing.T) {
	const liveMiB, buffersMiB, copiesOnDisk = 512, 1024, 5
	m := kustomize(t, "base")
	c := m.settings(t, coordinator, config.ForCoordinator)
	dataMiB, err := strconv.ParseInt(strings.TrimSuffix(m.option(t, "--maxmemory"), "mb"), 10, 64)
	check(t, err)
	resources, claim := m.container(redis).Resources, m.claims[redis].Spec.Resources
	for _, size := range []struct {
		what       string
		has, needs int64
	}{
		{"maxmemory", dataMiB, int64(c.Jobs.MaxKeptMiB + c.Desk.MaxFilesMiB + liveMiB)},
		{"the memory request", resources.Requests.Memory().Value() >> 20, dataMiB},
		{"the memory limit", resources.Limits.Memory().Value() >> 20, 2*dataMiB + buffersMiB},
		{"the claim", claim.Requests.Storage().Value() >> 20, copiesOnDisk * dataMiB},
	} {
		if size.has < size.needs {
			t.Errorf("%s is %d MiB; want at least %d", size.what, size.has, size.needs)
		}
	}
}

// Only Compose's Redis is backed up and restored in a test, so the pod's must be the same.
func TestRedisIsTheSameOnComposeAndKubernetes(t *testing.T) {
	var compose struct {
		Services map[string]struct{ Command []string }
	}
	check(t, yaml.Unmarshal([]byte(read(t, testenv.Root("deploy", "compose.yaml"))), &compose))
	butPassword := func(args []string) []string { return args[:slices.Index(args, "--requirepass")] }
	got, want := butPassword(compose.Services["redis"].Command), butPassword(kustomize(t, "base").container(redis).Args)
	if !slices.Equal(got, want) {
		t.Errorf("Compose runs %q, and Kubernetes %q", got, want)
	}
}
