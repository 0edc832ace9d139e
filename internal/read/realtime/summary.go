package realtime

import (
	"fmt"
	"strings"
	"time"

	"github.com/archipel/archipel/internal/read/input"
)

// A message that was taken further from now than staleAge is warned of. Past maxAge its trip updates are left out.
const staleAge, maxAge = 5 * time.Minute, time.Hour

// counts records what became of a message's entities.
type counts struct {
	updates, modifications, alerts tally
	added                          int // updates that add a trip
	misfits                        int // updates whose stops or times are not their trip's
	closing                        int // alerts that close something
}

type tally struct{ all, matched int }

func (c counts) entities() int { return c.updates.all + c.modifications.all + c.alerts.all }
func (c counts) matched() int  { return c.updates.matched + c.modifications.matched + c.alerts.matched }

// check refuses a message that has been applied, if it is past a limit or does not fit the timetable.
func (s *source) check() error {
	switch c := s.counts; {
	case len(s.closures) > maxClosures:
		return input.Errorf(s.Name, 0, "closes more stops and lines than the limit of %d", maxClosures)
	case s.work > maxWork:
		return input.Errorf(s.Name, 0, "names more calls and routes, over all its entities, than the limit of %d", maxWork)
	case c.misfits > 2*c.updates.matched && c.misfits > 2:
		return input.Errorf(s.Name, 0, "belongs to another timetable, or another edition of it: the stops or times of %d of its %d trip updates do not fit %s", c.misfits, c.updates.all, s.feed.Name)
	}
	return nil
}

// warnings say how much of a message matched, and what of it is not used.
func (s *source) warnings() []string {
	summary := s.counts.String()
	if s.age > staleAge {
		summary += fmt.Sprintf("; it is stale, taken at %s, %.0f min from now", s.Timestamp.In(s.feed.Zone).Format("2006-01-02 15:04"), s.age.Minutes())
	}
	if s.age > maxAge {
		summary += ", so its trip updates are left out"
	}
	if s.isDifferential {
		s.warn("is DIFFERENTIAL, and is read as if it were the full dataset")
	}
	if n := s.count(vehiclePosition); n > 0 && !s.HasTripUpdates() {
		s.warn("vehicle positions are not used, and it has %d; lateness is read from trip updates", n)
	}
	return append([]string{input.Printable(s.Name + ": " + summary)}, s.defects.Warnings()...)
}

func (c counts) String() string {
	var parts []string
	if c.updates.all > 0 {
		parts = append(parts, fmt.Sprintf("%d of %d trip updates match the timetable", c.updates.matched, c.updates.all))
		if c.added > 0 {
			parts[0] += fmt.Sprintf(", and %d of them add a trip", c.added)
		}
	}
	if c.modifications.all > 0 {
		parts = append(parts, fmt.Sprintf("%d of %d trip modifications match the timetable", c.modifications.matched, c.modifications.all))
	}
	if c.alerts.all > 0 {
		parts = append(parts, fmt.Sprintf("%d of %d alerts match the timetable, and %d of them close a stop, a line or a trip", c.alerts.matched, c.alerts.all, c.closing))
	}
	if parts == nil {
		return "no trip update or alert is in force"
	}
	return strings.Join(parts, "; ")
}
