package timetable

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/archipel/archipel/internal/transit"
)

// MaxSlots is the most slots that a run may have. A slot's number has sixteen bits.
const MaxSlots = math.MaxInt16

// IsTime reports whether a time, or a length of time, is small enough for sums of several not to
// overflow. All those in a timetable are: the longest is a detour to the far side of the Earth.
func IsTime(t transit.Seconds) bool { return -2*transit.Forever <= t && t <= 2*transit.Forever }

// IsLength reports whether t passes IsTime and is not negative.
func IsLength(t transit.Seconds) bool { return t >= 0 && IsTime(t) }

// HasStops reports whether the timetable has a position for each of some stops.
func (t *Timetable) HasStops(stops ...transit.StopIndex) bool {
	return !slices.ContainsFunc(stops, func(s transit.StopIndex) bool { return s < 0 || int(s) >= len(t.Roads.Positions) })
}

// Validate returns an error unless the timetable is one that a Clock can time: every index is in
// range, time never runs backwards along a run, and nothing waits for a later call. It is for a
// timetable that was stored, and may have been damaged.
func (t *Timetable) Validate() error {
	if !IsTime(t.Now) || !IsTime(t.End) || t.End <= t.Now {
		return errors.New("the horizon is out of range")
	}
	if err := t.validateRoads(); err != nil {
		return err
	}
	for _, c := range t.Closed {
		if !t.HasStops(c.Stop) {
			return errors.New("a closed stop does not exist")
		}
	}
	for r := range t.Runs {
		if err := t.validateRun(int32(r)); err != nil {
			return fmt.Errorf("run %d: %w", r, err)
		}
	}
	// Only now is it safe to look from one run at another's calls.
	goesOn := map[int32]bool{}
	for r := range t.Runs {
		if run := &t.Runs[r]; run.InSeat {
			if len(run.Calls) < 2 || run.Previous == None || int(run.Previous) >= r || goesOn[run.Previous] {
				return fmt.Errorf("run %d: it does not take its passengers from one earlier run", r)
			}
			goesOn[run.Previous] = true
		}
		if err := t.validateWaits(int32(r)); err != nil {
			return fmt.Errorf("run %d: %w", r, err)
		}
	}
	return nil
}

func (t *Timetable) validateRoads() error {
	for _, p := range t.Roads.Positions {
		if !p.IsOnEarth() {
			return errors.New("a stop's position is out of range")
		}
	}
	for _, road := range t.Roads.Known {
		if !t.HasStops(road.From, road.To) || road.Time != transit.Forbidden && !IsLength(road.Time) {
			return errors.New("a road's stops or time are out of range")
		}
	}
	if !slices.IsSortedFunc(t.Roads.Known, compareDrives) || t.Roads.Stretch != 0 {
		return errors.New("the roads are unsorted or stretched")
	}
	return nil
}

func (t *Timetable) validateRun(r int32) error {
	run := &t.Runs[r]
	switch {
	case int(run.Mode) >= transit.Modes:
		return errors.New("its mode does not exist")
	case len(run.Calls)+len(run.Extra) > MaxSlots:
		return errors.New("it has too many calls")
	case !t.HasStops(run.Extra...):
		return errors.New("a stop that it may add does not exist")
	case run.Mode != transit.Bus && (run.IsSpare() || len(run.Extra) > 0):
		return errors.New("it may leave its route, but is not a bus")
	case run.IsSpare():
		if len(run.Calls) > 0 || !t.HasStops(run.Spare.Stop) || !IsTime(run.Spare.Available) || run.Spare.Available < t.Now {
			return errors.New("its spare bus has calls of its own, or starts out of range")
		}
		return nil
	case r > 0 && t.Runs[r-1].IsSpare():
		return errors.New("it comes after the spare runs")
	case run.Committed < 0 || run.Committed >= len(run.Calls):
		return errors.New("it has too few calls")
	case !t.HasStops(run.Trip.Terminus) || !IsTime(run.Trip.Start):
		return errors.New("its trip's terminus or start is out of range")
	}
	for i := range run.Calls {
		if !t.isValidCall(run, i) {
			return fmt.Errorf("the stop or a time of call %d is out of range", i)
		}
	}
	return nil
}

func (t *Timetable) isValidCall(run *Run, i int) bool {
	c := &run.Calls[i]
	inRange := t.HasStops(c.Stop) && IsTime(c.Arrival) && IsTime(c.Departure) && IsTime(c.Slowed) &&
		IsLength(c.Delay) && IsTime(c.Late) && IsTime(c.ArrivesLate) && IsLength(c.Shortened) && IsLength(c.Separation)
	if !inRange || c.Dwell() < 0 || c.due() < t.Now || c.Departure > transit.Forever {
		return false
	}
	// A committed detour has actual times, which may be later than the scheduled ones after it.
	if i > run.Committed && c.Arrival < run.Calls[i-1].Departure {
		return false
	}
	return i == 0 || t.LinkTime(run, i-1, i) >= 0
}

// validateWaits checks what a run waits for. Each such call is scheduled earlier, or at the same
// time and comes earlier in the timetable, so that no run waits for itself by way of others.
func (t *Timetable) validateWaits(r int32) error {
	run := &t.Runs[r]
	isTrip := func(other int32) bool { return other >= 0 && int(other) < len(t.Runs) && !t.Runs[other].IsSpare() }
	switch previous := run.Previous; {
	case previous == None:
	case run.IsSpare():
		if previous != r-1 || t.Runs[previous].Spare != run.Spare {
			return errors.New("it does not follow its own bus's run")
		}
	case !isTrip(previous) || previous == r || cmp.Or(cmp.Compare(t.Runs[previous].last().Arrival, run.first().Departure), cmp.Compare(previous, r)) >= 0:
		return errors.New("it does not follow an earlier run")
	}
	for i := range run.Calls {
		c, l := &run.Calls[i], run.Calls[i].Leader
		if !l.Exists {
			continue
		}
		// A bus cannot lead: its calls change with its itinerary.
		if !isTrip(l.Run) || t.Runs[l.Run].Mode == transit.Bus || l.Call < 0 || int(l.Call) >= len(t.Runs[l.Run].Calls) {
			return fmt.Errorf("the leader of call %d does not exist", i)
		}
		if cmp.Or(cmp.Compare(t.Runs[l.Run].Calls[l.Call].Departure, c.Departure), cmp.Compare(l.Run, r), cmp.Compare(int(l.Call), i)) >= 0 {
			return fmt.Errorf("the leader of call %d is not ahead of it", i)
		}
	}
	return nil
}
