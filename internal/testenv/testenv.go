// Package testenv finds the real parts that tests use: reference data, outside
// programs, the referee and archipel itself. A test that lacks one is skipped
// with the reason, or fails if CI is "true".
//
// It imports nothing of ours, so that any package's tests can use it.
package testenv

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"
)

// Root returns a path inside the checkout.
func Root(elem ...string) string {
	_, file, _, _ := runtime.Caller(0)
	return filepath.Join(filepath.Dir(file), "..", "..", filepath.Join(elem...))
}

// Shared returns a path inside the reference material, which is kept in the
// folder "shared" beside the checkout.
func Shared(t testing.TB, elem ...string) string {
	t.Helper()
	path := Root("..", "shared", filepath.Join(elem...))
	if _, err := os.Stat(path); err != nil {
		Missing(t, "reference material is missing: %v", err)
	}
	return path
}

// Tool returns the path of an installed program.
func Tool(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		Missing(t, "%s is not installed", name)
	}
	return path
}

// Missing ends a test that lacks something, and says what.
func Missing(t testing.TB, format string, args ...any) {
	t.Helper()
	if os.Getenv("CI") == "true" {
		t.Fatalf(format, args...)
	}
	t.Skipf(format, args...)
}
