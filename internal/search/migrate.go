package search

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"github.com/archipel/archipel/config"
	"github.com/archipel/archipel/migration"
)

// migrate sends the island's best when that is due, and takes in those that have come.
func (r *run) migrate(ctx context.Context) {
	if time.Now().After(r.nextDeparture) {
		r.emigrate()
		r.nextDeparture = time.Now().Add(r.Migration.Interval)
	}
	// However many neighbours send, only as many are scored as one of them sends.
	migrants := slices.Clone(r.Port.Receive())
	slices.SortStableFunc(migrants, func(a, b migration.Migrant) int { return cmp.Compare(b.Gain, a.Gain) })
	for welcomed := 0; len(migrants) > 0 && welcomed < r.Migration.Count && ctx.Err() == nil; migrants = migrants[1:] {
		if r.welcome(ctx, migrants[0], welcomed == 0) {
			welcomed++
		} else if ctx.Err() == nil {
			r.totals.MigrantsDropped++
		}
	}
}

func (r *run) emigrate() {
	emigrants, gains := r.Emigrants(r.Migration.Count)
	migrants := make([]migration.Migrant, len(emigrants))
	for i, x := range emigrants {
		migrants[i] = migration.Migrant{From: r.Task.Island, Gain: gains[i], Genes: r.Problem.Scheme().Encode(x)}
	}
	r.Port.Send(migrants)
}

// welcome scores a migrant again, and reports whether it was what it claimed to
// be. In the memetic mode, the leading one is also joined with the island's best.
func (r *run) welcome(ctx context.Context, m migration.Migrant, leading bool) (honest bool) {
	own, ownGain := r.Best()
	x, err := r.Problem.Scheme().Decode(m.Genes, own)
	if err != nil {
		return false
	}
	gain, accepted := r.Welcome(ctx, x)
	if honest = math.Abs(gain-m.Gain) <= 1e-3; honest && leading && r.Search.Mode == config.Memetic {
		if gain > ownGain {
			x = own
		}
		accepted = r.Graft(ctx, x) || accepted
	}
	if accepted {
		r.totals.MigrantsAccepted++
	}
	return honest
}
