package assign

import (
	"maps"
	"math/rand/v2"
	"testing"

	"github.com/archipel/archipel/internal/model/assign/lanes"
)

func TestSparseTableMatchesAMap(t *testing.T) {
	const nodes, blocks = 150, 2
	type key struct {
		node node
		lane lane
	}
	rng, table := rand.New(rand.NewPCG(1, 1)), newSparseTable[int](nodes, blocks)
	table.logging = true
	committed := map[key]int{}
	for trial := range 60 {
		want := maps.Clone(committed)
		for range 2000 {
			// The lowest nodes are edited most often, so that some blocks fill up.
			k, value := key{node(rng.IntN(1 + rng.IntN(nodes))), lane(rng.IntN(blocks * lanes.Width))}, rng.IntN(50)
			*table.edit(k.node, k.lane), want[k] = value, value
		}
		keep := rng.IntN(3) > 0
		table.end(keep)
		if keep {
			maps.DeleteFunc(want, func(_ key, value int) bool { return value == 0 })
			committed = want
		}

		got := map[key]int{}
		for i := range table.at {
			c, block := node(i/blocks), i%blocks
			for m := table.of(c, block).lanes; m != 0; m &= m - 1 {
				to := firstLane(block, m)
				got[key{c, to}] = *table.get(table.of(c, block), to)
			}
		}
		if !maps.Equal(got, committed) {
			t.Fatalf("after trial %d, the table's %d values are not the map's %d", trial, len(got), len(committed))
		}
	}
	if len(table.pool.pages) < 3 || table.of(0, 0).capacity != lanes.Width {
		t.Errorf("the case is too easy: %d pages, and room for %d values in the first block", len(table.pool.pages), table.of(0, 0).capacity)
	}
}
