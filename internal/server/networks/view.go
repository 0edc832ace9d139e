package networks

import (
	"cmp"
	"time"

	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/transit"
)

// The views are what clients see of a network. The API's description gives the meaning of each field.

// warnOfEnd is how many days before its last one a timetable is said to be running out.
const warnOfEnd = 14

// View is a network in a list.
type View struct {
	Name         string    `json:"name"`
	Updated      time.Time `json:"updated,omitzero"`
	FromSettings bool      `json:"from_settings"`
	Usable       bool      `json:"usable"`
	Fault        string    `json:"fault,omitempty"`

	TimeZone   string   `json:"time_zone,omitempty"`
	Language   string   `json:"language,omitempty"`
	LastDay    string   `json:"last_day,omitempty"`
	DaysLeft   *int     `json:"days_left,omitempty"`
	RunsOut    bool     `json:"runs_out"`
	SpareBuses int      `json:"spare_buses"`
	Realtime   bool     `json:"realtime"`
	Drill      *Drill   `json:"drill,omitempty"`
	Feeds      []string `json:"feeds"`
	Warnings   []string `json:"warnings"`

	Setup *Setup `json:"setup,omitempty"`
}

// View describes the network as of a time.
func (n *Network) View(now time.Time) View {
	v := View{Name: n.Name, Updated: n.Updated, FromSettings: n.FromSettings, Usable: n.Version != nil, Warnings: append([]string{}, n.Warnings...)}
	if n.Fault != nil {
		v.Fault = n.Fault.Error()
	}
	for _, name := range n.FeedNames() {
		v.Feeds = append(v.Feeds, "/feeds/"+n.Name+"/"+name)
	}
	if n.Version == nil {
		return v
	}
	today, _ := time.Parse(time.DateOnly, now.In(n.Version.Zone()).Format(time.DateOnly))
	last, _ := time.Parse(time.DateOnly, n.LastDay.Format(time.DateOnly))
	const day = 24 * 60 * 60
	v.TimeZone, v.Language, v.LastDay = n.Version.Zone().String(), n.Version.Language.String(), last.Format(time.DateOnly)
	v.DaysLeft = new(int((last.Unix() - today.Unix()) / day))
	v.RunsOut, v.SpareBuses, v.Realtime, v.Drill = *v.DaysLeft <= warnOfEnd, n.SpareBuses, n.HasRealtime(), n.Drill
	return v
}

// ViewWithSetup is View with what a client needs to change the network. The text of one
// from the settings is left out: it cannot be changed, and its URLs may hold keys.
func (n *Network) ViewWithSetup(now time.Time) View {
	v := n.View(now)
	if !n.FromSettings {
		v.Setup = &n.Setup
	}
	return v
}

// LiveView is what is happening on a network.
type LiveView struct {
	Now      time.Time    `json:"now"`
	DataTime time.Time    `json:"data_time,omitzero"`
	Current  bool         `json:"current"`
	Late     []Vehicle    `json:"late"`
	Alerts   []NoticeView `json:"alerts"`
	Findings []NoticeView `json:"findings"`
	Warnings []string     `json:"warnings"`
}

// NoticeView is an alert or a finding, and where it is.
type NoticeView struct {
	Key    string   `json:"key,omitempty"`
	Effect string   `json:"effect,omitempty"`
	Text   string   `json:"text"`
	Routes []string `json:"routes"`
	Stops  []string `json:"stops"`
}

// LiveView returns what the realtime data says of a time, in a language or else in the network's. The network has a Version.
func (n *Network) LiveView(at time.Time, l language.Language) LiveView {
	v := LiveView{Now: at.In(n.Version.Zone()), Late: []Vehicle{}, Alerts: []NoticeView{}, Findings: []NoticeView{}, Warnings: []string{}}
	live := n.Live()
	if live == nil {
		return v
	}
	s := live.Scenario
	v.Warnings, v.Current = append(v.Warnings, live.Warnings...), live.IsCurrent(at)
	if s != nil {
		v.DataTime = s.Realtime.Timestamp.In(n.Version.Zone())
	}
	if !v.Current {
		return v
	}
	locate := func(notice NoticeView, text language.Text, routes []transit.RouteIndex, stops []transit.StopIndex) NoticeView {
		notice.Text, notice.Routes, notice.Stops = text.In(cmp.Or(l, n.Version.Language)), []string{}, []string{}
		for _, route := range routes {
			notice.Routes = append(notice.Routes, s.Network.Routes[route].ID)
		}
		for _, stop := range stops {
			notice.Stops = append(notice.Stops, s.Network.Stops[stop].ID)
		}
		return notice
	}
	v.Late = live.late()
	for _, a := range s.Realtime.Notices {
		v.Alerts = append(v.Alerts, locate(NoticeView{Effect: a.Effect}, a.Header, a.Routes, a.Stops))
	}
	for _, f := range live.Findings {
		v.Findings = append(v.Findings, locate(NoticeView{Key: f.Key}, f.Text, f.Routes, f.Stops))
	}
	return v
}
