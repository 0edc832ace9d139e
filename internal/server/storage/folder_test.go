package storage

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestAFolderKeepsAFileForEachRecord(t *testing.T) {
	f, ctx := Folder(filepath.Join(t.TempDir(), "new")), t.Context()
	wantKeys := func(want ...string) {
		t.Helper()
		if digests, err := f.Digests(ctx); err != nil || !slices.Equal(slices.Sorted(maps.Keys(digests)), want) {
			t.Errorf("the keys are %v, want %v: %v", digests, want, err)
		}
	}
	wantKeys()
	must(t, f.Write(ctx, "a/1", "", []byte("a long first text")))
	must(t, f.Write(ctx, "a/1", "", []byte("second")))
	must(t, f.Write(ctx, "b", "", nil))
	must(t, os.WriteFile(f.path("a/.half-written"), nil, 0o600))
	wantKeys("a/1", "b")
	if content, err := f.Read(ctx, "a/1"); string(content) != "second" {
		t.Errorf("read %q: %v", content, err)
	}
	must(t, f.Remove(ctx, "a/1"))
	must(t, f.Remove(ctx, "a/1"))
	wantKeys("b")
}

func TestAFolderIsLockedByOneAtATime(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new")
	unlock, err := Lock(dir)
	must(t, err)
	if _, err := Lock(dir); err == nil || !strings.Contains(err.Error(), "in use by another coordinator") {
		t.Errorf("a second lock gives %v", err)
	}
	must(t, unlock())
	unlock, err = Lock(dir)
	must(t, err)
	must(t, unlock())
	if _, err := Lock(filepath.Join(dir, "lock")); err == nil || !strings.Contains(err.Error(), "--data") {
		t.Errorf("a file in place of the folder gives %v", err)
	}
}
