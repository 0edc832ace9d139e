package sketch

import (
	"math"
	"slices"

	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/model/timetable"
	"github.com/archipel/archipel/internal/transit"
)

// apart is how far two incidents must be from one another to be answered separately.
const apart transit.Metres = 2500

// fleet is vehicles that get their orders together: a line's, or a group of spare buses.
type fleet struct {
	route      transit.RouteIndex
	spareGroup int // one more than its index, or 0
}

func fleetOf(p *problem.Problem, row int) fleet {
	if v := p.Vehicle(row); !v.IsSpare() {
		return fleet{route: v.Trip.Route}
	}
	return fleet{spareGroup: p.BusOf(row).Group + 1}
}

// division is a problem's incidents and rows, shared out among districts.
type division struct {
	districts  int
	ofIncident []int
	ofRow      []int
}

// divide puts two incidents in one district if they are near one another, or if one fleet may add
// stops at both. Each other fleet goes to the district of the incident that it passes nearest.
func divide(p *problem.Problem) division {
	places := make([][]transit.StopIndex, len(p.Incidents))
	for i, in := range p.Incidents {
		places[i] = slices.Clone(in.Stops)
		for _, link := range in.Section {
			places[i] = append(places[i], link.From, link.To)
		}
	}
	whole := division{1, make([]int, len(places)), make([]int, len(p.Rows))}
	if len(places) < 2 || slices.ContainsFunc(places, func(stops []transit.StopIndex) bool { return len(stops) == 0 }) {
		return whole // an incident with no place may be felt anywhere
	}

	m := &incidentMap{roads: &p.Roads, places: places, nearest: map[transit.StopIndex]nearestIncident{}, joined: newPartition(len(places))}
	m.joinNeighbours()
	home := map[fleet]nearestIncident{}
	for row := range p.Rows {
		f := fleetOf(p, row)
		best, known := home[f]
		if !known {
			best.metres = math.MaxInt32
		}
		home[f] = m.place(p.Vehicle(row).Run, best)
	}

	d, numbers := division{ofIncident: whole.ofIncident, ofRow: whole.ofRow}, map[int]int{}
	for i := range places {
		root := m.joined.root(i)
		if _, known := numbers[root]; !known {
			numbers[root] = len(numbers)
		}
		d.ofIncident[i] = numbers[root]
	}
	for row := range p.Rows {
		d.ofRow[row] = d.ofIncident[home[fleetOf(p, row)].incident]
	}
	d.districts = len(numbers)
	return d
}

// incidentMap tells which incidents belong together.
type incidentMap struct {
	roads   *timetable.Roads
	places  [][]transit.StopIndex // by incident
	nearest map[transit.StopIndex]nearestIncident
	joined  partition
}

type nearestIncident struct {
	incident int
	metres   transit.Metres // -1 if a fleet may add a stop there
}

func (m *incidentMap) distance(s transit.StopIndex, incident int) transit.Metres {
	least := transit.Metres(math.MaxInt32)
	for _, other := range m.places[incident] {
		least = min(least, m.roads.Metres(s, other))
	}
	return least
}

func (m *incidentMap) joinNeighbours() {
	for i, stops := range m.places {
		for j := range i {
			if m.joined.root(i) != m.joined.root(j) && slices.ContainsFunc(stops, func(s transit.StopIndex) bool { return m.distance(s, j) < apart }) {
				m.joined.join(i, j)
			}
		}
	}
}

func (m *incidentMap) nearestTo(s transit.StopIndex) nearestIncident {
	best, known := m.nearest[s]
	for i := 0; !known && i < len(m.places); i++ {
		if metres := m.distance(s, i); i == 0 || metres < best.metres {
			best = nearestIncident{i, metres}
		}
	}
	m.nearest[s] = best
	return best
}

// place returns the incident of a run's fleet, given the one that its other runs have.
func (m *incidentMap) place(run *timetable.Run, home nearestIncident) nearestIncident {
	for _, s := range run.Extra {
		near := m.nearestTo(s)
		if home.metres < 0 {
			m.joined.join(home.incident, near.incident)
		}
		home = nearestIncident{near.incident, -1}
	}
	for _, c := range run.Calls {
		if near := m.nearestTo(c.Stop); near.metres < home.metres {
			home = near
		}
	}
	return home
}

// partition is a union-find structure.
type partition []int

func newPartition(n int) (p partition) {
	for i := range n {
		p = append(p, i)
	}
	return p
}

func (p partition) root(i int) int {
	for ; p[i] != i; i = p[i] {
		p[i] = p[p[i]]
	}
	return i
}

func (p partition) join(i, j int) { p[p.root(i)] = p.root(j) }
