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
	memeticDefaults = island.Settings{Population: 4, PCross: 0.5, PMut: 0.3, Moves: 40}
)

func configure(ctx context.Context, task Task) (island.Settings, *schedule) {
	s := paperDefaults
	if task.Search.Mode != config.Paper {
		s = memeticDefaults
		s.Proposer = moves.New(task.Evaluator)
	}
	s.Population = cmp.Or(task.Search.Population, s.Population)
	if task.Search.PCross != config.Auto {
		s.PCross = task.Search.PCross
	}
	if task.Search.PMut != config.Auto {
		s.PMut = task.Search.PMut
	}
	s.ReplaceAtRandom = task.Migration.Replacement == config.ReplaceRandom

	choices := 0
	for _, row := range task.Problem.Scheme() {
		for _, l := range row.Loci {
			if choices += int(l.Max - l.Min); l.Passage == island.Flexible {
				choices++
			}
		}
	}
	plan := &schedule{
		limit: task.Search.Generations, start: time.Now(),
		cycle: 1 + triesPerChoice*choices/(s.Moves+s.Population), heat: 10,
	}
	plan.deadline, _ = ctx.Deadline()
	return s, plan
}
