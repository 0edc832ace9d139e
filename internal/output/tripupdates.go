package output

import (
	"slices"

	rt "github.com/MobilityData/gtfs-realtime-bindings/golang/gtfs"

	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/read/realtime/newer"
	"github.com/archipel/archipel/internal/transit"
)

type stopUpdate = rt.TripUpdate_StopTimeUpdate

// tripUpdates has an update for each trip that does not run as the timetable has it.
func tripUpdates(a audience) ([]byte, error) {
	var entities []*rt.FeedEntity
	shapes := a.newShapes()
	for _, j := range a.journeys() {
		entities = append(entities, a.tripUpdate(j, shapes))
	}
	return a.message(append(shapes.entities, entities...))
}

// tripUpdate gives a journey with calls of its own a shape, if the streets are known.
func (a audience) tripUpdate(j journey, shapes *shapes) *rt.FeedEntity {
	var trip *rt.TripDescriptor
	if j.kind == brandNew {
		trip = a.newTrip(j)
	} else {
		trip = a.tripDescriptor(j.run)
	}
	var calls []*stopUpdate
	switch j.kind {
	case retimed:
		calls = a.updatesToTimetable(j)
		markUnscheduled(j.run, trip, calls)
	case cancelled:
		trip.ScheduleRelationship = rt.TripDescriptor_CANCELED.Enum()
	case replaced:
		trip.ScheduleRelationship, calls = newer.Replacement.Enum(), a.numbered(j.calls(a.Now))
	case extra, brandNew:
		trip.ScheduleRelationship, calls = newer.New.Enum(), a.numbered(j.calls(a.Now))
	}
	entity := a.updateEntity(j.id, trip, calls)
	if j.kind != retimed && j.kind != cancelled && a.Atlas.Streets() != nil {
		newer.SetShape(entity.TripUpdate, shapes.of(j))
	}
	return entity
}

func (a audience) updateEntity(id string, trip *rt.TripDescriptor, calls []*stopUpdate) *rt.FeedEntity {
	return &rt.FeedEntity{Id: &id, TripUpdate: &rt.TripUpdate{Trip: trip, StopTimeUpdate: calls, Timestamp: new(uint64(a.unixTime(a.Now)))}}
}

func (a audience) newTrip(j journey) *rt.TripDescriptor {
	return &rt.TripDescriptor{
		TripId: &j.id, RouteId: new(a.routeID(j.route)), StartDate: new(a.serviceDate(0)), StartTime: new(j.ahead[0].Departure.String()),
	}
}

// markUnscheduled says of a service with headways that its times are on no schedule.
func markUnscheduled(run *plan.Run, trip *rt.TripDescriptor, calls []*stopUpdate) {
	if !run.Identity.HasHeadway {
		return
	}
	trip.ScheduleRelationship = rt.TripDescriptor_UNSCHEDULED.Enum()
	for _, call := range calls {
		call.ScheduleRelationship = rt.TripUpdate_StopTimeUpdate_UNSCHEDULED.Enum()
	}
}

// updatesToTimetable has an update for each of a trip's published calls that is still ahead.
func (a audience) updatesToTimetable(j journey) (updates []*stopUpdate) {
	for _, due := range dueFrom(j.run, j.ahead) {
		u := &stopUpdate{StopSequence: new(uint32(due.Sequence)), StopId: new(a.stopID(due.Stop))}
		updates = append(updates, u)
		i := slices.IndexFunc(j.ahead, func(v plan.Visit) bool { return v.Sequence == due.Sequence })
		if i < 0 || j.ahead[i].IsClosed() && !due.IsClosed() {
			u.ScheduleRelationship = rt.TripUpdate_StopTimeUpdate_SKIPPED.Enum()
			continue
		}
		v := j.ahead[i]
		u.Arrival, u.Departure = a.event(v.Arrival), a.event(v.Departure)
		if !j.run.Identity.HasHeadway {
			u.Arrival.Delay, u.Departure.Delay = new(int32(v.Arrival-due.Arrival)), new(int32(v.Departure-due.Departure))
		}
		newer.ForbidStopping(u, v.NoBoard && !due.NoBoard, v.NoAlight && !due.NoAlight)
	}
	return updates
}

// numbered has an update for each of a journey's calls, numbered from 1.
func (a audience) numbered(calls []plan.Visit) []*stopUpdate {
	updates := make([]*stopUpdate, len(calls))
	for i, v := range calls {
		updates[i] = &stopUpdate{StopSequence: new(uint32(i + 1)), StopId: new(a.stopID(v.Stop)), Arrival: a.event(v.Arrival), Departure: a.event(v.Departure)}
		newer.ForbidStopping(updates[i], v.NoBoard, v.NoAlight)
	}
	return updates
}

func (a audience) event(at transit.Seconds) *rt.TripUpdate_StopTimeEvent {
	return &rt.TripUpdate_StopTimeEvent{Time: new(a.unixTime(at))}
}
