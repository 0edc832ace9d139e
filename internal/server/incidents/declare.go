package incidents

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/read/scenario"
	"github.com/archipel/archipel/internal/server/networks"
	"github.com/archipel/archipel/internal/server/refusal"
	"github.com/archipel/archipel/internal/transit"
)

// Amendment changes what an incident is. Whatever is empty stays as it is.
type Amendment struct {
	Act
	Title        string                  `json:"title"`
	Disturbances *[]scenario.Declaration `json:"disturbances"` // all of them
	Until        string                  `json:"until"`        // a new end for those that can have one
	SpareBuses   *int                    `json:"spare_buses"`
	DrillTime    string                  `json:"drill_time"` // to which a drill's clock is put forward
}

// Amend changes an incident. An amendment with nothing but a note adds that to the timeline.
func (in *Incident) Amend(ctx context.Context, a Amendment) error {
	return in.change(ctx, a.Act, func(t *turn) error {
		events := len(t.Timeline)
		if a.DrillTime != "" {
			if err := t.putClockForward(a.DrillTime); err != nil {
				return err
			}
		}
		if a.Title != "" || a.Disturbances != nil || a.Until != "" || a.SpareBuses != nil {
			if err := t.redeclare(a); err != nil {
				return err
			}
		}
		if len(t.Timeline) > events {
			t.forgetWorths()
			return nil
		}
		if strings.TrimSpace(a.Note) == "" {
			return refusal.Say(refusal.ErrInvalid, "desk.refusal.no_change")
		}
		t.note("noted", 0, nil)
		return nil
	})
}

func (t *turn) putClockForward(to string) error {
	v, err := t.incident.networkVersion(t.ctx)
	if err != nil {
		return err
	}
	at, err := v.ParseTime(to)
	if err != nil {
		return err
	}
	const furthest = 12 * time.Hour
	if step := at.Sub(t.Clock.instant(t.now)); !t.Clock.IsDrill || step < 0 || step > furthest {
		return refusal.Say(refusal.ErrInvalid, "desk.refusal.clock")
	}
	t.Clock.Ahead = time.Until(at)
	t.now = t.Clock.now()
	t.note("clock", 0, nil)
	return nil
}

func (t *turn) redeclare(a Amendment) error {
	if err := t.requireSeen(t.Declared.Version, func(e event) bool { return e.Kind == "amended" || e.Kind == "extended" }); err != nil {
		return err
	}
	var list []scenario.Declaration
	for _, d := range t.Declared.Disturbances {
		list = append(list, d.Declaration)
	}
	list = slices.Clone(*cmp.Or(a.Disturbances, &list))
	kind := "amended"
	if a.Until != "" {
		if !extend(list, a.Until, t.now) {
			return refusal.Say(refusal.ErrInvalid, "desk.refusal.nothing_to_extend")
		}
		kind = "extended"
	}
	if a.SpareBuses != nil && t.takesAwayBusyBus(*a.SpareBuses) {
		return refusal.Say(refusal.ErrConflict, "desk.refusal.buses_in_use")
	}
	if err := cmp.Or(t.retitle(a.Title), t.declare(list, cmp.Or(a.SpareBuses, t.Declared.SpareBuses))); err != nil {
		return err
	}
	t.note(kind, 0, t.situationText())
	return nil
}

// extend gives an end to the disturbances that can have one, and reports whether there are any.
// Those that are over stay so, unless all are.
func extend(list []scenario.Declaration, until string, now transit.Seconds) (found bool) {
	lasts := func(d scenario.Declaration) bool { return d.Kind != scenario.Delay && d.Kind != scenario.Cancellation }
	goesOn := func(d scenario.Declaration) bool { return lasts(d) && !(disturbance{Declaration: d}).isOver(now) }
	chosen := goesOn
	if !slices.ContainsFunc(list, goesOn) {
		chosen = lasts
	}
	for i, d := range list {
		if chosen(d) {
			list[i].End, found = until, true
		}
	}
	return found
}

// takesAwayBusyBus reports whether a number of spare buses would leave out one that has an order. The last ones go first.
func (t *turn) takesAwayBusyBus(buses int) bool {
	before, err := t.see()
	if err != nil {
		return false
	}
	t.present = nil // it will be another with the new declaration
	p, sent := before.problem, before.sent(t.record)
	for i, bus := range p.Buses {
		if i >= buses && p.FreeRow(sent.Plan, bus) > bus.First {
			return true
		}
	}
	return false
}

// declare replaces the incident's disturbances and spare buses, once it has checked them.
func (t *turn) declare(list []scenario.Declaration, buses *int) error {
	if len(list) > mostDisturbances || buses != nil && (*buses < 0 || *buses > scenario.MaxSpares) {
		return refusal.Errorf(refusal.ErrInvalid, "an incident may have up to %d disturbances, and from 0 to %d spare buses", mostDisturbances, scenario.MaxSpares)
	}
	v, err := t.incident.networkVersion(t.ctx)
	if err != nil {
		return err
	}
	next := declaration{Version: t.Version, SpareBuses: buses, Leeway: t.Declared.Leeway}
	for _, declared := range list {
		i := slices.IndexFunc(t.Declared.Disturbances, func(old disturbance) bool { return reflect.DeepEqual(old.Declaration, declared) })
		if i >= 0 {
			next.Disturbances = append(next.Disturbances, t.Declared.Disturbances[i])
			continue
		}
		read, err := t.readDisturbance(v, declared)
		if err != nil {
			return err
		}
		next.Disturbances = append(next.Disturbances, read)
	}
	t.noteLifted(next)
	t.Declared = next
	return t.survey(v)
}

// noteLifted keeps, for the history, the disturbances that a declaration leaves out.
func (t *turn) noteLifted(next declaration) {
	for _, old := range t.Declared.Disturbances {
		isSame := func(d disturbance) bool {
			d.End = old.End
			return reflect.DeepEqual(d.Declaration, old.Declaration)
		}
		if !slices.ContainsFunc(next.Disturbances, isSame) {
			t.Lifted = append(slices.Clip(t.Lifted), old.endedAt(t.now)...)
		}
	}
}

// endedAt returns a disturbance as it went, given that it was over by some time. It returns none if it never began.
func (d disturbance) endedAt(at transit.Seconds) []scenario.Declaration {
	if start, _ := input.Clock(d.Start); start >= at {
		return nil
	}
	if d.Kind != scenario.Delay && d.Kind != scenario.Cancellation && !d.isOver(at) {
		d.End = at.String()
	}
	return []scenario.Declaration{d.Declaration}
}

// readDisturbance checks a declaration, and writes its times out.
func (t *turn) readDisturbance(v *networks.Version, d scenario.Declaration) (disturbance, error) {
	d.Kind = scenario.Kind(input.Key(string(d.Kind)))
	start, err := t.timeOf(cmp.Or(d.Start, t.now.String()))
	if err != nil {
		return disturbance{}, err
	}
	d.Start = start.String()
	if d.End != "" {
		end, err := t.timeOf(d.End)
		if err != nil {
			return disturbance{}, err
		}
		if end <= max(start, t.now) {
			return disturbance{}, refusal.Of(refusal.ErrInvalid, language.Each(func(l language.Language) string {
				return l.Say("desk.refusal.ends_too_soon", "end", l.Clock(end), "start", l.Clock(max(start, t.now)))
			}))
		}
		d.End = end.String()
	}
	s := t.incident.desk.situation(t.record, t.now)
	s.Disturbances = []scenario.Declaration{d}
	if d.Kind == scenario.Delay && start < t.now { // it is described as it was when it began
		s.Now, s.Realtime = start, nil
	}
	text, _, err := readLive(s, func(s networks.Situation) (language.Text, error) { return v.Describe(t.ctx, s) })
	return disturbance{d, text}, withoutFile(err)
}

// timeOf reads a time of day. One that is past means the next day, if that is plausible.
func (t *turn) timeOf(text string) (transit.Seconds, error) {
	at, err := input.Clock(text)
	if err != nil {
		return 0, refusal.Say(refusal.ErrInvalid, "desk.refusal.not_a_time", "text", fmt.Sprintf("%.40s", input.Printable(text)))
	}
	const day = 24 * transit.Hour
	if input.RunsOvernight(t.now, at) || t.now >= day && at < day && t.now-at > day/2 {
		at += day
	}
	return at, nil
}

// withoutFile takes the name of the network's file off a fault that lies in none of its lines.
func withoutFile(err error) error {
	if bad, ok := errors.AsType[*input.Error](err); ok && bad.Line == 0 {
		return &input.Error{Err: bad.Err}
	}
	return err
}

// survey widens the leeway to what the disturbances and the realtime data now call for, and notes what that data adds.
func (t *turn) survey(v *networks.Version) error {
	var read []scenario.Incident
	leeway, _, err := readLive(t.incident.desk.situation(t.record, t.now), func(s networks.Situation) (l networks.Leeway, err error) {
		l, read, err = v.Survey(t.ctx, s)
		return l, err
	})
	t.Declared.Leeway, t.Seen = leeway, nil
	for _, in := range read {
		if in.Entry == 0 && len(t.Seen) < mostDisturbances {
			t.Seen = append(t.Seen, in.Texts)
		}
	}
	return withoutFile(err)
}

// situationIn lists what is wrong.
func (r *record) situationIn(l language.Language) []string {
	texts := []string{}
	for _, d := range r.Declared.Disturbances {
		texts = append(texts, d.Text.In(l))
	}
	for _, seen := range r.Seen {
		texts = append(texts, seen.In(l))
	}
	return texts
}

func (r *record) situationText() language.Text {
	return language.Each(func(l language.Language) string {
		return strings.Join(r.situationIn(l), l.Say("language.list.semicolon"))
	})
}
