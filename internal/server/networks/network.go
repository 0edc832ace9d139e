package networks

import (
	"cmp"
	"context"
	"encoding/json"
	"slices"
	"time"

	"github.com/archipel/archipel/internal/output"
	"github.com/archipel/archipel/internal/output/report"
	"github.com/archipel/archipel/internal/read/gtfs"
	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/read/scenario"
	"github.com/archipel/archipel/internal/transit"
)

// Network is a named network. Its fields never change: to replace it is to make another.
type Network struct {
	Name         string
	Setup        Setup
	Updated      time.Time
	FromSettings bool
	// Fault says why the network cannot be used, if it has no Version. With one, it says why it has not been brought up to date.
	Fault error

	Version    *Version
	Map        json.RawMessage // as report.NetworkMap writes it
	LastDay    time.Time       // of the timetable that ends first
	SpareBuses int
	Drill      *Drill // nil if its text has no incidents
	Warnings   []string

	live *follower // nil if it has no realtime sources
}

// Drill is an incident to practise on. It is the date, the now and the incidents of a network's text.
type Drill struct {
	At           string                 `json:"at"` // the local date and time
	Disturbances []scenario.Declaration `json:"disturbances"`
}

// compile reads a network's files, and tries it on a busy day.
func (r *Registry) compile(ctx context.Context, n *Network) error {
	draft, err := scenario.ReadDraft(fileName(n.Name), []byte(n.Setup.Scenario))
	if err != nil {
		return err
	}
	v, err := r.newVersion(ctx, draft, n.Setup.Files)
	if err != nil {
		return err
	}
	s, err := v.tryOut(ctx)
	if err != nil {
		return err
	}
	if s.MaxOrders == scenario.UnlimitedOrders {
		return input.Errorf(fileName(n.Name), 0, "max_orders must be a number: a desk works with orders")
	}
	n.Drill, err = v.drillIn(ctx, draft)
	if err != nil {
		return err
	}
	n.live, err = r.newFollower(ctx, n, v, draft)
	if err != nil {
		return err
	}
	n.Map, err = report.NetworkMap(s.Network.Stops, s.Network.Routes, v.patterns(), s.Courses, s.RoadMap)
	if err != nil {
		return err
	}
	n.Version, n.Warnings, n.SpareBuses = v, s.Warnings, v.draft.SpareBuses()
	if _, _, declared, _ := draft.Declared(); declared != nil && n.Drill == nil {
		n.Warnings = append(n.Warnings, fileName(n.Name)+`: its incidents are left out; to make a drill of them, give "date" and "now"`)
	}
	for _, feed := range v.feeds {
		if last := feed.LastDay(); n.LastDay.IsZero() || last.Before(n.LastDay) {
			n.LastDay = last
		}
	}
	return nil
}

// tryOut reads the network as it is in the middle of a busy day with no incident, which finds most of what can be wrong with it.
func (v *Version) tryOut(ctx context.Context) (*scenario.Scenario, error) {
	day := v.merged.BusyDay(time.Now().In(v.Zone()))
	var trips []*gtfs.Trip
	for trip := range v.merged.TripsOn(day) {
		trips = append(trips, trip)
	}
	if trips == nil {
		return nil, v.merged.NoService(day)
	}
	slices.SortFunc(trips, func(a, b *gtfs.Trip) int { return cmp.Compare(a.Start, b.Start) })
	sample := trips[len(trips)/2]
	starts := v.merged.Starts(day, sample.ID)
	s := Situation{Date: day.Format(time.DateOnly), Now: starts[len(starts)/2], isTrial: true}
	s.Opened = s.Now
	// Two stations stand in for the affected ones, so that no group of spare buses goes unchecked.
	s.Leeway.Affected = []string{v.merged.Stops[sample.Calls[0].Stop].ID, v.merged.Stops[sample.Calls[1].Stop].ID}
	read, err := v.Read(ctx, s)
	if err != nil || read.RoadMap == nil {
		return read, err
	}
	// With nowhere to send a bus, a scenario keeps the streets of the whole network.
	whole, err := withSituation(scenario.With(v.bare(), "roads", v.fileOf(scenario.RoadsFile)), s).Read(ctx, v.filesOf(s))
	if err == nil {
		read.RoadMap, read.Courses = whole.RoadMap, whole.Courses
	}
	return read, err
}

func (v *Version) fileOf(role scenario.Role) string {
	named, _ := v.draft.Files() // they were read when the version was made
	return named[slices.IndexFunc(named, func(f scenario.File) bool { return f.Role == role })].Name
}

// drillIn returns the incidents of a network's text, once it has checked them.
func (v *Version) drillIn(ctx context.Context, draft scenario.Draft) (*Drill, error) {
	date, now, declared, err := draft.Declared()
	if err != nil || declared == nil || date == "" || now == "" {
		return nil, err
	}
	s, err := v.bare().Along(draft, "date", "now", "incidents").Read(ctx, v.filesOf(Situation{}))
	if err != nil {
		return nil, err
	}
	at := s.Network.Midnight.Add(time.Duration(s.Now) * time.Second)
	return &Drill{at.In(v.Zone()).Format(localTime), declared}, nil
}

// patterns returns, by route, the different sequences of stops that its trips follow, the commonest first.
func (v *Version) patterns() [][][]transit.StopIndex {
	const most = 12 // of one route
	patterns := make([][][]transit.StopIndex, len(v.merged.Routes))
	for route, own := range gtfs.Patterns(len(patterns), func(yield func(*gtfs.Trip, int) bool) {
		v.merged.AllTrips(func(trip *gtfs.Trip) bool { return yield(trip, 1) })
	}) {
		for _, p := range own[:min(len(own), most)] {
			patterns[route] = append(patterns[route], p.Stops)
		}
	}
	return patterns
}

// FeedNames lists the GTFS Realtime files that are published for the network.
func (n *Network) FeedNames() []string {
	var parts []string
	if n.Version != nil && len(n.Version.feeds) > 1 {
		for _, part := range n.Version.merged.Parts() {
			parts = append(parts, part.Name)
		}
	}
	return output.FeedNames(parts)
}
