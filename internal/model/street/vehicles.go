package street

import (
	"math"

	"github.com/archipel/archipel/internal/model/timetable"
	"github.com/archipel/archipel/internal/model/traffic"
)

// vehicle is one run as it really goes.
type vehicle struct {
	call  int32 // where it is, or is going
	next  step
	load  int32
	since seconds // its doors have been open from then on
	doors float32 // the seconds of alighting and boarding at this call
	held  seconds // at this call

	// The runs that wait for this one are a list: waiter is the first, and each one's
	// nextWaiter the one after it. Both are one more than the run, so 0 ends the list.
	waiter, nextWaiter int32
}

// doorTime returns the whole seconds of alighting and boarding at this call.
func (v *vehicle) doorTime() seconds { return seconds(min(v.doors, float32(lastSecond))) }

// step is the next thing that a vehicle does.
type step uint8

const (
	arriving step = iota
	clearing      // it waits for its vehicle's run before, or for the train ahead
	loading       // its time to leave has come, and it takes on those who wait
	leaving       // they have boarded
	fetching      // a spare run waits for its bus
	terminated
)

// sighting is what the departure boards say of a vehicle, against one belief.
type sighting struct {
	passed int32 // how many of the calls that it is thought to make are behind it
	// late is how late it left the last of them. While it has passed none, it is the
	// time at which it should leave the first.
	late seconds
}

func (p *Player) startVehicles() {
	clear(p.vehicles)
	for r := range p.service.runs {
		run := &p.service.runs[r]
		for b := range p.sightings {
			p.sightings[b][r] = sighting{late: run.start[b]}
		}
		if p.others.present {
			p.vehicles[r].load = p.others.runs[r].load
		}
		switch {
		case len(run.calls) == 0:
		case p.street.runs[r].isSpare && run.previous != timetable.None:
			p.waitFor(int32(r), run.previous, fetching)
		default:
			p.movements.add(max(0, run.calls[0].arrival), int32(r))
		}
	}
}

// move has a vehicle take its next step, and as many more as fall in the same second.
func (p *Player) move(r int32) {
	v, run := &p.vehicles[r], &p.service.runs[r]
	c := &run.calls[v.call]
	again := true // whether those at the stop have still to be looked at as it leaves
	switch v.next {
	case arriving:
		p.arrive(r, v, c)
		if int(v.call) == len(run.calls)-1 {
			p.terminate(r, v)
			return
		}
		fallthrough
	case clearing:
		t, isClear := p.timeToLeave(r, v, c)
		if !isClear || p.postpone(r, loading, t) {
			return
		}
		fallthrough
	case loading:
		again = p.load(r, v, c)
		if p.postpone(r, leaving, v.since+v.doorTime()-traffic.UsualStop) {
			return
		}
		fallthrough
	case leaving:
		p.leave(r, v, c, again)
	}
}

// postpone schedules a vehicle's next step if its time is still to come, and reports whether it is.
func (p *Player) postpone(r int32, next step, t seconds) bool {
	if t > p.now {
		p.vehicles[r].next = next
		p.movements.add(t, r)
	}
	return t > p.now
}

func (p *Player) arrive(r int32, v *vehicle, c *call) {
	alighted := int32(0)
	if p.calls[c.node].exits != nobody {
		alighted = p.alight(c)
	}
	if p.others.present {
		alighted += p.others.arrive(r, c.node, p.now)
	} else if p.recording != nil {
		p.recording.calls[c.node].arrival = p.now
	}
	v.load -= alighted
	v.since, v.doors = p.now, float32(alighted)*p.street.runs[r].doors.Alighting
}

// timeToLeave applies the forecast's rules of timing to the day as it has gone so
// far. If the vehicle must wait for another to move first, it is not clear.
func (p *Player) timeToLeave(r int32, v *vehicle, c *call) (t seconds, isClear bool) {
	run, traits, hold := &p.service.runs[r], &p.street.runs[r], c.hold
	if hold > 0 && !traits.isSpare && !p.day.traffic.Obeys(run.key, c.stop) {
		hold = 0
	}
	v.held = max(hold, 0)
	calls := p.street.problem.Runs[r].Calls
	if int(c.slot) >= len(calls) {
		return v.since + v.held, true
	}
	own := &calls[c.slot]
	t = max(v.since+own.Dwell()+min(hold, 0), own.Departure+own.Late-p.street.problem.Now)
	if ahead := own.Leader; ahead.Exists {
		if p.vehicles[ahead.Run].call <= ahead.Call {
			p.waitFor(r, ahead.Run, clearing)
			return 0, false
		}
		t = max(t, p.calls[p.service.runs[ahead.Run].calls[ahead.Call].node].left+own.Separation)
	}
	switch {
	case v.call > 0:
	case run.previous != timetable.None && p.vehicles[run.previous].next != terminated:
		p.waitFor(r, run.previous, clearing)
		return 0, false
	case run.previous != timetable.None:
		v.since = p.vehicles[run.previous].since
		t = max(t, v.since)
	case traits.startsAtTerminus:
		v.since = c.arrival - traffic.Layover
	}
	return t + own.Delay + v.held, true
}

// load takes on those who wait, and reports whether any who want the vehicle, or
// were waiting for it, are left.
func (p *Player) load(r int32, v *vehicle, c *call) (leftBehind bool) {
	p.totals.delayed += int64(v.held) * int64(v.load)
	boarded := int32(0)
	if p.others.present {
		counts := &p.others.counts[c.node]
		v.load += counts.boarded
		boarded = counts.boarded - counts.latecomers
	}
	if len(p.waitlists[c.stop]) > 0 && !c.noBoard {
		before := v.load
		leftBehind = p.board(r, false)
		boarded += v.load - before
	}
	v.doors += float32(boarded) * p.street.runs[r].doors.Boarding
	return leftBehind
}

// leave sends a vehicle on. With again, it first takes on those who have come while
// the others boarded, and refuses those for whom it has no room.
func (p *Player) leave(r int32, v *vehicle, c *call, again bool) {
	run := &p.service.runs[r]
	p.calls[c.node].left = p.now
	p.sightings[informed][r] = sighting{v.call + 1, p.now - c.departure}
	p.clearBoard(informed, c.stop)
	if c.announcedIndex >= 0 && !p.service.isAnnounced() {
		seen, passed := &p.sightings[uninformed][r], int32(c.announcedIndex)+1
		if passed < seen.passed {
			p.restoreBoards(r, run.announcedTimes[passed:seen.passed])
		}
		*seen = sighting{passed, p.now - c.announcedDeparture}
		p.clearBoard(uninformed, c.stop)
	}
	if again && len(p.waitlists[c.stop]) > 0 && !c.noBoard {
		p.board(r, true)
	}
	if p.others.present {
		p.others.leave(r, c.node, p.now)
	} else if p.recording != nil {
		p.recording.calls[c.node].departure = p.now
	}

	v.call++
	to := &run.calls[v.call]
	pace := p.day.traffic.Pace(p.street.runs[r].isBus, run.key, to.stop)
	if c.offRoute || to.offRoute {
		pace *= p.day.traffic.RoadPace(c.stop, to.stop)
	}
	v.next = arriving
	p.movements.add(p.now+traffic.Scale(to.arrival-c.departure, pace), r)
	p.wake(r)
}

// restoreBoards shows some of a run's announced calls as still to come. The boards
// know only where it was last seen, and it has just made an earlier call out of sequence.
func (p *Player) restoreBoards(r int32, calls []timetable.TimedCall) {
	for _, c := range calls {
		stop := p.street.problem.Runs[r].Stop(int(c.Slot))
		p.next[uninformed][stop] = p.service.beliefs[uninformed].boards[stop].first()
	}
}

func (p *Player) terminate(r int32, v *vehicle) {
	v.next = terminated
	for b := range p.sightings {
		p.sightings[b][r].passed = math.MaxInt32
	}
	p.wake(r)
}

// waitFor has a run take its next step only after another has moved.
func (p *Player) waitFor(r, other int32, next step) {
	v := &p.vehicles[r]
	v.next, v.nextWaiter, p.vehicles[other].waiter = next, p.vehicles[other].waiter, r+1
}

// wake lets the runs that wait for one that has moved try again.
func (p *Player) wake(r int32) {
	v := &p.vehicles[r]
	if v.waiter == 0 || p.street.runs[r].isSpare && v.next != terminated {
		return
	}
	for w := v.waiter - 1; w >= 0; w = p.vehicles[w].nextWaiter - 1 {
		t := p.now
		if p.vehicles[w].next == fetching {
			from, to := &p.service.runs[r].calls[v.call], &p.service.runs[w].calls[0]
			t += v.doorTime() + traffic.Scale(to.arrival-from.departure, p.day.traffic.RoadPace(from.stop, to.stop))
			p.vehicles[w].next = arriving
		}
		p.movements.add(t, w)
	}
	v.waiter = 0
}
