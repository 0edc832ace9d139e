package testenv

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"
)

// Archipel returns the path of the archipel binary, built once from the checkout.
func Archipel(t testing.TB) string {
	t.Helper()
	path, err := buildArchipel()
	if err != nil {
		t.Fatal(err)
	}
	return path
}

var (
	buildArchipel = sync.OnceValues(func() (string, error) {
		if err := dependOnSources(); err != nil {
			return "", err
		}
		return build("archipel", Root("cmd", "archipel"))
	})
	buildReferee = sync.OnceValues(func() (string, error) {
		return build("referee", Root("..", "shared", "referee"))
	})
)

// build puts the program of a folder in bin/test. It gets there by a rename,
// since another package's tests may be running the last one.
func build(name, source string) (string, error) {
	if runtime.GOOS == "windows" {
		name += ".exe"
	}
	path := Root("bin", "test", name)
	fresh := fmt.Sprintf("%s.%d", path, os.Getpid())
	cmd := exec.Command("go", "build", "-C", source, "-buildvcs=false", "-o", fresh, ".")
	cmd.Env = append(os.Environ(), "CGO_ENABLED=0")
	if out, err := cmd.CombinedOutput(); err != nil {
		return "", fmt.Errorf("building %s: %w\n%s", name, err, out)
	}
	return path, os.Rename(fresh, path)
}

// dependOnSources looks at every source file. The go command sees what a test
// looks at, but not what its child processes read, and would otherwise repeat a
// cached result after the binary has changed.
func dependOnSources() error {
	return fs.WalkDir(os.DirFS(Root()), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && (path == "bin" || strings.HasPrefix(path, ".git")) {
			return fs.SkipDir
		}
		if err == nil && !entry.IsDir() {
			_, err = os.Stat(Root(filepath.FromSlash(path)))
		}
		if errors.Is(err, fs.ErrNotExist) {
			return nil
		}
		return err
	})
}

// firstRelease is the commit whose users' programs and data must keep working.
const firstRelease = "ded36a3"

// FirstRelease returns the path of the first release's binary, built from the checkout's history unless it has been before.
func FirstRelease(t testing.TB) string {
	t.Helper()
	name := "archipel-" + firstRelease
	if path, err := exec.LookPath(Root("bin", "test", name)); err == nil {
		return path
	}
	packed, err := exec.Command("git", "-C", Root(), "archive", "--format=zip", firstRelease).Output()
	if err != nil {
		Missing(t, "history", "git cannot give commit "+firstRelease)
	}
	source, path := t.TempDir(), ""
	files, err := zip.NewReader(bytes.NewReader(packed), int64(len(packed)))
	if err == nil {
		err = os.CopyFS(source, files)
	}
	if err == nil {
		path, err = build(name, filepath.Join(source, "cmd", "archipel"))
	}
	if err != nil {
		t.Fatal(err)
	}
	return path
}
