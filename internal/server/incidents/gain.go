package incidents

import (
	"cmp"
	"context"
	"time"

	"github.com/archipel/archipel/internal/cluster/memory"
	"github.com/archipel/archipel/internal/guard"
	"github.com/archipel/archipel/internal/model/footprint"
	"github.com/archipel/archipel/internal/model/forecast"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/model/street"
	"github.com/archipel/archipel/internal/model/traffic"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/search/finish"
	"github.com/archipel/archipel/internal/transit"
)

const (
	// basisLasts is for how long gains are counted from the same moment.
	basisLasts = 10 * transit.Minute
	// mostStreetEffort bounds the days on which one plan is played, in the unit of street.Effort, since searches need the processors too.
	mostStreetEffort = 4_000_000
	// gainPatience is how long a request waits for the gain of its change.
	gainPatience = 2 * time.Second
	// streetPatience is how long a preview tries to add the street's figures to the forecast's.
	streetPatience = time.Second
)

// basis is an incident's passengers from some moment on.
type basis struct {
	*book
	problem  *problem.Problem
	declared int // the version of the declaration that it is for
	judge    *forecast.Judge
	gauge    *finish.Gauge // nil if the network is too large, for the time or for the memory
	claim    *memory.Claim
}

// newBasis returns one without its book. If a search has tried its plan on the street, the same days are used, so the figures agree.
func newBasis(p *problem.Problem, searched *plan.Street, claim *memory.Claim) *basis {
	b := &basis{problem: p, claim: claim, judge: forecast.NewJudge(p)}
	b.judge.LiftLimits()
	affordable, days := mostStreetEffort/street.Effort(p), 2*traffic.Cycle
	if searched != nil && searched.Days >= traffic.Cycle && searched.Days <= affordable {
		days = searched.Days
	}
	days = min(days, affordable/traffic.Cycle*traffic.Cycle)
	if hasStreet := fitBasis(claim, footprint.Of(p), days > 0); hasStreet {
		b.gauge = finish.NewGauge(p, days)
	}
	return b
}

func (b *basis) suits(r *record) bool {
	return b != nil && b.declared == r.Declared.Version && r.Clock.now() < b.problem.Now+basisLasts && r.Ended == nil
}

// basisFor returns the basis, which it makes anew if need be. The caller holds in.scoring.
func (in *Incident) basisFor(ctx context.Context, r *record, take claimer) (*basis, error) {
	if in.basis.suits(r) {
		return in.basis, nil
	}
	in.replaceBasis(nil) // so that the two do not take memory at once
	v, err := in.networkVersion(ctx)
	if err != nil {
		return nil, err
	}
	err = in.desk.compile(ctx, v, r, r.Clock.now(), take, func(p *problem.Problem, claim *memory.Claim) bool {
		b := newBasis(p, nil, claim)
		b.book, b.declared = newBook(p, r), r.Declared.Version
		in.replaceBasis(b)
		return true
	})
	return in.basis, err
}

func (in *Incident) setBasis(b *basis) {
	in.endAppraisal()
	in.scoring.Lock()
	defer in.scoring.Unlock()
	in.replaceBasis(b)
}

func (in *Incident) dropStaleBasis() {
	in.dropBasisIf(func() bool { return !in.basis.suits(in.record()) })
}

// Figures are what some orders win, in passenger-minutes.
type Figures struct {
	Gain   float64      `json:"gain"`             // by the forecast
	Street *plan.Street `json:"street,omitempty"` // absent until it has been played, and on a network that is too large
}

// appraisal is what an incident costs and its orders win, from some time on.
type appraisal struct {
	Version         int             `json:"version"` // of the incident
	Since           transit.Seconds `json:"since"`
	Damage          float64         `json:"damage"` // by the forecast
	DemandEstimated bool            `json:"demand_estimated,omitempty"`
	Sent            Figures         `json:"sent"`
	Planned         Figures         `json:"planned"`          // of the sent and the proposed orders together
	Worths          map[int]float64 `json:"worths,omitempty"` // by the forecast, for the orders' numbers; nil until all else is known
	AwaitsStreet    bool            `json:"awaits_street,omitempty"`
	Fault           string          `json:"fault,omitempty"` // if there is one, there are no figures
}

func (in *Incident) endAppraisal() {
	in.mu.Lock()
	defer in.mu.Unlock()
	in.stopAppraising()
}

// resumeAppraisal works out the gain of an open incident unless that is complete, or a search is under way.
func (in *Incident) resumeAppraisal() {
	r := in.record()
	isComplete := r.Gain != nil && r.Gain.Version == r.Version && r.Gain.Worths != nil
	if !isComplete && r.Ended == nil && r.searchUnderWay() == nil {
		in.reappraise()
	}
}

// reappraise works out the gain in the background, in place of any earlier such work.
func (in *Incident) reappraise() {
	ctx, stop := context.WithCancel(in.running)
	in.mu.Lock()
	in.stopAppraising()
	in.stopAppraising = stop
	in.mu.Unlock()
	in.desk.background(in, "working out its gain", func() {
		defer stop()
		in.scoring.Lock()
		defer in.scoring.Unlock()
		r := in.record()
		var err error
		if panicked := guard.Run(func() { err = in.appraise(ctx, r) }); panicked != nil {
			in.replaceBasis(nil)
			err = panicked
		}
		if err != nil && ctx.Err() == nil {
			in.setGain(appraisal{Version: r.Version, Fault: withoutFile(err).Error()})
		}
	})
}

// appraise gives the forecast's gains as soon as it has them, and then the street's.
func (in *Incident) appraise(ctx context.Context, r *record) error {
	b, err := in.basisFor(ctx, r, in.desk.jobs.AwaitClaim)
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return err
	}
	sent, planned := b.sent(r), b.planned(r)
	b.judge.Settle(planned.Plan)
	a := appraisal{
		Version: r.Version, Since: b.problem.Now, Damage: b.judge.Damage(), DemandEstimated: b.problem.DemandEstimated,
		Sent: Figures{Gain: b.judge.Gain(sent.Plan)}, Planned: Figures{Gain: b.judge.Gain(planned.Plan)},
		AwaitsStreet: b.gauge != nil && len(r.Orders) > 0,
	}
	in.setGain(a)
	if a.AwaitsStreet {
		a.Planned.Street, err = b.gauge.Measure(ctx, planned.Plan)
		if err == nil {
			a.Sent.Street, err = b.gauge.Measure(ctx, sent.Plan)
		}
	}
	a.Worths, a.AwaitsStreet = map[int]float64{}, false
	whole := b.judge.GainBeforeCost(planned.Plan)
	for _, number := range planned.numbers {
		if r.Orders[number-1].Worth == nil && ctx.Err() == nil {
			a.Worths[number] = whole - b.judge.GainBeforeCost(b.planned(r, number).Plan)
		}
	}
	if err = cmp.Or(err, ctx.Err()); err == nil {
		in.setGain(a)
	}
	return err
}

func (in *Incident) setGain(a appraisal) {
	in.replace(func(current *record) *record {
		next := *current
		next.Gain = &a
		return &next
	})
}

// awaitGain waits a little until the incident has the gain of some version, or of a later one.
func (in *Incident) awaitGain(ctx context.Context, version int) {
	ctx, cancel := context.WithTimeout(ctx, gainPatience)
	defer cancel()
	for r, changed := in.watch(); ctx.Err() == nil && (r.Gain == nil || r.Gain.Version < version); r, changed = in.watch() {
		select {
		case <-changed:
		case <-ctx.Done():
		}
	}
}

// compare returns what the sent and proposed orders of an incident's record win, and those of a changed copy.
// It goes before any appraisal, since somebody is waiting for it. Both have the street's figures, or neither.
func (in *Incident) compare(ctx context.Context, r, changed *record, onStreet bool) (before, after Figures, err error) {
	in.endAppraisal()
	defer in.resumeAppraisal()
	in.scoring.Lock()
	defer in.scoring.Unlock()
	b, err := in.basisFor(ctx, r, in.desk.claimAtOnce)
	if err != nil {
		return before, after, withoutFile(err)
	}
	old, next := b.planned(r).Plan, b.planned(changed).Plan
	before.Gain, after.Gain = b.judge.Gain(old), b.judge.Gain(next)
	if b.gauge == nil || !onStreet {
		return before, after, nil
	}
	ctx, cancel := context.WithTimeout(ctx, streetPatience)
	defer cancel()
	was, _ := b.gauge.Measure(ctx, old)
	if will, err := b.gauge.Measure(ctx, next); err == nil {
		before.Street, after.Street = was, will
	}
	return before, after, nil
}
