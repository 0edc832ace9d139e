package gtfs

import (
	"fmt"
	"slices"
	"sync"

	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/transit"
)

// names finds stops. Each list is in the order of stops.txt.
type names struct {
	byID     map[string]transit.StopIndex
	byPlace  map[string][]transit.StopIndex // by their own id and by their station's
	byName   map[string][]transit.StopIndex
	byFolded func() map[string][]transit.StopIndex // by input.Fold of the name; built on first use, as few scenarios need it
}

func indexNames(stops []transit.Stop) names {
	n := names{
		byID:    make(map[string]transit.StopIndex, len(stops)),
		byPlace: make(map[string][]transit.StopIndex, len(stops)),
	}
	for i, s := range stops {
		stop := transit.StopIndex(i)
		n.byID[s.ID] = stop
		n.byPlace[s.ID] = append(n.byPlace[s.ID], stop)
		if s.Parent != "" && s.Parent != s.ID {
			n.byPlace[s.Parent] = append(n.byPlace[s.Parent], stop)
		}
	}
	// A platform goes by its own name and by its station's.
	index := func(byName map[string][]transit.StopIndex, key func(name string) string) map[string][]transit.StopIndex {
		for i, s := range stops {
			own := key(s.Name)
			byName[own] = append(byName[own], transit.StopIndex(i))
			if station, ok := n.byID[s.Parent]; ok && s.Kind == transit.Platform && key(stops[station].Name) != own {
				name := key(stops[station].Name)
				byName[name] = append(byName[name], transit.StopIndex(i))
			}
		}
		delete(byName, "")
		return byName
	}
	n.byName = index(make(map[string][]transit.StopIndex, len(stops)), func(name string) string { return name })
	n.byFolded = sync.OnceValue(func() map[string][]transit.StopIndex { return index(map[string][]transit.StopIndex{}, input.Fold) })
	return n
}

func (n names) exact(name string) []transit.StopIndex {
	if stops, ok := n.byPlace[name]; ok {
		return stops
	}
	return n.byName[name]
}

// Stop finds a stop by its id.
func (f *Feed) Stop(id string) (transit.StopIndex, bool) {
	stop, ok := f.names.byID[id]
	return stop, ok
}

// Place returns the stops that have this id or parent station, or else this
// name, or else this name in another case or with other accents. The caller
// must not change the list.
func (f *Feed) Place(name string) ([]transit.StopIndex, error) {
	if stops := f.names.exact(name); stops != nil {
		return slices.Clip(stops), nil
	}
	if stops := f.names.byFolded()[input.Fold(name)]; stops != nil {
		return slices.Clip(stops), nil
	}
	if at, ok := f.withoutPosition[name]; ok {
		return nil, fmt.Errorf("stop %.100q has no valid position at %s:%d", name, at.file, at.line)
	}
	const maxZeros = 7
	for zeros := "0"; len(zeros) <= maxZeros; zeros += "0" {
		if _, ok := f.names.byID[zeros+name]; ok {
			return nil, fmt.Errorf("no stop is named %q; did you mean %q? Spreadsheets drop the zeros in front of a number", name, zeros+name)
		}
	}
	return nil, fmt.Errorf("no stop is named %.100q%s", name, input.Suggest(name, func(yield func(string) bool) {
		for _, s := range f.Stops {
			if !yield(s.Name) || !yield(s.ID) {
				return
			}
		}
	}))
}

// OnePlace is Place for a name that must not be shared by distant stops.
func (f *Feed) OnePlace(name string) ([]transit.StopIndex, error) {
	stops, err := f.Place(name)
	if err != nil {
		return nil, err
	}
	return stops, f.CheckOnePlace(name, stops)
}

// CheckOnePlace returns an error if the stops that a name stands for are too far
// apart to be one place.
func (f *Feed) CheckOnePlace(name string, stops []transit.StopIndex) error {
	const widest transit.Metres = 1000
	if _, isID := f.names.byPlace[name]; isID {
		return nil
	}
	for _, stop := range stops {
		if a, b := f.Stops[stops[0]], f.Stops[stop]; a.To(b.Position) > widest {
			return fmt.Errorf("%q is ambiguous: stops %q and %q have that name and are %.1f km apart; write the id of the one that you mean",
				name, a.ID, b.ID, float64(a.To(b.Position))/1000)
		}
	}
	return nil
}

// RoutesNamed returns the route with this id, or else those with this name, or
// else those with this name or long name in another case or with other accents.
func (f *Feed) RoutesNamed(name string) ([]transit.RouteIndex, error) {
	folded := input.Fold(name)
	for _, matches := range []func(transit.Route) bool{
		func(r transit.Route) bool { return r.ID == name },
		func(r transit.Route) bool { return r.Name == name },
		func(r transit.Route) bool { return folded != "" && input.Fold(r.Name) == folded },
		func(r transit.Route) bool { return folded != "" && input.Fold(r.LongName) == folded },
	} {
		if found := f.routesWhere(matches); found != nil {
			return found, nil
		}
	}
	return nil, fmt.Errorf("no route is named %.100q%s", name, input.Suggest(name, func(yield func(string) bool) {
		for _, r := range f.Routes {
			if !yield(r.Name) || !yield(r.ID) {
				return
			}
		}
	}))
}

// RouteAmbiguity says how a text that RoutesNamed accepts could be meant otherwise. It is empty if it could not.
func (f *Feed) RouteAmbiguity(name string) string {
	found, _ := f.RoutesNamed(name)
	if len(found) == 0 {
		return ""
	}
	first := f.Routes[found[0]]
	if first.ID == name {
		others := f.routesWhere(func(r transit.Route) bool { return r.Name == name && r.ID != name })
		if others == nil {
			return ""
		}
		return fmt.Sprintf("%q is taken as the id of line %s, but it is also the name of the line whose id is %q", name, first.Name, f.Routes[others[0]].ID)
	}
	for _, route := range found {
		if other := f.Routes[route]; other.Agency != first.Agency || other.Own.Feed != first.Own.Feed {
			return fmt.Sprintf("%q names lines of several agencies, such as those whose ids are %q and %q, and all are taken; write an id to mean one",
				name, first.ID, other.ID)
		}
	}
	return ""
}

func (f *Feed) routesWhere(matches func(transit.Route) bool) []transit.RouteIndex {
	var found []transit.RouteIndex
	for i, route := range f.Routes {
		if matches(route) {
			found = append(found, transit.RouteIndex(i))
		}
	}
	return found
}
