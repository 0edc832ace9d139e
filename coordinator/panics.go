package coordinator

import (
	"fmt"

	"github.com/archipel/archipel/internal/guard"
	"github.com/archipel/archipel/internal/model/forecast"
)

// attempt runs a step without which the job can still answer, unless it has answered.
func (s *solver) attempt(what string, step func()) {
	if s.keeper.waiting.Err() != nil {
		return
	}
	if err := guard.Run(step); err != nil {
		s.judgeBroken = true
		s.notePanic(what, err)
	}
}

func (s *solver) notePanic(what string, err error) {
	s.warnings = append(s.warnings, fmt.Sprintf("%s failed, and the job went on with its best plan so far: %v", what, err))
	if s.Panicked != nil {
		s.Panicked(err)
	}
}

// replaceBrokenJudge makes a new judge if a panic may have damaged the last one.
func (s *solver) replaceBrokenJudge() {
	if s.judgeBroken {
		s.judge, s.judgeBroken = forecast.NewJudge(s.Problem), false
	}
}
