package language

import (
	"strconv"
	"strings"
	"time"

	"github.com/archipel/archipel/internal/transit"
)

// Clock writes a time of day as a wall clock shows it: 08:05.
func (l Language) Clock(t transit.Seconds) string {
	hours, minutes, _ := strings.Cut(t.Clock(), ":")
	return l.Say("language.clock", "hh", hours, "h", strings.TrimPrefix(hours, "0"), "mm", minutes)
}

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
