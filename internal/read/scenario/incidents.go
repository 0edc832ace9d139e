package scenario

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/transit"
)

const day = 24 * transit.Hour

func (p *parser) readIncidents() {
	for i, v := range p.top.get("incidents").atMost(maxIncidents) {
		p.doc.fail(p.ctx.Err())
		if p.doc.err != nil {
			return
		}
		if in, relevant := p.incident(v.labelled("an incident")); relevant && p.doc.err == nil {
			in.Entry = i + 1
			p.add(in)
		}
	}
}

func (p *parser) add(in Incident) {
	p.addDescribed(in, func(l language.Language) string { return p.describe(l, in) })
}

// incident reads an incident, and reports whether it still has a bearing on the network.
func (p *parser) incident(v value) (in Incident, relevant bool) {
	kind := v.object().need("kind")
	in.Kind = Kind(input.Key(kind.text()))
	keys, known := incidentKeys[in.Kind]
	if !known {
		var kinds []string
		for _, k := range slices.Sorted(maps.Keys(incidentKeys)) {
			kinds = append(kinds, string(k))
		}
		kind.fail("no kind of incident is named %.60q%s", kind.text(), hint(kind.text(), kinds))
		return in, false
	}
	o := v.labelled("a " + string(in.Kind)).object(keys...)
	if !p.readPeriod(o, &in) {
		return in, false
	}
	switch in.Kind {
	case Closure, RoadClosure, Slowdown:
		p.readSection(o, &in)
	case StopClosure:
		in.Stops = sorted(slices.Concat(p.places(o.need("stops"))...))
		p.warnOfOpenPlatforms(o, in.Stops)
	case Surge:
		p.readSurge(o, &in)
	case Delay, Cancellation:
		p.readTrips(o, &in)
		return in, len(in.Trips) > 0
	}
	return in, true
}

func (p *parser) places(v value) [][]transit.StopIndex {
	var places [][]transit.StopIndex
	for _, name := range v.list() {
		places = append(places, p.place(name))
	}
	return places
}

// afterMidnight reads 00:30 as 24:30 when the former is past and the latter is before a bound.
func (p *parser) afterMidnight(t, bound transit.Seconds) transit.Seconds {
	if t < p.Now && t+day < bound {
		return t + day
	}
	return t
}

func (p *parser) readPeriod(o object, in *Incident) (relevant bool) {
	start, end := o.get("start"), o.get("end")
	in.Start = max(p.Now, p.afterMidnight(start.clock(p.Now), p.end()+transit.Tail))
	in.End = end.clock(transit.Forever)
	// An end that is past may mean tomorrow. That is judged from the incident's start, if it has one.
	if from := start.clock(p.Now); in.End < p.Now && (input.RunsOvernight(from, in.End) || in.Start >= day && from < in.End && from < p.Now) {
		in.End += day
	}
	switch {
	case in.End <= p.Now && in.End+day < p.Now+day/2:
		p.refusePast(end, "the %s ends at %s, which is not after now (%s); for tomorrow, write %s", in.Kind, in.End.Clock(), p.Now.Clock(), strings.TrimSuffix((in.End+day).String(), ":00"))
		return false
	case in.End <= p.Now:
		p.refusePast(end, "the %s ends at %s, which is not after now (%s)", in.Kind, in.End.Clock(), p.Now.Clock())
		return false
	case in.End <= in.Start:
		end.fail("the %s ends at %s, which is not after its start at %s", in.Kind, in.End.Clock(), in.Start.Clock())
	case in.Start >= p.end():
		p.warn(start, "the %s starts at %s, after the horizon, so the plan can do little about it", in.Kind, in.Start.Clock())
	}
	return true
}

// refusePast refuses an incident that lies in the past. Ongoing
// incidents end as time goes on, so of those it only warns.
func (p *parser) refusePast(at value, format string, args ...any) {
	if p.ongoing {
		p.warn(at, format+"; it is left out", args...)
	} else {
		at.fail(format, args...)
	}
}

func (p *parser) readTrips(o object, in *Incident) {
	trip := o.need("trip")
	named := p.tripsNamed(trip, o.get("start_time"))
	if in.Kind == Delay {
		by := o.need("by")
		in.By, in.Stops = positive(by, by.duration(0, maxLength)), p.stopsNamed(o.need("stop"))
	}
	ahead, since, isHeldUp := false, o.get("start").clock(p.Now), false
	for _, t := range named {
		if in.Kind == Delay && in.Start == p.Now && since < p.Now && p.holdUp(t, in, since) {
			isHeldUp = true
			continue
		}
		for _, call := range p.PredictionOf(t).Ahead() {
			if call.Leaves < in.Start {
				continue
			}
			ahead = true
			if in.Kind == Cancellation || slices.Contains(in.Stops, call.Stop) {
				in.Trips = append(in.Trips, t)
				break
			}
		}
	}
	if in.Kind == Cancellation && in.Start == p.Now {
		in.Start = min(since, p.Now) // its vehicles have not run since then
	}
	switch {
	case isHeldUp:
	case !ahead:
		p.warn(trip, "trip %q does not run between %s and %s, so its %s has no effect", trip.text(), in.Start.Clock(), (p.end() + transit.Tail).Clock(), in.Kind)
	case len(in.Trips) == 0:
		stop := o.get("stop")
		p.refusePast(stop, "trip %q does not call at %q after %s; it next calls at %s", trip.text(), stop.text(), in.Start.Clock(), p.nextStops(last(named), in.Start))
	}
}

// tripsNamed returns the network's trips with an id and, if it is given, a start time.
// It refuses an id or a start that the day does not have.
func (p *parser) tripsNamed(trip, startTime value) (named []transit.TripIndex) {
	id, start := trip.text(), startTime.clock(0)
	for i, t := range p.Network.Trips {
		if t.ID == id && (!startTime.given() || start == t.Start || start == t.Calls[0].Departure) {
			named = append(named, transit.TripIndex(i))
		}
	}
	if named != nil || p.doc.err != nil {
		return named
	}
	switch starts := p.feed.Starts(p.day, id); {
	case !slices.Contains(slices.Collect(p.feed.TripIDs), id):
		trip.fail("no trip has the id %.100q%s", id, cmp.Or(input.Suggest(id, p.feed.TripIDs), p.feed.PossibleCause()))
	case starts == nil:
		p.refusePast(trip, "trip %q does not run on %s", id, p.Network.Date)
	case startTime.given() && !slices.Contains(starts, start):
		nearest := slices.MinFunc(starts, func(a, b transit.Seconds) int { return int(max(a-start, start-a) - max(b-start, start-b)) })
		startTime.fail("no trip %q starts at %v; the nearest starts at %v", id, start, nearest)
	}
	return nil
}

// nextStops names the first few stops that a trip leaves from a time on.
func (p *parser) nextStops(trip transit.TripIndex, from transit.Seconds) string {
	const maxStops = 3
	var stops []transit.StopIndex
	for _, call := range p.PredictionOf(trip).Ahead() {
		if call.Leaves >= from && len(stops) < maxStops {
			stops = append(stops, call.Stop)
		}
	}
	return p.stopNames(language.English, stops)
}

func (p *parser) warnOfOpenPlatforms(o object, closed []transit.StopIndex) {
	for _, c := range closed {
		for i, other := range p.Network.Stops {
			if _, isClosed := slices.BinarySearch(closed, transit.StopIndex(i)); !isClosed && p.served()[i] && samePlace(p.Network.Stops[c], other) {
				p.warn(o.value, "only platform %q of %s is closed, and %q stays open; name the station to close both directions",
					p.Network.Stops[c].ID, other.Name, other.ID)
				return
			}
		}
	}
}
