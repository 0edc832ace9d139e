package newer

import (
	rt "github.com/MobilityData/gtfs-realtime-bindings/golang/gtfs"
	"google.golang.org/protobuf/proto"
)

// The relationships of a trip to the timetable that the bindings lack, or call deprecated.
const (
	Replacement rt.TripDescriptor_ScheduleRelationship = 5
	Deleted     rt.TripDescriptor_ScheduleRelationship = 7
	New         rt.TripDescriptor_ScheduleRelationship = 8
)

// The numbers of fields, each after the name of its message.
const (
	alertCommunicationPeriod = 2
	alertImpactPeriod        = 3

	eventScheduledTime = 4

	tripPropertiesShapeID = 4

	propertiesPickupType  = 3
	propertiesDropOffType = 4
)

// ImpactPeriods returns the periods in which an alert says that the service is affected.
func ImpactPeriods(a *rt.Alert) (periods []*rt.TimeRange) {
	for f := range unknownOf(a).all(alertImpactPeriod) {
		if period := new(rt.TimeRange); proto.Unmarshal(f.bytes, period) == nil {
			periods = append(periods, period)
		}
	}
	return periods
}

// HasCommunicationPeriod reports whether an alert says when it is to be shown.
func HasCommunicationPeriod(a *rt.Alert) bool {
	_, found := unknownOf(a).get(alertCommunicationPeriod)
	return found
}

// ScheduledTime returns the POSIX time at which a new or replacement trip is due, or 0.
func ScheduledTime(e *rt.TripUpdate_StopTimeEvent) int64 {
	f, _ := unknownOf(e).get(eventScheduledTime)
	return f.number
}

// notAvailable is the pickup_type or drop_off_type of a call at which nobody may get on, or off.
const notAvailable = 1

// Stopping returns whether nobody may board at a call, and whether nobody may alight.
// What the update does not say stays as it is given.
func Stopping(u *rt.TripUpdate_StopTimeUpdate, noBoard, noAlight bool) (bool, bool) {
	properties := unknownOf(u.GetStopTimeProperties())
	if f, found := properties.get(propertiesPickupType); found {
		noBoard = f.number == notAvailable
	}
	if f, found := properties.get(propertiesDropOffType); found {
		noAlight = f.number == notAvailable
	}
	return noBoard, noAlight
}

// ForbidStopping says in an update that nobody may board, or alight.
func ForbidStopping(u *rt.TripUpdate_StopTimeUpdate, noBoard, noAlight bool) {
	var w wire
	if noBoard {
		w = w.withInt32(propertiesPickupType, new(int32(notAvailable)))
	}
	if noAlight {
		w = w.withInt32(propertiesDropOffType, new(int32(notAvailable)))
	}
	if w != nil {
		u.StopTimeProperties = new(rt.TripUpdate_StopTimeUpdate_StopTimeProperties)
		w.addTo(u.StopTimeProperties)
	}
}

// SetShape says in an update which shape its trip follows.
func SetShape(u *rt.TripUpdate, id string) {
	u.TripProperties = new(rt.TripUpdate_TripProperties)
	wire{}.withTexts(tripPropertiesShapeID, id).addTo(u.TripProperties)
}
