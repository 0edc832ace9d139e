package jobs

import (
	"slices"
	"testing"
	"time"

	"github.com/archipel/archipel/internal/cluster/store"
	"github.com/archipel/archipel/internal/plan"
)

func TestOnlyAWorkerThatFallsSilentAtWorkIsLost(t *testing.T) {
	var a attendance
	start := time.Now()
	seats := map[string]store.Seat{
		"alive": {Islands: 1, LeftOut: 1}, "crashed": {Islands: 2, LeftOut: 4}, "never-reported": {Islands: 1},
		"left": {Islands: 1, HasLeft: true}, "finished": {Islands: 1}, "sat-out": {LeftOut: 2},
	}
	a.noteSeats(seats, start)
	for worker, isDone := range map[string]bool{"alive": false, "crashed": false, "left": false, "finished": true, "old": false, "old-finished": true} {
		a.noteReport(plan.IslandReport{Worker: worker, Island: worker + "/1", Done: isDone}, start)
	}
	if lost := a.lost(); lost != nil || a.leftOut() != 7 {
		t.Errorf("at first %q are lost, and %d islands left out", lost, a.leftOut())
	}

	seats["alive"] = store.Seat{Islands: 1, LeftOut: 1, Beat: 1}
	a.noteSeats(seats, start.Add(lostAfter+time.Second))
	want := []string{
		"these workers were lost during the search, and only what they had reported counts: crashed, never-reported, old",
		"for want of memory, these workers sat out some or all of the search: sat-out",
		"for want of memory, these workers ran fewer islands: alive, crashed",
	}
	if got := a.warnings(); !slices.Equal(got, want) || a.leftOut() != 1 {
		t.Errorf("%d islands are left out, and the warnings are %q", a.leftOut(), got)
	}
}
