package cores

import (
	"math"
	"runtime"
	"testing"
	"testing/synctest"
	"time"
)

func TestAnIslandGivesWayToOtherJobs(t *testing.T) {
	all := runtime.GOMAXPROCS(0)
	for name, c := range map[string]struct {
		claimant       string
		cores          int
		patience, want time.Duration
	}{
		"until the release":        {"other", all, time.Hour, time.Second},
		"while its patience lasts": {"other", all, time.Second / 2, time.Second / 2},
		"not to its own":           {"own", all, time.Hour, 0},
		"not if a core is free":    {"other", all - 1, time.Hour, 0},
	} {
		synctest.Test(t, func(t *testing.T) {
			release, began := Claim(c.claimant, c.cores), time.Now()
			defer release()
			defer time.AfterFunc(time.Second, release).Stop()
			s := NewSearcher("own", c.patience)
			defer s.Close()
			s.GiveWay(nil)
			if paused := time.Since(began); paused < c.want || paused > c.want+pausePoll {
				t.Errorf("%s: it paused for %v, want %v", name, paused, c.want)
			}
		})
	}
}

func TestAPauseEndsWithTheSearch(t *testing.T) {
	defer Claim("other", runtime.GOMAXPROCS(0))()
	ended := make(chan struct{})
	close(ended)
	NewSearcher("own", math.MaxInt64).GiveWay(ended)
}

func TestTheMeterFollowsTheLoad(t *testing.T) {
	var m meter
	work := func(seconds, cores int, got time.Duration) float64 {
		for range seconds {
			m.advance(m.at.Add(time.Second), m.used+got, cores)
		}
		return m.slowdown()
	}
	if loaded := work(5, 2, time.Second/2); loaded < 3.7 || loaded > 4 {
		t.Errorf("with a quarter of two cores: %v", loaded)
	}
	if resting := work(5, 0, 0); resting < 3.7 || resting > 4 {
		t.Errorf("after a time with no work: %v", resting)
	}
	if idle := work(5, 2, 2*time.Second); idle != 1 {
		t.Errorf("with both cores: %v", idle)
	}
}
