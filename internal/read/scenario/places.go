package scenario

import (
	"slices"

	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/transit"
)

// stopsNamed returns the stops that a value stands for, however far apart they are.
func (p *parser) stopsNamed(v value) []transit.StopIndex {
	if p.doc.err != nil {
		return nil
	}
	stops, err := p.feed.Place(v.text())
	if err != nil {
		v.fail("%w", err)
	}
	return p.countListed(v, stops)
}

// countListed returns stops, and fails once the scenario's lists stand for too many in all.
func (p *parser) countListed(v value, stops []transit.StopIndex) []transit.StopIndex {
	p.listed += len(stops)
	if p.listed > maxListed {
		v.fail("the lists of places stand for more stops than the limit of %d", maxListed)
		return nil
	}
	return stops
}

// place returns the stops of the one place that a value names.
func (p *parser) place(v value) []transit.StopIndex { return p.checkOnePlace(v, p.stopsNamed(v)) }

func (p *parser) checkOnePlace(v value, stops []transit.StopIndex) []transit.StopIndex {
	if err := p.feed.CheckOnePlace(v.text(), stops); err != nil {
		v.fail("%w", err)
	}
	return stops
}

func (p *parser) routes(v value) []transit.RouteIndex {
	var routes []transit.RouteIndex
	for _, name := range v.list() {
		if p.doc.err != nil {
			return nil
		}
		found, err := p.feed.RoutesNamed(name.text())
		if err != nil {
			name.fail("%w", err)
		} else if ambiguity := p.feed.RouteAmbiguity(name.text()); ambiguity != "" && p.DerivedRules == "" { // derived rules give ids
			p.warn(name, "%s", ambiguity)
		}
		routes = append(routes, found...)
	}
	return sorted(routes)
}

func (v value) modes() []transit.Mode {
	var modes []transit.Mode
	for _, name := range v.list() {
		mode := slices.Index(modeKeys, input.Key(name.text()))
		if mode < 0 {
			name.fail("no mode is named %.60q%s", name.text(), hint(name.text(), modeKeys))
			continue
		}
		modes = append(modes, transit.Mode(mode))
	}
	return modes
}

// served marks, by index, the stops at which a trip of the network calls.
func (p *parser) served() []bool {
	if p.servedStops == nil {
		p.servedStops = make([]bool, len(p.Network.Stops))
		for _, trip := range p.Network.Trips {
			for _, call := range trip.Calls {
				p.servedStops[call.Stop] = true
			}
		}
	}
	return p.servedStops
}

// samePlace reports whether passengers would take two stops for one station.
func samePlace(a, b transit.Stop) bool {
	return a.Parent != "" && a.Parent == b.Parent || a.Name == b.Name && a.To(b.Position) <= transit.WalkRadius
}

// sorted sorts indices in place, and drops repeats.
func sorted[T ~int32](indices []T) []T {
	slices.Sort(indices)
	return slices.Compact(indices)
}
