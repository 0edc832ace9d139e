package search

import (
	"cmp"
	"context"
	"slices"

	"github.com/archipel/archipel/config"
	"github.com/archipel/archipel/migration"
)

// migrate sends the island's best individuals when that is due, and takes in the
// migrants that have come.
func (s *searcher) migrate(ctx context.Context) {
	if !s.method.migrates() {
		if arrived := s.task.Port.Receive(); len(arrived) > 0 {
			s.waiting = slices.Clone(arrived)
		}
		return
	}
	if s.task.Now().After(s.nextSend) {
		s.sendMigrants()
		s.nextSend = s.task.Now().Add(s.task.Migration.Interval)
	}
	s.receiveMigrants(ctx)
}

func (s *searcher) sendMigrants() {
	emigrants, gains := s.island.Emigrants(s.task.Migration.Count)
	migrants := make([]migration.Migrant, len(emigrants))
	for i, x := range emigrants {
		migrants[i] = migration.Migrant{From: s.task.Island, Gain: gains[i], Genes: s.scheme.Encode(x)}
	}
	s.task.Port.Send(migrants)
}

// receiveMigrants takes the migrants that state the highest gains. However many
// neighbours send, it stops after as many valid ones as one neighbour sends.
func (s *searcher) receiveMigrants(ctx context.Context) {
	migrants := slices.Concat(s.waiting, s.task.Port.Receive())
	s.waiting = nil
	slices.SortStableFunc(migrants, func(a, b migration.Migrant) int { return cmp.Compare(b.Gain, a.Gain) })
	valid := 0
	for _, m := range migrants {
		if valid >= s.task.Migration.Count || ctx.Err() != nil {
			return
		}
		graft := valid == 0 && s.task.Search.Mode == config.Memetic && s.island.PCross > 0
		if s.receive(ctx, m, graft) {
			valid++
		} else if ctx.Err() == nil {
			s.status.MigrantsDropped++
		}
	}
}

// receive scores a migrant again and offers it to the population. It reports
// whether the migrant is valid: it obeys the scheme and has the gain that it states.
// With graft set, the better of a valid migrant and the island's best also takes
// each row of the other that improves it.
func (s *searcher) receive(ctx context.Context, m migration.Migrant, graft bool) (valid bool) {
	own, ownGain := s.island.Best()
	x, err := s.scheme.Decode(m.Genes, own)
	if err != nil {
		return false
	}
	gain, accepted := s.island.Welcome(ctx, x)
	valid = s.method.bearsOut(m.Gain, gain)
	if valid && graft {
		donor := x
		if gain > ownGain { // the migrant is now the island's best
			donor = own
		}
		improved := s.island.Graft(ctx, donor)
		accepted = accepted || improved
	}
	if accepted {
		s.status.MigrantsAccepted++
	}
	return valid
}
