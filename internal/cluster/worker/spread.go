package worker

import (
	"slices"

	"github.com/archipel/archipel/internal/cluster/gossip"
)

// Workers of one size that meet jobs in the same order would all run the first, and all sit out the
// last. So the jobs on offer are dealt out among the workers, and a worker that has no room
// for a job that it was dealt leaves others to make some. Each works this out by itself.

// dealtJobs returns the jobs of a worker, which has some place among all. Each job is dealt to one worker at least.
func dealtJobs(jobs []string, place, workers int) (dealt []string) {
	hands := min(len(jobs), workers)
	for i, id := range slices.Sorted(slices.Values(jobs)) {
		if i%hands == place%hands {
			dealt = append(dealt, id)
		}
	}
	return dealt
}

// makeWay leaves jobs that were dealt to other workers, if that makes room for one that was dealt to this.
func (w *worker) makeWay(live []string) {
	workers := slices.DeleteFunc(w.Members(), func(m gossip.Member) bool { return m.Role != gossip.Worker })
	place := slices.IndexFunc(workers, func(m gossip.Member) bool { return m.Name == w.Name })
	if place < 0 {
		return
	}
	// A job that has run out of time may still be listed.
	live = slices.DeleteFunc(slices.Clone(live), func(id string) bool { return w.jobs[id].hasRunOut() })
	free := w.Memory.Capacity() - w.Memory.Claimed()
	for _, part := range toLeave(w.jobs, dealtJobs(live, place, len(workers)), free) {
		if phase, _ := part.progress(); phase == running {
			w.Log.Info("leaving a job to other workers, to make room for another", "job", part.job)
		}
		part.yielded = true
		part.stop()
	}
}

// toLeave returns the jobs to leave so that a dealt one gets its room. Those that only wait are among
// them, since they could take that room. It returns none while room may yet come free by itself.
func toLeave(jobs map[string]*participation, dealt []string, free int64) []*participation {
	var wanted int64
	var waits, runs []*participation
	for id, part := range jobs {
		switch phase, size := part.progress(); {
		case part.hasEnded():
		case part.yielded || phase == starting:
			return nil
		case slices.Contains(dealt, id):
			if phase == waiting && (wanted == 0 || size < wanted) {
				wanted = size
			}
		case phase == waiting:
			waits = append(waits, part)
		case phase == running:
			runs = append(runs, part)
		}
	}
	if wanted == 0 {
		return nil
	}
	for i, part := range runs {
		_, size := part.progress()
		free += size
		if free >= wanted {
			return append(waits, runs[:i+1]...)
		}
	}
	return nil
}
