package jobs

import (
	"sync"
	"time"
)

// unattendedLimit is how long an attended job goes on with nobody following it. A client that is alive is back well within that.
const unattendedLimit = 5 * time.Second

// followers counts those who follow a job's events. Its zero value only counts.
type followers struct {
	mu    sync.Mutex
	count int
	timer *time.Timer // runs while there are none; nil unless the job is attended
}

// whenAllHaveLeft calls a function if there is no follower for a while, from now on.
func (f *followers) whenAllHaveLeft(call func()) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.timer = time.AfterFunc(unattendedLimit, call)
}

func (f *followers) add(n int) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.count += n
	switch {
	case f.timer == nil:
	case f.count > 0:
		f.timer.Stop()
	default:
		f.timer.Reset(unattendedLimit)
	}
}

// Follow counts the caller as following the job, until it leaves.
func (j *Job) Follow() (leave func()) {
	j.followers.add(1)
	return func() { j.followers.add(-1) }
}

// stopIfUnattended ends the search of an attended job whose client has gone. It is called before anybody can find the job.
func (m *Manager) stopIfUnattended(j *Job) {
	if !j.snapshot().Attended {
		return
	}
	j.followers.whenAllHaveLeft(func() {
		if !j.snapshot().Status.State.Over() {
			m.node.Log.Warn("stopping a job whose client has gone", "job", j.id)
			j.Stop()
		}
	})
}
