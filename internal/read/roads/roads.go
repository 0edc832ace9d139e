// Package roads reads an OpenStreetMap extract, and times a network's buses on its streets.
//
// The extract is streamed, and only the area around the stops is kept (extract.go). Its tags are read as they
// apply to a bus (profile.go), and become a graph in which every rule of the road is a missing turn (build.go).
// The stops are put on its kerbs (kerbs.go), and speeds are fitted to the timetable's own buses (fit.go, pace.go).
package roads

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io"

	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/read/roads/pbf"
	"github.com/archipel/archipel/internal/roadmap"
	"github.com/archipel/archipel/internal/transit"
)

// The limits of an extract. All but the first count only what lies in the area that is kept.
const (
	maxBytes              = 2 << 30
	maxNodes              = 20_000_000 // also for the nodes of all ways together
	maxTurns              = 50_000_000
	maxRestrictions       = 1_000_000
	maxRestrictionMembers = 64
)

// Extract is an OpenStreetMap file, which is opened anew each time that it is read.
type Extract struct {
	Name string // for messages
	Open func() (io.ReadCloser, error)
}

// Request says what a scenario needs to know of the streets.
type Request struct {
	// Stops has every stop that the other fields name, sorted by index. It may have more.
	Stops []Stop
	// Around has the stops whose surroundings are wanted. Speeds are fitted to the links of the Stretches among them.
	Around    []transit.StopIndex
	Stretches []Stretch
	// Pairs are to be timed. They are sorted, and may lie beyond Around.
	Pairs []transit.Link
	// Closed has the stretches of bus routes whose road is closed, each by its stops.
	Closed [][]transit.StopIndex
}

// Stop is a stop to put on a street.
type Stop struct {
	Index transit.StopIndex
	transit.Position
	Headings []transit.Vector // in which the timetable's buses pass it, if any do
}

// Stretch is the links of a bus route from one call that has a time in the timetable to the next. Most have one link.
type Stretch []ScheduledLink

// ScheduledLink is a link of a bus route, with the mean of its times in the timetable.
type ScheduledLink struct {
	transit.Link
	Seconds float64
}

// Survey is the answer to a Request.
type Survey struct {
	Map *roadmap.Map
	// Drives has one for each of the pairs, but for those that go along a closed stretch with no junction on it.
	Drives   []transit.Drive
	Courses  []transit.Course    // of the scheduled links whose way is clear, sorted
	Far      []transit.StopIndex // the stops of the pairs that are far from any road
	Accuracy Accuracy
}

// errNotCovered is the cause of the error for an extract that has no street near any stop.
var errNotCovered = errors.New("has no street near any of the scenario's stops")

// Read answers a request from an extract. The request has a stop in Around or in Pairs.
func Read(ctx context.Context, e Extract, request Request, cache *Cache) (*Survey, error) {
	content, err := e.hash()
	if err != nil {
		return nil, err
	}
	s := newSurveyor(request)
	graphKey := keyOf(content, s.area)
	g, err := remember(cache, graphKey, func(g *roadmap.Graph) bool { return g.Validate() == nil }, func() (*roadmap.Graph, error) {
		return e.compile(ctx, s.area)
	})
	if err != nil {
		return nil, err
	}
	// A survey is kept without its graph.
	fitsGraph := func(survey *Survey) bool {
		if survey.Map != nil {
			survey.Map.Graph = g
		}
		return survey.Map != nil && survey.Map.Validate() == nil
	}
	survey, err := remember(cache, keyOf(graphKey, request), fitsGraph, func() (*Survey, error) { return s.survey(ctx, g) })
	if errors.Is(err, errNotCovered) {
		at := s.position(s.wanted[0])
		return nil, input.Errorf(e.Name, 0, "%w, which lie around latitude %.2f and longitude %.2f; it must be an extract of that place, and whole", err, at.Lat, at.Lon)
	}
	if err != nil {
		return nil, err
	}
	survey.Map.Graph = g
	return survey, nil
}

func (e Extract) hash() (string, error) {
	content, err := e.Open()
	if err != nil {
		return "", err
	}
	defer content.Close()
	hash := sha256.New()
	switch size, err := io.Copy(hash, io.LimitReader(content, maxBytes+1)); {
	case err != nil:
		return "", input.Unreadable(e.Name, err)
	case size > maxBytes:
		return "", input.Errorf(e.Name, 0, "is larger than the limit of %d GiB; cut the city out of it with `osmium extract`", maxBytes>>30)
	}
	return hex.EncodeToString(hash.Sum(nil)), nil
}

func (e Extract) compile(ctx context.Context, a area) (g *roadmap.Graph, err error) {
	content, err := e.Open()
	if err != nil {
		return nil, err
	}
	defer content.Close()
	kept := newExtract(a)
	if err = pbf.Read(ctx, content, kept); err == nil {
		g, err = kept.build()
	}
	if err != nil && ctx.Err() == nil {
		return nil, &input.Error{File: e.Name, Err: err}
	}
	return g, err
}
