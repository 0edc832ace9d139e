//go:build unix

package console

import (
	"archive/zip"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"github.com/archipel/archipel/internal/testenv"
	"github.com/archipel/archipel/internal/testenv/browsertest"
	"github.com/archipel/archipel/internal/testenv/replay"
)

func TestANetworkIsSetUpFollowedReplacedAndDeleted(t *testing.T) {
	const stop, token = `<img src=x onerror=alert(1)>: #1`, "a-token-that-is-long-enough-to-use"
	source := replay.Start(t)
	source.Serve("08:00", replay.Closed("riverside"), replay.Late("1-east", "07:50", 9))
	page := startCoordinator(t, fewGenerations, "ARCHIPEL_API_TOKEN="+token, "ARCHIPEL_DESK_ALLOW_URLS=http://"+source.Host).open("")
	page.Expect("status of 401")
	page.Expect("status of 400")
	page.AwaitText("#login", "needs its token")
	if page.Count("main") > 0 {
		t.Error("the console shows before the token is given")
	}
	page.Press("wrong" + kb.Enter)
	page.AwaitText("#login", "That token was refused")
	page.Press(token + kb.Enter)

	feed, cut := millbrookWith(t, "Riverside", stop), filepath.Join(t.TempDir(), "cut.zip")
	if err := os.WriteFile(cut, must(os.ReadFile(feed))[:600], 0o666); err != nil {
		t.Fatal(err)
	}
	page.Click(`[href="#setup"]`)
	page.Set("[name=network]", "millbrook")
	page.Upload("[name=feeds]", cut)
	page.AwaitText("#setup .error", "cut.zip")
	page.Upload("[name=feeds]", feed)
	page.Upload("[name=demand]", testenv.Root("examples", "demand.csv"))
	page.Set("[name=spoken]", "Français")
	page.Set("[name=realtime]", "http://"+source.Host+"/updates")
	page.Await(`document.querySelector("[name=scenario]").value.includes("demand.csv")`)
	checkBothSizes(page)
	page.Click("[name=save]")
	page.AwaitText("[data-network=millbrook]", "/feeds/millbrook/alerts.pb")
	checkBothSizes(page)

	// The console speaks the network's language, since the reader has chosen none.
	page.Click("[data-network=millbrook] h2 a")
	page.AwaitText("#declare", "Nouvel incident")
	startDrill(page, "2026-03-10T08:00")
	page.AwaitText("#findings", "L’arrêt "+stop+" est fermé")
	page.AwaitText("#late", "1 véhicule en retard")
	page.AwaitText("#alerts", "1 info trafic")
	page.Await(`document.querySelector(".map .canvas .late") && document.querySelector(".map .canvas .alerted")`)
	checkBothSizes(page)
	page.Click("#findings li > button:not(.plain)")
	page.AwaitText("#incident h1", stop)
	page.AwaitText("#plan", "Plan de 8")
	if n := browsertest.Eval[int](page, `document.querySelectorAll("img").length`); n > 0 {
		t.Errorf("a name became %d elements", n)
	}

	page.Set("nav [name=language]", "English")
	page.Click(`nav [href="#networks"]`)
	page.Click(`[href="#setup=millbrook"]`)
	page.Upload(`[data-file="millbrook.zip"]`, millbrookWith(t, "20351231", "20260401"))
	page.Click("[name=save]")
	page.AwaitText("[data-network=millbrook] .notice", "The timetable ran out on 1 Apr 2026")

	page.Expect("status of 409")
	browsertest.Eval[bool](page, `(window.confirm = () => true, true)`)
	page.Click("[name=delete]")
	page.AwaitText("#networks .error", "has an open incident")
	page.Click(`nav [href="#history"]`)
	page.Click("#history [name=delete]")
	page.AwaitText("#history", "No incident")
	page.Click(`nav [href="#networks"]`)
	page.Click("#networks [name=delete]")
	page.AwaitText("#networks", "There is no network yet")
}

// millbrookWith returns the path of a zip of the example town, with one text replaced.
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
