package simulate

import (
	"fmt"
	"slices"
	"strings"

	"github.com/archipel/archipel/internal/assign"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/problem"
	"github.com/archipel/archipel/internal/transit"
)

// place returns the anchor's calls of an action's run, and which of them it
// concerns. For a skip, that is the call before.
func (j *Judge) place(a problem.Action) ([]assign.Call, int) {
	v := j.Vehicle(a.Row)
	calls, slot := j.clock.Times[v.RunIndex], v.Slot(a.Cell)
	if a.Kind != plan.Skip {
		return calls, slices.IndexFunc(calls, func(c assign.Call) bool { return int(c.Slot) == slot })
	}
	before := 0
	for i, c := range calls {
		if calls[before].Slot < c.Slot && int(c.Slot) < slot {
			before = i
		}
	}
	return calls, before
}

// when returns the time at which a driver must act.
func (j *Judge) when(a problem.Action) transit.Seconds {
	calls, i := j.place(a)
	switch a.Kind {
	case plan.Serve, plan.Reorder:
		return calls[i-1].Departure
	case plan.Skip:
		return calls[i].Departure
	}
	minutes := j.anchor.plan[a.Row].Cells[a.Cell].Epsilon
	return calls[i].Departure - transit.Seconds(max(minutes, 0))*transit.Minute
}

// word puts one of the anchor's actions into a dispatcher's words.
func (j *Judge) word(a problem.Action, trip int) plan.Instruction {
	v := j.Vehicle(a.Row)
	vehicle := "Spare bus " + v.Spare.Vehicle
	if !v.IsSpare() {
		vehicle = fmt.Sprintf("Line %s, %s to %s", j.Routes[v.Trip.Route].Name, v.Trip.Start.Clock(), j.Stops[v.Trip.Terminus].Name)
	}
	action := j.order(a)
	return plan.Instruction{
		Time: j.when(a).String(), Kind: a.Kind, Text: vehicle + ": " + action, Vehicle: vehicle, Action: action,
		Trip: trip, StopID: j.Stops[v.StopAt(a.Cell)].ID, Given: j.IsGiven(j.anchor.plan, a),
	}
}

func (j *Judge) order(a problem.Action) string {
	v := j.Vehicle(a.Row)
	calls, i := j.place(a)
	names := func(calls ...assign.Call) string {
		var list []string
		for _, c := range calls {
			list = append(list, j.Stops[v.Stop(int(c.Slot))].Name)
		}
		return strings.Join(list, ", ")
	}
	here, last := j.Stops[v.StopAt(a.Cell)].Name, len(calls)-1
	switch minutes := j.anchor.plan[a.Row].Cells[a.Cell].Epsilon; {
	case a.Kind == plan.Hold && minutes < 0:
		return fmt.Sprintf("cut the stop at %s by %d min", here, -minutes)
	case a.Kind == plan.Hold:
		return fmt.Sprintf("wait %d min at %s", minutes, here)
	case a.Kind == plan.Skip:
		return "skip " + here
	case a.Kind == plan.Serve && int(calls[i+1].Slot) < len(v.Calls):
		return fmt.Sprintf("after %s, call at %s, then rejoin the route at %s", names(calls[i-1]), here, names(calls[i+1]))
	case a.Kind == plan.Serve:
		return fmt.Sprintf("after %s, call at %s", names(calls[i-1]), here)
	case a.Kind == plan.Reorder:
		return fmt.Sprintf("after %s, call in this order: %s", names(calls[i-1]), names(calls[i:lastOutOfTurn(calls, len(v.Calls))+1]...))
	case last == 1:
		return fmt.Sprintf("run non-stop from %s to %s", here, names(calls[last]))
	}
	return fmt.Sprintf("run from %s to %s, calling at %s", here, names(calls[last]), names(calls[1:last]...))
}

// lastOutOfTurn returns the last of a run's own calls that comes after a later one.
func lastOutOfTurn(calls []assign.Call, own int) (last int) {
	var furthest int16
	for i, c := range calls {
		if c.Slot < furthest {
			last = i
		} else if int(c.Slot) < own {
			furthest = c.Slot
		}
	}
	return last
}
