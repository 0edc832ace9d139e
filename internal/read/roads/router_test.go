package roads

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/archipel/archipel/internal/roadmap"
	"github.com/archipel/archipel/internal/testenv/osmtest"
	"github.com/archipel/archipel/internal/transit"
)

// randomTown is a grid with streets of any kind, and some turn restrictions. It returns each of those as the ways that may not follow one another.
func randomTown(rng *rand.Rand) (town *osmtest.Map, forbidden []string) {
	town = osmtest.Draw(`
	a--1----b-------c-------d
	|       |       |  2    |
	|       |3      |       |
	e-------f-------g-------h
	|       |       |       4
	|   5   |       |       |
	i-------j-------k-------l
	|       |      6|       |
	|       |       |   7   |
	m-------n-------o-------p`)
	ways := strings.Fields("ab bc cd ef fg gh ij jk kl mn no op ae ei im bf fj jn cg gk ko dh hl lp")
	kinds := []string{"", "", "", "highway=primary", "highway=service", "oneway=yes", "oneway=-1", "access=no"}
	for _, way := range ways {
		town.Streets(way, kinds[rng.IntN(len(kinds))])
	}
	for range 200 {
		from, via, to := ways[rng.IntN(len(ways))], ways[rng.IntN(len(ways))], ways[rng.IntN(len(ways))]
		switch {
		case from == via || via == to || from[1] != via[0]:
		case via[1] == to[0]:
			town.Relation("from="+from+" via="+via+" to="+to, "type=restriction restriction=no_straight_on")
			forbidden = append(forbidden, from+" "+via+" "+to)
		case rng.IntN(2) == 0:
			town.Relation("from="+from+" via="+from[1:]+" to="+via, "type=restriction restriction=no_left_turn")
			forbidden = append(forbidden, from+" "+via)
		}
	}
	return town, forbidden
}

// quickest is the plain search that the router is held to: it tries every turn until no time falls.
func quickest(m *roadmap.Map, from, to transit.StopIndex) float64 {
	g, best := m.Graph, math.Inf(1)
	timeOf := func(leg roadmap.Leg) float64 {
		return m.Timing.Of(g.Measure(roadmap.Way{leg})) - m.Timing[roadmap.Calls]
	}
	atEnd := map[int32]float64{} // by arc
	changed := true
	drive := func(arc int32, time float64, leg roadmap.Leg) {
		leg.Side = g.Arcs[arc].Side
		for _, goal := range m.KerbsOf(to) {
			if goal.Side == leg.Side && goal.At >= leg.From {
				leg.To = goal.At
				best = min(best, time+timeOf(leg))
			}
		}
		leg.To = g.Roads[leg.Side.Road()].Metres
		if old, known := atEnd[arc]; !known || time+timeOf(leg) < old {
			atEnd[arc], changed = time+timeOf(leg), true
		}
	}
	for _, start := range m.KerbsOf(from) {
		drive(int32(start.Side), 0, roadmap.Leg{From: start.At})
	}
	for changed {
		changed = false
		for arc, time := range atEnd {
			for _, turn := range g.TurnsOf(arc) {
				drive(turn.To, time, roadmap.Leg{Turn: turn.Kind})
			}
		}
	}
	return best + m.Timing[roadmap.Calls]
}

func TestWaysAreTheQuickestAndObeyRestrictions(t *testing.T) {
	found, none, restrictions := 0, 0, 0
	for seed := range uint64(120) {
		town, forbidden := randomTown(rand.New(rand.NewPCG(seed, 0)))
		s := surveyOf(t, town, requestOf(town))
		restrictions += len(forbidden)
		for _, d := range s.Drives {
			want := quickest(s.Map, d.From, d.To)
			if d.Time == transit.Forbidden && math.IsInf(want, 1) {
				none++
				continue
			}
			found++
			if math.Abs(float64(d.Time)-want) > 0.51 {
				t.Fatalf("seed %d: %v takes %d s, and the plain search %.1f s", seed, d.Link, d.Time, want)
			}
			for _, turn := range forbidden {
				if way := s.streets(d.From, d.To); strings.Contains(way, turn) && !turnsRound(s, d.Link) {
					t.Fatalf("seed %d: the way %s has the forbidden turn %s", seed, way, turn)
				}
			}
		}
	}
	if min(found, none, restrictions) < 10 {
		t.Errorf("too little was tried: %d ways, %d pairs with none, %d restrictions", found, none, restrictions)
	}
}

// turnsRound reports whether a way has a street twice in a row, which its list of names does not show.
func turnsRound(s *Survey, l transit.Link) bool {
	return s.Map.Graph.Measure(s.Map.NewRouter().Way(l.From, l.To))[roadmap.TurnsRound] > 0
}
