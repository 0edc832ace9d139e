package output

import (
	"cmp"
	"slices"
	"strings"

	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/output/words"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/transit"
)

// Message is the text of an alert, in the outcome's language.
type Message struct{ Header, Description string }

func newMessage(header string, sentences ...string) Message {
	return Message{input.Printable(header), input.Printable(strings.Join(sentences, " "))}
}

// Messages returns what passengers are told of each of an outcome's orders. That of
// an order which they cannot see is zero.
func Messages(o *plan.Outcome) []Message {
	messages, stops := make([]Message, len(o.Orders)), words.NewStopNames(o)
	for i, scope := range o.Orders {
		switch o.Plan.Orders[i].Kind {
		case plan.DetourOrder:
			messages[i] = detourMessage(o, stops, scope)
		case plan.ShuttleOrder:
			messages[i] = shuttleMessage(o, stops, scope)
		}
	}
	return messages
}

func detourMessage(o *plan.Outcome, stops *words.StopNames, scope plan.Scope) Message {
	l, way := o.Language, o.Detour(scope)
	via := way.Via()
	if len(via)+len(way.LeftOut) == 0 {
		return Message{} // it only drops a second call at a stop that is still served
	}
	header, description := "alert.diverted", "alert.adds_and_leaves_out"
	if len(via) == 0 {
		header, description = "alert.skips", "alert.leaves_out"
	} else if len(way.LeftOut) == 0 {
		description = "alert.adds"
	}
	names, runs, trips := stops.OnDetour(scope, way), callsOf(o, scope), len(tripsOf(o, scope))
	values := []string{
		"vehicles", words.Series(o, scope), "times", l.And(departures(l, runs, 0)),
		"from", names.Of(way.Calls[0]), "via", l.And(names.Each(via)), "to", names.Of(way.Calls[len(way.Calls)-1]),
		"left_out", l.And(names.Each(way.LeftOut)), "stops", l.Count("alert.skipped_stops", len(way.LeftOut)),
	}
	sentences := []string{l.Count(description, trips, values...)}
	for i, v := range via {
		sentences = append(sentences, leavesAt(l, names.Of(v), departures(l, runs, 1+i)))
	}
	return newMessage(l.Count(header, trips, values...), sentences...)
}

func shuttleMessage(o *plan.Outcome, stops *words.StopNames, scope plan.Scope) Message {
	l, line := o.Language, o.ShuttleLine(scope)
	names, last := stops.Among(line), len(line)-1
	header := "alert.shuttle.one_way"
	if o.RunsBothWays(scope) {
		header = "alert.shuttle.both_ways"
	}
	sentences := []string{l.Say("alert.shuttle.non_stop")}
	if last > 1 {
		sentences[0] = l.Say("alert.shuttle.calls", "stops", l.And(names.Each(line[1:last])))
	}
	for _, alike := range groupByEnds(callsOf(o, scope)) {
		first, times := alike[0], departures(l, alike, 0)
		sentences = append(sentences,
			l.Count("alert.shuttle.departures", len(times), "from", names.Of(first[0]), "to", names.Of(first[len(first)-1]), "times", l.And(times)))
	}
	return newMessage(l.Say(header, "from", names.Of(line[0]), "to", names.Of(line[last])), sentences...)
}

// underwayMessage tells of the rest of a detour that an earlier plan began.
func underwayMessage(o *plan.Outcome, stops *words.StopNames, run *plan.Run) Message {
	l, added := o.Language, addedAmong(run.Underway)
	names := stops.Apart(added)
	sentences := []string{l.Say("alert.underway_calls", "stops", l.And(names))}
	for i, v := range added {
		sentences = append(sentences, leavesAt(l, names[i], []string{l.Clock(v.Departure)}))
	}
	return newMessage(l.Say("alert.underway", "vehicles", words.SayOfTrip(o, "vehicle.trip", run)), sentences...)
}

func leavesAt(l language.Language, stop string, times []string) string {
	return l.Count("alert.departures", len(times), "stop", stop, "times", l.And(times))
}

// callsOf returns the calls of each stretch of an order.
func callsOf(o *plan.Outcome, scope plan.Scope) (runs [][]plan.Visit) {
	for _, stretch := range scope.Stretches {
		runs = append(runs, o.Calls(stretch))
	}
	return runs
}

// tripsOf returns a run of each trip that a detour order concerns.
func tripsOf(o *plan.Outcome, scope plan.Scope) (runs []*plan.Run) {
	for _, stretch := range scope.Stretches {
		runs = append(runs, &o.Runs[stretch.Run])
	}
	return slices.CompactFunc(runs, func(a, b *plan.Run) bool { return a.TripID == b.TripID && a.StartTime == b.StartTime })
}

// groupByEnds groups the runs that start and end at the same stops, in the order of their first departures.
func groupByEnds(runs [][]plan.Visit) (groups [][][]plan.Visit) {
	slices.SortStableFunc(runs, func(a, b []plan.Visit) int { return cmp.Compare(a[0].Departure, b[0].Departure) })
	indexOf := map[transit.Link]int{}
	for _, run := range runs {
		ends := transit.Link{From: run[0].Stop, To: run[len(run)-1].Stop}
		if _, known := indexOf[ends]; !known {
			indexOf[ends], groups = len(groups), append(groups, nil)
		}
		groups[indexOf[ends]] = append(groups[indexOf[ends]], run)
	}
	return groups
}

// departures lists the minutes at which some runs leave one of their calls, each minute once.
func departures(l language.Language, runs [][]plan.Visit, call int) []string {
	var times []transit.Seconds
	for _, run := range runs {
		times = append(times, run[call].Departure)
	}
	var clocks []string
	for _, t := range slices.Sorted(slices.Values(times)) {
		clocks = append(clocks, l.Clock(t))
	}
	return slices.Compact(clocks)
}
