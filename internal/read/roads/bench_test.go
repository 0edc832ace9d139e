package roads

import (
	"bytes"
	"cmp"
	"os"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/archipel/archipel/internal/read/roads/pbf"
	"github.com/archipel/archipel/internal/testenv"
	"github.com/archipel/archipel/internal/transit"
)

// copies is a pbf.Visitor that lays some copies of an extract side by side, from west to east.
type copies struct {
	count     int64
	nodes     []pbf.Node
	ways      []pbf.Way
	relations []pbf.Relation
}

// How far apart the copies are: in ids, and in degrees of longitude.
const idStep, lonStep = 1 << 40, 0.4

func (c *copies) Node(n *pbf.Node) error {
	for i := range c.count {
		node := pbf.Node{ID: n.ID + i*idStep, Point: n.Point, Tags: slices.Clone(n.Tags)}
		node.Lon += int32(float64(i) * lonStep * 1e7)
		c.nodes = append(c.nodes, node)
	}
	return nil
}

func (c *copies) Way(w *pbf.Way) error {
	for i := range c.count {
		way := pbf.Way{ID: w.ID + i*idStep, Nodes: slices.Clone(w.Nodes), Tags: slices.Clone(w.Tags)}
		for k := range way.Nodes {
			way.Nodes[k] += i * idStep
		}
		c.ways = append(c.ways, way)
	}
	return nil
}

func (c *copies) Relation(r *pbf.Relation) error {
	for i := range c.count {
		relation := pbf.Relation{ID: r.ID + i*idStep, Members: slices.Clone(r.Members), Tags: slices.Clone(r.Tags)}
		for k := range relation.Members {
			relation.Members[k].ID += i * idStep
		}
		c.relations = append(c.relations, relation)
	}
	return nil
}

func (c *copies) encode() []byte {
	slices.SortFunc(c.nodes, func(a, b pbf.Node) int { return cmp.Compare(a.ID, b.ID) })
	slices.SortFunc(c.ways, func(a, b pbf.Way) int { return cmp.Compare(a.ID, b.ID) })
	return pbf.Encode(c.nodes, c.ways, c.relations)
}

// BenchmarkTenfold compiles Milan, and ten copies of it with the area kept being that of one copy and of all.
func BenchmarkTenfold(b *testing.B) {
	milan, err := os.ReadFile(testenv.Shared(b, "data", "osm", "milan-2015.osm.pbf"))
	if err != nil {
		b.Fatal(err)
	}
	cost := func(count int64, kept float64) (seconds, allocated float64) {
		c := &copies{count: count}
		if err := pbf.Read(b.Context(), bytes.NewReader(milan), c); err != nil {
			b.Fatal(err)
		}
		extract := extractOf(c.encode())
		var before, after runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&before)
		start := time.Now()
		if _, err := extract.compile(b.Context(), areaAround([]transit.Position{{Lat: 45.3, Lon: 9}, {Lat: 45.6, Lon: 8.92 + kept*lonStep}})); err != nil {
			b.Fatal(err)
		}
		seconds = time.Since(start).Seconds()
		runtime.ReadMemStats(&after)
		return seconds, float64(after.TotalAlloc - before.TotalAlloc)
	}
	for b.Loop() {
		seconds, allocated := cost(1, 1)
		for name, kept := range map[string]float64{"one-kept": 1, "all-kept": 10} {
			s, a := cost(10, kept)
			b.ReportMetric(s/seconds, "time/"+name)
			b.ReportMetric(a/allocated, "memory/"+name)
		}
	}
}
