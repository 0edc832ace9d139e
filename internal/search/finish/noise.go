package finish

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/model/assign"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/model/timetable"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/transit"
	"github.com/archipel/archipel/island"
)

// The standard deviations of the noise. Each is of a log-normal factor with mean 1.
// They are assumed, not measured.
const (
	roadRunNoise = 0.06 // of the running time of a whole run on the road
	railRunNoise = 0.02 // the same on a track
	linkNoise    = 0.10 // of each link's time, on top
	detourNoise  = 0.10 // of all times off a route
	volumeNoise  = 0.10 // of all demand
	flowNoise    = 0.25 // of each flow, on top
)

// A plan's range of gains comes from at least and at most this many noise samples.
const (
	FewestSamples = 3
	MostSamples   = 8
)

// GainUnderNoise returns what a plan's instructions gain in one noise sample: a
// day whose running times and demand differ at random from the forecast, and on
// which drivers follow the instructions whatever the time. The same seed and
// number give the same day.
//
// Once ctx has ended, it starts no further step and returns the context's error.
// Its longest step is one assignment of the passengers.
func GainUnderNoise(ctx context.Context, p *problem.Problem, x island.Individual, seed uint64, number int) (float64, error) {
	if err := ctx.Err(); err != nil {
		return 0, err
	}
	clock, network := drawDay(p, seed, number)
	if err := ctx.Err(); err != nil {
		return 0, err
	}
	passengers := assign.New(network, clock.Times)
	if err := ctx.Err(); err != nil {
		return 0, err
	}
	baseline := p.Weigh(passengers.Cost())
	for r, row := range x {
		clock.Set(p.Rows[r].RunIndex, p.Vehicle(r).AppendVisits(nil, row))
	}
	for _, run := range clock.Update() {
		passengers.Set(int(run), clock.Times[run])
	}
	passengers.Update()
	return baseline.Total - p.Weigh(passengers.Cost()).Total - p.ActionCost*float64(len(p.Actions(x))), nil
}

// drawDay returns the vehicles and the passengers of one noise sample.
func drawDay(p *problem.Problem, seed uint64, number int) (*timetable.Clock, *assign.Network) {
	rng := rand.New(rand.NewPCG(seed, ^uint64(number)))
	// factor draws from a log-normal distribution with mean 1.
	factor := func(deviation float64) float64 { return math.Exp(deviation*rng.NormFloat64() - deviation*deviation/2) }

	t := p.Timetable
	t.Roads.Stretch, t.Runs = factor(detourNoise)-1, slices.Clone(t.Runs)
	for r := range t.Runs {
		run, runFactor := &t.Runs[r], factor(railRunNoise)
		if run.Mode == transit.Bus {
			runFactor = factor(roadRunNoise)
		}
		run.Calls = slices.Clone(run.Calls)
		var slowed transit.Seconds // summed over the links so far
		for i := 1; i < len(run.Calls); i++ {
			usual := float64(p.LinkTime(&p.Runs[r], i-1, i))
			slowed += transit.Seconds(math.Round(usual * (runFactor*factor(linkNoise) - 1)))
			run.Calls[i].Slowed += slowed
		}
	}

	spec, volumeFactor := p.Spec(), factor(volumeNoise)
	spec.Flows = slices.Clone(spec.Flows)
	for i := range spec.Flows {
		f := &spec.Flows[i]
		f.Amount = assign.People(f.Amount.People() * volumeFactor * factor(flowNoise))
	}
	return timetable.NewClock(&t), p.Network().WithDemand(spec.Demand)
}

// RangeOf returns the lowest and highest of some samples' gains, or nil if there are too few.
func RangeOf(gains []float64) *plan.Range {
	if len(gains) < FewestSamples {
		return nil
	}
	return &plan.Range{Low: slices.Min(gains), High: slices.Max(gains), Samples: len(gains)}
}

// Range writes the lowest and highest of some samples' gains into a plan. It warns
// if there are too few, or if any is a loss.
func Range(pl *plan.Plan, gains []float64) {
	pl.Range = RangeOf(gains)
	if pl.Range == nil {
		pl.Warn(func(l language.Language) string { return l.Say("warning.no_noise") })
		return
	}
	losses := 0
	for _, gain := range gains {
		if gain < 0 {
			losses++
		}
	}
	if losses > 0 {
		pl.Warn(func(l language.Language) string {
			return l.Count("warning.may_lose", losses, "trials", strconv.Itoa(len(gains)))
		})
	}
}
