package timetable

import (
	"slices"

	"github.com/archipel/archipel/internal/transit"
)

// Roads gives the times of buses off their routes.
type Roads struct {
	Positions []transit.Position // by stop
	Known     []transit.Drive    // the links that are not estimated; sorted by compareDrives
	Stretch   float64            // the share by which every road time is longer; 0 except in a noise sample
}

func compareDrives(a, b transit.Drive) int { return transit.CompareLinks(a.Link, b.Link) }

func (r *Roads) find(from, to transit.StopIndex) (int, bool) {
	return slices.BinarySearchFunc(r.Known, transit.Drive{Link: transit.Link{From: from, To: to}}, compareDrives)
}

// Metres returns the straight-line distance between two stops.
func (r *Roads) Metres(from, to transit.StopIndex) transit.Metres {
	return r.Positions[from].To(r.Positions[to])
}

// Driven returns how far a bus goes from one stop to another: by road if that is known, or else in a straight line.
func (r *Roads) Driven(from, to transit.StopIndex) transit.Metres {
	if i, known := r.find(from, to); known && r.Known[i].Metres > 0 {
		return r.Known[i].Metres
	}
	return r.Metres(from, to)
}

// Barred reports whether the scenario forbids a link, or its streets have no way for it.
func (r *Roads) Barred(from, to transit.StopIndex) bool {
	i, known := r.find(from, to)
	return known && r.Known[i].Time == transit.Forbidden
}

// Time returns how long a bus takes between two stops. For a barred link it is the estimate.
func (r *Roads) Time(from, to transit.StopIndex) transit.Seconds {
	if from == to {
		return 0
	}
	var t transit.Seconds
	if i, known := r.find(from, to); known && r.Known[i].Time != transit.Forbidden {
		t = r.Known[i].Time
	} else {
		t = transit.StraightTime(r.Metres(from, to))
	}
	return t + transit.Seconds(float64(t)*r.Stretch)
}

// detourTime returns how long a bus takes between two stops when the road between them is closed:
// the scenario's time, or else 1.5 times the slower of the schedule and the estimate.
func (r *Roads) detourTime(from, to transit.StopIndex, scheduled transit.Seconds) transit.Seconds {
	if i, known := r.find(from, to); known && r.Known[i].Time != transit.Forbidden {
		return max(scheduled, r.Known[i].Time)
	}
	return max(scheduled, r.Time(from, to)) * 3 / 2
}

// close gives closed links their detour time, for buses that are off their routes. A time that the
// scenario gives stays.
func (r *Roads) close(links []transit.Link) {
	for _, l := range links {
		if i, known := r.find(l.From, l.To); !known {
			r.Known = slices.Insert(r.Known, i, transit.Drive{Link: l, Time: r.detourTime(l.From, l.To, 0)})
		}
	}
}

// LinkTime returns how long a run takes from one slot straight to another.
func (t *Timetable) LinkTime(run *Run, from, to int) transit.Seconds {
	if !run.onRoute(from, to) {
		return t.Roads.Time(run.Stop(from), run.Stop(to))
	}
	a, b := &run.Calls[from], &run.Calls[to]
	var saved transit.Seconds
	for i := from + 1; i < to; i++ {
		saved += transit.CallTime + run.Calls[i].Dwell()
	}
	usual := b.Arrival - a.Departure + b.Slowed - a.Slowed
	return usual - min(saved, usual/2)
}

// onRoute reports whether the way between two slots follows the run's own route.
func (r *Run) onRoute(from, to int) bool { return from < to && to < len(r.Calls) }
