package main

import (
	"cmp"
	"context"
	"io"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"

	"github.com/archipel/archipel"
	"github.com/archipel/archipel/config"
	"github.com/archipel/archipel/internal/output"
	"github.com/archipel/archipel/internal/pipeline"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/read/scenario"
)

// planner takes a scenario to the files and the summary of a plan, for solve,
// demo and watch.
type planner struct {
	cmd     *cobra.Command
	cfg     config.Config
	earlier *plan.File    // the plan that the next one starts from, or nil
	files   []output.File // of the last plan that it made
}

// request is one scenario to plan for.
type request struct {
	path     string
	deadline time.Time // by which the files must be written

	// These are set only by watch, which has read the scenario already and set its horizon.
	text     []byte
	files    scenario.Files
	followed *scenario.Scenario
}

// progress is told the forecast's gain of the best plan so far, and the time left.
type progress func(gain float64, left time.Duration)

const fromFlag = "from"

func addPlannerFlags(cmd *cobra.Command, command config.Command) {
	config.AddFlags(cmd.Flags(), command)
	cmd.Flags().String(fromFlag, "", "start from the earlier `PLAN`, whose orders have been given")
}

// newPlanner checks all that it can before a scenario is read.
func newPlanner(cmd *cobra.Command, command config.Command) (*planner, error) {
	cfg, err := config.Load(cmd.Flags(), command)
	if err != nil {
		return nil, err
	}
	p := &planner{cmd: cmd, cfg: cfg}
	if from := cmd.Flags().Lookup(fromFlag); from.Changed {
		p.earlier, err = plan.Read(from.Value.String())
		if err != nil {
			return nil, err
		}
	}
	return p, output.Check(cfg.Out)
}

// solve plans for a scenario on disk, within the time limit of the whole command.
func (p *planner) solve(path string) error {
	return p.plan(p.cmd.Context(), request{path: path, deadline: started.Add(p.cfg.Search.TimeLimit)})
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
	made := time.Now()
	// The summary is printed even if writing fails, so that the drivers can be told.
	writeErr := output.Write(p.cfg.Out, files)
	warn(p.cmd, found.Warnings...)
	p.warnOfSlowWriting(found, made, r.deadline)
	p.earlier, p.files = &plan.File{Plan: found}, files
	if _, err := io.WriteString(p.cmd.OutOrStdout(), output.Summary(found)); err != nil || writeErr != nil {
		return cmp.Or(writeErr, err)
	}
	printLine(p.cmd.OutOrStdout(), "Wrote %s, and %d more files beside it. To see the plan, open %s.",
		filepath.Join(p.cfg.Out, output.PlanName), len(files)-1, filepath.Join(p.cfg.Out, output.ReportName))
	return nil
}

// warnOfSlowWriting tells of the lateness that a plan file cannot hold, because it comes from writing that file.
func (p *planner) warnOfSlowWriting(found *plan.Plan, began, deadline time.Time) {
	const noticeable = 100 * time.Millisecond
	if l, late := found.Language, time.Since(deadline); min(late, time.Since(began)) >= noticeable {
		warn(p.cmd, l.Say("warning.late", "cause", l.Say("warning.slow_files"), "duration", l.Duration(late)))
	}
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
		return p.searchOnCluster(ctx, r, show)
	}
	return p.searchLocally(ctx, r, show)
}

func (p *planner) searchLocally(ctx context.Context, r request, show progress) (*plan.Plan, []output.File, error) {
	s := pipeline.Read(r.followed)
	if r.followed == nil {
		// An interrupt asks for a plan, and there is none until the scenario has been read.
		var err error
		s, err = archipel.Load(context.WithoutCancel(ctx), r.path)
		if err != nil {
			return nil, nil, err
		}
	}
	options := []archipel.Option{
		archipel.WithDeadline(r.deadline),
		archipel.WithProgress(func(now archipel.Progress) { show(now.Gain, now.Left) }),
	}
	if p.earlier != nil {
		options = append(options, archipel.From(p.earlier.Plan))
	}
	result, err := archipel.Solve(ctx, s, p.cfg, options...)
	if err != nil {
		return nil, nil, err
	}
	files, err := result.Files()
	return result.Plan, files, err
}
