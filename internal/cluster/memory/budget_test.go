package memory

import (
	"context"
	"errors"
	"math"
	"runtime"
	"runtime/debug"
	"testing"
	"time"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

// budgetOf100 returns a budget of which 100 bytes may be claimed.
func budgetOf100() *Budget {
	b := NewBudget(0)
	b.capacity = 100
	return b
}

var never time.Time

func TestClaimsNeverExceedTheCapacity(t *testing.T) {
	b := budgetOf100()
	first := b.Take(60, never)
	if first == nil || b.Take(41, never) != nil {
		t.Fatal("60 should fit, and 41 more should not")
	}
	second := b.Take(10, never)
	tenEach := func(islands int) int64 { return 15 + 10*int64(islands) }
	if islands, ok := second.Fit(1, 8, tenEach); islands != 2 || !ok {
		t.Errorf("%d islands fit, want 2", islands)
	}
	if _, ok := second.Fit(3, 8, tenEach); ok || b.Claimed() != 95 {
		t.Errorf("after a failure %d are claimed, want 95", b.Claimed())
	}
	first.Release()
	first.Release()
	if first.Resize(1) || b.Claimed() != 35 {
		t.Errorf("after a release %d are claimed, want 35", b.Claimed())
	}
}

func TestRoomGoesToTheEarliestClaimThatFits(t *testing.T) {
	b := budgetOf100()
	running := b.Take(100, never)
	large, small, later := b.Queue(80, never), b.Queue(30, never), b.Queue(30, never)
	running.Resize(60)
	if large.isGranted() || !small.isGranted() || later.isGranted() {
		t.Fatal("only the first small claim should be granted")
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if err := later.Wait(ended); !errors.Is(err, context.Canceled) {
		t.Errorf("giving up: %v", err)
	}
	running.Release()
	small.Release()
	if err := large.Wait(t.Context()); err != nil || b.Claimed() != 80 {
		t.Errorf("%d are claimed: %v", b.Claimed(), err)
	}
}

func TestRoomAtCountsWorkThatRunsAndWaits(t *testing.T) {
	b, now := budgetOf100(), time.Now()
	in := func(minutes int) time.Time { return now.Add(time.Duration(minutes) * time.Minute) }
	b.Take(50, in(1))
	b.Take(30, in(3))
	b.Queue(40, in(2))
	for size, want := range map[int64]time.Time{30: in(1), 31: in(2), 70: in(2), 71: in(3), 100: in(3)} {
		if at, err := b.RoomAt(size); err != nil || !at.Equal(want) {
			t.Errorf("room for %d in %v, want %v: %v", size, at.Sub(now), want.Sub(now), err)
		}
	}
	if _, err := b.RoomAt(101); !errors.Is(err, ErrTooLarge) {
		t.Errorf("room for 101: %v", err)
	}
	if err := b.Queue(101, never).Wait(t.Context()); !errors.Is(err, ErrTooLarge) {
		t.Errorf("waiting for 101: %v", err)
	}
}

func TestACacheGivesWayOnlyIfThatMakesRoom(t *testing.T) {
	b := budgetOf100()
	b.Take(30, never)
	cache := b.Take(50, never)
	cache.Cache(cache.Release)
	if b.Take(71, never) != nil || b.Claimed() != 80 {
		t.Errorf("%d are claimed, want the cache to stay", b.Claimed())
	}
	if b.Take(70, never) == nil {
		t.Error("the cache did not give way")
	}
}

func TestKeptDataCountsUntilItIsCollected(t *testing.T) {
	b, data := budgetOf100(), new([64]byte)
	Keep(b, data, 70)
	if _, err := b.RoomAt(31); !errors.Is(err, ErrTooLarge) {
		t.Errorf("room beside the data: %v", err)
	}
	runtime.KeepAlive(data)
	if err := b.Queue(100, never).Wait(t.Context()); err != nil {
		t.Errorf("once the data is garbage: %v", err)
	}
}

func TestTheLimitIsTheGivenOneOrElseTheLowest(t *testing.T) {
	none := func() (uint64, error) { return 0, memlimit.ErrNoLimit }
	for _, c := range []struct{ got, want int64 }{
		{Limit(5), 5},
		{least(memlimit.Limit(2), memlimit.Limit(8)), 2},
		{least(memlimit.Limit(math.MaxUint64), memlimit.Limit(8)), 8},
		{least(none, memlimit.Limit(8)), 8},
		{least(none, none), unknownLimit},
	} {
		if c.got != c.want {
			t.Errorf("the limit is %d, want %d", c.got, c.want)
		}
	}
	for _, claims := range []int64{1, 12345678, 1 << 31} {
		if got := capacityOf(LimitFor(claims)); got < claims || got > claims+2 {
			t.Errorf("the limit for %d has room for %d", claims, got)
		}
	}
}

func TestTheEnvironmentOverridesTheCollectorsLimit(t *testing.T) {
	const limit, read = 1000 << 30, -1
	before := debug.SetMemoryLimit(read)
	defer debug.SetMemoryLimit(before)
	t.Setenv("GOMEMLIMIT", "1TiB")
	LimitCollector(limit)
	if got := debug.SetMemoryLimit(read); got != before {
		t.Errorf("with GOMEMLIMIT, the limit changed to %d", got)
	}
	t.Setenv("GOMEMLIMIT", "")
	LimitCollector(limit)
	if got := debug.SetMemoryLimit(read); got != 900<<30 {
		t.Errorf("the limit is %d", got)
	}
}
