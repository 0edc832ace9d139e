package search

import (
	"cmp"
	"context"
	"time"

	"github.com/archipel/archipel/config"
	"github.com/archipel/archipel/internal/moves"
	"github.com/archipel/archipel/island"
)

// Each mode's own settings.
var (
	paperDefaults   = island.Settings{Population: 20, PCross: 0.6, PMut: 0.8}
	memeticDefaults = island.Settings{Population: 4, PCross: 0.15, PMut: 0.1, Moves: 100}
)

// heats are the islands' first temperatures, in passenger-minutes. A hot island
// finds holds that pay only together, and a cool one climbs faster.
var heats = []float64{70, 50, 100, 30}

func configure(ctx context.Context, task Task) (island.Settings, *schedule) {
	s := paperDefaults
	if task.Search.Mode != config.Paper {
		s = memeticDefaults
		s.Proposer = moves.New(task.Evaluator, task.Index)
	}
	s.Population = cmp.Or(task.Search.Population, s.Population)
	if task.Search.PCross != config.Auto {
		s.PCross = task.Search.PCross
	}
	if task.Search.PMut != config.Auto {
		s.PMut = task.Search.PMut
	}
	s.ReplaceAtRandom = task.Migration.Replacement == config.ReplaceRandom

	plan := &schedule{
		limit: task.Search.Generations, start: time.Now(),
		cycle: 1 + triesPerChoice*countChoices(task.Problem.Scheme())/(s.Moves+s.Population), heat: heats[task.Index%len(heats)],
	}
	plan.deadline, _ = ctx.Deadline()
	return s, plan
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
