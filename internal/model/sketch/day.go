package sketch

import (
	"math/rand/v2"

	"github.com/archipel/archipel/internal/model/traffic"
)

// day is one draw of a district's parties, and of the traffic. It never changes.
type day struct {
	travellers []traveller
	traffic    traffic.Day
}

// traveller is a party as it sets off.
type traveller struct {
	time     seconds
	origin   int32
	to       lane
	size     float32
	expected seconds // what the journey costs with no plan
	crowding float32 // see group
}

// draw is systematic sampling: the groups are put end to end, and marks that are evenly spaced fall
// on them. That varies far less from day to day than people who appear at random.
func (d *district) draw(today traffic.Day, rng *rand.Rand) *day {
	drawn, mark := &day{traffic: today}, rng.Float64()
	for _, g := range d.groups {
		mark += g.people * g.rate
		count := int(mark)
		mark -= float64(count)
		for k, offset := 0, rng.Float64(); k < count; k++ {
			drawn.travellers = append(drawn.travellers, traveller{
				time:   g.start + seconds((float64(k)+offset)/float64(count)*float64(g.end-g.start)),
				origin: g.origin, to: g.to, size: float32(today.Volume / g.rate), crowding: g.crowding,
				expected: seconds(float64(g.expected) + tasteSpread*rng.NormFloat64()),
			})
		}
	}
	return drawn
}
