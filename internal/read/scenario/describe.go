package scenario

import (
	"math"
	"slices"
	"strconv"

	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/transit"
)

// addDescribed adds an incident, with its sentence in every language.
func (p *parser) addDescribed(in Incident, say func(language.Language) string) {
	in.Texts = language.Each(func(l language.Language) string { return input.Printable(say(l)) })
	in.Text = in.Texts.In(p.Language)
	p.Incidents = append(p.Incidents, in)
}

// describe puts an incident in a dispatcher's words.
func (p *parser) describe(l language.Language, in Incident) string {
	what, start, end := p.whatHappens(l, in), l.Clock(in.Start), l.Clock(in.End)
	switch startsLater, ends := in.Start > p.Now, in.End != transit.Forever; {
	case startsLater && ends:
		return l.Say("incident.from_until", "incident", what, "start", start, "end", end)
	case startsLater:
		return l.Say("incident.from", "incident", what, "start", start)
	case ends:
		return l.Say("incident.until", "incident", what, "end", end)
	}
	return what
}

func (p *parser) whatHappens(l language.Language, in Incident) string {
	key := "incident." + string(in.Kind)
	switch in.Kind {
	case Closure, RoadClosure, Slowdown:
		lines, section := p.lines(l, in.Routes), ""
		if in.Ends != nil {
			section = l.Say("incident.section", "from", p.Network.Stops[in.Ends[0]].Name, "to", p.Network.Stops[in.Ends[1]].Name)
		}
		return l.Count(key, len(lines), "lines", shortList(l, lines), "section", section, "factor", l.Significant(in.Factor, 3))
	case StopClosure:
		return l.Count(key, len(p.stations(in.Stops)), "stops", p.stopNames(l, in.Stops))
	case Surge:
		return l.Count(key, int(math.Round(in.PerHour)), "stops", p.stopNames(l, in.Stops))
	case Delay:
		return l.Say(key, "trip", p.tripName(l, in.Trips), "duration", minutes(l, in.By), "stop", p.stopNames(l, in.Stops[:1]))
	}
	return l.Say(key, "trip", p.tripName(l, in.Trips))
}

func minutes(l language.Language, t transit.Seconds) string {
	whole, rest := strconv.Itoa(int(t/transit.Minute)), strconv.Itoa(int(t%transit.Minute))
	switch {
	case t%transit.Minute == 0:
		return l.Say("unit.minutes", "minutes", whole)
	case t < transit.Minute:
		return l.Say("unit.seconds", "seconds", rest)
	}
	return l.Say("unit.minutes_and_seconds", "minutes", whole, "seconds", rest)
}

// names returns the name of each of some things, without repeats.
func names[T any](things []T, name func(T) string) []string {
	var found []string
	seen := map[string]bool{}
	for _, thing := range things {
		if n := name(thing); !seen[n] {
			seen[n], found = true, append(found, n)
		}
	}
	return found
}

// shortList lists some names, and counts the rest.
func shortList(l language.Language, names []string) string {
	const most = 5
	if len(names) > most {
		names = append(slices.Clip(names[:most-1]), l.Count("incident.more", len(names)-most+1))
	}
	return l.And(names)
}

func (p *parser) lines(l language.Language, routes []transit.RouteIndex) []string {
	return names(routes, func(r transit.RouteIndex) string {
		route := p.Network.Routes[r]
		return l.Say("incident.line."+route.Mode.String(), "name", route.Name)
	})
}

func (p *parser) lineNames(l language.Language, routes []transit.RouteIndex) string {
	return shortList(l, p.lines(l, routes))
}

func (p *parser) stations(stops []transit.StopIndex) []string {
	return names(stops, func(s transit.StopIndex) string { return p.Network.Stops[s].Name })
}

func (p *parser) stopNames(l language.Language, stops []transit.StopIndex) string {
	return shortList(l, p.stations(stops))
}

// tripName names one trip, or all those of one id.
func (p *parser) tripName(l language.Language, trips []transit.TripIndex) string {
	trip := p.Network.Trips[trips[0]]
	line, terminus := p.lineNames(l, []transit.RouteIndex{trip.Route}), p.Network.Stops[last(trip.Calls).Stop].Name
	if len(trips) > 1 {
		return l.Say("incident.each_trip", "line", line, "terminus", terminus)
	}
	return l.Say("incident.trip", "line", line, "time", l.Clock(trip.Calls[0].Departure), "terminus", terminus)
}
