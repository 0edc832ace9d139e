package main

import (
	"fmt"
	"io"

	"github.com/archipel/archipel/config"
	"github.com/archipel/archipel/internal/model/street"
	"github.com/archipel/archipel/migration"
)

// variant is a search to compare with the default.
type variant struct {
	name string
	rig
}

// variants starts with the default.
var variants = []variant{
	{"default", rig{}},
	{"no crossover", rig{settings: func(c *config.Config) { c.Search.PCross = 0 }}},
	{"no migration", rig{settings: func(c *config.Config) { c.Migration.Topology = migration.None }}},
	{"cheapest insertion", rig{shared: insertInsteadOfARI}},
	{"paper's mode", rig{settings: func(c *config.Config) { c.Search.Mode = config.Paper }}},
	// Each island is one climber. It keeps the default's first plans, moves, screening, sketch, races and days.
	{"local search", rig{settings: func(c *config.Config) {
		c.Search.Population, c.Search.PCross, c.Search.PMut, c.Migration.Topology = 1, 0, 0, migration.None
	}}},
}

// compareParts prints a table for each subject, and one for them all. It takes the searches in turn
// for each seed, so that a change in the machine's speed affects them all alike.
func compareParts(out io.Writer, subjects []subject) error {
	overall := make([][]float64, len(variants)) // in percent of the default's mean, by seed within subject
	for _, s := range subjects {
		j, gains := newJudge(s.problem, *days), make([][]float64, len(variants))
		for seed := range uint64(*seeds) {
			for i, v := range variants {
				if v.shared == nil || s.problem.LimitsOrders() {
					gains[i] = append(gains[i], j.gain(j.leader(simulate(s.problem, v.rig, seed+1, *islands, *limit), *limit)))
				}
			}
		}
		printParts(out, s.name, "%.0f", gains)
		for i := range gains {
			for _, gain := range gains[i] {
				overall[i] = append(overall[i], 100*gain/street.Mean(gains[0]))
			}
		}
	}
	if len(subjects) > 1 {
		printParts(out, "all, in percent of the default's mean on each", "%.1f", overall)
	}
	return nil
}

// printParts pairs each variant's searches with the default's.
func printParts(out io.Writer, title, format string, gains [][]float64) {
	withMargin := func(figures []float64) string {
		mean, margin := interval(figures)
		return fmt.Sprintf(format+" ± "+format, mean, margin)
	}
	fmt.Fprintf(out, "%s\n\n| search | gain | the default's lead | searches won by the default |\n| --- | --: | --: | --: |\n", title)
	fmt.Fprintf(out, "| %s | %s | | |\n", variants[0].name, withMargin(gains[0]))
	for i := 1; i < len(variants); i++ {
		leads, won := make([]float64, len(gains[i])), 0
		for n := range leads {
			leads[n] = gains[0][n] - gains[i][n]
			if leads[n] > 0 {
				won++
			}
		}
		if len(leads) > 0 {
			fmt.Fprintf(out, "| %s | %s | %s | %d of %d |\n", variants[i].name, withMargin(gains[i]), withMargin(leads), won, len(leads))
		}
	}
	fmt.Fprintln(out)
}
