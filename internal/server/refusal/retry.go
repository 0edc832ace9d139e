package refusal

import (
	"errors"
	"time"
)

type retriable struct {
	error
	at time.Time
}

func (r retriable) Unwrap() error { return r.error }

// Until returns a refusal that says by when the same request should succeed.
func Until(at time.Time, err error) error { return retriable{err, at} }

// RetrySeconds returns how long to wait after a refusal: 1 at least, and if it does not say.
func RetrySeconds(err error) int {
	r, ok := errors.AsType[retriable](err)
	if !ok {
		return 1
	}
	return SecondsUntil(r.at)
}

// SecondsUntil rounds the wait for a time up to whole seconds, 1 at least.
func SecondsUntil(at time.Time) int { return 1 + int(max(time.Until(at), 0)/time.Second) }
