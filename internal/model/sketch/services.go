package sketch

import (
	"slices"

	"github.com/archipel/archipel/internal/model/assign/lanes"
	"github.com/archipel/archipel/internal/model/timetable"
	"github.com/archipel/archipel/internal/model/traffic"
	"github.com/archipel/archipel/internal/transit"
)

// services is what a plan adds in one district: its spare runs, and its detours through hubs.
type services struct {
	*district
	model *Model

	trips    []trip
	halts    []halt
	patterns []pattern
	berths   []berth
	atHub    [][]int32 // by hub: its berths, the last of a pattern left out
	gates    []int32   // the berths that are gates

	rides   []lanes.Costs // by berth, then block: the cost of going on, for those on board as it is left
	leaving []lanes.Costs // by hub, then block: likewise for those who alight there
	// outlook has, by hub, step and block, the cost of going on by a service for those who are ready to board.
	outlook []lanes.Costs
	steps   int
	// isLabelled says that those three are up to date, and that the halts of each berth are in order.
	isLabelled bool
}

// trip is a spare run, or a detour from the call before it to the call after.
type trip struct {
	run          int32
	first, last  int32   // halts
	next         int32   // the same spare bus's, or none
	follows      bool    // it is some trip's next
	room, aboard float32 // beside the line's own riders, and their number
	doors        traffic.Doors
}

// halt is one call of a trip.
type halt struct {
	arrival, departure seconds
	hold               seconds
	stop               stop
	trip, berth        int32
	noBoard, noAlight  bool
}

// pattern is the trips that make the same calls.
type pattern struct {
	first, last int32 // berths
	like        int32 // the first such trip, whose times stand for all
	exit        *exit // of a detour
}

// berth is one call of a pattern.
type berth struct {
	hub     int32    // or none at the ends of a detour
	gate    []uint16 // at the start of a detour; see district.gates
	pattern int32
	time    seconds // from the pattern's first departure to the arrival here
	dwell   seconds
	halts   []int32 // by departure
}

// outlookStep is the time between two entries of an outlook.
const outlookStep = 2 * transit.Minute

// follow lists the services of the plan that a clock follows. Only some rows have instructions.
func (s *services) follow(clock *timetable.Clock, rows []int) {
	s.trips, s.halts, s.patterns, s.berths, s.gates = s.trips[:0], s.halts[:0], s.patterns[:0], s.berths[:0], s.gates[:0]
	for h := range s.atHub {
		s.atHub[h] = s.atHub[h][:0]
	}
	for _, row := range rows {
		r := s.problem.Rows[row].RunIndex
		run, times := &s.problem.Runs[r], clock.Times[r]
		if run.IsSpare() && len(times) > 0 {
			s.addTrip(r, times, clock.Itinerary(r))
			continue
		}
		for from, to := 0, 1; to < len(times); to++ {
			if int(times[to].Slot) >= len(run.Calls) {
				continue
			}
			if to > from+1 && times[from].Slot < times[to].Slot && s.model.first[r] < s.model.first[r+1] {
				s.addTrip(r, times[from:to+1], clock.Itinerary(r)[from:])
			}
			from = to
		}
	}
	s.isLabelled = false
}

// hash tells the services of one plan from those of another.
func (s *services) hash() (hash uint64) {
	const prime = 1099511628211 // FNV's
	for _, h := range s.halts {
		for _, n := range [...]int32{s.trips[h.trip].run, int32(h.stop), int32(h.arrival), int32(h.departure), int32(h.hold)} {
			hash = (hash ^ uint64(n)) * prime
		}
	}
	return hash
}

func (s *services) addTrip(r int32, times []timetable.TimedCall, itinerary []timetable.Visit) {
	p, number := s.problem, int32(len(s.trips))
	run := &p.Runs[r]
	t := trip{run: r, first: int32(len(s.halts)), last: int32(len(s.halts) + len(times) - 1), next: none, doors: traffic.DoorsOf(run.Mode, p.Street.Dwell)}
	if !run.IsSpare() {
		own := s.model.usage[s.model.first[r]+1:]
		t.aboard = min(own[times[0].Slot].leaving, own[times[len(times)-1].Slot-1].leaving)
	} else if number > 0 && p.Runs[s.trips[number-1].run].Spare.Vehicle == run.Spare.Vehicle {
		s.trips[number-1].next, t.follows = number, true
	}
	t.room = max(float32(p.Capacity[run.Mode])-t.aboard*ownRidersShare, float32(p.Capacity[run.Mode]*leastRoom))
	for i, c := range times {
		s.halts = append(s.halts, halt{
			arrival: c.Arrival - p.Now, departure: c.Departure - p.Now, hold: seconds(max(itinerary[i].Hold, 0)) * transit.Minute,
			stop: run.Stop(int(c.Slot)), trip: number, noBoard: c.NoBoard, noAlight: c.NoAlight && i < len(times)-1,
		})
	}
	s.trips = append(s.trips, t)

	i := slices.IndexFunc(s.patterns, func(o pattern) bool { return s.areAlike(&s.trips[o.like], &t) })
	if i < 0 {
		i = len(s.patterns)
		s.addPattern(number, times)
	}
	for h := t.first; h <= t.last; h++ {
		s.halts[h].berth = s.patterns[i].first + h - t.first
		if b := &s.berths[s.halts[h].berth]; !s.halts[h].noBoard {
			b.halts = append(b.halts, h)
		}
	}
}

func (s *services) areAlike(a, b *trip) bool {
	one, other := &s.problem.Runs[a.run], &s.problem.Runs[b.run]
	return a.last-a.first == b.last-b.first && one.Trip.Route == other.Trip.Route && one.IsSpare() == other.IsSpare() &&
		slices.EqualFunc(s.halts[a.first:a.last+1], s.halts[b.first:b.last+1], func(x, y halt) bool { return x.stop == y.stop })
}

func (s *services) addPattern(like int32, times []timetable.TimedCall) {
	t := &s.trips[like]
	run, first := &s.problem.Runs[t.run], int32(len(s.berths))
	pt := pattern{first: first, last: first + t.last - t.first, like: like}
	s.berths = slices.Grow(s.berths, len(times))[:pt.last+1]
	for i, h := range s.halts[t.first : t.last+1] {
		number := first + int32(i)
		b := &s.berths[number]
		*b = berth{hub: none, pattern: int32(len(s.patterns)), time: h.arrival - s.halts[t.first].departure, dwell: h.departure - h.arrival, halts: b.halts[:0]}
		switch slot := int(times[i].Slot); {
		case slot >= len(run.Calls):
			b.hub = s.hubAt[h.stop]
			if number < pt.last {
				s.atHub[b.hub] = append(s.atHub[b.hub], number)
			}
		case i == 0:
			b.gate, s.gates = s.district.gates[routeStop{run.Trip.Route, h.stop, run.Calls[slot+1].Stop}], append(s.gates, number)
		default:
			pt.exit = s.exits[routeStop{run.Trip.Route, run.Calls[slot-1].Stop, h.stop}]
		}
	}
	s.patterns = append(s.patterns, pt)
}
