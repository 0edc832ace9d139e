package jobs

import (
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

func TestAJobIsStoppedOnlyOnceAllItsFollowersHaveBeenGoneAWhile(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var isStopped atomic.Bool
		j := new(Job)
		j.followers.whenAllHaveLeft(func() { isStopped.Store(true) })
		after := func(wait time.Duration, want bool) {
			t.Helper()
			time.Sleep(wait)
			synctest.Wait()
			if isStopped.Load() != want {
				t.Fatalf("stopped: %v", !want)
			}
		}
		after(unattendedLimit-time.Second, false)
		leave, leaveToo := j.Follow(), j.Follow()
		leave()
		after(time.Hour, false)
		leaveToo()
		after(unattendedLimit-time.Second, false)
		j.Follow()() // as a client does that has lost its connection
		after(unattendedLimit-time.Second, false)
		after(time.Second, true)
	})
}
