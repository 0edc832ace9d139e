package networks

import (
	"slices"
	"time"

	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/read/scenario"
	"github.com/archipel/archipel/internal/transit"
)

// Vehicle is a trip that is under way or soon to start.
type Vehicle struct {
	Route     string `json:"route"`
	Trip      string `json:"trip"`
	StartTime string `json:"start_time"` // its first scheduled departure
	Terminus  string `json:"terminus"`   // a stop's name
	// LateSeconds is how late it will leave its next call.
	LateSeconds transit.Seconds `json:"late_seconds"`
	// Position is a latitude and a longitude. It is worked out from the times, between the last stop and the next.
	Position [2]float64 `json:"position"`
	Calls    []Call     `json:"calls,omitempty"` // those that are still ahead
}

// Call is a call of a Vehicle.
type Call struct {
	Stop      string `json:"stop"`
	Name      string `json:"name"`
	Departure string `json:"departure"`
}

func vehicleOf(s *scenario.Scenario, p scenario.Prediction) Vehicle {
	trip, stops, next := &s.Network.Trips[p.Trip], s.Network.Stops, p.Ahead()[0]
	at := stops[next.Stop].Position
	if p.Next > 0 && s.Now < next.Arrives {
		last := p.Calls[p.Next-1]
		at = stops[last.Stop].Towards(at, float64(s.Now-last.Leaves)/float64(next.Arrives-last.Leaves))
	}
	return Vehicle{
		Route: s.Network.Routes[trip.Route].ID, Trip: trip.ID, StartTime: trip.Start.String(), Terminus: stops[p.Calls[len(p.Calls)-1].Stop].Name,
		LateSeconds: next.Late(), Position: [2]float64{at.Lat, at.Lon},
	}
}

// late returns the vehicles that are some minutes late, and are under way or should be.
func (l *Live) late() []Vehicle {
	const noticeable = 3 * transit.Minute
	s, late := l.Scenario, []Vehicle{}
	for _, p := range s.Predictions {
		if len(p.Ahead()) > 0 && p.Calls[0].Departure <= s.Now && p.Ahead()[0].Late() >= noticeable && p.Change != transit.Dispatched {
			late = append(late, vehicleOf(s, p))
		}
	}
	return late
}

// Vehicles returns those of a route that are under way at some time, or start within the hour. The network has a Version.
func (n *Network) Vehicles(route string, at time.Time) ([]Vehicle, error) {
	if !slices.ContainsFunc(n.Version.merged.Routes, func(r transit.Route) bool { return r.ID == route }) {
		return nil, input.Errorf("", 0, "route: no route has the id %.60q", route)
	}
	s, err := n.timetableAt(at)
	if err != nil {
		return nil, err
	}
	vehicles := []Vehicle{}
	for i, trip := range s.Network.Trips {
		if s.Network.Routes[trip.Route].ID != route || trip.Calls[0].Departure >= s.Now+transit.Hour {
			continue
		}
		if p := s.PredictionOf(transit.TripIndex(i)); len(p.Ahead()) > 1 {
			v := vehicleOf(s, p)
			for _, call := range p.Ahead() {
				stop := s.Network.Stops[call.Stop]
				v.Calls = append(v.Calls, Call{stop.ID, stop.Name, call.Leaves.String()})
			}
			vehicles = append(vehicles, v)
		}
	}
	return vehicles, nil
}

// timetableAt returns the trips around a time, with their predictions if there are any.
func (n *Network) timetableAt(at time.Time) (*scenario.Scenario, error) {
	if live := n.Live(); live.IsCurrent(at) {
		return live.Scenario, nil
	}
	date, midnight := n.Version.Day(at)
	day, _ := input.Date(date)
	now := transit.Seconds(at.Sub(midnight) / time.Second)
	network, err := n.Version.merged.Cut(day, now, now+transit.Hour)
	return &scenario.Scenario{Network: network, Now: now}, err
}
