package gtfs

import (
	"strings"
	"time"

	"github.com/archipel/archipel/internal/transit"
)

// Feed is a timetable for all of its dates. It is never changed once read, so
// it may be kept and shared.
type Feed struct {
	Name     string
	Zone     *time.Location
	Stops    []transit.Stop // each has a position
	Routes   []transit.Route
	Warnings []string // the defects that were repaired or ignored

	parts           []Part    // nil unless it was merged
	agencies        []string  // the agency_id of each row of agency.txt
	trips           []tripRow // as in trips.txt
	services        []service
	changes         map[transit.Link]transit.Seconds
	names           names
	withoutPosition map[string]location // by id and by name, the stops left out for want of a position
}

// location is a line of one of a feed's files.
type location struct {
	file string
	line int
}

// tripRow is a row of trips.txt, which stands for a trip on each day of its
// service, or for many if it has frequencies.
type tripRow struct {
	Trip
	service int32
	line    int32 // of its first row in stop_times.txt
	periods []period
}

// period is a row of frequencies.txt.
type period struct {
	start, end, headway transit.Seconds
	isExact             bool
}

func (p period) trips() int { return int((p.end - p.start + p.headway - 1) / p.headway) }

// starts yields the first departure of each trip that t stands for on one day, and its Headway.
func (t *tripRow) starts(yield func(start, headway transit.Seconds) bool) {
	if !t.Frequency {
		yield(t.Start, 0)
		return
	}
	for _, p := range t.periods {
		headway := p.headway
		if p.isExact {
			headway = 0
		}
		for start := p.start; start < p.end; start += p.headway {
			if !yield(start, headway) {
				return
			}
		}
	}
}

func (t *tripRow) count() int {
	if !t.Frequency {
		return 1
	}
	n := 0
	for _, p := range t.periods {
		n += p.trips()
	}
	return n
}

// PossibleCause returns a clause to append to a message that something is missing. It
// names the first defect that made the reader leave something out, and is empty if none did.
func (f *Feed) PossibleCause() string {
	for _, warning := range f.Warnings {
		if strings.Contains(warning, "left out") {
			return "; the cause may be " + warning
		}
	}
	return ""
}
