package street

import (
	"cmp"
	"slices"
)

// Recording is one day with no plan, passenger by passenger. It never changes once
// it is made, so goroutines may share it.
type Recording struct {
	day    *Day
	people []recordedPerson // as Player.people
	calls  []recordedCall   // by node
	counts []counts         // by node

	legs []leg
	// boarders lists the legs by the node at which they start, and then by when they
	// were chosen. Those of node n begin at firstBoarder[n].
	boarders     []boarder
	firstBoarder []int32
	crowding     []crowding
}

type recordedPerson struct {
	cost    float32 // in seconds, with the problem's weights
	lastLeg int32   // one more than its index, or 0
	chose   seconds // when they last chose a departure
}

type recordedCall struct{ arrival, departure seconds }

// counts is the numbers of people at one call.
type counts struct {
	alighted, boarded int32
	latecomers        int32 // of the boarded: they came while others boarded, or stayed on from the run before, and took no time
}

// leg is one person's ride in one vehicle.
type leg struct {
	from, to    node
	previous    int32 // as recordedPerson.lastLeg
	isLatecomer bool
}

type boarder struct {
	who      int32
	from, to node
	chose    seconds
}

// crowding says that somebody was refused by a departure, or put off by its queue.
type crowding struct {
	who int32
	at  node
}

// Record plays a day, and keeps what everybody did. The service has no plan.
func (p *Player) Record(baseline *Service, day *Day) *Recording {
	r := &Recording{
		day: day, people: make([]recordedPerson, len(day.travellers)+1),
		calls: make([]recordedCall, len(p.calls)), counts: make([]counts, len(p.calls)),
	}
	p.recording = r
	p.play(baseline, day, day.travellers)
	p.recording = nil
	r.sortBoarders()
	return r
}

func (r *Recording) charge(who int32, weight float64, t seconds) {
	r.people[who].cost += float32(weight * float64(t))
}

func (r *Recording) noteLeg(who int32, from, to node, isLatecomer bool) {
	me := &r.people[who]
	l := leg{from, to, me.lastLeg, isLatecomer}
	r.legs, r.boarders = append(r.legs, l), append(r.boarders, boarder{who, from, to, me.chose})
	me.lastLeg = int32(len(r.legs))
	l.count(r.counts, 1)
}

// count adds n people to the counts at both ends of a leg.
func (l *leg) count(at []counts, n int32) {
	at[l.from].boarded += n
	at[l.to].alighted += n
	if l.isLatecomer {
		at[l.from].latecomers += n
	}
}

func (r *Recording) noteCrowding(who int32, at node) {
	r.crowding = append(r.crowding, crowding{who, at})
}

func (r *Recording) sortBoarders() {
	r.firstBoarder = make([]int32, len(r.counts)+1)
	for n, c := range r.counts {
		r.firstBoarder[n+1] = r.firstBoarder[n] + c.boarded
	}
	sorted, place := make([]boarder, len(r.boarders)), slices.Clone(r.firstBoarder)
	for _, b := range r.boarders {
		sorted[place[b.from]] = b
		place[b.from]++
	}
	r.boarders = sorted
	for n := range node(len(r.counts)) {
		slices.SortFunc(r.boardersAt(n, n+1), func(a, b boarder) int { return cmp.Compare(a.chose, b.chose) })
	}
}

// boardersAt returns those who boarded at the nodes from first up to, not at, end.
func (r *Recording) boardersAt(first, end node) []boarder {
	return r.boarders[r.firstBoarder[first]:r.firstBoarder[end]]
}
