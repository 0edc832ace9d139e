package watch

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/read/scenario"
	"github.com/archipel/archipel/internal/testenv"
	"github.com/archipel/archipel/internal/testenv/replay"
)

// story is a watch on Millbrook, polled by hand, and its control room.
type story struct {
	*testing.T
	server  *replay.Server
	watcher *watcher
	clock   time.Time
	told    []string
	planned Reading
	stamped time.Time
	refusal error
}

func newStory(t *testing.T) *story {
	s := &story{T: t, server: replay.Start(t), clock: replay.At("08:00")}
	t.Setenv("REALTIME_HOST", s.server.Host)
	s.watcher = &watcher{reader: newReader(testenv.Root("examples", "live.yaml")), handler: s}
	s.watcher.reader.patience = time.Hour
	return s
}

func (s *story) Say(news string)     { s.told = append(s.told, news) }
func (s *story) Warn(warning string) { s.told = append(s.told, "warning: "+warning) }

func (s *story) Plan(_ context.Context, r Reading) error {
	s.told, s.planned = append(s.told, "PLAN"), r
	return s.refusal
}

func (s *story) Restamp(at time.Time) error {
	s.stamped = at
	return nil
}

// expect polls once. Each line told must contain the corresponding text.
func (s *story) expect(lines ...string) {
	s.Helper()
	s.told = nil
	if err := s.watcher.poll(s.Context(), s.clock); err != nil || !slices.EqualFunc(s.told, lines, strings.Contains) {
		s.Fatalf("got %v and\n%s\nwant\n%s", err, strings.Join(s.told, "\n"), strings.Join(lines, "\n"))
	}
}

func (s *story) calmStart() {
	s.Helper()
	s.server.Serve("08:00")
	s.expect("08:00  Watching")
}

func TestDetection(t *testing.T) {
	for name, c := range map[string]struct {
		entities []replay.Entity
		want     []string
	}{
		"a slight delay":     {[]replay.Entity{replay.Late("1-east", "08:10", 3)}, nil},
		"beyond the horizon": {[]replay.Entity{replay.Late("1-east", "09:30", 9)}, nil},
		"a long delay": {
			[]replay.Entity{replay.Late("1-east", "08:10", 6)},
			[]string{"Line 1 has a gap of 16 min at School, where 10 min is planned", "Line 1, 08:10 to Station, is 6 min late at Hilltop", "until 08:48", "PLAN"},
		},
		"bunching": {
			[]replay.Entity{replay.Late("1-east", "08:00", 4), replay.Late("1-east", "08:10", 8)},
			[]string{"8 min late", "Line 1 is bunching: 2 min between two vehicles at Hilltop", "until 08:50", "PLAN"},
		},
		"a cancellation": {
			[]replay.Entity{replay.Cancelled("T-south", "08:18")},
			[]string{"cancelled", "Line T has a gap of 20 min at Northgate", "until 08:58", "PLAN"},
		},
		"a closure": {[]replay.Entity{replay.Closed("riverside")}, []string{"Riverside", "until 09:01", "PLAN"}},
	} {
		t.Run(name, func(t *testing.T) {
			s := newStory(t)
			s.calmStart()
			s.server.Serve("08:01", c.entities...)
			s.expect(c.want...)
		})
	}
}

func TestPlansOnlyForNews(t *testing.T) {
	s := newStory(t)
	s.calmStart()
	s.server.Serve("08:01", replay.Late("1-east", "08:30", 5))
	s.expect("gap of 15 min", "5 min late", "until 09:01", "PLAN")
	s.server.Serve("08:02", replay.Late("1-east", "08:30", 6))
	s.expect()
	s.server.Serve("08:03", replay.Late("1-east", "08:30", 7))
	s.expect("gap of 17 min", "7 min late", "until 09:03", "PLAN")
	s.server.Serve("08:04", replay.Late("1-east", "08:30", 4))
	s.expect("gap of 14 min", "4 min late", "until 09:04", "PLAN") // it has fallen, but not far enough to be over
	s.server.Serve("08:14", replay.Late("1-east", "08:30", 0))
	s.expect("No disturbance is left", "until 09:04", "PLAN")
	s.server.Serve("08:30", replay.Late("1-east", "08:30", 0))
	s.expect()
}

// serveEachMinute serves the same entities from one time up to, not at, another, and expects no news.
func (s *story) serveEachMinute(from, to string, entities ...replay.Entity) {
	s.Helper()
	for at := replay.At(from); at.Before(replay.At(to)); at = at.Add(time.Minute) {
		s.server.Serve(at.Format("15:04"), entities...)
		s.expect()
		if !s.stamped.Equal(at) {
			s.Fatalf("at %v the files are as of %v", at, s.stamped)
		}
	}
}

func TestUnchangedDataChangesNothing(t *testing.T) {
	s := newStory(t)
	trouble := []replay.Entity{replay.Late("1-east", "08:00", 9), replay.Cancelled("T-south", "08:18")}
	s.server.Serve("08:00", trouble...)
	s.expect("Watching", "cancelled", "gap of 20 min", "9 min late", "bunching", "Planning", "PLAN")
	s.serveEachMinute("08:01", "08:33", trouble...)
	s.server.Serve("08:50", trouble...)
	s.expect("No disturbance is left; the orders that were given run their course")
	s.serveEachMinute("08:51", "08:55", trouble...)
}

func TestATripThatIsNoNewsChangesNothing(t *testing.T) {
	s := newStory(t)
	trouble := []replay.Entity{replay.Closed("riverside"), replay.Cancelled("T-south", "07:58")}
	s.server.Serve("08:00", trouble...)
	s.expect("Watching", "Riverside", "cancelled", "Planning", "PLAN")
	s.serveEachMinute("08:01", "08:45", trouble[0], trouble[1], replay.Late("1-east", "08:30", 1))
	s.server.Serve("08:45", trouble...)
	s.expect("the trouble goes on beyond it", "until 09:45", "PLAN")
}

func TestAnEmptyOrShrunkenSourceIsBelievedOnlyAfterAWhile(t *testing.T) {
	s := newStory(t)
	closed, onTime := replay.Closed("riverside"), func(start string) replay.Entity { return replay.Late("1-east", start, 0) }
	s.server.Serve("08:00", closed, onTime("08:10"), onTime("08:20"), onTime("08:30"))
	s.expect("Watching", "Riverside", "Planning", "PLAN")
	s.server.Serve("08:10")
	s.expect("has become empty; its last good data stands for 5 min")
	s.server.Serve("08:11", closed, onTime("08:10"), onTime("08:20"), onTime("08:30"))
	s.expect("again")

	s.server.Serve("08:12", onTime("08:20"))
	s.expect("has lost most of its trip updates and alerts")
	s.server.Serve("08:13", replay.Cancelled("2-south", "08:52"))
	s.expect("cancelled", "gap", "Planning", "PLAN") // news in it counts at once
	if len(s.planned.Scenario.Incidents) != 2 {
		t.Errorf("the plan is for %+v, want the closure too", s.planned.Scenario.Incidents)
	}
	s.serveEachMinute("08:14", "08:17", replay.Cancelled("2-south", "08:52"))
	s.server.Serve("08:17", replay.Cancelled("2-south", "08:52"))
	s.expect("Over: Riverside", "Planning", "PLAN", "again")
}

// withSecondSource has the watch follow one more source, at an address.
func (s *story) withSecondSource(host string) {
	text := fmt.Sprintf("{feeds: %q, demand: %q, realtime: ['http://%s/', {url: 'http://%s/', timeout: 1h}]}",
		testenv.Root("examples", "millbrook"), testenv.Root("examples", "demand.csv"), s.server.Host, host)
	s.watcher.reader.path = filepath.Join(s.TempDir(), "live.yaml")
	if err := os.WriteFile(s.watcher.reader.path, []byte(text), 0o666); err != nil {
		s.Fatal(err)
	}
}

func TestAFailingSourceStandsForAWhile(t *testing.T) {
	for name, fail := range map[string]func(*replay.Server){
		"503":                          (*replay.Server).Fail,
		"belongs to another timetable": func(second *replay.Server) { second.Serve("08:01", replay.Late("ghost", "08:00", 1)) },
	} {
		s, second := newStory(t), replay.Start(t)
		s.withSecondSource(second.Host)
		s.server.Serve("08:00")
		second.Serve("08:00", replay.Closed("riverside"))
		s.expect("Watching", "Riverside", "Planning", "PLAN")
		fail(second)
		s.server.Serve("08:01", replay.Closed("baths"))
		s.expect(name, "Baths", "Planning", "PLAN")
		s.serveEachMinute("08:02", "08:16", replay.Closed("baths"))
		s.server.Serve("08:16", replay.Closed("baths"))
		s.expect("its last good data is out of date", "Over: Riverside", "Planning", "PLAN")
	}
}

func TestASlowSourceHoldsUpNoOther(t *testing.T) {
	silent := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() }))
	t.Cleanup(silent.Close)
	s := newStory(t)
	s.withSecondSource(silent.Listener.Addr().String())
	s.watcher.reader.patience = 10 * time.Millisecond
	s.server.Serve("08:00", replay.Closed("riverside"))
	for !slices.Contains(s.told, "PLAN") { // on a busy machine the other source is slow too
		if err := s.watcher.poll(t.Context(), s.clock); err != nil {
			t.Fatal(err)
		}
	}
	if want := silent.Listener.Addr().String() + "/: has not answered within 10ms"; !strings.Contains(fmt.Sprint(s.planned.Scenario.Warnings), want) {
		t.Errorf("the plan's warnings are %q", s.planned.Scenario.Warnings)
	}
}

func TestTimestampsStayFreshWhileEverySourceIsDown(t *testing.T) {
	s := newStory(t)
	s.server.Serve("08:00", replay.Closed("riverside"))
	s.expect("Watching", "Riverside", "Planning", "PLAN")
	s.server.Fail()
	s.expect("503")
	s.clock = s.clock.Add(40 * time.Minute)
	if s.expect(); !s.stamped.Equal(replay.At("08:40")) {
		t.Errorf("the files are as of %v", s.stamped)
	}
}

func TestRidesOutItsSource(t *testing.T) {
	s := newStory(t)
	s.server.Fail()
	s.expect("503")
	s.expect()
	s.server.ServeBytes([]byte("<html>Sorry</html>"))
	s.expect("HTML")
	s.server.Serve("08:00")
	s.expect("Watching", "again")

	s.clock = s.clock.Add(staleAfter + time.Second)
	s.expect("its timestamp no longer moves")
	s.server.Serve("07:00", replay.Closed("riverside"))
	s.expect("older than what came before")
	s.server.Serve("08:03")
	s.expect("again")
}

func TestOneWrongTimestampIsOutlived(t *testing.T) {
	s := newStory(t)
	s.calmStart()
	s.server.Serve("20:00")
	s.expect()
	s.server.Serve("08:01")
	s.expect("older")
	s.server.Serve("08:02")
	s.expect()
	s.server.Serve("08:03")
	s.expect("again")
}

func TestAFailedPlanIsTriedAgain(t *testing.T) {
	s := newStory(t)
	s.calmStart()
	s.refusal = errors.New("no coordinator")
	s.server.Serve("08:01", replay.Closed("riverside"))
	s.expect("Riverside", "Planning", "PLAN", "warning: no coordinator")
	s.expect("PLAN")
	s.refusal = nil
	s.expect("PLAN", "again")
	s.expect()
}

func TestAReadingKeepsItsRealtimeData(t *testing.T) {
	s := newStory(t)
	s.server.Serve("08:00", replay.Closed("riverside"))
	s.expect("Watching", "Riverside", "Planning", "PLAN")
	s.server.Fail()
	again, err := scenario.Follow(t.Context(), "live.yaml", s.planned.Text, s.planned.Files)
	if err != nil || len(again.Incidents) != 1 {
		t.Errorf("got %+v, %v", again, err)
	}
}

func TestABadScenarioEndsOnlyAWatchThatHasNotStarted(t *testing.T) {
	s := newStory(t)
	s.calmStart()
	s.watcher.reader.path = filepath.Join(t.TempDir(), "live.yaml")
	if err := os.WriteFile(s.watcher.reader.path, []byte("fedes: [x]"), 0o666); err != nil {
		t.Fatal(err)
	}
	s.expect("live.yaml:1: ")
	if err := Run(t.Context(), s.watcher.reader.path, time.Hour, s); !input.IsBad(err) {
		t.Errorf("got %v, want bad input", err)
	}
}
