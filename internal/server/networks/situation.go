package networks

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/read/scenario"
	"github.com/archipel/archipel/internal/server/refusal"
	"github.com/archipel/archipel/internal/transit"
)

// Situation is what makes a scenario of a network: a time, and what is wrong then.
type Situation struct {
	Date         string
	Now, Opened  transit.Seconds
	Disturbances []scenario.Declaration
	SpareBuses   *int // nil for as many as the network has
	Leeway       Leeway
	Realtime     []Reading

	isTrial bool // its time is arbitrary, so no spare bus is too late for it
}

// Reading is what one of a network's realtime sources has given.
type Reading struct {
	Feed string // as the source names it, or empty
	Data []byte
}

// source is a Reading as a scenario names it.
type source struct {
	URL  string `yaml:"url"`
	Feed string `yaml:"feed,omitempty"`
}

func readingName(i int) string { return fmt.Sprintf("realtime-%d.pb", i+1) }

// draftOf returns a situation's scenario.
func (v *Version) draftOf(s Situation) (scenario.Draft, error) {
	d, err := v.draft.Fitted(scenario.Fit{Affected: s.Leeway.Affected, Depot: s.Leeway.Depot, Opened: s.Opened, AllReady: s.isTrial, Buses: s.SpareBuses})
	if !d.Has("flexibility") {
		d = scenario.With(d, "flexibility", s.Leeway.rules())
	}
	return withSituation(d, s), err
}

func withSituation(d scenario.Draft, s Situation) scenario.Draft {
	d = scenario.With(scenario.With(d, "date", s.Date), "now", s.Now.String())
	d = scenario.With(d, "incidents", s.Disturbances)
	var sources []source
	for i, r := range s.Realtime {
		sources = append(sources, source{readingName(i), r.Feed})
	}
	if sources != nil {
		d = scenario.With(d, "realtime", sources)
	}
	return d
}

func (v *Version) filesOf(s Situation) scenario.Files {
	readings := map[string][]byte{}
	for i, r := range s.Realtime {
		readings[readingName(i)] = r.Data
	}
	return versionFiles{v, func(_ context.Context, file scenario.File) (io.ReadCloser, error) {
		return reader(readings[file.Name]), nil
	}}
}

// Read returns a situation's scenario.
func (v *Version) Read(ctx context.Context, s Situation) (*scenario.Scenario, error) {
	d, err := v.draftOf(s)
	if err != nil {
		return nil, err
	}
	return d.ReadOngoing(ctx, v.filesOf(s))
}

// ReadVehicles is Read with no passengers, which is far quicker to compile. It has no
// notice either: it is for orders that a dispatcher gives, and the time that this takes is theirs to judge.
func (v *Version) ReadVehicles(ctx context.Context, s Situation) (*scenario.Scenario, error) {
	s.Disturbances = slices.DeleteFunc(slices.Clone(s.Disturbances), func(d scenario.Declaration) bool { return d.Kind == scenario.Surge })
	d, err := v.draftOf(s)
	if err != nil {
		return nil, err
	}
	return withoutPassengers(d.Without("notice")).ReadOngoing(ctx, v.filesOf(s))
}

// Describe returns a situation's only disturbance in words. It refuses one that a scenario could not declare at that time, or that has no effect.
func (v *Version) Describe(ctx context.Context, s Situation) (language.Text, error) {
	read, err := withSituation(v.bare(), s).Read(ctx, v.filesOf(s))
	if err != nil {
		return nil, err
	}
	if len(read.Incidents) == 0 || read.Incidents[0].Entry == 0 {
		return nil, refusal.Say(refusal.ErrInvalid, "desk.refusal.not_running", "trip", input.Printable(s.Disturbances[0].Trip))
	}
	return read.Incidents[0].Texts, nil
}

// bare returns the network with nothing but its timetables.
func (v *Version) bare() scenario.Draft {
	return withoutPassengers(scenario.With(v.draft.Without("reserve", "roads", "links"), "flexibility", []Rule{}))
}
