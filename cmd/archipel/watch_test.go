//go:build unix

package main

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	rt "github.com/MobilityData/gtfs-realtime-bindings/golang/gtfs"
	"google.golang.org/protobuf/proto"

	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/testenv"
	"github.com/archipel/archipel/internal/testenv/clustertest"
	"github.com/archipel/archipel/internal/testenv/replay"
)

func TestWatchFollowsIncidents(t *testing.T) { replayIncidents(t) }

func TestWatchPlansOnACoordinator(t *testing.T) {
	address := "127.0.0.1:" + clustertest.FreePort(t)
	clustertest.Start(t, nil, testenv.Archipel(t), "coordinator", "--listen", address).Await("msg=listening")
	replayIncidents(t, "--coordinator", "http://"+address)
}

func replayIncidents(t *testing.T, flags ...string) {
	t.Run("orders", func(t *testing.T) { replayCancellation(t, flags...) })
	t.Run("no limit on orders", func(t *testing.T) { replayDelay(t, append(flags, "--max-orders=unlimited")...) })
}

// startWatch watches the live example from 08:00, and returns the folder of its plans too.
func startWatch(t *testing.T, flags ...string) (server *replay.Server, watch terminal, out string) {
	server, out = replay.Start(t), t.TempDir()
	t.Setenv("REALTIME_HOST", server.Host)
	server.Serve("08:00")
	watch = onTerminal(t, append([]string{
		"watch", testenv.Root("examples", "live.yaml"), "--out", out, "--interval=50ms", "--generations=50", "--seed=1", noHurry,
	}, flags...)...)
	watch.await("Watching")
	return server, watch, out
}

// replayCancellation watches a tram that is cancelled, a second incident, and the end of both.
func replayCancellation(t *testing.T, flags ...string) {
	server, watch, out := startWatch(t, flags...)
	server.Serve("08:01", replay.Cancelled("T-north", "08:26"))
	watch.await("cancelled", "Wrote")
	if first := planIn(t, out); len(first.Orders) == 0 || first.Street.Gain <= 0 {
		t.Fatalf("%d orders gain %+v", len(first.Orders), first.Street)
	}

	server.Serve("08:02", replay.Cancelled("T-north", "08:26"), replay.Cancelled("2-south", "08:22"))
	watch.await("cancelled", "Kept orders", "Wrote")

	standing := planIn(t, out)
	server.Serve("08:03")
	watch.await("has become empty")
	awaitTimestamp(t, out, "08:03")
	if now := planIn(t, out); now.Now != standing.Now {
		t.Errorf("one empty feed gave a plan for %s", now.Now)
	}

	server.Serve("08:08")
	watch.await("No disturbance is left", "Withdrawn orders", "Wrote")
	if calm := planIn(t, out); len(calm.Orders) > 0 {
		t.Errorf("with no disturbance, these orders stand: %+v", calm.Orders)
	}
	watch.interrupt()
}

// replayDelay watches a delay that grows, a source that fails, and a recovery.
func replayDelay(t *testing.T, flags ...string) {
	server, watch, out := startWatch(t, flags...)
	server.Serve("08:01", replay.Late("1-east", "08:20", 5))
	watch.await("is 5 min late", "Wrote")
	first := planIn(t, out)
	if first.Now != "08:01:00" || first.Gain <= 0 {
		t.Fatalf("the first plan is for %s, with a gain of %.0f", first.Now, first.Gain)
	}

	server.Serve("08:03", replay.Late("1-east", "08:20", 8), replay.Cancelled("T-north", "08:26"))
	watch.await("cancelled", "is 8 min late", "Orders since the earlier plan: ", "Wrote")
	worse := planIn(t, out)
	if kept := slices.ContainsFunc(worse.Instructions, func(in plan.Instruction) bool { return in.Given }); !kept || worse.Damage <= first.Damage {
		t.Errorf("the damage went from %.0f to %.0f; an instruction was kept: %t", first.Damage, worse.Damage, kept)
	}

	server.Fail()
	watch.await("503")
	server.Serve("07:30")
	watch.await("stale")
	if standing := planIn(t, out); standing.Now != worse.Now {
		t.Errorf("during the outage the plan became one for %s", standing.Now)
	}

	server.Serve("08:50", replay.Late("1-east", "08:50", 0))
	watch.await("No disturbance is left", "Wrote", "again")
	if calm := planIn(t, out); calm.Now != "08:50:00" || calm.Damage != 0 {
		t.Errorf("the last plan is for %s, with a damage of %.0f", calm.Now, calm.Damage)
	}
	watch.interrupt()
}

// awaitTimestamp waits until the trip updates in a folder are as of a time, or later.
func awaitTimestamp(t *testing.T, out, clock string) {
	for poll := time.Tick(10 * time.Millisecond); ; <-poll {
		var message rt.FeedMessage
		data, err := os.ReadFile(filepath.Join(out, "trip-updates.pb"))
		if err := cmp.Or(err, proto.Unmarshal(data, &message)); err != nil {
			t.Fatal(err)
		}
		if int64(message.Header.GetTimestamp()) >= replay.At(clock).Unix() {
			return
		}
	}
}
