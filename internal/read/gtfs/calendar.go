package gtfs

import (
	"math"
	"slices"
	"strings"
	"time"

	"github.com/archipel/archipel/internal/read/input"
)

// date counts days from 1970-01-01.
type date int32

func dateOf(t time.Time) date {
	y, m, d := t.Date()
	return date(time.Date(y, m, d, 0, 0, 0, 0, time.UTC).Unix() / int64(day))
}

func (d date) time() time.Time { return time.Unix(int64(d)*int64(day), 0).UTC() }

// midnight is the instant from which the day's times count: noon less twelve
// hours, which is an hour off true midnight on a day that clocks change.
func (d date) midnight(zone *time.Location) time.Time {
	y, m, dd := d.time().Date()
	return time.Date(y, m, dd, 12, 0, 0, 0, zone).Add(-12 * time.Hour)
}

// service is a set of days.
type service struct {
	zone       *time.Location
	weeks      []weeks
	exceptions map[date]bool // whether it runs, whatever weeks says
}

// weeks is a row of calendar.txt.
type weeks struct {
	first, last date
	on          [7]bool // by time.Weekday
}

func (s *service) runsOn(d date) bool {
	if runs, ok := s.exceptions[d]; ok {
		return runs
	}
	for _, w := range s.weeks {
		if w.first <= d && d <= w.last && w.on[d.time().Weekday()] {
			return true
		}
	}
	return false
}

// serviceOf returns the service that the current row names, which may be new.
func (r *reader) serviceOf(t *input.Table, id input.Column) *service {
	i, ok := lookUp(r.serviceIndex, t, id)
	if !ok {
		i = int32(len(r.services))
		r.serviceIndex[t.Text(id)] = i
		r.services = append(r.services, service{zone: r.Zone})
	}
	return &r.services[i]
}

func (r *reader) readDate(t *input.Table, c input.Column) (date, bool) {
	d, err := input.Date(strings.TrimSuffix(t.Text(c), ".0"))
	if err != nil {
		r.warn(t, "%v; the row is left out", err)
	}
	return dateOf(d), err == nil
}

func (r *reader) readCalendar(t *input.Table) error {
	id, start, end := t.Column("service_id"), t.Column("start_date"), t.Column("end_date")
	var columns [7]input.Column
	for weekday := range columns {
		columns[weekday] = t.Column(strings.ToLower(time.Weekday(weekday).String()))
	}
	for t.Next() {
		s := r.serviceOf(t, id)
		first, hasFirst := r.readDate(t, start)
		last, hasLast := r.readDate(t, end)
		w := weeks{first: first, last: last}
		for weekday, c := range columns {
			flag := r.optionalNumber(t, c)
			w.on[weekday] = flag == 1
			if flag > 1 {
				r.warn(t, "a weekday is 0 or 1, not %d; it is taken as 0", flag)
			}
		}
		if hasFirst && hasLast && last < first {
			r.warn(t, "end_date is before start_date; the row is left out")
			continue
		}
		if hasFirst && hasLast && w.on != [7]bool{} {
			s.weeks = append(s.weeks, w)
		}
	}
	return nil
}

func (r *reader) readCalendarDates(t *input.Table) error {
	id, when, kind := t.Column("service_id"), t.Column("date"), t.Column("exception_type")
	for t.Next() {
		s := r.serviceOf(t, id)
		if len(r.services) > maxServices {
			return t.Errorf("there are more services than the limit of %d", maxServices)
		}
		const added, removed = 1, 2
		exception, ok := wholeNumber(t.Bytes(kind))
		if !ok || exception != added && exception != removed {
			r.warn(t, "exception_type is 1 or 2, not %.40q; the row is left out", t.Text(kind))
		} else if d, ok := r.readDate(t, when); ok {
			if s.exceptions == nil {
				s.exceptions = map[date]bool{}
			}
			if runs, listed := s.exceptions[d]; listed && runs != (exception == added) {
				r.warn(t, "service %.60q is both added and removed on one date; the last row is used", t.Text(id))
			}
			s.exceptions[d] = exception == added
		}
	}
	return nil
}

// Dates returns the first and last days that the calendars of the feed's trips
// cover. They are zero if there is no such day.
func (f *Feed) Dates() (first, last time.Time) {
	lo, hi := date(math.MaxInt32), date(math.MinInt32)
	for i, trips := range f.tripsByService() {
		if trips == 0 {
			continue
		}
		for _, w := range f.services[i].weeks {
			lo, hi = min(lo, w.first), max(hi, w.last)
		}
		for d, runs := range f.services[i].exceptions {
			if runs {
				lo, hi = min(lo, d), max(hi, d)
			}
		}
	}
	if lo > hi {
		return first, last
	}
	return lo.time(), hi.time()
}

func (f *Feed) tripsByService() []int {
	trips := make([]int, len(f.services))
	for i := range f.trips {
		trips[f.trips[i].service] += f.trips[i].count()
	}
	return trips
}

// TripCounts returns how many trips run on each of some days from the first on,
// with frequencies expanded.
func (f *Feed) TripCounts(first time.Time, days int) []int {
	counts := make([]int, days)
	for s, trips := range f.tripsByService() {
		for i := 0; i < days && trips > 0; i++ {
			if f.services[s].runsOn(dateOf(first) + date(i)) {
				counts[i] += trips
			}
		}
	}
	return counts
}

// NoService returns the error for a day on which nothing runs.
func (f *Feed) NoService(day time.Time) error {
	covers := "no day at all"
	if first, last := f.Dates(); !first.IsZero() {
		covers = first.Format(time.DateOnly) + " to " + last.Format(time.DateOnly)
	}
	return input.Errorf("", 0, "%s has no service on %s; it covers %s%s", f.Name, day.Format(time.DateOnly), covers, f.PossibleCause())
}

// BusyDay returns the first day with a full service: from today on if the feed
// covers it, and otherwise from the feed's first day.
func (f *Feed) BusyDay(today time.Time) time.Time {
	const (
		year        = 366 // days
		maxDays     = 20 * year
		maxLookups  = 20_000_000 // days times services
		fullPercent = 90         // of the trips of the busiest day
	)
	first, last := f.Dates()
	today = dateOf(today).time()
	if today.After(first) && !today.After(last) {
		first = today
	}
	days := min(int(dateOf(last)-dateOf(first))+1, maxDays, max(year, maxLookups/len(f.services)))
	counts := f.TripCounts(first, max(days, 1))
	most := slices.Max(counts)
	return first.AddDate(0, 0, slices.IndexFunc(counts, func(n int) bool { return n*100 >= most*fullPercent }))
}

// LastDay returns the last day on which at least a quarter as many trips run as on the busiest day of the
// feed's last two years. Many feeds have a few trips that go on long after the rest. It is zero if none ever runs.
func (f *Feed) LastDay() time.Time {
	const days, share = 2 * 366, 4
	_, last := f.Dates()
	if last.IsZero() {
		return last
	}
	first := last.AddDate(0, 0, 1-days)
	counts := f.TripCounts(first, days)
	day, most := days-1, slices.Max(counts)
	for share*counts[day] < most {
		day--
	}
	return first.AddDate(0, 0, day)
}
