package roads

import (
	"io"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/roadmap"
	"github.com/archipel/archipel/internal/transit"
)

func TestBadExtracts(t *testing.T) {
	town := blocks()
	file, elsewhere := town.Encode(), requestOf(town)
	for i := range elsewhere.Stops {
		elsewhere.Stops[i].Lat++
	}
	for want, c := range map[string]struct {
		file    []byte
		request Request
	}{
		"town.osm.pbf: is cut short":   {file[:len(file)-9], requestOf(town)},
		"town.osm.pbf: is XML or HTML": {[]byte(`<?xml version="1.0"?><osm></osm>`), requestOf(town)},
		"town.osm.pbf: has no street near any of the scenario's stops, which lie around latitude 49.00 and longitude 7.00": {file, elsewhere},
	} {
		if _, err := Read(t.Context(), extractOf(c.file), c.request, new(Cache)); !input.IsBad(err) || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestOnlyTheAreaOfTheStopsIsKept(t *testing.T) {
	town := blocks().Put('y', transit.Position{Lat: 48.2, Lon: 7}).Put('z', transit.Position{Lat: 48.2, Lon: 7.01}).Streets("yz", "")
	if got, want := surveyOf(t, town, requestOf(town)).Map.Graph, surveyOf(t, blocks(), requestOf(town)).Map.Graph; !reflect.DeepEqual(got, want) {
		t.Errorf("a street 20 km away is kept: %q", got.Names)
	}
}

func TestTheCacheGoesByContent(t *testing.T) {
	dir, town := t.TempDir(), blocks().Streets("exf", "")
	// read has a new cache on the same folder, as another process would. An extract is opened once to be hashed, and again to be compiled.
	read := func(file []byte, r Request) (s *Survey, isCompiled bool) {
		t.Helper()
		e, opened := extractOf(file), 0
		s, err := Read(t.Context(), Extract{Open: func() (io.ReadCloser, error) { opened++; return e.Open() }}, r, &Cache{Dir: dir})
		if err != nil {
			t.Fatal(err)
		}
		return s, opened > 1
	}
	cold, _ := read(town.Encode(), requestOf(town))
	cold.Far = nil // which gob does not tell from an empty list
	if again, isCompiled := read(town.Encode(), requestOf(town)); isCompiled || !reflect.DeepEqual(again, cold) {
		t.Errorf("the same request: compiled: %t; same result: %t", isCompiled, reflect.DeepEqual(again, cold))
	}
	closed := requestOf(town)
	closed.Closed = [][]transit.StopIndex{{1, 2}}
	if s, isCompiled := read(town.Encode(), closed); isCompiled || s.drive(1, 2) == cold.drive(1, 2) {
		t.Errorf("another request: compiled: %t; %v", isCompiled, s.drive(1, 2))
	}
	if s, _ := read(blocks().Encode(), requestOf(town)); s.drive(1, 2) == cold.drive(1, 2) {
		t.Error("another extract gives the first one's way")
	}
	files, _ := filepath.Glob(filepath.Join(dir, "*"))
	for _, name := range files {
		data, _ := os.ReadFile(name)
		data[len(data)-9]++
		if err := os.WriteFile(name, data, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if s, isCompiled := read(town.Encode(), requestOf(town)); !isCompiled || !reflect.DeepEqual(s.Drives, cold.Drives) {
		t.Error("a damaged cache is used")
	}
}

func TestTheCacheDoesNotGrowForEver(t *testing.T) {
	c := &Cache{Dir: t.TempDir()}
	for i := range keptOnDisk + 5 {
		if _, err := remember(c, keyOf("", i), func(*int) bool { return true }, func() (*int, error) { return &i, nil }); err != nil {
			t.Fatal(err)
		}
	}
	if files, _ := os.ReadDir(c.Dir); len(files) != keptOnDisk || len(c.recent) != keptInMemory {
		t.Errorf("it has %d files, and %d results in memory", len(files), len(c.recent))
	}
}

func TestAStoredMapIsChecked(t *testing.T) {
	for name, spoil := range map[string]func(*roadmap.Map){
		"no graph":            func(m *roadmap.Map) { m.Graph = nil },
		"a road's points":     func(m *roadmap.Map) { m.Graph.Points = m.Graph.Points[:3] },
		"a road's name":       func(m *roadmap.Map) { m.Graph.Names = nil },
		"a road's length":     func(m *roadmap.Map) { m.Graph.Roads[0].Metres = float32(math.NaN()) },
		"an arc's turns":      func(m *roadmap.Map) { m.Graph.Turns = m.Graph.Turns[:1] },
		"a turn's arc":        func(m *roadmap.Map) { m.Graph.Turns[0].To = 9999 },
		"a kerb past its end": func(m *roadmap.Map) { m.Kerbs[0].At = 9999 },
		"a closed side":       func(m *roadmap.Map) { m.Closed = []roadmap.Side{-1} },
		"a negative time":     func(m *roadmap.Map) { m.Timing[roadmap.Minor] = -1 },
	} {
		m := surveyOf(t, blocks(), requestOf(blocks())).Map
		if err := m.Validate(); err != nil {
			t.Fatal(err)
		}
		if spoil(m); m.Validate() == nil {
			t.Errorf("%s: it is accepted", name)
		}
	}
}
