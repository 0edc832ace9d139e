package roads

import (
	"math"

	"github.com/archipel/archipel/internal/roadmap"
)

// passage is a way, as far as its time depends on it.
type passage struct {
	measures *roadmap.Measures
	parts    []part
}

// part is the metres of a way that lie in one cell.
type part struct {
	cell
	metres float64
}

func (p *passage) pass(c cell, metres float64) {
	if len(p.parts) == 0 || p.parts[len(p.parts)-1].cell != c {
		p.parts = append(p.parts, part{cell: c})
	}
	p.parts[len(p.parts)-1].metres += metres
}

// pace says how much slower than the city's timing the buses are in each neighbourhood, as in a crowded centre. It is
// a weighted mean over the links nearby, and one more that is just on time, of the logarithm of scheduled over fitted time.
type pace map[cell]weightedSum

type weightedSum struct{ sum, weight float64 }

func paceOf(samples []sample, timing roadmap.Timing) pace {
	const largest = 0.4 // logarithm; more than that is slack in the timetable, or its rounding
	p := pace{}
	for _, s := range samples {
		slower := min(max(math.Log(s.seconds/timing.Of(s.measures)), -largest), largest)
		for _, l := range s.links {
			p.spread(l.parts[len(l.parts)/2].cell, slower, 1/float64(len(s.links)))
		}
	}
	return p
}

// spread adds a value to the cells around one, with a weight that falls as a bell curve.
func (p pace) spread(middle cell, value, weight float64) {
	const deviation, reach = 400 / float64(FarFromRoad), 3 // in cells
	for east := -reach; east <= reach; east++ {
		for north := -reach; north <= reach; north++ {
			c := cell{middle.east + east, middle.north + north}
			old, w := p[c], weight*math.Exp(-float64(east*east+north*north)/(2*deviation*deviation))
			p[c] = weightedSum{old.sum + w*value, old.weight + w}
		}
	}
}

// along returns the factor for the time of a way.
func (p pace) along(way passage) float64 {
	var sum, metres float64
	for _, part := range way.parts {
		here := p[part.cell]
		sum, metres = sum+part.metres*here.sum/(here.weight+1), metres+part.metres
	}
	return math.Exp(sum / max(metres, 1))
}
