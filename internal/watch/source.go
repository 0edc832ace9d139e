package watch

import (
	"context"
	"time"

	"github.com/archipel/archipel/internal/guard"
	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/read/realtime"
	"github.com/archipel/archipel/internal/read/scenario"
)

// source is one of a scenario's realtime sources.
type source struct {
	file scenario.File
	trust
	pending chan answer // of the request that is under way, or nil
}

type answer struct {
	message *realtime.Message
	err     error
}

// ask starts a request, which ends within the source's timeout.
func (s *source) ask(ctx context.Context, files scenario.Files) {
	file, pending := s.file, make(chan answer, 1)
	s.pending = pending
	go func() {
		var a answer
		defer func() { pending <- a }()
		defer guard.Recover(&a.err)
		content, err := files.Open(ctx, file)
		if err != nil {
			a.err = err
			return
		}
		defer content.Close()
		a.message, a.err = realtime.Read(file.String(), content)
	}()
}

// collect takes the answer to the request under way if it has come, or comes before waiting ends.
func (s *source) collect(waiting context.Context, now time.Time) (answered bool) {
	var a answer
	select {
	case a = <-s.pending:
	case <-waiting.Done():
		if len(s.pending) == 0 {
			return false
		}
		a = <-s.pending
	}
	s.pending = nil
	if a.err != nil {
		s.fail(a.err)
	} else {
		s.hear(a.message, now)
	}
	return true
}

// gather asks all sources at once, and waits for their answers, but no longer than patience.
// A slower answer is taken at a later poll.
func gather(ctx context.Context, sources []*source, files scenario.Files, patience time.Duration, now time.Time) {
	waiting, stop := context.WithTimeout(ctx, patience)
	defer stop()
	noWait, cancel := context.WithCancel(ctx)
	cancel()
	isHeard, isAsked := map[*source]bool{}, map[*source]bool{}
	for _, s := range sources {
		isHeard[s] = s.pending != nil && s.collect(noWait, now)
		if s.pending == nil {
			s.ask(ctx, files)
			isAsked[s] = true
		}
	}
	for _, s := range sources {
		answered := isAsked[s] && s.collect(waiting, now)
		if !answered && !isHeard[s] && s.fault == nil {
			s.fail(input.Errorf(s.file.String(), 0, "has not answered within %v", patience))
		}
	}
}
