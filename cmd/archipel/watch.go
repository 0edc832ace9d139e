package main

import (
	"context"
	"time"

	"github.com/spf13/cobra"

	"github.com/archipel/archipel/config"
	"github.com/archipel/archipel/internal/output"
	"github.com/archipel/archipel/internal/watch"
)

func newWatch() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "watch SCENARIO",
		Short: "Follow live data, and plan when it shows a disturbance",
		Long: `Poll the scenario's realtime source for closures, cancellations, long delays,
gaps and bunching. Plan when one appears, changes or ends, each time from the
last plan: print which orders are new, changed, withdrawn and kept, and replace
the files in --out. The time limit is for each plan.

A source that is down, stale or suddenly empty gets a warning, and its last
good data stands for a while. Ctrl-C ends the watch.`,
		Example: "  archipel watch live.yaml --interval 15s --time-limit 10s",
		Args:    wantArgs("SCENARIO"),
		RunE: func(cmd *cobra.Command, args []string) error {
			p, err := newPlanner(cmd, config.ForWatch)
			if err != nil {
				return err
			}
			return watch.Run(cmd.Context(), args[0], p.cfg.Watch.Interval, watchHandler{p})
		},
	}
	addPlannerFlags(cmd, config.ForWatch)
	return cmd
}

// watchHandler prints what a watch reports, and plans when it asks.
type watchHandler struct{ *planner }

func (c watchHandler) Say(news string)     { printLine(c.cmd.OutOrStdout(), "%s", news) }
func (c watchHandler) Warn(warning string) { warn(c.cmd, warning) }

func (c watchHandler) Plan(ctx context.Context, r watch.Reading) error {
	return c.plan(ctx, request{
		path: r.Scenario.Name, text: r.Text, files: r.Files, followed: r.Scenario,
		deadline: time.Now().Add(c.cfg.Search.TimeLimit),
	})
}

func (c watchHandler) Restamp(at time.Time) error {
	files, err := output.Restamp(c.files, at)
	if err != nil {
		return err
	}
	return output.Write(c.cfg.Out, files)
}
