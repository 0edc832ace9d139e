// Footprints measures the memory that the work on some scenarios takes, and prints it beside
// the estimates of package footprint.
//
//	go run ./internal/testenv/footprints [-time 30s] [-islands 1] [-unlimited] SCENARIO...
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"strconv"
	"sync"
	"time"

	"github.com/archipel/archipel"
	"github.com/archipel/archipel/config"
	"github.com/archipel/archipel/coordinator"
	"github.com/archipel/archipel/internal/model/footprint"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/pipeline"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/read/scenario"
	"github.com/archipel/archipel/internal/search"
	"github.com/archipel/archipel/internal/search/race"
	"github.com/archipel/archipel/migration"
)

func main() {
	c := config.Default()
	c.Search.Seed = 1
	flag.DurationVar(&c.Search.TimeLimit, "time", 30*time.Second, "length of each search")
	flag.IntVar(&c.Search.Islands, "islands", 1, "islands on the worker, and on the coordinator")
	unlimited := flag.Bool("unlimited", false, "search with no limit on orders")
	flag.Parse()
	debug.SetGCPercent(10) // the live heap is known only after a collection
	for _, path := range flag.Args() {
		s, err := scenario.Load(context.Background(), path)
		must(err)
		if *unlimited {
			s.MaxOrders = scenario.UnlimitedOrders
		}
		fmt.Println(filepath.Base(path))
		measure(s, c)
	}
}

func must(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func measure(s *scenario.Scenario, c config.Config) {
	var encoded []byte
	var size footprint.Size
	compare("compiling", footprint.OfScenario(s).Scoring(), func() {
		p, err := problem.Compile(s, nil)
		must(err)
		encoded, err = p.MarshalBinary()
		must(err)
		size = footprint.Of(p)
	})
	decode := func() *problem.Problem {
		p, err := problem.Unmarshal(encoded)
		must(err)
		return p
	}
	islands, estimate := c.Search.Islands, size.Search(0)
	before, atEnd := collect(), int64(0)
	compare("worker", estimate.Peak(islands), func() { work(decode(), c, func() { atEnd = collect() - before }) })
	printRow("worker, at the end", atEnd, estimate.Running(islands))
	compare("coordinator", size.Coordinator(islands, 0, runtime.GOMAXPROCS(0)), func() {
		result, err := archipel.Solve(context.Background(), pipeline.Compiled(decode(), plan.GivenInstructions{}), c, pipeline.On(noWorkers{}))
		must(err)
		_, err = result.Files()
		must(err)
	})
}

// work runs islands as a worker does. It calls atEnd just before it stops them.
func work(p *problem.Problem, c config.Config, atEnd func()) {
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	timer := time.AfterFunc(c.Search.TimeLimit, func() {
		atEnd()
		stop()
	})
	transport, shared := migration.NewMemory(c.Migration.Topology, c.Search.Seed), race.NewShared(p, c.Search.Seed)
	var islands sync.WaitGroup
	for i := range c.Search.Islands {
		name := strconv.Itoa(i)
		task := search.Task{
			Problem: p, Search: c.Search, Migration: c.Migration, Island: name, Index: i, Port: transport.Open(name),
			Report: func(plan.IslandReport) {}, Shared: shared, End: time.Now().Add(c.Search.TimeLimit),
		}
		islands.Go(func() { search.Run(ctx, task) })
	}
	islands.Wait()
	if !timer.Stop() {
		<-ctx.Done()
	}
}

// noWorkers is a cluster from which no report comes.
type noWorkers struct{}

func (noWorkers) Join(j *coordinator.Job)      { j.Remote = make(chan plan.IslandReport) }
func (noWorkers) Warnings(*plan.Plan) []string { return nil }

// compare prints how far some work raises the live heap.
func compare(name string, estimate int64, work func()) {
	before, done := collect(), make(chan struct{})
	go func() {
		defer close(done)
		work()
	}()
	for peak := before; ; {
		select {
		case <-time.After(2 * time.Millisecond):
			peak = max(peak, liveHeap())
		case <-done:
			printRow(name, peak-before, estimate)
			return
		}
	}
}

func printRow(name string, measured, estimate int64) {
	fmt.Printf("  %-20s measured %5d MiB, estimated %5d MiB\n", name, measured>>20, estimate>>20)
}

// collect returns the live heap as it is now.
func collect() int64 {
	runtime.GC()
	return liveHeap()
}

// liveHeap returns it as of the last collection.
func liveHeap() int64 {
	sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(sample)
	return int64(sample[0].Value.Uint64())
}
