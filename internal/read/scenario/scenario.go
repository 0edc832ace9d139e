// Package scenario reads a scenario and the files that it names, and checks
// them against one another.
package scenario

import (
	"slices"
	"time"

	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/read/demand"
	"github.com/archipel/archipel/internal/read/gtfs"
	"github.com/archipel/archipel/internal/read/realtime"
	"github.com/archipel/archipel/internal/roadmap"
	"github.com/archipel/archipel/internal/transit"
)

// Scenario is checked input: every name is resolved and every default filled in.
type Scenario struct {
	Name    string // of the file, for messages
	Network *gtfs.Network
	Now     transit.Seconds
	Horizon transit.Seconds

	Language language.Language // of what dispatchers, drivers and passengers read

	Demand          []Flow
	DemandEstimated bool
	Capacity        [transit.Modes]float64

	Incidents   []Incident
	Predictions []Prediction // from realtime feeds; sorted by trip, and at most one for each

	Rules []Rule // the first that covers a trip applies
	// DerivedRules is Rules as YAML that can be pasted into the scenario, if
	// they were derived from the incidents. Otherwise it is empty.
	DerivedRules string
	DerivedTexts language.Text // DerivedRules, with its comments in every language
	Reserve      []Reserve
	// Withheld may take no instruction, whatever the rules say. No key sets it: a desk does, for the vehicles of other incidents.
	Withheld plan.Vehicles

	Drives  map[transit.Link]transit.Drive // from the extract, and over those from the links file
	RoadMap *roadmap.Map                   // nil if there is no extract
	Courses []transit.Course               // from the feeds' shapes, or else the extract; sorted by link

	ActionCost float64 // passenger-minutes
	Weights    Weights
	MaxActions int // negative if there is no limit
	MaxOrders  int // or UnlimitedOrders
	Street     Street
	Notice     transit.Seconds

	Realtime Realtime // zero if the scenario names no such source
	Warnings []string
}

// RuleFor returns the index of the rule that covers a route's trips, or -1.
func (s *Scenario) RuleFor(route transit.RouteIndex) int {
	return slices.IndexFunc(s.Rules, func(rule Rule) bool {
		return slices.Contains(rule.Routes, route) || slices.Contains(rule.Modes, s.Network.Routes[route].Mode)
	})
}

// PredictionOf returns how a trip goes by the realtime data, or else by the timetable.
func (s *Scenario) PredictionOf(trip transit.TripIndex) Prediction {
	if i, found := s.findPrediction(trip); found {
		return s.Predictions[i]
	}
	return realtime.AsScheduled(trip, s.Network.Trips[trip].Calls, s.Now)
}

// findPrediction returns where a trip's prediction is, or would be.
func (s *Scenario) findPrediction(trip transit.TripIndex) (i int, found bool) {
	return slices.BinarySearchFunc(s.Predictions, trip, func(p Prediction, trip transit.TripIndex) int { return int(p.Trip - trip) })
}

// Realtime says how fresh the realtime data is, and how well it fits the timetable.
type Realtime struct {
	Timestamp         time.Time // of the newest source; zero if none has one
	Entities, Matched int       // trip updates and alerts, and those that the timetable knows
	Notices           []realtime.Notice
}

// UnlimitedOrders is the MaxOrders that asks for a plan vehicle by vehicle. It is
// the zero value, since that is what a problem stored before there were orders asks for.
const UnlimitedOrders = 0

// Street is what the street assumes beyond the forecast.
type Street struct {
	Noise    float64 // a factor on the spread of running times
	Dwell    float64 // a factor on the time that boarding and alighting take
	Informed float64 // the share of passengers who know the whole plan
	Obeyed   float64 // the share of holds that drivers in service carry out
}

// UsualStreet is the street of a scenario that says nothing about it.
func UsualStreet() Street { return Street{Noise: 1, Dwell: 1, Informed: 0.3, Obeyed: 0.8} }

// Weights are the paper's α, one for each of its three criteria.
type Weights struct{ Regularity, Transfer, Punctuality float64 }

// Flow is a steady stream of passengers from Start up to, not at, End.
type Flow = demand.Flow

// Kind is a kind of incident, written as in a scenario.
type Kind string

// The kinds of incident.
const (
	Closure      Kind = "closure"
	StopClosure  Kind = "stop_closure"
	Delay        Kind = "delay"
	Cancellation Kind = "cancellation"
	Slowdown     Kind = "slowdown"
	RoadClosure  Kind = "road_closure"
	Surge        Kind = "surge"
	// These two sum up Predictions in words. No scenario declares them, and they have no effect of their own.
	Lateness  Kind = "lateness"
	Rerouting Kind = "rerouting"
)

// Incident is one disturbance. The comments below say which kinds set each field.
type Incident struct {
	Kind  Kind
	Entry int             // its place among the scenario's incidents, from 1; 0 if it comes from realtime data
	Text  string          // for a dispatcher: "Tram A is closed between Bourse and Baggersee until 08:45"
	Texts language.Text   // Text in every language
	Start transit.Seconds // Now or later
	End   transit.Seconds // transit.Forever if it lasts all day

	Routes  []transit.RouteIndex // closure, slowdown, road closure; for lateness and rerouting, the worst few
	Section []transit.Link       // closure, slowdown, road closure: the links hit, in both directions, sorted
	Factor  float64              // slowdown: above 1
	Ends    []transit.StopIndex  // a stop at each end of Section; nil if it is the whole of the routes

	// Stops are closed by a stop closure and crowded by a surge. A delay hits
	// each of Trips at its first call at one of them that leaves at Start or later.
	Stops   []transit.StopIndex
	Trips   []transit.TripIndex // delay, cancellation
	By      transit.Seconds     // delay
	PerHour float64             // surge: its passengers, at all of its stops together
	Extra   []Flow              // surge: the passengers that it adds
}

// Prediction is where a trip's vehicle is, and how it will go on.
type Prediction = realtime.Prediction

// PredictedCall is a call with its schedule, and its predicted times.
type PredictedCall = realtime.PredictedCall

// Freedom is the flexibility of one vehicle: what it may be told to do.
type Freedom struct {
	Hold       transit.Seconds
	MaySkipAll bool
	MaySkip    []transit.StopIndex
	// MayServe lists the stops of each place, in the scenario's order. The
	// word "all" is one place with every stop at which a trip calls.
	MayServe [][]transit.StopIndex
	MaxExtra transit.Seconds
	Reach    transit.Metres
}

// Rule gives a freedom to the trips of some routes or modes.
type Rule struct {
	Routes []transit.RouteIndex
	Modes  []transit.Mode
	Freedom
}

// Reserve is a group of spare buses, named ID-1 to ID-Count.
type Reserve struct {
	ID        string
	Count     int
	Stop      transit.StopIndex
	Available transit.Seconds // Now or later
	Freedom
}
