package jobs

import (
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/archipel/archipel/internal/cluster/memory"
	"github.com/archipel/archipel/internal/model/footprint"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/output"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/server/refusal"
)

// fill claims all of a manager's memory for some time.
func fill(m *Manager, d time.Duration) *memory.Claim {
	return m.Memory().Take(m.Memory().Largest(), time.Now().Add(d))
}

func submitSmall(t *testing.T, m *Manager, limit string) (*Job, error) {
	p := smallProblem(t)
	source := Source{Size: footprint.Of(p), Compile: func() (*problem.Problem, plan.GivenInstructions, error) { return p, plan.GivenInstructions{}, nil }}
	settings := map[string]string{"search.time_limit": limit, "search.generations": "2"}
	return m.SubmitSource(t.Context(), "small", settings, func() (Source, error) { return source, nil })
}

func awaitState(j *Job, want State) {
	for s, changed := j.Status(); s.State != want; s, changed = j.Status() {
		<-changed
	}
}

func TestAJobIsQueuedIfRoomComesInTimeAndOtherwiseRefused(t *testing.T) {
	m := testManager(t)
	other := fill(m, 10*time.Minute)
	_, err := submitSmall(t, m, "14m")
	if seconds := refusal.RetrySeconds(err); !errors.Is(err, refusal.ErrBusy) || seconds < 300 || seconds > 600 {
		t.Errorf("a job with too little time is to retry in %d s: %v", seconds, err)
	}
	j, err := submitSmall(t, m, "1h")
	must(t, err)
	if s, _ := j.Status(); s.State != Queued {
		t.Errorf("the job is %s", s.State)
	}
	if _, err := m.File(t.Context(), j, output.PlanName, Omitted{}, ""); !errors.Is(err, refusal.ErrConflict) {
		t.Errorf("asking for the plan of a queued job: %v", err)
	}
	other.Release()
	if s := j.Wait(t.Context()); s.State != Done || len(s.Incidents) == 0 {
		t.Errorf("the job is %+v", s)
	}
	j.InheritClaim().Release()

	fill(m, time.Minute)
	if _, err := m.File(t.Context(), j, output.PlanName, Omitted{}, "fr"); !errors.Is(err, refusal.ErrBusy) {
		t.Errorf("rendering the plan again with no room: %v", err)
	}
}

func TestAQueuedJobFailsIfItIsStoppedOrItsTimeRunsOut(t *testing.T) {
	m := testManager(t)
	other := fill(m, -time.Minute)
	stopped, err := submitSmall(t, m, "1h")
	must(t, err)
	stopped.Stop()
	if s := stopped.Wait(t.Context()); !strings.Contains(s.Error, "stopped while it waited") {
		t.Errorf("the stopped job is %+v", s)
	}
	late, err := submitSmall(t, m, "10ms")
	must(t, err)
	if s := late.Wait(t.Context()); !strings.Contains(s.Error, "its time ran out") {
		t.Errorf("the late job is %+v", s)
	}
	other.Release()
	if b := m.Memory(); b.Claimed() != b.Capacity()-b.Largest() {
		t.Errorf("%d bytes are still claimed", b.Claimed())
	}
}

func TestACoordinatorThatStopsLeavesAQueuedJobToBeSubmittedAgain(t *testing.T) {
	m := testManager(t)
	m.stopJanitor = func() {}
	fill(m, time.Minute)
	j, err := submitSmall(t, m, "1h")
	must(t, err)
	m.Close()
	if _, err := m.Find(j.id); !errors.Is(err, refusal.ErrUnknown) {
		t.Errorf("looking for the job: %v", err)
	}
}

func TestAResumedJobWaitsForRoomPastItsDeadline(t *testing.T) {
	m, p := testManager(t), smallProblem(t)
	encoded, err := p.MarshalBinary()
	must(t, err)
	other, r := fill(m, time.Hour), runningRecord("resumed", 2)
	r.Restarts = 1
	j := newJob(snapshot{record: r}, encoded, time.Now())
	m.countActive()
	m.launch(j, p)
	awaitState(j, Queued)
	other.Release()
	if s := j.Wait(t.Context()); s.State != Done {
		t.Errorf("the job is %+v", s)
	}
	if warnings := planOf(t, m, j, Omitted{}).Warnings; !strings.Contains(strings.Join(warnings, "\n"), "had to wait for a coordinator") {
		t.Errorf("the plan does not say why it is late: %q", warnings)
	}
}

func TestAJobThatCanNeverFitSaysWhatItTakes(t *testing.T) {
	m := testManager(t)
	size := footprint.Of(smallProblem(t))
	m.node.Memory = memory.NewBudget(memory.LimitFor(size.Scoring() - 10))
	if _, err := submitSmall(t, m, "1h"); !errors.Is(err, refusal.ErrInvalid) || !strings.Contains(err.Error(), "raise its --memory") {
		t.Errorf("a job that cannot be compiled: %v", err)
	}
	m.node.Memory = memory.NewBudget(memory.LimitFor(size.Scoring()))
	j, err := submitSmall(t, m, "1h")
	must(t, err)
	if s := j.Wait(t.Context()); !strings.Contains(s.Error, "raise its --memory") {
		t.Errorf("a job that cannot be run is %+v", s)
	}
}
