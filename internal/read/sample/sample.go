// Package sample writes a first scenario for a feed: a closure on a busy line,
// with spare buses, and every other key explained in comments.
package sample

import (
	"bytes"
	_ "embed"
	"slices"
	"strconv"
	"strings"
	"text/template"
	"time"

	"github.com/archipel/archipel/internal/read/gtfs"
	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/transit"
)

//go:embed scenario.yaml.tmpl
var source string

var layout = template.Must(template.New("scenario").Funcs(template.FuncMap{
	"quote": strconv.Quote,
	"plain": input.Printable,
	"clock": func(t transit.Seconds) string { return strings.TrimSuffix(t.String(), ":00") },
}).Parse(source))

// templateData is what the template needs.
type templateData struct {
	Feeds               []string
	Date, First, Last   string
	Now, Available, End transit.Seconds
	Route               transit.Route
	RouteName           string // the name, or else the id, that means only this route
	From, To            string // likewise for the section's ends
	Stations            []transit.Stop
	Trip                string
	Buses               int
	Reach               transit.Metres
}

// Scenario returns the text of a scenario for a day. The paths are those of the
// feed's parts, as the scenario is to name them.
func Scenario(feed *gtfs.Feed, paths []string, day time.Time) ([]byte, error) {
	now, network, err := peak(feed, day)
	if err != nil {
		return nil, err
	}
	line, stops := mostVulnerableSection(feed, network)
	trip := line.longest
	first, last := feed.Dates()
	const sparesReadyIn, closedFor, leastReach, maxReach = 5 * transit.Minute, 75 * transit.Minute, 5000, 1_000_000
	b := templateData{
		Feeds: paths, Date: network.Date, First: first.Format(time.DateOnly), Last: last.Format(time.DateOnly),
		Now: now, Available: now + sparesReadyIn, End: now + closedFor,
		Route: feed.Routes[trip.Route], RouteName: routeName(feed, trip.Route), Trip: trip.ID, Reach: leastReach, Buses: line.sparesNeeded(),
	}
	for i, stop := range stops {
		b.Stations = append(b.Stations, feed.Stops[stop])
		gap := feed.Stops[stop].To(feed.Stops[stops[max(0, i-1)]].Position)
		b.Reach = max(b.Reach, min((gap/1000+1)*1000, maxReach))
	}
	b.From, b.To, _ = line.endNames(feed, stops[0], stops[len(stops)-1])
	var text bytes.Buffer
	err = layout.Execute(&text, b)
	return text.Bytes(), err
}

// peak returns the hour from 08:00 if it is busy, or else the busiest, with its trips.
func peak(feed *gtfs.Feed, day time.Time) (now transit.Seconds, network *gtfs.Network, err error) {
	const (
		morning    = 8 * transit.Hour
		preference = 2                 // another hour needs this many times the morning's trips
		lastHour   = 30 * transit.Hour // night services run past 24:00
	)
	if feed.TripCounts(day, 1)[0] == 0 {
		return 0, nil, feed.NoService(day)
	}
	most := 0
	for hour := transit.Seconds(0); hour < lastHour; hour += transit.Hour {
		n, err := feed.Cut(day, hour, hour+transit.Hour)
		if err != nil {
			return 0, nil, err
		}
		n.Trips = slices.DeleteFunc(n.Trips, func(t gtfs.Trip) bool { return t.Day != 0 || t.Start < hour || !moves(t.Calls) })
		trips := len(n.Trips)
		if hour == morning {
			trips *= preference
		}
		if trips > most {
			most, now, network = trips, hour, n
		}
	}
	if network == nil {
		return 0, nil, input.Errorf(feed.Name, 0, "has no trip from one stop to another on %s", day.Format(time.DateOnly))
	}
	return now, network, nil
}

func moves(calls []gtfs.Call) bool {
	return slices.ContainsFunc(calls, func(c gtfs.Call) bool { return c.Stop != calls[0].Stop })
}

// endNames returns what a closure calls two stops, and whether that closes both directions.
func (l *line) endNames(feed *gtfs.Feed, from, to transit.StopIndex) (fromName, toName string, bothWays bool) {
	fromName, toName = l.stationName(feed, from), l.stationName(feed, to)
	if fromName == "" || toName == "" || fromName == toName {
		return feed.Stops[from].ID, feed.Stops[to].ID, false
	}
	return fromName, toName, true
}

// stationName returns the name of a stop's station, or its own if it has none, or else the station's id: the
// first that finds no other place on the line. It is empty if there is none.
func (l *line) stationName(feed *gtfs.Feed, stop transit.StopIndex) string {
	s := feed.Stops[stop]
	names := []string{s.Name, s.Parent}
	if station, ok := feed.Stop(s.Parent); ok {
		names = []string{feed.Stops[station].Name, s.Parent}
	}
	for _, name := range names {
		if name == "" {
			continue
		}
		place, _ := feed.Place(name)
		place = slices.DeleteFunc(slices.Clone(place), func(s transit.StopIndex) bool { return !l.stops[s] })
		if slices.Contains(place, stop) && feed.CheckOnePlace(name, place) == nil {
			return name
		}
	}
	return ""
}

func routeName(feed *gtfs.Feed, route transit.RouteIndex) string {
	r := feed.Routes[route]
	if found, _ := feed.RoutesNamed(r.Name); slices.Equal(found, []transit.RouteIndex{route}) && feed.RouteAmbiguity(r.Name) == "" {
		return r.Name
	}
	return r.ID
}
