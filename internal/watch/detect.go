package watch

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/read/gtfs"
	"github.com/archipel/archipel/internal/read/scenario"
	"github.com/archipel/archipel/internal/transit"
)

// longDelay is the least lateness that is a disturbance by itself.
const longDelay = 5 * transit.Minute

// disturbance is something that passengers will feel within the horizon.
type disturbance struct {
	key    string // the same from one poll to the next
	text   language.Text
	routes []transit.RouteIndex
	stops  []transit.StopIndex // where it shows
	size   transit.Seconds     // of a delay or a headway; 0 for what has none
	until  transit.Seconds
}

// detector looks at one scenario.
type detector struct {
	*scenario.Scenario
	known     map[string]bool // the keys of the disturbances that the last plan is for
	cancelled map[transit.TripIndex]bool
	found     []disturbance
	indexOf   map[string]int // by key, into found
}

// detect lists the incidents, and then the rest from the largest down.
func detect(s *scenario.Scenario, known []disturbance) []disturbance {
	d := detector{Scenario: s, known: map[string]bool{}, cancelled: map[transit.TripIndex]bool{}, indexOf: map[string]int{}}
	for _, old := range known {
		d.known[old.key] = true
	}
	for _, in := range s.Incidents {
		if in.Kind != scenario.Lateness && in.Kind != scenario.Rerouting { // which are looked at trip by trip
			d.incident(in)
		}
	}
	incidents := len(d.found)
	for _, p := range s.Predictions {
		d.prediction(&s.Network.Trips[p.Trip], p)
	}
	d.headways()
	slices.SortStableFunc(d.found[incidents:], func(a, b disturbance) int { return cmp.Compare(b.size, a.size) })
	return d.found
}

// add records a disturbance. If its key is known, the larger of the two is kept, with the later end.
func (d *detector) add(seen disturbance) {
	i, known := d.indexOf[seen.key]
	if !known {
		d.indexOf[seen.key], d.found = len(d.found), append(d.found, seen)
		return
	}
	until := max(seen.until, d.found[i].until)
	if seen.size > d.found[i].size {
		d.found[i] = seen
	}
	d.found[i].until = until
}

// margin returns how far below its threshold a disturbance may fall and still be one. Without
// it, a delay that wavers around the threshold would begin and end at every poll.
func (d *detector) margin(key string) transit.Seconds {
	if d.known[key] {
		return significantChange
	}
	return 0
}

func (d *detector) withinHorizon(t transit.Seconds) bool { return d.Now <= t && t < d.Now+d.Horizon }

func (d *detector) incident(in scenario.Incident) {
	seen := disturbance{
		key:  fmt.Sprint(in.Kind, in.Routes, in.Stops, in.Ends, in.End, in.Factor, in.PerHour),
		text: in.Texts, routes: in.Routes, stops: in.Stops, size: in.By, until: in.End,
	}
	if len(in.Trips) == 0 && d.withinHorizon(in.Start) {
		d.add(seen)
	}
	for _, index := range in.Trips {
		trip := &d.Network.Trips[index]
		d.cancelled[index] = d.cancelled[index] || in.Kind == scenario.Cancellation
		calls := d.PredictionOf(index).Calls
		if end := calls[len(calls)-1].Arrives + in.By; d.withinHorizon(max(in.Start, trip.Calls[0].Departure)) && end >= d.Now {
			seen.key, seen.routes, seen.until = tripKey(string(in.Kind), trip), []transit.RouteIndex{trip.Route}, end
			d.add(seen)
		}
	}
}

func (d *detector) prediction(trip *gtfs.Trip, p scenario.Prediction) {
	until, late := p.Calls[len(p.Calls)-1].Arrives, tripKey("late", trip)
	for _, call := range p.Ahead() {
		switch {
		case call.Departure >= d.Now+d.Horizon:
		case call.Skipped:
			d.add(d.at(trip, call.Stop, "watch.skips", disturbance{key: fmt.Sprint("skip ", trip.Route, call.Stop), until: call.Leaves}))
		case p.Change == transit.Dispatched: // it cannot be late, but may leave a gap
		case call.Late()+d.margin(late) >= longDelay:
			d.add(d.at(trip, call.Stop, "watch.late", disturbance{key: late, size: call.Late(), until: until}, "minutes", minutes(call.Late())))
		}
	}
	if p.Change == transit.Rerouted && len(p.Ahead()) > 0 && d.withinHorizon(p.Ahead()[0].Leaves) {
		d.add(d.at(trip, p.Ahead()[0].Stop, "watch.rerouted", disturbance{key: tripKey("rerouted", trip), until: until}))
	}
}

func tripKey(kind string, trip *gtfs.Trip) string {
	return fmt.Sprint(kind, " ", trip.ID, " ", trip.Start)
}

// at completes a disturbance that a trip shows at a stop. Its message may name those two, and has some more values.
func (d *detector) at(trip *gtfs.Trip, stop transit.StopIndex, message string, seen disturbance, values ...string) disturbance {
	stops := d.Network.Stops
	seen.routes, seen.stops = []transit.RouteIndex{trip.Route}, []transit.StopIndex{stop}
	seen.text = language.Each(func(l language.Language) string {
		return l.Say(message, append([]string{
			"line", d.Network.Routes[trip.Route].Name, "stop", stops[stop].Name,
			"start", l.Clock(trip.Calls[0].Departure), "terminus", stops[trip.Calls[len(trip.Calls)-1].Stop].Name,
		}, values...)...)
	})
	return seen
}

func minutes(t transit.Seconds) string {
	return strconv.Itoa(int((t + transit.Minute/2) / transit.Minute))
}
