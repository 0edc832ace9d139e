package search

import (
	"cmp"

	"github.com/archipel/archipel/config"
	"github.com/archipel/archipel/island"
)

// islandSettings returns the defaults of a task's mode, overridden by its configuration.
func islandSettings(task Task, paper, memetic island.Settings) island.Settings {
	s := paper
	if task.Search.Mode != config.Paper {
		s = memetic
	}
	s.Population = cmp.Or(task.Search.Population, s.Population)
	if task.Search.PCross != config.Auto {
		s.PCross = task.Search.PCross
	}
	if task.Search.PMut != config.Auto {
		s.PMut = task.Search.PMut
	}
	s.ReplaceAtRandom = task.Migration.Replacement == config.ReplaceRandom
	return s
}

// stallLimit returns the number of generations with no new best after which an
// island has converged. On a real network the time runs out long before.
func stallLimit(scheme island.Scheme, s island.Settings, triesPerChoice int) int {
	triesPerGeneration := s.Moves + s.LeaderMoves + s.Population
	return 1 + triesPerChoice*countChoices(scheme)/triesPerGeneration
}

// countChoices returns how many plans differ from a given one in a single cell.
func countChoices(scheme island.Scheme) (n int) {
	for _, row := range scheme {
		for _, locus := range row.Loci {
			n += int(locus.Max - locus.Min)
			if locus.Passage == island.Flexible {
				n++
			}
		}
	}
	return n
}
