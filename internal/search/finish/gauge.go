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

// NewGauge returns one that plays some days.
func NewGauge(p *problem.Problem, days int) *Gauge {
	return &Gauge{report: report{trial: newTrial(p), series: reportedDays(), days: days}}
}

// Measure returns a plan's figures. The error is the context's. Days that were played by then are not played again.
func (g *Gauge) Measure(ctx context.Context, x island.Individual) (*plan.Street, error) {
	if !g.knowsDamage {
		g.measureDamage(ctx, g.days/2) // however few the days, since no other figure stands in
		g.knowsDamage = ctx.Err() == nil
	}
	figures := g.figures(ctx, x)
	return figures, ctx.Err()
}
