package street

import (
	"math"
	"slices"

	"github.com/archipel/archipel/internal/model/assign/lanes"
	"github.com/archipel/archipel/internal/model/traffic"
	"github.com/archipel/archipel/internal/transit"
)

// situation is why somebody chooses a departure.
type situation uint8

const (
	appearing situation = iota
	alighting
	waiting // they stand at a stop, and were refused or have waited in vain
)

// choice is a departure that somebody means to take.
type choice struct {
	node node // noNode if there is none
	run  int32
	due  seconds // when they expect it to leave
	ride seconds // what they expect the rest of their journey to cost from then on
}

// choose sets somebody's awaited departure to the cheapest way on, unless finishing
// is cheaper. It returns that departure's stop, and when they will be there.
func (p *Player) choose(who int32, as situation) (stop transit.StopIndex, ready seconds) {
	me, s, now := &p.people[who], p.street, p.now
	least := s.finishCost(me.stop, me.to)
	b, place := p.service.beliefs[me.belief], me.to%lanes.Width
	if as == alighting && seconds(b.onwardFloor[s.at(me.stop, me.to)][place]) == least {
		return 0, 0
	}
	if me.hasRidden {
		least -= changeCost
	}
	// No departure from a stop costs less than the label of its first. These bounds are
	// all read before any is used, so that the processor waits for memory only once.
	labels, walks, next := b.labels[me.to/lanes.Width], s.walks[me.stop], p.next[me.belief]
	bounds, lowest := p.bounds[:len(walks)], int64(math.MaxInt64)
	for i, w := range walks {
		first := &next[w.to]
		bounds[i] = rank(seconds(labels[first.node].Best[place])+outOfVehicle*(first.time-now), i)
		lowest = min(lowest, bounds[i])
	}
	for sightings := p.sightings[me.belief]; seconds(lowest>>32) < least; lowest = nextRank(bounds, lowest, least) {
		w := walks[int32(lowest)]
		away, standing := w.time, as == waiting && w.to == me.stop
		if as == alighting {
			away = w.change
		}
		if away == never || standing && me.refusals >= traffic.MostRefusals {
			continue
		}
		for _, d := range b.boards[w.to][next[w.to].place:] {
			label := &labels[d.node]
			if seconds(label.Best[place])+outOfVehicle*(d.time-now) >= least {
				break
			}
			seen := sightings[d.run]
			if seen.passed == 0 {
				seen.late = now - seen.late
			}
			due := max(d.time+max(seen.late, 0), now)
			if due < now+away || seen.passed > d.call || d.time < now+away-traffic.Overdue {
				continue
			}
			ride := seconds(label.Ride[place])
			if cost := outOfVehicle*(due-now) + ride; cost < least && (standing || !p.isQueueFull(who, d)) {
				me.awaited, stop, ready, least = choice{d.node, d.run, due, ride}, w.to, now+away, cost
			}
		}
	}
	return stop, ready
}

// rank packs a cost above an index, so that the least of several tells which it is.
func rank(cost seconds, index int) int64 { return int64(cost)<<32 | int64(index) }

// manyWalks is the most walks from a stop that are looked at in order of their bounds.
// That saves looking at most of them, but can take the square of their number.
const manyWalks = 48

// nextRank takes out a rank that has been looked at, and returns the one to look at next. Its
// cost is below a limit, unless no such rank is left. The limit never rises between calls.
func nextRank(ranks []int64, done int64, limit seconds) int64 {
	at := int32(done)
	ranks[at] = math.MaxInt64
	if len(ranks) <= manyWalks {
		return slices.Min(ranks)
	}
	for _, part := range [][]int64{ranks[at:], ranks[:at]} {
		for _, r := range part {
			if seconds(r>>32) < limit {
				return r
			}
		}
	}
	return math.MaxInt64
}

// nextDeparture is the first departure on a stop's board that may be still to come.
type nextDeparture struct {
	timedNode
	place int32 // on the board
}

func (b board) first() nextDeparture { return nextDeparture{timedNode: b[0].timedNode} }

// clearBoard moves a stop's next departure on, past those that have gone.
func (p *Player) clearBoard(belief int, stop transit.StopIndex) {
	board, place := p.service.beliefs[belief].boards[stop], p.next[belief][stop].place
	for d := &board[place]; d.node != noNode; d = &board[place] {
		if p.sightings[belief][d.run].passed <= d.call && d.time >= p.now-traffic.Overdue {
			break
		}
		place++
	}
	p.next[belief][stop] = nextDeparture{board[place].timedNode, place}
}

// isQueueFull reports whether somebody sees a full load already waiting for a departure.
func (p *Player) isQueueFull(who int32, d departure) bool {
	room := p.street.runs[d.run].capacity - p.calls[d.node].queue
	if p.others.present {
		return p.others.fillQueue(d.node, room, p.now)
	}
	if room <= 0 && p.recording != nil {
		p.recording.noteCrowding(who, d.node)
	}
	return room <= 0
}

// offer is the best that a vehicle's real itinerary does for somebody.
type offer struct {
	cost seconds
	exit int32 // the call at which they get off
}

type rememberedOffer struct {
	offer
	boarding int32 // it holds while Player.boarding is this
}

// wants reports whether somebody would board a vehicle that is at their stop, and where they would get off.
func (p *Player) wants(me *person, r int32) (exit int32, wants bool) {
	otherwise := outOfVehicle*max(0, me.awaited.due-p.now) + me.awaited.ride
	if me.awaited.run == r {
		otherwise = p.street.finishCost(me.stop, me.to)
	}
	known := &p.offers[me.to][me.belief]
	if known.boarding == p.boarding {
		return known.exit, known.cost < otherwise
	}

	run, at := &p.service.runs[r], p.vehicles[r].call
	b, c := p.service.beliefs[me.belief], &run.calls[at]
	best, floor := offer{cost: never}, -never
	if run.isLabelled[me.belief] {
		// The label is the offer of a vehicle on time. A late one reaches the same
		// connections at best, after a wait that is shorter by its lateness.
		if late := p.now - c.departure; late >= 0 {
			floor = seconds(b.labels[me.to/lanes.Width][c.node].Ride[me.to%lanes.Width]) - outOfVehicle*late
		}
		if floor >= otherwise {
			return 0, false
		}
		best.exit = at + b.routing.CallsAboard(c.node, me.to)
		to := &run.calls[best.exit]
		ride := to.arrival - c.departure
		best.cost = ride + min(p.onward(b, to.stop, me.to, p.now+ride, never), p.stayCost(b, to, me.to, p.now+ride))
	}
	if best.cost > floor {
		best = p.bestExit(me, run.calls, at+1, c.departure, p.now, best)
	}
	*known = rememberedOffer{best, p.boarding}
	return best.exit, best.cost < otherwise
}

// bestExit improves an offer by looking at a run's calls from one on. The vehicle is
// now where it was planned to be at another time. On a tie, people stay on board.
func (p *Player) bestExit(me *person, calls []call, from int32, planned, now seconds, best offer) offer {
	b, tried := p.service.beliefs[me.belief], best
	for i := from; int(i) < len(calls); i++ {
		c := &calls[i]
		ride := max(0, c.arrival-planned)
		toBeat := best.cost
		if i > best.exit {
			toBeat++
		}
		if ride >= toBeat {
			break
		}
		if cost := ride + p.stayCost(b, c, me.to, now+ride); cost < toBeat {
			best, toBeat = offer{cost, i}, cost
		}
		floor := seconds(b.onwardFloor[p.street.at(c.stop, me.to)][me.to%lanes.Width])
		if ride+floor >= toBeat || c.noAlight || i == tried.exit && tried.cost < never {
			continue
		}
		if cost := ride + p.onward(b, c.stop, me.to, now+ride, toBeat-ride); cost < toBeat {
			best = offer{cost, i}
		}
	}
	return best
}

// stayCost returns the cost of the way on for somebody who reaches a call at some time, and
// stays on board for the vehicle's next run. It is never where that is not allowed.
func (p *Player) stayCost(b *belief, c *call, to lane, t seconds) seconds {
	if c.onward == 0 {
		return never
	}
	return p.costOfRun(b, c.onward, to, t)
}

func (p *Player) costOfRun(b *belief, run int32, to lane, t seconds) seconds {
	first := b.clock.Times[run][0]
	leaves := first.Departure - p.street.problem.Now
	if leaves >= p.street.end {
		return never
	}
	return max(0, leaves-t) + seconds(b.labels[to/lanes.Width][p.street.network.Node(run, first.Slot)].Ride[to%lanes.Width])
}

// onward returns the cost of the cheapest way on for somebody who alights at a stop
// at some time, if all else is on time. It returns limit if that is less.
func (p *Player) onward(b *belief, stop transit.StopIndex, to lane, t, limit seconds) seconds {
	s, place := p.street, to%lanes.Width
	least := min(limit, s.finishCost(stop, to))
	if seconds(b.onwardFloor[s.at(stop, to)][place]) >= least {
		return least
	}
	labels, walks := b.labels[to/lanes.Width], s.walks[stop]
	cost := func(d timedNode) seconds {
		return changeCost + outOfVehicle*(d.time-t) + seconds(labels[d.node].Best[place])
	}
	bounds, lowest := p.bounds[:len(walks)], int64(math.MaxInt64)
	for i, w := range walks {
		bounds[i] = rank(cost(b.around(w.to, max(0, t+w.change))), i)
		lowest = min(lowest, bounds[i])
	}
	for ; seconds(lowest>>32) < least; lowest = nextRank(bounds, lowest, least) {
		w := walks[int32(lowest)]
		least = min(least, cost(b.firstFrom(w.to, max(0, t+w.change))))
	}
	return least
}
