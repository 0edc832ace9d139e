// Package browsertest drives headless Chromium for tests. A test that uses it
// also fails if the page logs an error or asks for anything beyond its own site.
package browsertest

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/archipel/archipel/internal/testenv"
)

// hangLimit ends a test whose page never reaches the state that it waits for. It is
// long enough that a busy machine does not reach it.
const hangLimit = 5 * time.Minute

// pollInterval is the time between two looks at something that sends no event.
const pollInterval = 20 * time.Millisecond

// Page is a browser's tab. Its selectors are CSS, and it waits for what they name.
type Page struct {
	t    *testing.T
	ctx  context.Context
	site string

	mu       sync.Mutex
	faults   []string
	expected []string
}

// Open starts a browser on a page, in a wide window.
func Open(t *testing.T, url string) *Page {
	t.Helper()
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(testenv.Tool(t, "chromium")), chromedp.NoSandbox, chromedp.DisableGPU,
		chromedp.Flag("accept-lang", "en-GB"), chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"))
	ctx, stopTimer := context.WithTimeout(context.Background(), hangLimit)
	ctx, stopBrowser := chromedp.NewExecAllocator(ctx, options...)
	ctx, closeTab := chromedp.NewContext(ctx)
	p := &Page{t: t, ctx: ctx, site: url}
	t.Cleanup(func() {
		closeTab()
		stopBrowser()
		stopTimer()
		p.reportFaults()
	})
	p.check(chromedp.Listen(ctx, p.recordFault))
	p.Resize(1440, 900)
	p.do(chromedp.Navigate(url))
	return p
}

func (p *Page) recordFault(event any) {
	p.mu.Lock()
	defer p.mu.Unlock()
	switch e := event.(type) {
	case *runtime.EventExceptionThrown:
		p.faults = append(p.faults, fmt.Sprintf("exception: %s %+v", e.ExceptionDetails.Text, e.ExceptionDetails.Exception))
	case *runtime.EventConsoleAPICalled:
		p.faults = append(p.faults, fmt.Sprintf("a call of console.%s", e.Type))
	case *log.EventEntryAdded:
		if e.Entry.Level == "error" {
			p.faults = append(p.faults, e.Entry.Text+" "+e.Entry.URL)
		}
	case *network.EventRequestWillBeSent:
		if url := e.Request.URL; !strings.HasPrefix(url, p.site) && !strings.HasPrefix(url, "data:") && !strings.HasPrefix(url, "blob:") {
			p.faults = append(p.faults, "a request for "+url)
		}
	}
}

// Expect excuses the errors that contain a text, such as the status of a refusal.
func (p *Page) Expect(text string) { p.expected = append(p.expected, text) }

func (p *Page) reportFaults() {
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, fault := range p.faults {
		if !slices.ContainsFunc(p.expected, func(text string) bool { return strings.Contains(fault, text) }) {
			p.t.Errorf("in the browser: %s", fault)
		}
	}
}

func (p *Page) check(err error) {
	p.t.Helper()
	if err != nil {
		p.t.Fatal(err)
	}
}

func (p *Page) do(steps ...chromedp.Action[chromedp.Void]) {
	p.t.Helper()
	p.check(chromedp.Do(p.ctx, steps...))
}

// Eval returns the value of a JavaScript expression, once the page has been painted.
func Eval[T any](p *Page, expression string) T {
	p.t.Helper()
	const painted = "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"
	value, err := chromedp.Run(p.ctx, chromedp.Evaluate[T](painted+".then(() => ("+expression+"))", chromedp.EvalAwaitPromise))
	p.check(err)
	return value
}

// Await waits until an expression is true.
func (p *Page) Await(expression string) {
	p.t.Helper()
	for deadline := time.Now().Add(hangLimit / 2); !Eval[bool](p, "!!("+expression+")"); time.Sleep(pollInterval) {
		if time.Now().After(deadline) {
			p.t.Fatalf("never true: %s\nThe page reads:\n%.1500s", expression, Eval[string](p, "document.body.innerText"))
		}
	}
}

// AwaitText waits until an element shows a text.
func (p *Page) AwaitText(selector, text string) {
	p.t.Helper()
	p.Await(fmt.Sprintf("(e => e?.checkVisibility() && (e.innerText ?? e.textContent).includes(%q))(document.querySelector(%q))", text, selector))
}

func (p *Page) visible(selector string) chromedp.CSS {
	p.t.Helper()
	p.Await(fmt.Sprintf("document.querySelector(%q)?.checkVisibility()", selector))
	return chromedp.CSS(selector)
}

// Text returns what an element shows.
func (p *Page) Text(selector string) string {
	p.t.Helper()
	return Eval[string](p, fmt.Sprintf("(e => e.innerText ?? e.textContent)(document.querySelector(%q))", p.visible(selector)))
}

// Count returns how many elements of a kind are shown now.
func (p *Page) Count(selector string) int {
	p.t.Helper()
	return Eval[int](p, fmt.Sprintf("[...document.querySelectorAll(%q)].filter(e => e.checkVisibility()).length", selector))
}

// Click clicks with the mouse, away from any bar that sticks to an edge.
func (p *Page) Click(selector string) {
	p.t.Helper()
	Eval[bool](p, fmt.Sprintf("(document.querySelector(%q).scrollIntoView({block: 'center'}), true)", p.visible(selector)))
	p.do(chromedp.Click(chromedp.CSS(selector)))
}

// ClickAt clicks at the point that an expression gives, as [x, y] in the window.
func (p *Page) ClickAt(expression string) {
	p.t.Helper()
	point := Eval[[2]float64](p, expression)
	p.do(chromedp.MouseClickXY(point[0], point[1]))
}

// Reload loads the page again.
func (p *Page) Reload() {
	p.t.Helper()
	p.do(chromedp.Reload())
}

// Press sends keys to whatever has the focus. A key's text comes with its going down, as from a
// keyboard, so that a page which handles the key is not also sent its text.
func (p *Page) Press(keys string) {
	p.t.Helper()
	for _, key := range keys {
		events := kb.Encode(key)
		if len(events) == 3 { // down, text and up
			events[0].Text = events[1].Text
			events = slices.Delete(events, 1, 2)
		}
		for _, event := range events {
			_, err := chromedp.Call(p.ctx, input.DispatchKeyEvent, *event)
			p.check(err)
		}
	}
}

// Set gives a field a value, or a menu the first option that starts with it.
func (p *Page) Set(selector, value string) {
	p.t.Helper()
	p.Await(fmt.Sprintf(`((field, text) => {
		const value = field.options ? [...field.options].find(o => o.text.startsWith(text))?.value : text;
		if (value === undefined) return false;
		field.value = value;
		field.dispatchEvent(new Event("input", {bubbles: true}));
		return field.dispatchEvent(new Event("change", {bubbles: true}));
	})(document.querySelector(%q), %q)`, p.visible(selector), value))
}

// Upload chooses a file in a field.
func (p *Page) Upload(selector, path string) {
	p.t.Helper()
	p.do(chromedp.SetUploadFiles(p.visible(selector), []string{path}))
}

// Download clicks, and returns the file of that name which the browser then saves.
func (p *Page) Download(selector, name string) []byte {
	p.t.Helper()
	folder := p.t.TempDir()
	_, err := chromedp.CallBrowser(p.ctx, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: folder})
	p.check(err)
	for p.Click(selector); ; time.Sleep(pollInterval) {
		if data, _ := os.ReadFile(filepath.Join(folder, name)); len(data) > 0 {
			return data
		}
		p.check(p.ctx.Err())
	}
}

// Resize sets the size of the window.
func (p *Page) Resize(width, height int64) {
	p.t.Helper()
	p.do(chromedp.EmulateViewport(width, height))
}

// AsPrinted lays the page out as on paper.
func (p *Page) AsPrinted() {
	p.t.Helper()
	_, err := chromedp.Call(p.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Media: "print"})
	p.check(err)
}

// PrintedPages returns how many sheets of A4 the page takes.
func (p *Page) PrintedPages() int {
	p.t.Helper()
	const width, height = 8.27, 11.69 // inches
	pdf, err := chromedp.Call(p.ctx, page.PrintToPDF, page.PrintToPDFParams{PaperWidth: width, PaperHeight: height})
	p.check(err)
	return len(regexp.MustCompile(`/Type /Page\b`).FindAll(pdf.Data, -1))
}

// CheckLayout fails the test if the page or a card overflows sideways, or a drawing's labels overlap or are cut off.
func (p *Page) CheckLayout() {
	p.t.Helper()
	for _, fault := range Eval[[]string](p, `[...document.querySelectorAll(".canvas > svg")].flatMap(drawing => {
		const frame = drawing.getBoundingClientRect();
		const labels = [...drawing.querySelectorAll("text")].map(text => [text.textContent, text.getBoundingClientRect()]);
		const meet = (a, b) => a.left < b.right - 1 && b.left < a.right - 1 && a.top < b.bottom - 1 && b.top < a.bottom - 1;
		const cut = a => a.left < frame.left - 1 || a.right > frame.right + 1 || a.top < frame.top - 1 || a.bottom > frame.bottom + 1;
		return labels.flatMap(([name, box], i) => [
			...cut(box) ? [name + " is cut off"] : [],
			...labels.slice(0, i).filter(other => meet(box, other[1])).map(other => name + " overlaps " + other[0]),
		]);
	}).concat([...document.querySelectorAll("html, .card")].filter(e => e.scrollWidth > e.clientWidth).map(e => e.tagName + " " + e.className + " is too wide"))`) {
		p.t.Error(fault)
	}
}
