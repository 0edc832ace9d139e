package report

import (
	"encoding/json"
	"slices"

	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/roadmap"
	"github.com/archipel/archipel/internal/transit"
)

// networkMap is a whole network in the form that the report's scripts draw, with the ids by which to name its parts.
type networkMap struct {
	Origin   [2]float64       `json:"origin"` // the latitude and the longitude from which metres count
	Places   []namedPlace     `json:"places"`
	Lines    []namedLine      `json:"lines"`
	Courses  map[string][]int `json:"courses"`
	Backdrop *backdrop        `json:"backdrop,omitempty"`
}

type namedPlace struct {
	place
	Stops []string `json:"stops"`
}

type namedLine struct {
	line
	ID       string         `json:"id"`
	LongName string         `json:"long_name,omitempty"`
	Mode     string         `json:"mode"`
	Patterns [][]placeIndex `json:"patterns"`
}

// NetworkMap returns a network's map as JSON. The patterns are, by route, the sequences of stops that it follows. There is at least one.
func NetworkMap(stops []transit.Stop, routes []transit.Route, patterns [][][]transit.StopIndex, courses []transit.Course, roads *roadmap.Map) ([]byte, error) {
	o := &plan.Outcome{Stops: stops, Routes: routes, Atlas: roadmap.NewAtlas(courses, roads)}
	places := newPlaces(o)
	ways := newWays(places)
	m := networkMap{Courses: ways.Courses}
	for i, own := range patterns {
		route := routes[i]
		drawn := namedLine{ID: route.ID, LongName: route.LongName, Mode: route.Mode.String()}
		for _, pattern := range own {
			calls := make([]plan.Visit, len(pattern))
			for k, stop := range pattern {
				calls[k].Stop = stop
			}
			drawn.Patterns = append(drawn.Patterns, ways.alongRoute(calls))
		}
		drawn.line = line{badge: newBadge(routes, transit.RouteIndex(i)), Rail: route.Mode != transit.Bus, Paths: withoutOverlaps(slices.Clone(drawn.Patterns))}
		if len(own) > 0 {
			m.Lines = append(m.Lines, drawn)
		}
	}
	// Stops that no listed pattern has are places too, since an alert or a spare bus may name them.
	ids := map[placeIndex][]string{}
	for i, stop := range stops {
		if stop.Kind == transit.Platform {
			at := places.of(transit.StopIndex(i))
			ids[at] = append(ids[at], stop.ID)
		}
	}
	for i, p := range places.list {
		m.Places = append(m.Places, namedPlace{p, append([]string{}, ids[placeIndex(i)]...)})
	}
	m.Origin, m.Backdrop = [2]float64{places.list[0].position.Lat, places.list[0].position.Lon}, newBackdrop(o.Atlas.Streets(), places)
	return json.Marshal(m)
}
