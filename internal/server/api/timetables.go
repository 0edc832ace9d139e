package api

import (
	"net/http"
	"slices"
	"time"

	"github.com/archipel/archipel/internal/read/gtfs"
	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/server/uploads"
)

const (
	daysEachWay  = 366 // dates are listed this far around today, or around the nearest end of the feed
	mostPatterns = 6   // listed for one route
)

type network struct {
	uploads.File
	TimeZone string   `json:"time_zone"`
	Dates    []string `json:"dates"`
	Date     string   `json:"date"`
	Routes   []route  `json:"routes"`
}

type route struct {
	ID       string     `json:"id"`
	Name     string     `json:"name"`
	LongName string     `json:"long_name,omitempty"`
	Mode     string     `json:"mode"`
	Colour   string     `json:"colour,omitempty"`
	Patterns []*pattern `json:"patterns"`
}

// pattern is a sequence of stops that some of a route's trips follow.
type pattern struct {
	Trips int           `json:"trips"`
	Stops []patternStop `json:"stops"`
}

type patternStop struct {
	ID   string `json:"id"`
	Name string `json:"name"`
}

func (a *api) networks(w http.ResponseWriter, _ *http.Request) error {
	return sendJSON(w, http.StatusOK, map[string][]uploads.File{"networks": a.uploads.Networks()})
}

func (a *api) network(w http.ResponseWriter, r *http.Request) error {
	file, err := a.findUpload(r)
	if err != nil {
		return err
	}
	feed, err := a.uploads.Feed(r.Context(), file.Hash, file.Name)
	if err != nil {
		return err
	}
	dates, day := serviceDates(feed, time.Now())
	if asked := r.URL.Query().Get("date"); asked != "" {
		day, err = input.Date(asked)
		if err != nil {
			return input.Errorf("", 0, "date: %w", err)
		}
	}
	routes := routesOn(feed, day)
	if len(routes) == 0 {
		return feed.NoService(day)
	}
	return sendJSON(w, http.StatusOK, network{file, feed.Zone.String(), dates, day.Format(time.DateOnly), routes})
}

// serviceDates lists the days on which trips run, and picks one: today if it
// is among them, or else the first of the busiest.
func serviceDates(feed *gtfs.Feed, now time.Time) (dates []string, pick time.Time) {
	year, month, day := now.In(feed.Zone).Date()
	today := time.Date(year, month, day, 0, 0, 0, 0, time.UTC)
	first, last := feed.Dates()
	middle := time.Unix(min(max(today.Unix(), first.Unix()), last.Unix()), 0).UTC()
	from := middle.AddDate(0, 0, -daysEachWay)
	counts := feed.TripCounts(from, 2*daysEachWay+1)
	for i, trips := range counts {
		if trips > 0 {
			dates = append(dates, from.AddDate(0, 0, i).Format(time.DateOnly))
		}
	}
	if slices.Contains(dates, today.Format(time.DateOnly)) {
		return dates, today
	}
	return dates, from.AddDate(0, 0, slices.Index(counts, slices.Max(counts)))
}

// routesOn lists the routes that run on a day, each with its commonest patterns.
func routesOn(feed *gtfs.Feed, day time.Time) []route {
	var routes []route
	for i, own := range gtfs.Patterns(len(feed.Routes), feed.TripsOn(day)) {
		r := feed.Routes[i]
		listed := route{ID: r.ID, Name: r.Name, LongName: r.LongName, Mode: r.Mode.String(), Colour: r.Colour}
		for _, p := range own[:min(len(own), mostPatterns)] {
			listed.Patterns = append(listed.Patterns, patternOf(feed, p))
		}
		if len(own) > 0 {
			routes = append(routes, listed)
		}
	}
	return routes
}

func patternOf(feed *gtfs.Feed, p *gtfs.Pattern) *pattern {
	listed := &pattern{Trips: p.Trips}
	for _, stop := range p.Stops {
		listed.Stops = append(listed.Stops, patternStop{feed.Stops[stop].ID, feed.Stops[stop].Name})
	}
	return listed
}
