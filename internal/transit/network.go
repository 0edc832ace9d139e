package transit

// Stop is a row of stops.txt.
type Stop struct {
	ID, Name string
	Parent   string // the id of its station, if any
	Kind     StopKind
	// PlatformCode is what the signs call this platform of a station, such as "B", if the feed says.
	PlatformCode string
	Position
	Own OwnID
}

// OwnID is how its publisher names a stop, a route or a trip of a network that was
// merged from several feeds. It is zero in a network of one feed.
type OwnID struct {
	Feed int // the feed's place in the scenario's list
	ID   string
}

// StopKind is what a row of stops.txt stands for.
type StopKind uint8

// The kinds of stop.
const (
	Platform StopKind = iota // where vehicles call
	Station
	Passage // an entrance, a node of a pathway or a boarding area
)

// Route is a row of routes.txt.
type Route struct {
	ID       string
	Name     string // the short name, or else the long name, or else the id
	LongName string
	Type     int32 // route_type
	Mode     Mode
	Colour   string // six hexadecimal digits, or empty
	Agency   string // agency_id, or empty if the feed gives none
	Own      OwnID
}

// IsTrolleybus reports whether the route's buses run under wires.
func (r Route) IsTrolleybus() bool { return r.Type == 11 || r.Type/100 == 8 }

// TripChange says how realtime data has made a trip another than the timetable's.
// Lateness and skipped calls are no such change.
type TripChange uint8

// The changes to a trip.
const (
	AsPublished TripChange = iota
	Dispatched             // a vehicle of a service that has headways and no timetable, on times of its own
	Rerouted               // it has other calls than in the timetable, with other sequence numbers
	Extra                  // the timetable does not have it
)

// HasOwnCalls reports whether the trip's calls cannot be found in the timetable.
func (c TripChange) HasOwnCalls() bool { return c == Rerouted || c == Extra }

// TripIdentity is what a realtime feed needs to name a trip, beside its id, its start and its day.
type TripIdentity struct {
	Own        OwnID
	Change     TripChange
	HasHeadway bool   // it is a trip of frequencies.txt with no exact times
	StartText  string // its start_time as realtime data wrote it, or empty
}
