package watch

import (
	"errors"
	"fmt"
	"time"

	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/read/realtime"
)

const (
	// shrunkenFor is how long a source must stay empty or shrunken before that is believed.
	shrunkenFor = 5 * time.Minute
	// outOfDateAfter is how long the last good data of a failing or frozen source stands, while other sources go on.
	outOfDateAfter = 15 * time.Minute
	// fewestLost is how many entities a source must lose at once, beside half of them, to count as shrunken.
	fewestLost = 3
)

// moment is a time on two clocks. A replay runs faster than ours, and a frozen source not at all.
type moment struct{ ours, data time.Time }

// since returns the time since an earlier moment, on whichever clock has gone further.
func (m moment) since(earlier moment) time.Duration {
	if earlier.data.IsZero() {
		return m.ours.Sub(earlier.ours)
	}
	return max(m.ours.Sub(earlier.ours), m.data.Sub(earlier.data))
}

// trust is what is believed of one source. Its zero value has heard nothing.
type trust struct {
	freshness freshness
	good      *realtime.Message // the last that was believed; nil if there is none
	shrunken  *realtime.Message // the last since then, if it has far less in it
	fault     error             // why the last answer was not believed, or nil
	since     moment            // when that began; zero until settle notes it
	outOfDate bool              // good is no longer used
}

// hear takes an answer of the source.
func (t *trust) hear(m *realtime.Message, now time.Time) {
	stale := t.freshness.check(m.Timestamp, now)
	switch {
	case errors.Is(stale, errOlder), stale != nil && m.HasTripUpdates():
		t.fail(&input.Error{File: m.Name, Err: stale})
	case t.good != nil && !t.outOfDate && hasShrunk(t.good, m):
		if t.shrunken == nil {
			t.since = moment{}
		}
		t.shrunken, t.fault = m, input.Errorf(m.Name, 0, "has lost most of its trip updates and alerts")
		if m.Size() == 0 {
			t.fault = input.Errorf(m.Name, 0, "has become empty")
		}
	default:
		*t = trust{freshness: t.freshness, good: m}
		if stale != nil { // alerts may stay the same for hours, and do not go out of date
			t.fault = &input.Error{File: m.Name, Err: stale}
		}
	}
}

func hasShrunk(before, after *realtime.Message) bool {
	was, is := before.Size(), after.Size()
	return is == 0 && was > 0 || 2*is < was && was-is >= fewestLost
}

// fail notes that the source has given no answer that can be used.
func (t *trust) fail(err error) {
	if t.shrunken != nil {
		t.shrunken, t.since = nil, moment{}
	}
	t.fault = err
}

// isLive reports whether the source's timestamps move on.
func (t *trust) isLive() bool { return t.good != nil && (t.fault == nil || t.shrunken != nil) }

// settle ends the wait for a source that has been at fault for too long. With no other source
// that is live, the data's clock stands still, and nothing goes out of date.
func (t *trust) settle(now moment, anyIsLive bool) {
	switch {
	case t.fault == nil:
	case t.since == moment{}:
		t.since = now
	case t.shrunken != nil && now.since(t.since) >= shrunkenFor:
		*t = trust{freshness: t.freshness, good: t.shrunken}
	case t.shrunken == nil && anyIsLive && now.since(t.since) >= outOfDateAfter:
		t.outOfDate = true
	}
}

// data returns what stands: the last good data, with what a shrunken answer adds to it.
func (t *trust) data() data {
	switch {
	case t.good == nil || t.outOfDate:
		return data{}
	case t.shrunken != nil:
		return data{t.shrunken.Timestamp, []*realtime.Message{t.good, t.shrunken}}
	}
	return data{t.good.Timestamp, []*realtime.Message{t.good}}
}

// warning says what is wrong with the source, and what is done about it. It is empty if nothing is.
func (t *trust) warning() string {
	switch {
	case t.fault == nil:
		return ""
	case t.good == nil:
		return fmt.Sprintf("%v; still watching, with no data from it", t.fault)
	case t.outOfDate:
		return fmt.Sprintf("%v; its last good data is out of date, and is left out", t.fault)
	case t.shrunken != nil:
		return fmt.Sprintf("%v; its last good data stands for %.0f min", t.fault, shrunkenFor.Minutes())
	}
	return fmt.Sprintf("%v; still watching, and its last good data stands for at least %.0f min", t.fault, outOfDateAfter.Minutes())
}
