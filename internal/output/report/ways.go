package report

import (
	"fmt"

	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/transit"
)

// ways has the paths between places that are known. The key is "from,to", and a path is
// the x and y of its first point, and then those of each step.
type ways struct {
	Courses map[string][]int `json:"courses"` // of routes; one serves both directions
	Drives  map[string][]int `json:"drives"`  // of buses off their routes

	places *places
}

func newWays(places *places) ways { return ways{map[string][]int{}, map[string][]int{}, places} }

func (w ways) key(from, to transit.StopIndex) string {
	return fmt.Sprint(w.places.of(from), ",", w.places.of(to))
}

// alongRoute returns the places of some calls on a route, and notes the courses between them.
func (w ways) alongRoute(calls []plan.Visit) []placeIndex {
	for i := 1; i < len(calls); i++ {
		w.addCourse(transit.Link{From: calls[i-1].Stop, To: calls[i].Stop})
	}
	return w.places.along(calls)
}

func (w ways) addCourse(l transit.Link) {
	path := w.places.outcome.Atlas.OnRoute(l)
	if path != nil && w.Courses[w.key(l.From, l.To)] == nil && w.Courses[w.key(l.To, l.From)] == nil {
		w.Courses[w.key(l.From, l.To)] = w.steps(path)
	}
}

// detours returns the links between some calls that are off the route, and notes their paths.
func (w ways) detours(calls []plan.Visit) (links []link) {
	for i := 1; i < len(calls); i++ {
		from, to := calls[i-1], calls[i]
		if !plan.IsOffRoute(from, to) {
			continue
		}
		links = append(links, link{w.places.of(from.Stop), w.places.of(to.Stop)})
		if key := w.key(from.Stop, to.Stop); w.Drives[key] == nil {
			if path := w.places.outcome.Atlas.OffRoute(transit.Link{From: from.Stop, To: to.Stop}); path != nil {
				w.Drives[key] = w.steps(path)
			}
		}
	}
	return links
}

func (w ways) steps(path []transit.Position) (steps []int) {
	var last point
	for _, at := range path {
		p := w.places.project(at)
		steps, last = append(steps, p.x-last.x, p.y-last.y), p
	}
	return steps
}

// orderWay is what the map shows of an order by itself.
type orderWay struct {
	Path    []placeIndex `json:"path"`              // the calls of one of its vehicles
	Detours []link       `json:"detours,omitempty"` // the links off the route, of all of them
}

func (w ways) ofOrder(kind plan.OrderKind, scope plan.Scope) (way orderWay) {
	o, first := w.places.outcome, scope.Stretches[0]
	if kind == plan.HoldOrder { // any detour of the same vehicle is another order's
		return orderWay{Path: w.places.along(o.Runs[first.Run].Baseline)}
	}
	for _, stretch := range scope.Stretches {
		for _, l := range w.detours(o.Calls(stretch)) {
			way.Detours = appendNew(way.Detours, l)
		}
	}
	calls := o.Calls(first)
	switch {
	case kind == plan.ShuttleOrder:
		calls = o.ShuttleLine(scope)
	case way.Detours == nil: // it keeps to its route, past the stops that it leaves out
		calls = o.UsualCalls(first)
	}
	way.Path = w.places.along(calls)
	return way
}
