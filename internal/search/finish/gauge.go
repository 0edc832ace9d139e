package finish

import (
	"context"

	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/island"
)

// Gauge measures one plan after another on the days on which a search's gain is
// reported. It plays the baseline once. It is not safe for concurrent use.
type Gauge struct {
	report
	knowsDamage bool
}

// NewGauge returns one that plays some days. If a search has measured the damage on them, pass its figures; otherwise nil.
func NewGauge(p *problem.Problem, days int, known *plan.Street) *Gauge {
	g := &Gauge{report: report{trial: newTrial(p), series: reportedDays(), days: days}}
	if known != nil {
		g.damage, g.knowsDamage = known.Damage, true
	}
	return g
}

// Measure returns a plan's figures. The error is the context's. Days that were played by then are not played again.
func (g *Gauge) Measure(ctx context.Context, x island.Individual) (*plan.Street, error) {
	if !g.knowsDamage {
		g.measureDamage(ctx, g.days)
		g.knowsDamage = ctx.Err() == nil
	}
	figures := g.figures(ctx, x)
	return figures, ctx.Err()
}
