package sketch

import (
	"github.com/archipel/archipel/internal/model/assign/lanes"
	"github.com/archipel/archipel/internal/model/traffic"
)

// attract sends a traveller to the hub or the gate that looks best, if any looks better than no plan.
func (p *player) attract(t *traveller) {
	least, place, access := t.expected-leastSaving, int32(none), seconds(0)
	block, l := int(t.to/lanes.Width), t.to%lanes.Width
	for h := range p.hubs {
		to := seconds(p.hubs[h].access[t.origin])
		if step := int((t.time + timeFor(to) + outlookStep/2) / outlookStep); to < least && step < p.steps {
			if cost := to + seconds(p.outlook[(h*p.steps+step)*p.blocks+block][l]); cost < least {
				least, place, access = cost, int32(h), to
			}
		}
	}
	for _, b := range p.gates {
		to := seconds(p.berths[b].gate[t.origin])
		cost := to + p.ride(b, t.to)
		if cost >= least {
			continue
		}
		for _, h := range p.berths[b].halts {
			if wait := p.halts[h].departure - t.time - timeFor(to); wait >= 0 {
				if cost += outOfVehicle * wait; cost < least {
					least, place, access = cost, int32(len(p.hubs))+b, to
				}
				break
			}
		}
	}
	if place == none {
		return
	}
	me := party{size: t.size, crowding: t.crowding, to: t.to, since: t.time + timeFor(access), otherwise: t.expected - access, unspent: t.expected - access, place: place}
	if int(place) < len(p.hubs) && !p.hubs[place].onFoot[t.origin] {
		me.otherwise = max(me.otherwise, seconds(p.hubs[place].standing[block][l]))
	}
	p.gain += float64(t.size) * float64(t.expected-access)
	p.parties = append(p.parties, me)
	p.events.add(me.since, -int32(len(p.parties)-1))
}

// timeFor returns about how long a part of a journey takes, given its cost.
func timeFor(cost seconds) seconds { return cost * 5 / 8 }

// charge counts the time that a party has spent until now, at some cost for each second.
func (p *player) charge(me *party, each seconds) {
	p.gain -= float64(me.size) * float64(each*(p.now-me.since))
	me.since, me.unspent = p.now, me.unspent-each*(p.now-me.since)
}

// option is a departure that a party may wait for.
type option struct {
	cost, due, away seconds
	halt, place     int32
}

// choose has a party wait for the cheapest departure, unless it is cheaper to go on with no service.
func (p *player) choose(who int32) {
	me := &p.parties[who]
	p.charge(me, outOfVehicle)
	best, change := option{cost: me.otherwise, halt: none}, seconds(0)
	mayStay := me.situation != standing || me.refusals < traffic.MostRefusals
	if me.situation == alighting {
		change = changeCost
	}
	if gate := me.place - int32(len(p.hubs)); gate < 0 {
		for i, w := range p.hubs[me.place].nearby {
			if me.situation == alighting {
				w.time = w.change
			}
			for _, b := range p.atHub[w.hub] {
				if i > 0 || mayStay {
					p.consider(me, b, option{cost: change, away: w.time, place: w.hub}, &best)
				}
			}
		}
	} else if mayStay {
		p.consider(me, gate, option{place: me.place}, &best)
	}
	if best.halt == none {
		if p.lenient {
			me.otherwise = min(me.otherwise, me.unspent)
		}
		p.gain -= float64(me.size) * float64(me.otherwise)
		return
	}
	p.gain -= float64(me.size) * float64(change)
	me.awaited, me.due, me.ride = best.halt+1, best.due, p.ride(p.halts[best.halt].berth, me.to)
	p.queues[best.halt] += me.size
	if me.situation != standing || best.place != me.place {
		me.place, me.ready, me.refusals = best.place, p.now+best.away, 0
		p.waiting[me.place] = append(p.waiting[me.place], who)
	}
	if me.situation == alighting {
		me.otherwise = min(me.otherwise, seconds(p.hubs[me.place].standing[me.to/lanes.Width][me.to%lanes.Width]))
	}
}

// consider makes a berth's first departure that suits a party the best option, if it is better. The way
// there and its cost are given.
func (p *player) consider(me *party, berth int32, way option, best *option) {
	ride := way.cost + p.ride(berth, me.to)
	if ride >= best.cost {
		return
	}
	seesQueues := me.situation != standing || way.place != me.place
	for _, h := range p.berths[berth].halts[p.passed[berth]:] {
		halt := &p.halts[h]
		if ride+outOfVehicle*(halt.departure-p.now) >= best.cost {
			return
		}
		v, t := &p.vehicles[halt.trip], &p.trips[halt.trip]
		late := v.late
		if v.halt == t.first {
			late = p.now - p.halts[t.first].departure
		}
		due := max(halt.departure+max(late, 0), p.now)
		if v.halt > h || due < p.now+way.away || seesQueues && p.queues[h] >= t.room+t.aboard {
			continue
		}
		if cost := ride + outOfVehicle*(due-p.now); cost < best.cost {
			*best = option{cost, due, way.away, h, way.place}
		}
	}
}
