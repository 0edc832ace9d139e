package incidents

import (
	"slices"
	"time"

	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/read/scenario"
	"github.com/archipel/archipel/internal/server/networks"
	"github.com/archipel/archipel/internal/transit"
)

const (
	// recordPrefix starts the key of an incident's record, and its id follows.
	recordPrefix = "incidents/"
	recordFormat = 1
)

// The limits of what a desk keeps.
const (
	mostIncidents    = 10_000
	mostOpen         = 64
	mostDisturbances = 100  // of one incident
	mostEvents       = 5000 // of one incident, after which it can only be ended
	longestName      = 100  // letters in a person's name, or in a title
	longestNote      = 2000
)

// record is all that is known of an incident. Its times are seconds of its service day.
type record struct {
	Format  int    `json:"format"`
	ID      string `json:"id"`
	Key     string `json:"key,omitempty"`     // the client's idempotency key
	Request string `json:"request,omitempty"` // the hash of the opening that had that key
	Version int    `json:"version"`           // counts the changes that somebody might overwrite

	Network  string            `json:"network"`
	Setup    networks.Setup    `json:"setup"` // of the network's version when the incident was opened
	Language language.Language `json:"language"`
	Title    language.Text     `json:"title,omitempty"`   // nil to go by the disturbances
	Finding  string            `json:"finding,omitempty"` // the key of what the live view offered

	Clock  clock            `json:"clock"`
	Opened transit.Seconds  `json:"opened"`
	Ended  *transit.Seconds `json:"ended,omitempty"`

	Declared declaration            `json:"declared"`
	First    declaration            `json:"first"`              // as it was opened
	Readings []savedReading         `json:"readings,omitempty"` // the realtime data then
	Lifted   []scenario.Declaration `json:"lifted,omitempty"`   // the disturbances that were taken off the list, with that as their end
	Seen     []language.Text        `json:"seen,omitempty"`     // what realtime data added when it was last declared or planned

	Orders []order `json:"orders,omitempty"` // by number, from 1
	// Sent is all the orders in force as one plan, as of SentVersion, when one was last sent or withdrawn.
	// It says where they have put the vehicles. All of those are back on their timetables by QuietAt.
	Sent        *plan.Plan      `json:"sent,omitempty"`
	SentVersion int             `json:"sent_version,omitempty"`
	QuietAt     transit.Seconds `json:"quiet_at,omitempty"`

	Searches []search        `json:"searches,omitempty"` // the times that a plan was asked for
	Gain     *appraisal      `json:"gain,omitempty"`
	Timeline []event         `json:"timeline"`
	Returns  []vehicleReturn `json:"returns,omitempty"` // once it has ended

	fault string // why the orders could not last be brought up to date
}

// declaration is what the dispatchers say is wrong, and what they have to put it right.
type declaration struct {
	Version      int             `json:"version"` // at which it last changed
	Disturbances []disturbance   `json:"disturbances,omitempty"`
	SpareBuses   *int            `json:"spare_buses,omitempty"` // nil for as many as the network has
	Leeway       networks.Leeway `json:"leeway"`
}

// disturbance is one entry of a scenario's incidents. Its times are written out, so that they mean the same at any later time.
type disturbance struct {
	scenario.Declaration
	Text language.Text `json:"text"`
}

// savedReading is a networks.Reading whose data is kept among the files.
type savedReading struct {
	Feed string `json:"feed,omitempty"`
	Hash string `json:"hash"`
}

// State is how far an order has come.
type State string

// The states of an order. Only a refused one is never proposed again.
const (
	Proposed  State = "proposed"
	Sent      State = "sent"
	Refused   State = "refused"
	Withdrawn State = "withdrawn"
)

type order struct {
	Number  int   `json:"number"`
	State   State `json:"state"`
	Stamp   stamp `json:"stamp"`   // of its last change
	Version int   `json:"version"` // of the incident at that change

	Terms plan.Terms `json:"terms"`
	Words wording    `json:"words"` // as of now while it is proposed, and otherwise as it last was

	Search   int      `json:"search,omitempty"`   // the number of the one that last proposed or changed it; 0 if a dispatcher did
	Worth    *float64 `json:"worth,omitempty"`    // on the street, as the last search found it
	Replaces int      `json:"replaces,omitempty"` // the number of a sent order that it changes

	// SentVersion is the incident's when the order was last sent, or 0. Left is what remained of it at the incident's SentVersion.
	SentVersion int         `json:"sent_version,omitempty"`
	Left        *plan.Terms `json:"left,omitempty"`
	// IsSpent says that no vehicle is left to carry it out.
	IsSpent bool            `json:"spent,omitempty"`
	Returns []vehicleReturn `json:"returns,omitempty"` // if it was withdrawn after it had been sent
}

// stamp says when something was done, and by whom.
type stamp struct {
	At   transit.Seconds `json:"at"`
	By   string          `json:"by,omitempty"`
	Note string          `json:"note,omitempty"`
}

// event is a line of the timeline.
type event struct {
	stamp
	Recorded time.Time     `json:"recorded"` // by the real clock
	Kind     string        `json:"kind"`     // a message's key under desk.event
	Order    int           `json:"order,omitempty"`
	Text     language.Text `json:"text,omitempty"`
}

// clone returns a copy whose orders, searches and timeline can be changed. All else in a record is replaced, never written to.
func (r *record) clone() *record {
	c := *r
	c.Orders, c.Searches, c.Timeline = slices.Clone(r.Orders), slices.Clone(r.Searches), slices.Clip(r.Timeline)
	return &c
}

// inState returns the orders that are in a state.
func (r *record) inState(s State) (orders []*order) {
	for i := range r.Orders {
		if r.Orders[i].State == s {
			orders = append(orders, &r.Orders[i])
		}
	}
	return orders
}

// isActive reports whether the incident is open, or has vehicles that are still finishing its orders.
func (r *record) isActive() bool { return r.Ended == nil || r.Clock.now() < r.QuietAt }

// hashes lists the files that the record needs.
func (r *record) hashes() (hashes []string) {
	for _, hash := range r.Setup.Files {
		hashes = append(hashes, hash)
	}
	for _, reading := range r.Readings {
		hashes = append(hashes, reading.Hash)
	}
	return hashes
}
