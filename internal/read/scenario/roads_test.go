package scenario

import (
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/archipel/archipel/internal/testenv"
	"github.com/archipel/archipel/internal/testenv/gtfstest"
	"github.com/archipel/archipel/internal/testenv/osmtest"
	"github.com/archipel/archipel/internal/transit"
)

// withStreets gives the town a street from Alder to Cèdre, and a loop by Market and Elm. Dogwood has none.
func withStreets(t testing.TB) memory {
	streets := osmtest.Draw("")
	for node, at := range map[rune]transit.Position{
		'a': {Lat: 47.999, Lon: 7}, 'b': {Lat: 48.009, Lon: 7}, 'c': {Lat: 48.019, Lon: 7}, 'm': {Lat: 48.009, Lon: 7.01}, 'e': {Lat: 48.019, Lon: 7.01},
	} {
		streets.Put(node, at)
	}
	town := inTown(t, gtfstest.Town())
	town.files["town.osm.pbf"] = string(streets.Streets("abc bmec", "").Encode())
	town.files["l.csv"] = "from,to,seconds\nA,C,77\n"
	return town
}

func (s *Scenario) drive(ids string) (transit.Drive, bool) {
	for link, drive := range s.Drives {
		if s.ids(link.From, link.To) == ids {
			return drive, true
		}
	}
	return transit.Drive{}, false
}

func TestRoads(t *testing.T) {
	s := withStreets(t).parse(t, head+`roads: town.osm.pbf
links: l.csv
reserve: [{id: relay, count: 1, stop: Elm, may_serve: [A, C, D]}]
`)
	if d, _ := s.drive("C>A"); d.Metres != 2002 || d.Time <= 0 {
		t.Errorf("along the street: %+v", d)
	}
	if d, _ := s.drive("007>A"); d.Metres < 2700 || d.Metres > 3000 {
		t.Errorf("the empty move is not round the corners: %+v", d)
	}
	if d, _ := s.drive("A>C"); d.Time != 77 {
		t.Errorf("links does not override the streets: %+v", d)
	}
	if d, _ := s.drive("C>D"); d.Time != transit.Forbidden {
		t.Errorf("to a stop with no road: %+v", d)
	}
	isOfDogwood := func(w string) bool {
		return strings.Contains(w, "no street for a bus near 1 of the stops") && strings.HasSuffix(w, "Dogwood")
	}
	if !slices.ContainsFunc(s.Warnings, isOfDogwood) {
		t.Errorf("warnings: %q", s.Warnings)
	}
}

func TestRoadsTimeRealCitiesBetterThanStraightLines(t *testing.T) {
	t.Setenv("XDG_CACHE_HOME", t.TempDir())
	for _, city := range testenv.CitiesWithRoads {
		times, err := LoadRoadTimes(t.Context(), testenv.ScenarioWithRoads(t, city), "")
		if err != nil {
			t.Fatal(err)
		}
		a := times.Accuracy
		t.Logf("%s: %+v", city, *a)
		if a.ByRoad.Mean > a.Straight.Mean || a.ByRoad.Median > a.Straight.Median || a.NoWay > a.Links/10 {
			t.Errorf("%s: the roads are no better, or too many links have no way", city)
		}
	}
}

func TestSpeedsAreFittedToTheTimesThatTheFeedGives(t *testing.T) {
	town := inTown(t, gtfstest.Town().Replace("stop_times.txt", "00:04:00,00:04:00", ","))
	p := &parser{Scenario: town.parse(t, head)}
	got := p.busStretches()
	if len(got) != 1 || len(got[0]) != 2 || got[0][0].Seconds+got[0][1].Seconds != 15*60 {
		t.Errorf("got %v, want one stretch of 15 min across the call with no time", got)
	}
}

// BenchmarkRoads loads Milan with no extract, with an empty cache, and again.
func BenchmarkRoads(b *testing.B) {
	path := testenv.ScenarioWithRoads(b, "milan")
	text, err := os.ReadFile(path)
	if err != nil {
		b.Fatal(err)
	}
	load := func(text []byte) (seconds, megabytes float64) {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		start := time.Now()
		if _, err := Parse(b.Context(), path, text, new(Disk)); err != nil {
			b.Fatal(err)
		}
		seconds = time.Since(start).Seconds()
		runtime.ReadMemStats(&after)
		return seconds, float64(after.TotalAlloc-before.TotalAlloc) / 1e6
	}
	for b.Loop() {
		b.Setenv("XDG_CACHE_HOME", b.TempDir())
		seconds, megabytes := load(testenv.WithoutRoads(text))
		for _, cache := range []string{"cold", "cached"} {
			s, mb := load(text)
			b.ReportMetric(s/seconds, cache+"/plain")
			b.ReportMetric(s-seconds, cache+"-added-s")
			b.ReportMetric(mb-megabytes, cache+"-added-MB")
		}
	}
}

func TestALinksFileMayGiveDistances(t *testing.T) {
	town := inTown(t, gtfstest.Town())
	town.files["l.csv"] = "from,to,seconds,metres\nA,C,77,2500\nC,A,88,n/a\n"
	s := town.parse(t, head+"links: l.csv\n")
	there, _ := s.drive("A>C")
	back, _ := s.drive("C>A")
	if there.Metres != 2500 || back.Metres != 0 || back.Time != 88 || len(s.Warnings) != 1 || !strings.HasPrefix(s.Warnings[0], "l.csv:3: metres:") {
		t.Errorf("got %+v and %+v, with the warnings %q", there, back, s.Warnings)
	}
}
