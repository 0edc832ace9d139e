package pbf

import (
	"bytes"
	"encoding/binary"
	"errors"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/archipel/archipel/internal/roadmap"
	"github.com/archipel/archipel/internal/testenv"
)

// entities is a Visitor that keeps all.
type entities struct {
	nodes     []Node
	ways      []Way
	relations []Relation
}

func (e *entities) Node(n *Node) error {
	e.nodes = append(e.nodes, Node{n.ID, n.Point, append(Tags(nil), n.Tags...)})
	return nil
}

func (e *entities) Way(w *Way) error {
	e.ways = append(e.ways, Way{w.ID, append([]int64(nil), w.Nodes...), append(Tags(nil), w.Tags...)})
	return nil
}

func (e *entities) Relation(r *Relation) error {
	e.relations = append(e.relations, Relation{r.ID, append([]Member(nil), r.Members...), append(Tags(nil), r.Tags...)})
	return nil
}

func (e *entities) encode() []byte { return Encode(e.nodes, e.ways, e.relations) }

func decode(t testing.TB, file []byte) (*entities, error) {
	e := new(entities)
	return e, Read(t.Context(), bytes.NewReader(file), e)
}

var sample = &entities{
	nodes: []Node{
		{-3, roadmap.Point{Lat: -300_000_001, Lon: 1_799_999_999}, nil},
		{1 << 40, roadmap.Point{Lat: 5, Lon: -1_799_999_999}, Tags{{"name", "Cèdre"}, {"note", ""}}},
	},
	ways:      []Way{{7, []int64{1 << 40, -3, 99}, Tags{{"highway", "road"}}}, {ID: 8}},
	relations: []Relation{{9, []Member{{WayMember, 7, "from"}, {NodeMember, -3, ""}, {RelationMember, 9, "via"}}, Tags{{"type", "x"}}}},
}

func TestWhatIsWrittenIsRead(t *testing.T) {
	if got, err := decode(t, sample.encode()); err != nil || !reflect.DeepEqual(got, sample) {
		t.Errorf("got %+v, %v", got, err)
	}
}

// withBlob adds a blob to a file that has only its header.
func withBlob(blob message) []byte {
	header := message{}.withBytes(blobHeaderKind, []byte(dataBlob)).withNumber(blobHeaderSize, int64(len(blob)))
	return slices.Concat(binary.BigEndian.AppendUint32(Encode(nil, nil, nil), uint32(len(header))), header, blob)
}

// plainBlock has what Encode does not write: a node by itself, numbers that are not packed, and a grid of its own.
var plainBlock = message{}.
	withBytes(blockStrings, message{}.withBytes(stringsEntry, nil).withBytes(stringsEntry, []byte("a"))).
	withBytes(blockGroups, message{}.withBytes(groupNodes,
		message{}.withNumber(entityID, 2*4).withNumber(entityKeys, 1).withNumber(entityValues, 1).withNumber(nodeLat, 2*3).withNumber(nodeLon, 2*5-1))).
	withNumber(blockGranularity, 1000).withNumber(blockLatOffset, 700)

func TestAPlainBlock(t *testing.T) {
	got, err := decode(t, withBlob(message{}.withBytes(blobRaw, plainBlock)))
	if want := []Node{{4, roadmap.Point{Lat: 37, Lon: -50}, Tags{{"a", "a"}}}}; err != nil || !reflect.DeepEqual(got.nodes, want) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestFilesThatAreRefused(t *testing.T) {
	bomb := Encode(nil, nil, nil)
	for range 3 {
		bomb = appendBlob(bomb, "padding", make([]byte, maxBlob/2))
	}
	for want, file := range map[string][]byte{
		"is empty":                       nil,
		"is XML or HTML":                 []byte("\ufeff\n<!DOCTYPE html><title>Not found</title>"),
		"is a zip file":                  []byte("PK\x03\x04"),
		"is compressed with bzip2":       []byte("BZh91AY&SY"),
		"is in another format":           []byte("from,to,seconds\n"),
		"is compressed with Zstandard":   withBlob(message{}.withBytes(blobZstd, []byte("x"))),
		"is damaged":                     withBlob(message{}.withBytes(blobZlib, []byte("not zlib"))),
		`needs the feature "Historical"`: appendBlob(nil, headerBlob, message{}.withBytes(headerRequiredFeatures, []byte("Historical"))),
		"unpacks to more than the limit": bomb,
	} {
		if _, err := decode(t, file); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestAFileThatIsCutShort(t *testing.T) {
	file, unnoticed := sample.encode(), 0
	for size := 1; size < len(file); size++ {
		if _, err := decode(t, file[:size]); err == nil {
			unnoticed++
		} else if !errors.Is(err, errCutShort) {
			t.Fatalf("cut to %d bytes: %v", size, err)
		}
	}
	// The format has no mark at its end, so a cut between two blobs leaves a whole file.
	if unnoticed != 3 {
		t.Errorf("%d cuts are not noticed, in a file of four blobs", unnoticed)
	}
}

func TestARealExtract(t *testing.T) {
	file, err := os.ReadFile(testenv.Shared(t, "data", "osm", "helsinki-2019.osm.pbf"))
	if err != nil {
		t.Fatal(err)
	}
	e, err := decode(t, file)
	if err != nil {
		t.Fatal(err)
	}
	avenue := slices.IndexFunc(e.ways, func(w Way) bool { return w.Tags.Get("name") == "Mannerheimintie" })
	first := slices.IndexFunc(e.nodes, func(n Node) bool { return n.ID == e.ways[avenue].Nodes[0] })
	if at := e.nodes[first].Position(); at.Lat < 60.16 || at.Lat > 60.22 || at.Lon < 24.88 || at.Lon > 24.95 {
		t.Errorf("Helsinki's main street is at %v", at)
	}
	if again, err := decode(t, e.encode()); err != nil || len(e.relations) == 0 || !reflect.DeepEqual(again, e) {
		t.Errorf("written and read again, it differs: %v", err)
	}
}

// FuzzRead takes its input for a file, and for a block, which in a file is behind a checksum.
func FuzzRead(f *testing.F) {
	f.Add(sample.encode())
	f.Add([]byte(plainBlock))
	table := &stringTable{index: map[string]uint64{}, entries: message{}.withBytes(stringsEntry, nil)}
	group := message{}.withBytes(groupDense, table.dense(sample.nodes)).withBytes(groupRelations, table.relation(sample.relations[0])).
		withBytes(groupWays, table.entity(7, sample.ways[0].Tags).withBytes(wayNodes, steps(sample.ways[0].Nodes)))
	f.Add([]byte(message{}.withBytes(blockStrings, table.entries).withBytes(blockGroups, group)))
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, file := range [][]byte{data, withBlob(message{}.withBytes(blobRaw, data))} {
			e, err := decode(t, file)
			if err != nil {
				continue
			}
			if again, err := decode(t, e.encode()); err != nil || !reflect.DeepEqual(again, e) {
				t.Errorf("read %+v, but after writing it %+v, %v", e, again, err)
			}
		}
	})
}
