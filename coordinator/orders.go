package coordinator

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/search/finish"
	"github.com/archipel/archipel/internal/search/ordermoves"
	"github.com/archipel/archipel/internal/search/race"
	"github.com/archipel/archipel/internal/search/series"
	"github.com/archipel/archipel/island"
)

// byOrders is the goal of a few orders that win on the street. An island's score is an
// estimate that it revises, so the best plan so far is that of the island which leads now.
// The finishing work plays the leading islands' plans on days that no island has seen.
type byOrders struct {
	*solver
	expander *series.Expander
	damage   float64 // on the forecast
	orders   int     // in the best plan so far

	first island.Individual // the best first plan, once they have been scored
	// nothing is the outcome of saying nothing, or nil if what drivers have breaks a rule.
	nothing *plan.Outcome
}

const (
	// mostFinalists is how many islands' plans are played again.
	mostFinalists = 4
	// mostJoined is how many islands' plans are joined district by district.
	mostJoined = 16
	// credibleShare is the share of the highest gain on the forecast that a worker's plan
	// must have there, for this process to go by its score.
	credibleShare = 0.5
)

func newByOrders(s *solver) *byOrders {
	g := &byOrders{solver: s, expander: s.shared.Coding().NewExpander(), damage: s.judge.Damage()}
	standing := g.expander.Expand(g.expander.Idle)
	g.adopt(g.expander.Idle, standing, s.judge.Gain(standing.Vehicles))
	g.nothing, _, _ = s.describe(standing.Vehicles)
	return g
}

func (g *byOrders) adopt(x island.Individual, expanded series.Plan, gain float64) {
	g.best, g.orders = candidate{x, gain, g.expander.Scheme.Encode(x)}, len(expanded.Orders)
	g.ready.isBehind = true
}

func (g *byOrders) bestPlan() island.Individual { return g.expander.Expand(g.best.Individual).Vehicles }

// expand returns what some genes stand for, unless they are not valid.
func (g *byOrders) expand(genes []byte) (x island.Individual, expanded series.Plan, valid bool) {
	x, err := g.expander.Scheme.Decode(genes, g.expander.Idle)
	if err != nil {
		return nil, series.Plan{}, false
	}
	return x, g.expander.Repair(x), true
}

// considerStart makes the plan to start from the best so far, since it was that before.
func (g *byOrders) considerStart() {
	for _, genes := range g.Start {
		if x, expanded, valid := g.expand(genes); valid {
			g.adopt(x, expanded, g.judge.Gain(expanded.Vehicles))
		}
	}
}

// leaders returns the islands that have a plan. The credible come first, each kind with the likeliest best plan first.
func (g *byOrders) leaders() []*islandState {
	ranked := g.tracker.ranked()
	slices.SortStableFunc(ranked, func(a, b *islandState) int { return race.CompareReports(&a.IslandReport, &b.IslandReport, g.damage) })
	var credible, others []*islandState
	for _, is := range ranked {
		if g.isCredible(is) {
			credible = append(credible, is)
		} else {
			others = append(others, is)
		}
	}
	return append(credible, others...)
}

// isCredible reports whether an island's plan may become the best on the strength of its score.
// A worker's score and days cannot be checked in the time that there is, but its forecast
// can. So a plan that is far behind on the forecast has to win at the end, on the street.
func (g *byOrders) isCredible(is *islandState) bool {
	highest := g.best.gain
	for _, other := range g.tracker.islands {
		if other.Genes != nil {
			highest = max(highest, other.Gain)
		}
	}
	return is.Worker == g.Worker || is.Gain >= min(highest, credibleShare*highest)
}

// noteLocal leaves a plan that has only been sketched to be checked, since that gives it its gain on the forecast.
func (g *byOrders) noteLocal(is *islandState) {
	if !g.sketchesOnly {
		is.verified, is.forecast = true, is.Gain
	}
	g.followLeader()
}

// followLeader makes the leading island's plan the best so far, once it has been checked.
func (g *byOrders) followLeader() {
	if leaders := g.leaders(); len(leaders) > 0 && leaders[0].verified && g.isCredible(leaders[0]) {
		g.follow(leaders[0])
	}
}

func (g *byOrders) follow(leader *islandState) {
	// An island that has just started has yet to score the plan to start from.
	if len(leader.Genes) == 0 && leader.Generations == 0 || slices.Equal(leader.Genes, g.best.genes) {
		return
	}
	if x, expanded, valid := g.expand(leader.Genes); valid {
		g.adopt(x, expanded, leader.forecast)
	}
}

// verifyBestClaim checks the leading island's plan, if that is a worker's and is new.
func (g *byOrders) verifyBestClaim() bool {
	leaders := g.leaders()
	isNew := len(leaders) > 0 && !leaders[0].verified
	if isNew {
		g.verify(leaders[0])
	}
	g.followLeader()
	return isNew
}

// verify works out the forecast's gain of a worker's plan. It discards the plan if that is
// not the gain that the worker states, or is far below its score.
func (g *byOrders) verify(claim *islandState) {
	// The genes are put back only if they prove good, so ones that cause a panic are not tried twice.
	genes := claim.Genes
	claim.Genes, claim.verified = nil, true
	_, expanded, valid := g.expand(genes)
	if valid {
		claim.forecast = g.judge.Gain(expanded.Vehicles)
	}
	misstated := math.Abs(claim.forecast-claim.Gain) > gainTolerance && !g.sketchesOnly
	if !valid || misstated || !race.BearsOut(claim.Score, claim.forecast, g.damage) {
		g.tracker.falseClaims++
		return
	}
	g.judge.Settle(expanded.Vehicles)
	claim.Genes = genes
}

func (g *byOrders) finishingTime() time.Duration {
	finalists := min(max(len(g.tracker.islands), 1), mostFinalists)
	pace := g.pace()
	return g.budget.judgingTime(finish.RoughJudgingTime(pace), finish.LeastJudgingTime(pace), finish.JudgingTime(g.Problem, pace, finalists, g.orders))
}

// addFinalists adds to the best plan so far the different plans of the leading islands.
// This process's own best is among them whatever the workers claim. So is the plan to start
// from, which was scored over more days than new islands may have come to.
func (g *byOrders) addFinalists(ctx context.Context, finalists []series.Plan) []series.Plan {
	if g.sketchesOnly && len(g.leaders()) == 0 { // joining would wait for the survey
		return finalists
	}
	if g.sketchesOnly {
		return []series.Plan{g.expander.Expand(g.joinDistricts(ctx))}
	}
	add := func(genes []byte) {
		_, x, valid := g.expand(genes)
		if valid && !slices.ContainsFunc(finalists, func(o series.Plan) bool { return o.Vehicles.Equal(x.Vehicles) }) {
			finalists = append(finalists, x)
		}
	}
	for _, genes := range g.Start {
		add(genes)
	}
	if len(g.tracker.islands) > 1 && ctx.Err() == nil && g.shared.Districts().Count > 1 {
		add(g.expander.Scheme.Encode(g.joinDistricts(ctx)))
	}
	hasLocal := false
	for _, is := range g.leaders() {
		isLocal := is.Worker == g.Worker
		if len(finalists) >= mostFinalists && (hasLocal || !isLocal) {
			continue
		}
		if !is.verified && ctx.Err() == nil {
			g.verify(is)
		}
		if is.verified && is.Genes != nil {
			add(is.Genes)
			hasLocal = hasLocal || isLocal
		}
	}
	return finalists
}

// joinDistricts returns the plan that takes each district from the island that has done best there. It
// scores them itself, on the sketch, so it trusts no island. It is for a problem with several districts, and
// for one that is too large for its finalists to be compared on the street.
func (g *byOrders) joinDistricts(ctx context.Context) island.Individual {
	var plans []island.Individual
	for _, is := range g.leaders() {
		if len(plans) == mostJoined {
			break
		}
		if x, _, valid := g.expand(is.Genes); valid {
			plans = append(plans, x)
		}
	}
	return g.shared.Join(append(plans, g.best.Individual), g.damage, func() bool { return ctx.Err() == nil })
}

// score returns a plan's gain on the forecast, less all that it must earn.
func (g *byOrders) score(x island.Individual) float64 {
	expanded := g.expander.Expand(x)
	return g.judge.GainBeforeCost(expanded.Vehicles) - race.Cost(g.Problem, expanded, g.damage)
}

// bestFirstPlan returns the best on the forecast of the plan to start from and the playbook's. It scores them once.
func (g *byOrders) bestFirstPlan() island.Individual {
	if g.first == nil {
		g.first = g.bestOf(g.best.Individual, ordermoves.FirstPlans(g.expander), g.score)
	}
	return g.first
}

func (g *byOrders) firstPlan() island.Individual {
	if len(g.Start) > 0 {
		return g.bestPlan()
	}
	if g.sketchesOnly { // it is long before an island's plan has been forecast
		g.considerFirstPlans()
	}
	return g.expander.Expand(g.bestFirstPlan()).Vehicles
}

// considerFirstPlans is for a job in which no island has found anything yet.
func (g *byOrders) considerFirstPlans() {
	// The first plan is scored last, so that the judge can settle on it without scoring it again.
	toBeat := g.score(g.best.Individual)
	if x := g.bestFirstPlan(); g.score(x) > toBeat {
		expanded := g.expander.Expand(x)
		g.adopt(x, expanded, g.judge.Gain(expanded.Vehicles))
	}
}

// noteVerdict keeps a plan that the street has turned down from being given at the deadline.
func (g *byOrders) noteVerdict(x series.Plan) {
	if x.Vehicles.Equal(g.Problem.Standing()) && g.nothing != nil {
		g.keepUnchecked(g.nothing, x.Vehicles)
	} else if !x.Vehicles.Equal(g.ready.plan) {
		g.noteBetterPlan()
	}
}

func (g *byOrders) finish(ctx context.Context) (*plan.Outcome, error) {
	if g.sketchesOnly && len(g.leaders()) > 0 {
		g.noteBetterPlan()
	}
	g.replaceBrokenJudge()
	g.attempt("gathering the islands' plans", func() {
		foundNothing := g.tracker.summary().Generations == 0 || len(g.tracker.ranked()) == 0
		if !g.sketchesOnly { // a large problem's plans are compared on the sketch, when they are joined
			g.verifyClaims(ctx)
		}
		if foundNothing {
			g.considerFirstPlans()
		}
		if !g.sketchesOnly {
			g.makeReady(g.bestPlan())
		}
	})

	g.replaceBrokenJudge()
	finalists := []series.Plan{g.expander.Expand(g.best.Individual)}
	g.attempt("checking the islands' plans", func() { finalists = g.addFinalists(ctx, finalists) })

	g.replaceBrokenJudge()
	if g.finishesAsLarge(finalists[0]) {
		return g.finishLarge(ctx, finalists[0])
	}
	final := finalists[0].Vehicles
	var verdict *finish.Verdict
	g.attempt("trying the plans on the street", func() {
		g.makeReady(final)
		judging := finish.Judging{Shared: g.shared, Expander: g.expander, Forecast: g.judge.Evaluator, Seed: g.Search.Seed, Pace: g.pace()}
		judging.UseSpareTime = g.Search.Generations == 0 && !g.Deadline.IsZero() && g.stoppedBy != plan.StoppedByInterrupt
		judging.Chosen = g.noteVerdict
		verdict = finish.Judge(ctx, judging, finalists)
		final = verdict.Plan.Vehicles
	})

	g.replaceBrokenJudge()
	out, listing, err := g.describe(final)
	if err != nil {
		return nil, err
	}
	if verdict != nil {
		g.attempt("noting what each order is worth", func() { verdict.Annotate(out.Plan, listing.Orders) })
	}
	g.keepReady(out.Clone(), final)
	// The forecast's own extras come second to the street's, and go without a word if time is short.
	g.attempt("working out what each instruction is worth", func() {
		if appraisal := finish.Weigh(ctx, g.judge.Evaluator, final); appraisal.Complete {
			appraisal.Annotate(out.Plan, listing.Actions)
		}
	})
	if len(listing.Actions) > 0 {
		gains, _ := g.noiseSamples(ctx, final)
		out.Plan.Range = finish.RangeOf(gains)
	}
	return out, nil
}
