//go:build unix

package console

import (
	"bytes"
	"fmt"
	"io"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"testing"

	rt "github.com/MobilityData/gtfs-realtime-bindings/golang/gtfs"
	"google.golang.org/protobuf/proto"

	"github.com/chromedp/chromedp/kb"

	"github.com/archipel/archipel/internal/testenv/browsertest"
)

// decide presses one of an order's buttons, and waits until the order is in a state and the page takes clicks again.
func decide(page *browsertest.Page, order, button, state string) {
	page.Await(`!document.querySelector(".settling")`)
	page.Click(fmt.Sprintf(`[data-number="%s"] [name=%s]`, order, button))
	page.Await(fmt.Sprintf(`document.querySelector('[data-number="%s"][data-state=%s]') && !document.querySelector(".settling")`, order, state))
}

// firstOrder returns the number of the first order that a selector finds.
func firstOrder(page *browsertest.Page, selector string) string {
	return page.Text(selector + " .order-number")
}

// gain returns the forecast's figure in a row of the gains, once that is up to date.
func gain(page *browsertest.Page, row string) int {
	text := page.Text(".gains:not(.stale) ." + row + " td:last-child")
	return must(strconv.Atoi(strings.NewReplacer(",", "", "−", "-").Replace(text)))
}

// alerts returns the headers in a published feed.
func (c *coordinator) alerts(path string) (headers []string) {
	response := must(http.Get(c.url + path))
	defer response.Body.Close()
	feed := new(rt.FeedMessage)
	for _, e := range must(feed, proto.Unmarshal(must(io.ReadAll(response.Body)), feed)).Entity {
		headers = append(headers, e.Alert.HeaderText.Translation[0].GetText())
	}
	return headers
}

func TestAWholeIncidentWithARestartInTheMiddle(t *testing.T) {
	const feed, remark = "feeds/selmouth/drill/alerts.pb", `<img src=x onerror=alert(1)> by radio`
	c := startCoordinator(t, fewGenerations)
	page := c.open("")
	addDemoCity(page)
	page.Set("nav [name=by]", "Desk <b>2</b>")
	startDrill(page, "2026-03-10T07:45")
	page.AwaitText("#clock", "07:45")

	// The incident is entered from the keyboard alone, and its cost shows before it is opened.
	browsertest.Eval[bool](page, `(document.activeElement.blur(), true)`)
	page.Press("n" + kb.Tab + "m" + kb.Enter + "centr" + kb.Enter + "gate" + kb.Enter + "8h30")
	page.AwaitText(".cost:not(.stale)", "Metro M is closed between Central and Ferry Gate until 08:30")
	cost := page.Text(".cost .damage")
	checkBothSizes(page)
	page.Press(kb.Enter)
	shuttle := firstOrder(page, "#proposed [data-kind=shuttle]")
	if shown := page.Text(".gains .damage td:last-child"); shown != cost || len(c.alerts(feed)) > 0 {
		t.Errorf("the cost went from %s to %s, and %q is published before anything is sent", cost, shown, c.alerts(feed))
	}

	// Taking an order out, and changing it, each show a new gain.
	whole := gain(page, "planned")
	decide(page, shuttle, "take_out", "withdrawn")
	if without := gain(page, "planned"); without >= whole {
		t.Errorf("without a shuttle the gain goes from %d to %d", whole, without)
	}
	page.Click("#past summary")
	decide(page, shuttle, "propose", "proposed")
	page.Click(fmt.Sprintf(`[data-number="%s"] [name=edit]`, shuttle))
	page.Set("#editor [name=until]", "08:12")
	page.AwaitText("#editor .cost:not(.stale)", "the gain goes from")
	checkBothSizes(page)
	page.Click("[name=confirm]")
	page.AwaitText("#timeline", "Order "+shuttle+" changed")
	if shorter := gain(page, "planned"); shorter >= whole {
		t.Errorf("with a shorter shuttle the gain goes from %d to %d", whole, shorter)
	}

	// A second dispatcher sees what the first sends, and cannot end the incident without having seen it.
	other := c.open(browsertest.Eval[string](page, "location.hash"))
	other.Expect("status of 409")
	other.Click("[name=end]")
	other.AwaitText("#editor", "End the incident")
	page.Set("[name=note]", remark)
	decide(page, shuttle, "send", "sent")
	other.AwaitText("#timeline", remark)
	other.Click("[name=confirm]")
	other.AwaitText("#editor .error", "Desk <b>2</b> has changed this meanwhile")
	other.Click("[name=cancel]")
	refused := firstOrder(other, "#proposed")
	refusedWords := other.Text("#proposed .action")
	decide(other, refused, "refuse", "refused")
	page.AwaitText("#past", "(1)")
	message, sentWords := page.Text("#published li b"), page.Text("#sent .action")
	if got := c.alerts(feed); !slices.Equal(got, []string{message}) || gain(page, "sent") <= 0 {
		t.Errorf("the feed has %q, the page has %q, and the sent order gains %d", got, message, gain(page, "sent"))
	}

	for _, p := range []*browsertest.Page{page, other} {
		p.Expect("net::ERR_")
	}
	c.Kill()
	page.AwaitText("main > .error", "may be out of date")
	c.start()
	page.Await(`!document.querySelector("main > .error").textContent`)
	other.Reload()
	other.AwaitText("#sent", remark)
	if got := c.alerts(feed); !slices.Equal(got, []string{message}) {
		t.Errorf("after the restart the feed has %q", got)
	}

	page.Click("[name=forward]")
	page.Press(kb.Enter)
	page.AwaitText("#clock", "07:5")
	page.AwaitText("#timeline", "clock put forward")
	page.Click("[name=extend]")
	page.Press("+20" + kb.Enter)
	page.AwaitText("#incident h1", "until 08:50")
	page.AwaitText("#plan", "Plan again")
	page.Click("[name=plan]")
	page.Await(`document.querySelectorAll("#timeline [data-kind=planned]").length === 2`)
	if got := page.Text("#sent"); page.Count("#sent .order") != 1 || !strings.Contains(got, sentWords) {
		t.Errorf("after planning again, the orders in force are %q", got)
	}
	if got := page.Text("#proposed"); strings.Contains(got, refusedWords) {
		t.Errorf("%q was refused, and the proposals are %q", refusedWords, got)
	}
	checkBothSizes(page)

	page.Click("#published a")
	page.AwaitText(".handout", "Order "+shuttle)
	page.AwaitText(".handout .spare", "DRILL")
	page.Click("#sheets a.button")
	page.Set("nav [name=language]", "Français")
	page.AwaitText("#sent", "Bus de réserve")
	page.AwaitText("#incident h1", "jusqu’à 8\u00a0h\u00a050")
	checkBothSizes(page)
	page.Click("[name=end]")
	page.AwaitText("#editor", "dépôt")
	page.Click("[name=confirm]")
	other.AwaitText("#returns", "All vehicles of line M: run the whole line again")
	other.AwaitText("#returns", "depot")
	other.Resize(360, 800)
	other.CheckLayout()

	other.Click(`nav [href="#history"]`)
	other.AwaitText("#history", "Metro M is closed")
	checkBothSizes(other)
	id := strings.TrimPrefix(browsertest.Eval[string](page, "location.hash"), "#incident=")
	if table := other.Download(`[data-file="timeline.csv"]`, "selmouth-"+id+"-timeline.csv"); !bytes.Contains(table, []byte("Desk <b>2</b>,"+remark)) {
		t.Errorf("the timeline is %s", table)
	}
	if n := browsertest.Eval[int](page, `document.querySelectorAll("img").length`); n > 0 {
		t.Errorf("a note became %d elements", n)
	}
}

func TestALateAnswerToOneEditorLeavesTheNextOpen(t *testing.T) {
	page := startCoordinator(t, fewGenerations).open("")
	addDemoCity(page)
	startDrill(page, "2026-03-10T07:45")
	page.AwaitText("#clock", "07:45")
	browsertest.Eval[bool](page, `(document.activeElement.blur(), true)`)
	page.Press("n" + kb.Tab + "m" + kb.Enter + "centr" + kb.Enter + "gate" + kb.Enter + "8h30")
	page.AwaitText(".cost:not(.stale)", "Metro M is closed")
	page.Press(kb.Enter)
	firstOrder(page, "#proposed")

	// The answer to a change is held back, while the stream brings its result.
	browsertest.Eval[bool](page, `(real => (window.fetch = async (url, options) => {
		const response = await real(url, options);
		if (options?.method === "PATCH") await new Promise(resolve => window.release = resolve);
		return response;
	}, true))(window.fetch)`)
	page.Click("[name=forward]")
	page.Press(kb.Enter)
	page.AwaitText("#timeline", "clock put forward")
	page.Click("[name=end]")
	page.AwaitText("#editor", "End the incident")
	browsertest.Eval[string](page, `document.querySelector("[name=note]").value = "emptied by the answer"`)
	page.Await(`window.release !== undefined`)
	browsertest.Eval[bool](page, `(window.release(), true)`)
	page.Await(`document.querySelector("[name=note]").value === ""`)
	if page.Count("#editor form") != 1 {
		t.Error("the answer has closed an editor that was opened after it was asked for")
	}
}

func TestEveryKindOfDisturbanceIsEnteredAndCosted(t *testing.T) {
	page := startCoordinator(t).open("")
	addDemoCity(page)
	startDrill(page, "2026-03-10T07:45")
	enter := func(kind, want string, steps func()) {
		page.Set("[name=kind]", kind)
		steps()
		page.AwaitText(".cost:not(.stale)", want)
		page.Click("[name=another]")
	}
	click := func(names ...string) func() {
		return func() {
			for _, name := range names {
				clickPlace(page, name)
			}
		}
	}
	// keys types from the field after the kind.
	keys := func(text string) func() {
		return func() {
			browsertest.Eval[bool](page, `(document.querySelector("[name=kind]").focus(), true)`)
			page.Press(kb.Tab + text)
		}
	}
	vehicle := func(line string) func() {
		return func() {
			keys(line + kb.Enter + kb.ArrowDown)()
			page.Await(`document.querySelector("[data-field=vehicle] [role=option]")`)
			page.Press(kb.ArrowDown + kb.ArrowDown + kb.Enter)
		}
	}
	enter("Line closed", "Metro M is closed between Larkfield and University until 08:45", click("Larkfield", "University"))
	enter("Road closed", "The road of Bus 3 is closed between Saltmarket and Almond Grove", click("Saltmarket", "Almond Grove"))
	enter("Slow running", "Bus 2 is slowed to 2 times the running time", keys("2"+kb.Enter))
	enter("Stop closed", "Opera and Stadium are closed", click("Opera", "Stadium"))
	enter("Crowd", "1,000 more passengers an hour come to Infirmary", keys("INFÏRM"+kb.Enter))
	enter("Vehicle held up", "is held up for 10 min at", vehicle("m"))
	enter("Trip cancelled", "is cancelled", vehicle("1"))
	page.Click("[name=open]")
	page.AwaitText("#timeline", "is cancelled")

	page.Click("[name=amend]")
	page.Click(".kept-list button")
	page.Set("[name=title]", "A bad morning")
	page.Click("[name=confirm]")
	page.AwaitText("#incident h1", "A bad morning")
	if got := page.Text("#timeline li"); strings.Contains(got, "Larkfield and") || !strings.Contains(got, "Almond Grove") {
		t.Errorf("without the first disturbance, the incident is %q", got)
	}
}
