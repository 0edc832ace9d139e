package input

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/archipel/archipel/internal/transit"
)

var (
	clockForm    = regexp.MustCompile(`^(\d{1,2})(?: ?[:h] ?([0-5]\d)(?::([0-5]\d)(?:\.0+)?)?| ?h|)(?: ?([ap])\.?m\.?)?$`)
	durationPart = regexp.MustCompile(`^(\d+(?:[.,]\d+)?) ?(hours?|hrs?|h|minutes?|mins?|mn|m|seconds?|secs?|s)? ?`)
	dayMonthYear = regexp.MustCompile(`^(\d{1,2})[-/.](\d{1,2})[-/.](\d{4})$`)
)

// normalise lowers the case and makes each stretch of any kind of space one plain space.
func normalise(s string) string { return strings.Join(strings.Fields(strings.ToLower(s)), " ") }

// digits reads what a regular expression has shown to be a few digits or none.
func digits(s string) int {
	n, _ := strconv.Atoi(s)
	return n
}

// Clock reads a time of day: 7:30, 07:30:00, 7h30 or 7:30 pm. Hours may pass 24.
func Clock(s string) (transit.Seconds, error) {
	m := clockForm.FindStringSubmatch(normalise(s))
	if m == nil || m[0] == m[1] || m[4] != "" && digits(m[1]) > 12 {
		return 0, fmt.Errorf("%.40q is not a time of day; write it as 07:30", s)
	}
	hours := digits(m[1])
	switch m[4] {
	case "a":
		hours %= 12
	case "p":
		hours = hours%12 + 12
	}
	return transit.Seconds(hours*3600 + digits(m[2])*60 + digits(m[3])), nil
}

// Duration reads a length of time: 90m, 1h30m, 1h30 or 90 min. A bare number
// other than 0 is refused, as it may be minutes or seconds.
func Duration(s string) (transit.Seconds, error) {
	rest := normalise(s)
	if rest == "0" {
		return 0, nil
	}
	if strings.HasPrefix(rest, "-") {
		return 0, fmt.Errorf("%.40q is negative", s)
	}
	total, unit := 0.0, ""
	for first := true; first || rest != ""; first = false {
		m := durationPart.FindStringSubmatch(rest)
		switch {
		case m == nil, m[2] == "" && m[0] != rest:
			return 0, fmt.Errorf("%.40q is not a length of time; write it as 90s, 10m or 1h30m", s)
		case m[2] != "":
			unit = m[2][:1]
		case unit == "h":
			unit = "m"
		default:
			return 0, fmt.Errorf("%.40q needs a unit, as in %.20sm for minutes or %.20ss for seconds", s, m[1], m[1])
		}
		n, _ := strconv.ParseFloat(strings.Replace(m[1], ",", ".", 1), 64) // too large is +Inf
		total += n * map[string]float64{"h": 3600, "m": 60, "s": 1}[unit]
		rest = rest[len(m[0]):]
	}
	return transit.Seconds(min(math.Round(total), float64(transit.Forever))), nil
}

// Date reads a day, and returns its start in UTC. A date such as 03/04/2026,
// which is one day in Europe and another in America, is refused.
func Date(s string) (time.Time, error) {
	iso := strings.Join(strings.Fields(s), " ")
	if m := dayMonthYear.FindStringSubmatch(iso); m != nil {
		day, month := digits(m[1]), digits(m[2])
		if day != month && max(day, month) <= 12 && min(day, month) > 0 {
			return time.Time{}, fmt.Errorf("%q is ambiguous; write %s-%02d-%02d or %[2]s-%02[4]d-%02[3]d", s, m[3], month, day)
		}
		iso = fmt.Sprintf("%s-%d-%d", m[3], min(day, month), max(day, month))
	}
	for _, layout := range []string{"20060102", "2006-1-2", "2006/1/2", "2006.1.2", "2 Jan 2006", "2 January 2006", "2-Jan-2006", "Jan 2, 2006", "January 2, 2006"} {
		if day, err := time.Parse(layout, iso); err == nil {
			return day, nil
		}
	}
	return time.Time{}, fmt.Errorf("%.40q is not a date; write it as 2026-01-22", s)
}

// RunsOvernight reports whether an end that is before its start plausibly means the next
// day, as in 23:00 to 01:00: the period is then short, or runs from the evening to the early morning.
func RunsOvernight(start, end transit.Seconds) bool {
	const short, evening, earlyMorning = 6 * transit.Hour, 18 * transit.Hour, 6 * transit.Hour
	next := end + 24*transit.Hour
	return end < start && start < next && (next-start <= short || start >= evening && end <= earlyMorning)
}
