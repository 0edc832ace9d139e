//go:build linux

package test

import (
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/archipel/archipel/internal/testenv"
	"github.com/archipel/archipel/internal/testenv/clustertest"
)

// project is the real Compose file, running.
type project struct {
	site
	client
}

// TestCompose runs its steps in sequence: each starts from the cluster that the last one left,
// and its job shows that the workers which went through the last one's fault take new work.
func TestCompose(t *testing.T) {
	p := newProject(t)
	for _, step := range []struct {
		name string
		run  func(*testing.T)
	}{
		{"solve", p.solve},
		{"add workers during a job", p.addWorkers},
		{"cut one off and reconnect it", p.cutOff},
		{"kill one", p.kill},
		{"restart Redis", p.restartRedis},
		{"replace the workers one by one", p.replaceWorkers},
		{"set up networks", p.setUpNetworks},
		{"rotate the token, with a new coordinator and a new Redis", p.recreate},
		{"back up and restore", p.restore},
	} {
		if !t.Run(step.name, step.run) {
			t.Fatal(p.compose(t, "logs --no-color --tail 30"))
		}
	}
}

func newProject(t *testing.T) project {
	s, address := newSite(t), "127.0.0.1:"+clustertest.FreePort(t)
	if exec.Command("docker", "compose", "version").Run() != nil {
		testenv.Tool(t, "docker-compose")
	}
	s.env = []string{
		"COMPOSE_PROJECT_NAME=" + s.name, "IMAGE=" + s.image, "REDIS_IMAGE=" + s.redisImage, "PUBLISH=" + address,
		"PATH=" + filepath.Dir(testenv.Archipel(t)) + ":" + os.Getenv("PATH"),
	}
	p := project{s, client{"http://" + address, s.secrets(t)["ARCHIPEL_API_TOKEN"]}}
	t.Cleanup(func() { p.compose(t, "down --timeout 0 --volumes") })
	return p
}

func (p project) compose(t *testing.T, args string) string {
	t.Helper()
	return p.script(t, "docker compose "+args)
}

// workers returns the running ones, once the coordinator sees them all.
func (p project) workers(t *testing.T, want int) []string {
	t.Helper()
	containers := strings.Fields(docker(t, "ps", "-q",
		"--filter", "label=com.docker.compose.project="+p.name, "--filter", "label=com.docker.compose.service=worker"))
	if len(containers) != want {
		t.Fatalf("%d workers are running; want %d", len(containers), want)
	}
	p.awaitWorkers(t, containers)
	return containers
}

func (p project) solve(t *testing.T) {
	p.follow(t, "deploy.md", "--scale worker=3")
	p.workers(t, 3)
	if _, ok := (client{url: p.url}).get("/v1/cluster"); ok {
		t.Error("the API answers without the token")
	}
	// On a busy machine, the manual's few seconds may pass before any worker has joined. The next steps check that they do.
	p.follow(t, "deploy.md", "archipel demo")
	checkScore(t, filepath.Join(p.dir, "archipel-out"))
}

func (p project) addWorkers(t *testing.T) {
	p.compose(t, "up -d --scale worker=1")
	p.workers(t, 1)
	j := p.startJob(t)
	j.awaitIslands(t, 2)
	p.compose(t, "up -d --scale worker=3")
	j.finish(t, p.workers(t, 3))
}

func (p project) cutOff(t *testing.T) {
	workers, network := p.workers(t, 3), p.name+"_default"
	j := p.startJob(t)
	j.awaitIslands(t, 4)
	reconnected := losesRedis(t, workers[0])
	docker(t, "network", "disconnect", network, workers[0])
	p.awaitWorkers(t, workers[1:])
	docker(t, "network", "connect", "--alias", "archipel-gossip", network, workers[0])
	reconnected()
	j.finish(t, p.workers(t, 3))
}

func (p project) kill(t *testing.T) {
	workers := p.workers(t, 3)
	j := p.startJob(t)
	j.awaitIslands(t, 4)
	docker(t, "rm", "--force", workers[0])
	j.finish(t, workers)
	p.workers(t, 2)
}

func (p project) restartRedis(t *testing.T) {
	workers := p.workers(t, 2)
	j := p.startJob(t)
	j.awaitIslands(t, 3)
	first, second := losesRedis(t, workers[0]), losesRedis(t, workers[1])
	p.compose(t, "restart redis")
	first()
	second()
	await(t, p.client, "/v1/cluster", "Redis is up", func(c struct{ Redis string }) bool { return c.Redis == "up" })
	j.finish(t, workers)
}

func (p project) replaceWorkers(t *testing.T) {
	old := p.workers(t, 2)
	j := p.startJob(t)
	j.awaitIslands(t, 3)
	p.follow(t, "operating.md", "for old in")
	fresh := p.workers(t, 2)
	if slices.Contains(old, fresh[0]) || slices.Contains(old, fresh[1]) {
		t.Fatalf("%v have not all been replaced: %v", old, fresh)
	}
	j.finish(t, slices.Concat(old, fresh))
}

// setUpNetworks sets one up through the API, and leaves another in the settings for the next coordinator.
func (p project) setUpNetworks(t *testing.T) {
	p.putNetwork(t, "uploaded")
	check(t, os.WriteFile(filepath.Join(p.dir, "networks", "gtfs.zip"), timetable(t), 0o644))
	p.script(t, "echo 'feeds: [gtfs.zip]' > networks/city.yaml")
	p.follow(t, "deploy.md", "ARCHIPEL_DESK_NETWORKS=")
}

// recreate removes both containers first, so that only the volume can have kept anything.
func (p project) recreate(t *testing.T) {
	before := await(t, p.client, "/v1/jobs", "the jobs are listed", func(l jobList) bool { return len(l.Jobs) > 0 })
	p.script(t, "sed -i s/_API_TOKEN=/_API_SPARE_TOKEN=/ .env; echo ARCHIPEL_API_TOKEN=the-next-token >> .env")
	p.compose(t, "rm --stop --force coordinator redis")
	p.compose(t, "up -d coordinator redis")
	for _, c := range []client{{p.url, "the-next-token"}, p.client} {
		await(t, c, "/v1/jobs", "the finished jobs are back", func(l jobList) bool { return len(l.Jobs) == len(before.Jobs) })
	}
	p.awaitNetworks(t, "city", "uploaded")
	p.startJob(t).finish(t, p.workers(t, 2))
}

func (p project) restore(t *testing.T) {
	p.follow(t, "operating.md", "compose exec -T redis redis-cli --rdb")
	if answer, ok := p.send(http.MethodDelete, "/v1/desk/networks/uploaded", "", nil); !ok {
		t.Fatal(answer)
	}
	p.putNetwork(t, "later")
	p.follow(t, "operating.md", "compose stop coordinator")
	p.awaitNetworks(t, "city", "uploaded")
}

// losesRedis returns a function that waits until a node has since lost Redis and found it again.
func losesRedis(t *testing.T, container string) (wait func()) {
	earlier := len(logOf(t, container))
	return func() {
		t.Helper()
		clustertest.Eventually(t, "a worker loses Redis and finds it again", func() bool {
			_, since, _ := strings.Cut(logOf(t, container)[earlier:], "Redis fails")
			return strings.Contains(since, "Redis answers")
		})
	}
}
