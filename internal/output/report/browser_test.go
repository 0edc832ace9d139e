package report

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"github.com/archipel/archipel/internal/output/words"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/testenv"
	"github.com/archipel/archipel/internal/testenv/browsertest"
)

func open(t *testing.T, o *plan.Outcome) *browsertest.Page {
	path := filepath.Join(t.TempDir(), "report.html")
	if err := os.WriteFile(path, must(Render(o)), 0o600); err != nil {
		t.Fatal(err)
	}
	return browsertest.Open(t, "file://"+filepath.ToSlash(path))
}

func wantCounts(t *testing.T, page *browsertest.Page, want map[string]int) {
	t.Helper()
	for selector, n := range want {
		if got := page.Count(selector); got != n {
			t.Errorf("%d of %s are shown, want %d", got, selector, n)
		}
	}
}

func TestADispatcherReadsAReport(t *testing.T) {
	o := longestFirstPlan(t, testenv.Root("examples", "tram-closure.yaml"))
	o.Plan.Shortlist = &plan.Shortlist{Instructions: []int{0}}
	o.History = []plan.Sample{{Island: "a", Gain: 10}, {Island: "b", Gain: 5}, {Island: "b", Seconds: 1, Gain: 10, Migrated: true}}
	page := open(t, o)
	page.AwaitText("h1", "Tram T is closed between Station and Quarry")
	wantCounts(t, page, map[string]int{
		".map .canvas .closed": 1, `.network [stroke="#1B998B"].hit`: 1, ".target": 0, "[data-order]": len(o.Plan.Orders), ".vehicles li": 0,
		".history .canvas .island": 2, ".history .canvas .migrant": 1,
	})

	page.Click(".order-list label")
	wantCounts(t, page, map[string]int{".map .target": 1, ".diagram .target": 1})
	page.Press(kb.Escape)
	page.Click(".diagram .canvas .glyph circle")
	wantCounts(t, page, map[string]int{".order-list :checked": 1, ".map .target": 1})

	page.Click(".instructions summary")
	wantCounts(t, page, map[string]int{".vehicles li": len(o.Plan.Instructions)})
	page.Click(".shortlist label")
	wantCounts(t, page, map[string]int{".map .target": 1, ".diagram .target": 1})
	page.Press(kb.ArrowDown)
	wantCounts(t, page, map[string]int{".vehicles :checked": 1, ".map .target": 1, ".diagram .target": 1})
	page.Press(kb.Escape)
	wantCounts(t, page, map[string]int{".instructions :checked": 0, ".target": 0})
	page.Click(".diagram .canvas .glyph circle")
	wantCounts(t, page, map[string]int{".vehicles :checked": 1, ".map .target": 1})

	page.Set(".diagram select", "Line T: Northgate")
	page.AwaitText(".diagram .legend", "With no plan")
	wantCounts(t, page, map[string]int{".diagram .canvas .band": 2})

	page.Click(`[aria-label="Zoom out"]`)
	const view = `document.querySelector(".network").getAttribute("transform")`
	before := browsertest.Eval[string](page, view)
	if page.Press(kb.Tab + kb.ArrowLeft); browsertest.Eval[string](page, view) == before {
		t.Error("the keyboard does not move the map")
	}

	page.AsPrinted()
	sheets := newSheets(o)
	wantCounts(t, page, map[string]int{".sentence": 1, "[data-order]": len(o.Plan.Orders), ".sheet": len(sheets.Detours) + len(sheets.Spares), ".vehicles li": 0, "figure": 0, "button": 0})
}

func TestOnPaperTheOrdersAndEachSheetTakeAPage(t *testing.T) {
	for name, want := range map[string]int{
		"grenoble-no-reserve":     1 + 10,    // detours, with long names
		"strasbourg-tram-closure": 1 + 4 + 8, // detours and spare buses
	} {
		if got := open(t, fewOrders(t, name)).PrintedPages(); got != want {
			t.Errorf("%s takes %d pages, want %d", name, got, want)
		}
	}
}

func TestALongPlanFoldsMostOrdersAway(t *testing.T) {
	o := reference(t, "strasbourg-tram-closure")
	page := open(t, o)
	wantCounts(t, page, map[string]int{"[data-order]": 10, ".vehicles li": len(o.Plan.Instructions)})
	if pages, sheets := page.PrintedPages(), newSheets(o); pages >= len(sheets.Detours) {
		t.Errorf("the sheets do not share pages: %d for %d detours", pages, len(sheets.Detours))
	}
	page.AsPrinted()
	wantCounts(t, page, map[string]int{"[data-order]": len(o.Plan.Orders)})
}

func TestMarkupInANameStaysText(t *testing.T) {
	const name = `</script><img src=x onerror="alert(1)">&amp;`
	o := longestFirstPlan(t, testenv.Root("examples", "tram-closure.yaml"))
	for i := range o.Stops {
		o.Stops[i].Name = name
	}
	for i := range o.Routes {
		o.Routes[i].Name = name
	}
	o.Plan.Incidents, o.Plan.Warnings, o.Plan.DerivedFlexibility = []string{name}, []string{name}, name
	words.Describe(o)
	o.History = []plan.Sample{{Island: name}}
	page := open(t, o)
	for _, selector := range []string{".instructions summary", ".sheets summary", ".order-list label"} {
		page.Click(selector)
	}
	for _, selector := range []string{"h1", ".warnings", ".order-list li", ".steps", "h4", ".instructions li", ".groups", ".history .legend", ".diagram select", ".map .strong", ".diagram .strong"} {
		page.AwaitText(selector, name[:len("</script><img")])
	}
	if n := browsertest.Eval[int](page, `document.querySelectorAll("img").length`); n > 0 {
		t.Errorf("a name became %d elements", n)
	}
}

func TestAPlanWithNothingToDraw(t *testing.T) {
	page := open(t, &plan.Outcome{Plan: &plan.Plan{Search: plan.Search{StoppedBy: plan.StoppedByConvergence}}})
	page.AwaitText(".advice", "let the service run")
	page.AwaitText(".diagram", "Every line keeps to its timetable")
	page.CheckLayout()
}

func TestRealNetworksFitTheWindow(t *testing.T) {
	for _, name := range []string{"strasbourg-tram-closure", "mexico-three-closures"} {
		t.Run(name, func(t *testing.T) {
			o := longestFirstPlan(t, testenv.Shared(t, "scenarios", name+".yaml"))
			checkMarks(t, o)
			if size := len(must(Render(o))); size > 5e6 {
				t.Errorf("the report has %d bytes", size)
			}
			page := open(t, o)
			page.Await(`[...document.querySelectorAll("details")].every(d => d.open = true)`)
			for _, width := range []int64{1440, 360} {
				page.Resize(width, 800)
				page.CheckLayout()
				for _, row := range []string{`[data-index="0"]`, fmt.Sprintf(`[data-index="%d"]`, len(o.Plan.Instructions)-1), "[data-order]"} {
					page.Click(row + " label")
					page.CheckLayout()
				}
			}
		})
	}
}

func TestDetoursOnRealStreets(t *testing.T) {
	t.Setenv("XDG_CACHE_HOME", t.TempDir())
	for _, city := range testenv.CitiesWithRoads {
		t.Run(city, func(t *testing.T) {
			o := longestFirstPlan(t, testenv.ScenarioWithRoads(t, city))
			if size := len(must(Render(o))); size > 4e6 {
				t.Errorf("the report has %d bytes", size)
			}
			page := open(t, o)
			page.AwaitText(".map .credit", "© OpenStreetMap contributors")
			const offRoute = `[...document.querySelectorAll(".map .canvas :is(.shuttle, .diversion)")].map(p => p.getAttribute("d")).join("")`
			page.Await(offRoute + `.length > 0 && document.querySelector(".backdrop .street").getTotalLength() > 10000`)
			page.CheckLayout()

			page.Click(".order-list label")
			page.Await(offRoute + `.length === 0 && document.querySelector(".map .canvas .chosen") !== null`)
			page.CheckLayout()

			page.Click(".sheets summary")
			page.AwaitText(".sheets", " into ")
			page.AwaitText(".sheet .credit", "OpenStreetMap")
			page.CheckLayout()
		})
	}
}
