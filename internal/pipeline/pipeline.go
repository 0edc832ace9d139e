// Package pipeline holds the two types that the root package keeps opaque. They
// are Scenario and Option. With this package, archipel's own command and server
// build them from internal types, such as uploaded files and a cluster, which a
// program outside the module cannot name.
package pipeline

import (
	"fmt"
	"time"

	"github.com/archipel/archipel/config"
	"github.com/archipel/archipel/coordinator"
	"github.com/archipel/archipel/internal/model/forecast"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/read/scenario"
	"github.com/archipel/archipel/internal/search/cores"
	"github.com/archipel/archipel/internal/search/series"
)

// Scenario is a scenario that has been read, or one that has been compiled too.
// It never changes.
type Scenario struct {
	read *scenario.Scenario

	// If read is nil: the problem, and what its earlier plan had told the drivers.
	compiled *problem.Problem
	given    plan.GivenInstructions
}

// Read returns the Scenario for one that has been read.
func Read(s *scenario.Scenario) *Scenario { return &Scenario{read: s} }

// Compiled returns the Scenario for what Compile has returned, in this process or an earlier one.
func Compiled(p *problem.Problem, given plan.GivenInstructions) *Scenario {
	return &Scenario{compiled: p, given: given}
}

// Compile returns the problem to solve, and what an earlier plan, which may be
// nil, has told the drivers. A compiled scenario has both already. The
// settings may override the limit on orders.
func Compile(s *Scenario, earlier *plan.Plan, settings config.Search) (p *problem.Problem, given plan.GivenInstructions, err error) {
	if s.compiled != nil {
		return s.compiled, s.given, nil
	}
	if earlier != nil {
		given = earlier.AsGiven()
	}
	// The load is measured, but no core is kept: a long compilation would starve the searches of other jobs.
	defer cores.Claim(s, 0)()
	p, err = problem.Compile(WithOrderLimit(s.read, settings), earlier)
	return p, given, err
}

// WithOrderLimit returns a copy of a scenario that has the settings' limit on orders, if they have one.
func WithOrderLimit(s *scenario.Scenario, settings config.Search) *scenario.Scenario {
	limited := *s
	switch settings.MaxOrders {
	case 0:
	case config.UnlimitedOrders:
		limited.MaxOrders = scenario.UnlimitedOrders
	default:
		limited.MaxOrders = settings.MaxOrders
	}
	return &limited
}

// CompileFor returns the problem in which to score a plan, which may be nil.
func CompileFor(s *Scenario, pl *plan.Plan) (*problem.Problem, error) {
	if s.compiled != nil {
		return s.compiled, nil
	}
	return problem.CompileFor(s.read, pl)
}

// Option sets one of the Options.
type Option func(*Options)

// Options are the optional arguments of a call to the root package.
type Options struct {
	Earlier  *plan.Plan
	Deadline time.Time // zero to count the time limit from the call
	Progress func(coordinator.Progress)
	Days     int     // on the street, for an evaluation
	Cluster  Cluster // nil to search in this process alone
	// HasWaited says that part of the time limit was spent waiting for a coordinator.
	HasWaited bool
}

// Cluster is other processes that share a search.
type Cluster interface {
	// Join connects a job that is about to start to the other processes.
	Join(*coordinator.Job)
	// Warnings lists what went wrong in the cluster during the search for a plan.
	Warnings(*plan.Plan) []string
}

// On returns the option that shares the search with a cluster.
func On(c Cluster) Option { return func(o *Options) { o.Cluster = c } }

// HavingWaited returns the option that sets HasWaited.
func HavingWaited(has bool) Option { return func(o *Options) { o.HasWaited = has } }

// Collect applies some options.
func Collect(options []Option) (o Options) {
	for _, apply := range options {
		apply(&o)
	}
	return o
}

// Describe scores the plan that a search's genes stand for. It has no words yet.
func Describe(p *problem.Problem, genes []byte) (*plan.Outcome, error) {
	if p.LimitsOrders() {
		coding := series.New(p)
		x, err := coding.Scheme.Decode(genes, coding.Idle)
		if err != nil {
			return nil, fmt.Errorf("read plan: %w", err)
		}
		genes = p.Scheme().Encode(coding.NewExpander().Repair(x).Vehicles)
	}
	return forecast.Describe(p, genes)
}
