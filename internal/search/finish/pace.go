package finish

import (
	"cmp"
	"context"
	"time"
)

// Pace is how long things are expected to take for one problem, on one core of this
// machine and under its present load.
type Pace struct {
	Day        time.Duration // playing one day on the street
	Assignment time.Duration // the forecast of a timetable, from nothing
	labelling  time.Duration // 0 until it has been measured
}

// report returns the time of a report on some days. Each is played with and without the
// plan, and some of them with no incident. Before that, the timetables must be labelled.
func (p Pace) report(days int) time.Duration {
	labellings := 3 + min(calmDays(days), 1) // the plan has two: as it is, and as it is announced
	return timeForDays(2*days+calmDays(days), p.Day) + time.Duration(labellings)*cmp.Or(p.labelling, p.Assignment*2/3)
}

// allowsCalmDay reports whether there is time for the forecast of the day with no
// incident, and for as much again. It cannot be stopped once it has begun.
func (p Pace) allowsCalmDay(ctx context.Context) bool {
	const assignments = 3
	return p.IsQuick() || timeLeft(ctx) > assignments*p.Assignment
}

// allowsForecast reports whether there is time for the forecast of one more plan.
func (p Pace) allowsForecast(ctx context.Context) bool { return p.IsQuick() || ctx.Err() == nil }

// IsQuick reports whether forecasts take so little time that they need not give way to a deadline.
func (p Pace) IsQuick() bool { return p.Assignment < 30*time.Millisecond }

func timeForDays(plays int, dayTime time.Duration) time.Duration {
	return time.Duration((plays+Players()-1)/Players()) * dayTime
}

// timeLeft returns the time until a context's deadline, which may be none.
func timeLeft(ctx context.Context) time.Duration {
	const ample = 1000 * time.Hour
	if end, bounded := ctx.Deadline(); bounded {
		return time.Until(end)
	}
	return ample
}
