//go:build unix

package jobs

import (
	"context"
	"encoding/json"
	"io"
	"math"
	"os"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/archipel/archipel/config"
	"github.com/archipel/archipel/internal/cluster/gossip"
	"github.com/archipel/archipel/internal/cluster/node"
	"github.com/archipel/archipel/internal/cluster/store"
	"github.com/archipel/archipel/internal/cluster/worker"
	"github.com/archipel/archipel/internal/output"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/testenv"
	"github.com/archipel/archipel/internal/testenv/clustertest"
)

// putSample puts a stored job into Redis as its coordinator left it, and returns its id.
func putSample(t *testing.T, s *store.Store, folder string) string {
	read := func(name string) []byte {
		data, err := os.ReadFile(testenv.Root("testdata", "jobs", folder, name))
		must(t, err)
		return data
	}
	var r record
	var offer store.Offer
	must(t, json.Unmarshal(read("record.json"), &r))
	must(t, json.Unmarshal(read("offer.json"), &offer))
	job := store.Job{ID: r.Status.ID, Record: read("record.json"), Problem: read("problem.bin"), Best: read("best.bin")}
	must(t, s.Save(t.Context(), job, time.Hour, time.Hour))
	must(t, s.Offer(t.Context(), job.ID, offer, time.Hour))
	return job.ID
}

func runWorker(t *testing.T, s *store.Store) {
	c := config.Default()
	c.Search.Islands = 1
	n, err := node.Start(c, gossip.Worker, io.Discard)
	must(t, err)
	n.Store = s
	ctx, stop := context.WithCancel(t.Context())
	var running sync.WaitGroup
	running.Go(func() { worker.Run(ctx, n) })
	t.Cleanup(func() {
		stop()
		running.Wait()
	})
}

func planOf(t *testing.T, m *Manager, j *Job, without Omitted) (pl plan.Plan) {
	t.Helper()
	text, err := m.File(t.Context(), j, output.PlanName, without, "")
	must(t, err)
	must(t, json.Unmarshal(text, &pl))
	return pl
}

func TestARunningJobInEachStoredFormatIsFinished(t *testing.T) {
	for folder, want := range map[string]struct {
		savedGain float64
		maxOrders int
	}{"format1": {591, 0}, "format2": {537, 3}} {
		t.Run(folder, func(t *testing.T) {
			m := managerOn(t, clustertest.StartRedis(t))
			m.node.Islands = 0
			id := putSample(t, m.node.Store, folder)
			awaitRestored(t, m)
			j, err := m.Find(id)
			must(t, err)
			defer j.Stop()

			clustertest.Eventually(t, "the saved plan is scored", func() bool { return j.snapshot().Status.Gain > 0 })
			if got := planOf(t, m, j, Omitted{}).Gain; math.Abs(got-want.savedGain) > 1e-6 || j.snapshot().Search.MaxOrders != want.maxOrders {
				t.Errorf("it resumes at a gain of %v, with %+v", got, j.snapshot().Search)
			}
			runWorker(t, m.node.Store)
			clustertest.Eventually(t, "the worker reports", func() bool { return j.snapshot().Status.Evaluations > 0 })
			j.Stop()
			status, pl := j.Wait(t.Context()), planOf(t, m, j, Omitted{})
			if status.State != Done || len(pl.Search.Workers) != 1 {
				t.Fatalf("the job is %+v, and its search %+v", status, pl.Search)
			}
			text, err := m.File(t.Context(), j, output.PlanName, Omitted{}, "fr")
			must(t, err)
			var french plan.Plan
			must(t, json.Unmarshal(text, &french))
			// A busy machine may play too few days for the order to prove itself.
			if french.Gain != pl.Gain || len(pl.Orders) > 0 && !strings.HasPrefix(french.Orders[0].Action, "attendre") {
				t.Errorf("in French it gains %v, with %+v", french.Gain, french.Orders)
			}
			if folder != "format1" {
				return
			}
			if less := planOf(t, m, j, Omitted{Orders: []int{0}}); pl.Gain < want.savedGain-1e-6 || status.StreetGain != nil || less.Street != nil {
				t.Errorf("it gains %v; it has no day without the incident, yet street figures: %v, %+v", pl.Gain, status.StreetGain, less.Street)
			}
		})
	}
}
