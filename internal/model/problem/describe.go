package problem

import (
	"slices"

	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/read/gtfs"
	"github.com/archipel/archipel/internal/read/scenario"
	"github.com/archipel/archipel/internal/transit"
)

// describeRuns keeps what the outputs need to know of each trip, beyond the calls of its runs.
func (c *compiler) describeRuns() {
	c.Published, c.Preludes = make([][]plan.Visit, len(c.Runs)), make([]plan.Prelude, len(c.Runs))
	for r := range c.Runs {
		run := &c.Runs[r]
		if run.IsSpare() || run.Resumed {
			continue
		}
		past, ahead := c.publishedCalls(c.s.PredictionOf(run.Trip.Index))
		c.Preludes[r] = withPast(c.underway[int32(r)], past)
		if !slices.Equal(ahead, run.Visits()) {
			c.Published[r] = ahead
		}
	}
}

// withPast completes a prelude. Own calls that are under way get their rules for boarding, which a plan does not list.
func withPast(p plan.Prelude, past []plan.Visit) plan.Prelude {
	p.Past = past
	for i := range p.Underway {
		v := &p.Underway[i]
		if k := slices.IndexFunc(past, func(own plan.Visit) bool { return own.Sequence == v.Sequence }); k >= 0 {
			v.NoBoard, v.NoAlight = past[k].NoBoard, past[k].NoAlight
		}
	}
	return p
}

// publishedCalls returns the calls that a trip has made, and those that it was published to make from there on.
func (c *compiler) publishedCalls(p scenario.Prediction) (past, ahead []plan.Visit) {
	timetabled := c.s.Network.Trips[p.Trip].Calls
	visits := make([]plan.Visit, len(p.Calls))
	for k, predicted := range p.Calls {
		call := predicted.Call
		if !p.Change.HasOwnCalls() { // its platform, and who may get on and off, may have changed
			call.Stop, call.NoBoard, call.NoAlight = timetabled[k].Stop, timetabled[k].NoBoard, timetabled[k].NoAlight
		}
		visits[k] = visitOf(call)
	}
	if p.Next > 0 {
		past = slices.Clone(visits[:p.Next])
	}
	if p.Change != transit.Rerouted {
		return past, visits[p.Next:]
	}
	for _, call := range timetabled {
		if call.Departure >= c.Now {
			ahead = append(ahead, visitOf(call))
		}
	}
	return past, ahead
}

func visitOf(c gtfs.Call) plan.Visit {
	return plan.Visit{Stop: c.Stop, Sequence: c.Sequence, Arrival: c.Arrival, Departure: c.Departure, NoBoard: c.NoBoard, NoAlight: c.NoAlight}
}

func (c *compiler) describeIncidents() {
	trips := c.s.Network.Trips
	lastStops := map[transit.TripIndex]transit.StopIndex{}
	for r := range c.Runs {
		if run := &c.Runs[r]; !run.IsSpare() && !run.Resumed {
			lastStops[run.Trip.Index] = run.Calls[len(run.Calls)-1].Stop
		}
	}
	for _, in := range c.s.Incidents {
		out := plan.Incident{Kind: string(in.Kind), Text: in.Text, Texts: in.Texts, Routes: slices.Clone(in.Routes), Stops: slices.Clone(in.Stops), Section: in.Section}
		for _, trip := range in.Trips {
			if !slices.Contains(out.Routes, trips[trip].Route) {
				out.Routes = append(out.Routes, trips[trip].Route)
			}
			if stop, runs := lastStops[trip]; runs && in.Kind == scenario.Cancellation && !slices.Contains(out.Stops, stop) {
				out.Stops = append(out.Stops, stop)
			}
		}
		c.Incidents = append(c.Incidents, out)
	}
}
