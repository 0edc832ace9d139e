//go:build unix

package console

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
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
	"github.com/archipel/archipel/internal/testenv/clustertest"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// coordinator starts a real one, alone, and returns the console's address.
func coordinator(t *testing.T, env ...string) string {
	testenv.Tool(t, "chromium")
	p := clustertest.Start(t, env, testenv.Archipel(t), "coordinator", "--islands=1", "--time-limit=30m", "--listen=127.0.0.1:"+clustertest.FreePort(t))
	p.Await("msg=listening")
	return regexp.MustCompile(`url=(\S+)`).FindStringSubmatch(p.Output())[1] + "/"
}

// fewGenerations makes a coordinator's jobs end by themselves, however slow the machine.
const fewGenerations = "ARCHIPEL_SEARCH_GENERATIONS=20"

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

func TestADispatcherDeclaresAnIncidentAndTakesThePlan(t *testing.T) {
	page := browsertest.Open(t, coordinator(t))
	page.AwaitText("#workers", "The coordinator")
	page.Set("[name=route]", "M (metro)")
	page.Set("[name=from]", "Central")
	page.Set("[name=to]", "Ferry Gate")
	page.Click("[name=start]")
	page.AwaitText("#job h1", "Metro M is closed between Central and Ferry Gate until 09:00")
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
	page.Click("#back")
	page.AwaitText("#jobs", "wins back "+headline(whole))
	page.CheckLayout()
}

// The coordinator overrides the limit on orders, since two instructions need not win
// clearly on the street, and a plan with none would not show that their limit has arrived.
func TestTheFormsOtherChoicesReachThePlan(t *testing.T) {
	page := browsertest.Open(t, coordinator(t, fewGenerations, "ARCHIPEL_SEARCH_MAX_ORDERS=unlimited"))
	page.Await(`document.querySelector("[name=to]").value`)
	page.Upload("[name=feed]", millbrookWith(t, "", ""))
	page.Set("[name=route]", "1 (bus)")
	page.Upload("[name=survey]", testenv.Root("examples", "demand.csv"))
	page.Await(`document.querySelector("[name=scenario]").value.includes("demand.csv")`)
	page.Set("[name=from]", "Hilltop")
	page.Set("[name=to]", "Chapel")
	page.Set("[name=now]", "08:00")
	page.Set("[name=end]", "09:00")
	page.Set("[name=orders]", "5")
	page.Await(`document.querySelector("[name=scenario]").value.includes("max_orders: 5")`)
	page.Set("[name=most]", "2")
	page.Set("[name=seconds]", "900")
	for choice, want := range map[string]string{
		"The road is closed": "The road of Bus 1 is closed between Hilltop and Chapel",
		"It takes twice":     "Bus 1 is slowed between Hilltop and Chapel to 2 times",
	} {
		page.Set("[name=kind]", choice)
		page.Click("[name=start]")
		page.AwaitText(".verdict h1", want)
		if p := downloadPlan(page); p.Damage <= 0 || p.DemandEstimated || p.Actions < 1 || p.Actions > 2 {
			t.Errorf("%s: a damage of %.0f, %d instructions, and demand estimated: %v", choice, p.Damage, p.Actions, p.DemandEstimated)
		}
		page.Click("#back")
	}
	if limit := browsertest.Eval[int](page, `get("jobs").then(list => list.jobs[0].time_limit_seconds)`); limit != 900 {
		t.Errorf("the time limit is %d s", limit)
	}
}

func TestTheTokenIsAskedForAndSentWithEverything(t *testing.T) {
	const token = "a-token-that-is-long-enough-to-use"
	page := browsertest.Open(t, coordinator(t, "ARCHIPEL_API_TOKEN="+token))
	page.Expect("status of 401")
	page.AwaitText("#login", "needs its token")
	if page.Count("#home") > 0 {
		t.Error("the console shows before the token is given")
	}
	page.Press("wrong" + kb.Enter)
	page.AwaitText("#login", "That token was refused")
	page.Press(token + kb.Enter)
	page.Click("[name=example]")
	takePlan(page)
	if p := downloadPlan(page); p.Gain <= 0 {
		t.Errorf("the gain is %v", p.Gain)
	}
}

func TestAnUploadedNetworksNamesStayText(t *testing.T) {
	const name = `<img src=x onerror=alert(1)>: #1`
	page := browsertest.Open(t, coordinator(t, fewGenerations))
	page.Expect("status of 400")
	page.Await(`document.querySelector("[name=to]").value`)
	page.Upload("[name=feed]", millbrookWith(t, "Riverside", name))
	page.Set("[name=route]", "T (tram)")
	page.Set("[name=from]", "Market")
	page.Set("[name=to]", name)
	page.Set("[name=now]", "08:00")
	page.Set("[name=end]", "08:45")

	page.Click("#declare summary")
	page.Set("[name=scenario]", browsertest.Eval[string](page, `document.querySelector("[name=scenario]").value`)+"horizen: 5m\n")
	page.Click("[name=start]")
	page.AwaitText("#declare .error", `did you mean "horizon"`)

	page.Set("[name=spares]", "2")
	page.Click("[name=start]")
	page.AwaitText(".verdict h1", name)
	page.AwaitText(".sentence", "estimated demand")
	page.Click("#back")
	page.AwaitText("#jobs", name)
	page.AwaitText("#jobs", "estimated passenger-minutes")
	if n := browsertest.Eval[int](page, `document.querySelectorAll("img").length`); n > 0 {
		t.Errorf("a name became %d elements", n)
	}
}

// millbrookWith returns the path of a zip of the example town, with one stop renamed.
func millbrookWith(t *testing.T, old, name string) string {
	file := must(os.Create(filepath.Join(t.TempDir(), "millbrook.zip")))
	defer file.Close()
	archive := zip.NewWriter(file)
	defer archive.Close()
	for _, path := range must(filepath.Glob(testenv.Root("examples", "millbrook", "*.txt"))) {
		must(io.WriteString(must(archive.Create(filepath.Base(path))), strings.ReplaceAll(string(must(os.ReadFile(path))), old, name)))
	}
	return file.Name()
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
		must(io.WriteString(w, map[string]string{"without_orders=0": `{"gain": 37, "street": {"gain": 10}}`, "without=0": `{"gain": 37}`}[r.URL.RawQuery]))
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
	return browsertest.Open(t, server.URL+"/")
}
