package jobs

import (
	"context"
	"time"

	"github.com/archipel/archipel/internal/cluster/node"
	"github.com/archipel/archipel/internal/plan"
)

// collect passes on the workers' reports on a job until ctx ends.
func (m *Manager) collect(ctx context.Context, id string, to chan<- plan.IslandReport, a *attendance) {
	const longestRead = 500 * time.Millisecond // a blocking read does not end with its context
	reader, latest := m.node.Store.Reports(id, m.node.BadFrameHandler(id)), latestReports{}
	for ctx.Err() == nil {
		reports, err := reader.Next(ctx, longestRead)
		if err != nil {
			node.Sleep(ctx, retryEvery)
		}
		for _, r := range latest.merge(reports) {
			a.noteReport(r, time.Now())
			select {
			case to <- r:
			case <-ctx.Done():
			}
		}
	}
}

// latestReports holds the latest report of each remote island, by name.
type latestReports map[string]plan.IslandReport

// merge takes in reports, which may be repeats and may leave out unchanged
// genes. It returns one whole report for each island that they concern.
func (latest latestReports) merge(reports []plan.IslandReport) map[string]plan.IslandReport {
	fresh := map[string]plan.IslandReport{}
	for _, r := range reports {
		last := latest[r.Island]
		if r.IsOlderThan(last) {
			continue
		}
		if r.Genes == nil {
			if r.Gain != last.Gain { // the frame with the new genes was lost
				r.Score, r.Days = last.Score, last.Days
			}
			r.Genes, r.Gain = last.Genes, last.Gain
		}
		latest[r.Island], fresh[r.Island] = r, r
	}
	return fresh
}
