package watch

import (
	"errors"
	"time"
)

const (
	// staleAfter is how long a source may go without newer data.
	staleAfter = 2 * time.Minute
	// resetAfter is the number of advancing readings, all before the newest,
	// that show the newest to have had a wrong timestamp.
	resetAfter = 3
)

var (
	errFrozen = errors.New("the realtime data is stale: its timestamp no longer moves")
	errOlder  = errors.New("the realtime data is stale: it is older than what came before")
)

// freshness follows the timestamps of a source. It compares them only with one
// another, so a replay or a source with a skewed clock is followed too.
type freshness struct {
	newest time.Time // timestamp
	came   time.Time // when that was first read, on our clock

	older     time.Time // the timestamp of the last reading, if it was before the newest
	advancing int       // such readings in a row, each after the one before
}

// admit returns an error if a reading is too stale to plan from.
func (f *freshness) admit(taken, now time.Time) error {
	if taken.Before(f.newest) {
		if taken.After(f.older) {
			f.advancing++
		} else if taken.Before(f.older) {
			f.advancing = 1
		}
		if f.older = taken; f.advancing < resetAfter {
			return errOlder
		}
	}
	if !taken.Equal(f.newest) {
		*f = freshness{newest: taken, came: now}
	} else if now.Sub(f.came) > staleAfter {
		return errFrozen
	}
	return nil
}
