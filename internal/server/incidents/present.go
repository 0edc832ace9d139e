package incidents

import (
	"slices"

	"github.com/archipel/archipel/internal/model/forecast"
	"github.com/archipel/archipel/internal/model/orders"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/output"
	"github.com/archipel/archipel/internal/output/words"
	"github.com/archipel/archipel/internal/plan"
)

// present is an incident's vehicles at this moment, with no passengers.
type present struct {
	*book
	problem *problem.Problem
	judge   *forecast.Judge
}

// see returns the present, which is compiled the first time. A turn asks for it before it sends or withdraws an order.
func (t *turn) see() (*present, error) {
	if t.present != nil || t.presentFault != nil {
		return t.present, t.presentFault
	}
	v, err := t.incident.networkVersion(t.ctx)
	var p *problem.Problem
	if err == nil {
		p, err = t.incident.desk.compileVehicles(t.ctx, v, t.record, t.now)
	}
	if t.presentFault = err; err != nil {
		return nil, err
	}
	t.present = &present{newBook(p, t.record), p, forecast.NewJudge(p)}
	t.present.judge.LiftLimits()
	return t.present, nil
}

// described is an arrangement with its times and its words. The holds inside its detours follow its orders.
type described struct {
	*plan.Outcome
	numbers []int // for each of the outcome's orders; an inner hold has its detour's
}

func (p *present) describe(a *arrangement) described {
	list, numbers := a.given, a.numbers
	for i, o := range a.given {
		for _, hold := range orders.InnerHolds(a.Plan, o) {
			list, numbers = append(list, hold), append(numbers, a.numbers[i])
		}
	}
	out := p.judge.OutcomeAs(a.Plan, list)
	words.Describe(out)
	return described{out, numbers}
}

// bringUpToDate gives the proposals the words that they would be sent with now, notes which orders
// are spent, and publishes the sent ones. If it cannot, what was published stays until it has run its course.
func (t *turn) bringUpToDate() {
	t.fault = ""
	if len(t.inState(Proposed)) == 0 && t.now >= t.QuietAt {
		t.markSpent(Sent, new(arrangement))
		t.published, t.republishes = nil, true
		return
	}
	p, err := t.see()
	if err == nil {
		planned := p.planned(t.record)
		for number, w := range p.describe(planned).wordings() {
			if o := &t.Orders[number-1]; o.State == Proposed {
				o.Words = w
			}
		}
		t.markSpent(Proposed, planned)
		err = t.publish(p)
	}
	if err != nil {
		t.fault, t.republishes = err.Error(), t.now >= t.QuietAt
	}
}

func (t *turn) markSpent(s State, a *arrangement) {
	for _, o := range t.inState(s) {
		o.IsSpent = a.find(o.Number) < 0
	}
}

func (t *turn) publish(p *present) (err error) {
	sent := p.sent(t.record)
	t.markSpent(Sent, sent)
	var told plan.Vehicles
	for _, o := range t.inState(Sent) {
		told.Add(o.Terms)
	}
	t.published, err = output.OrderedFeeds(p.describe(sent).Outcome, told.Trips)
	t.republishes = err == nil
	return err
}

// recordSent notes where the orders in force put the vehicles, once one has been sent or withdrawn.
//
// The plan that it keeps is not moved on as time passes, but read afresh at each later time. Each
// reading rounds a wait that has begun to whole minutes, and those errors would add up.
func (t *turn) recordSent(p *present) {
	out := p.describe(p.sent(t.record)).Plan
	t.Sent, t.SentVersion, t.QuietAt = &plan.Plan{Format: out.Format, Date: out.Date, Now: out.Now, Trips: out.Trips, Carried: out.Carried}, t.Version, t.now
	for _, o := range t.inState(Sent) {
		o.Left = new(p.termsOf(o))
	}
	for _, trip := range slices.Concat(out.Trips, out.Carried) {
		t.QuietAt = max(t.QuietAt, endOf(trip)+1)
	}
}
