package plan

import (
	"slices"
	"time"

	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/read/input"
)

// GivenInstruction is an instruction that a driver has been given. Unlike an
// Instruction, it names its trip itself, and so can be kept without its plan.
type GivenInstruction struct {
	Time      string `json:"time"`
	Kind      Kind   `json:"kind"`
	Vehicle   string `json:"vehicle"`
	Action    string `json:"action"`
	StopID    string `json:"stop_id"`
	TripID    string `json:"trip_id,omitempty"` // absent for a spare bus, as is StartTime
	StartTime string `json:"start_time,omitempty"`
	// WithOrder marks a withdrawn instruction that goes with a changed or withdrawn order.
	// Any other can no longer be carried out, and no order tells its driver so.
	WithOrder bool `json:"with_order,omitempty"`
}

// GivenInstructions is what the drivers have been told. Its zero value is nothing.
type GivenInstructions struct {
	Date     string             `json:"date"` // of the service day that the times count from
	Language language.Language  `json:"language,omitzero"`
	List     []GivenInstruction `json:"list"`
}

// AsGiven returns the plan's instructions, for a later plan to be compared with.
func (p *Plan) AsGiven() GivenInstructions {
	given := GivenInstructions{Date: p.Date, Language: p.Language}
	for _, in := range p.Instructions {
		g := GivenInstruction{Time: in.Time, Kind: in.Kind, Vehicle: in.Vehicle, Action: in.Action, StopID: in.StopID}
		if 0 <= in.Trip && in.Trip < len(p.Trips) { // the file may have been edited
			g.TripID, g.StartTime = p.Trips[in.Trip].TripID, p.Trips[in.Trip].StartTime
		}
		given.List = append(given.List, g)
	}
	return given
}

// Supersede sets Withdrawn to the given instructions that were still to be
// carried out and that the plan drops, since their drivers must be told too.
func (p *Plan) Supersede(given GivenInstructions) {
	kept := map[GivenInstruction]int{}
	for _, g := range p.AsGiven().List {
		kept[g.subject()]++
	}
	p.Withdrawn = nil
	for _, g := range given.List {
		switch {
		case instant(given.Date, g.Time).Before(p.committedUntil(g)):
			// It has been carried out, or it is too late to withdraw it.
		case kept[g.subject()] > 0:
			kept[g.subject()]--
		default:
			p.Withdrawn = append(p.Withdrawn, g)
		}
	}
}

// Supersede does what Plan.Supersede does, and sets WithOrder. The outcome has its words
// already, in the language of those given: instructions are compared by their words.
func (o *Outcome) Supersede(given GivenInstructions) {
	o.Plan.Supersede(given)
	if o.Earlier == nil {
		return
	}
	standing := map[GivenInstruction]bool{}
	for _, g := range o.Earlier.Plan.AsGiven().List {
		standing[g.subject()] = true
	}
	for i, g := range o.Plan.Withdrawn {
		o.Plan.Withdrawn[i].WithOrder = standing[g.subject()]
	}
}

// Lapsed returns the withdrawn instructions that go with no order.
func (p *Plan) Lapsed() []GivenInstruction {
	return slices.DeleteFunc(slices.Clone(p.Withdrawn), func(g GivenInstruction) bool { return g.WithOrder })
}

// subject returns the fields that identify an instruction from plan to plan. Two
// with the same subject are equal, or one amends the other, as a longer hold does.
func (g GivenInstruction) subject() GivenInstruction {
	subject := GivenInstruction{Kind: g.Kind, Vehicle: g.Vehicle, StopID: g.StopID}
	if g.Kind == Shuttle {
		subject.Action = g.Action
	}
	return subject
}

// committedUntil returns the time before which the plan cannot change what an
// instruction's vehicle does: the plan's Now, or the end of a detour under way.
func (p *Plan) committedUntil(g GivenInstruction) time.Time {
	now := instant(p.Date, p.Now)
	i := slices.IndexFunc(p.Carried, func(c Trip) bool {
		return c.Vehicle == "" && c.TripID == g.TripID && c.StartTime == g.StartTime
	})
	if i < 0 {
		return now
	}
	calls := p.Carried[i].Calls
	return slices.MaxFunc([]time.Time{now, instant(p.Date, calls[len(calls)-1].Arrival)}, time.Time.Compare)
}

// instant joins a service day and a time of that day, so that the times of plans
// for different days can be compared.
func instant(date, at string) time.Time {
	day, _ := time.Parse(time.DateOnly, date)
	t, _ := input.Clock(at)
	return day.Add(time.Duration(t) * time.Second)
}
