package plan

import (
	"slices"
	"time"

	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/roadmap"
	"github.com/archipel/archipel/internal/transit"
)

// Outcome is a plan with all that is needed to draw it and to publish it.
type Outcome struct {
	Plan     *Plan
	Language language.Language // in which it is described; the same as the plan's
	// DerivedTexts is the plan's DerivedFlexibility in every language, or nil.
	DerivedTexts language.Text

	Midnight time.Time // the instant from which times count
	Now, End transit.Seconds
	Stops    []transit.Stop
	Routes   []transit.Route
	Atlas    *roadmap.Atlas // the ways between the stops; it may be nil
	Feeds    []string       // the names of the feeds that were merged; nil if there is only one

	Incidents []Incident
	Runs      []Run // every run from now on, and then the spare runs
	// Finishing has the trips that the timetable has ended, and whose vehicles an earlier plan
	// keeps under way. They have no run in the model, and only a Prelude here.
	Finishing []Run
	Actions   []Action // one for each of the plan's instructions
	Orders    []Scope  // one for each of the plan's orders
	Effects   []Effect // one for each stop at which passengers set off
	History   []Sample // in time order
	// FirstAnswer is when the search first had a plan that it could have given.
	FirstAnswer time.Time

	// Earlier is the outcome of the orders that drivers already have, or nil.
	// Withdrawn lists those of its orders that this plan drops.
	Earlier   *Outcome
	Withdrawn []int
}

// Clone returns a copy to which worths, figures and warnings can be added without changing the original.
func (o *Outcome) Clone() *Outcome {
	out, p := *o, *o.Plan
	p.Orders, p.Instructions = slices.Clone(p.Orders), slices.Clone(p.Instructions)
	p.Warnings, p.warningTexts = slices.Clone(p.Warnings), slices.Clone(p.warningTexts)
	out.Plan = &p
	return &out
}

// Incident says where a disturbance is.
type Incident struct {
	Kind    string               // as in a scenario
	Text    string               // in the outcome's language
	Texts   language.Text        // in every language; nil in a problem that was stored before there were any
	Routes  []transit.RouteIndex // the routes hit, if it names routes or trips
	Stops   []transit.StopIndex  // closed or crowded, or where a trip is delayed or ends
	Section []transit.Link       // the links that are closed or slowed
}

// Run is one vehicle's journey: as published, with the incidents, and with the
// plan. A trip that an incident cuts has several runs, one after the other.
type Run struct {
	TripID    string
	StartTime transit.Seconds // the trip's first scheduled departure
	Day       int8            // the trip's own service day, relative to the plan's
	Frequency bool            // the trip comes from frequencies.txt
	Identity  transit.TripIdentity
	Route     transit.RouteIndex
	Terminus  transit.StopIndex // where the whole trip ends
	Vehicle   string            // the name of a spare bus, whose run has none of the fields above and only Regulated calls

	// A spare bus leaves EmptyFrom at EmptyAt, and goes empty to the run's first call.
	// That is its depot, or the end of its run before, and may be the first call's stop.
	EmptyFrom transit.StopIndex
	EmptyAt   transit.Seconds

	Trip int // index into the plan's trips, or -1 if it has no instruction

	Prelude           // on a trip's first run only
	Scheduled []Visit // the whole trip's calls that are still ahead, as published; on its first run only
	Baseline  []Visit // with the incidents and no plan
	Regulated []Visit // with the plan; nil if it is the same as Baseline
}

// Prelude is what comes before the calls that a plan can change.
type Prelude struct {
	Past []Visit // the trip's calls before those that are still ahead, as published
	// Underway has the calls from now on that an earlier plan gave the vehicle, up to the first own
	// call of its run. Committed counts those of them with which the run's itinerary starts.
	Underway  []Visit
	Committed int
	Rejoins   transit.Seconds // by that plan, the vehicle reaches that own call no sooner; 0 if there is no such plan
}

// Ahead returns all the calls that the run's vehicle has yet to make on it.
func (r *Run) Ahead() []Visit {
	calls := slices.Concat(r.Underway, r.Itinerary()[r.Committed:])
	if r.Rejoins != 0 {
		own := &calls[len(r.Underway)]
		own.Arrival = min(max(own.Arrival, r.Rejoins), own.Departure)
	}
	return calls
}

// Itinerary returns the run's calls under the plan.
func (r *Run) Itinerary() []Visit {
	if r.Regulated != nil {
		return r.Regulated
	}
	return r.Baseline
}

// Action says where an instruction acts.
type Action struct {
	Run     int // index into the outcome's runs
	Call    int // index into that run's itinerary; for a skip, of the call before
	Stop    transit.StopIndex
	Minutes int // the length of the hold at that stop
}

// Scope says where an order applies.
type Scope struct {
	// Stretches has one entry for each run that it concerns. A line's vehicles are in
	// the order in which they pass, and spare buses come one after another.
	Stretches []Stretch
	OneWay    bool // a shuttle whose buses return empty
	Replaces  int  // the index of the earlier order that it keeps or changes, or -1
}

// Stretch is the part of one run to which an order applies.
type Stretch struct {
	Run int // index into the outcome's runs
	// From and To are indices into that run's itinerary: the own calls on each side of a
	// detour, or the ends of a spare run. For a hold, both are the call at which it waits.
	From, To int
}

// Added is the Sequence of a visit that the timetable does not have.
const Added = -1

// Visit is a call with its times.
type Visit struct {
	Stop               transit.StopIndex
	Sequence           int32 // stop_sequence, or Added
	Arrival, Departure transit.Seconds
	NoBoard, NoAlight  bool
}

// IsClosed reports whether the call is of no use to passengers.
func (v Visit) IsClosed() bool { return v.NoBoard && v.NoAlight }

// Effect is what the plan does to the passengers who set off from one stop. It
// compares the costs of the journeys that they choose, and so leaves out crowding.
type Effect struct {
	Stop          transit.StopIndex
	Passengers    float64
	Better, Worse float64 // how many of them are better off, and how many worse off
	Won, Lost     float64 // the passenger-minutes that the first group wins and the second loses
}

// Sample is an island's best gain at one moment of the search.
type Sample struct {
	Island   string
	Seconds  float64 // since the search began
	Gain     float64
	Migrated bool // it has accepted a migrant since its last sample
}

// IsOffRoute reports whether a vehicle is off its route, or has none, to go from one call to another.
func IsOffRoute(from, to Visit) bool {
	return from.Sequence == Added || to.Sequence == Added || to.Sequence < from.Sequence
}
