package gtfs

import (
	"slices"
	"time"

	"github.com/archipel/archipel/internal/transit"
)

// Part is the ids of one publisher. It turns them into those of the Feed that holds
// its timetable. An id that the publisher does not have becomes one that the Feed does not have.
type Part struct {
	Name string // unlike that of any other part, and fit for a file

	index                int // whole for all parts together
	zone                 *time.Location
	agencies             []string
	stops, routes, trips map[string]string // nil if ids stay as they are
}

const whole = -1

// Whole returns the part whose ids are the feed's own.
func (f *Feed) Whole() Part { return Part{index: whole, zone: f.Zone, agencies: f.agencies} }

// Parts returns the feeds that were merged, in their order, or else the whole.
func (f *Feed) Parts() []Part {
	if f.parts == nil {
		return []Part{f.Whole()}
	}
	return f.parts
}

// Stop translates the id of a stop or a station.
func (p Part) Stop(id string) string { return translate(p.stops, id) }

// Route translates the id of a route.
func (p Part) Route(id string) string { return translate(p.routes, id) }

// Trip translates the id of a trip.
func (p Part) Trip(id string) string { return translate(p.trips, id) }

func translate(ids map[string]string, id string) string {
	if ids == nil {
		return id
	}
	return ids[id]
}

// Has reports whether a route is the publisher's.
func (p Part) Has(r transit.Route) bool { return p.index == whole || p.index == r.Own.Feed }

// HasAgencyIDs reports whether the publisher's timetable gives any agency an id.
func (p Part) HasAgencyIDs() bool {
	return slices.ContainsFunc(p.agencies, func(id string) bool { return id != "" })
}

// Midnight returns the instant from which the publisher's times count on a service day.
func (p Part) Midnight(day time.Time) time.Time { return dateOf(day).midnight(p.zone) }
