package incidents

import (
	"cmp"
	"time"

	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/read/scenario"
	"github.com/archipel/archipel/internal/server/jobs"
	"github.com/archipel/archipel/internal/transit"
)

// The views are what clients see of a record, in one language. The API's description gives the meaning of each field.

// Summary is an incident in a list.
type Summary struct {
	ID       string     `json:"id"`
	Network  string     `json:"network"`
	Title    string     `json:"title"`
	Finding  string     `json:"finding,omitempty"`
	Drill    bool       `json:"drill"`
	Opened   time.Time  `json:"opened"`
	Ended    *time.Time `json:"ended,omitempty"`
	Proposed int        `json:"proposed"`
	Sent     int        `json:"sent"`
}

// View is a whole incident.
type View struct {
	Summary
	Version      int               `json:"version"`
	Language     string            `json:"language"`
	Now          time.Time         `json:"now"`
	Time         string            `json:"time"`
	ClockWarning string            `json:"clock_warning,omitempty"`
	Disturbances []DisturbanceView `json:"disturbances"`
	Seen         []string          `json:"seen"`
	SpareBuses   *int              `json:"spare_buses,omitempty"`
	Orders       []OrderView       `json:"orders"`
	Gain         *GainView         `json:"gain,omitempty"`
	Plan         *PlanView         `json:"plan,omitempty"`
	Timeline     []EventView       `json:"timeline"`
	Returns      []Said            `json:"returns"`
	Fault        string            `json:"fault,omitempty"`
	Unsaved      string            `json:"unsaved,omitempty"`
}

// DisturbanceView is a disturbance as it can be declared again, and in words.
type DisturbanceView struct {
	Declared scenario.Declaration `json:"declared"`
	Text     string               `json:"text"`
	Over     bool                 `json:"over"`
}

// Said is something to tell a driver, or all those of a line.
type Said struct {
	Subject string `json:"subject"`
	Action  string `json:"action"`
}

// StampView says when something was done, and by whom.
type StampView struct {
	At   string `json:"at"`
	By   string `json:"by,omitempty"`
	Note string `json:"note,omitempty"`
}

// OrderView is an order.
type OrderView struct {
	Number int            `json:"number"`
	Kind   plan.OrderKind `json:"kind"`
	State  State          `json:"state"`
	StampView
	Said
	Message  *Message     `json:"message,omitempty"`
	Route    string       `json:"route,omitempty"`
	Time     string       `json:"time"`
	Until    string       `json:"until"`
	Vehicles int          `json:"vehicles"`
	Stops    []string     `json:"stops"`
	Way      [][2]float64 `json:"way"`

	Worth           *float64 `json:"worth,omitempty"`
	WorthIsForecast bool     `json:"worth_is_forecast,omitempty"`
	Plan            int      `json:"plan,omitempty"`
	Replaces        int      `json:"replaces,omitempty"`
	WasSent         bool     `json:"was_sent"`
	Spent           bool     `json:"spent"`
	Returns         []Said   `json:"returns"`
}

// Message is what passengers are told of an order.
type Message struct {
	Header      string `json:"header"`
	Description string `json:"description"`
}

// GainView is what the incident costs and its orders win.
type GainView struct {
	Since           string  `json:"since"`
	Damage          float64 `json:"damage"`
	DemandEstimated bool    `json:"demand_estimated"`
	Sent            Figures `json:"sent"`
	Planned         Figures `json:"planned"`
	Current         bool    `json:"current"`
	AwaitsStreet    bool    `json:"awaits_street"`
	Error           string  `json:"error,omitempty"`
}

// PlanView is the last time that a plan was asked for.
type PlanView struct {
	Number int        `json:"number"`
	Job    string     `json:"job,omitempty"`
	At     string     `json:"at"`
	State  jobs.State `json:"state"`
	Changes
	Outdated bool     `json:"outdated"`
	Error    string   `json:"error,omitempty"`
	Warnings []string `json:"warnings"`
}

// EventView is a line of the timeline.
type EventView struct {
	StampView
	Recorded time.Time `json:"recorded"`
	Kind     string    `json:"kind"`
	Order    int       `json:"order,omitempty"`
	Label    string    `json:"label"`
	Text     string    `json:"text,omitempty"`
}

// spoken returns a language that has been asked for, or the network's if none has.
func (r *record) spoken(asked language.Language) language.Language { return cmp.Or(asked, r.Language) }

func (r *record) titleIn(l language.Language) string {
	if r.Title != nil {
		return r.Title.In(l)
	}
	if len(r.Declared.Disturbances) > 0 {
		return r.Declared.Disturbances[0].Text.In(l)
	}
	return r.Timeline[0].Text.In(l)
}

// Summary returns the incident in a language or, if that is empty, in its network's.
func (in *Incident) Summary(l language.Language) Summary {
	r := in.record()
	return r.summary(r.spoken(l))
}

func (r *record) summary(l language.Language) Summary {
	s := Summary{
		ID: r.ID, Network: r.Network, Title: r.titleIn(l), Finding: r.Finding, Drill: r.Clock.IsDrill,
		Opened: r.Clock.instant(r.Opened), Proposed: len(r.inState(Proposed)),
	}
	for _, o := range r.Orders {
		if o.SentVersion > 0 {
			s.Sent++
		}
	}
	if r.Ended != nil {
		s.Ended = new(r.Clock.instant(*r.Ended))
	}
	return s
}

// View returns the whole incident as Summary does, and a channel that is closed when it changes.
func (in *Incident) View(l language.Language) (View, <-chan struct{}) {
	r, changed := in.watch()
	l = r.spoken(l)
	now := *cmp.Or(r.Ended, new(r.Clock.now()))
	v := View{
		Summary: r.summary(l), Version: r.Version, Language: l.String(), Now: r.Clock.instant(now), Time: now.String(), ClockWarning: r.Clock.warning(l, now),
		Disturbances: []DisturbanceView{}, Seen: []string{}, SpareBuses: r.Declared.SpareBuses, Orders: []OrderView{},
		Gain: r.gainView(), Plan: r.planView(), Returns: returnsIn(r.Returns, l), Fault: r.fault,
	}
	for _, d := range r.Declared.Disturbances {
		v.Disturbances = append(v.Disturbances, DisturbanceView{d.Declaration, d.Text.In(l), d.isOver(now)})
	}
	for _, seen := range r.Seen {
		v.Seen = append(v.Seen, seen.In(l))
	}
	for i := range r.Orders {
		v.Orders = append(v.Orders, r.orderView(&r.Orders[i], l))
	}
	for _, e := range r.Timeline {
		v.Timeline = append(v.Timeline, EventView{e.view(), e.Recorded, e.Kind, e.Order, e.label(l), e.Text.In(l)})
	}
	if err := in.desk.Saved.Err(); err != nil {
		v.Unsaved = err.Error()
	}
	return v, changed
}

func (s stamp) view() StampView { return StampView{s.At.String(), s.By, s.Note} }

func (r *record) orderView(o *order, l language.Language) OrderView {
	w := o.Words
	v := OrderView{
		Number: o.Number, Kind: o.Terms.Kind, State: o.State, StampView: o.Stamp.view(), Said: Said{w.Subject.In(l), w.Action.In(l)},
		Route: o.Terms.Route, Time: w.Time, Until: w.Until, Vehicles: w.Vehicles, Stops: w.Calls, Way: w.Way,
		Plan: o.Search, Replaces: o.Replaces, WasSent: o.SentVersion > 0, Spent: o.IsSpent, Returns: returnsIn(o.Returns, l),
	}
	if len(w.Header) > 0 {
		v.Message = &Message{w.Header.In(l), w.Description.In(l)}
	}
	if o.State == Proposed || o.State == Sent {
		v.Worth = o.Worth
	}
	if r.Gain != nil && o.Worth == nil && r.Gain.Version == r.Version {
		if worth, isKnown := r.Gain.Worths[o.Number]; isKnown {
			v.Worth, v.WorthIsForecast = &worth, true
		}
	}
	return v
}

func returnsIn(returns []vehicleReturn, l language.Language) []Said {
	said := make([]Said, len(returns))
	for i, r := range returns {
		said[i] = Said{r.Subject.In(l), r.Action.In(l)}
	}
	return said
}

func (r *record) gainView() *GainView {
	g := r.Gain
	if g == nil {
		return nil
	}
	isOpen := r.Ended == nil
	return &GainView{g.Since.String(), g.Damage, g.DemandEstimated, g.Sent, g.Planned, g.Version == r.Version || !isOpen, g.AwaitsStreet && isOpen, g.Fault}
}

func (r *record) planView() *PlanView {
	if len(r.Searches) == 0 {
		return nil
	}
	// A plan looks an hour ahead by default, so it is time for another well before that.
	const lasts = 30 * transit.Minute
	s := r.Searches[len(r.Searches)-1]
	outdated := r.Ended == nil && (r.Declared.Version > s.Version || r.Clock.now() >= s.At+lasts)
	return &PlanView{s.Number, s.Job, s.At.String(), s.State, s.Changes, outdated, s.Error, append([]string{}, s.Warnings...)}
}
