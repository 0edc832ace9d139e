package incidents

import (
	"context"
	"errors"
	"slices"
	"strconv"

	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/model/orders"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/server/refusal"
)

// Marking puts an order in another state.
type Marking struct {
	Act
	State State `json:"state"`
}

// nextStates lists the states that may follow each.
var nextStates = map[State][]State{
	Proposed:  {Sent, Refused, Withdrawn},
	Sent:      {Withdrawn, Refused}, // a driver may turn an order down once it has been sent
	Refused:   {Proposed},
	Withdrawn: {Proposed},
}

// Mark records that an order has been sent, refused or withdrawn, or proposes it again.
func (in *Incident) Mark(ctx context.Context, number int, m Marking) error {
	if nextStates[m.State] == nil {
		return refusal.Errorf(refusal.ErrInvalid, `"state" must be proposed, sent, refused or withdrawn, not %.40q`, m.State)
	}
	return in.change(ctx, m.Act, func(t *turn) error {
		defer t.detachProposals()
		o, err := t.orderToChange(number)
		switch {
		case err != nil:
			return err
		case !slices.Contains(nextStates[o.State], m.State):
			return errState(o)
		case m.State == Sent:
			return t.send(o)
		}
		t.forgetWorths()
		if o.State == Sent {
			return t.takeBack(o, m.State)
		}
		t.mark(o, m.State)
		return nil
	})
}

// detachProposals lets the proposals stand alone whose sent orders are no longer in force.
func (r *record) detachProposals() {
	for _, o := range r.inState(Proposed) {
		if r.sentOrder(o.Replaces) == nil {
			o.Replaces = 0
		}
	}
}

// forgetWorths drops the worths that the last search found, which held only among its own orders. The forecast's take their place.
func (r *record) forgetWorths() {
	for i := range r.Orders {
		r.Orders[i].Worth = nil
	}
}

func errState(o *order) error {
	return refusal.Of(refusal.ErrConflict, language.Each(func(l language.Language) string {
		return l.Say("desk.refusal.state", "order", strconv.Itoa(o.Number), "state", l.Say("desk.state."+string(o.State)))
	}))
}

func (r *record) order(number int) (*order, error) {
	if number < 1 || number > len(r.Orders) {
		return nil, refusal.Errorf(refusal.ErrUnknown, "the incident has no order %d", number)
	}
	return &r.Orders[number-1], nil
}

// sentOrder returns the order with a number if that is in force, and otherwise nil.
func (r *record) sentOrder(number int) *order {
	if o, err := r.order(number); err == nil && o.State == Sent {
		return o
	}
	return nil
}

// orderToChange returns an order, unless it has changed since the sender of the request saw it.
func (t *turn) orderToChange(number int) (*order, error) {
	o, err := t.order(number)
	if err != nil {
		return nil, err
	}
	return o, t.requireSeen(o.Version, func(e event) bool { return e.Order == number })
}

// mark puts an order in a state, and notes that in the timeline.
func (t *turn) mark(o *order, s State) {
	o.State, o.Returns, o.IsSpent, o.Left = s, nil, false, nil
	t.stampOrder(o, string(s))
}

// stampOrder notes an event that changes an order.
func (t *turn) stampOrder(o *order, kind string) {
	o.Stamp, o.Version = t.stamp(), t.Version
	t.note(kind, o.Number, o.Words.text())
}

// send gives an order to those of its vehicles that can still carry it out, in place of any that it changes.
func (t *turn) send(o *order) error {
	p, err := t.see()
	if err != nil {
		return err
	}
	a := p.sent(t.record, o.Replaces)
	err = a.add(o.Number, o.Terms)
	i := a.find(o.Number)
	if i < 0 || errors.Is(err, orders.ErrBuses) || errors.Is(err, orders.ErrTaken) {
		return errCannot(refusal.ErrConflict, err)
	}
	o.Terms, o.Words = orders.TermsOf(p.problem, a.Plan, a.given[i]), p.describe(a).wordings()[o.Number]
	if old := t.sentOrder(o.Replaces); old != nil {
		returns := p.returnsBetween(p.sent(t.record), a, []plan.Terms{p.termsOf(old).WithoutVehiclesOf(o.Terms)})
		t.mark(old, Withdrawn)
		old.Returns = returns
	}
	t.mark(o, Sent)
	o.SentVersion = t.Version
	t.recordSent(p)
	return nil
}

// takeBack ends an order that is in force, and says how its vehicles return to normal.
func (t *turn) takeBack(o *order, s State) error {
	p, err := t.see()
	if err != nil && t.now < t.QuietAt {
		return err
	}
	if err != nil { // no vehicle is left to tell
		t.mark(o, s)
		t.Sent = nil
		return nil
	}
	returns := p.returns(t.record, []*order{o})
	t.mark(o, s)
	o.Returns = returns
	t.recordSent(p)
	return nil
}

// cannotKeys has the message, under desk.cannot, for each reason why an order cannot be given.
var cannotKeys = map[error]string{
	orders.ErrNoVehicle: "no_vehicle", orders.ErrTaken: "taken", orders.ErrStop: "stop", orders.ErrSkip: "skip",
	orders.ErrHold: "hold", orders.ErrReach: "reach", orders.ErrBuses: "buses", errEndsTooLate: "too_late",
}

func errCannot(kind, why error) error { return refusal.Say(kind, "desk.cannot."+cannotKeys[why]) }
