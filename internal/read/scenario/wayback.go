package scenario

import (
	"maps"
	"slices"

	"github.com/archipel/archipel/internal/transit"
)

// isPlatformID reports whether a value names one platform by its id, and so means one direction.
func (p *parser) isPlatformID(v value) bool {
	stop, isID := p.feed.Stop(v.text())
	return isID && p.Network.Stops[stop].Kind == transit.Platform && p.Network.Stops[stop].Name != v.text()
}

// wayBack returns the links by which trips pass an incident's section in the other direction, if the
// section has only one. The platforms there may have any names, so they are found by their positions.
func (p *parser) wayBack(patterns []pattern, from, to []transit.StopIndex, in *Incident) []transit.Link {
	var forth, back bool
	for _, stops := range patterns {
		for _, s := range stops.between(from, to) {
			startsAtFrom := slices.Contains(from, stops[s.first])
			forth, back = forth || startsAtFrom, back || !startsAtFrom
		}
	}
	if forth == back {
		return nil
	}
	if back {
		from, to = to, from
	}
	links := map[transit.Link]bool{}
	for _, stops := range patterns {
		s := p.stretchAlong(stops, to, from, in)
		if slices.Contains(to, stops[s.first]) && slices.Contains(from, stops[s.last]) {
			continue // the rest of a loop
		}
		for i := s.first; i < s.last; i++ {
			links[transit.Link{From: stops[i], To: stops[i+1]}] = true
		}
	}
	return slices.SortedFunc(maps.Keys(links), transit.CompareLinks)
}

// stretchAlong returns the stretch of a pattern that starts nearest to one place and ends nearest to
// another, each within a walk. It keeps beside the incident's section, and uses none of its links. It may be empty.
func (p *parser) stretchAlong(stops pattern, start, end []transit.StopIndex, in *Incident) (best span) {
	least := 2*transit.WalkRadius + 1
	first, firstGap := -1, transit.Metres(0)
	for i, stop := range stops {
		if first >= 0 && (in.hits(stops[i-1], stop) || !p.isBeside(stop, in.Section)) {
			first = -1
		}
		toStart, toEnd := p.nearest(start, stop), p.nearest(end, stop)
		switch {
		case toStart < toEnd && toStart <= transit.WalkRadius && (first < 0 || toStart <= firstGap):
			first, firstGap = i, toStart
		case first >= 0 && toEnd < toStart && toEnd <= transit.WalkRadius && firstGap+toEnd < least:
			best, least = span{first, i}, firstGap+toEnd
		}
	}
	return best
}

// isBeside reports whether going by way of a stop would make one of some links no more than two walks longer.
func (p *parser) isBeside(stop transit.StopIndex, links []transit.Link) bool {
	here := p.Network.Stops[stop].Position
	return slices.ContainsFunc(links, func(l transit.Link) bool {
		from, to := p.Network.Stops[l.From].Position, p.Network.Stops[l.To].Position
		return from.To(here)+here.To(to) <= from.To(to)+2*transit.WalkRadius
	})
}
