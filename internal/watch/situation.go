package watch

import (
	"fmt"
	"slices"
	"time"

	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/read/scenario"
	"github.com/archipel/archipel/internal/transit"
)

const (
	// recovery is how long after its last disturbance a network may still need orders.
	recovery = 20 * transit.Minute
	// significantChange is the least change in a delay or a headway that calls for a new plan.
	significantChange = 2 * transit.Minute
	// A disturbance that outlasts the last plan's horizon calls for a new one when this much of it
	// is left, or a quarter of the scenario's horizon if that is less.
	lead = 15 * transit.Minute
	// maxChanges is the most disturbances that are named at once.
	maxChanges = 10
)

// situation is what is wrong at one time. Its zero value is a calm network.
type situation struct {
	at           time.Time
	disturbances []disturbance
	horizon      transit.Seconds
}

// assess detects the disturbances and sets the horizon: until they are over and
// the network has recovered, but within the scenario's. It never ends before the
// last plan's does, whose orders have been given.
func assess(s *scenario.Scenario, last situation) situation {
	now := situation{at: s.Realtime.Timestamp, disturbances: detect(s, last.disturbances)}
	now.horizon = max(recovery, last.horizonLeft(now.at))
	for _, d := range now.disturbances {
		now.horizon = max(now.horizon, d.until+recovery-s.Now)
	}
	now.horizon = min((now.horizon+transit.Minute-1)/transit.Minute*transit.Minute, s.Horizon)
	return now
}

// horizonLeft returns how much of the horizon is left at a later time.
func (s situation) horizonLeft(at time.Time) transit.Seconds {
	if since := at.Sub(s.at); since >= 0 && since.Seconds() < float64(s.horizon) {
		return s.horizon - transit.Seconds(since/time.Second)
	}
	return 0
}

// outlasts reports whether a scenario's situation will go on beyond the last plan's horizon, which is near.
func (s situation) outlasts(last situation, in *scenario.Scenario) bool {
	left := last.horizonLeft(s.at)
	return left <= min(lead, in.Horizon/4) && slices.ContainsFunc(s.disturbances, func(d disturbance) bool { return d.until > in.Now+left })
}

// changesSince gives the reasons for a new plan, if there are any.
func (s situation) changesSince(last situation) (changes []string) {
	before := map[string]disturbance{}
	for _, d := range last.disturbances {
		before[d.key] = d
	}
	for _, d := range s.disturbances {
		if old, known := before[d.key]; !known || max(d.size-old.size, old.size-d.size) >= significantChange {
			changes = append(changes, d.text.In(language.English))
		}
		delete(before, d.key)
	}
	for _, d := range last.disturbances {
		if _, over := before[d.key]; over && len(s.disturbances) > 0 {
			changes = append(changes, "Over: "+d.text.In(language.English))
		}
	}
	changes = slices.Compact(changes) // an incident has a disturbance for each trip that it hits
	switch {
	case len(s.disturbances) == 0 && len(last.disturbances) > 0:
		return []string{"No disturbance is left."}
	case len(changes) > maxChanges:
		return append(changes[:maxChanges-1], fmt.Sprintf("and %d more", len(changes)-maxChanges+1))
	}
	return changes
}
