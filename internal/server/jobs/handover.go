package jobs

import (
	"time"

	"github.com/archipel/archipel/internal/cluster/memory"
)

// handoverTime is how long a job of the desk keeps its memory after its end. The desk needs some
// to read the plan, and a job that is queued would otherwise take it and hold up the orders.
const handoverTime = 2 * time.Second

// releaseRoom gives back the memory of a job that is over, or keeps it a moment for InheritClaim.
func (j *Job) releaseRoom(isDone bool) {
	claim := j.room.claim
	j.room = room{}
	if !isDone || j.bequest == nil {
		claim.Release()
		return
	}
	j.bequest <- claim
	time.AfterFunc(handoverTime, func() { j.InheritClaim().Release() })
}

// InheritClaim returns the claim of a job from SubmitSource that has just been done, or else nil.
func (j *Job) InheritClaim() *memory.Claim {
	select {
	case claim := <-j.bequest:
		return claim
	default:
		return nil
	}
}
