package problem

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/archipel/archipel/internal/model/timetable"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/read/scenario"
	"github.com/archipel/archipel/internal/transit"
)

// Row is a run in the horizon: one that a plan may touch.
//
// Its cells are the run's own calls from First to Last, and then its Extra
// stops. A spare run has two virtual ends in place of own calls.
type Row struct {
	RunIndex    int32
	Rule        int32 // index into Limits
	First, Last int
	Firm        []bool // by own cell: the call may not be skipped or moved
	// Ranks gives the place of each of a spare run's stops along its line. They
	// never fall along the itinerary.
	Ranks    []int16
	Deadline transit.Seconds // with instructions, a trip's run ends by then
}

// End returns the cell at which the row's itinerary ends.
func (r *Row) End() int { return r.Last - r.First }

// Limits are the bounds of a flexibility rule.
type Limits struct {
	Hold  int16 // minutes
	Reach transit.Metres
}

// longestHold is the most that Limits.Hold can be, whatever a rule says.
const longestHold = 24 * transit.Hour

// Bus is a spare bus. Its rows are the runs that it might make, in order: the
// even ones along its line, and the odd ones back.
type Bus struct {
	Group       int // index of its group in the scenario's reserve
	First, Rows int // its first row, and how many it has
}

// These bounds keep the horizon small. They give way to what a given plan asks for.
const (
	shortestCycle = 8 * transit.Minute // the shortest round trip for which a spare bus gets rows
	maxCycles     = 24                 // round trips of a spare bus
	maxAdded      = 24                 // stops that a trip's run may add
	maxOnLine     = 64                 // stops that a spare bus may serve
)

// horizon builds the rows of a problem.
type horizon struct {
	*compiler
	asked   map[string]bool // the ids of the stops that a plan adds
	runsOf  map[string]int  // by spare bus: how many runs a plan gives it
	blocked map[transit.StopIndex]bool
}

// buildHorizon adds the rows, with room for the stops and spare runs that some trips of a plan
// use.
func (c *compiler) buildHorizon(roomFor []plan.Trip) {
	h := horizon{c, map[string]bool{}, map[string]int{}, blockedStops(c.s.Incidents)}
	for _, trip := range roomFor {
		h.runsOf[trip.Vehicle]++
		for _, call := range trip.Calls {
			h.asked[call.StopID] = h.asked[call.StopID] || call.StopSequence == nil || trip.Vehicle != ""
		}
	}
	h.addTripRows()
	if c.isForScoring {
		h.warnOfGoingBack(roomFor)
	}
	for g, group := range c.s.Reserve {
		h.addSpareRows(g, group)
	}
}

// blockedStops returns the stops that no plan may add.
func blockedStops(incidents []scenario.Incident) map[transit.StopIndex]bool {
	blocked := map[transit.StopIndex]bool{}
	for _, in := range incidents {
		switch in.Kind {
		case scenario.StopClosure:
			for _, stop := range in.Stops {
				blocked[stop] = true
			}
		case scenario.RoadClosure:
			for _, into := range in.Section {
				onward := func(out transit.Link) bool { return out.From == into.To && out.To != into.From }
				blocked[into.To] = blocked[into.To] || slices.ContainsFunc(in.Section, onward)
			}
		}
	}
	return blocked
}

func (h *horizon) addLimits(f scenario.Freedom) int32 {
	h.Limits = append(h.Limits, Limits{int16(min(f.Hold, longestHold) / transit.Minute), f.Reach})
	return int32(len(h.Limits) - 1)
}

// servable lists the stops that a rule lets a bus add, each once, with the
// first place that names it. A station stands for its platforms.
func (h *horizon) servable(places [][]transit.StopIndex) (stops []transit.StopIndex, placeOf map[transit.StopIndex]int) {
	placeOf = map[transit.StopIndex]int{}
	isPlatform := func(s transit.StopIndex) bool { return h.Stops[s].Kind == transit.Platform }
	for i, place := range places {
		hasPlatform := slices.ContainsFunc(place, isPlatform)
		for _, s := range place {
			if _, listed := placeOf[s]; !listed && !h.blocked[s] && (isPlatform(s) || !hasPlatform || h.asked[h.Stops[s].ID]) {
				stops, placeOf[s] = append(stops, s), i
			}
		}
	}
	return stops, placeOf
}

// nearest keeps those of some stops that a plan asks for, and those that are among the limit
// nearest. It does not sort them.
func (h *horizon) nearest(stops []transit.StopIndex, limit int, distance func(transit.StopIndex) transit.Metres) []transit.StopIndex {
	if len(stops) <= limit {
		return stops
	}
	metres := make(map[transit.StopIndex]transit.Metres, len(stops))
	for _, s := range stops {
		metres[s] = distance(s)
	}
	byDistance := slices.SortedStableFunc(slices.Values(stops), func(a, b transit.StopIndex) int { return cmp.Compare(metres[a], metres[b]) })
	return slices.DeleteFunc(slices.Clone(stops), func(s transit.StopIndex) bool {
		return !h.asked[h.Stops[s].ID] && !slices.Contains(byDistance[:limit], s)
	})
}

func (h *horizon) addTripRows() {
	servable := make([][]transit.StopIndex, len(h.s.Rules))
	for i, rule := range h.s.Rules {
		h.addLimits(rule.Freedom)
		servable[i], _ = h.servable(rule.MayServe)
	}
	baseline := timetable.NewClock(&h.Timetable)
	for r := range h.Runs {
		run := &h.Runs[r]
		i := h.s.RuleFor(run.Trip.Route)
		if i < 0 || run.Trip.IsAmong(h.s.Withheld.Trips) {
			continue
		}
		row := h.tripRow(run, h.s.Rules[i].Freedom, baseline.Times[r])
		row.RunIndex, row.Rule = int32(r), int32(i)
		if row.End() <= 0 {
			continue
		}
		if run.Mode == transit.Bus {
			run.Extra = h.addable(run, row, servable[i])
		}
		mayHold := h.Limits[i].Hold > 0 || slices.ContainsFunc(run.Calls[row.First:row.Last], func(c timetable.Call) bool { return c.Dwell() >= transit.Minute })
		if mayHold || len(run.Extra) > 0 || slices.Contains(row.Firm, false) {
			h.Rows = append(h.Rows, row)
		}
	}
}

// tripRow finds the calls of a run that lie between the notice and the horizon.
func (h *horizon) tripRow(run *timetable.Run, f scenario.Freedom, times []timetable.TimedCall) Row {
	row := Row{First: run.Committed, Deadline: times[len(times)-1].Arrival + f.MaxExtra}
	for row.Last < len(times)-1 && times[row.Last].Departure < h.End {
		row.Last++
	}
	for row.First < row.Last && times[row.First].Departure < h.Now+h.s.Notice {
		row.First++
	}
	for i := row.First; i <= row.Last; i++ {
		c := &run.Calls[i]
		maySkip := run.Mode == transit.Bus && (f.MaySkipAll || slices.Contains(f.MaySkip, c.Stop))
		row.Firm = append(row.Firm, !maySkip || c.Delay > 0 || i == row.First || i == row.Last)
	}
	return row
}

// passed returns the stops of its trip that a run's vehicle has been to.
func (h *horizon) passed(run *timetable.Run) (stops []transit.StopIndex) {
	if run.Resumed {
		return nil
	}
	p := h.s.PredictionOf(run.Trip.Index)
	for _, c := range p.Calls[:p.Next] {
		stops = append(stops, c.Stop)
	}
	return stops
}

// warnOfGoingBack names the first of a plan's trips that adds a stop which its bus has passed.
func (h *horizon) warnOfGoingBack(trips []plan.Trip) {
	runs := indexRuns(h.Runs)
	for _, trip := range trips {
		r := runs.find(h.Runs, trip, func(int32) bool { return true })
		if r < 0 {
			continue
		}
		for _, stop := range h.passed(&h.Runs[r]) {
			if slices.ContainsFunc(trip.Calls, func(c plan.Call) bool { return c.StopSequence == nil && c.StopID == h.Stops[stop].ID }) {
				h.Warnings = append(h.Warnings, input.Printable(fmt.Sprintf("the plan sends trip %q back to %s, which it has passed", trip.TripID, h.Stops[stop].Name)))
				return
			}
		}
	}
}

// addable returns the stops that a run may add, if it passes within reach of any.
func (h *horizon) addable(run *timetable.Run, row Row, servable []transit.StopIndex) []transit.StopIndex {
	passed := h.passed(run)
	stops := slices.DeleteFunc(slices.Clone(servable), func(s transit.StopIndex) bool {
		isBehind := slices.Contains(passed, s) && !(h.isForScoring && h.asked[h.Stops[s].ID])
		return isBehind || slices.ContainsFunc(run.Calls, func(c timetable.Call) bool { return c.Stop == s })
	})
	distance := func(s transit.StopIndex) transit.Metres {
		least := h.Roads.Metres(run.Calls[row.Last].Stop, s)
		for _, c := range run.Calls[row.First:row.Last] {
			least = min(least, h.Roads.Metres(c.Stop, s))
		}
		return least
	}
	if !slices.ContainsFunc(stops, func(s transit.StopIndex) bool { return distance(s) <= h.Limits[row.Rule].Reach }) {
		return nil
	}
	return h.nearest(stops, maxAdded, distance)
}

func (h *horizon) addSpareRows(g int, group scenario.Reserve) {
	stops, placeOf := h.servable(group.MayServe)
	stops = h.nearest(stops, maxOnLine, func(s transit.StopIndex) transit.Metres { return h.Roads.Metres(group.Stop, s) })
	// Only the places that are kept get a rank, so that it fits in sixteen bits as a slot does.
	var ranks [2][]int16 // along the line, and back
	var rank int16
	for i, s := range stops {
		if i > 0 && placeOf[s] != placeOf[stops[i-1]] {
			rank++
		}
		ranks[0], ranks[1] = append(ranks[0], rank), append(ranks[1], -rank)
	}
	limits := h.addLimits(group.Freedom)
	for n := range group.Count {
		spare := timetable.Spare{Vehicle: spareName(group, n), Stop: group.Stop, Available: max(group.Available, h.Now+h.s.Notice)}
		if slices.Contains(h.s.Withheld.Buses, spare.Vehicle) {
			continue
		}
		if at, moved := h.spares[spare.Vehicle]; moved {
			spare.Stop, spare.Available = at.Stop, at.Time
		}
		cycles := max(h.runsOf[spare.Vehicle], min(maxCycles, int((h.End-spare.Available)/shortestCycle)+1), 1)
		h.Buses = append(h.Buses, Bus{g, len(h.Rows), 2 * cycles})
		previous := int32(timetable.None)
		for i := range 2 * cycles {
			h.Runs = append(h.Runs, timetable.Run{Spare: spare, Mode: transit.Bus, Extra: stops, Previous: previous})
			previous = int32(len(h.Runs) - 1)
			h.Rows = append(h.Rows, Row{RunIndex: previous, Rule: limits, Last: 1, Firm: []bool{true, true}, Ranks: ranks[i%2]})
		}
	}
}

func spareName(group scenario.Reserve, n int) string { return fmt.Sprintf("%s-%d", group.ID, n+1) }
