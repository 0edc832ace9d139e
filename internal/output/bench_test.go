package output

import (
	"testing"
	"time"

	"github.com/archipel/archipel/config"
	"github.com/archipel/archipel/coordinator"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/read/scenario"
	"github.com/archipel/archipel/internal/testenv"
	"github.com/archipel/archipel/migration"
)

// BenchmarkWrite renders and writes the files of a short search, and sets that against the time kept for it.
func BenchmarkWrite(b *testing.B) {
	for _, name := range []string{"strasbourg-tram-closure", "mexico-three-closures"} {
		b.Run(name, func(b *testing.B) {
			check := func(err error) {
				if err != nil {
					b.Fatal(err)
				}
			}
			s, err := scenario.Load(b.Context(), testenv.Shared(b, "scenarios", name+".yaml"))
			check(err)
			p, err := problem.Compile(s, nil)
			check(err)
			c := config.Default()
			o, err := coordinator.Run(b.Context(), coordinator.Job{
				Problem: p, Search: c.Search, Migration: c.Migration, Islands: 1,
				Transport: migration.NewMemory(c.Migration.Topology, 1), Deadline: time.Now().Add(5 * time.Second),
			})
			check(err)
			var files []File
			for folder := b.TempDir(); b.Loop(); {
				files, err = Render(o)
				check(err)
				check(Write(folder, files))
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N)/float64(TimeToWrite(len(p.Runs), p.Atlas())), "of-time-kept")
			b.ReportMetric(float64(len(o.Plan.Instructions)), "instructions")
			for _, f := range files {
				if f.Name == ReportName {
					b.ReportMetric(float64(len(f.Data))/1e6, "report-MB")
				}
			}
		})
	}
}
