//go:build linux

package test

import (
	"archive/zip"
	"bytes"
	"debug/elf"
	"debug/pe"
	"io/fs"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/archipel/archipel/internal/testenv"
)

// TestRelease builds one archive of each kind: every platform is a compilation from nothing.
func TestRelease(t *testing.T) {
	const version = "v9.8.7"
	dist, repository := t.TempDir(), shell{dir: testenv.Root()}
	repository.run(t, "go", "run", "./deploy/release", "-out", dist, "-for", "linux/"+runtime.GOARCH+",windows/amd64", version)
	sums := shell{dir: dist}.run(t, "sha256sum", "-c", "archipel_"+version+"_checksums.txt")
	if strings.Count(sums, ": OK") != 2 {
		t.Errorf("want two checksums:\n%s", sums)
	}

	t.Run("linux", func(t *testing.T) {
		name, elsewhere := "archipel_"+version+"_linux_"+runtime.GOARCH, t.TempDir()
		shell{dir: elsewhere}.run(t, "tar", "-xzf", filepath.Join(dist, name+".tar.gz"))
		user := shell{dir: filepath.Join(elsewhere, name)}
		if got := user.run(t, "./archipel", "version"); !strings.HasPrefix(got, "archipel "+version+" ") {
			t.Errorf("the version is %q", got)
		}
		binary, err := elf.Open(filepath.Join(user.dir, "archipel"))
		check(t, err)
		defer binary.Close()
		if slices.ContainsFunc(binary.Progs, func(p *elf.Prog) bool { return p.Type == elf.PT_INTERP }) {
			t.Error("the binary is not static")
		}
		user.run(t, "./archipel", "demo", "--islands", "1", "--generations", "3")
		checkPlan(t, filepath.Join(user.dir, "archipel-out"), nil)
		user.run(t, "./archipel", "evaluate", "examples/late-bus.yaml", "examples/late-bus.plan.json")
	})

	t.Run("windows", func(t *testing.T) {
		name := "archipel_" + version + "_windows_amd64"
		archive, err := zip.OpenReader(filepath.Join(dist, name+".zip"))
		check(t, err)
		defer archive.Close()
		content, err := fs.ReadFile(archive, name+"/archipel.exe")
		check(t, err)
		binary, err := pe.NewFile(bytes.NewReader(content))
		check(t, err)
		if binary.Machine != pe.IMAGE_FILE_MACHINE_AMD64 {
			t.Errorf("the binary is for machine %#x", binary.Machine)
		}
		_, err = fs.Stat(archive, name+"/docs/deploy.md")
		check(t, err)
	})
}
