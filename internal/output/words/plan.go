package words

import (
	"cmp"
	"slices"

	"github.com/archipel/archipel/internal/plan"
)

const (
	// mostListed is the most orders that fit on a page, and so are read as one list.
	mostListed = 20
	// excerptLength is how many orders stand for a longer list.
	excerptLength = 10
)

// IsLong reports whether a plan is better read vehicle by vehicle: it has too many
// orders to give, or was stored by a release that knew only instructions.
func IsLong(p *plan.Plan) bool {
	return len(p.Orders) > mostListed || len(p.Orders) == 0 && len(p.Instructions) > 0
}

// Size says how much there is to a plan: "7 orders".
func Size(p *plan.Plan) string {
	if len(p.Orders) == 0 && len(p.Instructions) > 0 {
		return p.Language.Count("overview.instructions", len(p.Instructions))
	}
	return p.Language.Count("overview.orders", len(p.Orders))
}

// Share gives the headline gain as a part of the damage, "37%", or nothing unless it lies between 0 and the damage.
func Share(p *plan.Plan) string {
	l, h := p.Language, p.Headline()
	switch percent := 100 * h.Gain / h.Damage; {
	case h.Damage < 1 || h.Gain <= 0 || h.Gain > h.Damage:
		return ""
	case percent <= 0.5:
		return l.Say("overview.under", "share", l.Say("unit.percent", "percent", l.Number(1)))
	default:
		return l.Say("unit.percent", "percent", l.Decimal(percent, 0))
	}
}

// NothingToSay is the sentence for a search that has found no order to give, and
// nothing for any other plan.
func NothingToSay(p *plan.Plan) string {
	isToSay := func(o plan.Order) bool { return o.Status != plan.Kept }
	switch {
	case p.Search.StoppedBy == "" || p.Reduced:
		return ""
	case len(p.Instructions) == 0 && len(p.WithdrawnOrders) > 0:
		return p.Language.Say("overview.withdraw_all")
	case len(p.Instructions) == 0:
		return p.Language.Say("overview.no_order")
	case len(p.Orders) > 0 && len(p.WithdrawnOrders) == 0 && !slices.ContainsFunc(p.Orders, isToSay):
		return p.Language.Say("overview.no_new_order")
	}
	return ""
}

// Revision counts the orders against those that drivers already have. It is empty for a first plan.
func Revision(p *plan.Plan) string {
	if !isRevision(p) {
		return ""
	}
	var counts []string
	for _, group := range GroupOrders(p) {
		counts = append(counts, p.Language.Count("overview.revised."+group.Status, len(group.Orders)))
	}
	return p.Language.Say("overview.revision", "counts", p.Language.And(counts))
}

func isRevision(p *plan.Plan) bool {
	return len(p.WithdrawnOrders) > 0 || slices.ContainsFunc(p.Orders, func(o plan.Order) bool { return o.Status != "" })
}

// NumberedOrder is an order with the number that it has in every output: its place
// in the plan, from 1. A withdrawn order has the number 0.
type NumberedOrder struct {
	plan.Order
	Number int
}

// OrderGroup is the orders of one status.
type OrderGroup struct {
	Status string // "new", "changed", "withdrawn" or "kept"
	Title  string
	Orders []NumberedOrder // in time order
}

// GroupOrders returns the groups that have orders, with what must be said first.
func GroupOrders(p *plan.Plan) []OrderGroup {
	withStatus := func(status plan.OrderStatus) (list []NumberedOrder) {
		for i, o := range p.Orders {
			if o.Status == status {
				list = append(list, NumberedOrder{o, i + 1})
			}
		}
		return list
	}
	var withdrawn []NumberedOrder
	for _, o := range p.WithdrawnOrders {
		withdrawn = append(withdrawn, NumberedOrder{Order: o})
	}
	group := func(status string, orders []NumberedOrder) OrderGroup {
		return OrderGroup{status, p.Language.Say("overview.group." + status), orders}
	}
	groups := []OrderGroup{
		group("new", withStatus("")), group("changed", withStatus(plan.Changed)), group(withdrawnStatus, withdrawn), group("kept", withStatus(plan.Kept)),
	}
	if !isRevision(p) {
		groups[0].Title = p.Language.Say("overview.group.all")
	}
	return slices.DeleteFunc(groups, func(g OrderGroup) bool { return len(g.Orders) == 0 })
}

// IsWithdrawn reports whether the group's orders are the earlier plan's, and not this one's.
func (g OrderGroup) IsWithdrawn() bool { return g.Status == withdrawnStatus }

const withdrawnStatus = "withdrawn"

// Excerpt returns all of a group that is short or withdrawn. Of any other it returns
// the orders that are worth most, and of those with no known worth the ones for the most
// vehicles. They stay in time order.
func (g OrderGroup) Excerpt() []NumberedOrder {
	if len(g.Orders) <= mostListed || g.IsWithdrawn() {
		return g.Orders
	}
	worth := func(o NumberedOrder) float64 {
		if o.Worth == nil {
			return 0
		}
		return *o.Worth
	}
	excerpt := slices.SortedStableFunc(slices.Values(g.Orders), func(a, b NumberedOrder) int {
		return cmp.Or(cmp.Compare(worth(b), worth(a)), b.Vehicles-a.Vehicles, len(b.Instructions)-len(a.Instructions))
	})[:excerptLength]
	slices.SortFunc(excerpt, func(a, b NumberedOrder) int { return a.Number - b.Number })
	return excerpt
}
