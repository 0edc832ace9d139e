// Package traffic is what chance decides on one day, whatever the plan: running times,
// which holds drivers carry out, and how many people travel. It also has the times at
// vehicles' doors. docs/street.md gives the assumptions and their sources.
package traffic

import (
	"math"
	"math/bits"

	"github.com/archipel/archipel/internal/read/scenario"
	"github.com/archipel/archipel/internal/transit"
)

// The standard deviations of what varies, as shares.
const (
	busRunSpread   = 0.11 // of a bus's whole run
	busLinkSpread  = 0.35 // of each of its links, on top
	railRunSpread  = 0.02 // the same two for all other modes
	railLinkSpread = 0.05
	roadSpread     = 0.15 // of a way off the route, the same all day for a pair of stops
	volumeSpread   = 0.1  // of all demand
)

// factors holds evenly spaced quantiles of a factor on running times.
type factors [1 << quantileBits]float32

const quantileBits = 10

// Model is the traffic under some assumptions. It never changes.
type Model struct {
	busRun, busLink, railRun, railLink, road factors
	obeyed                                   float64
}

// New returns the model for a scenario's assumptions.
func New(assumed scenario.Street) *Model {
	table := func(spread float64) (f factors) {
		for i := range f {
			f[i] = float32(logNormal(spread*assumed.Noise, (float64(i)+0.5)/float64(len(f))))
		}
		return f
	}
	return &Model{table(busRunSpread), table(busLinkSpread), table(railRunSpread), table(railLinkSpread), table(roadSpread), assumed.Obeyed}
}

// Cycle is the number of days after which the volumes of passengers repeat. The
// volume sways a gain more than anything else, so a mean over whole cycles is
// several times steadier than one over days drawn freely.
const Cycle = 8

// Day is one day's traffic. It is not drawn in advance. Each factor is a hash of the day
// and of what it applies to, so it is the same under every plan.
type Day struct {
	// Volume is the factor on all demand.
	Volume float64

	model *Model
	// One key is shared with the other days of its cycle, and one tells it from them.
	cycle, scramble uint64
}

// Day returns the day with some number in the series that a seed stands for.
func (m *Model) Day(seed uint64, number int) Day {
	// A cycle takes eight evenly spaced volumes, in pairs that lie on each side of the median.
	eighth := [Cycle]float64{5, 2, 6, 1, 4, 3, 7, 0}[number%Cycle]
	// With the bits of its place reversed, the first two days of a cycle fall in different
	// halves of each range, and the first four in different quarters.
	scramble := bits.Reverse64(uint64(number%Cycle)) >> (64 - quantileBits)
	return Day{logNormal(volumeSpread, (eighth+0.5)/Cycle), m, mix(mix(seed) + uint64(number/Cycle)), scramble}
}

// These keep the hashes of a day apart.
const (
	ofRun = iota
	ofLink
	ofRoad
	ofDriver
)

// quantile returns a number below 1<<quantileBits that depends only on the day and
// the arguments. On any one day it is uniform. Over a cycle it falls once in each
// eighth of its range, so that a road is not slow on all eight days by chance.
func (d *Day) quantile(of uint64, a int32, b transit.StopIndex) uint64 {
	random := mix(d.cycle + of<<62 + uint64(a)<<31 + uint64(b))
	return (random ^ d.scramble) % (1 << quantileBits)
}

// Pace returns the factor on the time that a vehicle takes to reach a stop. The
// key names the run under any plan.
func (d *Day) Pace(isBus bool, key int32, to transit.StopIndex) float32 {
	run, link := &d.model.railRun, &d.model.railLink
	if isBus {
		run, link = &d.model.busRun, &d.model.busLink
	}
	return run[d.quantile(ofRun, key, 0)] * link[d.quantile(ofLink, key, to)]
}

// RoadPace returns the further factor between two stops off a route.
func (d *Day) RoadPace(from, to transit.StopIndex) float32 {
	return d.model.road[d.quantile(ofRoad, int32(from), to)]
}

// Obeys reports whether a driver in service carries out a hold at a stop.
func (d *Day) Obeys(key int32, at transit.StopIndex) bool {
	return float64(d.quantile(ofDriver, key, at))+0.5 < d.model.obeyed*(1<<quantileBits)
}

// longestLink bounds the time between two calls, whatever the traffic.
const longestLink = 24 * transit.Hour

// Scale returns how long a link takes at some pace.
func Scale(t transit.Seconds, pace float32) transit.Seconds {
	return transit.Seconds(min(float32(max(t, 0))*pace, float32(longestLink)) + 0.5)
}

// logNormal returns a quantile of the log-normal distribution with a mean of 1.
func logNormal(deviation, quantile float64) float64 {
	return math.Exp(deviation*math.Sqrt2*math.Erfinv(2*quantile-1) - deviation*deviation/2)
}

// mix is the finaliser of SplitMix64.
func mix(h uint64) uint64 {
	h = (h ^ h>>30) * 0xbf58476d1ce4e5b9
	h = (h ^ h>>27) * 0x94d049bb133111eb
	return h ^ h>>31
}
