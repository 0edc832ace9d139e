package assign

import (
	"github.com/archipel/archipel/internal/model/timetable"
	"github.com/archipel/archipel/internal/transit"
)

// Served returns the network's flows, cut to the minutes in which their passengers would
// reach their destinations on a timetable with room for all, and not give up.
func Served(n *Network, timetable [][]timetable.TimedCall) (flows []Flow) {
	a := newUntil(n, timetable, make([]transit.Seconds, len(n.Runs)))
	begins := func(s step) transit.Seconds { return n.Begin + transit.Seconds(s-1)*transit.Minute }
	n.eachPair(func(o *origin, to lane, p pair) {
		for _, st := range p {
			chosen, arrives := node(-1), false
			for s := max(1, st.first); s < st.end; s++ {
				goesOn := arrives
				if c := a.choices[o.choice(to, s)]; c != chosen {
					chosen, arrives = c, a.arrives(o.stop, to, c)
				}
				switch {
				case arrives && goesOn:
					flows[len(flows)-1].End = begins(s + 1)
				case arrives:
					flows = append(flows, Flow{o.stop, Group{n.targets[to], st.amount}, begins(s), begins(s + 1)})
				}
			}
		}
	})
	return flows
}

// arrives reports whether those who choose a departure at a stop, or none, end their journey on foot.
func (a *Assignment) arrives(stop transit.StopIndex, to lane, chosen node) bool {
	for chosen != none {
		exit := a.endOfRide(chosen, to)
		stop = a.locations[exit].stop
		chosen = a.choose(stop, to, a.changesAt(exit))
	}
	return a.finishes[to.block()][stop].onFoot&to.bit() != 0
}
