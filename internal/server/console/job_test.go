//go:build unix

package console

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"github.com/archipel/archipel"
	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/output"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/testenv"
	"github.com/archipel/archipel/internal/testenv/browsertest"
)

// takePlan stops the search that the page shows, once it has a gain.
func takePlan(page *browsertest.Page) {
	page.Await(`parseInt(document.querySelector(".score .gain")?.textContent) > 0`)
	page.Await(`document.querySelector(".progress .canvas .island")`)
	page.Click(".stop-job")
	page.AwaitText(".sentence", "the plan wins back")
}

func headline(p *plan.Plan) string { return language.English.Number(p.Headline().Gain) }

// rescored is the headline as the page's script writes it, with a true minus sign. A plan may lose once a part is unticked.
func rescored(p *plan.Plan) string { return strings.Replace(headline(p), "-", "−", 1) }

func downloadPlan(page *browsertest.Page) *plan.Plan {
	p := new(plan.Plan)
	return must(p, json.Unmarshal(page.Download(`[data-file="plan.json"]`, "plan.json"), p))
}

func TestUntickingAJobsOrders(t *testing.T) {
	page := startCoordinator(t).open("")
	page.AwaitText("#networks", "There is no network yet")
	browsertest.Eval[string](page, `get("networks").then(({networks}) => send("POST", "jobs", networks[0].example)).then(job => location.hash = jobAddress(job))`)
	page.AwaitText("#job h1", "Metro M is closed between Central and Ferry Gate until 08:30")
	takePlan(page)
	whole := downloadPlan(page)
	if shown := page.Text(".sentence .gain"); shown != headline(whole) || whole.Search.StoppedBy != plan.StoppedByInterrupt {
		t.Errorf("the page shows %s, and the file has %s from a search stopped by %s", shown, headline(whole), whole.Search.StoppedBy)
	}

	// The last order is unticked, and meanwhile no instruction can be.
	orderBox := fmt.Sprintf(`[data-order="%d"] [type=checkbox]`, len(whole.Orders)-1)
	page.Await(`[...document.querySelectorAll(".choices details")].every(d => d.open = true)`)
	page.Click(orderBox)
	page.AwaitText(".rescored", "Without 1 order")
	page.Reload()
	page.AwaitText(".rescored", "Without 1 order")
	page.Await(`[...document.querySelectorAll(".choices details")].every(d => d.open = true)`)
	fewer := downloadPlan(page)
	if shown := page.Text(".rescored .gain"); shown != rescored(fewer) || len(fewer.Instructions) >= len(whole.Instructions) {
		t.Errorf("the page shows %s, and the file has %s with %d of %d instructions", shown, rescored(fewer), len(fewer.Instructions), len(whole.Instructions))
	}
	if n := page.Count(".instructions [type=checkbox]:enabled"); n > 0 {
		t.Errorf("%d instructions can be unticked beside an order", n)
	}
	page.Click(orderBox)
	page.AwaitText(".rescored", "Untick an order")

	// A spare bus's last instruction is one that no other needs. It is unticked from the keyboard.
	last := 0
	for i, in := range whole.Instructions {
		if whole.Trips[in.Trip].Vehicle != "" {
			last = i
		}
	}
	page.Click(fmt.Sprintf(`.vehicles [data-index="%d"] label`, last))
	page.Await(`document.querySelector(".map .target") && document.querySelector(".diagram .target")`)
	page.Press(kb.Tab + " ")
	page.AwaitText(".rescored", "Without 1 instruction")
	less := downloadPlan(page)
	if shown := page.Text(".rescored .gain"); shown != rescored(less) || less.Gain == whole.Gain || len(less.Instructions) >= len(whole.Instructions) {
		t.Errorf("the page shows %s, and the file has %.1f with %d of %d instructions", shown, less.Gain, len(less.Instructions), len(whole.Instructions))
	}
	page.Click(fmt.Sprintf(`.vehicles [data-index="%d"] [type=checkbox]`, last))
	page.AwaitText(".rescored", "Untick an order")
	if report := page.Download(`[data-file="report.html"]`, "report.html"); !bytes.Contains(report, []byte(headline(whole))) {
		t.Error("the downloaded report lacks the gain")
	}

	page.Resize(360, 800)
	page.CheckLayout()
	page.Set("nav [name=language]", "Français")
	page.AwaitText(".verdict h1", "circulation interrompue entre Central et Ferry Gate")
	page.AwaitText(".sentence .gain", language.Language("fr").Number(whole.Headline().Gain))
	page.Set("nav [name=language]", "English")
	page.Click(`nav [href="#jobs"]`)
	page.AwaitText("#jobs", "wins back "+headline(whole))
	page.AwaitText("#workers", "The coordinator")
	page.CheckLayout()
	page.Click("#jobs [name=delete]")
	page.AwaitText("#jobs", "None yet")
}

// No request makes a real job fail, so here the API's answers are canned.
func TestAFailedJobShowsItsMessage(t *testing.T) {
	const (
		running = `{"id": "j", "name": "night.yaml", "state": "searching", "time_limit_seconds": 9, "seconds_left": 9, "gain": 0}`
		failed  = `{"id": "j", "name": "night.yaml", "state": "failed", "submitted": "2026-03-10T08:00:00Z", "error": "out of <b>memory</b>"}`
	)
	page := openCanned(t, cannedAPI(map[string]string{
		"cluster":       `{"coordinator": {"name": "c"}, "workers": [{"name": "w1", "islands": 8}, {"name": "w2", "idle": "it is too old"}], "redis": "down"}`,
		"networks":      `{"networks": []}`,
		"jobs":          `{"jobs": [` + failed + `]}`,
		"jobs/j":        running,
		"jobs/j/events": "event: progress\ndata: " + running + "\n\nevent: failed\ndata: " + failed + "\n\n",
	}))
	page.AwaitText("#health", "Redis is down")
	page.AwaitText("#workers", "w1\t8")
	page.AwaitText("#workers", "Takes no part: it is too old")
	page.AwaitText("#jobs", "out of <b>memory</b>")
	page.Click("#jobs a")
	page.AwaitText("#job .error", "out of <b>memory</b>")
}

// The answers are canned, so that the street's figures and the forecast's are known to differ.
func TestTheStreetGainIsTheHeadline(t *testing.T) {
	o := must(archipel.Evaluate(t.Context(), must(archipel.Load(t.Context(), testenv.Root("examples", "late-bus.yaml"))),
		must(archipel.ReadPlan(testenv.Root("examples", "late-bus.plan.json")))))
	files := must(o.Files())
	report := files[slices.IndexFunc(files, func(f archipel.File) bool { return f.Name == output.ReportName })]
	const done = `{"id": "j", "name": "late.yaml", "state": "done", "submitted": "2026-03-10T08:00:00Z", "gain": 537, "street_gain": 400, "files": []}`
	mux := cannedAPI(map[string]string{
		"cluster": `{"coordinator": {"name": "c"}, "workers": [], "redis": "none"}`, "networks": `{"networks": []}`,
		"jobs": `{"jobs": [` + done + `]}`, "jobs/j": done, "jobs/j/files/report.html": string(report.Data),
	})
	mux.HandleFunc("/v1/jobs/j/plan", func(w http.ResponseWriter, r *http.Request) {
		must(io.WriteString(w, map[string]string{"without_orders=0": `{"gain": 37, "street": {"gain": 10}}`, "without=0": `{"gain": 37}`}[strings.TrimSuffix(r.URL.RawQuery, "&language=en")]))
	})
	page := openCanned(t, mux)
	page.AwaitText("#jobs", "wins back 400 passenger-minutes on the street")
	page.Click("#jobs a")
	page.Click("[data-order] [type=checkbox]")
	page.AwaitText(".rescored", "Without 1 order, the plan wins back 10 passenger-minutes on the street: 390 less than 400.")
	page.Click("[data-order] [type=checkbox]")
	page.Click(".instructions summary")
	page.Click("[data-index] [type=checkbox]")
	page.AwaitText(".rescored", "Without 1 instruction, the plan wins back 37 passenger-minutes by the forecast: 500 less than 537.")
}

// cannedAPI serves the console, and an answer for each of some paths under /v1.
func cannedAPI(answers map[string]string) *http.ServeMux {
	mux := http.NewServeMux()
	mux.Handle("/", Handler())
	for path, answer := range answers {
		mux.Handle("/v1/"+path, text("application/json", answer))
	}
	return mux
}

func openCanned(t *testing.T, mux *http.ServeMux) *browsertest.Page {
	server := httptest.NewServer(mux)
	t.Cleanup(server.Close)
	page := browsertest.Open(t, server.URL+"/")
	page.Expect("/v1/desk") // which is not canned
	page.Click(`nav [href="#jobs"]`)
	return page
}
