package series

import (
	"slices"

	"github.com/archipel/archipel/internal/model/orders"
	"github.com/archipel/archipel/internal/model/timetable"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/island"
)

// Plan is what an individual stands for. It breaks none of the scenario's rules,
// but may have too many orders.
type Plan struct {
	Vehicles island.Individual // in the problem's own scheme
	Orders   []orders.Order
	orders.Revision
}

// Expander expands the individuals of one coding. It is not safe for concurrent use.
type Expander struct {
	*Coding
	Reader *orders.Reader
	// Limit is the most that a plan may say. It is more than the problem's limit only
	// if the rules force more changes than that on the standing orders.
	Limit int
	// Weakest, if set, chooses which of some rows Repair empties in a plan that says too much.
	Weakest func(x island.Individual, rows []int) int

	clock *timetable.Clock
	timed island.Individual // the plan that the clock follows
	// tooLate marks, by the problem's row, the runs that end too late with the instructions tried so far.
	tooLate map[int]bool
	// barred marks those that are to get no new order, and keep the ones that they have.
	barred map[int]bool
	used   []bool       // by row: it reached a vehicle in the last expansion
	recent []*expansion // the latest first
	// duties has the rows of a group's spare buses, by the hash of the rows that decide them.
	duties  map[uint64][]*island.Row
	changed map[changing]*island.Row
}

// NewExpander returns an expander for the coding.
func (c *Coding) NewExpander() *Expander {
	p := c.Problem
	e := &Expander{
		Coding: c, Reader: orders.NewReader(p), clock: timetable.NewClock(&p.Timetable), timed: slices.Clone(p.Idle()),
		tooLate: map[int]bool{}, barred: map[int]bool{}, used: make([]bool, len(c.Scheme)),
		duties: map[uint64][]*island.Row{}, changed: map[changing]*island.Row{},
	}
	e.Limit = max(p.MaxOrders, e.Expand(c.Idle).Said())
	return e
}

// Expand returns the plan that an individual stands for. An order goes to the
// longest unbroken series of the vehicles in its window that can carry it out.
func (e *Expander) Expand(x island.Individual) Plan { return e.expand(x).plan }

// expansion is what an individual stands for.
type expansion struct {
	individual island.Individual
	plan       Plan
	used       []bool // by row: it reached a vehicle
	someLate   bool   // a vehicle was left out because it would have ended too late, or was barred
}

// remembered is how many expansions an Expander keeps. A search asks for the same few again and again.
const remembered = 48

func (e *Expander) expand(x island.Individual) *expansion {
	i := slices.IndexFunc(e.recent, func(known *expansion) bool { return slices.Equal(known.individual, x) })
	if i < 0 {
		clear(e.tooLate)
		clear(e.barred)
		vehicles := e.apply(x)
		for e.markLate(vehicles) || e.markRefused(vehicles) {
			vehicles = e.apply(x)
		}
		i = min(len(e.recent), remembered-1)
		e.recent = append(e.recent[:i], &expansion{slices.Clone(x), e.Read(vehicles), slices.Clone(e.used), len(e.tooLate)+len(e.barred) > 0})
	}
	found := e.recent[i]
	copy(e.recent[1:], e.recent[:i])
	e.recent[0] = found
	return found
}

// Read returns the Plan for one that is given vehicle by vehicle.
func (e *Expander) Read(vehicles island.Individual) Plan {
	list := e.Reader.Read(vehicles)
	return Plan{vehicles, list, orders.Revise(e.Problem, e.Standing, vehicles, list)}
}

// Repair empties, in place, the rows of an individual that reach no vehicle, and
// then others until the plan says no more than the limit. It returns that plan.
func (e *Expander) Repair(x island.Individual) Plan {
	for {
		found := e.expand(x)
		plan := found.plan
		var saying []int
		emptied := false
		for r := range x {
			if found.used[r] {
				saying = append(saying, r)
			} else {
				emptied = emptied || !e.IsIdle(x, r)
				x[r] = e.Idle[r]
			}
		}
		// A row that reached no vehicle may still have kept others from one, by making it too late.
		if emptied && found.someLate {
			continue
		}
		if plan.Said() <= e.Limit {
			return plan
		}
		var r int
		if e.Weakest != nil {
			r = e.Weakest(x, saying)
		} else { // any row will do, and this choice needs no random source
			r = saying[len(e.Problem.Actions(plan.Vehicles))%len(saying)]
		}
		x[r] = e.Idle[r]
	}
}

// markLate times a plan, and reports whether it has runs with instructions that end too late.
func (e *Expander) markLate(plan island.Individual) (found bool) {
	p := e.Problem
	for r, row := range plan {
		if !row.Equal(e.timed[r]) {
			e.clock.Set(p.Rows[r].RunIndex, p.Vehicle(r).AppendVisits(nil, row))
		}
	}
	copy(e.timed, plan)
	e.clock.Update()
	for r, row := range plan {
		times := e.clock.Times[p.Rows[r].RunIndex]
		switch {
		case row == p.Idle()[r] || p.Vehicle(r).IsSpare() || times[len(times)-1].Arrival <= p.Rows[r].Deadline:
		case p.KeepsStanding && !e.barred[r]:
			e.barred[r], found = true, true
		default:
			e.tooLate[r], found = true, true
		}
	}
	return found
}

// markRefused reports whether a plan repeats a refused order of a line, and bars that order's vehicles. No single
// change does so, but two next to each other may make one detour, and a line that loops passes some stops twice.
func (e *Expander) markRefused(vehicles island.Individual) (found bool) {
	p := e.Problem
	if len(p.Refused) == 0 {
		return false
	}
	for _, o := range e.Reader.Read(vehicles) {
		news := orders.News(p, vehicles, o)
		if o.Kind == plan.ShuttleOrder || o.IsInner() || len(news.Parts) == 0 {
			continue
		}
		if p.Refuses(func() plan.Terms { return orders.TermsOf(p, vehicles, news) }) {
			for _, part := range news.Parts {
				found = found || !e.barred[part.Row]
				e.barred[part.Row] = true
			}
		}
	}
	return found
}
