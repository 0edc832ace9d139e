//go:build unix

package worker

import (
	"context"
	"io"
	"log/slog"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/prometheus/client_golang/prometheus"

	"github.com/archipel/archipel/config"
	"github.com/archipel/archipel/internal/cluster/gossip"
	"github.com/archipel/archipel/internal/cluster/node"
	"github.com/archipel/archipel/internal/cluster/store"
	"github.com/archipel/archipel/internal/cluster/wire"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/testenv/clustertest"
	"github.com/archipel/archipel/internal/testenv/problemtest"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// testLog keeps a node's log. It panics at a line with the text in panicAt, if that is set.
type testLog struct {
	panicAt string
	mu      sync.Mutex
	text    strings.Builder
}

func (l *testLog) Write(line []byte) (int, error) {
	if l.panicAt != "" && strings.Contains(string(line), l.panicAt) {
		panic("broken on purpose")
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.text.Write(line)
}

func (l *testLog) await(t *testing.T, text string, times int) {
	t.Helper()
	clustertest.Eventually(t, "the log has "+text, func() bool {
		l.mu.Lock()
		defer l.mu.Unlock()
		return strings.Count(l.text.String(), text) >= times
	})
}

// breakingGauge panics the first time that it is set, which an island's report does.
type breakingGauge struct {
	prometheus.Gauge
	broken atomic.Bool
}

func (g *breakingGauge) Set(float64) {
	if !g.broken.Swap(true) {
		panic("broken on purpose")
	}
}

// newNode returns a worker's node with one island and no Redis yet.
func newNode(t *testing.T, log *testLog) *node.Node {
	c := config.Default()
	c.Search.Islands = 1
	n, err := node.Start(c, gossip.Worker, io.Discard)
	must(t, err)
	n.Log = slog.New(slog.NewTextHandler(log, nil))
	return n
}

func runUntilTheTestEnds(t *testing.T, n *node.Node) {
	ctx, stop := context.WithCancel(t.Context())
	var running sync.WaitGroup
	running.Go(func() { Run(ctx, n) })
	t.Cleanup(func() {
		stop()
		running.Wait()
	})
}

func TestAPanicEndsOnlyItsJob(t *testing.T) {
	for _, limit := range []string{"12", "unlimited"} {
		files := problemtest.Town(1, problemtest.Small)
		files["scenario.yaml"] += "max_orders: " + limit
		t.Run(limit, func(t *testing.T) { checkAPanicEndsOnlyItsJob(t, problemtest.Compile(t, files.Write(t))) })
	}
}

func checkAPanicEndsOnlyItsJob(t *testing.T, p *problem.Problem) {
	encoded, err := p.MarshalBinary()
	must(t, err)
	for activity, sabotage := range map[string]func(*node.Node, *testLog){
		"running island":     func(n *node.Node, _ *testLog) { n.Metrics.BestGain = new(breakingGauge) },
		"working on the job": func(_ *node.Node, log *testLog) { log.panicAt = `msg="joined a job" job=bad` },
	} {
		t.Run(activity, func(t *testing.T) {
			log := new(testLog)
			n := newNode(t, log)
			s, err := store.Open(config.Redis{URL: config.Secret(clustertest.StartRedis(t).URL())}, "test", n.Log)
			must(t, err)
			t.Cleanup(func() { s.Close() })
			n.Store = s
			sabotage(n, log)
			runUntilTheTestEnds(t, n)

			offer := store.Offer{Format: wire.VersionOf(p), Problem: wire.Hash(encoded), Search: n.Config.Search, Migration: n.Config.Migration}
			offer.Search.Generations = 1e9
			submit := func(id string) {
				must(t, s.Save(t.Context(), store.Job{ID: id, Problem: encoded}, time.Hour, time.Hour))
				must(t, s.Offer(t.Context(), id, offer, time.Hour))
			}
			submit("bad")
			log.await(t, `job=bad while="`+activity, 1)
			submit("good")
			reader := s.Reports("good", func(err error) { t.Error(err) })
			clustertest.Eventually(t, "the other job has a plan", func() bool {
				reports, _ := reader.Next(t.Context(), 0)
				return len(reports) > 0 && reports[len(reports)-1].Gain > 0
			})

			// Its islands stop as soon as it is withdrawn, long before its deadline.
			must(t, s.Withdraw(t.Context(), "good", time.Hour))
			log.await(t, `msg="left a job" job=good`, 1)
		})
	}
}

func TestWatchingTheOffersStartsAgainAfterAPanic(t *testing.T) {
	log := new(testLog)
	n := newNode(t, log)
	n.Store = new(store.Store) // it has no client, so every command panics
	runUntilTheTestEnds(t, n)
	log.await(t, `while="watching the offers"`, 2)
}

func TestAnOfferWithNoEstimateIsSizedFromItsProblem(t *testing.T) {
	p := problemtest.Compile(t, problemtest.Town(1, problemtest.Small).Write(t))
	encoded, err := p.MarshalBinary()
	must(t, err)
	log := new(testLog)
	n := newNode(t, log)
	n.Store, err = store.Open(config.Redis{URL: config.Secret(clustertest.StartRedis(t).URL())}, "test", n.Log)
	must(t, err)
	t.Cleanup(func() { n.Store.Close() })
	everything := n.Memory.Take(n.Memory.Capacity(), time.Time{})
	runUntilTheTestEnds(t, n)

	offer := store.Offer{Format: wire.VersionOf(p), Problem: wire.Hash(encoded), Search: n.Config.Search, Migration: n.Config.Migration}
	must(t, n.Store.Save(t.Context(), store.Job{ID: "old", Problem: encoded}, time.Hour, time.Hour))
	must(t, n.Store.Offer(t.Context(), "old", offer, time.Hour))
	log.await(t, `until there is memory for it" job=old`, 1)
	everything.Release()
	log.await(t, `msg="joined a job" job=old`, 1)
}
