package realtime

import (
	"cmp"
	"slices"

	rt "github.com/MobilityData/gtfs-realtime-bindings/golang/gtfs"

	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/read/realtime/newer"
	"github.com/archipel/archipel/internal/transit"
)

// period is a time from start up to, not at, end.
type period struct{ start, end transit.Seconds }

// selection is what one of an alert's selectors names. All of its parts must hold.
type selection struct {
	stops     []transit.StopIndex  // nil for any
	routes    []transit.RouteIndex // nil for any
	trips     []transit.TripIndex  // those of the routes, or fewer
	someTrips bool                 // it names a trip or a direction, and so not all of the routes' trips
}

// inWordsOnly are the effects that change the service in a way that only an alert's text describes.
var inWordsOnly = []rt.Alert_Effect{
	rt.Alert_REDUCED_SERVICE, rt.Alert_SIGNIFICANT_DELAYS, rt.Alert_DETOUR, rt.Alert_ADDITIONAL_SERVICE, rt.Alert_MODIFIED_SERVICE, rt.Alert_STOP_MOVED,
}

func (s *source) applyAlerts() {
	for e := range s.each(alert) {
		s.applyAlert(e.GetId(), e.GetAlert())
	}
}

// applyAlert counts an alert, and applies it if its effect is NO_SERVICE.
func (s *source) applyAlert(id string, a *rt.Alert) {
	closes := a.GetEffect() == rt.Alert_NO_SERVICE
	var periods []period
	if closes || slices.Contains(inWordsOnly, a.GetEffect()) {
		periods = s.periods(id, a)
	}
	var selections []selection // those that the timetable knows
	applied := false
	for _, selector := range a.GetInformedEntity() {
		if s.work > maxWork {
			return
		}
		chosen, ok := s.selection(selector)
		if ok && len(selections) < mostNamed {
			selections = append(selections, chosen)
		}
		if closes && !ok && periods != nil {
			s.warn("alert %.60q closes something that the timetable does not have; that part of it is left out", id)
		}
		for _, p := range periods {
			if ok && closes && s.applyNoService(chosen, p) {
				applied = true
			}
		}
	}
	s.counts.alerts.all++
	known := len(selections) > 0
	if known {
		s.note(a, selections)
		s.counts.alerts.matched++
	}
	if applied {
		s.counts.closing++
	}
	if known && !closes && periods != nil {
		s.warn("alert %.60q says only in words how the service is changed (%v), and is not modelled", id, a.GetEffect())
	}
}

// periods returns those in which an alert affects the service, as far as they overlap the time from now to until.
func (s *source) periods(id string, a *rt.Alert) (periods []period) {
	ranges := newer.ImpactPeriods(a)
	if ranges == nil {
		ranges = a.GetActivePeriod()
	}
	switch {
	case len(ranges) > 0:
	case newer.HasCommunicationPeriod(a):
		s.warn("alert %.60q says when it is to be shown, but not when the service is affected; it is left out", id)
	default:
		return []period{{s.now, transit.Forever}}
	}
	for _, r := range ranges {
		p := period{max(s.now, s.clock(r.GetStart())), transit.Forever}
		if end := s.clock(r.GetEnd()); r.GetEnd() != 0 && end < s.now+day {
			p.end = end
		}
		if p.start < min(p.end, s.until) {
			periods = append(periods, p)
		}
	}
	return periods
}

// selection resolves a selector. It reports false if nothing in the timetable has all that the selector names.
func (s *source) selection(selector *rt.EntitySelector) (chosen selection, known bool) {
	if id := selector.GetStopId(); id != "" {
		chosen.stops = s.place(s.part, id)
		if chosen.stops == nil {
			return chosen, false
		}
	}
	chosen.routes, known = s.selectedRoutes(selector)
	if !known {
		return chosen, false
	}
	d := selector.GetTrip()
	if d.GetTripId() != "" || d.GetStartTime() != "" {
		chosen.someTrips = true
		chosen.trips = slices.DeleteFunc(s.tripsOf(d), func(i transit.TripIndex) bool {
			return chosen.routes != nil && !slices.Contains(chosen.routes, s.network.Trips[i].Route)
		})
		known = len(chosen.trips) > 0 || s.trips[s.part.Trip(d.GetTripId())] != nil
	} else {
		for _, route := range chosen.routes {
			chosen.trips = append(chosen.trips, s.byRoute[route]...)
		}
		known = chosen.routes != nil || chosen.stops != nil && selector.DirectionId == nil
	}
	s.work += len(chosen.trips)
	if d == nil {
		d = new(rt.TripDescriptor)
	}
	date, undated := input.Date(d.GetStartDate())
	if isOneDay := undated == nil && !chosen.someTrips; isOneDay || selector.DirectionId != nil || d.DirectionId != nil {
		chosen.someTrips = true
		chosen.trips = slices.DeleteFunc(chosen.trips, func(i transit.TripIndex) bool {
			trip := &s.network.Trips[i]
			return !goesInDirection(trip, selector.DirectionId) || !goesInDirection(trip, d.DirectionId) ||
				isOneDay && !s.today.AddDate(0, 0, int(trip.Day)).Equal(date)
		})
	}
	return chosen, known
}

// selectedRoutes returns the routes that have a selector's agency, route and type, or nil if it names none of
// those. With a stop, an agency that runs all of the publisher's routes narrows nothing, and counts as not named.
func (s *source) selectedRoutes(selector *rt.EntitySelector) (routes []transit.RouteIndex, known bool) {
	agency, id := selector.GetAgencyId(), cmp.Or(selector.GetRouteId(), selector.GetTrip().GetRouteId())
	if cmp.Or(selector.GetTrip().GetRouteId(), id) != id {
		return nil, false
	}
	if agency == "" && id == "" && selector.RouteType == nil {
		return nil, true
	}
	hasNoAgencyIDs := !s.part.HasAgencyIDs() // then any may be its own
	fits := func(r transit.Route) bool {
		return (agency == "" || r.Agency == agency || r.Agency == "" && hasNoAgencyIDs) && (selector.RouteType == nil || r.Type == selector.GetRouteType())
	}
	if id != "" {
		route, known := s.routes[s.part.Route(id)]
		return []transit.RouteIndex{route}, known && fits(s.network.Routes[route])
	}
	isAll := true
	s.work += len(s.network.Routes)
	for i, route := range s.network.Routes {
		switch {
		case !s.part.Has(route):
		case fits(route):
			routes = append(routes, transit.RouteIndex(i))
		default:
			isAll = false
		}
	}
	if isAll && selector.GetStopId() != "" && selector.DirectionId == nil {
		return nil, true
	}
	return routes, routes != nil
}

// applyNoService closes the stops or routes selected, or else ends the trips selected, or
// skips their calls at the stops. It reports whether that changes anything.
func (s *source) applyNoService(chosen selection, during period) (applied bool) {
	if !chosen.someTrips && (chosen.stops == nil) != (chosen.routes == nil) {
		c := Closure{chosen.routes, chosen.stops, during.start, during.end}
		s.work += len(s.closures)
		if len(s.closures) <= maxClosures && !slices.ContainsFunc(s.closures, c.equals) {
			s.closures = append(s.closures, c)
		}
		return true
	}
	for _, trip := range chosen.trips {
		if s.work > maxWork {
			break
		}
		p := s.predictionOf(trip)
		s.work += len(p.Calls)
		for k, call := range p.Calls {
			switch {
			case k < p.Next || call.Leaves < during.start || call.Leaves >= during.end:
			case chosen.stops == nil:
				s.cancel(trip, during.start)
				applied = true
			case slices.Contains(chosen.stops, call.Stop):
				p.Calls[k].Skipped = true
				s.predictions[trip], applied = p, true
			}
		}
	}
	return applied
}

func (c Closure) equals(other Closure) bool {
	return c.Start == other.Start && c.End == other.End && slices.Equal(c.Stops, other.Stops) && slices.Equal(c.Routes, other.Routes)
}
