package incidents

import (
	"context"
	"strconv"
	"time"
	"unicode/utf8"

	"github.com/archipel/archipel/internal/guard"
	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/output"
	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/server/refusal"
	"github.com/archipel/archipel/internal/transit"
)

// Act is what comes with every request to change an incident.
type Act struct {
	Version int    `json:"version"` // of the incident, as the sender last saw it
	By      string `json:"by"`
	Note    string `json:"note"`
}

func (a Act) check() error {
	if utf8.RuneCountInString(a.By) > longestName || utf8.RuneCountInString(a.Note) > longestNote {
		return refusal.Say(refusal.ErrInvalid, "desk.refusal.too_long", "name", strconv.Itoa(longestName), "note", strconv.Itoa(longestNote))
	}
	return nil
}

// turn is one change to an incident, made on a copy of its record.
type turn struct {
	*record
	ctx      context.Context
	incident *Incident
	act      Act
	now      transit.Seconds

	present      *present // nil until it is needed
	presentFault error
	published    []output.File
	republishes  bool // published is to replace what the incident has
}

// take runs some work as a turn. It keeps the result unless the work fails, or is only a look.
func (in *Incident) take(ctx context.Context, a Act, keep bool, work func(*turn) error) (r *record, err error) {
	done, err := in.desk.awaitTurn(ctx, in.network)
	if err != nil {
		return nil, err
	}
	defer done()
	defer guard.Recover(&err)
	if _, err := in.desk.Find(in.id); err != nil {
		return nil, err
	}
	t := &turn{record: in.record().clone(), ctx: ctx, incident: in, act: a}
	t.now = t.Clock.now()
	if err := work(t); err != nil || !keep {
		return t.record, err
	}
	if err := ctx.Err(); err != nil { // which may have cut some of the work short
		return nil, err
	}
	in.replace(func(current *record) *record {
		t.Gain = current.Gain
		if t.republishes {
			in.published = t.published
		}
		return t.record
	})
	return t.record, nil
}

// look runs some work on an incident as it is now, and keeps nothing.
func (in *Incident) look(ctx context.Context, work func(*turn) error) error {
	_, err := in.take(ctx, Act{}, false, work)
	return err
}

// refresh brings the incident's words and feeds up to the present.
func (in *Incident) refresh(ctx context.Context) {
	_, err := in.take(ctx, Act{}, true, func(t *turn) error {
		t.bringUpToDate()
		return nil
	})
	if err != nil && ctx.Err() == nil {
		in.desk.log.Error("cannot bring an incident up to date", "incident", in.id, "error", err)
	}
}

// change makes a dispatcher's change to an open incident. It returns once that is saved and
// has its gain, or sooner if either takes long.
func (in *Incident) change(ctx context.Context, a Act, work func(*turn) error) error {
	r, err := in.take(ctx, a, true, func(t *turn) error {
		if err := t.begin(); err != nil {
			return err
		}
		if err := work(t); err != nil {
			return err
		}
		if len(t.Timeline) > mostEvents && t.Ended == nil {
			return refusal.Errorf(refusal.ErrConflict, "the incident has reached the limit of %d events; end it, and open another", mostEvents)
		}
		t.bringUpToDate()
		return nil
	})
	if err != nil {
		return err
	}
	if r.SentVersion == r.Version { // the network's other incidents have more vehicles to use, or fewer
		for _, other := range in.desk.openOn(in.network) {
			if other != in {
				other.askForRefresh()
			}
		}
	}
	in.settle(ctx, r)
	return nil
}

// settle follows a change up.
func (in *Incident) settle(ctx context.Context, r *record) {
	isAppraised := r.Ended == nil && r.searchUnderWay() == nil
	if isAppraised {
		in.reappraise()
	}
	_ = in.desk.Saved.Flush(ctx) // a failure shows in every view
	if isAppraised {
		in.awaitGain(ctx, r.Version)
	}
}

// begin checks a dispatcher's request, and gives the record its next version.
func (t *turn) begin() error {
	switch {
	case t.Ended != nil:
		return refusal.Say(refusal.ErrConflict, "desk.refusal.ended")
	case t.act.Version < 1 || t.act.Version > t.Version:
		return refusal.Errorf(refusal.ErrInvalid, `give "version", as the incident last had it; it is now %d`, t.Version)
	}
	t.Version++
	return t.act.check()
}

// requireSeen refuses the request if its sender has not seen some version. It names the last event that passes a test.
func (t *turn) requireSeen(version int, concerns func(event) bool) error {
	if t.act.Version >= version {
		return nil
	}
	last := len(t.Timeline) - 1
	for last > 0 && !concerns(t.Timeline[last]) {
		last--
	}
	e := t.Timeline[last]
	return refusal.Of(refusal.ErrConflict, language.Each(func(l language.Language) string {
		if e.By == "" {
			return l.Say("desk.refusal.changed", "event", e.label(l), "time", l.Clock(e.At))
		}
		return l.Say("desk.refusal.changed_by", "event", e.label(l), "time", l.Clock(e.At), "by", e.By)
	}))
}

// requireAllSeen refuses the request unless its sender has seen every change.
func (t *turn) requireAllSeen() error {
	return t.requireSeen(t.Version-1, func(event) bool { return true })
}

func (t *turn) stamp() stamp {
	return stamp{t.now, input.Printable(t.act.By), input.Printable(t.act.Note)}
}

// note adds an event to the timeline.
func (t *turn) note(kind string, order int, text language.Text) {
	t.Timeline = append(t.Timeline, event{t.stamp(), time.Now().UTC(), kind, order, text})
}

// label says what an event was: "Order 2 sent".
func (e event) label(l language.Language) string {
	return l.Say("desk.event."+e.Kind, "order", strconv.Itoa(e.Order))
}
