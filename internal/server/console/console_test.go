//go:build unix

package console

import (
	"fmt"
	"testing"

	"github.com/archipel/archipel/internal/testenv"
	"github.com/archipel/archipel/internal/testenv/browsertest"
	"github.com/archipel/archipel/internal/testenv/clustertest"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// coordinator is a real one, alone, with a data folder.
type coordinator struct {
	*clustertest.Process
	t         *testing.T
	url       string
	env, args []string
}

// fewGenerations makes a coordinator's jobs end by themselves, however slow the machine.
const fewGenerations = "ARCHIPEL_SEARCH_GENERATIONS=20"

func startCoordinator(t *testing.T, env ...string) *coordinator {
	testenv.Tool(t, "chromium")
	address := "127.0.0.1:" + clustertest.FreePort(t)
	c := &coordinator{t: t, url: "http://" + address + "/", env: env}
	c.args = []string{"coordinator", "--islands=1", "--time-limit=30m", "--seed=1", "--listen=" + address, "--data=" + t.TempDir()}
	c.start()
	return c
}

func (c *coordinator) start() {
	c.Process = clustertest.Start(c.t, c.env, testenv.Archipel(c.t), c.args...)
	c.Await("msg=listening")
}

// open starts a browser on the console. Its first requests may come before the desk has opened.
func (c *coordinator) open(address string) *browsertest.Page {
	page := browsertest.Open(c.t, c.url)
	page.Expect("status of 503")
	if address != "" {
		browsertest.Eval[string](page, fmt.Sprintf("location.hash = %q", address))
	}
	return page
}

// addDemoCity sets it up as a new user would, and leaves the page on its desk.
func addDemoCity(page *browsertest.Page) {
	page.Click("[name=demo]")
	page.AwaitText("#network h1", "selmouth")
}

// startDrill sets the time of the form for a new incident.
func startDrill(page *browsertest.Page, at string) {
	page.Click("[name=drill]")
	page.Set("[name=drill_time]", at)
}

// clickPlace clicks the stop whose name the map shows.
func clickPlace(page *browsertest.Page, name string) {
	page.ClickAt(fmt.Sprintf(`(place => {
		const point = new DOMPoint(place.x, place.y).matrixTransform(document.querySelector(".map .network").getScreenCTM());
		return [point.x, point.y];
	})(loadNetwork.last.data.places.find(place => place.name === %q))`, name))
}

// checkBothSizes checks the layout in a small window and in a large one.
func checkBothSizes(page *browsertest.Page) {
	page.Resize(1280, 720)
	page.CheckLayout()
	page.Resize(1920, 1080)
	page.CheckLayout()
}
