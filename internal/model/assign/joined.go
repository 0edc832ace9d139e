package assign

import (
	"slices"

	"github.com/archipel/archipel/internal/model/timetable"
)

// joinedRuns keeps the calls of the runs between which passengers may stay on board. To the
// scans, each chain of such runs is one long run, which starts from the entry of the first.
type joinedRuns struct {
	calls undoSlice[[]timetable.TimedCall] // by run
	stale []int32                          // the first runs of the chains that have been set and not linked
}

func (j *joinedRuns) set(run int, first int32, calls []timetable.TimedCall) {
	j.calls.set(int32(run), slices.Clone(calls))
	if !slices.Contains(j.stale, first) {
		j.stale = append(j.stale, first)
	}
}

// linkJoined links each chain in which a run has been set.
func (a *Assignment) linkJoined() {
	for _, first := range a.joined.stale {
		var calls []timetable.TimedCall
		var nodes []node
		for run := int(first); ; run = a.Runs[run].Onward {
			junction := len(calls)
			for _, k := range a.joined.calls.at[run] {
				calls, nodes = append(calls, k), append(nodes, a.entries[run]+1+node(k.Slot))
			}
			if 0 < junction && junction < len(calls) {
				join(&calls[junction-1], &calls[junction])
			}
			if a.Runs[run].Onward == 0 {
				break
			}
		}
		a.link(int(first), calls, nodes)
	}
	a.joined.stale = a.joined.stale[:0]
}

// join makes one stop of a run's last call and the next run's first: people alight at the one, and
// board at the other. Those who stay on board have borne the vehicle's lateness already.
func join(last, first *timetable.TimedCall) {
	last.Departure, last.NoBoard, last.NoAlight, last.LostAt = last.Arrival, true, false, 0
	first.Arrival, first.NoAlight, first.LostBefore, first.LostAt = last.Arrival, true, 0, 0
}
