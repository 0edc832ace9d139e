package output

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/archipel/archipel/internal/demo"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/testenv/problemtest"
	"github.com/archipel/archipel/internal/transit"
)

func TestShapesFollowTheStreets(t *testing.T) {
	city := problemtest.Files{}
	for name, data := range demo.Files() {
		city[name] = string(data)
	}
	s, diverted := problemtest.Load(t, city.Write(t)), 0
	for seed := range uint64(10) {
		o, written := randomOutcome(t, s, nil, rand.New(rand.NewPCG(seed, 1)))
		diverted += checkShapes(t, o, written["trip-updates.pb"])
	}
	if diverted == 0 {
		t.Error("no bus is diverted")
	}
}

// checkShapes returns how many journeys have added calls.
func checkShapes(t *testing.T, o *plan.Outcome, feed string) (diverted int) {
	g := o.Atlas.Streets()
	distanceToStreets := func(p transit.Position) float64 {
		least := math.Inf(1)
		for _, road := range g.Roads {
			for i := road.First + 1; i < road.End; i++ {
				_, distance := transit.Vector{}.NearestOn(p.Offset(g.Points[i-1].Position()), p.Offset(g.Points[i].Position()))
				least = min(least, distance)
			}
		}
		return least
	}
	a := audience{Outcome: o, feed: allFeeds}
	for _, j := range a.journeys() {
		calls := j.calls(o.Now)
		if !slices.ContainsFunc(calls, func(v plan.Visit) bool { return v.Sequence == plan.Added }) {
			continue
		}
		diverted++
		shapes := a.newShapes()
		if id := shapes.of(j); strings.Count(feed, id) < 3 {
			t.Errorf("%s is not in the feed as an entity, a shape and a trip's", id)
		}
		path := shapes.path(j, calls)
		for i, to := range path[1:] {
			if metres := distanceToStreets(path[i].Towards(to, 0.5)); metres > 2 {
				t.Fatalf("the shape of %s passes %.0f m from any street", j.id, metres)
			}
		}
	}
	return diverted
}
