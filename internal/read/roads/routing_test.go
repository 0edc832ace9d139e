package roads

import (
	"bytes"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/output/words"
	"github.com/archipel/archipel/internal/roadmap"
	"github.com/archipel/archipel/internal/testenv/osmtest"
	"github.com/archipel/archipel/internal/transit"
)

func extractOf(file []byte) Extract {
	return Extract{Name: "town.osm.pbf", Open: func() (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(file)), nil }}
}

// requestOf has a stop at each digit of a map, with that digit as its index, and asks for every pair of them.
func requestOf(m *osmtest.Map) (r Request) {
	for digit := range transit.StopIndex(10) {
		if at, found := m.At('0' + rune(digit)); found {
			r.Stops = append(r.Stops, Stop{Index: digit, Position: at})
		}
	}
	for _, from := range r.Stops {
		for _, to := range r.Stops {
			if from.Index != to.Index {
				r.Pairs = append(r.Pairs, transit.Link{From: from.Index, To: to.Index})
			}
		}
	}
	return r
}

func surveyOf(t testing.TB, m *osmtest.Map, r Request) *Survey {
	t.Helper()
	survey, err := Read(t.Context(), extractOf(m.Encode()), r, new(Cache))
	if err != nil {
		t.Fatal(err)
	}
	return survey
}

func (s *Survey) drive(from, to transit.StopIndex) transit.Drive {
	return s.Drives[slices.IndexFunc(s.Drives, func(d transit.Drive) bool { return d.Link == transit.Link{From: from, To: to} })]
}

// streets names those of the way between two stops.
func (s *Survey) streets(from, to transit.StopIndex) string {
	var names []string
	for _, leg := range s.Map.NewRouter().Way(from, to) {
		names = append(names, s.Map.Graph.Names[s.Map.Graph.Roads[leg.Side.Road()].Name])
	}
	return strings.Join(slices.Compact(names), " ")
}

// blocks has stops 1 and 2 on the eastbound side of a street, 3 on its westbound side, and 4 on the northbound side of eb.
func blocks() *osmtest.Map {
	return osmtest.Draw(`
	a-----------b-----------c-----------j
	|           |           |           |
	|           |4          |           |
	|           |           |           |
	|           |           |           |
	|   3       |           |           |
	d-----------e-----x-----f-----------k
	|     1     |           |     2     |
	|           |           |           |
	|           |           |           |
	|           |           |           |
	|           |           |           |
	|           |           |           |
	|           |           |           |
	|           |           |           |
	g-----------h-----------i-----------l`).Streets("abcj ghil adg jkl eb eh fc fi de fk", "")
}

func TestTheRulesOfTheRoad(t *testing.T) {
	const straight, north, south = "de exf fk", "de eb abcj fc fk", "de eh ghil fi fk"
	open := func() *osmtest.Map { return blocks().Streets("exf", "") }
	restricted := func(members, tags string) *osmtest.Map { return open().Relation(members, "type=restriction "+tags) }
	const ahead = "from=de via=e to=exf"
	for name, c := range map[string]struct {
		town *osmtest.Map
		want string
	}{
		"an open street":                  {open(), straight},
		"a one-way street":                {blocks().Streets("exf", "oneway=-1"), north},
		"a contraflow bus lane":           {blocks().Streets("exf", "oneway=-1 oneway:bus=no"), straight},
		"a low bridge":                    {blocks().Streets("exf", "maxheight=2.9"), north},
		"a footway":                       {blocks().Streets("exf", "highway=footway"), north},
		"a bollard":                       {open().Tag('x', "barrier=bollard"), north},
		"a bus gate":                      {open().Tag('x', "barrier=bollard bus=yes"), straight},
		"a node that the extract lacks":   {blocks().Streets("ezf", ""), north},
		"no way straight on":              {restricted(ahead, "restriction=no_straight_on"), north},
		"the same, but for buses":         {restricted(ahead, "restriction=no_straight_on except=bicycle;psv"), straight},
		"the same, for lorries alone":     {restricted(ahead, "restriction:hgv=no_straight_on"), straight},
		"the same, for buses alone":       {restricted(ahead, "restriction:bus=no_straight_on"), north},
		"the same, for another street":    {restricted("from=eh via=e to=exf", "restriction=no_right_turn"), straight},
		"only to the right":               {restricted("from=de via=e to=eh", "restriction=only_right_turn"), south},
		"only into a way that is missing": {restricted("from=de via=e to=ez", "restriction=only_right_turn"), straight},
		"not through a way":               {restricted("from=de via=exf to=fk", "restriction=no_straight_on"), north},
		"the same, from another street":   {restricted("from=eb via=exf to=fk", "restriction=no_left_turn"), straight},
		"the same, into another street":   {restricted("from=de via=exf to=fc", "restriction=no_left_turn"), straight},
	} {
		if got := surveyOf(t, c.town, requestOf(c.town)).streets(1, 2); got != c.want {
			t.Errorf("%s: the way is %s, want %s", name, got, c.want)
		}
	}
}

func TestRestrictionsThatOverlap(t *testing.T) {
	const no = "type=restriction restriction=no_left_turn"
	for _, members := range [][2]string{{"from=de via=ex to=xb", "from=ex via=xf to=fk"}, {"from=ex via=xf to=fk", "from=de via=ex to=xb"}} {
		town := blocks().Streets("ex xf", "").Streets("xb", "highway=service").Relation(members[0], no).Relation(members[1], no)
		if got := surveyOf(t, town, requestOf(town)).streets(1, 2); got != "de eb xb xf fk" {
			t.Errorf("with %s first, the way is %s", members[0], got)
		}
	}
}

func TestABusGoesRoundTheBlockToTheStopOpposite(t *testing.T) {
	town := blocks().Streets("exf", "")
	s := surveyOf(t, town, requestOf(town))
	if got := s.streets(1, 3); got != "de eb abcj fc exf de" && got != "de exf fc abcj eb de" {
		t.Errorf("the way is %s", got)
	}
	if got := s.drive(1, 3).Metres; got != 60+4*120+80 {
		t.Errorf("it is %d m", got)
	}
	town.Tag('e', "highway=mini_roundabout")
	town.Streets("exf", "").Tag('x', "barrier=block").Tag('b', "barrier=block").Tag('h', "barrier=block")
	if got := surveyOf(t, town, requestOf(town)).drive(1, 3).Metres; got != 60+80 {
		t.Errorf("with room to turn round it is %d m", got)
	}
}

func TestAStopIsOnTheSideOfItsBuses(t *testing.T) {
	town := blocks().Streets("exf", "")
	r := requestOf(town)
	// All buses pass with their stops on the left, as in London. No bus calls at 4.
	r.Stops[0].Headings, r.Stops[1].Headings, r.Stops[2].Headings = []transit.Vector{{East: -1}}, []transit.Vector{{East: -1}}, []transit.Vector{{East: 1}}
	s := surveyOf(t, town, r)
	if got := s.drive(2, 1).Metres; got != 240 {
		t.Errorf("from 2 to 1 it is %d m, by %s", got, s.streets(2, 1))
	}
	if kerbs := s.Map.KerbsOf(4); len(kerbs) != 1 || s.Map.Graph.Heading(kerbs[0].Side).North >= 0 {
		t.Errorf("4 is not on the southbound side alone: %v", kerbs)
	}
}

func TestAStopMovesToTheStreetThatItsBusesCanReach(t *testing.T) {
	// 2 is nearer to a street that goes the same way, and can be entered only from far to the east.
	town := osmtest.Draw(`
	a---1---------------------------b-----------------------------------c
	|               2                                                   |
	|         x-----------------------y                                 |
	|         z---------------------------------------------------------d
	e-------------------------------------------------------------------f`).Streets("abcdfea dzxyb", "oneway=yes")
	at, _ := town.At('2')
	at.Lat -= 0.00016
	r := requestOf(town.Put('2', at))
	r.Stops[0].Headings, r.Stops[1].Headings = []transit.Vector{{East: 1}}, []transit.Vector{{East: 1}}
	if got := surveyOf(t, town, r).streets(1, 2); got != "abcdfea dzxyb" {
		t.Errorf("with no timetable, the way is %s", got)
	}
	r.Stretches = []Stretch{{{transit.Link{From: 1, To: 2}, 40}}}
	if got := surveyOf(t, town, r).drive(1, 2).Metres; got != 120 {
		t.Errorf("with buses from 1 to 2, the way is %d m", got)
	}
}

func TestAStationIsNotServedFromAnExpressway(t *testing.T) {
	town := osmtest.Draw(`
	w---------------------------z
	      1
	
	a-----------b
	|           |
	c-----2-----d`).Streets("wz", "highway=trunk oneway=yes").Streets("ab bd dc ca", "oneway=yes")
	if got := surveyOf(t, town, requestOf(town)).streets(1, 2); got != "ab bd dc" {
		t.Errorf("the way is %q", got)
	}
}

func TestStopsWithNoRoad(t *testing.T) {
	town := osmtest.Draw(`
	a-1-----b       c---2---d                               3
	m-------------------------------------------------------n`).Streets("ab cd", "").Streets("mn", "highway=motorway")
	s := surveyOf(t, town, requestOf(town))
	if !slices.Equal(s.Far, []transit.StopIndex{3}) {
		t.Errorf("far from any kerb: %v", s.Far)
	}
	if len(s.Drives) != 6 || slices.ContainsFunc(s.Drives, func(d transit.Drive) bool { return d.Time != transit.Forbidden }) {
		t.Errorf("not all are forbidden: %v", s.Drives)
	}
}

func TestAClosedRoadIsDrivenRound(t *testing.T) {
	town := blocks().Streets("exf", "")
	r := requestOf(town)
	r.Closed = [][]transit.StopIndex{{1, 2}}
	if s := surveyOf(t, town, r); s.streets(1, 2) != "de eb abcj fc fk" || s.drive(1, 2).Metres != 240+2*120 {
		t.Errorf("the way is %s, of %d m", s.streets(1, 2), s.drive(1, 2).Metres)
	}
}

func TestDirections(t *testing.T) {
	town := osmtest.Draw(`
	                      g---------h
	                      |    2
	                      |
	                      e
	                    /   \
	a---------b--------c     f------i
	   1      |         \   /
	          |           d
	          |           |
	          k           j`).
		Streets("cdfec", "junction=roundabout").Streets("bk dj fi", "").
		Streets("ab", "name=Ash~Lane").Streets("bc", "name=Beech~Road").Streets("eg", "name=Elm~Row").Way("gh", "highway=residential")
	atlas := roadmap.NewAtlas(nil, surveyOf(t, town, requestOf(town)).Map)
	link := transit.Link{From: 1, To: 2}
	got := strings.ReplaceAll(words.Directions(language.English, atlas.Directions(link)), "\u00a0", " ")
	const want = "Along Ash Lane (70 m); straight on into Beech Road (240 m); at the roundabout, exit 3 into Elm Row (60 m); right into an unnamed road (50 m)."
	if got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	path, metres := atlas.OffRoute(link), 0.0
	for i, to := range path[1:] {
		metres += path[i].Offset(to).Length()
	}
	if math.Abs(metres-420) > 2 {
		t.Errorf("its path is %.0f m long", metres)
	}
}

func TestWaterIsKept(t *testing.T) {
	town := blocks().Way("ab", "waterway=river").Way("gh", "waterway=canal tunnel=culvert").Way("adeba", "natural=water").
		Way("hef", "").Way("hif", "").Relation("outer=hef outer=hif", "type=multipolygon natural=water")
	var got []bool
	for _, w := range surveyOf(t, town, requestOf(town)).Map.Graph.Water {
		got = append(got, w.IsArea)
	}
	if !slices.Equal(got, []bool{false, true, true}) {
		t.Errorf("which are areas: %v; want a river and two lakes", got)
	}
}
