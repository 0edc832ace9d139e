// Package problem turns a scenario into all that a search needs: the runs, the
// horizon with its assignment scheme, and where every passenger is now.
package problem

import (
	"slices"
	"sync"
	"time"

	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/model/assign"
	"github.com/archipel/archipel/internal/model/timetable"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/read/scenario"
	"github.com/archipel/archipel/internal/roadmap"
	"github.com/archipel/archipel/internal/transit"
	"github.com/archipel/archipel/island"
)

// Problem is a compiled scenario. It needs no file and never changes. Its
// exported fields are what is stored; the others follow from them.
type Problem struct {
	timetable.Timetable
	Language  language.Language
	Date      string
	Midnight  time.Time
	Stops     []transit.Stop
	Routes    []transit.Route
	Incidents []plan.Incident
	Feeds     []string       // as in plan.Outcome
	Published [][]plan.Visit // by run: its trip's calls that are still ahead, where an incident has changed them
	Preludes  []plan.Prelude // by run; nil in a problem that was stored before they were kept
	Finishing []plan.Run     // as in plan.Outcome

	// The ways between stops. They are only drawn and described: the model goes by Roads.
	Courses []transit.Course // sorted by link
	RoadMap *roadmap.Map     // nil if the scenario has no extract

	// The horizon.
	Rows   []Row
	Limits []Limits
	Buses  []Bus
	// Given holds the genes of an earlier plan's instructions that still stand,
	// and Carried what has become of the others.
	Given   []byte
	Carried []plan.Trip
	// KeepsStanding forbids a search over orders to change or withdraw those instructions,
	// and Refused lists the orders that it may not repeat.
	KeepsStanding bool
	Refused       []plan.Terms

	// The passengers.
	Changes  []assign.Change
	Demand   assign.Demand
	Aboard   [][]assign.Group // by run
	Capacity [transit.Modes]float64

	// The objective.
	Weights    scenario.Weights
	ActionCost float64
	MaxActions int // negative if there is no limit
	MaxOrders  int // or scenario.UnlimitedOrders
	Street     scenario.Street
	CalmDay    CalmDay

	DemandEstimated bool
	DerivedRules    string
	DerivedTexts    language.Text
	Warnings        []string

	atlas          *roadmap.Atlas
	scheme         island.Scheme
	idle, standing island.Individual
	rowOf          []int32 // by run; -1 outside the horizon
	undisturbed    func() plan.Cost
	network        func() *assign.Network
	calm           func() *Problem
}

// derive works out what is not stored.
func (p *Problem) derive() (err error) {
	p.rowOf = make([]int32, len(p.Runs))
	for r := range p.rowOf {
		p.rowOf[r] = -1
	}
	for r, row := range p.Rows {
		p.rowOf[row.RunIndex] = int32(r)
	}
	p.atlas = roadmap.NewAtlas(p.Courses, p.RoadMap)
	p.scheme = p.newScheme()
	p.idle = p.scheme.Idle()
	p.network = sync.OnceValue(func() *assign.Network { return assign.NewNetwork(p.Spec()) })
	p.calm = sync.OnceValue(p.newCalm)
	p.standing, err = p.scheme.Decode(p.Given, p.idle)
	return err
}

// LimitsOrders reports whether the problem asks for a few orders that win on the
// street, and not for the plan that is best on the forecast, vehicle by vehicle.
func (p *Problem) LimitsOrders() bool { return p.MaxOrders != scenario.UnlimitedOrders }

// Refuses reports whether an order repeats one that has been refused. It asks for the order's terms only if there is any such.
func (p *Problem) Refuses(terms func() plan.Terms) bool {
	return len(p.Refused) > 0 && slices.ContainsFunc(p.Refused, terms().Repeats)
}

// Scheme returns the assignment scheme, with a row for each of Rows.
func (p *Problem) Scheme() island.Scheme { return p.scheme }

// Idle returns the plan with no instruction.
func (p *Problem) Idle() island.Individual { return p.idle }

// Standing returns the instructions that drivers already have.
func (p *Problem) Standing() island.Individual { return p.standing }

// RowOf returns a run's row, or -1 if it can take no instruction.
func (p *Problem) RowOf(run int32) int { return int(p.rowOf[run]) }

// Atlas returns the ways between stops.
func (p *Problem) Atlas() *roadmap.Atlas { return p.atlas }

// PreludeOf returns what comes before a run's calls.
func (p *Problem) PreludeOf(run int32) plan.Prelude {
	if p.Preludes == nil {
		return plan.Prelude{}
	}
	return p.Preludes[run]
}

// Network returns the passengers' side of the problem, indexed for assignment.
func (p *Problem) Network() *assign.Network { return p.network() }

// Undisturbed returns what the day would have cost with no incident. The first
// call takes as long as scoring the baseline, and a search can start without it.
func (p *Problem) Undisturbed() plan.Cost { return p.undisturbed() }

// Weigh returns a cost whose total has the scenario's weights.
func (p *Problem) Weigh(c plan.Cost) plan.Cost {
	parts, w := assign.Improvement(c, plan.Cost{}), p.Weights
	c.Total = w.Regularity*parts.Regularity + w.Transfer*parts.Transfer + w.Punctuality*parts.Punctuality + parts.Stranded + parts.Changes
	return c
}

// LargeLabels is the number of calls times destinations past which a problem is large.
const LargeLabels = 32 << 20

// IsLarge reports whether one forecast of the problem takes hundreds of megabytes.
func (p *Problem) IsLarge() bool { return p.Network().Labels() > LargeLabels }

// UsefulIslands returns how many islands a search could keep busy. With more than one for every
// few vehicles, islands would mostly find the same plans.
func (p *Problem) UsefulIslands() int {
	const vehiclesPerIsland, most = 8, 64
	vehicles := len(p.Rows)
	for _, b := range p.Buses {
		vehicles -= b.Rows - 1
	}
	return min(most, 1+vehicles/vehiclesPerIsland)
}
