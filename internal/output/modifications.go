package output

import (
	"slices"

	rt "github.com/MobilityData/gtfs-realtime-bindings/golang/gtfs"

	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/read/realtime/newer"
	"github.com/archipel/archipel/internal/transit"
)

// tripModifications says what tripUpdates does, with TripModifications in place of each
// replacement of a timetabled trip. GTFS Realtime does not allow both for one trip.
func tripModifications(a audience) ([]byte, error) {
	var entities []*rt.FeedEntity
	shapes := a.newShapes()
	for _, j := range a.journeys() {
		if j.kind == replaced && !j.run.Identity.Change.HasOwnCalls() {
			entities = append(entities, a.modifiedTrip(j, shapes.of(j))...)
		} else {
			entities = append(entities, a.tripUpdate(j, shapes))
		}
	}
	return a.message(append(shapes.entities, entities...))
}

// modifiedTrip returns a journey's modifications, and the update that gives its times.
func (a audience) modifiedTrip(j journey, shapeID string) []*rt.FeedEntity {
	calls, trip := j.calls(a.Now), a.tripDescriptor(j.run)
	modificationsID := "modifications:" + j.id
	t := newer.TripModifications{
		TripIDs: []string{trip.GetTripId()}, ShapeID: shapeID, Dates: []string{trip.GetStartDate()}, StartTimes: []string{trip.GetStartTime()},
		Modifications: a.modifications(slices.Concat(j.run.Past, j.run.Scheduled), calls),
	}
	made := 0
	for made < len(calls) && calls[made].Departure < a.Now {
		made++
	}
	updates := a.numbered(calls)[made:]
	markUnscheduled(j.run, trip, updates)
	return []*rt.FeedEntity{t.Entity(modificationsID), a.updateEntity(j.id, newer.ModifiedTrip(modificationsID, trip), updates)}
}

// keptCall is a call of the timetable that a journey makes in its turn, by its index in each.
type keptCall struct{ due, made int }

// keptCalls returns those of a journey's calls that are the timetable's, come after all earlier ones
// in it, and before all later ones.
func keptCalls(due, calls []plan.Visit) (kept []keptCall) {
	highest := -1
	for made, v := range calls {
		i := slices.IndexFunc(due, func(d plan.Visit) bool { return d.Sequence == v.Sequence && d.Stop == v.Stop })
		if i < 0 {
			continue
		}
		for len(kept) > 0 && kept[len(kept)-1].due > i {
			kept = kept[:len(kept)-1]
		}
		if i > highest {
			highest, kept = i, append(kept, keptCall{i, made})
		}
	}
	return kept
}

// modifications turn a trip's published calls into a journey's. The schedule that they
// leave is nowhere later than the journey, since a vehicle is not expected to run ahead of it.
func (a audience) modifications(due, calls []plan.Visit) (list []newer.Modification) {
	selector := func(i int) *newer.StopSelector {
		return &newer.StopSelector{Sequence: new(due[i].Sequence), StopID: a.stopID(due[i].Stop)}
	}
	kept, before := keptCalls(due, calls), keptCall{-1, -1}
	var delay transit.Seconds // of the modifications so far
	for i, after := range append(kept, keptCall{len(due), len(calls)}) {
		first, via := before.due+1, calls[before.made+1:after.made]
		before = after
		if first == len(due) || first == after.due && len(via) == 0 {
			continue
		}
		m := newer.Modification{Start: selector(first)}
		if after.due > first {
			m.End = selector(after.due - 1)
		}
		reference := due[max(0, first-1)].Arrival + delay
		for _, v := range via {
			m.Stops = append(m.Stops, newer.ReplacementStop{TravelTime: new(int32(v.Arrival - reference)), StopID: a.stopID(v.Stop)})
		}
		if i < len(kept) {
			least := transit.Forever
			for _, k := range kept[i:] {
				least = min(least, calls[k.made].Arrival-due[k.due].Arrival, calls[k.made].Departure-due[k.due].Departure)
			}
			m.Delay, delay = new(int32(least-delay)), least
		}
		list = append(list, m)
	}
	return list
}
