package gtfs

import (
	"slices"

	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/transit"
)

// The values of transfer_type.
const (
	recommended = iota
	timed
	needsTime
	impossible
	inSeat
	notInSeat
)

// anyRoute stands in a rule for a route that its row does not name.
const anyRoute transit.RouteIndex = -1

// transferRule is what a row of transfers.txt says of one pair of stops.
type transferRule struct {
	from, to transit.RouteIndex
	// specificity ranks the rules that apply to one change. A route counts for more than
	// both stops, and a platform for more than its station.
	specificity int32
	change      transit.Seconds // as in Network.Changes
	line        int32
}

// transferReader reads transfers.txt.
type transferReader struct {
	*reader
	table *input.Table
	// The columns. Each pair is from, then to.
	stops, routes, tripIDs [2]input.Column
	kind, least            input.Column

	rules     map[transit.Link][]transferRule // in the order of the file
	pairs     int                             // in all rules
	continued map[*tripRow]bool               // the trips that are another's Onward
}

func (r *reader) readTransfers(t *input.Table) error {
	pair := func(name string) [2]input.Column {
		return [2]input.Column{t.Column("from_" + name), t.Column("to_" + name)}
	}
	tr := transferReader{
		reader: r, table: t, stops: pair("stop_id"), routes: pair("route_id"), tripIDs: pair("trip_id"),
		kind: t.Column("transfer_type"), least: t.Column("min_transfer_time"),
		rules: map[transit.Link][]transferRule{}, continued: map[*tripRow]bool{},
	}
	for t.Next() {
		switch kind := r.optionalNumber(t, tr.kind); {
		case kind > notInSeat:
			r.warn(t, "transfer_type %d does not exist; the row is left out", kind)
		case kind == notInSeat: // as for any two trips with no row
		case kind == inSeat:
			tr.readInSeat()
		case hasAny(t, tr.tripIDs[:]):
			r.warn(t, "a rule for changing from or to one trip is not obeyed")
		default:
			tr.readRule(kind)
		}
		if tr.pairs > maxRows {
			return t.Errorf("the transfers join more pairs of stops than the limit of %d", maxRows)
		}
	}
	tr.settle()
	return nil
}

func (r *transferReader) readInSeat() {
	from, to := r.tripOf(r.table, r.tripIDs[0]), r.tripOf(r.table, r.tripIDs[1])
	switch {
	case from == nil || to == nil || from.Onward == to.ID:
	case from.Frequency || to.Frequency || from == to:
		r.warn(r.table, "staying on board is not modelled for a trip of frequencies.txt, or from a trip into itself")
	case from.Onward != "" || r.continued[to]:
		r.warn(r.table, "staying on board is modelled for only the first row that leaves a trip, and the first that joins one")
	default:
		from.Onward, r.continued[to] = to.ID, true
	}
}

func (r *transferReader) readRule(kind int32) {
	t := r.table
	rule := transferRule{line: int32(t.Line)}
	var places [2][]transit.StopIndex
	for side, route := range []*transit.RouteIndex{&rule.from, &rule.to} {
		places[side] = r.names.exact(t.Text(r.stops[side]))
		if places[side] == nil {
			r.warn(t, "%.60q or %.60q is not in stops.txt; the row is left out", t.Text(r.stops[0]), t.Text(r.stops[1]))
			return
		}
		if len(places[side]) == 1 {
			rule.specificity++
		}
		*route = anyRoute
		if id := t.Text(r.routes[side]); id != "" {
			named, known := r.routeIndex[id]
			if !known {
				r.warn(t, "route %.60q is not in routes.txt; the row is left out", id)
				return
			}
			const perRoute = 3
			*route, rule.specificity = named, rule.specificity+perRoute
		}
	}
	rule.change = r.changeTime(kind)
	r.pairs += len(places[0]) * len(places[1])
	if r.pairs > maxRows {
		return
	}
	for _, from := range places[0] {
		for _, to := range places[1] {
			link := transit.Link{From: from, To: to}
			r.rules[link] = append(r.rules[link], rule)
		}
	}
}

func (r *transferReader) changeTime(kind int32) transit.Seconds {
	least := min(transit.Seconds(r.optionalNumber(r.table, r.least)), transit.Forever)
	switch {
	case kind == impossible:
		return transit.Forbidden
	case kind == needsTime:
		return least
	case kind == timed:
		r.warn(r.table, "a timed transfer is taken as an ordinary one: no vehicle waits for another unless the plan holds it")
	case least > transit.Minute:
		r.warn(r.table, "min_transfer_time is used only with transfer_type 2")
	}
	return 0
}

// settle gives each pair of stops one time for all its changes. A rule for some routes can
// give it only if every change between those stops comes out the same.
func (r *transferReader) settle() {
	var arriving, leaving [][]transit.RouteIndex
	var unused []int32 // lines
	for link, rules := range r.rules {
		rule, found := mostSpecific(rules, anyRoute, anyRoute)
		if slices.ContainsFunc(rules, transferRule.namesARoute) {
			if arriving == nil {
				arriving, leaving = r.routesByStop()
			}
			if common, ok := commonRule(rules, arriving[link.From], leaving[link.To]); ok {
				rule, found = common, true
			} else {
				unused = appendRouteLines(unused, rules)
			}
		}
		// A rule that gives no time leaves that of the pathways.
		if _, hasPathway := r.changes[link]; found && (rule.change != 0 || !hasPathway) {
			r.changes[link] = rule.change
		}
	}
	slices.Sort(unused)
	for _, line := range slices.Compact(unused) {
		r.defects.Add(r.table.Name, int(line), "a rule for some routes is not obeyed at stops where it does not hold for all")
	}
}

func (rule transferRule) namesARoute() bool { return rule.from != anyRoute || rule.to != anyRoute }

func appendRouteLines(lines []int32, rules []transferRule) []int32 {
	for _, rule := range rules {
		if rule.namesARoute() {
			lines = append(lines, rule.line)
		}
	}
	return lines
}

// mostSpecific returns the rule for a change from one route to another. Of equals, the last wins.
func mostSpecific(rules []transferRule, from, to transit.RouteIndex) (best transferRule, found bool) {
	for _, rule := range rules {
		if (rule.from == anyRoute || rule.from == from) && (rule.to == anyRoute || rule.to == to) && rule.specificity >= best.specificity {
			best, found = rule, true
		}
	}
	return best, found
}

// commonRule returns a rule that holds for every change from some routes to others, if there is one.
// A change within one route counts only if a rule names it.
func commonRule(rules []transferRule, arriving, leaving []transit.RouteIndex) (common transferRule, ok bool) {
	const mostWork = 10_000
	if len(arriving)*len(leaving)*len(rules) > mostWork {
		return common, false
	}
	for _, from := range arriving {
		for _, to := range leaving {
			rule, _ := mostSpecific(rules, from, to)
			if from == to && (rule.line == 0 || rule.from != from || rule.to != to) {
				continue
			}
			if ok && rule.change != common.change {
				return common, false
			}
			common, ok = rule, true
		}
	}
	return common, ok
}

// routesByStop lists the routes that arrive at each stop, and those that leave it.
func (r *reader) routesByStop() (arriving, leaving [][]transit.RouteIndex) {
	arriving, leaving = make([][]transit.RouteIndex, len(r.Stops)), make([][]transit.RouteIndex, len(r.Stops))
	note := func(routes *[]transit.RouteIndex, route transit.RouteIndex) {
		if i, found := slices.BinarySearch(*routes, route); !found {
			*routes = slices.Insert(*routes, i, route)
		}
	}
	for _, trip := range r.trips {
		for i := 1; i < len(trip.Calls); i++ {
			note(&leaving[trip.Calls[i-1].Stop], trip.Route)
			note(&arriving[trip.Calls[i].Stop], trip.Route)
		}
	}
	return arriving, leaving
}
