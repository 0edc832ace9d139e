package footprint

import (
	"runtime"
	"testing"

	"github.com/archipel/archipel/internal/model/forecast"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/model/street"
	"github.com/archipel/archipel/internal/read/scenario"
	"github.com/archipel/archipel/internal/testenv"
)

func liveHeap() int64 {
	runtime.GC()
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

// This fails when a change to the model leaves the estimates behind.
func TestThePartsAreCloseToWhatTheyTake(t *testing.T) {
	for _, name := range []string{"bart-bus-bridge", "milan-metro-closure", "strasbourg-tram-closure"} {
		t.Run(name, func(t *testing.T) {
			sc, err := scenario.Load(t.Context(), testenv.Shared(t, "scenarios/"+name+".yaml"))
			if err != nil {
				t.Fatal(err)
			}
			p, err := problem.Compile(sc, nil)
			if err != nil {
				t.Fatal(err)
			}
			size := Of(p)
			near := func(part string, actual, estimate int64) {
				if ratio := float64(estimate) / float64(actual); ratio < 0.7 || ratio > 1.5 {
					t.Errorf("%s is %d bytes, and is estimated at %d", part, actual, estimate)
				}
			}
			near("the compiled job", size.Coordinator(1, 0, 2), OfScenario(sc).Coordinator(1, 0, 2))

			last := liveHeap()
			added := func() (bytes int64) {
				now := liveHeap()
				bytes, last = now-last, now
				return bytes
			}
			evaluator := forecast.NewEvaluator(p)
			near("a forecast", added(), size.forecast())
			city := street.New(p)
			service := city.NewService(p.Idle())
			near("a service with one set of labels", added(), size.service()/2)
			player, day := city.NewPlayer(), city.Day(1, 0)
			player.Play(service, day)
			near("a player", added(), size.player())
			runtime.KeepAlive(evaluator)
			runtime.KeepAlive(service)
			runtime.KeepAlive(player)
			runtime.KeepAlive(day)
			runtime.KeepAlive(sc)
		})
	}
}

func TestMoreIslandsNeverTakeLess(t *testing.T) {
	for kind := range 16 {
		s := Size{
			calls: 30_000, labels: 4 << 20, flows: 5000, minutes: 90, people: 80_000, cells: 7000,
			limitsOrders: kind&1 > 0, hasSketch: kind&2 > 0, isLarge: kind&4 > 0, hasStanding: kind&8 > 0,
		}
		search := s.Search(0)
		if !search.IsPlausible() || s.Search(10_000).Island <= search.Island {
			t.Errorf("%+v has the search %+v", s, search)
		}
		for islands := range 8 {
			if search.Peak(islands+1) < search.Peak(islands) || s.Coordinator(islands+1, 0, 2) < s.Coordinator(islands, 0, 2) {
				t.Errorf("%+v takes less with more than %d islands", s, islands)
			}
		}
	}
}
