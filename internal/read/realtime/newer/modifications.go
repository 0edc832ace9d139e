package newer

import (
	"math"

	rt "github.com/MobilityData/gtfs-realtime-bindings/golang/gtfs"
	"google.golang.org/protobuf/encoding/protowire"

	"github.com/archipel/archipel/internal/transit"
)

// The numbers of fields, each after the name of its message.
const (
	entityShape, entityTripModifications = 6, 8

	shapeID, shapePolyline = 1, 2

	modificationsSelected, modificationsStartTimes, modificationsDates, modificationsList = 1, 2, 3, 4

	selectedTripIDs, selectedShapeID = 1, 2

	modificationStart, modificationEnd, modificationDelay, modificationStops = 1, 2, 3, 4

	selectorSequence, selectorStopID = 1, 2

	replacementTravelTime, replacementStopID = 1, 2

	descriptorModifiedTrip = 7

	modifiedID, modifiedTripID, modifiedStartTime, modifiedStartDate = 1, 2, 3, 4
)

// TripModifications is a detour that some trips make on some days.
type TripModifications struct {
	TripIDs       []string
	ShapeID       string   // it is written, and not read
	StartTimes    []string // of those of a frequency's trips that are meant; none for all
	Dates         []string
	Modifications []Modification
}

// Modification replaces the calls from Start to End. With no End, its stops come before Start.
type Modification struct {
	Start, End *StopSelector
	Delay      *int32 // seconds, for all calls after it
	Stops      []ReplacementStop
}

// StopSelector names a call by either of its fields, or by both.
type StopSelector struct {
	Sequence *int32
	StopID   string
}

// ReplacementStop is a call on a detour.
type ReplacementStop struct {
	TravelTime *int32 // seconds since the arrival at the call before the Modification's Start
	StopID     string
}

// ModificationsOf returns those of an entity, if it has any.
func ModificationsOf(e *rt.FeedEntity) (t TripModifications, found bool) {
	f, found := unknownOf(e).get(entityTripModifications)
	t.StartTimes, t.Dates = f.bytes.texts(modificationsStartTimes), f.bytes.texts(modificationsDates)
	for selected := range f.bytes.all(modificationsSelected) {
		t.TripIDs = append(t.TripIDs, selected.bytes.texts(selectedTripIDs)...)
	}
	for item := range f.bytes.all(modificationsList) {
		w := item.bytes
		m := Modification{Start: readSelector(w.get(modificationStart)), End: readSelector(w.get(modificationEnd)), Delay: w.int32(modificationDelay)}
		for stop := range w.all(modificationStops) {
			m.Stops = append(m.Stops, ReplacementStop{stop.bytes.int32(replacementTravelTime), stop.bytes.text(replacementStopID)})
		}
		t.Modifications = append(t.Modifications, m)
	}
	return t, found
}

func readSelector(f field, found bool) *StopSelector {
	if !found {
		return nil
	}
	return &StopSelector{f.bytes.int32(selectorSequence), f.bytes.text(selectorStopID)}
}

func (s *StopSelector) encode() wire {
	return wire{}.withInt32(selectorSequence, s.Sequence).withTexts(selectorStopID, s.StopID)
}

// Entity returns the modifications as an entity with an id.
func (t TripModifications) Entity(id string) *rt.FeedEntity {
	selected := wire{}.withTexts(selectedTripIDs, t.TripIDs...).withTexts(selectedShapeID, t.ShapeID)
	all := wire{}.withMessage(modificationsSelected, selected).withTexts(modificationsStartTimes, t.StartTimes...).withTexts(modificationsDates, t.Dates...)
	for _, m := range t.Modifications {
		w := wire{}.withMessage(modificationStart, m.Start.encode())
		if m.End != nil {
			w = w.withMessage(modificationEnd, m.End.encode())
		}
		w = w.withInt32(modificationDelay, m.Delay)
		for _, stop := range m.Stops {
			w = w.withMessage(modificationStops, wire{}.withInt32(replacementTravelTime, stop.TravelTime).withTexts(replacementStopID, stop.StopID))
		}
		all = all.withMessage(modificationsList, w)
	}
	e := &rt.FeedEntity{Id: &id}
	wire{}.withMessage(entityTripModifications, all).addTo(e)
	return e
}

// ModifiedTrip returns a descriptor for updates to a trip as an entity of TripModifications has changed it.
func ModifiedTrip(entityID string, trip *rt.TripDescriptor) *rt.TripDescriptor {
	selector := wire{}.withTexts(modifiedID, entityID).withTexts(modifiedTripID, trip.GetTripId()).
		withTexts(modifiedStartTime, trip.GetStartTime()).withTexts(modifiedStartDate, trip.GetStartDate())
	d := &rt.TripDescriptor{ScheduleRelationship: trip.ScheduleRelationship}
	wire{}.withMessage(descriptorModifiedTrip, selector).addTo(d)
	return d
}

// AffectedTrip undoes ModifiedTrip. It returns any other descriptor as it is, with no entityID.
func AffectedTrip(d *rt.TripDescriptor) (trip *rt.TripDescriptor, entityID string, isModified bool) {
	f, found := unknownOf(d).get(descriptorModifiedTrip)
	if !found {
		return d, "", false
	}
	return &rt.TripDescriptor{
		TripId: new(f.bytes.text(modifiedTripID)), StartTime: new(f.bytes.text(modifiedStartTime)), StartDate: new(f.bytes.text(modifiedStartDate)),
		ScheduleRelationship: d.ScheduleRelationship,
	}, f.bytes.text(modifiedID), true
}

// Shape returns an entity for a path. The entity and the shape have the same id.
func Shape(id string, path []transit.Position) *rt.FeedEntity {
	e := &rt.FeedEntity{Id: &id}
	wire{}.withMessage(entityShape, wire{}.withTexts(shapeID, id).withTexts(shapePolyline, polyline(path))).addTo(e)
	return e
}

// polyline writes a path as an encoded polyline: each coordinate's step from the one
// before, in units of 0.00001°, five bits to a letter.
func polyline(path []transit.Position) string {
	const unitsPerDegree, bits, more, firstLetter = 1e5, 5, 0x20, '?'
	var text []byte
	var last [2]int64
	for _, p := range path {
		for i, degrees := range [2]float64{p.Lat, p.Lon} {
			units := int64(math.Round(degrees * unitsPerDegree))
			step := protowire.EncodeZigZag(units - last[i])
			for ; step >= more; step >>= bits {
				text = append(text, firstLetter+byte(more|step%more))
			}
			text, last[i] = append(text, firstLetter+byte(step)), units
		}
	}
	return string(text)
}
