package worker

import (
	"slices"
	"testing"
)

func TestEveryJobIsDealtAndEveryWorkerHasOne(t *testing.T) {
	all := []string{"d", "a", "c", "b"}
	for count := 1; count <= len(all); count++ {
		for workers := 1; workers <= 6; workers++ {
			dealt := map[string]bool{}
			for place := range workers {
				hand := dealtJobs(all[:count], place, workers)
				if len(hand) == 0 {
					t.Errorf("worker %d of %d has none of %d jobs", place, workers, count)
				}
				for _, id := range hand {
					dealt[id] = true
				}
			}
			if len(dealt) != count {
				t.Errorf("%d workers are dealt %d of %d jobs", workers, len(dealt), count)
			}
		}
	}
}

func TestAWorkerLeavesJobsOnlyIfThatSeatsItsOwn(t *testing.T) {
	for name, c := range map[string]struct {
		own, other phase
		free       int64
		want       []string
	}{
		"it makes room":             {waiting, running, 40, []string{"other", "queued"}},
		"that would not be enough":  {waiting, running, 39, nil},
		"its own job runs":          {running, running, 40, nil},
		"its own job can never fit": {outside, running, 40, nil},
		"the other may yet shrink":  {waiting, starting, 40, nil},
	} {
		jobs := map[string]*participation{
			"own":    {job: "own", phase: c.own, size: 100},
			"other":  {job: "other", phase: c.other, size: 60},
			"queued": {job: "queued", phase: waiting, size: 60},
		}
		var left []string
		for _, part := range toLeave(jobs, []string{"own"}, c.free) {
			left = append(left, part.job)
		}
		if slices.Sort(left); !slices.Equal(left, c.want) {
			t.Errorf("%s: it leaves %q, want %q", name, left, c.want)
		}
	}
}
