package sketch

import "github.com/archipel/archipel/internal/transit"

// calendar is a queue of events. An event is the number of a run, or that of a party made negative.
// Those of one tick come out in no particular order.
type calendar struct {
	last    []int32 // by tick: the entry added last, or 0
	entries []entry // entry 0 is unused
	tick    int     // the present one
	pending int
}

type entry struct {
	event, before int32
	time          seconds
}

// tickLength is short beside anything that matters to a sketch.
const tickLength = 8

// newCalendar returns a calendar that keeps events in order until well after a cutoff.
func newCalendar(cutoff seconds) calendar {
	return calendar{last: make([]int32, (cutoff+transit.Tail)/tickLength)}
}

// reset starts again at time 0. No event is pending.
func (c *calendar) reset() { c.entries, c.tick = append(c.entries[:0], entry{}), 0 }

func (c *calendar) add(t seconds, event int32) {
	last := &c.last[min(max(int(t/tickLength), c.tick), len(c.last)-1)]
	c.entries = append(c.entries, entry{event, *last, t})
	*last = int32(len(c.entries) - 1)
	c.pending++
}

// take removes the next event, of which there is one, and returns it with its time.
func (c *calendar) take() (event int32, t seconds) {
	for c.last[c.tick] == 0 {
		c.tick++
	}
	e := &c.entries[c.last[c.tick]]
	c.last[c.tick] = e.before
	c.pending--
	return e.event, e.time
}
