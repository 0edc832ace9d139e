package worker

import (
	"context"
	"sync"
	"time"

	"github.com/archipel/archipel/internal/cluster/store"
	"github.com/archipel/archipel/internal/guard"
)

// beatEvery is how often a worker tells the coordinator that it is still on a job.
const beatEvery = 500 * time.Millisecond

// seat tells the coordinator how many of this worker's islands run on a job, whether or not they have anything to report.
type seat struct {
	changed chan struct{} // signalled when current has been set
	ended   chan struct{} // closed once the last has been sent
	stop    context.CancelFunc

	mu      sync.Mutex
	current store.Seat
}

// takeSeat returns a seat with no islands, which the caller must leave.
func (w *worker) takeSeat(ctx context.Context, job string) *seat {
	s := &seat{changed: make(chan struct{}, 1), ended: make(chan struct{})}
	ctx = context.WithoutCancel(ctx) // the islands take a while to stop
	seated, stop := context.WithCancel(ctx)
	s.stop = stop
	guard.Go(func() {
		defer close(s.ended)
		for hasLeft := false; !hasLeft; {
			select {
			case <-seated.Done():
				hasLeft = true
			case <-s.changed:
			case <-time.After(beatEvery):
			}
			_ = w.Store.SetSeat(ctx, job, w.Name, s.next(hasLeft)) // the next beat tries again
		}
	}, w.PanicLogger(job, "telling the coordinator of its islands"))
	return s
}

func (s *seat) set(islands, leftOut int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.current.Islands, s.current.LeftOut = islands, leftOut
	select {
	case s.changed <- struct{}{}:
	default:
	}
}

func (s *seat) next(hasLeft bool) store.Seat {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.current.Beat++
	s.current.HasLeft = hasLeft
	return s.current
}

// leave returns once the coordinator has been told, or that has failed.
func (s *seat) leave() {
	s.stop()
	<-s.ended
}
