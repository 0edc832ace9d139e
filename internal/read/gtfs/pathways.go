package gtfs

import (
	"cmp"
	"container/heap"
	"math"

	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/transit"
)

// The times of a pathway that gives no traversal_time and no length.
const (
	secondsPerStair                 = 1
	unknownPathway  transit.Seconds = 30 // and whose ends have no positions
)

// longestPathwayWalk is the longest way through stations that makes a change.
const longestPathwayWalk = 20 * transit.Minute

// pathway leads to a place in a station, by its id.
type pathway struct {
	to   string
	time transit.Seconds
}

// readPathways times a change between two platforms by the quickest way through their station.
func (r *reader) readPathways(t *input.Table) error {
	from, to, both := t.Column("from_stop_id"), t.Column("to_stop_id"), t.Column("is_bidirectional")
	ways := map[string][]pathway{}
	for t.Next() {
		// A boarding area stands for its platform.
		a, b := cmp.Or(r.boardingAreas[t.Text(from)], t.Text(from)), cmp.Or(r.boardingAreas[t.Text(to)], t.Text(to))
		if a == "" || b == "" {
			r.warn(t, "a pathway needs from_stop_id and to_stop_id; the row is left out")
			continue
		}
		time := r.pathwayTime(t, a, b)
		ways[a] = append(ways[a], pathway{b, time})
		if r.optionalNumber(t, both) == 1 {
			ways[b] = append(ways[b], pathway{a, time})
		}
	}
	steps := 0
	for i, stop := range r.Stops {
		if stop.Kind != transit.Platform || ways[stop.ID] == nil {
			continue
		}
		for id, time := range quickestWays(ways, stop.ID) {
			steps += 1 + len(ways[id])
			if end, ok := r.Stop(id); ok && id != stop.ID && r.Stops[end].Kind == transit.Platform {
				r.changes[transit.Link{From: transit.StopIndex(i), To: end}] = time
			}
		}
		if steps > maxPathwaySteps || len(r.changes) > maxRows {
			return input.Errorf(t.Name, 0, "joins so many platforms that timing them passes the limit of %d steps or %d pairs", maxPathwaySteps, maxRows)
		}
	}
	return nil
}

// pathwayTime returns how long the current row's pathway takes, at a metre a second if it does not say.
func (r *reader) pathwayTime(t *input.Table, from, to string) transit.Seconds {
	for _, measure := range []struct {
		column  string
		seconds float64
	}{{"traversal_time", 1}, {"length", 1}, {"stair_count", secondsPerStair}} {
		if n, err := (input.Notation{}).Number(t.Text(t.Column(measure.column))); err == nil && n != 0 {
			return transit.Seconds(math.Round(min(math.Abs(n)*measure.seconds, float64(transit.Forever))))
		}
	}
	a, hasFrom := r.Stop(from)
	b, hasTo := r.Stop(to)
	if hasFrom && hasTo {
		return min(transit.Seconds(r.Stops[a].To(r.Stops[b].Position)), transit.Forever)
	}
	return unknownPathway
}

// quickestWays returns the least time from a place to each that can be reached, by Dijkstra's method.
func quickestWays(ways map[string][]pathway, start string) map[string]transit.Seconds {
	times, queue := map[string]transit.Seconds{}, &pathwayQueue{{start, 0}}
	for queue.Len() > 0 {
		here := heap.Pop(queue).(pathway)
		if _, reached := times[here.to]; reached || here.time > longestPathwayWalk {
			continue
		}
		times[here.to] = here.time
		for _, w := range ways[here.to] {
			heap.Push(queue, pathway{w.to, here.time + w.time})
		}
	}
	return times
}

// pathwayQueue is a heap of places, with the soonest reached on top.
type pathwayQueue []pathway

func (q pathwayQueue) Len() int           { return len(q) }
func (q pathwayQueue) Less(i, j int) bool { return q[i].time < q[j].time }
func (q pathwayQueue) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *pathwayQueue) Push(p any)        { *q = append(*q, p.(pathway)) }

func (q *pathwayQueue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
