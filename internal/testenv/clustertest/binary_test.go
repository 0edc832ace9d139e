//go:build unix

package clustertest

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/archipel/archipel/internal/testenv"
)

// archipel returns the binary, which has the race detector if the tests have.
func archipel(t testing.TB) string {
	if !race {
		return testenv.Archipel(t)
	}
	path := testenv.Root("bin", "test", "archipel-race")
	buildWithRace.Do(func() { build(t, path, "-race") })
	return path
}

var buildWithRace sync.Once

// archipelWithOtherVersions returns a binary that differs in one replacement, in the source of its wire versions.
func archipelWithOtherVersions(t testing.TB, from, to string) string {
	return archipelWith(t, testenv.Root("internal", "cluster", "wire", "version.go"), from, to)
}

// archipelWith returns a binary that differs in one replacement, in one source file.
func archipelWith(t testing.TB, original, from, to string) string {
	dir := t.TempDir()
	source, err := os.ReadFile(original)
	must(t, err)
	if !bytes.Contains(source, []byte(from)) {
		t.Fatalf("%s no longer has %q", original, from)
	}
	changed := filepath.Join(dir, "changed.go")
	must(t, os.WriteFile(changed, []byte(strings.Replace(string(source), from, to, 1)), 0o600))
	overlay, err := json.Marshal(map[string]map[string]string{"Replace": {original: changed}})
	must(t, err)
	must(t, os.WriteFile(filepath.Join(dir, "overlay.json"), overlay, 0o600))
	build(t, filepath.Join(dir, "archipel"), "-overlay="+filepath.Join(dir, "overlay.json"))
	return filepath.Join(dir, "archipel")
}

func build(t testing.TB, path, flag string) {
	cmd := exec.Command("go", "build", flag, "-buildvcs=false", "-o", path, testenv.Root("cmd", "archipel"))
	if flag != "-race" {
		cmd.Env = append(os.Environ(), "CGO_ENABLED=0")
	}
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
