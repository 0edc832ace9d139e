package problem

import (
	"slices"

	"github.com/archipel/archipel/internal/model/timetable"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/read/scenario"
)

// Compile prepares a scenario for a search. If there is an earlier plan, what
// has been carried out of it stays, and to change the rest costs an action.
func Compile(s *scenario.Scenario, earlier *plan.Plan) (*Problem, error) {
	c := newCompiler(s)
	var given []plan.Trip
	if earlier != nil {
		given = c.carryOver(earlier)
	}
	if err := c.build(given); err != nil {
		return nil, err
	}
	c.adopt(given)
	return c.Problem, nil
}

// CompileFor prepares a scenario for scoring a plan, which may be nil. The
// horizon has room for whatever the plan may do.
func CompileFor(s *scenario.Scenario, pl *plan.Plan) (*Problem, error) {
	c := newCompiler(s)
	if pl == nil {
		pl = new(plan.Plan)
	}
	c.isForScoring = true
	c.carryOver(&plan.Plan{Date: pl.Date, Carried: pl.Carried})
	if err := c.build(pl.Trips); err != nil {
		return nil, err
	}
	return c.Problem, nil
}

// compiler is a Problem in the making.
type compiler struct {
	*Problem
	s      *scenario.Scenario
	spares map[string]timetable.Place // where an earlier plan has left spare buses
	// underway has, by run, what an earlier plan leaves its vehicle to do before it.
	underway map[int32]plan.Prelude
	// isForScoring lets a given plan send a bus back to a stop that it has passed, which no search may.
	isForScoring bool
}

func newCompiler(s *scenario.Scenario) *compiler {
	n := s.Network
	return &compiler{s: s, spares: map[string]timetable.Place{}, underway: map[int32]plan.Prelude{}, Problem: &Problem{
		Timetable: *timetable.Disturbed(s),
		Date:      n.Date, Midnight: n.Midnight, Stops: n.Stops, Routes: n.Routes, Feeds: n.Feeds, Courses: s.Courses, RoadMap: s.RoadMap,
		Capacity: s.Capacity, Weights: s.Weights, ActionCost: s.ActionCost, MaxActions: s.MaxActions,
		MaxOrders: s.MaxOrders, Street: s.Street, Language: s.Language,
		DemandEstimated: s.DemandEstimated, DerivedRules: s.DerivedRules, DerivedTexts: s.DerivedTexts, Warnings: slices.Clone(s.Warnings),
	}}
}

// build does the rest, with room in the horizon for some trips of a plan.
func (c *compiler) build(roomFor []plan.Trip) error {
	c.Connect(c.s.Network)
	c.buildHorizon(roomFor)
	c.describeRuns()
	c.describeIncidents()
	if err := c.placePassengers(); err != nil {
		return err
	}
	return c.derive()
}
