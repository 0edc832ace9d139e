package street

import (
	"github.com/archipel/archipel/internal/model/assign/lanes"
	"github.com/archipel/archipel/internal/model/traffic"
	"github.com/archipel/archipel/internal/transit"
)

// person is a traveller under way.
type person struct {
	to    lane
	since seconds // when they appeared, or last got on or off

	// While they are not on board: the stop at which they wait, from when they are
	// there, and for what.
	stop    transit.StopIndex
	ready   seconds
	awaited choice

	next      int32 // on board: another who gets off at the same call
	belief    uint8
	refusals  uint8 // at this stop
	hasRidden bool
}

const nobody = 0

// waitlist is the people at one stop, and on their way to it, in the order in which they are there.
type waitlist []arrival

// arrival is a place in a stop's waitlist. It is void once the person waits elsewhere, or no more.
type arrival struct {
	who   int32
	ready seconds
}

func (p *Player) newPerson(t traveller) (who int32) {
	if p.service.isAnnounced() {
		t.belief = informed // so that they share their offers
	}
	p.people = append(p.people, person{to: t.to, since: p.now, stop: transit.StopIndex(t.origin), belief: t.belief})
	p.travelling++
	return int32(len(p.people) - 1)
}

// seat puts somebody in a vehicle at the beginning.
func (p *Player) seat(who, r int32) {
	me, run := &p.people[who], &p.service.runs[r]
	var exit int32
	if run.isLabelled[me.belief] {
		exit = p.service.beliefs[me.belief].routing.CallsAboard(p.street.network.Entry(r), me.to) - 1
	} else {
		first := run.calls[0].arrival
		exit = p.bestExit(me, run.calls, 0, first, first, offer{cost: never}).exit
	}
	p.vehicles[r].load++
	p.ride(who, run.calls[exit].node)
	if p.recording != nil {
		p.recording.noteLeg(who, p.street.network.Entry(r), run.calls[exit].node, false)
	}
}

// ride has somebody stay on board until a call.
func (p *Player) ride(who int32, exit node) {
	me := &p.people[who]
	me.hasRidden, me.next, p.calls[exit].exits = true, p.calls[exit].exits, who
}

// alight lets people off, and returns how many.
func (p *Player) alight(c *call) (n int32) {
	for who, next := p.calls[c.node].exits, int32(nobody); who != nobody; who = next {
		me := &p.people[who]
		next = me.next
		p.totals.riding += int64(p.now - me.since)
		if p.recording != nil {
			p.recording.charge(who, p.street.problem.Weights.Punctuality, p.now-me.since)
		}
		me.stop, me.since = c.stop, p.now
		if c.onward == 0 || !p.stayOnBoard(who, c) {
			p.decide(who, alighting)
		}
		n++
	}
	return n
}

// stayOnBoard seats somebody for the vehicle's next run, and reports true, unless getting off is better.
func (p *Player) stayOnBoard(who int32, c *call) bool {
	me := &p.people[who]
	b := p.service.beliefs[me.belief]
	if p.stayCost(b, c, me.to, p.now) > p.onward(b, c.stop, me.to, p.now, never) {
		return false
	}
	calls := p.service.runs[c.onward].calls
	exit := p.bestExit(me, calls, 1, calls[0].departure, max(p.now, calls[0].departure), offer{cost: never}).exit
	if p.recording != nil {
		p.recording.noteLeg(who, calls[0].node, calls[exit].node, true)
	}
	p.vehicles[c.onward].load++
	p.ride(who, calls[exit].node)
	return true
}

// decide has somebody choose a departure and go to its stop, or end their journey.
func (p *Player) decide(who int32, as situation) {
	me := &p.people[who]
	p.leaveQueue(me)
	stop, ready := p.choose(who, as)
	if me.awaited.node == noNode {
		p.finish(who)
		return
	}
	p.calls[me.awaited.node].queue++
	if as != waiting || stop != me.stop {
		me.stop, me.ready, me.refusals = stop, ready, 0
		p.waitlists[stop].join(arrival{who, ready})
	}
	p.timeouts.add(me.awaited.due+traffic.Patience, who)
	if p.recording != nil {
		p.recording.people[who].chose = p.now
	}
}

func (l *waitlist) join(a arrival) {
	longer, i := append(*l, a), len(*l)
	for ; i > 0 && longer[i-1].ready > a.ready; i-- {
		longer[i] = longer[i-1]
	}
	longer[i], *l = a, longer
}

func (p *Player) leaveQueue(me *person) {
	p.calls[me.awaited.node].queue-- // that of noNode means nothing
	me.awaited.node = noNode
}

// timeOut has somebody choose again if they still wait for a vehicle that is now overdue.
func (p *Player) timeOut(who int32) {
	if awaited := &p.people[who].awaited; awaited.node != noNode && awaited.due+traffic.Patience == p.now {
		p.decide(who, waiting)
	}
}

// stopWaiting counts the time that somebody has spent outside a vehicle.
func (p *Player) stopWaiting(who int32) {
	me, weights := &p.people[who], &p.street.problem.Weights
	total, weight := &p.totals.waiting, weights.Regularity
	if me.hasRidden {
		total, weight = &p.totals.transfer, weights.Transfer
	}
	*total += int64(p.now - me.since)
	if p.recording != nil {
		p.recording.charge(who, weight, p.now-me.since)
	}
	me.since = p.now
}

// finish has somebody walk the rest of the way, or give up.
func (p *Player) finish(who int32) {
	p.stopWaiting(who)
	me := &p.people[who]
	cost := p.street.finishCost(me.stop, me.to)
	if p.street.onFoot[p.street.at(me.stop, me.to)]>>(me.to%lanes.Width)&1 != 0 {
		p.totals.delivered++
		p.totals.walking += int64(cost / outOfVehicle)
	} else {
		p.totals.gaveUp++
		p.totals.abandoned += int64(cost)
	}
	if p.recording != nil {
		p.recording.charge(who, 1, cost)
	}
	p.travelling--
}

// board takes on, first come first served, those for whom a vehicle is the one that
// they wait for or a better one. If it is leaving, the rest of them choose again, and
// so do those who waited for it and find that it does not go their way. It reports
// whether there are any such people.
func (p *Player) board(r int32, isLeaving bool) (leftBehind bool) {
	v := &p.vehicles[r]
	c, capacity := &p.service.runs[r].calls[v.call], p.street.runs[r].capacity
	p.boarding++
	list, kept, i := p.waitlists[c.stop], 0, 0
	for ; i < len(list) && list[i].ready <= p.now; i++ {
		a := list[i]
		me := &p.people[a.who]
		if me.awaited.node == noNode || me.stop != c.stop || me.ready != a.ready {
			continue
		}
		if !isLeaving && v.load >= capacity {
			leftBehind = true
			break
		}
		switch exit, wants := p.wants(me, r); {
		case wants && v.load < capacity:
			p.getOn(a.who, r, exit, isLeaving)
			continue
		case !wants && me.awaited.run != r:
		case !isLeaving:
			leftBehind = true
		default:
			p.turnAway(a.who, c.node, wants)
		}
		list[kept] = a
		kept++
	}
	p.waitlists[c.stop] = append(list[:kept], list[i:]...)
	return leftBehind
}

func (p *Player) getOn(who, r, exit int32, isLatecomer bool) {
	me, v, calls := &p.people[who], &p.vehicles[r], p.service.runs[r].calls
	if me.hasRidden {
		p.totals.changes++
	}
	if p.recording != nil {
		if me.hasRidden {
			p.recording.charge(who, 1, changeCost)
		}
		p.recording.noteLeg(who, calls[v.call].node, calls[exit].node, isLatecomer)
	}
	p.stopWaiting(who)
	p.leaveQueue(me)
	p.ride(who, calls[exit].node)
	v.load++
}

// turnAway has somebody choose again as a vehicle leaves without them.
func (p *Player) turnAway(who int32, at node, isRefused bool) {
	if isRefused {
		p.people[who].refusals++
		p.totals.refused++
		if p.recording != nil {
			p.recording.noteCrowding(who, at)
		}
	}
	p.decide(who, waiting)
}
