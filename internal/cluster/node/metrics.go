package node

import (
	"net/http"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promauto"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/archipel/archipel/internal/cluster/gossip"
)

// Metrics are one node's. A worker counts what its own islands do, and a
// coordinator what all the islands of its jobs do.
type Metrics struct {
	http.Handler

	BestGain                          prometheus.Gauge
	JobsDone, JobsFailed, JobsRefused prometheus.Counter
	FramesDropped                     prometheus.Counter
	Lateness                          prometheus.Histogram

	streetGain                     *prometheus.GaugeVec // it has no labels; a vector can be empty
	demand                         *demand
	deskUnsaved                    prometheus.Gauge
	evaluations, accepted, dropped prometheus.Counter
}

// newMetrics returns the metrics of a node, some of which are read on demand.
func newMetrics(n *Node) *Metrics {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	with := promauto.With(prometheus.WrapRegistererWithPrefix("archipel_", registry))
	gauge := func(name, help string) prometheus.Gauge {
		return with.NewGauge(prometheus.GaugeOpts{Name: name, Help: help})
	}
	counter := func(name, help string) prometheus.Counter {
		return with.NewCounter(prometheus.CounterOpts{Name: name, Help: help})
	}
	onDemand := func(name, help string, value func() int64) {
		with.NewGaugeFunc(prometheus.GaugeOpts{Name: name, Help: help}, func() float64 { return float64(value()) })
	}
	flag := func(name, help string, isSet func() bool) {
		onDemand(name, help, func() int64 { return oneIf(isSet()) })
	}
	onDemand("members", "Nodes that are alive, this one included.", func() int64 { return int64(len(n.Members())) })
	flag("redis_up", "1 if Redis answers, and is the primary.", func() bool { return n.Store != nil && n.Store.Err() == nil })
	flag("redis_full", "1 if Redis has just refused a write for want of room.", func() bool { return n.Store != nil && n.Store.IsFull() })
	flag("leader", "1 on a coordinator that runs the jobs and the desk, and 0 on a standby or a worker.", func() bool { return n.Role == gossip.Coordinator && !n.standsBy.Load() })
	migrants := with.NewCounterVec(prometheus.CounterOpts{Name: "migrants_total", Help: "Migrants that reached an island, by what became of them."}, []string{"result"})
	jobs := with.NewCounterVec(prometheus.CounterOpts{Name: "jobs_total", Help: "Jobs, by how they ended."}, []string{"result"})
	onDemand("memory_capacity_bytes", "Memory that this node's work may claim.", n.Memory.Capacity)
	onDemand("memory_claimed_bytes", "Memory that its work and its data have claimed, by estimate.", n.Memory.Claimed)
	demand := new(demand)
	demand.register(onDemand)
	return &Metrics{
		demand:      demand,
		Handler:     promhttp.HandlerFor(registry, promhttp.HandlerOpts{}),
		BestGain:    gauge("best_gain", "Gain on the forecast of the best plan of the job that last reported, in passenger-minutes."),
		deskUnsaved: gauge("desk_unsaved", "1 while changes to networks or incidents cannot be saved."),
		streetGain: with.NewGaugeVec(prometheus.GaugeOpts{
			Name: "street_gain", Help: "Gain on the street of the job that was last done, in passenger-minutes; absent if it has none.",
		}, nil),
		JobsDone:      jobs.WithLabelValues("done"),
		JobsFailed:    jobs.WithLabelValues("failed"),
		JobsRefused:   jobs.WithLabelValues("refused"),
		FramesDropped: counter("frames_dropped_total", "Frames of migrants or reports that were corrupt or foreign."),
		Lateness: with.NewHistogram(prometheus.HistogramOpts{
			Name: "lateness_seconds", Help: "How long after its time limit each job ended; 0 if on time.",
			Buckets: []float64{0, 0.01, 0.05, 0.1, 0.25, 0.5, 1, 5, 30},
		}),
		evaluations: counter("evaluations_total", "Plans scored exactly."),
		accepted:    migrants.WithLabelValues("accepted"),
		dropped:     migrants.WithLabelValues("dropped"),
	}
}

// SetStreetGain records the street gain of a job that is done. With nil, the metric is left out.
func (m *Metrics) SetStreetGain(gain *float64) {
	if gain == nil {
		m.streetGain.Reset()
		return
	}
	m.streetGain.WithLabelValues().Set(*gain)
}

// SetDeskUnsaved records whether some change to a network or an incident cannot be saved.
func (m *Metrics) SetDeskUnsaved(isUnsaved bool) { m.deskUnsaved.Set(float64(oneIf(isUnsaved))) }

func oneIf(holds bool) int64 {
	if holds {
		return 1
	}
	return 0
}

// Totals are the running totals of an island or a job.
type Totals struct{ Evaluations, MigrantsAccepted, MigrantsDropped int }

// Advance adds to the metrics how far some totals have grown since they were last
// counted, and updates counted.
func (m *Metrics) Advance(counted *Totals, now Totals) {
	advance(m.evaluations, &counted.Evaluations, now.Evaluations)
	advance(m.accepted, &counted.MigrantsAccepted, now.MigrantsAccepted)
	advance(m.dropped, &counted.MigrantsDropped, now.MigrantsDropped)
}

func advance(c prometheus.Counter, counted *int, now int) {
	if now > *counted {
		c.Add(float64(now - *counted))
		*counted = now
	}
}
