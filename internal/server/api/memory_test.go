package api

import (
	"runtime"
	"testing"
	"time"

	"github.com/archipel/archipel/internal/cluster/memory"
	"github.com/archipel/archipel/internal/server/incidents"
	"github.com/archipel/archipel/internal/server/jobs"
)

// fillMemory claims all that the coordinator can free, for some time.
func (s *server) fillMemory(d time.Duration) *memory.Claim {
	runtime.GC() // so that garbage does not make room later
	budget := s.jobs.Memory()
	claim := budget.Queue(budget.Largest(), time.Now().Add(d))
	must(s.t, claim.Wait(s.t.Context()))
	return claim
}

func TestADeskWithNoMemoryFreeSendsOrdersAndQueuesItsSearch(t *testing.T) {
	s := newDesk(t, millbrook(t))
	d := s.open(atEight, lateBus).plans()
	d.gain()

	other := s.fillMemory(time.Minute)
	s.refuses(429, "no memory free", "POST /v1/desk/cost", opening(atEight, tramClosure))
	d.marks(1, incidents.Sent)
	if trips := tripsIn(s.feed("drill/trip-updates.pb")); len(trips) != 1 || d.Gain.Current {
		t.Errorf("the feed has %q, and the gain is %+v", trips, d.Gain)
	}
	d.does("POST /plans")
	check(t, "the job's state", want[jobs.Status](s, 200, "GET /v1/jobs/"+d.Plan.Job, "").State, "queued")

	other.Release()
	if gain := d.awaitsPlan().gain(); gain.Sent.Gain <= 0 {
		t.Errorf("once there is room, the gain is %+v", gain)
	}
	s.fillMemory(time.Hour)
	d.isRefused(429, "no memory free", "POST /plans")
}
