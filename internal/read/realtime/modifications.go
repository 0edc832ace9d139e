package realtime

import (
	"cmp"
	"slices"

	rt "github.com/MobilityData/gtfs-realtime-bindings/golang/gtfs"

	"github.com/archipel/archipel/internal/read/gtfs"
	"github.com/archipel/archipel/internal/read/realtime/newer"
	"github.com/archipel/archipel/internal/transit"
)

func (s *source) applyModifications() {
	for e := range s.each(tripModifications) {
		t, _ := newer.ModificationsOf(e)
		known, fits := false, true
		for _, id := range t.TripIDs {
			known = known || s.trips[s.part.Trip(id)] != nil
			for _, trip := range s.modifiedTrips(id, t) {
				fits = s.work <= maxWork && s.modify(s.reportOf(trip), t.Modifications) && fits
			}
		}
		s.counts.modifications.all++
		if !fits {
			s.warn("the trip modifications %.60q do not fit the calls of a trip, or it has others already; they are left out for it", e.GetId())
		} else if known {
			s.counts.modifications.matched++
		}
	}
}

// modifiedTrips returns the trips with an id that are among the dates and starts of some modifications.
func (s *source) modifiedTrips(id string, t newer.TripModifications) (trips []transit.TripIndex) {
	orAny := func(texts []string) []string {
		if texts == nil {
			return []string{""}
		}
		return texts
	}
	for _, date := range orAny(t.Dates) {
		for _, start := range orAny(t.StartTimes) {
			s.work++
			if s.work > maxWork {
				return nil
			}
			for _, trip := range s.tripsOf(&rt.TripDescriptor{TripId: &id, StartDate: &date, StartTime: &start}) {
				trips = append(trips, s.claim(trip, start))
			}
		}
	}
	slices.Sort(trips)
	return slices.Compact(trips)
}

// edit is a modification that replaces a trip's calls from first up to, not at, end.
type edit struct {
	newer.Modification
	first, end int
}

// edits finds the calls that some modifications replace. It reports false unless each has calls of its own.
func (s *source) edits(calls []gtfs.Call, modifications []newer.Modification) (edits []edit, ok bool) {
	find := func(selector *newer.StopSelector, from int) int {
		if selector == nil {
			return -1
		}
		u := &stopUpdate{StopId: &selector.StopID}
		if selector.Sequence != nil {
			u.StopSequence = new(uint32(*selector.Sequence))
		}
		return s.callOf(calls, u, from)
	}
	for _, m := range modifications {
		first := find(m.Start, 0)
		e := edit{m, first, first}
		if m.End != nil {
			e.end = find(m.End, max(first, 0)) + 1
		} else if m.Stops == nil { // only the way from Start on is another
			e.first, e.end = first+1, first+1
		}
		if first < 0 || m.End != nil && e.end <= first {
			return nil, false
		}
		edits = append(edits, e)
	}
	slices.SortStableFunc(edits, func(a, b edit) int { return cmp.Or(a.first-b.first, a.end-b.end) })
	for i := 1; i < len(edits); i++ {
		if edits[i].first < edits[i-1].end {
			return nil, false
		}
	}
	return edits, true
}

// modify gives a trip the calls that some modifications leave it, numbered from 1, and reports whether they fit it.
func (s *source) modify(r *reportedTrip, modifications []newer.Modification) bool {
	due := r.schedule()
	edits, ok := s.edits(due, modifications)
	if !ok || r.unmodified != nil {
		return false
	}
	var calls, unmodified []gtfs.Call
	var delay transit.Seconds
	keep := func(kept []gtfs.Call) {
		calls, unmodified = append(calls, gtfs.Shifted(kept, delay)...), append(unmodified, kept...)
	}
	from := 0
	for _, e := range edits {
		keep(due[from:e.first])
		reference := gtfs.Shifted(due[max(0, e.first-1):][:1], delay)[0]
		if e.Delay != nil {
			delay = bounded(int32(delay + bounded(*e.Delay)))
		}
		for _, call := range s.detour(e.Stops, reference, gtfs.Shifted(due[e.end:min(e.end+1, len(due))], delay)) {
			calls, unmodified = append(calls, call), append(unmodified, gtfs.Call{Stop: noStop})
		}
		from = e.end
	}
	keep(due[from:])
	if len(calls) == 0 { // nothing is left of it
		calls, unmodified = due[:1], slices.Clone(due[:1])
	}
	if len(calls) > maxOwnCalls {
		return false
	}
	keepInOrder(calls)
	for k := range calls {
		calls[k].Sequence = int32(k + 1)
	}
	r.change, r.calls, r.unmodified = transit.Rerouted, newReportedTrip(transit.Rerouted, calls).calls, unmodified
	return true
}

// detour returns the calls at some replacement stops. Those with no travel time are spread evenly
// between the reference call and the one at which the trip rejoins its route, of which it has one or none.
func (s *source) detour(stops []newer.ReplacementStop, reference gtfs.Call, rejoined []gtfs.Call) (calls []gtfs.Call) {
	const usualLink = 2 * transit.Minute
	link := usualLink
	if len(rejoined) > 0 {
		link = (rejoined[0].Arrival - reference.Departure) / transit.Seconds(len(stops)+1)
	}
	s.work += len(stops)
	for i, replacement := range stops[:min(len(stops), maxOwnCalls+1)] {
		stop, known := s.feed.Stop(s.part.Stop(replacement.StopID))
		if !known {
			s.warn("the replacement stop %.60q is not in the timetable; the detour's call there is left out", replacement.StopID)
			continue
		}
		at := reference.Departure + link*transit.Seconds(i+1)
		if replacement.TravelTime != nil {
			at = reference.Arrival + bounded(*replacement.TravelTime)
		}
		calls = append(calls, gtfs.Call{Stop: stop, Arrival: at, Departure: at})
	}
	return calls
}
