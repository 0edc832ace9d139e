package jobs

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strconv"
	"time"

	"github.com/archipel/archipel/internal/cluster/gossip"
	"github.com/archipel/archipel/internal/cluster/memory"
	"github.com/archipel/archipel/internal/model/footprint"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/server/refusal"
)

// room is a job's part of the coordinator's memory. Only the goroutine that prepares and runs the job uses it.
type room struct {
	claim   *memory.Claim // it may be waiting still; nil if there is none
	islands int           // that fit in it
	search  footprint.Search
	waited  time.Duration

	source  *Source          // of a job that was queued before it was compiled
	problem *problem.Problem // of a job that has yet to start; nil while it waits
}

var errStoppedInQueue = errors.New("it was stopped while it waited for the coordinator to have memory for it")

// IsWorthWaiting reports whether a job that starts at some time has enough of its limit left.
func IsWorthWaiting(start, deadline time.Time, limit time.Duration) bool {
	const leastShare = 3 // a third
	return deadline.Sub(start) >= limit/leastShare
}

// Memory returns the coordinator's budget.
func (m *Manager) Memory() *memory.Budget { return m.node.Memory }

// need returns what a job takes on the coordinator, by its number of islands there.
func (j *Job) need(size footprint.Size) func(islands int) int64 {
	population := j.snapshot().Search.Population
	return func(islands int) int64 { return size.Coordinator(islands, population, runtime.GOMAXPROCS(0)) }
}

// fewestIslands returns how many islands a job must have here. It needs none if workers can search it.
func (m *Manager) fewestIslands(need func(islands int) int64) int {
	hasWorkers := slices.ContainsFunc(m.node.Members(), func(n gossip.Member) bool { return n.Role == gossip.Worker })
	if hasWorkers || m.node.Store != nil && need(1) > m.Memory().Largest() {
		return 0
	}
	return min(m.node.Islands, 1)
}

// reserve claims the memory to compile and run a new job, and reports whether it has to wait for it.
// It refuses a job that would have too little time left by then.
func (m *Manager) reserve(j *Job, size footprint.Size) (isQueued bool, err error) {
	need, budget := j.need(size), m.Memory()
	// The size is still rough, so only the compiled problem can show that it is too large to run.
	bytes := max(size.Scoring(), min(need(m.fewestIslands(need)), budget.Largest()))
	j.room.claim = budget.Take(bytes, j.deadline)
	if j.room.claim != nil {
		return false, nil
	}
	at, err := budget.RoomAt(bytes)
	if err != nil {
		return false, m.tooLarge(max(bytes, need(m.fewestIslands(need))))
	}
	if !IsWorthWaiting(at, j.deadline, j.snapshot().Search.TimeLimit) {
		m.node.Metrics.CountRefusedJob()
		m.node.Log.Warn("refused a job for want of memory", "needs", memory.Text(bytes), "retry_after", refusal.SecondsUntil(at))
		return false, noRoomUntil(at)
	}
	j.room.claim = budget.Queue(bytes, j.deadline)
	return true, nil
}

// prepare returns a job's problem once there is room to solve it.
func (m *Manager) prepare(ctx context.Context, j *Job) (_ *problem.Problem, err error) {
	r := &j.room
	if source := r.source; source != nil {
		r.source = nil
		if err := m.awaitRoom(ctx, j); err != nil {
			return nil, err
		}
		r.problem, err = j.compile(*source)
		if err != nil {
			return nil, err
		}
	}
	size := footprint.Of(r.problem)
	need := j.need(size)
	fewest := m.fewestIslands(need)
	if r.claim == nil || !r.claim.Resize(need(fewest)) {
		if err := m.claimAnew(ctx, j, need(fewest)); err != nil {
			return nil, err
		}
	}
	r.islands, _ = r.claim.Fit(fewest, m.node.Islands, need)
	if r.islands < m.node.Islands {
		m.node.Log.Warn("running fewer islands for want of memory", "job", j.id, "islands", r.islands, "of", m.node.Islands)
	}
	r.search = size.Search(j.snapshot().Search.Population)
	j.update(func(s *snapshot) { s.Status.State = Searching })
	p := r.problem
	r.problem = nil
	return p, nil
}

// claimAnew finds room for a job that has been resumed, or is larger than it seemed. While it waits it
// holds neither a claim nor its problem, so that jobs cannot keep one another waiting.
func (m *Manager) claimAnew(ctx context.Context, j *Job, bytes int64) (err error) {
	r := &j.room
	r.claim.Release()
	r.claim = m.Memory().Take(bytes, j.deadline)
	if r.claim != nil {
		return nil
	}
	r.claim, r.problem = m.Memory().Queue(bytes, j.deadline), nil
	if err := m.awaitRoom(ctx, j); err != nil {
		return err
	}
	r.problem, err = m.decodeSaved(j.encoded)
	return err
}

// awaitRoom keeps a job queued until its claim is granted. A job that has been resumed has a plan to lose, so it
// waits however late that makes it. Any other gives up at its deadline, or when it is stopped.
func (m *Manager) awaitRoom(ctx context.Context, j *Job) error {
	ctx, cancel := context.WithDeadline(ctx, j.deadline)
	defer cancel()
	if j.snapshot().Restarts > 0 {
		ctx = context.WithoutCancel(ctx)
	}
	began, bytes := time.Now(), j.room.claim.Size()
	defer m.node.Metrics.CountQueuedJob()()
	m.node.Log.Info("job queued for want of memory", "job", j.id, "needs", memory.Text(bytes))
	j.update(func(s *snapshot) { s.Status.State = Queued })
	err := j.room.claim.Wait(ctx)
	j.room.waited += time.Since(began)
	switch {
	case errors.Is(err, memory.ErrTooLarge):
		return m.tooLarge(bytes)
	case errors.Is(err, context.DeadlineExceeded):
		return errors.New("its time ran out while it waited for the coordinator to have memory for it")
	case err != nil:
		return errStoppedInQueue
	}
	return nil
}

// Claim takes memory for a request that is answered in seconds. If there is none, it refuses the request.
func (m *Manager) Claim(bytes int64) (*memory.Claim, error) {
	const usualLength = 10 * time.Second
	if claim := m.Memory().Take(bytes, time.Now().Add(usualLength)); claim != nil {
		return claim, nil
	}
	at, err := m.Memory().RoomAt(bytes)
	if err != nil {
		return nil, m.tooLarge(bytes)
	}
	return nil, noRoomUntil(at)
}

// AwaitClaim is Claim for work in the background, which can wait.
func (m *Manager) AwaitClaim(ctx context.Context, bytes int64) (*memory.Claim, error) {
	claim := m.Memory().Queue(bytes, time.Now())
	err := claim.Wait(ctx)
	if errors.Is(err, memory.ErrTooLarge) {
		err = m.tooLarge(bytes)
	}
	return claim, err
}

func noRoomUntil(at time.Time) error {
	return refusal.Until(at, refusal.Say(refusal.ErrBusy, "desk.refusal.no_memory", "seconds", strconv.Itoa(refusal.SecondsUntil(at))))
}

func (m *Manager) tooLarge(bytes int64) error {
	b := m.Memory()
	kept := b.Capacity() - b.Largest()
	return refusal.Say(refusal.ErrInvalid, "desk.refusal.too_large",
		"needed", memory.Text(memory.LimitFor(bytes+kept)), "kept", memory.Text(kept), "limit", memory.Text(b.Limit()))
}

// warnings says what the want of memory on the coordinator has cost a job.
func (r *room) warnings(islands int) (warnings []string) {
	if waited := r.waited.Round(100 * time.Millisecond); waited > 0 {
		warnings = append(warnings, fmt.Sprintf("for want of memory on the coordinator, the job was queued for %v of its time", waited))
	}
	if r.islands < islands {
		warnings = append(warnings, fmt.Sprintf("for want of memory, the coordinator ran %d of its %d islands", r.islands, islands))
	}
	return warnings
}
