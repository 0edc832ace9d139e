package output

import (
	"crypto/sha256"
	"fmt"
	"slices"

	rt "github.com/MobilityData/gtfs-realtime-bindings/golang/gtfs"

	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/read/realtime/newer"
	"github.com/archipel/archipel/internal/transit"
)

// shapes collects the paths of a file's journeys. Those that go the same way share one.
type shapes struct {
	audience
	entities []*rt.FeedEntity
	known    map[string]bool // by id
}

func (a audience) newShapes() *shapes { return &shapes{audience: a, known: map[string]bool{}} }

// of returns the id of a journey's shape. It is made from the stops, and so stays the same from plan to plan.
func (s *shapes) of(j journey) string {
	calls, hash := j.calls(s.Now), sha256.New()
	for _, v := range calls {
		fmt.Fprintf(hash, "%q %t ", s.stopID(v.Stop), v.Sequence == plan.Added)
	}
	const idBytes = 8
	id := fmt.Sprintf("shape:%x", hash.Sum(nil)[:idBytes])
	if !s.known[id] {
		s.known[id], s.entities = true, append(s.entities, newer.Shape(id, s.path(j, calls)))
	}
	return id
}

// path follows the route where a journey does, and the streets where it does not. It is straight where neither is known.
func (s *shapes) path(j journey, calls []plan.Visit) (path []transit.Position) {
	add := func(l transit.Link, known []transit.Position) {
		if known == nil {
			known = []transit.Position{s.Stops[l.From].Position, s.Stops[l.To].Position}
		}
		path = append(path, known...)
	}
	var route []plan.Visit
	if j.run != nil && !j.run.Identity.Change.HasOwnCalls() {
		route = slices.Concat(j.run.Past, j.run.Scheduled)
	}
	for i, to := range calls[1:] {
		from := calls[i]
		link := transit.Link{From: from.Stop, To: to.Stop}
		first := slices.IndexFunc(route, func(v plan.Visit) bool { return v.Sequence == from.Sequence })
		last := slices.IndexFunc(route, func(v plan.Visit) bool { return v.Sequence == to.Sequence })
		switch {
		case plan.IsOffRoute(from, to):
			add(link, s.Atlas.OffRoute(link))
		case first < 0 || last <= first:
			add(link, s.Atlas.OnRoute(link))
		default:
			for k := first; k < last; k++ {
				own := transit.Link{From: route[k].Stop, To: route[k+1].Stop}
				add(own, s.Atlas.OnRoute(own))
			}
		}
	}
	if compact := slices.Compact(slices.Clone(path)); len(compact) > 1 {
		return compact
	}
	return path // a shape needs two points, even if they are one
}
