//go:build unix

package clustertest

import (
	"flag"
	"fmt"
	"strconv"
	"testing"
	"time"

	"github.com/archipel/archipel/internal/server/jobs"
	"github.com/archipel/archipel/internal/testenv"
)

var (
	benchScenario = flag.String("scenario", "", "absolute path of the benchmarks' scenario; by default the demo city")
	benchLimit    = flag.Duration("limit", 10*time.Second, "time limit of each search in BenchmarkTwoWorkers and BenchmarkDesk")
)

// benchCluster sets no limit on orders, so that every evaluation is the same work: one forecast.
func benchCluster(b *testing.B, workers int) *cluster {
	b.Setenv("ARCHIPEL_SEARCH_MAX_ORDERS", "unlimited")
	c := newCluster(b, 0, workers)
	if *benchScenario != "" {
		c.scenario = *benchScenario
	}
	return c
}

// BenchmarkTwoWorkers compares the evaluations of two workers through Redis
// with those of two islands in one process, under the same time limit.
func BenchmarkTwoWorkers(b *testing.B) {
	c := benchCluster(b, 2)
	var here, there, hereSeconds, thereSeconds float64
	for seed := 1; b.Loop(); seed++ {
		local := startSolve(b, nil, c.scenario, *benchLimit, "--seed", strconv.Itoa(seed), "--islands", "2").plan().Search
		remote := startSolve(b, nil, c.scenario, *benchLimit, "--seed", strconv.Itoa(seed), "--coordinator", c.coordinator.url).plan().Search
		here, hereSeconds = here+float64(local.Evaluations), hereSeconds+local.Seconds
		there, thereSeconds = there+float64(remote.Evaluations), thereSeconds+remote.Seconds
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(here/hereSeconds, "local-evaluations/s")
	b.ReportMetric(there/thereSeconds, "cluster-evaluations/s")
	b.ReportMetric(100*there/here, "%-of-local-evaluations")
}

// BenchmarkRedisLoad measures what each worker asks of Redis during a job. Its
// generations are light, so that workers short of processors still migrate on time.
func BenchmarkRedisLoad(b *testing.B) {
	b.Setenv("GOMAXPROCS", "1")
	for _, workers := range []int{4, 16, 64} {
		b.Run(fmt.Sprint(workers, "-workers"), func(b *testing.B) {
			c, binary := benchCluster(b, 0), archipel(b)
			for range workers { // Redis and the coordinator would have machines of their own
				startNode(b, nil, testenv.Tool(b, "nice"), "-n", "19", binary, "worker", "--redis", c.redis.URL())
			}
			Eventually(b, "the workers are members", func() bool { return len(c.members()) == workers })
			r := startSolve(b, nil, c.scenario, 10*time.Minute, "--mode", "paper", "--population", "4", "--generations", "1000000000", "--coordinator", c.coordinator.url)
			c.await("every worker has reported", func(s jobs.Status) bool { return s.Islands >= workers })
			before, start := c.redisCounters(), time.Now()
			for b.Loop() {
				time.Sleep(time.Second)
			}
			after, each := c.redisCounters(), time.Since(start).Seconds()*float64(workers)
			b.ReportMetric(0, "ns/op")
			b.ReportMetric((after.commands-before.commands)/each, "commands/worker/s")
			b.ReportMetric((after.bytes-before.bytes)/each, "bytes/worker/s")
			b.ReportMetric((after.cpu-before.cpu)/each*1e6, "redis-µs/worker/s")
			r.interrupt().Wait()
		})
	}
}

type counters struct{ commands, bytes, cpu float64 }

func (c *cluster) redisCounters() counters {
	info := c.redis.Client.InfoMap(c.t.Context(), "all")
	number := func(section, key string) float64 {
		n, err := strconv.ParseFloat(info.Item(section, key), 64)
		must(c.t, err)
		return n
	}
	return counters{
		number("Stats", "total_commands_processed"),
		number("Stats", "total_net_input_bytes") + number("Stats", "total_net_output_bytes"),
		number("CPU", "used_cpu_sys") + number("CPU", "used_cpu_user"),
	}
}
