package testenv

import (
	"math"
	"testing"
)

func TestRefereeScoresAndRefuses(t *testing.T) {
	scenario := Shared(t, "scenarios", "tiny", "regularity.yaml")
	v, err := Referee(t, scenario, Shared(t, "scenarios", "tiny", "regularity.plan.json"))
	if err != nil || !within(v.Baseline.Total, 1500, 1e-6) || !within(v.Gain, 40, 1e-6) {
		t.Errorf("got %+v, %v; want a baseline of 1500 and a gain of 40", v, err)
	}
	if _, err := Referee(t, scenario, Shared(t, "scenarios", "tiny", "diversion.plan.json")); err == nil {
		t.Error("another scenario's plan was accepted")
	}
}

func TestAgrees(t *testing.T) {
	for _, c := range []struct {
		refereeGain, baseline, gain float64
		want                        bool
	}{
		{10_000, 1_000_900, 10_090, true},
		{10_000, 1_001_100, 10_000, false},
		{10_000, 1_000_000, 10_110, false},
		{0, 1_000_000, 49, true},
		{0, 1_000_000, 51, false},
		{0, 1_000_000, math.NaN(), false},
	} {
		v := Verdict{Baseline: Cost{Total: 1e6}, Gain: c.refereeGain}
		if err := v.Agrees(c.baseline, c.gain); (err == nil) != c.want {
			t.Errorf("%+v: got %v", c, err)
		}
	}
}
