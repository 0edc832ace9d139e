// Compare measures the search. It prints Markdown tables of gains, in passenger-minutes.
//
//	go run ./internal/testenv/compare [flags] MEASURE demo SCENARIO...
//
// The measures are:
//
//	parts    the default against searches that lack one of its parts, with the same processor time
//	islands  the time to a given gain, from 1 to 16 islands that each have a simulated machine
//	ranks    how well the search's short cuts rank plans, and how fast they are
package main

import (
	"context"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/archipel/archipel/config"
	"github.com/archipel/archipel/internal/demo"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/read/scenario"
	"github.com/archipel/archipel/internal/testenv"
)

var (
	limit     = flag.Duration("time", 5*time.Second, "processor time for each island; with the measure islands, for one alone")
	seeds     = flag.Int("seeds", 10, "searches of each kind, with seeds from 1 up")
	islands   = flag.Int("islands", 2, "islands in each search, except with the measure islands")
	days      = flag.Int("days", 16, "days on the street on which a plan is judged")
	unlimited = flag.Bool("unlimited", false, "search with no limit on orders, and judge plans on the forecast")
	topology  = flag.String("topology", config.Default().Migration.Topology, "who sends migrants to whom")
	plotFile  = flag.String("plot", "", "with the measure islands, write a plot of the last scenario to this SVG `file`")
)

// subject is a scenario to measure.
type subject struct {
	name    string
	problem *problem.Problem
}

var measures = map[string]func(io.Writer, []subject) error{"parts": compareParts, "islands": compareIslands, "ranks": compareRanks}

func main() {
	flag.Parse()
	measure := measures[flag.Arg(0)]
	if measure == nil || flag.NArg() < 2 || *seeds < 2 || *islands < 1 || *days < 1 {
		fmt.Fprintln(os.Stderr, "usage: compare [flags] parts|islands|ranks demo SCENARIO...\nIt needs two seeds or more.")
		flag.PrintDefaults()
		os.Exit(2)
	}
	if err := run(measure, flag.Args()[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "compare:", err)
		os.Exit(1)
	}
}

func run(measure func(io.Writer, []subject) error, paths []string) error {
	var subjects []subject
	for _, path := range paths {
		p, err := compile(path)
		if err != nil {
			return err
		}
		subjects = append(subjects, subject{strings.TrimSuffix(filepath.Base(path), ".yaml"), p})
	}
	return measure(os.Stdout, subjects)
}

func compile(path string) (*problem.Problem, error) {
	if path == "demo" {
		dir, err := os.MkdirTemp("", "archipel-demo")
		if err != nil {
			return nil, err
		}
		defer os.RemoveAll(dir)
		if err := writeDemo(dir); err != nil {
			return nil, err
		}
		path = filepath.Join(dir, demo.Scenario)
	}
	s, err := scenario.Load(context.Background(), path)
	if err != nil {
		return nil, err
	}
	if *unlimited {
		s.MaxOrders = scenario.UnlimitedOrders
	}
	p, err := problem.Compile(s, nil)
	if err == nil {
		p.Undisturbed() // so that the first search does not pay for it
	}
	return p, err
}

func writeDemo(dir string) error {
	if err := os.Mkdir(filepath.Join(dir, demo.Feed), 0o755); err != nil {
		return err
	}
	city := demo.Files()
	city[demo.Scenario] = testenv.WithoutRoads(city[demo.Scenario]) // as the referee can check it
	for name, data := range city {
		if err := os.WriteFile(filepath.Join(dir, name), data, 0o644); err != nil {
			return err
		}
	}
	return nil
}
