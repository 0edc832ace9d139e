package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"

	"github.com/archipel/archipel/config"
	"github.com/archipel/archipel/coordinator"
	"github.com/archipel/archipel/internal/output"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/problem"
	"github.com/archipel/archipel/internal/scenario"
)

// planner takes a scenario to the files and the summary of a plan, for solve,
// demo and watch.
type planner struct {
	cmd     *cobra.Command
	cfg     config.Config
	earlier *plan.File // the plan that the next one starts from, or nil
}

// request is one scenario to plan for.
type request struct {
	path     string
	text     []byte
	files    scenario.Files
	followed *scenario.Scenario // what watch has made of the above, with the horizon that it set; or nil
	deadline time.Time          // by which the files must be written
}

// progress is told the best gain so far and the time left.
type progress func(gain float64, left time.Duration)

const fromFlag = "from"

func addPlannerFlags(cmd *cobra.Command, command config.Command) {
	config.AddFlags(cmd.Flags(), command)
	cmd.Flags().String(fromFlag, "", "start from the earlier `PLAN`, whose instructions have been given")
}

// newPlanner checks all that it can before a scenario is read.
func newPlanner(cmd *cobra.Command, command config.Command) (*planner, error) {
	cfg, err := config.Load(cmd.Flags(), command)
	if err != nil {
		return nil, err
	}
	p := &planner{cmd: cmd, cfg: cfg}
	if from := cmd.Flags().Lookup(fromFlag); from.Changed {
		if p.earlier, err = plan.Read(from.Value.String()); err != nil {
			return nil, err
		}
	}
	return p, output.Check(cfg.Out)
}

// solve plans for a scenario on disk, within the time limit of the whole command.
func (p *planner) solve(path string) error {
	text, err := scenario.ReadFile(path)
	if err != nil {
		return err
	}
	files := &scenario.Disk{Dir: filepath.Dir(path)}
	return p.plan(p.cmd.Context(), request{path: path, text: text, files: files, deadline: started.Add(p.cfg.Search.TimeLimit)})
}

// plan searches, writes the files and prints the summary.
func (p *planner) plan(ctx context.Context, r request) error {
	found, files, err := p.search(ctx, r)
	if err != nil {
		if p.earlier != nil {
			err = p.earlier.Locate(err)
		}
		return err
	}
	// The drivers can be told even if the disk is full.
	writing := output.Write(p.cfg.Out, files)
	warn(p.cmd, found.Warnings...)
	p.earlier = &plan.File{Plan: found}
	if _, err := io.WriteString(p.cmd.OutOrStdout(), output.Summary(found)); err != nil || writing != nil {
		return cmp.Or(writing, err)
	}
	tell(p.cmd.OutOrStdout(), "Wrote %s, and %d more files beside it. To see the plan, open %s.",
		filepath.Join(p.cfg.Out, output.PlanName), len(files)-1, filepath.Join(p.cfg.Out, output.ReportName))
	return nil
}

// search returns a plan and its files. If ctx ends, it is the best plan so far.
func (p *planner) search(ctx context.Context, r request) (*plan.Plan, []output.File, error) {
	show := progress(func(float64, time.Duration) {})
	if screen := p.cmd.ErrOrStderr(); !p.cfg.Quiet && output.IsTerminal(screen) {
		bar := output.NewBar(screen, p.cfg.Search.TimeLimit)
		defer bar.Close()
		show = bar.Show
	}
	if p.cfg.API.URL != "" {
		return p.searchThere(ctx, r, show)
	}
	return p.searchHere(ctx, r, show)
}

func (p *planner) searchHere(ctx context.Context, r request, show progress) (*plan.Plan, []output.File, error) {
	compiled, err := p.compile(ctx, r)
	if err != nil {
		return nil, nil, err
	}
	late := time.Since(r.deadline)
	outcome, err := coordinator.Run(ctx, coordinator.Job{
		Problem: compiled, Search: p.cfg.Search, Migration: p.cfg.Migration,
		Worker: "local", Islands: p.cfg.Search.Islands,
		Deadline: r.deadline.Add(-output.TimeToWrite(len(compiled.Runs))),
		Progress: func(now coordinator.Progress) { show(now.Gain, now.Left) },
	})
	if err != nil {
		return nil, nil, err
	}
	if limit := p.cfg.Search.TimeLimit; late > 0 {
		outcome.Plan.Warnings = append(outcome.Plan.Warnings, fmt.Sprintf(
			"reading took %v, longer than the time limit of %v, so this is the best first plan", (limit+late).Round(time.Millisecond), limit))
	}
	if p.earlier != nil {
		outcome.Plan.Supersede(p.earlier.Plan.Orders())
	}
	files, err := output.Render(outcome)
	return outcome.Plan, files, err
}

// compile goes on if ctx ends: an interrupt asks for a plan, and there is none until this is done.
func (p *planner) compile(ctx context.Context, r request) (_ *problem.Problem, err error) {
	s := r.followed
	if s == nil {
		if s, err = scenario.Parse(context.WithoutCancel(ctx), r.path, r.text, r.files); err != nil {
			return nil, err
		}
	}
	if p.earlier == nil {
		return problem.Compile(s, nil)
	}
	return problem.Compile(s, p.earlier.Plan)
}
