//go:build !race

// These tests search often, which takes minutes under the race detector.

package api

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/archipel/archipel/internal/output"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/server/incidents"
	"github.com/archipel/archipel/internal/server/networks"
)

func TestOnlyWhatWasSentIsPublished(t *testing.T) {
	s := newDesk(t, millbrook(t))
	d, detour, shuttle := s.closureWithTwoOrders()
	publishes := func(when, alerts, trips string) {
		t.Helper()
		check(t, "the alerts "+when, alertsIn(s.feed("drill/alerts.pb")), alerts)
		check(t, "the trips "+when, tripsIn(s.feed("drill/trip-updates.pb")), trips)
		sheets := string(s.file(d.path + "/files/sheets.html"))
		for _, o := range []incidents.OrderView{d.order(detour), d.order(shuttle)} {
			if isInForce := o.State == incidents.Sent && !o.Spent; strings.Contains(sheets, o.Action) != isInForce {
				t.Errorf("%s, the sheets are wrong about %q", when, o.Action)
			}
		}
		for _, path := range want[networks.View](s, 200, "GET "+town, "").Feeds {
			check(t, "what a drill puts in "+path, s.feed(filepath.Base(path)).Entity, "[]")
		}
	}
	publishes("with proposals", "[]", "[]")
	d.marks(detour, incidents.Sent)
	publishes("with the detour sent", "["+d.order(detour).Message.Header+"]",
		"[2-south 08:02:00: eastfield library baths riverside quarry lock 2-south 08:12:00: eastfield library baths riverside quarry lock]")
	d.marks(shuttle, incidents.Sent).marks(detour, incidents.Withdrawn)
	publishes("with the shuttle in its place", "[Shuttle bus between Station and Quarry]",
		"[spare-1@08:21:25 08:08:00: station riverside quarry spare-1@08:34:50 08:21:25: quarry riverside station]")
	d.skipsTo("09:00")
	publishes("after its last run", "[]", "[]")
	check(t, "the feed's time", time.Unix(int64(s.feed("drill/alerts.pb").Header.GetTimestamp()), 0).UTC().Format("2006-01-02 15h"), "2026-03-10 08h")
	s.refuses(404, "alerts.pb", "GET /feeds/town/plan.json", "")
	s.refuses(404, "sheets.html", "GET "+d.path+"/files/plan.json", "")
}

func TestNamesAndNotesStayText(t *testing.T) {
	const markup, formula = "<img src=x>", `=1+1,"x"`
	s := newDesk(t, millbrook(t).Replace("stops.txt", ",Station,", ","+markup+","))
	d := s.open(atEight, lateBus, `"title": "</title>`+markup+`"`, `"by": "@Desk 1"`, `"note": `+toJSON(t, formula)).plans()
	d.marks(1, incidents.Sent, `"by": "`+markup+`"`, `"note": "-2\u0000\n+3"`)
	check(t, "the name", d.order(1).By, markup)
	if sheets := string(s.file(d.path + "/files/sheets.html")); strings.Contains(sheets, "<img") || !strings.Contains(sheets, "at &lt;img src=x&gt;") {
		t.Errorf("the sheets are %s", sheets)
	}
	rows := d.timeline("")
	check(t, "the first name and note", rows[1][5:], "['@Desk 1 '"+formula+"]")
	check(t, "the last", rows[len(rows)-1][5:], "["+markup+" '-2  +3]")
}

func (d *dispatcher) timeline(query string) [][]string {
	rows, err := csv.NewReader(bytes.NewReader(bytes.TrimPrefix(d.s.file(d.path+"/files/timeline.csv"+query), []byte("\ufeff")))).ReadAll()
	must(d.s.t, err)
	return rows
}

func TestAPastIncidentIsExportedAndReplayed(t *testing.T) {
	s := newDesk(t, millbrook(t))
	d := s.open(atEight, lateBus).plans()
	hold := d.marks(1, incidents.Sent).skipsTo("08:05").order(1)
	d.does("PATCH ", declaring(toJSON(t, d.Disturbances[0].Declared), `{"kind": "stop_closure", "stops": ["Market"]}`)).skipsTo("08:10")
	d.does("PATCH ", declaring(toJSON(t, d.Disturbances[0].Declared), `{"kind": "closure", "routes": ["2"]}`)).skipsTo("08:13").does("POST /end")

	var events []string
	for _, row := range d.timeline("")[1:] {
		events = append(events, row[0][11:16]+" "+row[2]+row[3])
	}
	check(t, "the table", events[4:], "[08:00 sent1 08:05 clock 08:05 amended 08:10 clock 08:10 amended 08:13 clock 08:13 ended 08:13 withdrawn1 08:13 returns 08:13 returns]")

	files := unzip(t, s.file(d.path+"/files/scenario.zip"))
	if first := replayed(t, files, "scenario.yaml"); len(first.Orders) != 1 || first.Orders[0].Action != hold.Action {
		t.Errorf("the replay orders %+v, and the desk had %+v", first.Orders, hold)
	}
	check(t, "as it went", evaluated(t, files, "as-it-went.yaml").Incidents,
		"[Market is closed from 08:05 until 08:10 Bus 1, 08:00 to Station, is held up for 4 min at Chapel Bus 2 is closed from 08:10 until 08:13]")
}

func TestTheDeskSpeaksFrench(t *testing.T) {
	s := newServer(t, briefSearches)
	want[networks.View](s, 201, "PUT "+town, s.setup(townText+"language: fr\n", millbrook(t)))
	d, detour, _ := s.closureWithTwoOrders()
	french := d.marks(detour, incidents.Sent).order(detour)
	check(t, "the title", d.Title, "Tram T\u00a0: circulation interrompue entre Station et Quarry")
	check(t, "the order", french.Subject, "Ligne 2 direction Lock, de 8\u00a0h\u00a012 à 8\u00a0h\u00a022")
	check(t, "the last event", d.Timeline[len(d.Timeline)-1].Label, fmt.Sprintf("Consigne %d transmise", detour))
	check(t, "the alerts", alertsIn(s.feed("drill/alerts.pb")), "["+french.Message.Header+"]")
	english := want[incidents.View](s, 200, "GET "+d.path+"?language=en", "").Orders[detour-1]
	check(t, "in English", english.Action, "after Baths, call at Riverside and Quarry, and rejoin at Lock, leaving out Meadows")
	for query, action := range map[string]string{"": french.Action, "?language=en": english.Action} {
		rows := d.timeline(query)
		if !strings.HasSuffix(rows[len(rows)-1][4], action) || !bytes.Contains(s.file(d.path+"/files/sheets.html"+query), []byte(action)) {
			t.Errorf("the table or the sheets lack %q", action)
		}
	}
	s.refuses(404, "n’existe pas", "GET /v1/desk/networks/other?language=fr", "")
}

func TestAJobsFilesComeInEitherLanguage(t *testing.T) {
	s := newDesk(t, millbrook(t))
	job := "/v1/jobs/" + s.open(atEight, lateBus).plans().Plan.Job
	english, french := want[plan.Plan](s, 200, "GET "+job+"/plan", ""), want[plan.Plan](s, 200, "GET "+job+"/plan?language=fr", "")
	check(t, "the order", french.Orders[0].Action, "attendre 3\u00a0min à l’arrêt Station")
	if french.Gain != english.Gain || *french.Street != *english.Street || *french.Orders[0].Worth != *english.Orders[0].Worth {
		t.Errorf("the figures go from %+v to %+v", english, french)
	}
	for _, name := range output.Names() {
		hasWords := slices.Contains([]string{"orders.csv", "report.html"}, name)
		if content := s.file(job + "/files/" + name + "?language=fr"); hasWords && !bytes.Contains(content, []byte(french.Orders[0].Action)) {
			t.Errorf("%s is not in French", name)
		}
	}
	check(t, "in English again", want[plan.Plan](s, 200, "GET "+job+"/plan?language=en", "").Orders[0].Action, english.Orders[0].Action)
	s.refuses(400, "language", "GET "+job+"/plan?language=xx", "")
}
