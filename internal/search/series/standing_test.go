package series

import (
	"slices"
	"testing"

	"github.com/archipel/archipel/internal/model/orders"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/island"
)

// proposals returns what a plan says that the drivers do not have yet.
func proposals(p *problem.Problem, pl Plan) (terms []plan.Terms) {
	for _, o := range pl.Orders {
		if news := orders.News(p, pl.Vehicles, o); !o.IsInner() && len(news.Parts) > 0 {
			terms = append(terms, orders.TermsOf(p, pl.Vehicles, news))
		}
	}
	return terms
}

// copyOf returns a problem that a test may change.
func copyOf(t *testing.T, p *problem.Problem) *problem.Problem {
	stored, err := p.MarshalBinary()
	if err == nil {
		p, err = problem.Unmarshal(stored)
	}
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestNoExpansionChangesAStandingOrderThatIsToBeKept(t *testing.T) {
	kept := 0
	eachCoding(t, func(t *testing.T, free *Expander, _ []island.Individual) {
		p := copyOf(t, free.Problem)
		p.KeepsStanding = true
		e := New(p).NewExpander()
		if len(e.Standing) == 0 {
			return
		}
		for _, x := range drift(t, e.Coding, 1) {
			actions := p.Actions(e.Expand(x).Vehicles)
			for _, a := range p.Actions(e.Expand(e.Idle).Vehicles) {
				kept++
				if !slices.Contains(actions, a) {
					t.Fatalf("%+v is lost", a)
				}
			}
		}
	})
	if kept == 0 {
		t.Error("no order was standing")
	}
}

func TestNoExpansionRepeatsARefusedOrder(t *testing.T) {
	kinds := map[plan.OrderKind]bool{}
	eachCoding(t, func(t *testing.T, free *Expander, _ []island.Individual) {
		p := copyOf(t, free.Problem)
		p.KeepsStanding = true
		coding := New(p)
		for i, x := range drift(t, coding, 2) {
			if i%3 != 0 {
				continue
			}
			p.Refused = nil
			for _, refused := range proposals(p, coding.NewExpander().Expand(x)) {
				p.Refused, kinds[refused.Kind] = []plan.Terms{refused}, true
				again := proposals(p, coding.NewExpander().Expand(x))
				if i := slices.IndexFunc(again, refused.Repeats); i >= 0 {
					t.Fatalf("%+v is refused, and %+v is proposed", refused, again[i])
				}
			}
		}
	})
	if len(kinds) != 3 {
		t.Errorf("the orders refused were only %v", kinds)
	}
}

func TestTheTermsOfAPlansOrdersBuildThatPlan(t *testing.T) {
	eachCoding(t, func(t *testing.T, e *Expander, sample []island.Individual) {
		p := e.Problem
		if len(e.Standing) > 0 {
			return
		}
		for _, x := range sample {
			expanded, b := e.Expand(x), orders.NewBuilder(p)
			for _, terms := range proposals(p, expanded) {
				if _, err := b.Give(terms); err != nil {
					t.Fatalf("%+v: %v", terms, err)
				}
			}
			if got, want := p.Actions(b.Plan), p.Actions(expanded.Vehicles); !slices.Equal(got, want) {
				t.Fatalf("the terms make\n%+v\nof\n%+v", got, want)
			}
		}
	})
}
