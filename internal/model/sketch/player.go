package sketch

import (
	"github.com/archipel/archipel/internal/model/assign/lanes"
	"github.com/archipel/archipel/internal/model/traffic"
)

// player plays days on a district's services, one at a time. It keeps its memory from one to the next.
type player struct {
	*services
	traffic *traffic.Day
	now     seconds
	lenient bool    // see Sketch.SetLenient
	gain    float64 // so far, in passenger-seconds

	parties  []party   // party 0 is nobody
	vehicles []vehicle // by trip
	waiting  [][]int32 // by hub, and then by berth for the gates: the parties that wait there
	passed   []int32   // by berth: how many of its first halts have been left
	queues   []float32 // by halt: how many mean to board
	exits    []int32   // by halt: the first party that alights there
	events   calendar
}

// party is some passengers who travel together, and whom a service has attracted.
type party struct {
	size     float32
	crowding float32 // see group; 0 once it has been counted
	to       lane
	since    seconds // until when their cost has been counted
	// otherwise is what it costs them to go on with no service.
	otherwise seconds
	// unspent is what their journey would cost with no plan, less what it has cost so far.
	unspent seconds
	place   int32 // index into player.waiting

	// While they wait: for which halt, from when they are there, when they expect it to be
	// left, and what they expect the rest of their journey to cost from then on.
	awaited          int32
	ready, due, ride seconds

	next      int32 // on board: another party that alights at the same halt
	situation situation
	refusals  uint8 // at this place
}

const nobody = 0

// situation is why a party chooses a departure.
type situation uint8

const (
	arriving situation = iota
	alighting
	standing // they were refused, or have waited in vain
)

// vehicle is a trip as it really goes.
type vehicle struct {
	halt       int32   // where it is, or is going
	late       seconds // on leaving its last halt
	since      seconds // its doors have been open from then on
	load       float32 // beside the line's own riders
	doors      float32 // the seconds of alighting and boarding at this halt
	isStanding bool    // it has arrived, and waits for its time to leave
}

// play returns what the services win on a day, in passenger-seconds.
func (p *player) play(d *day) float64 {
	if len(p.trips) == 0 {
		return 0
	}
	p.label()
	p.reset(d)
	for i := range d.travellers {
		p.attract(&d.travellers[i])
	}
	for p.events.pending > 0 {
		var event int32
		event, p.now = p.events.take()
		if event >= 0 {
			p.move(event)
		} else {
			p.choose(-event)
		}
	}
	return p.gain
}

func (p *player) reset(d *day) {
	p.traffic, p.gain, p.parties = &d.traffic, 0, append(p.parties[:0], party{})
	p.passed, p.queues, p.exits = zeroed(p.passed, len(p.berths)), zeroed(p.queues, len(p.halts)), zeroed(p.exits, len(p.halts))
	for len(p.waiting) < len(p.hubs)+len(p.berths) {
		p.waiting = append(p.waiting, nil)
	}
	for i := range p.waiting {
		p.waiting[i] = p.waiting[i][:0]
	}
	p.events.reset()
	p.vehicles = p.vehicles[:0]
	for i, t := range p.trips {
		p.vehicles = append(p.vehicles, vehicle{halt: t.first})
		if first := &p.halts[t.first]; !t.follows {
			at := first.arrival
			if p.berths[first.berth].hub == none {
				at = first.departure + max(0, traffic.Scale(min(first.departure, usualApproach), p.traffic.Pace(true, t.run, first.stop))-min(first.departure, usualApproach))
			}
			p.events.add(at, int32(i))
		}
	}
}

func zeroed[T int32 | float32](s []T, n int) []T { return append(s[:0], make([]T, n)...) }

// move has a vehicle arrive at a halt, and leave it if its time has come.
func (p *player) move(number int32) {
	v, t := &p.vehicles[number], &p.trips[number]
	h := &p.halts[v.halt]
	if !v.isStanding {
		p.arrive(v, t)
		if v.halt == t.last {
			p.terminate(v, t)
			return
		}
		if v.isStanding = h.hold > 0 && p.berths[h.berth].hub != none; v.isStanding {
			p.gain -= float64(v.load) * float64(h.hold)
			p.events.add(p.now+h.hold, number)
			return
		}
	}
	at, b := v.halt, &p.berths[h.berth]
	v.halt, v.late, v.isStanding = at+1, p.now-h.departure, false
	for passed := &p.passed[h.berth]; int(*passed) < len(b.halts) && p.vehicles[p.halts[b.halts[*passed]].trip].halt > b.halts[*passed]; {
		*passed++
	}
	if !h.noBoard {
		v.doors += p.board(at, v, t) * t.doors.Boarding
	}
	left := max(p.now, v.since+v.doorTime()-traffic.UsualStop)
	v.late = left - h.departure
	p.gain -= float64(t.aboard) * float64(left-p.now)
	next := &p.halts[at+1]
	pace := p.traffic.Pace(true, t.run, next.stop) * p.traffic.RoadPace(h.stop, next.stop)
	p.events.add(min(left+traffic.Scale(next.arrival-h.departure, pace), never), number)
}

func (v *vehicle) doorTime() seconds { return seconds(min(v.doors, float32(never))) }

func (p *player) arrive(v *vehicle, t *trip) {
	h, alighted := &p.halts[v.halt], float32(0)
	hub := p.berths[h.berth].hub
	for who := p.exits[v.halt]; who != nobody; who = p.parties[who].next {
		me := &p.parties[who]
		block, l := me.to/lanes.Width, me.to%lanes.Width
		alighted += me.size
		p.charge(me, 1)
		expected := p.alighting(h.berth)[block][l]
		if hub == none || expected == p.hubs[hub].alighted[block][l] {
			p.gain -= float64(me.size) * float64(expected)
			continue
		}
		me.place, me.situation, me.otherwise = hub, alighting, seconds(p.hubs[hub].alighted[block][l])
		p.choose(who)
	}
	v.since, v.load, v.doors = p.now, v.load-alighted, alighted*t.doors.Alighting
}

// terminate ends a trip, and starts the next that its bus makes.
func (p *player) terminate(v *vehicle, t *trip) {
	if t.next != none {
		from, to := &p.halts[t.last], &p.halts[p.trips[t.next].first]
		empty := traffic.Scale(to.arrival-from.departure, p.traffic.RoadPace(from.stop, to.stop))
		p.events.add(min(p.now+v.doorTime()+empty, never), t.next)
	}
}

// board takes on, first come first served, the parties for which a vehicle is the one that they await or a
// better one. Those whom it leaves behind choose again. It returns how many have boarded.
func (p *player) board(at int32, v *vehicle, t *trip) (boarded float32) {
	berth, before, kept := p.halts[at].berth, v.load, 0
	place := p.berths[berth].hub
	if place == none {
		place = int32(len(p.hubs)) + berth
	}
	for i := 0; i < len(p.waiting[place]); i++ {
		who := p.waiting[place][i]
		me := &p.parties[who]
		switch isAwaited := me.awaited == at+1; {
		case me.awaited == 0 || me.place != place:
			continue
		case me.ready <= p.now+tickLength && (isAwaited || p.ride(berth, me.to) < outOfVehicle*max(0, me.due-p.now)+me.ride):
			p.admit(who, at, t.room-v.load)
		case isAwaited || me.due+traffic.Patience < p.now:
			p.chooseAgain(who)
		}
		if me = &p.parties[who]; me.awaited != 0 && me.place == place {
			p.waiting[place][kept] = who
			kept++
		}
	}
	p.waiting[place] = p.waiting[place][:kept]
	return v.load - before
}

// smallestParty is the size below which a party is not split.
const smallestParty = 0.25

// admit lets as many of a party board as there is room for, and refuses the others.
func (p *player) admit(who, at int32, room float32) {
	me := &p.parties[who]
	if me.size < room+smallestParty {
		p.getOn(who, at)
		return
	}
	if room >= smallestParty {
		some := *me
		some.size, me.size = room, me.size-room
		p.parties = append(p.parties, some)
		p.getOn(int32(len(p.parties)-1), at)
	}
	p.parties[who].refusals++
	p.chooseAgain(who)
}

func (p *player) chooseAgain(who int32) {
	me := &p.parties[who]
	p.queues[me.awaited-1] -= me.size
	me.awaited, me.situation = 0, standing
	p.choose(who)
}

func (p *player) getOn(who, at int32) {
	me, from := &p.parties[who], p.halts[at].berth
	p.queues[me.awaited-1] -= me.size
	p.charge(me, outOfVehicle)
	p.gain += float64(me.size * me.crowding)
	me.awaited, me.crowding = 0, 0
	p.vehicles[p.halts[at].trip].load += me.size
	exit, least := at+1, never
	for b := from + 1; b <= p.lastExit(from); b++ {
		cost := p.berths[b].time + seconds(p.alighting(b)[me.to/lanes.Width][me.to%lanes.Width])
		if cost <= least && !p.halts[at+b-from].noAlight {
			exit, least = at+b-from, cost
		}
	}
	me.next, p.exits[exit] = p.exits[exit], who
}
