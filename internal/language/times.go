package language

import (
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/archipel/archipel/internal/transit"
)

// Clock writes a time of day as a wall clock shows it: 08:05.
func (l Language) Clock(t transit.Seconds) string {
	hours, minutes, _ := strings.Cut(t.Clock(), ":")
	return l.Say("language.clock", "hh", hours, "h", strings.TrimPrefix(hours, "0"), "mm", minutes)
}

// ClockWidth is the most characters that Clock writes.
func (l Language) ClockWidth() int { return utf8.RuneCountInString(l.Clock(23 * transit.Hour)) }

// Date writes a day in full: Tuesday 10 March 2026.
func (l Language) Date(t time.Time) string {
	day := strconv.Itoa(t.Day())
	if t.Day() == 1 {
		day = l.Say("language.first_day")
	}
	return l.Say("language.date",
		"weekday", l.Say("language.weekday."+strings.ToLower(t.Weekday().String())), "day", day,
		"month", l.Say("language.month."+strings.ToLower(t.Month().String())), "year", strconv.Itoa(t.Year()))
}

// Duration writes how long a computation takes, to the millisecond: 1.25s, or 40ms.
func (l Language) Duration(d time.Duration) string {
	d = d.Round(time.Millisecond)
	if d < time.Second {
		return l.Say("language.duration.milliseconds", "milliseconds", l.Number(float64(d.Milliseconds())))
	}
	return l.Say("language.duration.seconds", "seconds", l.shortest(float64(d.Milliseconds())/1000))
}
