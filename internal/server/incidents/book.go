package incidents

import (
	"slices"

	"github.com/archipel/archipel/internal/model/orders"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/plan"
)

// book puts an incident's orders into a problem that was compiled with its sent ones standing.
// They may have changed since.
type book struct {
	empty *orders.Builder
	// left has what the problem left to do of each order in force, by its SentVersion, and
	// finishing the runs that spare buses had begun for orders that were withdrawn.
	left      map[int]plan.Terms
	finishing plan.Terms
}

func newBook(p *problem.Problem, r *record) *book {
	sent := inSendingOrder(r.inState(Sent))
	given := make([]plan.Terms, len(sent))
	for i, o := range sent {
		given[i] = *o.Left
	}
	left, finishing := orders.Remaining(p, given)
	b := &book{orders.NewBuilder(p), map[int]plan.Terms{}, finishing}
	for i, o := range sent {
		b.left[o.SentVersion] = left[i]
	}
	return b
}

func inSendingOrder(list []*order) []*order {
	return slices.SortedStableFunc(slices.Values(list), func(a, b *order) int { return a.SentVersion - b.SentVersion })
}

// termsOf returns what is still to do of an order.
func (b *book) termsOf(o *order) plan.Terms {
	if left, wasStanding := b.left[o.SentVersion]; wasStanding && o.State == Sent {
		return left
	}
	return o.Terms
}

// arrangement is some orders as one plan.
type arrangement struct {
	*orders.Builder
	// given has those of them that reach a vehicle, and numbers their numbers.
	given   []orders.Order
	numbers []int
}

// sent returns the orders that are in force, less some.
func (b *book) sent(r *record, without ...int) *arrangement {
	a := &arrangement{Builder: b.empty.Clone()}
	_, _ = a.Give(b.finishing)
	for _, o := range inSendingOrder(slices.Concat(r.inState(Sent), r.inState(Withdrawn), r.inState(Refused), r.inState(Proposed))) {
		if o.State == Sent && !slices.Contains(without, o.Number) {
			_ = a.add(o.Number, b.termsOf(o))
		} else if left, wasStanding := b.left[o.SentVersion]; wasStanding {
			_, _ = a.Give(left.Begun())
		}
	}
	return a
}

// planned returns the orders that would be in force if all proposals were sent, less some.
func (b *book) planned(r *record, without ...int) *arrangement {
	proposed := slices.DeleteFunc(r.inState(Proposed), func(o *order) bool { return slices.Contains(without, o.Number) })
	for _, o := range proposed {
		without = append(without, o.Replaces)
	}
	a := b.sent(r, without...)
	for _, o := range proposed {
		_ = a.add(o.Number, o.Terms)
	}
	return a
}

// add gives an order to the vehicles that can carry it out. The error is as that of Builder.Give.
func (a *arrangement) add(number int, t plan.Terms) error {
	o, err := a.Give(t)
	if len(o.Parts) > 0 {
		a.given, a.numbers = append(a.given, o), append(a.numbers, number)
	}
	return err
}

// find returns the index of an order among those given, or -1.
func (a *arrangement) find(number int) int { return slices.Index(a.numbers, number) }
