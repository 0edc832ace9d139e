package footprint

import "math/bits"

// The bytes for each unit below are fitted to measurements, from a town of 4,000 calls to a city of 270,000.

const mib = 1 << 20

// These follow the limits that the street and the search set themselves.
const (
	recordedPeople = 3_000_000 // on all the recorded days together
	fewestRecorded = 8         // days
	mostRecorded   = 256
	keptDays       = 32 // that are drawn once for all the plans of a final trial
	mostPlayers    = 8  // days that a final trial plays at once
	mostSamplers   = 2  // noise samples at once
)

// Problem is the problem itself, with its indices and its stored form.
func (s Size) Problem() int64 { return mib + 220*s.calls + 200*s.flows }

// forecast is one assignment of all passengers.
func (s Size) forecast() int64 { return 3*mib + 6*s.labels + 650*s.calls + 7*s.flows*s.minutes }

// judge is a forecast that also reports on plans.
func (s Size) judge() int64 { return s.forecast() * 11 / 10 }

// usedForecast is one that has tried many plans, with its undo logs and its caches.
func (s Size) usedForecast() int64 { return 6*mib + s.forecast()*5/4 }

// survey is what it takes to make the sketch.
func (s Size) survey() int64 { return 2*mib + 7*s.labels/2 + 250*s.calls }

// sketch is what is left of that, with the sketch's days.
func (s Size) sketch() int64 { return 4*mib + 150*s.calls }

// sketcher is an island's use of the sketch.
func (s Size) sketcher() int64 { return 4*mib + 100*s.calls }

// service is a plan on the street. It has one set of labels for the passengers who know all
// of the plan, and one for those who know only what can be announced.
func (s Size) service() int64 { return 2 * (6*s.labels + 450*s.calls) }

// day is one day's passengers, as they are drawn.
func (s Size) day() int64 { return 16 * s.people }

// player is one day on the street while it is played.
func (s Size) player() int64 { return s.day() + 80*s.people }

// recordings is the days that the islands of a search over orders share.
func (s Size) recordings() int64 {
	days := min(max(recordedPeople/max(s.people, 1), fewestRecorded), mostRecorded)
	return 100 * s.people << (bits.Len64(uint64(days)) - 1)
}

// individuals is an island's parents and children, if no two share a row.
func (s Size) individuals(population int) int64 { return 2 * 8 * s.cells * int64(population) }

// Playing is what it takes, beside Scoring, to try plans on the street with some processors.
func (s Size) Playing(processors int) int64 {
	playing := s.service() + int64(min(processors, mostPlayers))*s.player()
	if s.isLarge { // it draws each day anew, and lets go of the day with no incident first
		return playing
	}
	return playing + playing/2 + keptDays*s.day()
}
