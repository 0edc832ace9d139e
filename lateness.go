package archipel

import (
	"math"
	"sync"
	"time"

	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/search/cores"
)

// overloaded is the slowdown from which a late answer also blames the machine.
const overloaded = 1.5

// timing is how a job kept its deadline.
type timing struct {
	limit     time.Duration
	hasWaited bool // for a coordinator
	// By how long after the deadline each step ended. It is negative for one that ended before.
	compiled, firstAnswer, solved time.Duration

	filesMade sync.Once
}

// noteLateness says in a plan by how much and why it is late, if it is, given the time that its files have taken.
func (t *timing) noteLateness(p *Plan, files time.Duration) {
	late := (t.solved + files).Round(time.Millisecond)
	if late <= 0 {
		return
	}
	slowdown := cores.Slowdown()
	p.SetLate(late, func(l language.Language) string {
		if slowdown < overloaded {
			return l.Say("warning.late", "cause", t.cause(l), "duration", l.Duration(late))
		}
		return l.Say("warning.late_overloaded", "cause", t.cause(l), "duration", l.Duration(late), "percent", l.Number(math.Ceil(100/slowdown)))
	})
}

// cause names the step during which the deadline passed.
func (t *timing) cause(l language.Language) string {
	switch {
	case t.firstAnswer > 0 && t.hasWaited:
		return l.Say("warning.slow_start")
	case t.compiled > 0:
		return l.Say("warning.slow_reading", "duration", l.Duration(t.limit+t.compiled), "limit", l.Duration(t.limit))
	case t.firstAnswer > 0:
		return l.Say("warning.slow_first_plan", "duration", l.Duration(t.limit+t.firstAnswer), "limit", l.Duration(t.limit))
	case t.solved > 0:
		return l.Say("warning.slow_finishing")
	}
	return l.Say("warning.slow_files")
}
