package incidents

import (
	"context"
	"slices"

	"github.com/archipel/archipel/internal/cluster/memory"
	"github.com/archipel/archipel/internal/model/footprint"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/read/scenario"
	"github.com/archipel/archipel/internal/server/jobs"
	"github.com/archipel/archipel/internal/server/networks"
	"github.com/archipel/archipel/internal/transit"
)

// situation returns the incident as it stands at a time, with the network's realtime data if that is of then.
func (d *Desk) situation(r *record, now transit.Seconds) networks.Situation {
	s := networks.Situation{Date: r.Clock.Date, Now: now, Opened: r.Opened, SpareBuses: r.Declared.SpareBuses, Leeway: r.Declared.Leeway}
	for _, one := range r.Declared.Disturbances {
		if r.Ended == nil && !one.isOver(now) {
			s.Disturbances = append(s.Disturbances, one.Declaration)
		}
	}
	if n, err := d.Networks.Find(r.Network); err == nil {
		if live := n.Live(); live.IsCurrent(r.Clock.instant(now)) {
			s.Realtime = live.Readings
		}
	}
	return s
}

func (d disturbance) isOver(now transit.Seconds) bool {
	end, err := input.Clock(d.End)
	return err == nil && end <= now
}

// readLive reads a situation. If its realtime data does not fit, as after the
// network has been given another timetable, it reads it without, and says why.
func readLive[T any](s networks.Situation, read func(networks.Situation) (T, error)) (result T, warning string, err error) {
	result, err = read(s)
	if !input.IsBad(err) || s.Realtime == nil {
		return result, "", err
	}
	warning, s.Realtime = "the realtime data is left out: "+err.Error(), nil
	result, err = read(s)
	return result, warning, err
}

// reading is one of a network's ways to read a situation.
type reading func(*networks.Version, context.Context, networks.Situation) (*scenario.Scenario, error)

// source reads an incident at a time, in which its sent orders stand. Later changes to the record do not reach it.
func (d *Desk) source(ctx context.Context, v *networks.Version, r *record, now transit.Seconds, read reading) (jobs.Source, error) {
	s, warning, err := readLive(d.situation(r, now), func(s networks.Situation) (*scenario.Scenario, error) { return read(v, ctx, s) })
	if err != nil {
		return jobs.Source{}, err
	}
	if warning != "" {
		s.Warnings = append(s.Warnings, warning)
	}
	if most := d.config.Search.MaxOrders; most > 0 {
		s.MaxOrders = most
	}
	s.Withheld = d.takenByOthers(r)
	sent := r.Sent
	var refused []plan.Terms
	for _, o := range r.inState(Refused) {
		refused = append(refused, o.Terms)
	}
	compile := func() (*problem.Problem, plan.GivenInstructions, error) {
		p, err := problem.Compile(s, sent)
		if err == nil {
			p.KeepsStanding, p.Refused = true, refused
		}
		return p, plan.GivenInstructions{}, err
	}
	return jobs.Source{Size: footprint.OfScenario(s), Compile: compile}, nil
}

// compileVehicles returns an incident's problem with no passengers. That claims no memory: it takes
// little, a network does one at a time, and an order must go out however busy the coordinator is.
func (d *Desk) compileVehicles(ctx context.Context, v *networks.Version, r *record, now transit.Seconds) (*problem.Problem, error) {
	source, err := d.source(ctx, v, r, now, (*networks.Version).ReadVehicles)
	if err != nil {
		return nil, err
	}
	p, _, err := source.Compile()
	return p, err
}

// compile gives some work an incident's problem with its passengers, and the claim in which to score plans
// on it. The claim is released afterwards unless the work keeps it.
func (d *Desk) compile(ctx context.Context, v *networks.Version, r *record, now transit.Seconds, take claimer, work func(*problem.Problem, *memory.Claim) (keeps bool)) error {
	source, err := d.source(ctx, v, r, now, (*networks.Version).Read)
	if err != nil {
		return err
	}
	claim, err := take(ctx, source.Size.Scoring())
	if err != nil {
		return err
	}
	isKept := false
	defer func() {
		if !isKept {
			claim.Release()
		}
	}()
	p, _, err := source.Compile()
	if err == nil {
		isKept = work(p, claim)
	}
	return err
}

// takenByOthers returns the vehicles that have orders from a network's other incidents. A drill has the network to itself.
func (d *Desk) takenByOthers(r *record) (taken plan.Vehicles) {
	for _, in := range d.List() {
		if other := in.record(); other.Network == r.Network && other.ID != r.ID && !other.Clock.IsDrill && !r.Clock.IsDrill {
			busy := other.busyAt(other.Clock.now())
			taken.Trips, taken.Buses = append(taken.Trips, busy.Trips...), append(taken.Buses, busy.Buses...)
		}
	}
	return taken
}

// busyAt returns the vehicles of which the incident's feeds may still tell. A trip stays the incident's once its
// order is carried out, and any vehicle while it finishes a withdrawn one, since no other knows where that has put it.
func (r *record) busyAt(now transit.Seconds) (busy plan.Vehicles) {
	if r.Sent == nil || now >= r.QuietAt {
		return busy
	}
	for _, o := range r.inState(Sent) {
		busy.Trips = append(busy.Trips, o.Terms.Trips...)
	}
	for _, trip := range slices.Concat(r.Sent.Trips, r.Sent.Carried) {
		switch {
		case endOf(trip) <= now:
		case trip.Vehicle != "":
			busy.Buses = append(busy.Buses, trip.Vehicle)
		default:
			busy.Trips = append(busy.Trips, plan.TripName{ID: trip.TripID, Start: trip.StartTime})
		}
	}
	return busy
}

// endOf returns when a plan's trip comes to its last call, or 0 if it does not say.
func endOf(trip plan.Trip) transit.Seconds {
	end, _ := input.Clock(trip.Calls[len(trip.Calls)-1].Arrival)
	return end
}
