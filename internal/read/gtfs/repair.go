package gtfs

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/archipel/archipel/internal/transit"
)

// repair gives a trip's calls the order and the times that Trip promises, or
// leaves it with fewer than two.
func (r *reader) repair(file string, trip *tripRow) {
	warn := func(format string) { r.defects.Add(file, int(trip.line), format, trip.ID) }
	var repeated bool
	trip.Calls, repeated = sortBySequence(trip.Calls)
	if repeated {
		warn("trip %.60q repeats a stop_sequence; those calls are put in order of time")
	}
	timed := timedPart(trip.Calls)
	if len(timed) < 2 {
		trip.Calls = nil
		warn("trip %.60q has fewer than two calls with times; it is left out")
		return
	}
	if len(timed) < len(trip.Calls) {
		warn("trip %.60q has no time at its first or last call; it is cut to the calls between its times")
	}
	trip.Calls = timed
	if continuePastMidnight(trip.Calls) {
		warn("trip %.60q starts again from 00:00 at midnight; 24 hours are added")
	}
	if smoothSmallSteps(trip.Calls) {
		warn("the times of trip %.60q go a little backwards; each such call is given the time before it")
	}
	if blankStrayTimes(trip.Calls) {
		warn("the times of trip %.60q go backwards; those that disagree with the rest are worked out from the rest")
		extrapolate(trip.Calls, r.Stops)
	}
	interpolate(trip.Calls, r.Stops)
	trip.Start = trip.Calls[0].Departure
}

// sortBySequence sorts calls. Where a sequence number is repeated, it drops an
// exact duplicate, and renumbers any other call.
func sortBySequence(calls []Call) (ordered []Call, repeated bool) {
	slices.SortStableFunc(calls, func(a, b Call) int {
		if a.Sequence != b.Sequence || a.Arrival < 0 || b.Arrival < 0 {
			return cmp.Compare(a.Sequence, b.Sequence)
		}
		return cmp.Compare(a.Arrival, b.Arrival)
	})
	ordered = slices.Compact(calls)
	for i := 1; i < len(ordered); i++ {
		if ordered[i].Sequence <= ordered[i-1].Sequence {
			ordered[i].Sequence, repeated = ordered[i-1].Sequence+1, true
		}
	}
	return ordered, repeated || len(ordered) < len(calls)
}

// timedPart drops the calls with blank times from both ends.
func timedPart(calls []Call) []Call {
	for len(calls) > 0 && calls[0].Arrival < 0 {
		calls = calls[1:]
	}
	for len(calls) > 0 && calls[len(calls)-1].Arrival < 0 {
		calls = calls[:len(calls)-1]
	}
	return calls
}

// adjustTimes replaces each time t that is not blank by adjust(the time before, t),
// and reports whether that changed any.
func adjustTimes(calls []Call, adjust func(before, t transit.Seconds) transit.Seconds) (changed bool) {
	before := calls[0].Arrival
	for i := range calls {
		if call := &calls[i]; call.Arrival >= 0 {
			was := *call
			call.Arrival = adjust(before, call.Arrival)
			call.Departure = adjust(call.Arrival, call.Departure)
			before, changed = call.Departure, changed || *call != was
		}
	}
	return changed
}

// continuePastMidnight adds 24 hours to the times of a trip that writes 00:10 after 23:50.
func continuePastMidnight(calls []Call) bool {
	const leastDrop = 18 * transit.Hour // a smaller step back is taken for a mistake
	return adjustTimes(calls, func(before, t transit.Seconds) transit.Seconds {
		if before-t > leastDrop && t < day {
			return t + day
		}
		return t
	})
}

// smoothSmallSteps removes the steps back that come of rounding times in different ways.
func smoothSmallSteps(calls []Call) bool {
	const smallStep = transit.Minute
	return adjustTimes(calls, func(before, t transit.Seconds) transit.Seconds {
		if before-t <= smallStep {
			return max(before, t)
		}
		return t
	})
}

// blankStrayTimes keeps as many times as can be kept in order, and reports whether
// that is not all. A call that loses one of its two times takes the other.
func blankStrayTimes(calls []Call) bool {
	if inOrder(calls) {
		return false
	}
	var times []transit.Seconds // two for each call
	for i, call := range calls {
		times = append(times, call.Arrival, call.Departure)
		calls[i].Arrival, calls[i].Departure = blank, blank
	}
	for _, i := range longestRising(times) {
		call := &calls[i/2]
		if call.Arrival == blank {
			call.Arrival = times[i]
		}
		call.Departure = times[i]
	}
	return true
}

func inOrder(calls []Call) bool {
	before := calls[0].Arrival
	for _, call := range calls {
		if call.Arrival >= 0 && (call.Arrival < before || call.Departure < call.Arrival) {
			return false
		}
		before = max(before, call.Departure)
	}
	return true
}

// longestRising returns the indices of the most times that never fall, leaving out blank
// ones. Of several such chains it takes one whose times lie close together.
func longestRising(times []transit.Seconds) []int {
	// piles[n] has the indices at which a longest chain has n+1 times. Its times fall.
	var piles [][]int
	previous := make([]int, len(times)) // in the chain that ends at each index
	for i, t := range times {
		if t < 0 {
			continue
		}
		n := sort.Search(len(piles), func(n int) bool { return times[piles[n][len(piles[n])-1]] > t })
		if n > 0 {
			below := piles[n-1]
			previous[i] = below[sort.Search(len(below), func(j int) bool { return times[below[j]] <= t })]
		}
		if n == len(piles) {
			piles = append(piles, nil)
		}
		piles[n] = append(piles[n], i)
	}
	longest := piles[len(piles)-1]
	chain := make([]int, len(piles))
	for n, i := len(chain)-1, longest[len(longest)-1]; n >= 0; n, i = n-1, previous[i] {
		chain[n] = i
	}
	return chain
}

// extrapolate fills the blank times at a trip's ends, at the speed of the rest of it.
func extrapolate(calls []Call, stops []transit.Stop) {
	along := make([]float64, len(calls))
	first, last := -1, 0
	for i, call := range calls {
		if i > 0 {
			along[i] = along[i-1] + float64(stops[calls[i-1].Stop].To(stops[call.Stop].Position))
		}
		if call.Arrival >= 0 && first < 0 {
			first = i
		}
		if call.Arrival >= 0 {
			last = i
		}
	}
	pace := 1.0 / transit.StraightSpeed
	if along[last] > along[first] {
		pace = float64(calls[last].Arrival-calls[first].Departure) / (along[last] - along[first])
	}
	fill := func(i, from int, at transit.Seconds) {
		t := min(max(0, float64(at)+pace*(along[i]-along[from])), float64(max(at, latestClock)))
		calls[i].Arrival, calls[i].Departure = transit.Seconds(math.Round(t)), transit.Seconds(math.Round(t))
	}
	if first > 0 {
		fill(0, first, calls[first].Arrival)
	}
	if end := len(calls) - 1; last < end {
		fill(end, last, calls[last].Departure)
	}
}

// latestClock is the latest time that two digits of hours can give.
const latestClock = 100*transit.Hour - 1

// interpolate fills blank times in proportion to straight-line distance. The
// first and last calls have times.
func interpolate(calls []Call, stops []transit.Stop) {
	var along []int64 // metres from the last call with a time
	for from, to := 0, 1; to < len(calls); from, to = to, to+1 {
		if calls[to].Arrival >= 0 {
			continue
		}
		for calls[to].Arrival < 0 {
			to++
		}
		along = append(along[:0], 0)
		for i := from; i < to; i++ {
			along = append(along, along[i-from]+int64(stops[calls[i].Stop].To(stops[calls[i+1].Stop].Position)))
		}
		span, length := int64(calls[to].Arrival-calls[from].Departure), max(1, along[to-from])
		for i := from + 1; i < to; i++ {
			calls[i].Arrival = calls[from].Departure + transit.Seconds(span*along[i-from]/length)
			calls[i].Departure, calls[i].IsInterpolated = calls[i].Arrival, true
		}
	}
}
