package traffic

import (
	"math"
	"testing"

	"github.com/archipel/archipel/internal/read/scenario"
	"github.com/archipel/archipel/internal/transit"
)

func TestTrafficHasItsSpread(t *testing.T) {
	model := New(scenario.Street{Noise: 1, Obeyed: 0.8})
	for name, c := range map[string]struct {
		draw         func(d *Day, key int32) float32
		mean, spread float64
	}{
		"a bus's link":   {func(d *Day, key int32) float32 { return d.Pace(true, key, 3) }, 1, 0.38},
		"a train's link": {func(d *Day, key int32) float32 { return d.Pace(false, key, 3) }, 1, 0.054},
		"a road":         {func(d *Day, key int32) float32 { return d.RoadPace(transit.StopIndex(key), 3) }, 1, 0.151},
		"the volume":     {func(d *Day, _ int32) float32 { return float32(d.Volume) }, 1, 0.092},
		"a hold": {func(d *Day, key int32) float32 {
			if d.Obeys(key, 3) {
				return 1
			}
			return 0
		}, 0.8, 0.4},
	} {
		const keys = 1000
		var mean, meanSquare float64
		for number := range Cycle {
			day := model.Day(1, number)
			for key := range int32(keys) {
				x := float64(c.draw(&day, key))
				mean, meanSquare = mean+x/(keys*Cycle), meanSquare+x*x/(keys*Cycle)
			}
		}
		if spread := math.Sqrt(meanSquare - mean*mean); math.Abs(mean-c.mean) > 0.01 || math.Abs(spread/c.spread-1) > 0.03 {
			t.Errorf("%s: a mean of %.3f and a deviation of %.3f, want %v and %v", name, mean, spread, c.mean, c.spread)
		}
	}
}
