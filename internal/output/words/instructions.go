package words

import (
	"strings"

	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/plan"
)

func (d describer) describeInstructions() {
	for i, a := range d.Actions {
		in := &d.Plan.Instructions[i]
		in.Vehicle, in.Action = d.vehicle(&d.Runs[a.Run]), d.instruction(in.Kind, a)
		in.Text = d.Language.Say("vehicle.told", "vehicle", in.Vehicle, "action", in.Action)
	}
}

func (d describer) vehicle(run *plan.Run) string {
	if run.Vehicle != "" {
		return d.Language.Count("vehicle.spare", 1, "names", run.Vehicle)
	}
	return SayOfTrip(d.Outcome, "vehicle.in_service", run)
}

func (d describer) instruction(kind plan.Kind, a plan.Action) string {
	l, run := d.Language, &d.Runs[a.Run]
	calls, i, comma := run.Itinerary(), a.Call, l.Say("language.list.comma")
	switch kind {
	case plan.Hold:
		return hold(l, a.Minutes, d.Stops[a.Stop].Name)
	case plan.Skip:
		return l.Say("instruction.skip", "stop", d.Stops[a.Stop].Name)
	case plan.Serve:
		terminus := d.names.terminusLike(run, calls[i:i+1])
		if calls[i+1].Sequence == plan.Added {
			names := d.names.Among(calls[i-1:i+1], terminus)
			return l.Say("instruction.serve", "from", names.Of(calls[i-1]), "stop", names.Of(calls[i]))
		}
		names := d.names.Among(calls[i-1:i+2], terminus)
		return l.Say("instruction.serve_and_rejoin", "from", names.Of(calls[i-1]), "stop", names.Of(calls[i]), "to", names.Of(calls[i+1]))
	case plan.Reorder:
		list := d.names.Apart(calls[i-1 : lastOutOfSequence(calls)+1])
		return l.Say("instruction.reorder", "from", list[0], "stops", strings.Join(list[1:], comma))
	}
	list, last := d.names.Apart(calls), len(calls)-1
	if last == 1 {
		return l.Say("instruction.run_non_stop", "from", list[0], "to", list[last])
	}
	return l.Say("instruction.run", "from", list[0], "to", list[last], "via", strings.Join(list[1:last], comma))
}

// hold tells a driver to stay longer at a stop, or less long if the minutes are negative.
func hold(l language.Language, minutes int, stop string) string {
	if minutes < 0 {
		return l.Count("instruction.cut", -minutes, "stop", stop)
	}
	return l.Count("instruction.wait", minutes, "stop", stop)
}

// lastOutOfSequence returns the index of the last call that the plan makes after
// a call that follows it in the timetable.
func lastOutOfSequence(calls []plan.Visit) (last int) {
	var furthest int32
	for i, c := range calls {
		if c.Sequence != plan.Added && c.Sequence < furthest {
			last = i
		}
		furthest = max(furthest, c.Sequence)
	}
	return last
}
