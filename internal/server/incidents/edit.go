package incidents

import (
	"context"
	"errors"
	"slices"

	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/model/orders"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/server/refusal"
	"github.com/archipel/archipel/internal/transit"
)

// Edit changes an order's stops, times or number of buses. Whatever is empty stays as it is.
type Edit struct {
	Act
	Stops   []string `json:"stops"`
	From    string   `json:"from"`
	Until   string   `json:"until"`
	Minutes *int     `json:"minutes"`
	Buses   *int     `json:"buses"`
}

var errEndsTooLate = errors.New("a vehicle would end its run too late")

// Edit changes a proposed order. A sent one stays as it is, and gets a proposal that replaces it once that is sent.
func (in *Incident) Edit(ctx context.Context, number int, e Edit) error {
	return in.change(ctx, e.Act, func(t *turn) error {
		_, err := t.edit(number, e)
		return err
	})
}

// Preview is what an edit would make of an order, and of the gain.
type Preview struct {
	Order  OrderView `json:"order"`
	Before Figures   `json:"before"`
	After  Figures   `json:"after"`
}

// Preview says what Edit would do, and changes nothing. With onStreet it waits a little for the street's figures.
func (in *Incident) Preview(ctx context.Context, number int, e Edit, onStreet bool, l language.Language) (Preview, error) {
	var before *record
	var edited int
	after, err := in.take(ctx, e.Act, false, func(t *turn) (err error) {
		before = in.record()
		if err := t.begin(); err != nil {
			return err
		}
		edited, err = t.edit(number, e)
		return err
	})
	if err != nil {
		return Preview{}, err
	}
	p := Preview{Order: after.orderView(&after.Orders[edited-1], after.spoken(l))}
	p.Order.Worth = nil
	p.Before, p.After, err = in.compare(ctx, before, after, onStreet)
	return p, err
}

// editing is an order that is to be changed, with all the others in place.
type editing struct {
	*arrangement
	order *order // the proposal; nil if a sent order has none yet
	terms plan.Terms
}

func (t *turn) startEditing(p *present, o *order) (editing, error) {
	if o.State != Proposed && o.State != Sent {
		return editing{}, errState(o)
	}
	proposed := t.inState(Proposed)
	if i := slices.IndexFunc(proposed, func(other *order) bool { return other.Replaces == o.Number }); i >= 0 {
		o = proposed[i]
	}
	if o.State == Sent {
		return editing{p.planned(t.record, o.Number), nil, p.termsOf(o).NotBegun()}, nil
	}
	return editing{p.planned(t.record, o.Number, o.Replaces), o, o.Terms}, nil
}

// edit returns the number of the proposal that it has changed or made.
func (t *turn) edit(number int, e Edit) (int, error) {
	o, err := t.orderToChange(number)
	if err != nil {
		return 0, err
	}
	amendment, err := t.amendmentOf(o.Terms.Kind, e)
	if err != nil {
		return 0, err
	}
	p, err := t.see()
	if err != nil {
		return 0, err
	}
	ed, err := t.startEditing(p, o)
	if err != nil {
		return 0, err
	}
	if ed.order == nil {
		t.Orders = append(t.Orders, order{Number: len(t.Orders) + 1, State: Proposed, Replaces: number})
		ed.order = &t.Orders[len(t.Orders)-1]
	} else if _, err := t.orderToChange(ed.order.Number); err != nil {
		return 0, err
	}
	if err := ed.apply(p, amendment); err != nil {
		return 0, errCannot(refusal.ErrInvalid, err)
	}
	t.forgetWorths()
	t.stampOrder(ed.order, "changed")
	return ed.order.Number, nil
}

func (ed editing) apply(p *present, a orders.Amendment) error {
	o := ed.order
	terms, err := ed.Amend(ed.terms, a)
	if err == nil {
		err = ed.add(o.Number, terms)
	}
	if err != nil {
		return err
	}
	given := ed.given[ed.find(o.Number)]
	o.Terms, o.Words = orders.TermsOf(p.problem, ed.Plan, given), p.describe(ed.arrangement).wordings()[o.Number]
	o.Search, o.IsSpent = 0, false
	if p.judge.EndsTooLate(given) {
		return errEndsTooLate
	}
	return nil
}

func (t *turn) amendmentOf(kind plan.OrderKind, e Edit) (a orders.Amendment, err error) {
	const mostStops, longestHold = 200, 24 * 60
	switch {
	case e.Stops == nil && e.From == "" && e.Until == "" && e.Minutes == nil && e.Buses == nil:
		return a, refusal.Say(refusal.ErrInvalid, "desk.refusal.no_change")
	case e.Minutes != nil && kind != plan.HoldOrder, e.Buses != nil && kind != plan.ShuttleOrder:
		return a, refusal.Errorf(refusal.ErrInvalid, `only a hold has "minutes", and only a shuttle has "buses"; this order is a %s`, kind)
	case e.Minutes != nil && (*e.Minutes == 0 || *e.Minutes > longestHold || *e.Minutes < -longestHold):
		return a, errCannot(refusal.ErrInvalid, orders.ErrHold)
	case len(e.Stops) > mostStops:
		return a, errCannot(refusal.ErrInvalid, orders.ErrStop)
	}
	a = orders.Amendment{Stops: e.Stops, Minutes: e.Minutes, Buses: e.Buses}
	a.From, err = t.optionalMinute(e.From)
	if err == nil {
		a.Until, err = t.optionalMinute(e.Until)
	}
	return a, err
}

func (t *turn) optionalMinute(text string) (*transit.Seconds, error) {
	if text == "" {
		return nil, nil
	}
	at, err := t.timeOf(text)
	return new(at / transit.Minute * transit.Minute), err
}

// Choices is an order as an Edit would give it, and what the rules leave to one.
type Choices struct {
	Stops   []string `json:"stops"`
	From    string   `json:"from"`
	Until   string   `json:"until"`
	Minutes int      `json:"minutes,omitempty"`
	Buses   int      `json:"buses,omitempty"`

	Line        []plan.OrderedStop `json:"line"`      // the line's own stops
	MayServe    []plan.OrderedStop `json:"may_serve"` // those that a detour may add, or a shuttle serve
	MostMinutes int                `json:"most_minutes"`
	MostBuses   int                `json:"most_buses"`
}

// Choices returns those of an order that is proposed or in force.
func (in *Incident) Choices(ctx context.Context, number int) (c Choices, err error) {
	err = in.look(ctx, func(t *turn) error {
		o, err := t.order(number)
		if err != nil {
			return err
		}
		p, err := t.see()
		if err != nil {
			return err
		}
		ed, err := t.startEditing(p, o)
		if err == nil {
			c = ed.choices()
		}
		return err
	})
	return c, err
}

func (ed editing) choices() Choices {
	t, open := ed.terms, ed.Choices(ed.terms)
	from, until := ed.Period(t)
	c := Choices{
		From: from.String(), Until: until.String(), Buses: len(t.Duties),
		Line: append([]plan.OrderedStop{}, open.Own...), MayServe: append([]plan.OrderedStop{}, open.Added...),
		MostMinutes: open.MostMinutes, MostBuses: open.MostBuses,
	}
	stops := t.Stops
	switch t.Kind {
	case plan.HoldOrder:
		stops, c.Minutes = t.Stretch[:1], t.Stretch[0].Minutes
	case plan.DetourOrder:
		stops = slices.Concat(t.Stretch[:1], t.Stops, t.Stretch[len(t.Stretch)-1:])
	}
	for _, stop := range stops {
		c.Stops = append(c.Stops, stop.ID)
	}
	return c
}
