package gtfs

import (
	"cmp"
	"iter"
	"slices"
	"time"

	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/transit"
)

// Midnight returns the instant from which a service day's times count.
func (f *Feed) Midnight(day time.Time) time.Time { return dateOf(day).midnight(f.Zone) }

// TripsOn yields the rows of trips.txt that run on a day, each with the number
// of trips that it stands for: one, unless it has frequencies.
func (f *Feed) TripsOn(day time.Time) iter.Seq2[*Trip, int] {
	return func(yield func(*Trip, int) bool) {
		for t := range f.running(dateOf(day)) {
			if !yield(&t.Trip, t.count()) {
				return
			}
		}
	}
}

// AllTrips yields every row of trips.txt, whatever its days. The caller must not change them.
func (f *Feed) AllTrips(yield func(*Trip) bool) {
	for i := range f.trips {
		if !yield(&f.trips[i].Trip) {
			return
		}
	}
}

// TripIDs yields the id of every trip, whatever its days.
func (f *Feed) TripIDs(yield func(string) bool) {
	for trip := range f.AllTrips {
		if !yield(trip.ID) {
			return
		}
	}
}

// Starts returns the first departures, on a day, of the trips with an id.
func (f *Feed) Starts(day time.Time, id string) (starts []transit.Seconds) {
	for t := range f.running(dateOf(day)) {
		if t.ID == id {
			for start := range t.starts {
				starts = append(starts, start)
			}
		}
	}
	return starts
}

func (f *Feed) running(d date) iter.Seq[*tripRow] {
	runs := make([]bool, len(f.services))
	for i := range runs {
		runs[i] = f.services[i].runsOn(d)
	}
	return func(yield func(*tripRow) bool) {
		for i := range f.trips {
			if runs[f.trips[i].service] && !yield(&f.trips[i]) {
				return
			}
		}
	}
}

// instance is one departure of a tripRow, on one day.
type instance struct {
	*tripRow
	start   transit.Seconds // on the clock of its own day
	shift   transit.Seconds // from the tripRow's times to the network's
	headway transit.Seconds
	day     int8
}

// Cut returns the trips that are under way at some time of a service day, from
// from up to, not at, to. Those of the days before and after count too.
func (f *Feed) Cut(day time.Time, from, to transit.Seconds) (*Network, error) {
	instances, calls := f.instances(dateOf(day), from, to)
	if calls > maxWindowCalls {
		return nil, input.Errorf(f.Name, 0, "has more calls between %s and %s than the limit of %d; shorten the horizon", from.Clock(), to.Clock(), maxWindowCalls)
	}
	slices.SortStableFunc(instances, func(a, b instance) int { return cmp.Compare(a.Start+a.shift, b.Start+b.shift) })
	n := &Network{
		Midnight: f.Midnight(day), Date: day.Format(time.DateOnly),
		Stops: f.Stops, Routes: f.Routes, Changes: f.changes, Trips: make([]Trip, len(instances)),
	}
	for _, part := range f.parts {
		n.Feeds = append(n.Feeds, part.Name)
	}
	for i, in := range instances {
		trip := in.Trip
		trip.Day, trip.Start, trip.Headway = in.day, in.start, in.headway
		if in.shift != 0 {
			trip.Calls = Shifted(trip.Calls, in.shift)
		}
		n.Trips[i] = trip
	}
	return n, nil
}

// instances lists the trips of a window and counts their calls. It gives up past the limit.
func (f *Feed) instances(d date, from, to transit.Seconds) (found []instance, calls int) {
	for _, offset := range []int8{-1, 0, 1} {
		own := d + date(offset)
		offsets := map[*time.Location]transit.Seconds{} // from the network's midnight to that day's, by zone
		for t := range f.running(own) {
			zone := f.services[t.service].zone
			dayOffset, ok := offsets[zone]
			if !ok {
				dayOffset = transit.Seconds(own.midnight(zone).Sub(d.midnight(f.Zone)) / time.Second)
				offsets[zone] = dayOffset
			}
			length := t.Calls[len(t.Calls)-1].Arrival - t.Start
			for start, headway := range t.starts {
				if start+dayOffset >= to || start+dayOffset+length < from {
					continue
				}
				calls += len(t.Calls)
				if calls > maxWindowCalls {
					return nil, calls
				}
				found = append(found, instance{t, start, start + dayOffset - t.Start, headway, offset})
			}
		}
	}
	return found, calls
}
