package incidents

import (
	"time"

	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/transit"
)

// clock tells an incident's time.
type clock struct {
	Date     string        `json:"date"` // of the service day
	Midnight time.Time     `json:"midnight"`
	Zone     string        `json:"zone"`
	IsDrill  bool          `json:"drill,omitempty"`
	Ahead    time.Duration `json:"ahead,omitempty"` // of the real time, in a drill
}

func (c clock) now() transit.Seconds {
	return transit.Seconds(min(time.Now().Add(c.Ahead).Sub(c.Midnight)/time.Second, time.Duration(transit.Forever)))
}

// instant returns a time of the service day in the agency's zone.
func (c clock) instant(t transit.Seconds) time.Time {
	at := c.Midnight.Add(time.Duration(t) * time.Second)
	if zone, err := time.LoadLocation(c.Zone); err == nil {
		return at.In(zone)
	}
	return at
}

// warning tells of the first time, from now to some hours ahead, at which the service day's time is not
// that of a wall clock. There is one only on the nights when the clocks change.
func (c clock) warning(l language.Language, now transit.Seconds) string {
	const hoursAhead, day = 4, 24 * transit.Hour
	for t := now; t <= now+hoursAhead*transit.Hour; t = (t/transit.Hour + 1) * transit.Hour {
		hour, minute, second := c.instant(t).Clock()
		if wall := transit.Seconds(hour)*transit.Hour + transit.Seconds(minute)*transit.Minute + transit.Seconds(second); wall != t%day {
			return l.Say("desk.clocks_change", "time", l.Clock(t), "wall", l.Clock(wall))
		}
	}
	return ""
}
