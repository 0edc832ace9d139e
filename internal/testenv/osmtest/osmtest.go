// Package osmtest makes small OpenStreetMap extracts for tests, from maps that are drawn as text.
package osmtest

import (
	"maps"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/archipel/archipel/internal/read/roads/pbf"
	"github.com/archipel/archipel/internal/roadmap"
	"github.com/archipel/archipel/internal/transit"
)

// The metres from one character of a picture to the next, and from one line to the next.
const (
	ColumnMetres = 10
	LineMetres   = 20
)

// Map is an extract in the making. Its nodes are letters, and a way is named by the letters of its nodes.
type Map struct {
	positions map[rune]transit.Position
	tags      map[rune]pbf.Tags
	ways      []pbf.Way
	relations []pbf.Relation
}

// Draw starts a map with north at the top. Each letter is a node, and each digit only marks a position. All else is decoration.
func Draw(picture string) *Map {
	const lat, lon, metresPerDegree = 48.0, 7.0, 111_195
	m := &Map{positions: map[rune]transit.Position{}, tags: map[rune]pbf.Tags{}}
	for row, line := range strings.Split(picture, "\n") {
		for column, mark := range []rune(strings.TrimLeft(line, "\t")) {
			if unicode.IsLetter(mark) || unicode.IsDigit(mark) {
				east, south := float64(column*ColumnMetres), float64(row*LineMetres)
				m.Put(mark, transit.Position{Lat: lat - south/metresPerDegree, Lon: lon + east/metresPerDegree/math.Cos(lat*math.Pi/180)})
			}
		}
	}
	return m
}

// Put adds a letter or a digit at any position.
func (m *Map) Put(mark rune, at transit.Position) *Map {
	m.positions[mark] = at
	return m
}

// At returns the position of a letter or a digit, and whether the map has it.
func (m *Map) At(mark rune) (transit.Position, bool) {
	at, found := m.positions[mark]
	return at, found
}

// Tags reads tags such as "highway=primary oneway=yes". A tilde stands for a space.
func Tags(text string) (tags pbf.Tags) {
	for field := range strings.FieldsSeq(text) {
		key, value, _ := strings.Cut(strings.ReplaceAll(field, "~", " "), "=")
		tags = append(tags, pbf.Tag{Key: key, Value: value})
	}
	return tags
}

// Tag gives a node its tags.
func (m *Map) Tag(node rune, tags string) *Map {
	m.tags[node] = Tags(tags)
	return m
}

// Way adds a way with just some tags. A letter that is not on the map is a missing node.
func (m *Map) Way(nodes, tags string) *Map {
	w := pbf.Way{ID: wayID(nodes), Tags: Tags(tags)}
	for _, node := range nodes {
		w.Nodes = append(w.Nodes, int64(node))
	}
	m.ways = append(m.ways, w)
	return m
}

// Streets adds some ways, which are residential streets unless the tags say otherwise.
func (m *Map) Streets(names, tags string) *Map {
	for name := range strings.FieldsSeq(names) {
		m.Way(name, tags+" highway=residential name="+name)
	}
	return m
}

// Relation adds a relation with members such as "from=ab via=b to=bc". One letter is a node.
func (m *Map) Relation(members, tags string) *Map {
	r := pbf.Relation{ID: int64(len(m.relations) + 1), Tags: Tags(tags)}
	for _, member := range Tags(members) {
		kind := pbf.WayMember
		if len(member.Value) == 1 {
			kind = pbf.NodeMember
		}
		r.Members = append(r.Members, pbf.Member{Kind: kind, ID: wayID(member.Value), Role: member.Key})
	}
	m.relations = append(m.relations, r)
	return m
}

// wayID is different for all names of up to eight letters. For one letter it is that node's id.
func wayID(name string) (id int64) {
	for _, letter := range name {
		id = id<<7 | int64(letter)
	}
	return id
}

// Encode returns the map as a file.
func (m *Map) Encode() []byte {
	var nodes []pbf.Node
	for _, mark := range slices.Sorted(maps.Keys(m.positions)) {
		if unicode.IsLetter(mark) {
			nodes = append(nodes, pbf.Node{ID: int64(mark), Point: roadmap.PointAt(m.positions[mark]), Tags: m.tags[mark]})
		}
	}
	return pbf.Encode(nodes, m.ways, m.relations)
}
