package watch

import (
	"errors"
	"time"
)

const (
	// staleAfter is how long a source may go without newer data.
	staleAfter = 2 * time.Minute
	// resetAfter guards against one timestamp far in the future. After this many readings
	// in a row that advance but are older than the newest, the newest is forgotten.
	resetAfter = 3
)

var (
	errFrozen = errors.New("is stale: its timestamp no longer moves")
	errOlder  = errors.New("is stale: it is older than what came before")
)

// freshness follows the timestamps of a source. It compares them only with one
// another, so a replay or a source with a skewed clock is followed too.
type freshness struct {
	newest    time.Time // timestamp
	firstRead time.Time // when that was first read, on our clock

	older     time.Time // the timestamp of the last reading, if it was before the newest
	advancing int       // such readings in a row, each after the one before
}

// check returns an error if a reading is too stale to plan from.
func (f *freshness) check(taken, now time.Time) error {
	if taken.IsZero() {
		return nil
	}
	if taken.Before(f.newest) {
		if taken.After(f.older) {
			f.advancing++
		} else if taken.Before(f.older) {
			f.advancing = 1
		}
		f.older = taken
		if f.advancing < resetAfter {
			return errOlder
		}
	}
	if !taken.Equal(f.newest) {
		*f = freshness{newest: taken, firstRead: now}
	} else if now.Sub(f.firstRead) > staleAfter {
		return errFrozen
	}
	return nil
}
