package main

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	rt "github.com/MobilityData/gtfs-realtime-bindings/golang/gtfs"
	"google.golang.org/protobuf/proto"

	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/read/gtfs"
	"github.com/archipel/archipel/internal/read/realtime/newer"
	"github.com/archipel/archipel/internal/read/scenario"
	"github.com/archipel/archipel/internal/transit"
)

// checkRealtime holds the feeds in a folder to the rules of GTFS Realtime,
// to the scenario's timetable and to the plan beside them.
func checkRealtime(t *testing.T, path, folder string) {
	t.Helper()
	s, err := scenario.Load(t.Context(), path)
	if err != nil {
		t.Fatal(err)
	}
	c, p := realtimeCheck{t, s.Network}, planIn(t, folder)

	updated := map[*gtfs.Trip]bool{}
	for _, e := range c.entities(filepath.Join(folder, "trip-updates.pb")) {
		update := e.GetTripUpdate()
		if update == nil {
			c.require(strings.HasPrefix(e.GetId(), "shape:") && s.RoadMap != nil, "only trip updates, and shapes on known streets", e)
			continue
		}
		if update.GetTrip().GetScheduleRelationship() == newer.New {
			c.newTrip(update)
			continue
		}
		trip := c.trip(update.GetTrip())
		c.require(!updated[trip], "one update for each trip", e)
		updated[trip] = true
		switch update.Trip.GetScheduleRelationship() {
		case newer.Replacement:
			c.wholeJourney(update)
		case rt.TripDescriptor_CANCELED:
			c.require(update.StopTimeUpdate == nil, "no calls of a cancelled trip", update)
		default:
			c.update(trip, update)
		}
	}
	c.entities(filepath.Join(folder, "trip-modifications.pb"))
	for _, planned := range p.Trips {
		i := slices.IndexFunc(s.Network.Trips, func(trip gtfs.Trip) bool {
			return trip.ID == planned.TripID && trip.Calls[0].Departure.String() == planned.StartTime
		})
		c.require(planned.Vehicle != "" || i >= 0 && updated[&s.Network.Trips[i]], "an update for each trip with instructions", planned)
	}

	told := map[string]bool{} // stops
	for _, e := range c.entities(filepath.Join(folder, "alerts.pb")) {
		c.alert(e.GetAlert(), told)
	}
	for _, in := range p.Instructions {
		c.require(in.Kind != plan.Serve && in.Kind != plan.Shuttle || told[in.StopID], "an alert at each added stop", in)
	}
}

type realtimeCheck struct {
	*testing.T
	network *gtfs.Network
}

func (c realtimeCheck) require(holds bool, rule string, where any) {
	c.Helper()
	if !holds {
		c.Fatalf("want %s: %v", rule, where)
	}
}

func (c realtimeCheck) entities(path string) []*rt.FeedEntity {
	var m rt.FeedMessage
	err := proto.Unmarshal(read(c.T, path), &m)
	c.require(err == nil, "every required field", err)
	h := m.Header
	c.require(h.GetGtfsRealtimeVersion() == "2.0" && h.GetTimestamp() > 0 && h.Incrementality != nil &&
		h.GetIncrementality() == rt.FeedHeader_FULL_DATASET, "a full dataset of version 2.0, with a timestamp", h)
	ids := map[string]bool{"": true}
	for _, e := range m.Entity {
		c.require(!ids[e.GetId()], "a unique id", e)
		ids[e.GetId()] = true
	}
	return m.Entity
}

func (c realtimeCheck) trip(d *rt.TripDescriptor) *gtfs.Trip {
	i := slices.IndexFunc(c.network.Trips, func(trip gtfs.Trip) bool {
		return trip.ID == d.GetTripId() && c.network.Routes[trip.Route].ID == d.GetRouteId() &&
			c.network.Midnight.Add(12*time.Hour).AddDate(0, 0, int(trip.Day)).Format("20060102") == d.GetStartDate() &&
			(!trip.Frequency || trip.Start.String() == d.GetStartTime())
	})
	c.require(i >= 0, "a trip of the timetable, with its route, its date and a frequency's start time", d)
	return &c.network.Trips[i]
}

func (c realtimeCheck) update(trip *gtfs.Trip, update *rt.TripUpdate) {
	c.require(len(update.StopTimeUpdate) > 0, "a stop time update", update)
	hasHeadway := trip.Headway > 0
	c.require(hasHeadway == (update.Trip.GetScheduleRelationship() == rt.TripDescriptor_UNSCHEDULED), "UNSCHEDULED for a trip with headways, and no other", update)
	calls, left := trip.Calls, int64(0)
	for _, u := range update.StopTimeUpdate {
		k := slices.IndexFunc(calls, func(call gtfs.Call) bool { return uint32(call.Sequence) == u.GetStopSequence() })
		c.require(k >= 0 && c.network.Stops[calls[k].Stop].ID == u.GetStopId(), "the trip's own calls, in order", update)
		due := c.network.Midnight.Unix() + int64(calls[k].Departure)
		calls = calls[k+1:]
		isUnscheduled := u.GetScheduleRelationship() == rt.TripUpdate_StopTimeUpdate_UNSCHEDULED
		c.require(hasHeadway == isUnscheduled && (!hasHeadway || u.Departure.Delay == nil), "the same for each of its calls, with no delay", update)
		if u.GetScheduleRelationship() == rt.TripUpdate_StopTimeUpdate_SKIPPED {
			c.require(u.Arrival == nil && u.Departure == nil, "no time at a call that is skipped", u)
			continue
		}
		arrives, leaves := u.GetArrival().GetTime(), u.GetDeparture().GetTime()
		c.require(0 < arrives && left <= arrives && arrives <= leaves, "times that never go back", update)
		c.require(u.Departure.Delay == nil || leaves == due+int64(u.Departure.GetDelay()), "a delay that matches the time", u)
		left = leaves
	}
}

func (c realtimeCheck) newTrip(update *rt.TripUpdate) {
	d := update.Trip
	c.require(!slices.ContainsFunc(c.network.Trips, func(trip gtfs.Trip) bool { return trip.ID == d.GetTripId() }), "a new id", d)
	c.require(c.hasRoute(d.GetRouteId()), "a known route", d)
	c.wholeJourney(update)
}

func (c realtimeCheck) wholeJourney(update *rt.TripUpdate) {
	c.require(len(update.StopTimeUpdate) > 1, "two calls or more", update)
	left := int64(1)
	for i, u := range update.StopTimeUpdate {
		c.require(u.GetStopSequence() == uint32(i+1) && c.hasStop(u.GetStopId()), "known stops, numbered in order", update)
		c.require(left <= u.GetArrival().GetTime() && u.GetArrival().GetTime() <= u.GetDeparture().GetTime(), "times that never go back", update)
		left = u.GetDeparture().GetTime()
	}
}

func (c realtimeCheck) hasRoute(id string) bool {
	return slices.ContainsFunc(c.network.Routes, func(r transit.Route) bool { return r.ID == id })
}

func (c realtimeCheck) hasStop(id string) bool {
	return slices.ContainsFunc(c.network.Stops, func(s transit.Stop) bool { return s.ID == id })
}

func (c realtimeCheck) alert(a *rt.Alert, stops map[string]bool) {
	for _, text := range []*rt.TranslatedString{a.GetHeaderText(), a.GetDescriptionText()} {
		c.require(len(text.GetTranslation()) > 0 && text.Translation[0].GetText() != "", "a header and a description", a)
	}
	c.require(len(a.ActivePeriod) == 1 && a.ActivePeriod[0].GetStart() < a.ActivePeriod[0].GetEnd(), "a period", a)
	c.require(len(a.InformedEntity) > 0, "a selector", a)
	for _, selector := range a.InformedEntity {
		if selector.Trip != nil {
			route := c.network.Routes[c.trip(selector.Trip).Route]
			c.require(selector.GetRouteId() == route.ID && selector.StopId == nil, "fields that all match", selector)
			continue
		}
		c.require(c.hasStop(selector.GetStopId()) != c.hasRoute(selector.GetRouteId()), "a known stop, or else a known route", selector)
		stops[selector.GetStopId()] = true
	}
}
