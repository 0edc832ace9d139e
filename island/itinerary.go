package island

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/archipel/archipel/ari"
)

// Router is Movements that find their own itineraries, in ARI's place.
type Router interface {
	Movements
	// Route returns an itinerary through some cells, from cell 0 to another, or nil.
	Route(cells []int, end int) []int16
}

// FindItinerary gives a row that has none an itinerary through its served
// cells, by ARI, and reports whether there is one that the scheme allows.
func (rs *RowScheme) FindItinerary(ctx context.Context, row *Row, rng *rand.Rand) bool {
	var served []int
	for i, c := range row.Cells {
		if c.Served {
			served = append(served, i)
		}
	}
	var itinerary []int16
	if router, routes := rs.Movements.(Router); routes {
		itinerary = router.Route(served, rs.End)
	} else {
		itinerary = rs.runARI(ctx, served, rng)
	}
	if itinerary == nil || rs.Movements.Check(itinerary) != nil {
		return false
	}
	row.Itinerary = itinerary
	return true
}

func (rs *RowScheme) runARI(ctx context.Context, served []int, rng *rand.Rand) (itinerary []int16) {
	graph := ari.NewGraph(len(served))
	for i, from := range served {
		for j, to := range served {
			if cost, ok := rs.Movements.Arc(from, to); ok {
				graph.AddArc(i, j, cost)
			}
		}
	}
	end, _ := slices.BinarySearch(served, rs.End)
	path, err := ari.Find(&pollLimit{Context: ctx, left: ariPolls}, graph, 0, end, rng)
	if err != nil {
		return nil
	}
	for _, node := range path {
		itinerary = append(itinerary, int16(served[node]))
	}
	return itinerary
}

// ariPolls is how often ARI may poll its context for one itinerary. It bounds a search that can
// take exponential time.
const ariPolls = 64

// pollLimit is a context that ends once Err has been called a given number of times. Unlike a
// timeout, it ends at the same point of every search with the same seed.
type pollLimit struct {
	context.Context
	left int
}

func (p *pollLimit) Err() error {
	p.left--
	if p.left < 0 {
		return context.DeadlineExceeded
	}
	return p.Context.Err()
}
