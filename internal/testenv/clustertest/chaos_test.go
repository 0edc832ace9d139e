//go:build unix

package clustertest

import (
	"context"
	"math/rand/v2"
	"net/http"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/redis/go-redis/v9"

	"github.com/archipel/archipel/internal/cluster/wire"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/testenv"
	"github.com/archipel/archipel/migration"
)

// chaos is a cluster with two coordinators, and every way to break it. It is for one goroutine.
type chaos struct {
	*cluster
	rng           *rand.Rand
	longestOutage time.Duration

	coordinators [2]*node // at addresses that never change
	// survivor is only ever frozen or cut off, so that a leak in it would show. victim is killed too.
	survivor, victim *node
	// The nodes reach Redis through primary, and the survivor reaches that through link.
	primary, link *Proxy
	spareRedis    *Redis
	// The binaries of a worker with another wire format, and of one whose islands panic.
	foreign, panicking string

	takeovers []takeover
	clients   [2]atomic.Pointer[run] // the last of each; these alone are shared with other goroutines
}

// takeover is the time from a signal to the leader until another coordinator leads, and until its desk is open.
type takeover struct {
	signal             syscall.Signal
	from, leads, opens time.Time
}

func newChaos(t *testing.T, seed uint64, longestOutage time.Duration) *chaos {
	c := &chaos{cluster: &cluster{t: t, redis: StartRedis(t), scenario: demoCity(t)}, rng: rand.New(rand.NewPCG(seed, 0)), longestOutage: longestOutage}
	c.foreign = archipelWithOtherVersions(t, `"%d.%d"`, `"9%d.%d"`)
	c.panicking = archipelWith(t, testenv.Root("internal", "cluster", "worker", "outbox.go"),
		"	s.report = r\n", "	if r.Evaluations > 0 {\n		panic(\"planted by the soak\")\n	}\n	s.report = r\n")
	c.spareRedis, c.primary = StartRedis(t), StartProxy(t, c.redis.Address())
	c.link = StartProxy(t, c.primary.Address)
	for i := range c.coordinators {
		c.coordinators[i] = c.startAt(c.primary, archipel(t), "coordinator", "--listen", "127.0.0.1:"+FreePort(t), "--network", c.scenario)
	}
	c.survivor, c.victim = c.startAt(c.link, archipel(t), "worker"), c.startAt(c.primary, archipel(t), "worker")
	c.settle()
	return c
}

func (c *chaos) startAt(redis *Proxy, binary string, args ...string) *node {
	return startNode(c.t, nil, binary, append(args, "--islands", "1", "--redis", "redis://"+redis.Address)...)
}

// settle waits until one coordinator has the lease and the other stands by, and returns them.
func (c *chaos) settle() (leader, standby *node) {
	s := c.store()
	defer s.Close()
	Eventually(c.t, "one coordinator leads", func() bool {
		lease, _ := s.Lease(c.t.Context(), time.Second)
		leader, standby = c.coordinators[0], c.coordinators[1]
		if !strings.HasPrefix(lease.Holder, leader.name) {
			leader, standby = standby, leader
		}
		ready, _ := standby.get("/readyz")
		return strings.HasPrefix(lease.Holder, leader.name) && ready == http.StatusOK && standby.metric("archipel_leader") == 0
	})
	return leader, standby
}

func (c *chaos) outage() {
	time.Sleep(c.longestOutage/20 + time.Duration(c.rng.Int64N(int64(c.longestOutage))))
}

func (c *chaos) freeze(p *Process) {
	p.Signal(syscall.SIGSTOP)
	c.outage()
	p.Signal(syscall.SIGCONT)
}

func (c *chaos) end(n *node, signal syscall.Signal) {
	n.Signal(signal)
	c.outage()
	n.Wait()
	n.restart()
}

// visit runs one more worker for a while.
func (c *chaos) visit(binary string, flags ...string) {
	w := c.startAt(c.primary, binary, append([]string{"worker"}, flags...)...)
	w.mayPanic = binary == c.panicking
	c.outage()
	w.Signal(syscall.SIGTERM)
	if status := w.Wait(); status != 0 {
		c.t.Errorf("a visiting worker ended with status %d", status)
	}
}

type fault struct {
	name  string
	cause func()
}

// faults lists the kinds that the soak causes. Each returns once it has been put right.
func (c *chaos) faults() []fault {
	return []fault{
		{"worker killed", func() { c.end(c.victim, syscall.SIGKILL) }},
		{"worker stopped", func() { c.end(c.victim, syscall.SIGTERM) }},
		{"worker frozen", func() { c.freeze(c.survivor.Process) }},
		{"worker cut off", func() {
			c.link.Cut.Store(true)
			c.outage()
			c.link.Cut.Store(false)
		}},
		{"no worker", func() {
			c.victim.Kill()
			c.freeze(c.survivor.Process)
			c.victim.restart()
		}},
		{"worker of another format", func() { c.visit(c.foreign) }},
		{"worker with too little memory", func() { c.visit(archipel(c.t), "--memory", "64MiB") }},
		{"worker that panics", func() { c.visit(c.panicking) }},
		{"bad migrants and reports", c.sendLies},
		{"Redis frozen", func() { c.freeze(c.redis.Process) }},
		{"Redis down, and back empty", func() {
			c.redis.Kill()
			c.outage()
			c.redis.Restart()
			c.outliveJobs()
		}},
		{"Redis full", func() {
			c.redis.LimitMemory(1)
			c.outage()
			c.redis.LimitMemory(0)
			c.outliveJobs()
		}},
		{"Redis demoted", c.failOver},
		{"standby killed", func() {
			_, standby := c.settle()
			c.end(standby, syscall.SIGKILL)
		}},
		{"leader killed", func() { c.depose(syscall.SIGKILL) }},
		{"leader frozen", func() { c.depose(syscall.SIGSTOP) }},
		{"leader stopped", func() { c.depose(syscall.SIGTERM) }},
		{"leader restarted at once", func() {
			leader, _ := c.settle()
			from := time.Now()
			leader.restart()
			c.settle()
			c.takeovers = append(c.takeovers, takeover{from: from, leads: time.Now(), opens: time.Now()})
		}},
	}
}

// failOver moves the address to a server that has none of the data, as if replication had lagged as far as it can.
func (c *chaos) failOver() {
	c.spareRedis.Restart()
	c.redis.Demote()
	c.outage()
	c.redis, c.spareRedis = c.spareRedis, c.redis
	c.primary.PointAt(c.redis.Address())
	c.outliveJobs()
}

// outliveJobs waits for the jobs that Redis may lack. If their coordinator died too, nothing would have their best plans.
func (c *chaos) outliveJobs() {
	c.settle()
	for _, r := range []*run{c.clients[0].Load(), c.clients[1].Load()} {
		if r != nil {
			<-r.exited
		}
	}
}

func (c *chaos) depose(signal syscall.Signal) {
	leader, standby := c.settle()
	over := takeover{signal: signal, from: time.Now()}
	leader.Signal(signal)
	standby.awaitLeading()
	over.leads = time.Now()
	(&desk{node: standby}).awaitOpen()
	over.opens = time.Now()
	c.takeovers = append(c.takeovers, over)
	if signal == syscall.SIGSTOP {
		leader.Signal(syscall.SIGCONT)
	} else {
		leader.Wait()
		leader.restart()
	}
}

// sendLies gives each live job migrants and reports that are corrupt, foreign or falsely scored.
func (c *chaos) sendLies() {
	const falseGain = 1e12
	s, ctx := c.store(), c.t.Context()
	defer s.Close()
	live, _ := s.WatchOffers().Next(ctx, 0)
	for _, id := range live {
		saved, _ := s.Load(ctx, id)
		lies := []migration.Migrant{{From: "x/0", Genes: []byte("\xff\xff\xff\xffnoise")}, {From: "x/0", Gain: falseGain, Genes: saved.Best}}
		_ = s.Mailbox(id, "x", nil).Post(ctx, []string{c.survivor.name, c.victim.name}, lies)
		for _, v := range wire.Versions() {
			_ = s.Report(ctx, id, v, []plan.IslandReport{
				{Worker: "x", Island: "x/0", Gain: falseGain, Genes: saved.Best}, {Worker: "x", Island: "x/1", Gain: falseGain, Genes: lies[0].Genes},
			})
		}
		for _, key := range c.redis.Client.Keys(ctx, "*"+id+":reports").Val() {
			for _, frame := range [][]byte{[]byte("noise"), wire.EncodeReports("another job", wire.VehicleVersion, nil)} {
				c.redis.Client.XAdd(ctx, &redis.XAddArgs{Stream: key, NoMkStream: true, Values: []any{"f", frame}})
			}
		}
	}
}

// breakThings causes the faults, in a new order each time round, until it is told to stop and each has had its turn. It counts them.
func (c *chaos) breakThings(stop context.Context) (count int) {
	for faults := c.faults(); ; {
		c.rng.Shuffle(len(faults), func(i, j int) { faults[i], faults[j] = faults[j], faults[i] })
		for _, f := range faults {
			if stop.Err() != nil && count >= len(faults) {
				return count
			}
			c.outage()
			c.t.Logf("%s %s", time.Now().Format("15:04:05.000"), f.name)
			f.cause()
			c.settle()
			select {
			case <-c.survivor.exited:
				c.t.Fatalf("a worker has ended by itself: %v", c.survivor.cmd.ProcessState)
			default:
			}
			count++
		}
	}
}
