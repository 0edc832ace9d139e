package plan

import "slices"

// Terms is what one order says, in the timetable's ids. Unlike an Order, it stands without its
// plan, so it can be kept, given later, or changed. The holds inside a detour are part of its terms.
type Terms struct {
	Kind OrderKind `json:"kind"`
	// Stops are those that a detour adds, or a shuttle's line in one direction.
	Stops []OrderedStop `json:"stops,omitempty"`

	// These are for a line's vehicles.
	Route string     `json:"route,omitempty"`
	Trips []TripName `json:"trips,omitempty"`
	// Stretch is the line's own stops from where a detour leaves it to where it rejoins. For a hold, it
	// is the stop at which the vehicles wait, with the Minutes, and the next one, which tells the direction.
	Stretch []OrderedStop `json:"stretch,omitempty"`

	// These are for a shuttle.
	OneWay bool   `json:"one_way,omitempty"`
	Duties []Duty `json:"duties,omitempty"`
}

// OrderedStop is a stop in an order, with any hold there.
type OrderedStop struct {
	ID      string `json:"id"`
	Name    string `json:"name"`
	Minutes int    `json:"minutes,omitempty"`
}

// TripName names a trip as a plan's Trip does.
type TripName struct {
	ID    string `json:"id"`
	Start string `json:"start"`
}

// Duty is the runs that an order gives one spare bus.
type Duty struct {
	Bus  string          `json:"bus"`
	Runs [][]OrderedStop `json:"runs"`
	// IsUnderway says that the first run has begun, and is what remains of a longer one.
	IsUnderway bool `json:"underway,omitempty"`
}

// Vehicles names some trips and some spare buses.
type Vehicles struct {
	Trips []TripName
	Buses []string
}

// Add adds those to which an order is given.
func (v *Vehicles) Add(t Terms) {
	v.Trips = append(v.Trips, t.Trips...)
	for _, duty := range t.Duties {
		if len(duty.Runs) > 0 {
			v.Buses = append(v.Buses, duty.Bus)
		}
	}
}

// WithoutVehiclesOf returns an order for only those of its vehicles to which another is not given.
func (t Terms) WithoutVehiclesOf(other Terms) Terms {
	var given Vehicles
	given.Add(other)
	t.Trips = slices.DeleteFunc(slices.Clone(t.Trips), func(trip TripName) bool { return slices.Contains(given.Trips, trip) })
	t.Duties = slices.DeleteFunc(slices.Clone(t.Duties), func(d Duty) bool { return slices.Contains(given.Buses, d.Bus) })
	return t
}

// Repeats reports whether an order asks much the same as another, at whatever times and of whichever
// vehicles. A hold does if it is at the same call of the same line, and a shuttle if it has the same ends.
// A detour does if it leaves some of the same stretch of the line, for one of the same stops or, like the other, for none.
func (t Terms) Repeats(other Terms) bool {
	if t.Kind != other.Kind || t.Route != other.Route {
		return false
	}
	switch t.Kind {
	case HoldOrder:
		return shareLink(t.Stretch, other.Stretch)
	case DetourOrder:
		isShared := func(s OrderedStop) bool { return slices.ContainsFunc(other.Stops, s.isNamesake) }
		return shareLink(t.Stretch, other.Stretch) && (len(t.Stops)+len(other.Stops) == 0 || slices.ContainsFunc(t.Stops, isShared))
	}
	if len(t.Stops) == 0 || len(other.Stops) == 0 {
		return false
	}
	a, b, c, d := t.Stops[0], t.Stops[len(t.Stops)-1], other.Stops[0], other.Stops[len(other.Stops)-1]
	return a.isNamesake(c) && b.isNamesake(d) || a.isNamesake(d) && b.isNamesake(c)
}

// isNamesake takes a station's platforms for one stop, as a dispatcher does.
func (s OrderedStop) isNamesake(other OrderedStop) bool { return s.Name == other.Name }

// shareLink reports whether two stretches both go straight from some stop to some other.
func shareLink(a, b []OrderedStop) bool {
	for i := 1; i < len(a); i++ {
		for k := 1; k < len(b); k++ {
			if a[i-1].isNamesake(b[k-1]) && a[i].isNamesake(b[k]) {
				return true
			}
		}
	}
	return false
}

// Begun returns what is left of an order once it is withdrawn: the runs on which its spare buses are under way.
func (t Terms) Begun() Terms {
	begun := Terms{Kind: ShuttleOrder}
	for _, duty := range t.Duties {
		if duty.IsUnderway {
			begun.Duties = append(begun.Duties, Duty{duty.Bus, duty.Runs[:1], true})
		}
	}
	return begun
}

// NotBegun returns an order without the runs that Begun returns.
func (t Terms) NotBegun() Terms {
	t.Duties = slices.Clone(t.Duties)
	for i, duty := range t.Duties {
		if duty.IsUnderway {
			t.Duties[i] = Duty{Bus: duty.Bus, Runs: duty.Runs[1:]}
		}
	}
	return t
}
