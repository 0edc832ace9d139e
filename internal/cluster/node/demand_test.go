package node

import (
	"io"
	"testing"

	"github.com/archipel/archipel/config"
	"github.com/archipel/archipel/internal/cluster/gossip"
)

func TestWantedIslandsGrowWithWhatFindsNoRoom(t *testing.T) {
	n, err := Start(config.Default(), gossip.Coordinator, io.Discard)
	if err != nil {
		t.Fatal(err)
	}
	m := n.Metrics
	want := func(islands int64, when string) {
		if got := m.demand.wantedIslands(); got != islands {
			t.Errorf("%s, %d islands are wanted and not %d", when, got, islands)
		}
	}
	endJob := m.CountLiveJob(10)
	want(10, "with one job")
	endLeftOut := m.CountLeftOut(1000)
	want(20, "with many left out")
	endQueued := m.CountQueuedJob()
	m.CountRefusedJob()
	want(40, "with one job queued and one refused")
	endJob()
	endLeftOut()
	endQueued()
	want(1, "with only the refusal")
}
