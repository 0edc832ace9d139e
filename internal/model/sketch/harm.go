package sketch

import (
	"github.com/archipel/archipel/internal/model/timetable"
	"github.com/archipel/archipel/internal/transit"
)

// harm works out what a plan costs the riders that its lines have with no plan, in passenger-seconds.
type harm struct {
	*Model
	delays   []seconds // by call: how much later than with no plan it is left; 0 if it is skipped
	onBoard  []float32 // by run: its part of the harm, apart from waiting
	isMoved  []bool    // by run
	moved    []int32   // the runs that isMoved marks, and perhaps others
	isListed []bool
}

func (m *Model) newHarm() *harm {
	runs := len(m.problem.Runs)
	return &harm{Model: m, delays: make([]seconds, len(m.calls)), onBoard: make([]float32, runs), isMoved: make([]bool, runs), isListed: make([]bool, runs)}
}

// retime takes in a run's times under the plan.
func (h *harm) retime(r int32, times []timetable.TimedCall, itinerary []timetable.Visit) {
	p, first, end := h.problem, h.first[r]+1, h.first[r+1]
	if first >= end {
		return
	}
	run, calls, usage := &p.Runs[r], h.calls[first:end], h.usage[first:end]
	clear(h.delays[first:end])
	var riding, skipping float32
	moved, last, lastIndex, load := len(times) != len(calls), -1, 0, h.usage[first-1].leaving
	for i, t := range times {
		slot := int(t.Slot)
		hold := float32(max(itinerary[i].Hold, 0)) * float32(transit.Minute)
		if slot >= len(calls) || slot <= last {
			riding += load * hold
			continue
		}
		arrives, leaves := max(0, t.Arrival-p.Now)-calls[slot].arrival, max(0, t.Departure-p.Now)-calls[slot].departure
		if last >= 0 {
			before := h.delays[int(first)+last]
			for skipped := last + 1; skipped < slot; skipped++ {
				skipping += h.skipLoss(run, calls[skipped].stop, &usage[skipped], times[lastIndex:i+1])
				load -= usage[skipped].alighted * max(0, load) / max(usage[skipped-1].leaving, 1e-3)
			}
			riding += load * float32(arrives-before)
		}
		u := &usage[slot]
		riding += (u.leaving - u.boarded) * (float32(leaves-arrives) + hold)
		h.delays[int(first)+slot], moved = leaves, moved || leaves != 0 || arrives != 0
		last, lastIndex, load = slot, i, u.leaving
	}
	h.onBoard[r], h.isMoved[r] = float32(p.Weights.Punctuality)*riding+skipFactor*skipping, moved
	if moved && !h.isListed[r] {
		h.isListed[r], h.moved = true, append(h.moved, r)
	}
}

// skipLoss returns what it costs the users of a call that the run makes some others instead.
func (h *harm) skipLoss(run *timetable.Run, skipped stop, u *usage, instead []timetable.TimedCall) float32 {
	if u.boarded+u.alighted == 0 {
		return 0
	}
	nearest := transit.Metres(never)
	for _, c := range instead {
		nearest = min(nearest, h.problem.Roads.Metres(skipped, run.Stop(int(c.Slot))))
	}
	boarders := u.boardersLoss
	if nearest <= transit.WalkRadius {
		boarders = min(boarders, u.boarded*float32(nearest))
	}
	return boarders + min(u.alightersLoss, u.alighted*walkFactor*float32(nearest))
}

// total returns the harm of the plan whose times it has been given.
func (h *harm) total() (sum float64) {
	kept, waiting := h.moved[:0], float32(0)
	for _, r := range h.moved {
		h.isListed[r] = h.isMoved[r]
		if !h.isMoved[r] {
			continue
		}
		kept, sum = append(kept, r), sum+float64(h.onBoard[r])
		for c := h.first[r] + 1; c < h.first[r+1]; c++ {
			u := &h.usage[c]
			if u.rate == 0 {
				continue
			}
			waiting += h.longerWait(u.before, c)
			if u.after != none && !h.isMoved[h.calls[u.after].run] {
				waiting += h.longerWait(c, u.after)
			}
		}
	}
	h.moved = kept
	return sum + h.problem.Weights.Regularity*waitFactor*float64(waiting)
}

// longerWait returns how much longer people wait between two calls at one stop. The first may be none.
// Those who come at random wait for half of the gap.
func (h *harm) longerWait(before, c int32) float32 {
	gap, wider := h.calls[c].departure, h.delays[c]
	if before != none {
		gap, wider = gap-h.calls[before].departure, wider-h.delays[before]
	}
	if wider == 0 || h.calls[c].departure-gap > h.problem.End-h.problem.Now+lastAppearance {
		return 0
	}
	return h.usage[c].rate * float32(wider) * float32(2*gap+wider) / 2
}
