package scenario

import (
	"slices"

	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/transit"
)

// lateness returns the most that a trip is predicted to be late within the horizon.
func (p *parser) lateness(prediction Prediction) (worst transit.Seconds) {
	for _, call := range prediction.Ahead() {
		if call.Departure < p.end() {
			worst = max(worst, call.Late())
		}
	}
	return worst
}

func roundToMinutes(t transit.Seconds) transit.Seconds {
	return (t + transit.Minute/2) / transit.Minute * transit.Minute
}

// linesShown is the most routes that an incident which sums up predictions names.
const linesShown = 5

// sumUpLateness adds an incident that describes the live delays to the dispatcher.
// It comes last in parsing, so that no flexibility or demand is derived from it.
func (p *parser) sumUpLateness() {
	const noticeable = 3 * transit.Minute
	trips, worst, lines := 0, transit.Seconds(0), ranking{}
	for _, prediction := range p.Predictions {
		if late := p.lateness(prediction); late >= noticeable && prediction.Change != transit.Dispatched {
			trips, worst = trips+1, max(worst, late)
			lines[p.Network.Trips[prediction.Trip].Route] += float64(late)
		}
	}
	if trips == 0 {
		return
	}
	p.addDescribed(Incident{Kind: Lateness, Start: p.Now, End: transit.Forever, Routes: lines.top(linesShown)}, func(l language.Language) string {
		by := minutes(l, roundToMinutes(worst))
		if trips == 1 {
			return l.Say("incident.late_trip", "duration", by)
		}
		return l.Count("incident.late_trips", trips, "least", minutes(l, noticeable), "worst", by)
	})
}

// isRerouted reports whether a trip is to leave out a call or make another, within the horizon.
func (p *parser) isRerouted(prediction Prediction) bool {
	return slices.ContainsFunc(prediction.Ahead(), func(c PredictedCall) bool {
		return c.Leaves < p.end() && (c.Skipped || prediction.Change == transit.Rerouted)
	})
}

// sumUpRerouting is sumUpLateness for the trips that realtime data takes off their calls.
func (p *parser) sumUpRerouting() {
	var trips []transit.TripIndex
	lines := ranking{}
	for _, prediction := range p.Predictions {
		if p.isRerouted(prediction) {
			trips = append(trips, prediction.Trip)
			lines[p.Network.Trips[prediction.Trip].Route]++
		}
	}
	if len(trips) == 0 {
		return
	}
	p.addDescribed(Incident{Kind: Rerouting, Start: p.Now, End: transit.Forever, Routes: lines.top(linesShown)}, func(l language.Language) string {
		if len(trips) == 1 {
			return l.Say("incident.rerouted_trip", "trip", p.tripName(l, trips))
		}
		return l.Count("incident.rerouted_trips", len(trips), "lines", p.lineNames(l, lines.top(len(lines))))
	})
}
