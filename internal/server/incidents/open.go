package incidents

import (
	"cmp"
	"context"
	"crypto/rand"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/archipel/archipel/internal/cluster/memory"
	"github.com/archipel/archipel/internal/cluster/wire"
	"github.com/archipel/archipel/internal/guard"
	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/model/forecast"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/read/scenario"
	"github.com/archipel/archipel/internal/server/networks"
	"github.com/archipel/archipel/internal/server/refusal"
	"github.com/archipel/archipel/internal/watch"
)

// Opening asks for an incident.
type Opening struct {
	Network      string                 `json:"network"`
	Title        string                 `json:"title"`
	Disturbances []scenario.Declaration `json:"disturbances"`
	Finding      string                 `json:"finding"`     // the key of something that the network's live view has found
	SpareBuses   *int                   `json:"spare_buses"` // nil for as many as the network has
	DrillTime    string                 `json:"drill_time"`  // the local date and time at which a drill starts
	Plan         bool                   `json:"plan"`        // ask for a plan at once
	By           string                 `json:"by"`
	Note         string                 `json:"note"`
}

func (o Opening) hash() string {
	text, _ := json.Marshal(o) // what was read from JSON can be written as JSON
	return wire.Hash(text)
}

// Open opens an incident. If one has this idempotency key already, it returns that, and isNew is false.
func (d *Desk) Open(ctx context.Context, key string, o Opening) (in *Incident, isNew bool, err error) {
	in, isNew, err = d.add(ctx, key, o)
	if !isNew {
		return in, false, err
	}
	if o.Plan {
		in.planAtOnce(ctx, Act{Version: 1, By: o.By})
	}
	in.start()
	_ = d.Saved.Flush(ctx) // a failure shows in every view
	if !o.Plan {
		in.awaitGain(ctx, 1)
	}
	return in, true, nil
}

func (d *Desk) add(ctx context.Context, key string, o Opening) (in *Incident, isNew bool, err error) {
	if _, err := d.Networks.Find(o.Network); err != nil {
		return nil, false, err
	}
	done, err := d.awaitTurn(ctx, o.Network)
	if err != nil {
		return nil, false, err
	}
	defer done()
	all, open := d.List(), 0
	for _, other := range all {
		switch r := other.record(); {
		case key != "" && r.Key == key && r.Request != o.hash():
			return nil, false, refusal.Errorf(refusal.ErrConflict, "incident %s has this key and another request; use a new key", r.ID)
		case key != "" && r.Key == key:
			return other, false, nil
		case r.Ended == nil:
			open++
		}
	}
	if len(all) >= mostIncidents || open >= mostOpen {
		return nil, false, refusal.Errorf(refusal.ErrConflict, "a desk keeps up to %d incidents, of which %d open; end or delete some", mostIncidents, mostOpen)
	}
	t, err := d.draft(ctx, o)
	if err != nil {
		return nil, false, err
	}
	t.Key, t.Request, t.First = key, o.hash(), t.Declared
	contents := t.incident.version.Contents()
	for _, reading := range d.situation(t.record, t.now).Realtime {
		hash := wire.Hash(reading.Data)
		t.Readings, contents[hash] = append(t.Readings, savedReading{reading.Feed, hash}), reading.Data
	}
	d.Networks.Files.Add(recordPrefix+t.ID, contents)

	in = newIncident(d, t.record)
	in.version = t.incident.version
	in.replace(func(r *record) *record { return r })
	d.mu.Lock()
	defer d.mu.Unlock()
	d.incidents[in.id] = in
	return in, true, nil
}

// draft returns the turn that makes an opening's record. Its incident is only a stand-in.
func (d *Desk) draft(ctx context.Context, o Opening) (*turn, error) {
	n, err := d.Networks.Usable(o.Network)
	if err != nil {
		return nil, err
	}
	r := &record{
		Format: recordFormat, ID: strings.ToLower(rand.Text()[:12]), Version: 1,
		Network: n.Name, Setup: n.Version.Setup, Language: n.Version.Language,
	}
	r.Clock, err = newClock(n.Version, o.DrillTime)
	if err != nil {
		return nil, err
	}
	t := &turn{record: r, ctx: ctx, incident: &Incident{desk: d, version: n.Version}, act: Act{By: o.By, Note: o.Note}, now: r.Clock.now()}
	r.Opened = t.now
	if err := t.act.check(); err != nil {
		return nil, err
	}
	if err := t.takeFinding(n, o); err != nil {
		return nil, err
	}
	if err := t.retitle(o.Title); err != nil {
		return nil, err
	}
	if err := t.declare(o.Disturbances, o.SpareBuses); err != nil {
		return nil, err
	}
	t.note("opened", 0, t.situationText())
	return t, nil
}

func newClock(v *networks.Version, drillTime string) (c clock, err error) {
	at := time.Now()
	if drillTime != "" {
		at, err = v.ParseTime(drillTime)
		c.IsDrill, c.Ahead = true, time.Until(at)
	}
	c.Zone = v.Zone().String()
	c.Date, c.Midnight = v.Day(at)
	return c, err
}

// takeFinding names the incident after what the live view has found, and lets that line be held.
func (t *turn) takeFinding(n *networks.Network, o Opening) error {
	const minutes = 5 // of the longest hold
	if o.Finding == "" {
		if len(o.Disturbances) == 0 {
			return refusal.Say(refusal.ErrInvalid, "desk.refusal.nothing_declared")
		}
		return nil
	}
	live, i := n.Live(), -1
	if live.IsCurrent(t.Clock.instant(t.now)) {
		i = slices.IndexFunc(live.Findings, func(f watch.Finding) bool { return f.Key == o.Finding })
	}
	if i < 0 {
		return refusal.Say(refusal.ErrConflict, "desk.refusal.no_finding")
	}
	t.Finding, t.Title = o.Finding, live.Findings[i].Text
	for _, route := range live.Findings[i].Routes {
		t.Declared.Leeway = t.Declared.Leeway.Allow(networks.Rule{Route: live.Scenario.Network.Routes[route].ID, Minutes: minutes})
	}
	return nil
}

// retitle gives the incident a title, unless that is empty.
func (t *turn) retitle(title string) error {
	if utf8.RuneCountInString(title) > longestName {
		return refusal.Errorf(refusal.ErrInvalid, "a title may have up to %d letters", longestName)
	}
	if title = strings.TrimSpace(input.Printable(title)); title != "" {
		t.Title = language.Text{language.English: title}
	}
	return nil
}

// Cost is what an incident would cost with no plan, by the forecast.
type Cost struct {
	Situation       []string `json:"situation"` // in words
	Damage          float64  `json:"damage"`    // in passenger-minutes
	GaveUp          float64  `json:"gave_up"`   // how many more people would give up their journeys
	DemandEstimated bool     `json:"demand_estimated"`
}

// Cost says what an opening would cost, and opens nothing. With no language, it speaks the network's.
func (d *Desk) Cost(ctx context.Context, o Opening, l language.Language) (c Cost, err error) {
	select {
	case d.costing <- struct{}{}:
		defer func() { <-d.costing }()
	case <-ctx.Done():
		return c, ctx.Err()
	}
	defer guard.Recover(&err)
	t, err := d.draft(ctx, o)
	if err != nil {
		return c, err
	}
	var fault error
	err = d.compile(ctx, t.incident.version, t.record, t.now, d.claimAtOnce, func(p *problem.Problem, _ *memory.Claim) bool {
		c, fault = costOf(ctx, p)
		return false
	})
	if err = cmp.Or(err, fault); err != nil {
		return c, err
	}
	c.Situation = t.situationIn(t.spoken(l))
	return c, nil
}

func costOf(ctx context.Context, p *problem.Problem) (Cost, error) {
	if err := ctx.Err(); err != nil {
		return Cost{}, err
	}
	out, err := forecast.Check(p, nil)
	if err != nil {
		return Cost{}, fmt.Errorf("scoring the incident: %w", err)
	}
	costs := out.Plan
	return Cost{Damage: costs.Damage, GaveUp: costs.Baseline.GaveUp - costs.Undisturbed.GaveUp, DemandEstimated: p.DemandEstimated}, nil
}
