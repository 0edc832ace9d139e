package roads

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/archipel/archipel/internal/roadmap"
)

// linksOfACity are timed by a timing, give or take a tenth. One in ten has five minutes of slack in the timetable.
func linksOfACity(n int, timing roadmap.Timing) (links observation) {
	rng := rand.New(rand.NewPCG(1, 2))
	for i := range n {
		m := &roadmap.Measures{roadmap.Signals: float64(rng.IntN(4)), roadmap.Corners: float64(rng.IntN(3)), roadmap.Calls: 1}
		m[roadmap.Main], m[roadmap.Minor] = 600*rng.Float64(), 400*rng.Float64()
		seconds := timing.Of(m) * (0.9 + 0.2*rng.Float64())
		if i%10 == 0 {
			seconds += 300
		}
		links = append(links, observedLink{passage{m, []part{{cell{rng.IntN(40), 0}, m[roadmap.Main] + m[roadmap.Minor]}}}, seconds, true})
	}
	return links
}

func eachAlone(links observation) []observation { return slices.Collect(slices.Chunk(links, 1)) }

func TestTheFitFindsACitysSpeeds(t *testing.T) {
	slow := usualTiming
	slow[roadmap.Main], slow[roadmap.Minor], slow[roadmap.Signals] = 1/4.5, 1/4.0, 12
	links := eachAlone(linksOfACity(1000, slow))
	got := learn(links, usualTiming).timing
	for _, k := range []int{int(roadmap.Main), int(roadmap.Minor), roadmap.Signals} {
		if math.Abs(got[k]/slow[k]-1) > 0.12 {
			t.Errorf("measure %d takes %.3f s, want %.3f", k, got[k], slow[k])
		}
	}
	if got[roadmap.Fast] <= usualTiming[roadmap.Fast] || got[roadmap.Fast] >= got[roadmap.Main] {
		t.Errorf("a class that no bus uses has left its place: %v", got)
	}
	if learn(links[:2], usualTiming).timing != usualTiming {
		t.Error("two links set a city's speeds")
	}
}

func TestACrowdedCentreIsSlower(t *testing.T) {
	links := linksOfACity(1000, usualTiming)
	for i, l := range links {
		if l.parts[0].east < 10 {
			links[i].seconds *= 1.3
		}
	}
	speeds := learn(eachAlone(links), usualTiming)
	timeAt := func(east int) float64 { return speeds.time(passage{links[1].measures, []part{{cell{east, 0}, 500}}}) }
	if ratio := timeAt(4) / timeAt(30); ratio < 1.2 || ratio > 1.35 {
		t.Errorf("the same way takes %.2f times as long there", ratio)
	}
}

func TestALinkIsNotInTheFitThatTimesIt(t *testing.T) {
	links := eachAlone(linksOfACity(5, usualTiming))
	errorsOf(links, func(seen []observation) speeds {
		if len(seen) != len(links)-1 {
			t.Errorf("a fit has seen %d links of %d", len(seen), len(links))
		}
		return speeds{timing: usualTiming}
	})
}
