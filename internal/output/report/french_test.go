package report

import (
	"regexp"
	"strings"
	"testing"

	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/output/words"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/testenv"
	"github.com/archipel/archipel/internal/testenv/browsertest"
)

// untranslated matches common English words, English times and numbers, a placeholder and a key.
var untranslated = regexp.MustCompile(`(?i)(^|[^\pL])(the|to|of|and|with|by|at|for|from|is|in|line|orders?|stops?|worth|spare|hold|skip|no|island)($|[^\pL])` +
	`|\d:\d\d|\d,\d{3}\b|\d\.\d|\{\w+\}|[a-z]\.[a-z]|\bNaN\b|undefined`)

// timesFit is true if each time in a column keeps to one line, and stays clear of the text beside it.
const timesFit = `[...document.querySelectorAll(".choices time, .steps > li > time")].filter(time => time.checkVisibility()).every(time => {
	const range = new Range(), beside = (time.closest(".when") ?? time).nextElementSibling;
	range.selectNodeContents(time);
	return range.getClientRects().length === 1 && range.getBoundingClientRect().right <= beside.getBoundingClientRect().left;
})`

// everyText lists what a page shows or reads aloud, whether or not it is folded away.
const everyText = `[...document.querySelectorAll("title, body :not(script, pre, noscript)")].flatMap(e => [
	...[...e.childNodes].filter(n => n.nodeType === Node.TEXT_NODE).map(n => n.data), e.getAttribute("aria-label") ?? "", e.getAttribute("title") ?? "",
])`

func TestAControllerReadsAReportInFrench(t *testing.T) {
	o := longestFirstPlan(t, testenv.Root("examples", "tram-closure.yaml"))
	p := o.Plan
	p.Street, p.Shortlist = &plan.Street{Gain: 7492, Low: -2200, High: 12500, Damage: 13500, Days: 16}, &plan.Shortlist{Instructions: []int{0, 1}}
	p.DemandEstimated, p.Search = true, plan.Search{StoppedBy: plan.StoppedByTimeLimit, Seconds: 1.5, Islands: 2, Evaluations: 1200}
	p.Warn(func(l language.Language) string { return l.Say("warning.orders_not_weighed") })
	o.History = []plan.Sample{{Island: "1", Gain: 1000}, {Island: "2", Gain: 5}, {Island: "2", Seconds: 1, Gain: 2000, Migrated: true}}
	o = words.Translate(o, "fr")
	o.Plan.Orders[0].Status, o.Plan.Orders[0].Replaces, o.Plan.WithdrawnOrders = plan.Changed, o.Plan.Orders[0].Text, o.Plan.Orders[:1]

	page := open(t, o)
	page.AwaitText("html:lang(fr) h1", "Tram T\u00a0: circulation interrompue entre Station et Quarry")
	page.AwaitText(".sentence", "coûte 13\u202f500 voyageurs-minutes\u00a0; le plan en récupère 7\u202f492 (55\u00a0%) en simulation")
	page.AwaitText(".diagram .canvas", "\u00a0h\u00a0")
	page.Await(`[...document.querySelectorAll("details")].every(d => d.open = true)`)
	for _, text := range browsertest.Eval[[]string](page, everyText) {
		if found := untranslated.FindString(text); found != "" {
			t.Errorf("%q in %q is not French", found, strings.TrimSpace(text))
		}
	}
	for _, layOut := range []func(){func() { page.Resize(360, 800) }, func() { page.Resize(1440, 900) }, page.AsPrinted} {
		layOut()
		page.CheckLayout()
		if !browsertest.Eval[bool](page, timesFit) {
			t.Error("a time does not fit its column")
		}
	}
}
