package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"
)

func newRoot() *cobra.Command {
	root := &cobra.Command{
		Use:   "archipel",
		Short: "Regulate a disturbed transit network",
		Long: `Archipel reads a timetable and an incident, and finds within a time limit which
vehicles to hold or divert and where to send spare buses.

To see it work: archipel demo`,
		Version:       versionNumber(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetVersionTemplate(versionLine())
	root.AddCommand(
		newDemo(), newSolve(), newEvaluate(), newWatch(),
		newInspect(), newInit(), newRoads(),
		newCoordinator(), newWorker(),
		newVersion(),
	)
	return root
}

// wantArgs checks a command's arguments against their names. An optional one is in brackets.
func wantArgs(names ...string) cobra.PositionalArgs {
	return func(_ *cobra.Command, args []string) error {
		switch {
		case len(args) > len(names):
			return fmt.Errorf("unexpected argument %q", args[len(names)])
		case len(args) < len(names) && !strings.HasPrefix(names[len(args)], "["):
			return fmt.Errorf("%s is missing", names[len(args)])
		}
		return nil
	}
}
