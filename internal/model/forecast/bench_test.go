package forecast

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
	"time"
	"unsafe"

	"github.com/archipel/archipel/internal/model/assign/lanes"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/read/gtfs"
	"github.com/archipel/archipel/internal/read/scenario"
	"github.com/archipel/archipel/internal/testenv"
	"github.com/archipel/archipel/internal/testenv/problemtest"
	"github.com/archipel/archipel/internal/transit"
)

// footprint is what it takes to score a scenario.
type footprint struct {
	full, plan time.Duration // from nothing, and with one row changed
	bus        time.Duration // likewise, when that row is a bus's
	moved      float64       // how many runs such a change retimes, on average
	bytes      uint64
	labels     int
}

func measure(b *testing.B, s *scenario.Scenario) footprint {
	p, err := problem.Compile(s, nil)
	if err != nil {
		b.Fatal(err)
	}
	heap := func() uint64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return stats.HeapAlloc
	}
	f, before, start := footprint{labels: p.Network().Labels()}, heap(), time.Now()
	e, rng := NewEvaluator(p), rand.New(rand.NewPCG(1, 1))
	f.full, f.bytes = time.Since(start), heap()-before
	const changes = 200
	buses := 0
	for e.Evaluations() < changes {
		x, scored := problemtest.Scramble(p, p.Idle(), 1, rng), e.Evaluations()
		e.startTrial(x)
		runs, _, _ := e.timeTrial()
		e.revert()
		start = time.Now()
		e.Evaluate(x)
		isBus := len(e.changed) > 0 && p.Vehicle(e.changed[0]).Mode == transit.Bus
		e.revert()
		took := time.Since(start)
		f.plan += took / changes
		if e.Evaluations() > scored {
			f.moved += float64(len(runs)) / changes
			if isBus {
				f.bus, buses = f.bus+took, buses+1
			}
		}
	}
	f.bus /= time.Duration(max(buses, 1))
	return f
}

func strasbourg(b *testing.B) *scenario.Scenario {
	return problemtest.Load(b, testenv.Shared(b, "scenarios", "strasbourg-tram-closure.yaml"))
}

// withMatrix gives a scenario the same number of passengers as before, between
// one stop of each name and some of those.
func withMatrix(s scenario.Scenario, destinations int) *scenario.Scenario {
	var stations []transit.StopIndex
	named, total := map[string]bool{}, 0.0
	for i, stop := range s.Network.Stops {
		if !named[stop.Name] {
			named[stop.Name], stations = true, append(stations, transit.StopIndex(i))
		}
	}
	for _, f := range s.Demand {
		total += f.PerHour
	}
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(stations), func(i, j int) { stations[i], stations[j] = stations[j], stations[i] })
	targets := stations[:min(destinations, len(stations))]
	s.Demand = nil
	for _, from := range stations {
		for _, to := range targets {
			s.Demand = append(s.Demand, scenario.Flow{Origin: from, Destination: to, End: transit.Forever, PerHour: total / float64(len(stations)*len(targets))})
		}
	}
	return &s
}

// withCopies runs each trip of a scenario several times, 37 seconds apart.
func withCopies(s scenario.Scenario, copies int) *scenario.Scenario {
	network := *s.Network
	network.Trips = nil
	for _, trip := range s.Network.Trips {
		for n := range transit.Seconds(copies) {
			twin := trip
			twin.Calls, twin.Block = slices.Clone(trip.Calls), fmt.Sprint(trip.Block, "/", n)
			for i := range twin.Calls {
				twin.Calls[i].Arrival += 37 * n
				twin.Calls[i].Departure += 37 * n
			}
			network.Trips = append(network.Trips, twin)
		}
	}
	slices.SortStableFunc(network.Trips, func(a, b gtfs.Trip) int { return cmp.Compare(a.Calls[0].Departure, b.Calls[0].Departure) })
	s.Network = &network
	return &s
}

// BenchmarkTenfold goes up to a full matrix between all of Strasbourg's stations.
func BenchmarkTenfold(b *testing.B) {
	s := *strasbourg(b)
	all := withMatrix(s, len(s.Network.Stops))
	stations := len(slices.DeleteFunc(slices.Clone(all.Demand), func(f scenario.Flow) bool { return f.Origin != f.Destination }))
	for name, pair := range map[string][2]*scenario.Scenario{
		fmt.Sprintf("destinations=%d", stations): {withMatrix(s, stations/10), all},
		"trips":                                  {withCopies(s, 1), withCopies(s, 10)},
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				small, large := measure(b, pair[0]), measure(b, pair[1])
				b.ReportMetric(float64(large.full)/float64(small.full), "×full")
				b.ReportMetric(float64(large.plan)/float64(small.plan), "×plan")
				b.ReportMetric(float64(large.bus)/float64(small.bus), "×bus")
				b.ReportMetric(large.moved/small.moved, "×retimed")
				b.ReportMetric(float64(large.bytes)/float64(small.bytes), "×memory")
			}
		})
	}
}

// BenchmarkBandwidth compares evaluations with the time that it takes only to
// copy the labels, which a scan of them all could not beat.
func BenchmarkBandwidth(b *testing.B) {
	s := strasbourg(b)
	from, to := make([]byte, 256<<20), make([]byte, 256<<20)
	copy(from, to)
	copy(to, from)
	for b.Loop() {
		f, start := measure(b, s), time.Now()
		copy(to, from)
		bytes := f.labels / lanes.Width * int(unsafe.Sizeof(lanes.Label{}))
		floor := float64(time.Since(start)) * float64(bytes) / float64(len(from))
		b.ReportMetric(float64(f.full)/floor, "full/copy")
		b.ReportMetric(float64(f.plan)/floor, "plan/copy")
	}
}
