package realtime

import (
	"cmp"
	"slices"
	"time"

	"github.com/archipel/archipel/internal/read/gtfs"
	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/transit"
)

// LookBack is how long before now a trip may have been due to end, and still be found running.
const LookBack = 3 * transit.Hour

// Live is what some messages say of a network, from now on.
type Live struct {
	// Network has the trips that were added, and those of the timetable that
	// run from transit.WarmUp before now on, on time or not.
	Network       *gtfs.Network
	Predictions   []Prediction   // sorted by trip
	Cancellations []Cancellation // likewise
	Closures      []Closure
	Notices       []Notice

	Entities, Matched int // trip updates, modifications and alerts, and those that the timetable knows
	Warnings          []string
}

// Cancellation ends a trip at its first call from a time on.
type Cancellation struct {
	Trip transit.TripIndex
	From transit.Seconds
}

// Closure is a period in which, by an alert, some lines or some stops have no service.
type Closure struct {
	Routes     []transit.RouteIndex // either these
	Stops      []transit.StopIndex  // or these
	Start, End transit.Seconds
}

// state is a Live in the making.
type state struct {
	*Index
	network     gtfs.Network // its Trips are our own copy, with the added ones at the end
	today       time.Time
	now, until  transit.Seconds
	byID        map[string][]transit.TripIndex
	byRoute     map[transit.RouteIndex][]transit.TripIndex
	added       map[addedKey]transit.TripIndex
	routeOfLink map[transit.Link]transit.RouteIndex // nil until it is needed

	reported    map[transit.TripIndex]*reportedTrip
	predictions map[transit.TripIndex]Prediction // made from reported, once all updates are in
	cancelled   map[transit.TripIndex]transit.Seconds
	closures    []Closure
	notices     []Notice
	work        int // routes and calls looked at, by entities that can each name many
}

// maxWork bounds state.work.
const maxWork = 100_000_000

// source is a message that is being applied.
type source struct {
	*state
	*Message
	age     time.Duration // how long before or after now it was taken
	counts  counts
	seen    map[transit.TripIndex]bool // the trips that it has updated
	defects input.Defects
}

func (s *source) warn(format string, args ...any) { s.defects.Add(s.Name, 0, format, args...) }

// Apply returns what messages say of the time from now until some later time. Each has
// been through Assign. The network was cut from the index's feed, from LookBack before now.
func (x *Index) Apply(messages []*Message, network *gtfs.Network, now, until transit.Seconds) (*Live, error) {
	s := x.newState(network, now, until)
	var sources, recent []*source
	for _, m := range messages {
		src := &source{state: s, Message: m, seen: map[transit.TripIndex]bool{}}
		if !m.Timestamp.IsZero() {
			src.age = network.Midnight.Add(time.Duration(now) * time.Second).Sub(m.Timestamp).Abs()
		}
		sources = append(sources, src)
		if src.age <= maxAge {
			recent = append(recent, src)
		}
	}
	// An update may be for a modified trip, and an alert is for the calls that are predicted within its period.
	for _, src := range sources {
		src.applyModifications()
	}
	for _, src := range recent {
		src.applyUpdates()
	}
	for trip, r := range s.reported {
		s.predictions[trip] = r.predict(trip, now)
	}
	for _, src := range sources {
		src.applyAlerts()
		if err := src.check(); err != nil {
			return nil, err
		}
	}
	live := s.live()
	live.Notices = s.notices
	for _, src := range sources {
		live.Entities, live.Matched = live.Entities+src.counts.entities(), live.Matched+src.counts.matched()
		live.Warnings = append(live.Warnings, src.warnings()...)
	}
	return live, nil
}

func (x *Index) newState(network *gtfs.Network, now, until transit.Seconds) *state {
	s := &state{
		Index: x, network: *network, now: now, until: until,
		byID: map[string][]transit.TripIndex{}, byRoute: map[transit.RouteIndex][]transit.TripIndex{}, added: map[addedKey]transit.TripIndex{},
		reported: map[transit.TripIndex]*reportedTrip{}, predictions: map[transit.TripIndex]Prediction{}, cancelled: map[transit.TripIndex]transit.Seconds{},
	}
	s.today, _ = input.Date(network.Date)
	s.network.Trips = make([]gtfs.Trip, 0, len(network.Trips))
	for _, trip := range network.Trips {
		s.addTrip(trip)
	}
	return s
}

func (s *state) addTrip(trip gtfs.Trip) transit.TripIndex {
	i := transit.TripIndex(len(s.network.Trips))
	s.network.Trips = append(s.network.Trips, trip)
	s.byID[trip.ID], s.byRoute[trip.Route] = append(s.byID[trip.ID], i), append(s.byRoute[trip.Route], i)
	return i
}

// predictionOf returns a trip's prediction, or else its schedule.
func (s *state) predictionOf(trip transit.TripIndex) Prediction {
	if p, found := s.predictions[trip]; found {
		return p
	}
	return AsScheduled(trip, s.network.Trips[trip].Calls, s.now)
}

// live leaves out what is over or far ahead, and puts the added trips in their places.
func (s *state) live() *Live {
	var kept []transit.TripIndex
	for i, trip := range s.network.Trips {
		isRecent := trip.Calls[len(trip.Calls)-1].Arrival >= s.now-transit.WarmUp
		if isRunning := len(s.predictions[transit.TripIndex(i)].Ahead()) > 0; (isRecent || isRunning) && trip.Calls[0].Departure < s.until {
			kept = append(kept, transit.TripIndex(i))
		}
	}
	slices.SortStableFunc(kept, func(a, b transit.TripIndex) int {
		return cmp.Compare(s.network.Trips[a].Calls[0].Departure, s.network.Trips[b].Calls[0].Departure)
	})
	network := s.network
	network.Trips = make([]gtfs.Trip, len(kept))
	live := &Live{Network: &network, Closures: s.closures}
	for i, old := range kept {
		trip := transit.TripIndex(i)
		network.Trips[trip] = s.network.Trips[old]
		if p, found := s.predictions[old]; found && p.isNews(network.Trips[trip].Calls, s.now) {
			p.Trip = trip
			live.Predictions = append(live.Predictions, p)
		}
		if from, found := s.cancelled[old]; found && len(s.predictionOf(old).Ahead()) > 0 {
			live.Cancellations = append(live.Cancellations, Cancellation{trip, from})
		}
	}
	return live
}

// cancel ends a trip from a time on, unless it ends sooner already.
func (s *state) cancel(trip transit.TripIndex, from transit.Seconds) {
	if earlier, found := s.cancelled[trip]; !found || from < earlier {
		s.cancelled[trip] = from
	}
}

// clock puts a POSIX time on the network's clock.
func (s *state) clock(seconds uint64) transit.Seconds {
	since := instant(seconds).Unix() - s.network.Midnight.Unix()
	return transit.Seconds(max(-int64(transit.Forever), min(since, int64(transit.Forever))))
}
