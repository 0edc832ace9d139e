package assign

import (
	"cmp"
	"math"
	"slices"

	"github.com/archipel/archipel/internal/transit"
)

const shortestChange = transit.Minute

// Footpaths says where passengers can walk, and how long a change of vehicle takes.
type Footpaths struct {
	Positions []transit.Position // by stop
	Changes   []Change           // sorted by CompareChanges
}

// Change is the timetable's least time to change between two stops: 0 if it gives none, or
// transit.Forbidden. Any other than a forbidden one makes a walk, however far apart the stops are.
type Change struct {
	transit.Link
	Time transit.Seconds
}

// CompareChanges compares changes by their stops.
func CompareChanges(a, b Change) int { return cmp.Or(int(a.From-b.From), int(a.To-b.To)) }

// footpath is a walk between two stops, seen from one of them. Each stop has one to itself.
type footpath struct {
	stop   transit.StopIndex // the other one
	walk   transit.Seconds
	change transit.Seconds // from arriving to leaving again, or transit.Forbidden
	index  int32           // among the walks from the stop where it starts
}

// list returns the walks from the stops marked in from to those marked in to, twice: by the stop
// at which they start, and by the stop at which they end.
func (f *Footpaths) list(from, to []bool) (walksFrom, walksTo [][]footpath) {
	const (
		band     = 0.004  // degrees of latitude, a little over transit.WalkRadius
		nearPole = 89.999 // degrees; at the pole itself a degree of longitude has no length
	)
	var ends []transit.StopIndex
	for stop, marked := range to {
		if marked {
			ends = append(ends, transit.StopIndex(stop))
		}
	}
	byLatitude := func(stop transit.StopIndex, lat float64) int { return cmp.Compare(f.Positions[stop].Lat, lat) }
	slices.SortStableFunc(ends, func(a, b transit.StopIndex) int { return byLatitude(a, f.Positions[b].Lat) })

	walksFrom, walksTo = make([][]footpath, len(from)), make([][]footpath, len(from))
	add := func(l transit.Link, walk transit.Seconds) {
		change, index := f.changeTime(l, walk), int32(len(walksFrom[l.From]))
		walksFrom[l.From] = append(walksFrom[l.From], footpath{l.To, walk, change, index})
		walksTo[l.To] = append(walksTo[l.To], footpath{l.From, walk, change, index})
	}
	for i, here := range f.Positions {
		if !from[i] {
			continue
		}
		start := transit.StopIndex(i)
		south, _ := slices.BinarySearchFunc(ends, here.Lat-band, byLatitude)
		north, _ := slices.BinarySearchFunc(ends, here.Lat+band, byLatitude)
		width := band / math.Cos(min(math.Abs(here.Lat)+band, nearPole)*math.Pi/180)
		for _, end := range ends[south:north] {
			if east := math.Abs(f.Positions[end].Lon - here.Lon); min(east, 360-east) > width {
				continue
			}
			if metres := here.To(f.Positions[end]); metres <= transit.WalkRadius {
				add(transit.Link{From: start, To: end}, transit.Seconds(metres))
			}
		}
	}
	for _, c := range f.Changes {
		metres := f.Positions[c.From].To(f.Positions[c.To])
		if from[c.From] && to[c.To] && metres > transit.WalkRadius && c.Time != transit.Forbidden {
			add(c.Link, min(transit.Seconds(metres), cmp.Or(c.Time, transit.Forever)))
		}
	}
	return walksFrom, walksTo
}

func (f *Footpaths) changeTime(link transit.Link, walk transit.Seconds) transit.Seconds {
	least := max(walk, shortestChange)
	i, listed := slices.BinarySearchFunc(f.Changes, Change{Link: link}, CompareChanges)
	switch {
	case !listed:
		return least
	case f.Changes[i].Time == transit.Forbidden:
		return transit.Forbidden
	}
	return max(least, f.Changes[i].Time)
}

// Cluster sorts stops so that each consecutive group of size stops lies close together. It halves
// the set across its longer side, recursively.
func (f *Footpaths) Cluster(stops []transit.StopIndex, size int) {
	if len(stops) <= size {
		return
	}
	northward := func(a, b transit.StopIndex) int {
		return cmp.Or(cmp.Compare(f.Positions[a].Lat, f.Positions[b].Lat), int(a-b))
	}
	eastward := func(a, b transit.StopIndex) int {
		return cmp.Or(cmp.Compare(f.Positions[a].Lon, f.Positions[b].Lon), int(a-b))
	}
	extent := func(compare func(a, b transit.StopIndex) int) transit.Metres {
		return f.Positions[slices.MinFunc(stops, compare)].To(f.Positions[slices.MaxFunc(stops, compare)])
	}
	if extent(northward) > extent(eastward) {
		slices.SortFunc(stops, northward)
	} else {
		slices.SortFunc(stops, eastward)
	}
	half := (len(stops) + size - 1) / size / 2 * size
	f.Cluster(stops[:half], size)
	f.Cluster(stops[half:], size)
}
