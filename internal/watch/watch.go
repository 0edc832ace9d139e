// Package watch is the paper's supervision. It follows realtime data, as the
// agents VEHICULE and ARRET do, detects disturbances, sets the horizon, and asks
// for a plan when there is something new to plan for.
package watch

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/read/scenario"
)

// Handler makes the plans that a watch asks for, and shows its messages.
type Handler interface {
	// Plan finds and publishes a plan, starting from its last one.
	Plan(context.Context, Reading) error
	// Restamp publishes the last plan's realtime files again, as of a later time.
	Restamp(at time.Time) error
	// Say reports what has been seen, and Warn a fault that the watch outlives.
	Say(news string)
	Warn(warning string)
}

// Run polls the realtime sources of the scenario at path until ctx ends. It
// returns an error only for bad input that keeps the watch from starting; any
// other fault goes to the handler as a warning, and the next poll tries again.
func Run(ctx context.Context, path string, interval time.Duration, handler Handler) error {
	w := &watcher{reader: newReader(path), handler: handler}
	ticker := time.NewTicker(interval)
	defer ticker.Stop()
	for ctx.Err() == nil {
		if err := w.poll(ctx, time.Now()); err != nil {
			return err
		}
		select {
		case <-ctx.Done():
		case <-ticker.C:
		}
	}
	return nil
}

// watcher reads no clock: its caller owns time.
type watcher struct {
	reader  *reader
	handler Handler

	// The last plan was made from plannedFrom, for the situation planned. Both are zero until there is one.
	planned     situation
	plannedFrom Reading

	newest  moment    // the timestamp of the last reading, and when it was first read
	stamped time.Time // the timestamp of the realtime files

	started       bool     // a poll has gone right from end to end
	planningFails bool     // the last attempt to plan failed, so the changes have been reported already
	warnings      []string // those in force, which are not repeated
}

func (w *watcher) poll(ctx context.Context, now time.Time) error {
	reading, err := w.reader.read(ctx, now)
	if ctx.Err() != nil {
		return nil
	}
	warnings := w.reader.warnings()
	w.warn(warnings)
	if err == nil {
		w.noteTime(reading, now)
		reading.Scenario.Warnings = append(reading.Scenario.Warnings, warnings...)
		err = w.planIfNeeded(ctx, reading)
	}
	switch err = cmp.Or(err, w.restamp(now)); {
	case err == nil:
		w.started = true
	case ctx.Err() != nil, errors.Is(err, errNoData):
	case !w.started && input.IsBad(err):
		return err
	default:
		warnings = append(warnings, err.Error()+"; still watching, and the last plan stands")
		w.warn(warnings)
	}
	if len(w.warnings) > 0 && len(warnings) == 0 && err == nil {
		w.handler.Say(reading.stamp("Following the realtime data again."))
	}
	w.warnings = warnings
	return nil
}

// warn gives those of some warnings that are not in force yet.
func (w *watcher) warn(warnings []string) {
	for _, warning := range warnings {
		if !slices.Contains(w.warnings, warning) {
			w.handler.Warn(warning)
			w.warnings = append(w.warnings, warning)
		}
	}
}

// noteTime follows the data's clock, and announces the first reading.
func (w *watcher) noteTime(r Reading, now time.Time) {
	if w.newest.data.IsZero() {
		data := r.Scenario.Realtime
		w.handler.Say(r.stamp(fmt.Sprintf("Watching: %d of %d trip updates and alerts match the timetable.", data.Matched, data.Entities)))
		if now.Sub(r.taken()) > staleAfter {
			w.handler.Warn(fmt.Sprintf("the realtime data is stale: it was taken on %s at %s, and plans are for that time", r.Scenario.Network.Date, r.Scenario.Now.Clock()))
		}
	}
	if !r.taken().Equal(w.newest.data) {
		w.newest = moment{now, r.taken()}
	}
}

// restamp keeps the timestamps of a standing plan fresh. Their clock is the data's, and runs on when that stops.
func (w *watcher) restamp(now time.Time) error {
	at := w.newest.data.Add(now.Sub(w.newest.ours)).Truncate(time.Second)
	if w.plannedFrom.Scenario == nil || !at.After(w.stamped) {
		return nil
	}
	w.stamped = at
	return w.handler.Restamp(at)
}

// planIfNeeded plans if the reading calls for it.
func (w *watcher) planIfNeeded(ctx context.Context, r Reading) error {
	seen := assess(r.Scenario, w.planned)
	reasons := w.reasonsToPlan(ctx, r, seen)
	if len(reasons) == 0 {
		return nil
	}
	r.Scenario.Horizon = seen.horizon
	if !w.planningFails {
		for _, line := range reasons {
			w.handler.Say(r.stamp(line))
		}
		w.handler.Say(r.stamp("Planning until " + (r.Scenario.Now + seen.horizon).Clock() + "."))
	}
	err := w.handler.Plan(ctx, r)
	w.planningFails = err != nil
	if err == nil {
		w.planned, w.plannedFrom, w.stamped = seen, r, r.taken()
	}
	return err
}

// reasonsToPlan says what the last plan did not foresee, or does not cover. The mere passing of time is
// no reason: a disturbance that runs its course or comes within the horizon was in that plan's data too.
func (w *watcher) reasonsToPlan(ctx context.Context, r Reading, seen situation) []string {
	changes := seen.changesSince(w.planned)
	switch last := w.plannedFrom; {
	case last.Scenario == nil:
		return changes
	case !bytes.Equal(r.Text, last.Text) && len(changes) == 0 && len(seen.disturbances) > 0:
		return []string{"The scenario has been edited."}
	case !bytes.Equal(r.Text, last.Text) || len(changes) == 0:
	case r.snapshot.saysTheSame(last.snapshot):
		if len(seen.disturbances) == 0 {
			w.handler.Say(r.stamp("No disturbance is left; the orders that were given run their course."))
		}
		w.planned.disturbances, changes = seen.disturbances, nil
	case len(seen.disturbances) > 0:
		if foreseen, err := scenario.Follow(ctx, w.reader.path, r.Text, last.snapshot.at(r.taken())); err == nil {
			w.planned.disturbances = detect(foreseen, w.planned.disturbances)
			changes = seen.changesSince(w.planned)
		}
	}
	if len(changes) == 0 && seen.outlasts(w.planned, r.Scenario) {
		return []string{"The last plan's horizon is near, and the trouble goes on beyond it."}
	}
	return changes
}
