package search

import (
	"cmp"

	"github.com/archipel/archipel/config"
	"github.com/archipel/archipel/island"
)

// Each mode's own settings.
var (
	paperDefaults   = island.Settings{Population: 2, PCross: 0.3, PMut: 1}
	memeticDefaults = island.Settings{Population: 4, PCross: 0.15, PMut: 0.1, Moves: 100}
)

func configure(task Task) island.Settings {
	s := paperDefaults
	if task.Search.Mode != config.Paper {
		s = memeticDefaults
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

// patience returns the number of generations with no new best after which an
// island has converged. On a real network the time runs out long before.
func patience(scheme island.Scheme, s island.Settings) int {
	const triesPerChoice = 2000
	return 1 + triesPerChoice*countChoices(scheme)/(s.Moves+s.Population)
}

// countChoices returns how many plans differ from a given one in a single cell.
func countChoices(scheme island.Scheme) (n int) {
	for _, row := range scheme {
		for _, l := range row.Loci {
			if n += int(l.Max - l.Min); l.Passage == island.Flexible {
				n++
			}
		}
	}
	return n
}
