package scenario

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/testenv"
	"github.com/archipel/archipel/internal/testenv/gtfstest"
)

const disrupted = `
	entity {trip_update {trip {trip_id: "north"} stop_time_update {stop_sequence: 3 arrival {delay: 400}}}}
	entity {trip_update {trip {trip_id: "south" schedule_relationship: CANCELED}}}
	entity {alert {effect: NO_SERVICE informed_entity {route_id: "bus"} informed_entity {stop_id: "B"}}}`

func TestRealtimeIsTheStateAtNow(t *testing.T) {
	town := inTown(t, gtfstest.Town())
	town.files["rt.pb"] = string(gtfstest.Realtime(t, "08:02", disrupted))
	s := town.parse(t, "{feeds: town, realtime: rt.pb}")
	got := fmt.Sprintln(s.Network.Date, s.Now, s.Realtime.Matched, len(s.Predictions), len(s.Incidents[0].Section), s.Warnings)
	for _, in := range s.Incidents {
		got += in.Text + "\n"
	}
	if want := `2026-03-10 08:02:00 3 1 2 [rt.pb: 2 of 2 trip updates match the timetable; 1 of 1 alerts match the timetable, and 1 of them close a stop, a line or a trip]
Bus 2 is closed
Birch is closed
Tram 1, 08:20 to Alder, is cancelled
1 trip runs 7 min late
`; got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
	if _, err := Parse(t.Context(), "s.yaml", []byte("{feeds: town, realtime: rt.pb, date: 2026-03-20}"), town); err == nil || !strings.Contains(err.Error(), "stale") {
		t.Errorf("data ten days old gives %v", err)
	}
}

func TestLatenessIsSummedUp(t *testing.T) {
	const late = `entity {trip_update {trip {trip_id: %q} stop_time_update {stop_sequence: 3 arrival {delay: %d}}}}`
	for delays, want := range map[[2]int]string{
		{179, 60}:   "",
		{180, 179}:  "1 trip runs 3 min late",
		{180, 1250}: "2 trips run 3 min late or more, the worst by 21 min",
	} {
		town := inTown(t, gtfstest.Town())
		town.files["rt.pb"] = string(gtfstest.Realtime(t, "08:02", fmt.Sprintf(late+late, "north", delays[0], "south", delays[1])))
		got := ""
		for _, in := range town.parse(t, "{feeds: town, realtime: rt.pb}").Incidents {
			got += in.Text
		}
		if got != want {
			t.Errorf("delays of %v s give %q, want %q", delays, got, want)
		}
	}
}

func TestFollowKeepsUpWithTheFeed(t *testing.T) {
	town := inTown(t, gtfstest.Town())
	town.files["rt.pb"] = string(gtfstest.Realtime(t, "08:31", ""))
	text := incident("stop_closure, stops: [B], end: 8:30") + "  - {kind: delay, trip: south, stop: D, by: 1m}\nrealtime: rt.pb"
	if s := town.parse(t, text); s.Now.Clock() != "08:00" || len(s.Incidents) != 2 {
		t.Errorf("Parse gives %v with %d incidents", s.Now, len(s.Incidents))
	}
	if s, err := Follow(t.Context(), "s.yaml", []byte(text), town); err != nil || s.Now.Clock() != "08:31" || s.Incidents != nil {
		t.Errorf("Follow gives %+v, %v", s, err)
	}
}

func TestRealtimeFromAURL(t *testing.T) {
	message := gtfstest.Realtime(t, "08:02", disrupted)
	elsewhere := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if strings.Contains(fmt.Sprint(r.Header), "s3cret") {
			t.Error("the key followed a redirect to another server")
		}
		w.Write(message)
	}))
	defer elsewhere.Close()
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch {
		case r.Header.Get("Api-Key") != "s3cret":
			w.WriteHeader(http.StatusForbidden)
		case r.URL.Path == "/moved":
			http.Redirect(w, r, elsewhere.URL, http.StatusFound)
		case r.URL.Path == "/page":
			fmt.Fprint(w, "<!DOCTYPE html><p>Down for maintenance")
		case r.URL.Path == "/silent":
			<-r.Context().Done()
		case r.URL.Path == "/endless":
			for r.Context().Err() == nil {
				w.Write(make([]byte, 1<<20))
			}
		default:
			w.Write(message)
		}
	}))
	defer server.Close()
	disk := &Disk{Dir: t.TempDir()}
	if err := os.WriteFile(filepath.Join(disk.Dir, "town.zip"), gtfstest.Town().Zip(t), 0o666); err != nil {
		t.Fatal(err)
	}
	t.Setenv("TOWN_KEY", "s3cret")
	for _, c := range []struct{ path, key, timeout, want string }{
		{"/", "${TOWN_KEY}", "1m", "2 of 2 trip updates"},
		{"/moved", "s3cret", "1m", "2 of 2 trip updates"},
		{"/", "wrong", "1m", "403 Forbidden; give its API key"},
		{"/", "${NO_SUCH_KEY}", "1m", "NO_SUCH_KEY, which is not set"},
		{"/page", "s3cret", "1m", "is an HTML or XML page"},
		{"/silent", "s3cret", "1s", "no answer within 1s"},
		{"/endless", "s3cret", "1m", "larger than the limit of 64 MiB"},
	} {
		text := fmt.Sprintf("{feeds: town.zip, realtime: {url: '%s%s?key=s3cret', headers: {Api-Key: '%s'}, timeout: %s}}", server.URL, c.path, c.key, c.timeout)
		s, err := Parse(t.Context(), "s.yaml", []byte(text), disk)
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprint(s.Warnings)
		}
		if !strings.Contains(got, c.want) || strings.Contains(got, "s3cret") || err != nil && !input.IsBad(err) {
			t.Errorf("%s: got %s, want %s and no key", c.path, got, c.want)
		}
	}
}

func TestPublishedRealtime(t *testing.T) {
	disk := &Disk{Dir: testenv.Shared(t, "data")}
	for feed, want := range map[string]string{
		"bart-2019":        "72 of 91 trip updates match",
		"halifax-2025":     "509 of 510 trip updates match",
		"montpellier-2025": "belongs to another timetable, or another edition of it: 0 of its 465 trip updates match",
	} {
		city, _, _ := strings.Cut(feed, "-")
		s, err := Parse(t.Context(), "s.yaml", fmt.Appendf(nil, "{feeds: gtfs/%s.zip, realtime: realtime/%s-trip-updates.pb}", feed, city), disk)
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprint(s.Warnings)
		}
		if !strings.Contains(got, want) {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestASourceNamesItsFeed(t *testing.T) {
	disk := &Disk{Dir: t.TempDir()}
	for name, data := range map[string][]byte{
		"bus.zip": gtfstest.Town().Zip(t), "rail.zip": gtfstest.Town().Zip(t),
		"rt.pb": gtfstest.Realtime(t, "08:02", `entity {trip_update {trip {trip_id: "south" schedule_relationship: CANCELED}}}`),
	} {
		if err := os.WriteFile(filepath.Join(disk.Dir, name), data, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	for source, want := range map[string]string{
		"{url: rt.pb, feed: rail}":     "rail:south, not guessed",
		"{url: rt.pb, feed: rail.zip}": "rail:south, not guessed",
		"{url: rt.pb, feed: bus}":      "south, not guessed",
		"rt.pb":                        "south, guessed",
		"{url: rt.pb, feed: tram}":     `s.yaml:1: no feed is named "tram"`,
	} {
		s, err := Parse(t.Context(), "s.yaml", []byte("{feeds: [bus.zip, rail.zip], realtime: ["+source+"]}"), disk)
		got := fmt.Sprint(err)
		if err == nil {
			got = s.Network.Trips[s.Incidents[0].Trips[0]].ID + ", not guessed"
			if strings.Contains(fmt.Sprint(s.Warnings), "its ids fit the feeds bus and rail alike") {
				got = strings.Replace(got, "not ", "", 1)
			}
		}
		if !strings.HasPrefix(got, want) {
			t.Errorf("%s: got %s, want %s", source, got, want)
		}
	}
}
