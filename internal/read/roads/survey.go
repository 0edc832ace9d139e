package roads

import (
	"context"
	"math"
	"slices"

	"github.com/archipel/archipel/internal/roadmap"
	"github.com/archipel/archipel/internal/transit"
)

// surveyor answers a request.
type surveyor struct {
	Request
	wanted        []transit.StopIndex // those of Around and of Pairs, sorted
	area, fitArea area
	plane         transit.Plane
}

func newSurveyor(r Request) *surveyor {
	s := &surveyor{Request: r, wanted: slices.Concat(r.Around, endsOf(r.Pairs))}
	slices.Sort(s.wanted)
	s.wanted = slices.Compact(s.wanted)
	s.area = s.areaOf(s.wanted)
	s.fitArea, s.plane = s.area, transit.NewPlane(s.area.southWest.Position())
	if len(r.Around) > 0 {
		s.fitArea = s.areaOf(r.Around)
	}
	return s
}

func endsOf(links []transit.Link) (stops []transit.StopIndex) {
	for _, l := range links {
		stops = append(stops, l.From, l.To)
	}
	slices.Sort(stops)
	return slices.Compact(stops)
}

func (s *surveyor) position(stop transit.StopIndex) transit.Position { return s.stop(stop).Position }

func (s *surveyor) stop(stop transit.StopIndex) Stop {
	i, _ := slices.BinarySearchFunc(s.Stops, stop, func(s Stop, stop transit.StopIndex) int { return int(s.Index - stop) })
	return s.Stops[i]
}

func (s *surveyor) straight(l transit.Link) float64 {
	return float64(s.position(l.From).To(s.position(l.To)))
}

func (s *surveyor) areaOf(stops []transit.StopIndex) area {
	var positions []transit.Position
	for _, stop := range stops {
		positions = append(positions, s.position(stop))
	}
	return areaAround(positions)
}

// survey returns a Survey whose map has no graph.
func (s *surveyor) survey(ctx context.Context, g *roadmap.Graph) (*Survey, error) {
	inArea := slices.DeleteFunc(slices.Clone(s.Stops), func(stop Stop) bool { return !s.area.holds(roadmap.PointAt(stop.Position)) })
	kerbs, choices := findKerbs(g, inArea)
	m := &roadmap.Map{Graph: g, Kerbs: kerbs, Timing: usualTiming}
	isFar := func(stop transit.StopIndex) bool { return len(m.KerbsOf(stop)) == 0 }
	if !slices.ContainsFunc(s.wanted, func(stop transit.StopIndex) bool { return !isFar(stop) }) {
		return nil, errNotCovered
	}
	survey := &Survey{Map: m, Far: slices.DeleteFunc(endsOf(s.Pairs), func(stop transit.StopIndex) bool { return !isFar(stop) })}
	links := s.linksOnStreets(m)
	s.avoidExpressways(ctx, m, choices)
	s.mendKerbs(ctx, m, choices, links)
	speeds := s.fitSpeeds(ctx, survey, links)
	m.Timing = speeds.timing
	unclosable := s.closeRoads(m)

	pairs := slices.DeleteFunc(slices.Clone(s.Pairs), func(l transit.Link) bool { return slices.Contains(unclosable, l) })
	eachWay(ctx, m.NewRouter(), pairs, func(i int, way roadmap.Way) {
		drive := transit.Drive{Link: pairs[i], Time: transit.Forbidden}
		if way != nil {
			drive.Time = transit.Seconds(min(math.Round(speeds.time(s.passageOf(g, way))), float64(24*transit.Hour)))
			drive.Metres = transit.Metres(min(max(1, math.Round(way.Metres())), transit.LongestDrive))
		}
		survey.Drives = append(survey.Drives, drive)
	})
	m.Graph = nil
	return survey, ctx.Err()
}

// eachWay visits the way of each of some sorted links, by its index. One search serves all those from a stop.
func eachWay(ctx context.Context, router *roadmap.Router, links []transit.Link, visit func(int, roadmap.Way)) {
	for first := 0; first < len(links) && ctx.Err() == nil; {
		var to []transit.StopIndex
		for _, l := range links[first:] {
			if l.From != links[first].From {
				break
			}
			to = append(to, l.To)
		}
		for i, way := range router.Ways(links[first].From, to) {
			visit(first+i, way)
		}
		first += len(to)
	}
}

// linksOnStreets returns, sorted, the scheduled links whose stops have kerbs and lie in the area of the fit.
func (s *surveyor) linksOnStreets(m *roadmap.Map) (links []transit.Link) {
	isOnStreet := func(stop transit.StopIndex) bool {
		return s.fitArea.holds(roadmap.PointAt(s.position(stop))) && len(m.KerbsOf(stop)) > 0
	}
	for _, l := range slices.Concat(s.Stretches...) {
		if isOnStreet(l.From) && isOnStreet(l.To) {
			links = append(links, l.Link)
		}
	}
	slices.SortFunc(links, transit.CompareLinks)
	return slices.Compact(links)
}

// fitSpeeds also gives the survey its accuracy, and the courses of the links.
func (s *surveyor) fitSpeeds(ctx context.Context, survey *Survey, links []transit.Link) speeds {
	g, found := survey.Map.Graph, map[transit.Link]observedLink{}
	eachWay(ctx, survey.Map.NewRouter(), links, func(i int, way roadmap.Way) {
		if way == nil {
			return
		}
		found[links[i]] = observedLink{passage: s.passageOf(g, way), isDirect: effort(way) <= s.longestDirect(links[i])}
		if found[links[i]].isDirect {
			survey.Courses = append(survey.Courses, transit.Course{Link: links[i], Path: g.Trace(way)})
		}
	})
	var byRoad, straight []observation
	for _, stretch := range s.Stretches {
		var road, line observation
		for _, l := range stretch {
			if observed, hasWay := found[l.Link]; hasWay {
				observed.seconds = l.Seconds
				road, line = append(road, observed), append(line, observedLink{s.straightPassage(l.Link), l.Seconds, true})
			}
		}
		if road != nil {
			byRoad, straight = append(byRoad, road), append(straight, line)
		}
	}
	survey.Accuracy = crossValidate(byRoad, straight)
	survey.Accuracy.Links, survey.Accuracy.NoWay = len(found), len(links)-len(found)
	return learn(byRoad, usualTiming)
}

func (s *surveyor) passageOf(g *roadmap.Graph, way roadmap.Way) passage {
	p := passage{measures: g.Measure(way)}
	for _, leg := range way {
		road := &g.Roads[leg.Side.Road()]
		middle := g.Points[road.First].Position().Towards(g.Points[road.End-1].Position(), 0.5)
		p.pass(cellOf(s.plane.At(middle)), float64(leg.To-leg.From))
	}
	return p
}

// straightPassage counts the straight line as a main road.
func (s *surveyor) straightPassage(l transit.Link) passage {
	p := passage{measures: &roadmap.Measures{roadmap.Main: s.straight(l), roadmap.Calls: 1}}
	p.pass(cellOf(s.plane.At(s.position(l.From).Towards(s.position(l.To), 0.5))), s.straight(l))
	return p
}

// closeRoads closes each stretch from the first junction after its start to the last before its end.
// It returns the ends of the stretches that have no road between two such junctions.
func (s *surveyor) closeRoads(m *roadmap.Map) (unclosable []transit.Link) {
	router := m.NewRouter()
	for _, stops := range s.Closed {
		var sides []roadmap.Side
		for i, next := range stops[1:] {
			for _, leg := range router.Way(stops[i], next) {
				sides = append(sides, leg.Side)
			}
		}
		if sides = slices.Compact(sides); len(sides) > 2 {
			m.Closed = append(m.Closed, sides[1:len(sides)-1]...)
		} else {
			unclosable = append(unclosable, transit.Link{From: stops[0], To: stops[len(stops)-1]})
		}
	}
	return unclosable
}
