package words

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/transit"
)

// StopNames names an outcome's stops. Where two stops of one sentence share a
// name, it tells them apart by the first of these that does: the platform's code,
// the mode or line that calls there, that line's direction, the side on which the
// stop lies, or its id.
type StopNames struct {
	outcome *plan.Outcome
	// services lists what calls at each stop, in the order of the routes. It is nil until first needed.
	services map[transit.StopIndex][]service
}

// service is a line in one direction.
type service struct {
	route   transit.RouteIndex
	towards string
}

// NewStopNames returns the names of an outcome's stops. It is not safe for concurrent use.
func NewStopNames(o *plan.Outcome) *StopNames { return &StopNames{outcome: o} }

// Names has a different name for each stop of one sentence or sheet.
type Names map[transit.StopIndex]string

// Of returns the name of a call's stop.
func (n Names) Of(call plan.Visit) string { return n[call.Stop] }

// Each returns the name of each call's stop.
func (n Names) Each(calls []plan.Visit) []string {
	list := make([]string, len(calls))
	for i, call := range calls {
		list[i] = n.Of(call)
	}
	return list
}

// Among names the stops of some calls that are spoken of together.
func (s *StopNames) Among(calls ...[]plan.Visit) Names {
	byName := map[string][]transit.StopIndex{}
	for _, call := range slices.Concat(calls...) {
		name := strings.ToLower(s.outcome.Stops[call.Stop].Name)
		byName[name] = appendNew(byName[name], call.Stop)
	}
	names := Names{}
	for _, namesakes := range byName {
		for i, stop := range namesakes {
			names[stop] = s.apartFrom(stop, slices.Concat(namesakes[:i], namesakes[i+1:]))
		}
	}
	return names
}

// Apart returns the name of each call, for a sentence that speaks of no other stop.
func (s *StopNames) Apart(calls []plan.Visit) []string { return s.Among(calls).Each(calls) }

// OnDetour names the stops of a detour order, which is spoken of with its vehicles' termini.
func (s *StopNames) OnDetour(scope plan.Scope, way plan.Detour) Names {
	var termini []plan.Visit
	for _, stretch := range scope.Stretches {
		termini = append(termini, s.terminusLike(&s.outcome.Runs[stretch.Run], way.Via())...)
	}
	return s.Among(way.Calls, way.LeftOut, termini)
}

// terminusLike returns a call at a run's terminus, if one of the calls that it makes
// off its route could be taken for that.
func (s *StopNames) terminusLike(run *plan.Run, offRoute []plan.Visit) []plan.Visit {
	stops := s.outcome.Stops
	if slices.ContainsFunc(offRoute, func(v plan.Visit) bool { return strings.EqualFold(stops[v.Stop].Name, stops[run.Terminus].Name) }) {
		return []plan.Visit{{Stop: run.Terminus}}
	}
	return nil
}

// apartFrom names a stop so that it is not taken for any other of the same name. What
// tells it apart comes last, in brackets, so that in a list it belongs to that one stop.
func (s *StopNames) apartFrom(stop transit.StopIndex, others []transit.StopIndex) string {
	here := s.outcome.Stops[stop]
	if len(others) == 0 {
		return here.Name
	}
	byID := s.outcome.Language.Say("stop.id", "id", here.ID)
	return here.Name + " (" + cmp.Or(s.byPlatform(stop, others), s.byService(stop, others), s.bySide(stop, others), byID) + ")"
}

// byPlatform gives a stop's platform code, unless it has none or another has the same.
func (s *StopNames) byPlatform(stop transit.StopIndex, others []transit.StopIndex) string {
	stops := s.outcome.Stops
	code := stops[stop].PlatformCode
	if code == "" || slices.ContainsFunc(others, func(other transit.StopIndex) bool { return stops[other].PlatformCode == code }) {
		return ""
	}
	return s.outcome.Language.Say("stop.platform", "code", code)
}

// byService says what calls at a stop and at none of the others, if anything does.
func (s *StopNames) byService(stop transit.StopIndex, others []transit.StopIndex) string {
	l, routes, here := s.outcome.Language, s.outcome.Routes, s.servicesAt(stop)
	var elsewhere []service
	for _, other := range others {
		elsewhere = append(elsewhere, s.servicesAt(other)...)
	}
	ofMode := func(v service) string { return l.Say("stop.of_mode." + routes[v.route].Mode.String()) }
	ofLine := func(v service) string {
		return l.Say("stop.of_line."+routes[v.route].Mode.String(), "line", routes[v.route].Name)
	}
	ofDirection := func(v service) string { return l.Say("stop.towards", "stop", ofLine(v), "terminus", v.towards) }
	phrases := []func(service) string{ofMode, ofLine, ofDirection}
	// The mode alone is for a stop that several lines share.
	if len(here) == 0 || here[0].route == here[len(here)-1].route || routes[here[0].route].Mode == transit.Other {
		phrases = phrases[1:]
	}
	// Two routes may have one name, so services are compared by their words.
	for _, phrase := range phrases {
		for _, v := range here {
			if !slices.ContainsFunc(elsewhere, func(other service) bool { return strings.EqualFold(phrase(other), phrase(v)) }) {
				return phrase(v)
			}
		}
	}
	return ""
}

func (s *StopNames) servicesAt(stop transit.StopIndex) []service {
	if s.services == nil {
		s.services = map[transit.StopIndex][]service{}
		for i := range s.outcome.Runs {
			run := &s.outcome.Runs[i]
			for _, call := range run.Scheduled {
				s.services[call.Stop] = appendNew(s.services[call.Stop], service{run.Route, s.outcome.Stops[run.Terminus].Name})
			}
		}
		// Sorted, a stop keeps its name from one plan to the next as vehicles come and go.
		for _, list := range s.services {
			slices.SortFunc(list, func(a, b service) int {
				return cmp.Or(cmp.Compare(a.route, b.route), cmp.Compare(a.towards, b.towards))
			})
		}
	}
	return s.services[stop]
}

// bySide says where a stop lies from the middle of all its namesakes,
// unless another lies on the same side, or they are all in one place.
func (s *StopNames) bySide(stop transit.StopIndex, others []transit.StopIndex) string {
	stops := s.outcome.Stops
	here := stops[stop]
	middle, nearest := here.Position, transit.Metres(math.MaxInt32)
	for i, other := range others {
		middle.Lat += (stops[other].Lat - middle.Lat) / float64(i+2)
		middle.Lon += (stops[other].Lon - middle.Lon) / float64(i+2)
		nearest = min(nearest, here.To(stops[other].Position))
	}
	side := compassPoint(middle, here.Position)
	if nearest == 0 || slices.ContainsFunc(others, func(o transit.StopIndex) bool { return compassPoint(middle, stops[o].Position) == side }) {
		return ""
	}
	l := s.outcome.Language
	return l.Say("stop.side", "side", l.Say("stop.compass."+side), "metres", l.Number(float64(nearest)))
}

// compassPoint returns the direction from one position to another that is near it.
func compassPoint(from, to transit.Position) string {
	points := [...]string{"n", "ne", "e", "se", "s", "sw", "w", "nw"}
	east := (to.Lon - from.Lon) * math.Cos(from.Lat*math.Pi/180)
	turns := math.Atan2(east, to.Lat-from.Lat) / (2 * math.Pi)
	return points[(int(math.Round(turns*float64(len(points))))+len(points))%len(points)]
}
