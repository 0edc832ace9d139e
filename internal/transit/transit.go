// Package transit holds the units and indices that the other packages share.
package transit

import (
	"fmt"
	"math"
)

// Seconds is a length of time, or a time of the service day counted from noon
// less twelve hours.
type Seconds int32

// Lengths of time.
const (
	Minute Seconds = 60
	Hour   Seconds = 60 * Minute
)

// Forever is later than any time of a service day. It is the end of an incident that has none.
const Forever Seconds = 999 * Hour

// Forbidden stands in place of the time of a change or a link that may not be made.
const Forbidden Seconds = -1

// How far the model looks beyond the horizon, on each side.
const (
	WarmUp   = 60 * Minute  // passengers appear from this long before now
	CoolDown = 30 * Minute  // and until this long after the horizon
	Tail     = 120 * Minute // vehicles leave until this long after the horizon
)

// String writes a time of day as HH:MM:SS. The hours may pass 24.
func (t Seconds) String() string {
	if t < 0 {
		return "-" + (-t).String()
	}
	return fmt.Sprintf("%02d:%02d:%02d", int(t/Hour), int(t/Minute%60), int(t%60))
}

// Clock writes a time of day as a wall clock shows it, HH:MM.
func (t Seconds) Clock() string {
	const day = 24 * Hour
	return ((t%day + day) % day).String()[:len("HH:MM")]
}

// Metres is a distance.
type Metres int32

// WalkRadius is the furthest that passengers walk to a stop.
const WalkRadius Metres = 400

// Indices into a network's stops, routes and trips.
type (
	StopIndex  int32
	RouteIndex int32
	TripIndex  int32
)

// Link is an ordered pair of stops.
type Link struct{ From, To StopIndex }

// Drive is how a bus goes from one stop to another when it is off its route.
type Drive struct {
	Link
	Time   Seconds // or Forbidden
	Metres Metres  // by road; 0 if that is not known
}

// LongestDrive is the most metres of a Drive.
const LongestDrive = 10_000_000

// With no Drive, a bus is taken to cover the straight line at StraightSpeed metres a second.
// CallTime is the seconds that it takes to stop and start again.
const StraightSpeed, CallTime = 5, 20

// StraightTime returns how long a bus is taken to need for a straight line.
func StraightTime(m Metres) Seconds { return Seconds(m/StraightSpeed) + CallTime }

// Position is a point on the Earth, in degrees.
type Position struct{ Lat, Lon float64 }

// To returns the great-circle distance to q, rounded.
func (p Position) To(q Position) Metres {
	const earthRadius, radiansPerDegree = 6_371_000, math.Pi / 180
	north := math.Sin((q.Lat - p.Lat) * radiansPerDegree / 2)
	east := math.Sin((q.Lon - p.Lon) * radiansPerDegree / 2)
	haversine := north*north + math.Cos(p.Lat*radiansPerDegree)*math.Cos(q.Lat*radiansPerDegree)*east*east
	return Metres(math.Round(2 * earthRadius * math.Asin(math.Sqrt(min(haversine, 1)))))
}

// Mode is a kind of vehicle.
type Mode uint8

// The modes, and their number.
const (
	Bus Mode = iota
	Tram
	Metro
	Rail
	Other
	Modes = int(Other) + 1
)

func (m Mode) String() string {
	return [Modes]string{"bus", "tram", "metro", "rail", "other"}[m]
}
