package ordermoves

import (
	"math"

	"github.com/archipel/archipel/internal/search/series"
	"github.com/archipel/archipel/island"
)

// memory is what changes to single rows have gained, whatever the rest of the plan was.
// A change that lost much beside one set of orders mostly loses beside the next too.
type memory struct {
	trials map[uint64]trial // by the hash of a change
	gained float64          // by all proposals so far
}

type trial struct {
	gain   float64
	gained float64 // by all proposals before it
}

// hashChange returns a hash of the rows in which one individual differs from another, before and after.
func hashChange(before, after island.Individual) (hash uint64) {
	for r := range before {
		if !before[r].Equal(after[r]) {
			hash += series.HashRow(r, after[r])*3 + series.HashRow(r, before[r])
		}
	}
	return hash
}

func (m *memory) note(change uint64, gain float64) {
	if m.trials == nil || len(m.trials) >= mostTrials {
		m.trials = map[uint64]trial{}
	}
	if !math.IsNaN(gain) {
		m.trials[change] = trial{gain, m.gained}
		m.gained += max(gain, 0)
	}
}

// isTabu reports whether a change lost, and the plan has not moved on far enough since for that to be in doubt.
func (m *memory) isTabu(change uint64) bool {
	t, tried := m.trials[change]
	return tried && t.gain < 0 && (m.gained-t.gained)*tabuRelease <= -t.gain
}
