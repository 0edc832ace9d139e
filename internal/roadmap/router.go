package roadmap

import (
	"math"
	"slices"

	"github.com/archipel/archipel/internal/transit"
)

// Way is how a bus goes from one kerb to another. It is nil if there is no way.
type Way []Leg

// Leg is a part of a side, between two distances from its start.
type Leg struct {
	Side     Side
	From, To float32
	Turn     TurnKind // into it
}

// Router finds the quickest ways on a map, by Dijkstra's method over its arcs. It
// keeps its memory from one search to the next, and is for one goroutine.
type Router struct {
	*Map
	Limit float32 // seconds; a search need not find a way that takes longer

	sideTime []float32 // by side, from end to end; infinite if it is closed
	turnTime [turnKinds]float32

	labels []label // by arc
	search int32   // counts the searches; a label of an earlier one is void
	queue  queue
	goals  map[Side][]goal
	isGoal []bool // by side: it is in goals
}

// label is the quickest known way to the end of an arc.
type label struct {
	time     float32
	previous int32 // an arc, or the index of the first kerb as fromKerb gives it
	search   int32
	turn     TurnKind
}

// fromKerb turns a kerb's index into a number that is no arc's, and back.
func fromKerb(i int32) int32 { return -1 - i }

// goal is a kerb of one of the stops that a search is for.
type goal struct {
	Kerb
	target int
}

// arrival is the quickest known way to a stop: to the start of a kerb's side, and then along it.
type arrival struct {
	label
	kerb Kerb
}

var never = float32(math.Inf(1))

// NewRouter returns a router with no limit, for the timing and the closures that the map now has.
func (m *Map) NewRouter() *Router {
	g := m.Graph
	r := &Router{
		Map: m, Limit: never, sideTime: make([]float32, 2*len(g.Roads)), labels: make([]label, len(g.Arcs)),
		goals: map[Side][]goal{}, isGoal: make([]bool, 2*len(g.Roads)),
		turnTime: [turnKinds]float32{Corner: float32(m.Timing[Corners]), TurnRound: float32(m.Timing[TurnsRound])},
	}
	for side := range r.sideTime {
		road := &g.Roads[Side(side).Road()]
		r.sideTime[side] = road.Metres*float32(m.Timing[road.Class]) + road.Signals*float32(m.Timing[Signals])
	}
	for _, side := range m.Closed {
		r.sideTime[side] = never
	}
	return r
}

// Way returns the quickest way from one stop to another.
func (r *Router) Way(from, to transit.StopIndex) Way { return r.Ways(from, []transit.StopIndex{to})[0] }

// Ways returns the quickest way from a stop to each of some others.
func (r *Router) Ways(from transit.StopIndex, to []transit.StopIndex) []Way {
	r.search++
	r.queue = r.queue[:0]
	arrivals, missing := make([]arrival, len(to)), r.setGoals(to)
	defer r.clearGoals()
	arrive := func(g goal, l label) {
		if a := &arrivals[g.target]; a.search != r.search || l.time < a.time {
			if a.search != r.search {
				missing--
			}
			*a = arrival{l, g.Kerb}
		}
	}
	starts := r.KerbsOf(from)
	for i, k := range starts {
		start := func(at float32) label {
			return label{r.timeAlong(k.Side, at-k.At), fromKerb(int32(i)), r.search, Onward}
		}
		if r.sideTime[k.Side] == never {
			continue
		}
		for _, g := range r.goals[k.Side] {
			if g.At >= k.At {
				arrive(g, start(g.At))
			}
		}
		r.reach(int32(k.Side), start(r.Graph.Roads[k.Side.Road()].Metres))
	}
	// Once every stop has been reached, no quicker way to one can start later than the slowest of those.
	for enough := never; len(r.queue) > 0 && r.queue[0].time < min(enough, r.Limit); {
		next := r.queue.pop()
		if next.time > r.labels[next.arc].time {
			continue
		}
		for _, turn := range r.Graph.TurnsOf(next.arc) {
			side, enters := r.Graph.Arcs[turn.To].Side, next.time+r.turnTime[turn.Kind]
			if r.sideTime[side] == never {
				continue
			}
			r.reach(turn.To, label{enters + r.sideTime[side], next.arc, r.search, turn.Kind})
			if !r.isGoal[side] {
				continue
			}
			for _, g := range r.goals[side] {
				arrive(g, label{enters + r.timeAlong(side, g.At), next.arc, r.search, turn.Kind})
			}
		}
		if missing == 0 && enough == never {
			enough = slowest(arrivals)
		}
	}
	ways := make([]Way, len(to))
	for i, a := range arrivals {
		if a.search == r.search {
			ways[i] = r.trace(a, starts)
		}
	}
	return ways
}

func slowest(arrivals []arrival) (time float32) {
	for _, a := range arrivals {
		time = max(time, a.time)
	}
	return time
}

// setGoals notes the kerbs of some stops, and returns how many of the stops have any.
func (r *Router) setGoals(stops []transit.StopIndex) (n int) {
	for target, stop := range stops {
		kerbs := r.KerbsOf(stop)
		for _, k := range kerbs {
			r.goals[k.Side], r.isGoal[k.Side] = append(r.goals[k.Side], goal{k, target}), true
		}
		n += min(len(kerbs), 1)
	}
	return n
}

func (r *Router) clearGoals() {
	for side := range r.goals {
		r.isGoal[side] = false
	}
	clear(r.goals)
}

// timeAlong returns the time for some metres of a side.
func (r *Router) timeAlong(s Side, metres float32) float32 {
	if metres <= 0 {
		return 0
	}
	return r.sideTime[s] * (metres / r.Graph.Roads[s.Road()].Metres)
}

func (r *Router) reach(arc int32, l label) {
	if old := &r.labels[arc]; old.search != r.search || l.time < old.time {
		*old = l
		r.queue.push(queued{l.time, arc})
	}
}

// trace follows the labels back from an arrival.
func (r *Router) trace(a arrival, starts []Kerb) Way {
	way, previous := Way{{Side: a.kerb.Side, To: a.kerb.At, Turn: a.turn}}, a.previous
	for ; previous >= 0; previous = r.labels[previous].previous {
		side := r.Graph.Arcs[previous].Side
		way = append(way, Leg{Side: side, To: r.Graph.Roads[side.Road()].Metres, Turn: r.labels[previous].turn})
	}
	slices.Reverse(way)
	way[0].From = starts[fromKerb(previous)].At
	return way
}

// Measure returns the amounts of all that takes time on a way.
func (g *Graph) Measure(way Way) *Measures {
	m := &Measures{Calls: 1}
	for _, leg := range way {
		if road := &g.Roads[leg.Side.Road()]; leg.To > leg.From {
			m[road.Class] += float64(leg.To - leg.From)
			m[Signals] += float64(road.Signals * (leg.To - leg.From) / road.Metres)
		}
		switch leg.Turn {
		case Corner:
			m[Corners]++
		case TurnRound:
			m[TurnsRound]++
		}
	}
	return m
}

// Metres returns the length of a way.
func (w Way) Metres() (metres float64) {
	for _, leg := range w {
		metres += float64(leg.To - leg.From)
	}
	return metres
}

// Trace returns the points of a way.
func (g *Graph) Trace(way Way) (path []transit.Position) {
	for _, leg := range way {
		points, along := g.Path(leg.Side), 0.0
		for i, to := range points[1:] {
			from := points[i]
			length := from.Offset(to).Length()
			at := func(metres float32) transit.Position {
				return from.Towards(to, min(max((float64(metres)-along)/max(length, 1e-9), 0), 1))
			}
			isLast := i == len(points)-2
			if path == nil && (float64(leg.From) <= along+length || isLast) {
				path = append(path, at(leg.From))
			}
			if path != nil && along <= float64(leg.To) && float64(leg.From) <= along+length {
				path = append(path, at(leg.To))
			}
			along += length
		}
	}
	const tolerance = 1 // metre
	return transit.Simplify(path, tolerance)
}
