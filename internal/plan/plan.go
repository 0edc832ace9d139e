// Package plan is the answer to a scenario: the plan file, and what the other
// outputs need beside it.
package plan

import (
	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/read/input"
)

// Format is the version of the plan file.
const Format = 1

// Plan is plan.json. Costs and gains are passenger-minutes, and times are
// HH:MM:SS of the service day.
type Plan struct {
	Format int    `json:"format"`
	Date   string `json:"date,omitempty"`
	Now    string `json:"now,omitempty"`
	// Language is that of the plan's sentences. It is absent for English.
	Language language.Language `json:"language,omitzero"`

	Gain        float64  `json:"gain"`
	Damage      float64  `json:"damage"`
	Actions     int      `json:"actions"`
	Criteria    Criteria `json:"criteria"`
	Undisturbed Cost     `json:"undisturbed"`
	Baseline    Cost     `json:"baseline"`
	Regulated   Cost     `json:"regulated"`

	DemandEstimated bool       `json:"demand_estimated,omitempty"`
	Range           *Range     `json:"range,omitempty"`     // absent if time ran short
	Shortlist       *Shortlist `json:"shortlist,omitempty"` // absent if time ran short, or the plan is no longer than it

	Incidents          []string `json:"incidents,omitempty"`           // in words
	DerivedFlexibility string   `json:"derived_flexibility,omitempty"` // YAML to paste into the scenario

	// Street is the headline wherever a gain is shown. It is absent if time ran short.
	Street *Street `json:"street,omitempty"`

	Orders          []Order `json:"orders"`                     // in time order
	WithdrawnOrders []Order `json:"withdrawn_orders,omitempty"` // the earlier plan's orders that this one drops

	Instructions []Instruction      `json:"instructions"`        // in time order
	Withdrawn    []GivenInstruction `json:"withdrawn,omitempty"` // the earlier plan's instructions that this one drops
	Trips        []Trip             `json:"trips"`
	// Carried is the state that this plan inherits from earlier ones. A trip has
	// the calls to which it is committed, and a spare bus the call at which it is free.
	Carried []Trip `json:"carried,omitempty"`
	// Reduced marks a plan from which somebody has left out a part of what Search found.
	Reduced  bool     `json:"reduced,omitempty"`
	Search   Search   `json:"search"`
	Warnings []string `json:"warnings"`

	warningTexts []language.Text // of the warnings that came from Warn
	lateWarning  string          // the one that came from SetLate
}

// Clock writes a plan's time as a wall clock shows it.
func Clock(l language.Language, time string) string {
	if t, err := input.Clock(time); err == nil {
		return l.Clock(t)
	}
	return time
}

// Cost is what the passengers bear from now on. The fields up to Abandoned are
// passenger-minutes, and those from Changes on are numbers of people.
type Cost struct {
	Total      float64 `json:"total"`
	Waiting    float64 `json:"waiting"`
	Transfer   float64 `json:"transfer"`
	Riding     float64 `json:"riding"`
	Delayed    float64 `json:"delayed"`
	Walking    float64 `json:"walking"`
	Abandoned  float64 `json:"abandoned"`
	Changes    float64 `json:"changes"`
	Refused    float64 `json:"refused"`
	Passengers float64 `json:"passengers"`
	Delivered  float64 `json:"delivered"`
	GaveUp     float64 `json:"gave_up"`
}

// Criteria are the improvements on the baseline. The first three are the
// paper's f1, f2 and f3, unweighted. Stranded and Changes are weighted as in the objective.
type Criteria struct {
	Regularity  float64 `json:"regularity"`
	Transfer    float64 `json:"transfer"`
	Punctuality float64 `json:"punctuality"`
	Stranded    float64 `json:"stranded"`
	Changes     float64 `json:"changes"`
}

// Range is the spread of the gain under noise in running times and demand.
type Range struct {
	Low     float64 `json:"low"`
	High    float64 `json:"high"`
	Samples int     `json:"samples"`
}

// Shortlist is what the most useful instructions win on their own.
type Shortlist struct {
	Instructions []int   `json:"instructions"` // indices into the plan's instructions
	Gain         float64 `json:"gain"`
}

// Kind is a kind of instruction.
type Kind string

// The kinds of instruction. Each instruction is one action.
const (
	Hold    Kind = "hold"
	Skip    Kind = "skip"
	Serve   Kind = "serve"   // call at a stop off the route
	Reorder Kind = "reorder" // make the calls in another sequence
	Shuttle Kind = "shuttle" // a spare bus makes a run
)

// Instruction is one thing that a dispatcher tells one driver.
type Instruction struct {
	Time    string `json:"time"`
	Kind    Kind   `json:"kind"`
	Text    string `json:"text"`            // Vehicle, a colon, and Action
	Vehicle string `json:"vehicle"`         // "Line 1, 08:00 to Birch"
	Action  string `json:"action"`          // "wait 5 min at Alder"
	Trip    int    `json:"trip"`            // index into the plan's trips
	StopID  string `json:"stop_id"`         // where it acts; a shuttle's first stop
	Given   bool   `json:"given,omitempty"` // an earlier plan had it already
	// Worth is the gain lost without it. It is absent if time ran short, or if
	// the rest of the plan would break a rule without it.
	Worth *float64 `json:"worth,omitempty"`
}

// Trip is the itinerary of a run with instructions, from its first call after now.
type Trip struct {
	TripID    string `json:"trip_id,omitempty"`
	StartTime string `json:"start_time,omitempty"`
	Vehicle   string `json:"vehicle,omitempty"` // a spare bus, in place of the two above
	Calls     []Call `json:"calls"`
}

// Call is one call of an itinerary.
type Call struct {
	StopID       string `json:"stop_id"`
	StopSequence *int   `json:"stop_sequence,omitempty"` // absent at an added stop
	Hold         int    `json:"hold,omitempty"`          // seconds
	Arrival      string `json:"arrival"`
	Departure    string `json:"departure"`
}

// Reasons for which a search stops.
const (
	StoppedByTimeLimit   = "time_limit"
	StoppedByGenerations = "generations"
	StoppedByInterrupt   = "interrupt"
	StoppedByConvergence = "converged"
)

// Search says how the plan was found.
type Search struct {
	Mode             string   `json:"mode"`
	Seed             uint64   `json:"seed"`
	Seconds          float64  `json:"seconds"`
	StoppedBy        string   `json:"stopped_by"`
	Islands          int      `json:"islands"`
	Generations      int      `json:"generations"`
	Evaluations      int      `json:"evaluations"`
	MigrantsAccepted int      `json:"migrants_accepted"`
	Workers          []Worker `json:"workers"`
	// LateSeconds is how long after the deadline the plan and its files were made. It is absent if they were on time.
	LateSeconds float64 `json:"late_seconds,omitempty"`
	// Estimates is how many plans were scored on the sketch. Evaluations counts the exact scores.
	Estimates int        `json:"estimates,omitempty"`
	Operators []Operator `json:"operators,omitempty"`
}

// Operator is how often one way of making new plans was tried, and what came of it.
type Operator struct {
	Name     string `json:"name"`
	ScoredOn string `json:"scored_on"`
	Tries    int    `json:"tries"`
	// Improvements is how many of its plans beat the one that they were to replace, and Gain by how much in all.
	Improvements int     `json:"improvements"`
	Gain         float64 `json:"gain"`
}

// What an operator's plans are scored on.
const (
	OnSketch   = "sketch"
	OnForecast = "forecast"
	OnStreet   = "street"
)

// Worker is one process's share of a search.
type Worker struct {
	Name        string `json:"name"`
	Evaluations int    `json:"evaluations"`
	Estimates   int    `json:"estimates,omitempty"`
}
