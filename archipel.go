// Package archipel regulates a disturbed transit network. Given a timetable and
// an incident, it finds within a time limit which vehicles to hold, which buses
// to divert and where to run shuttles.
//
// [Load] reads a scenario, [Solve] finds a plan for it, and [Evaluate] checks and
// scores any plan. The archipel command and its server call these same functions.
package archipel

import (
	"cmp"
	"context"
	"time"

	"github.com/archipel/archipel/config"
	"github.com/archipel/archipel/coordinator"
	"github.com/archipel/archipel/internal/model/forecast"
	"github.com/archipel/archipel/internal/output"
	"github.com/archipel/archipel/internal/output/words"
	"github.com/archipel/archipel/internal/pipeline"
	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/read/scenario"
	"github.com/archipel/archipel/internal/search/finish"
)

// Scenario is a timetable, its demand and its incidents, read and checked. It
// never changes, so any number of goroutines may solve and evaluate on one.
type Scenario = pipeline.Scenario

// Load reads a scenario file, and the feeds and other files that it names.
func Load(ctx context.Context, path string) (*Scenario, error) {
	s, err := scenario.Load(ctx, path)
	if err != nil {
		return nil, err
	}
	return pipeline.Read(s), nil
}

// Solve returns the best plan that it finds within the time limit, which counts
// from the call. Of the settings it uses Search and Migration; start from
// [config.Default].
//
// Ending the context is no error: it stops the search, and Solve returns the best
// plan so far. If a part of the search panics, Solve still returns its best plan,
// with a warning. A plan that is late has a warning too, and Search.LateSeconds.
func Solve(ctx context.Context, s *Scenario, settings config.Config, options ...Option) (*Result, error) {
	o, limit := pipeline.Collect(options), settings.Search.TimeLimit
	if err := settings.CheckJob(); err != nil {
		return nil, err
	}
	if settings.Search.Islands < 1 && o.Cluster == nil {
		return nil, input.Errorf("", 0, "search.islands: a search needs 1 or more, not %d", settings.Search.Islands)
	}
	deadline := cmp.Or(o.Deadline, time.Now().Add(limit))
	p, given, err := pipeline.Compile(s, o.Earlier, settings.Search)
	if err != nil {
		return nil, err
	}
	t := &timing{limit: limit, hasWaited: o.HasWaited, compiled: time.Since(deadline)}

	toWrite := output.TimeToWrite(len(p.Runs), p.Atlas())
	job := coordinator.Job{
		Problem: p, Search: settings.Search, Migration: settings.Migration,
		Worker: "local", Islands: settings.Search.Islands,
		Deadline: deadline.Add(-toWrite), Afterwards: toWrite, Progress: o.Progress,
	}
	if o.Cluster != nil {
		o.Cluster.Join(&job)
	}
	outcome, err := coordinator.Run(ctx, job)
	if err != nil {
		return nil, err
	}

	found := outcome.Plan
	if o.Cluster != nil {
		found.Warnings = append(found.Warnings, o.Cluster.Warnings(found)...)
	}
	words.Supersede(outcome, given)
	t.firstAnswer, t.solved = outcome.FirstAnswer.Sub(deadline), time.Since(deadline)
	t.noteLateness(found, 0)
	result := newResult(outcome)
	result.timing = t
	return result, nil
}

// Evaluate checks a plan against the scenario's rules, and scores it. It reads only the
// plan's itineraries, and works out their times afresh. With a nil plan it says
// what the incidents cost. The gain is the forecast's; [WithDays] adds the street's.
func Evaluate(ctx context.Context, s *Scenario, p *Plan, options ...Option) (*Result, error) {
	days := pipeline.Collect(options).Days
	if days < 0 || days > mostDays {
		return nil, input.Errorf("", 0, "a plan is tried on 0 to %d days, not %d", mostDays, days)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	compiled, err := pipeline.CompileFor(s, p)
	if err := cmp.Or(err, ctx.Err()); err != nil {
		return nil, err
	}
	outcome, err := forecast.Check(compiled, p)
	if err != nil {
		return nil, err
	}
	words.Describe(outcome)
	if days > 0 {
		reading, _ := compiled.Read(outcome.Plan.Trips) // they have just been checked
		outcome.Plan.Street, err = finish.Evaluate(ctx, compiled, reading.Individual, days)
		if err != nil {
			return nil, err
		}
	}
	return newResult(outcome), nil
}

const mostDays = 10_000

// IsBadInput reports whether an error is the fault of a file, a setting or a plan
// that breaks a rule. Its text then names the place and the cause.
func IsBadInput(err error) bool { return input.IsBad(err) }
