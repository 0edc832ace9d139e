package output

import (
	"slices"
	"time"

	"github.com/archipel/archipel/internal/input"
	"github.com/archipel/archipel/internal/plan"
)

// Withdrawn lists the instructions of an earlier plan that were still to be
// carried out, and that the next one drops: their drivers must be told too. It
// is empty if there are none.
func Withdrawn(earlier, next *plan.Plan) string {
	standing := map[order]int{}
	for _, in := range next.Instructions {
		standing[orderOf(in)]++
	}
	var s summary
	for _, in := range earlier.Instructions {
		switch {
		case instant(earlier, in.Time).Before(committedUntil(next, earlier, in)):
		case standing[orderOf(in)] > 0:
			standing[orderOf(in)]--
		default:
			if s.text.Len() == 0 {
				s.line("")
				s.line("Withdrawn from the earlier plan")
			}
			s.line("    %s  %s: %s", clock(in.Time), in.Vehicle, in.Action)
		}
	}
	return s.text.String()
}

// order is what makes two instructions the same, or one an amendment of the other.
type order struct {
	vehicle, stop, run string
	kind               plan.Kind
}

func orderOf(in plan.Instruction) order {
	o := order{vehicle: in.Vehicle, stop: in.StopID, kind: in.Kind}
	if in.Kind == plan.Shuttle {
		o.run = in.Action
	}
	return o
}

// committedUntil returns the time before which the next plan cannot change what
// an instruction's vehicle does: its now, or the end of a detour under way.
func committedUntil(next, earlier *plan.Plan, in plan.Instruction) time.Time {
	i := slices.IndexFunc(next.Carried, func(c plan.Trip) bool {
		if in.Trip < 0 || in.Trip >= len(earlier.Trips) { // the file was edited
			return false
		}
		trip := earlier.Trips[in.Trip]
		return c.Vehicle == "" && c.TripID == trip.TripID && c.StartTime == trip.StartTime
	})
	now := instant(next, next.Now)
	if i < 0 {
		return now
	}
	calls := next.Carried[i].Calls
	return slices.MaxFunc([]time.Time{now, instant(next, calls[len(calls)-1].Arrival)}, time.Time.Compare)
}

// instant puts a plan's time on a scale that plans for different days share.
func instant(p *plan.Plan, at string) time.Time {
	day, _ := time.Parse(time.DateOnly, p.Date)
	t, _ := input.Clock(at)
	return day.Add(time.Duration(t) * time.Second)
}
