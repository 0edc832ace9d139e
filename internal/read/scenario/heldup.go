package scenario

import (
	"slices"

	"github.com/archipel/archipel/internal/transit"
)

// holdUp applies a delay that began before now to a trip that has come to its stop since, and reports
// whether it has. The delay is then no longer an incident: the vehicle is late, as if realtime
// data said so. Where there is such data, it knows better, and is left as it is.
func (p *parser) holdUp(trip transit.TripIndex, in *Incident, since transit.Seconds) bool {
	prediction := p.PredictionOf(trip)
	first := slices.IndexFunc(prediction.Calls[:prediction.Next], func(c PredictedCall) bool {
		return c.Leaves >= since && slices.Contains(in.Stops, c.Stop)
	})
	at, isPredicted := p.findPrediction(trip)
	if first < 0 || isPredicted && !slices.Contains(p.heldUp, trip) {
		return first >= 0
	}
	calls := slices.Clone(prediction.Calls)
	calls[first].Leaves += in.By
	for k := first + 1; k < len(calls); k++ {
		calls[k].Arrives += in.By
		calls[k].Leaves += in.By
	}
	prediction.Calls, prediction.Next = calls, first
	for prediction.Next < len(calls) && calls[prediction.Next].Leaves < p.Now {
		prediction.Next++
	}
	if isPredicted {
		p.Predictions[at] = prediction
	} else {
		p.Predictions, p.heldUp = slices.Insert(p.Predictions, at, prediction), append(p.heldUp, trip)
	}
	return true
}
