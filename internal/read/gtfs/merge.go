package gtfs

import (
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/transit"
)

// Merge makes one feed of several, in the first one's time zone. An id that an
// earlier feed has taken gets its own feed's name in front: 12 in rail.zip
// becomes rail:12.
func Merge(first *Feed, others ...*Feed) *Feed {
	if len(others) == 0 {
		return first
	}
	m := &Feed{Zone: first.Zone, changes: map[transit.Link]transit.Seconds{}, withoutPosition: map[string]location{}}
	stops, routes, trips, blocks := ids{}, ids{}, ids{}, ids{}
	var names []string
	for _, f := range append([]*Feed{first}, others...) {
		prefix := shortName(f.Name) + ":"
		stop, route, trip := stops.claim(prefix), routes.claim(prefix), trips.claim(prefix)
		m.add(f, stop, route, trip, blocks.claim(prefix))
		m.parts = append(m.parts, Part{m.freePartName(f), len(m.parts), f.Zone, f.agencies, stop.given, route.given, trip.given})
		names, m.Warnings = append(names, f.Name), append(m.Warnings, f.Warnings...)
		if n := stop.changed + route.changed + trip.changed; n > 0 {
			m.Warnings = append(m.Warnings, input.Printable(fmt.Sprintf(
				"%s shares %d ids with an earlier feed; write %q before such an id to mean this feed's", f.Name, n, prefix)))
		}
	}
	m.Name, m.names = strings.Join(names, " + "), indexNames(m.Stops)
	return m
}

// shortName returns the name of a feed's file or folder, without its extension.
func shortName(path string) string {
	name := filepath.Base(path)
	return strings.TrimSuffix(name, filepath.Ext(name))
}

// PlainName returns the short name of the feed at a path, in letters that any file system takes.
func PlainName(path string) string {
	const maxLetters = 40
	name := strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune("-_.", r) {
			return r
		}
		return '_'
	}, fmt.Sprintf("%.*s", maxLetters, shortName(path)))
	return cmp.Or(strings.TrimLeft(name, "."), "feed")
}

// freePartName returns a feed's plain name, with a number after it if an earlier part has that name.
func (m *Feed) freePartName(f *Feed) string {
	name := PlainName(f.Name)
	free := name
	for n := 2; slices.ContainsFunc(m.parts, func(p Part) bool { return strings.EqualFold(p.Name, free) }); n++ {
		free = fmt.Sprintf("%s-%d", name, n)
	}
	return free
}

func (m *Feed) add(f *Feed, stops, routes, trips, blocks *renaming) {
	firstStop, firstRoute, firstService := transit.StopIndex(len(m.Stops)), transit.RouteIndex(len(m.Routes)), int32(len(m.services))
	own := func(id string) transit.OwnID { return transit.OwnID{Feed: len(m.parts), ID: id} }
	m.agencies = append(m.agencies, f.agencies...)
	for _, s := range f.Stops {
		s.Own = own(s.ID)
		s.ID, s.Parent = stops.of(s.ID), stops.of(s.Parent)
		m.Stops = append(m.Stops, s)
	}
	for _, r := range f.Routes {
		r.ID, r.Own = routes.of(r.ID), own(r.ID)
		m.Routes = append(m.Routes, r)
	}
	maps.Copy(m.withoutPosition, f.withoutPosition)
	m.services = append(m.services, f.services...)
	for _, t := range f.trips {
		t.Own, t.Onward = own(t.ID), trips.of(t.Onward)
		t.ID, t.Block, t.Route, t.service = trips.of(t.ID), blocks.of(t.Block), t.Route+firstRoute, t.service+firstService
		if firstStop > 0 {
			t.Calls = slices.Clone(t.Calls)
			for i := range t.Calls {
				t.Calls[i].Stop += firstStop
			}
		}
		m.trips = append(m.trips, t)
	}
	for link, change := range f.changes {
		m.changes[transit.Link{From: link.From + firstStop, To: link.To + firstStop}] = change
	}
}

// ids is the set of ids that are taken, for one kind of thing: stops, routes, trips or blocks.
type ids map[string]bool

// renaming maps one feed's ids to ids that no earlier feed has taken.
type renaming struct {
	taken   ids
	prefix  string
	given   map[string]string
	changed int
}

func (taken ids) claim(prefix string) *renaming {
	return &renaming{taken: taken, prefix: prefix, given: map[string]string{"": ""}}
}

func (r *renaming) of(id string) string {
	given, ok := r.given[id]
	if ok {
		return given
	}
	for given = id; r.taken[given]; {
		given = r.prefix + given
	}
	if given != id {
		r.changed++
	}
	r.given[id], r.taken[given] = given, true
	return given
}
