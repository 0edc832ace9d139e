package realtime

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	rt "github.com/MobilityData/gtfs-realtime-bindings/golang/gtfs"

	"github.com/archipel/archipel/internal/read/gtfs"
	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/read/realtime/newer"
	"github.com/archipel/archipel/internal/transit"
)

// Index finds in a timetable, on any day, what messages name.
type Index struct {
	feed   *gtfs.Feed
	trips  map[string]*gtfs.Trip
	routes map[string]transit.RouteIndex
}

// NewIndex indexes a timetable.
func NewIndex(feed *gtfs.Feed) *Index {
	x := &Index{feed, map[string]*gtfs.Trip{}, map[string]transit.RouteIndex{}}
	for trip := range feed.AllTrips {
		x.trips[trip.ID] = trip
	}
	for i, route := range feed.Routes {
		x.routes[route.ID] = transit.RouteIndex(i)
	}
	delete(x.trips, "")
	delete(x.routes, "")
	return x
}

// place returns the stop with a publisher's id, and its platforms if it is a station.
func (x *Index) place(part gtfs.Part, id string) []transit.StopIndex {
	id = part.Stop(strings.TrimSpace(id))
	if _, known := x.feed.Stop(id); !known {
		return nil
	}
	stops, _ := x.feed.Place(id) // an id is always a place
	return stops
}

// mentions are the ids that a message expects the timetable to have.
type mentions struct {
	updated                        []string // the trip of each update
	trips, routes, stops, agencies map[string]bool
}

func newMentions() mentions {
	return mentions{nil, map[string]bool{}, map[string]bool{}, map[string]bool{}, map[string]bool{}}
}

// note adds an id to a set. A sample of them is enough to tell whose they are.
func note(set map[string]bool, id string) {
	const sample = 10_000
	if id != "" && len(set) < sample {
		set[id] = true
	}
}

func (ids *mentions) noteUpdate(update *rt.TripUpdate) {
	trip, _, _ := newer.AffectedTrip(update.GetTrip())
	if trip.GetTripId() != "" && !isExtra(trip) {
		ids.updated = append(ids.updated, trip.GetTripId())
	}
	note(ids.trips, trip.GetTripId())
	note(ids.routes, trip.GetRouteId())
	for _, u := range update.GetStopTimeUpdate() {
		note(ids.stops, u.GetStopId())
	}
}

func (ids *mentions) noteAlert(a *rt.Alert) {
	for _, selector := range a.GetInformedEntity() {
		note(ids.agencies, selector.GetAgencyId())
		note(ids.routes, selector.GetRouteId())
		note(ids.routes, selector.GetTrip().GetRouteId())
		note(ids.trips, selector.GetTrip().GetTripId())
		note(ids.stops, selector.GetStopId())
	}
}

func (ids *mentions) noteModifications(t newer.TripModifications) {
	for _, id := range t.TripIDs {
		note(ids.trips, id)
	}
}

// mention is one id of one kind.
type mention struct{ kind, id string }

// meanings returns the timetable's id for each of a message's ids that a publisher has.
func (x *Index) meanings(ids mentions, part gtfs.Part) map[mention]string {
	found := map[mention]string{}
	for id := range ids.trips {
		if trip := x.trips[part.Trip(id)]; trip != nil {
			found[mention{"trip", id}] = trip.ID
		}
	}
	for id := range ids.routes {
		if _, known := x.routes[part.Route(id)]; known {
			found[mention{"route", id}] = part.Route(id)
		}
	}
	for id := range ids.stops {
		if x.place(part, id) != nil {
			found[mention{"stop", id}] = part.Stop(id)
		}
	}
	for _, route := range x.feed.Routes {
		if part.Has(route) && ids.agencies[route.Agency] {
			found[mention{"agency", route.Agency}] = route.Agency
		}
	}
	return found
}

// Assign notes whose ids a message uses, and refuses one whose trips are another timetable's.
// With no part given, it takes the one that knows most of the ids, and warns if that is a guess.
func (x *Index) Assign(m *Message, part *gtfs.Part) (warning string, err error) {
	if part != nil {
		m.part = *part
	} else {
		m.part, warning = x.likeliestPart(m)
	}
	found := 0
	for _, id := range m.ids.updated {
		if x.trips[m.part.Trip(id)] != nil {
			found++
		}
	}
	const leastPercent = 10 // of the trip updates that must match
	if found*100 >= leastPercent*len(m.ids.updated) {
		return warning, nil
	}
	var ours string
	for ours = range x.feed.TripIDs {
		break
	}
	return "", input.Errorf(m.Name, 0, "belongs to another timetable, or another edition of it: %d of its %d trip updates match %s (its trip ids are like %.60q, the timetable's like %.60q)",
		found, len(m.ids.updated), x.feed.Name, m.ids.updated[0], ours)
}

func (x *Index) likeliestPart(m *Message) (best gtfs.Part, warning string) {
	parts := x.feed.Parts()
	if len(parts) == 1 {
		return parts[0], ""
	}
	var most map[mention]string
	inNoPart := x.meanings(m.ids, x.feed.Whole())
	inWhole := len(inNoPart)
	for _, part := range parts {
		found := x.meanings(m.ids, part)
		maps.DeleteFunc(inNoPart, func(id mention, _ string) bool { return found[id] != "" })
		if most == nil || len(found) > len(most) {
			best, most, warning = part, found, ""
		} else if len(found) == len(most) && len(found) > 0 && warning == "" {
			warning = fmt.Sprintf("its ids fit the feeds %s and %s alike, and it is taken to be for %[1]s; say which with the source's key \"feed\"", best.Name, part.Name)
		}
	}
	// A source may cover a region. It then has ids with a feed's name in front, or many of several feeds.
	isRenamed := func(id mention) bool { return most[id] != id.id }
	const fewPercent = 10
	if len(inNoPart) > 0 || inWhole*100 > len(most)*(100+fewPercent) && !slices.ContainsFunc(slices.Collect(maps.Keys(most)), isRenamed) {
		return x.feed.Whole(), ""
	}
	return best, warning
}
