package main

import (
	"encoding/csv"
	"io"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/read/roads"
	"github.com/archipel/archipel/internal/read/scenario"
	"github.com/archipel/archipel/internal/transit"
)

func newRoads() *cobra.Command {
	var pairs string
	cmd := &cobra.Command{
		Use:   "roads SCENARIO",
		Short: "Print the road times that a scenario uses",
		Long: `Print how long a bus takes, and how far it goes, between the stops to and from
which the scenario may send it. The output is a links file: name it under links
in place of roads, and the scenario gives the same result with no extract.

With an extract, it also says how near such times come to the timetable's own.`,
		Example: `  archipel roads scenario.yaml > links.csv
  archipel roads scenario.yaml --pairs pairs.csv`,
		Args: wantArgs("SCENARIO"),
		RunE: func(cmd *cobra.Command, args []string) error {
			times, err := scenario.LoadRoadTimes(cmd.Context(), args[0], pairs)
			if err != nil {
				return err
			}
			warn(cmd, times.Warnings...)
			printAccuracy(cmd.ErrOrStderr(), times.Accuracy)
			return writeLinks(cmd.OutOrStdout(), times)
		},
	}
	cmd.Flags().StringVar(&pairs, "pairs", "", "time the pairs in `FILE`, a table of from and to, instead")
	return cmd
}

func writeLinks(w io.Writer, times *scenario.RoadTimes) error {
	rows := [][]string{{"from", "to", "seconds", "metres"}}
	for _, d := range times.Drives {
		seconds, metres := strconv.Itoa(int(d.Time)), ""
		if d.Time == transit.Forbidden {
			seconds = "forbidden"
		}
		if d.Metres > 0 {
			metres = strconv.Itoa(int(d.Metres))
		}
		rows = append(rows, []string{input.TextCell(times.Stops[d.From].ID), input.TextCell(times.Stops[d.To].ID), seconds, metres})
	}
	return csv.NewWriter(w).WriteAll(rows)
}

func printAccuracy(w io.Writer, a *roads.Accuracy) {
	switch {
	case a == nil:
		printLine(w, "The scenario has no roads, so a time with no metres is from its links or from the straight line.")
		return
	case a.Links == 0:
		printLine(w, "The timetable has no bus on these streets, so the speeds are assumed.")
		return
	}
	printLine(w, "Speeds are fitted to %d links of the timetable's buses; %d more have no way by road.", a.Links, a.NoWay)
	unit := "links"
	if a.Stretches < a.Links {
		unit = "stretches"
		printLine(w, "Some calls have no times, so these make %d stretches between calls that do.", a.Stretches)
	}
	printLine(w, "%-44s%8s%8s", "Error on "+unit+" left out of the fit, in s", "median", "mean")
	for _, row := range []struct {
		name string
		roads.Errors
	}{{"by road", a.ByRoad}, {"by the straight line, as with no extract", a.Straight}, {"by the straight line, at fitted speeds", a.FittedStraight}} {
		printLine(w, "  %-42s%8.1f%8.1f", row.name, row.Median, row.Mean)
	}
}
