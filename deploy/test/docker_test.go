//go:build linux

package test

import (
	"crypto/rand"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/archipel/archipel/internal/testenv"
)

// site is a copy of deploy/ with fresh secrets, and the two images.
type site struct {
	shell
	name              string // unique; it begins the name of all that the test makes in Docker
	image, redisImage string
}

func newSite(t *testing.T) site {
	t.Helper()
	s := newSiteWithoutImages(t)
	s.buildNode(t, s.image)
	buildImage(t, s.redisImage, redisContext(t))
	return s
}

func newSiteWithoutImages(t *testing.T) site {
	t.Helper()
	if out, err := exec.Command(testenv.Tool(t, "docker"), "info").CombinedOutput(); err != nil {
		testenv.Missing(t, "docker", "no engine answers: "+string(out))
	}
	testenv.Tool(t, "openssl")
	name := "archipeltest" + strings.ToLower(rand.Text()[:8])
	s := site{name: name, image: name + "-node", redisImage: name + "-redis"}

	root := t.TempDir()
	copyTo(t, filepath.Join(root, "bin"), testenv.Archipel(t))
	copyTo(t, root, testenv.Root(".dockerignore"))
	s.dir = filepath.Join(root, "deploy")
	copyTo(t, s.dir, testenv.Root("deploy", "Dockerfile"), testenv.Root("deploy", "compose.yaml"), testenv.Root("deploy", "settings"), testenv.Root("deploy", "networks"))
	s.follow(t, "deploy.md", "openssl rand")
	return s
}

func (s site) buildNode(t *testing.T, tag string, flags ...string) {
	t.Helper()
	buildImage(t, tag, append(flags, "-f", filepath.Join(s.dir, "Dockerfile"), "--target", "prebuilt", filepath.Dir(s.dir))...)
}

func TestImageIsForItsPlatformAndNotRoot(t *testing.T) {
	s := newSiteWithoutImages(t)
	for _, arch := range []string{"amd64", "arm64"} {
		tag := s.name + "-" + arch
		s.buildNode(t, tag, "--platform", "linux/"+arch)
		if got := docker(t, "inspect", "--format", "{{.Architecture}} {{.Config.User}}", tag); got != arch+" 65532:65532" {
			t.Errorf("the image for %s is %q", arch, got)
		}
	}
}

// secrets returns the variables in .env.
func (s site) secrets(t *testing.T) map[string]string {
	secrets := map[string]string{}
	for _, line := range strings.Fields(read(t, filepath.Join(s.dir, ".env"))) {
		name, value, _ := strings.Cut(line, "=")
		secrets[name] = value
	}
	return secrets
}

func docker(t *testing.T, args ...string) string {
	t.Helper()
	return shell{}.run(t, "docker", args...)
}

func logOf(t *testing.T, container string) string {
	t.Helper()
	return shell{}.script(t, "docker logs "+container+" 2>&1")
}

func buildImage(t *testing.T, tag string, args ...string) {
	t.Helper()
	docker(t, append([]string{"build", "--no-cache", "--force-rm", "-t", tag}, args...)...)
	t.Cleanup(func() { docker(t, "rmi", tag) })
}

// redisDockerfile gives /data the owner that it has in the official image.
const redisDockerfile = `FROM scratch
COPY root /
COPY --chown=999:1000 data /data
VOLUME /data
WORKDIR /data
`

// redisContext lays out this machine's redis-server, the programs that the manual
// runs beside it and their libraries, so that no image is pulled.
func redisContext(t *testing.T) string {
	t.Helper()
	dir, programs := t.TempDir(), []string{testenv.Tool(t, "redis-server")}
	for _, name := range []string{"redis-cli", "redis-check-rdb", "sh", "cat", "mv", "rm"} {
		path, err := exec.LookPath(name)
		check(t, err)
		programs = append(programs, path)
	}
	copyTo(t, filepath.Join(dir, "root", "usr", "bin"), programs...)
	var libraries []string
	for _, match := range regexp.MustCompile(`(/\S+) \(`).FindAllStringSubmatch(shell{}.run(t, "ldd", programs...), -1) {
		libraries = append(libraries, match[1])
	}
	slices.Sort(libraries)
	for _, library := range slices.Compact(libraries) {
		copyTo(t, filepath.Join(dir, "root", filepath.Dir(library)), library)
	}
	check(t, os.Mkdir(filepath.Join(dir, "data"), 0o755))
	check(t, os.WriteFile(filepath.Join(dir, "Dockerfile"), []byte(redisDockerfile), 0o644))
	return dir
}

func copyTo(t *testing.T, dir string, paths ...string) {
	t.Helper()
	check(t, os.MkdirAll(dir, 0o755))
	shell{}.run(t, "cp", append([]string{"-RL", "-t", dir}, paths...)...)
}
