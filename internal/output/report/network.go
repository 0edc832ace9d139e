package report

import (
	"slices"

	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/transit"
)

type link [2]placeIndex

// line is a route on the map.
type line struct {
	badge
	Rail  bool           `json:"rail,omitempty"`
	Hit   bool           `json:"hit,omitempty"` // an incident names it
	Paths [][]placeIndex `json:"paths"`         // together they have each link once, whatever its direction
}

type incident struct {
	Kind    string       `json:"kind"`
	Places  []placeIndex `json:"places,omitempty"`
	Section []link       `json:"section,omitempty"`
}

func newLines(o *plan.Outcome, ways ways) []line {
	type pattern struct {
		route       transit.RouteIndex
		first, last transit.StopIndex
		calls       int
	}
	// Most runs repeat another's calls, and comparing patterns is quicker than comparing links.
	seen, paths := map[pattern]bool{}, make([][][]placeIndex, len(o.Routes))
	for _, run := range o.Runs {
		if n := len(run.Scheduled); n > 1 {
			if p := (pattern{run.Route, run.Scheduled[0].Stop, run.Scheduled[n-1].Stop, n}); !seen[p] {
				seen[p], paths[run.Route] = true, append(paths[run.Route], ways.alongRoute(run.Scheduled))
			}
		}
	}
	var lines []line
	for i, route := range o.Routes {
		if r, own := transit.RouteIndex(i), withoutOverlaps(paths[i]); len(own) > 0 {
			lines = append(lines, line{newBadge(o.Routes, r), route.Mode != transit.Bus, isHit(o, r), own})
		}
	}
	return lines
}

func isHit(o *plan.Outcome, r transit.RouteIndex) bool {
	return slices.ContainsFunc(o.Incidents, func(in plan.Incident) bool { return slices.Contains(in.Routes, r) })
}

// withoutOverlaps cuts paths into stretches so that each link is drawn once. The longest paths stay whole.
func withoutOverlaps(paths [][]placeIndex) (stretches [][]placeIndex) {
	slices.SortStableFunc(paths, func(a, b []placeIndex) int { return len(b) - len(a) })
	covered := map[link]bool{}
	for _, path := range paths {
		start := 0
		for i := range path {
			if i+1 < len(path) && !covered[undirected(path[i], path[i+1])] {
				covered[undirected(path[i], path[i+1])] = true
				continue
			}
			if i > start {
				stretches = append(stretches, path[start:i+1])
			}
			start = i + 1
		}
	}
	return stretches
}

// undirected returns the same link for a to b as for b to a.
func undirected(a, b placeIndex) link { return link{min(a, b), max(a, b)} }

func newIncidents(o *plan.Outcome, places *places) []incident {
	incidents := make([]incident, len(o.Incidents))
	for i, in := range o.Incidents {
		drawn := incident{Kind: in.Kind}
		for _, s := range in.Stops {
			drawn.Places = appendNew(drawn.Places, places.of(s))
		}
		for _, l := range in.Section {
			from, to := places.of(l.From), places.of(l.To)
			drawn.Places = appendNew(appendNew(drawn.Places, from), to)
			drawn.Section = appendNew(drawn.Section, undirected(from, to))
		}
		incidents[i] = drawn
	}
	return incidents
}

func appendNew[T comparable](list []T, item T) []T {
	if slices.Contains(list, item) {
		return list
	}
	return append(list, item)
}
