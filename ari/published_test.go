package ari

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"testing"
	"time"

	"github.com/archipel/archipel/internal/testenv"
)

var tsplib = []string{"alb1000", "alb2000", "alb3000a", "alb3000b", "alb3000c", "alb3000d", "alb3000e", "alb4000", "alb5000"}

// published reads a graph with a Hamiltonian cycle. Its last node is a copy of
// node 0, so that the cycle becomes a path between the two.
func published(t testing.TB, name string) *Graph {
	data, err := os.ReadFile(testenv.Shared(t, "data", "hamiltonian", name+".txt"))
	if err != nil {
		t.Fatal(err)
	}
	text := bytes.NewReader(data)
	pair := func() (a, b int) {
		if _, err := fmt.Fscan(text, &a, &b); err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		return a, b
	}
	nodes, edges := pair()
	g := NewGraph(nodes + 1)
	for range edges {
		u, v := pair()
		g.AddArc(u, v, 1)
		g.AddArc(v, u, 1)
		if u == 0 || v == 0 {
			g.AddArc(u+v, nodes, 1)
			g.AddArc(nodes, u+v, 1)
		}
	}
	return g
}

func TestTSPLIB(t *testing.T) {
	for _, name := range tsplib {
		g := published(t, name)
		path, err := Find(t.Context(), g, 0, g.nodes-1, seeded(1))
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		lengthOf(t, g, 0, g.nodes-1, path)
	}
}

// BenchmarkTSPLIB takes another seed each time, and also reports the slowest.
func BenchmarkTSPLIB(b *testing.B) {
	for _, name := range tsplib {
		b.Run(name, func(b *testing.B) {
			g := published(b, name)
			var slowest time.Duration
			for seed := uint64(0); b.Loop(); seed++ {
				start := time.Now()
				if _, err := Find(b.Context(), g, 0, g.nodes-1, seeded(seed)); err != nil {
					b.Fatal(err)
				}
				slowest = max(slowest, time.Since(start))
			}
			b.ReportMetric(slowest.Seconds(), "slowest-s")
		})
	}
}

// BenchmarkFlinders counts the first twenty graphs of the Flinders challenge
// set that are solved within a second each.
func BenchmarkFlinders(b *testing.B) {
	solved := 0
	for seed := uint64(0); b.Loop(); seed++ {
		for i := 1; i <= 20; i++ {
			g := published(b, fmt.Sprintf("fhcp%02d", i))
			ctx, cancel := context.WithTimeout(b.Context(), time.Second)
			path, err := Find(ctx, g, 0, g.nodes-1, seeded(seed))
			cancel()
			if err == nil {
				lengthOf(b, g, 0, g.nodes-1, path)
				solved++
			} else if !errors.Is(err, context.DeadlineExceeded) {
				b.Fatalf("graph %d: %v", i, err)
			}
		}
	}
	b.ReportMetric(float64(solved)/float64(b.N), "solved")
}
