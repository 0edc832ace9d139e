package scenario

import (
	"io"
	"maps"
	"slices"

	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/read/roads"
	"github.com/archipel/archipel/internal/transit"
)

// measuresByRoad reports whether reach is measured along the streets.
func (p *parser) measuresByRoad() bool {
	for _, drive := range p.Drives {
		if drive.Metres > 0 {
			return true
		}
	}
	return p.top.get("roads").given()
}

// readRoads finds the ways between stops: those of the timetable's shapes, and those on the extract's streets.
func (p *parser) readRoads() {
	p.Courses = p.Network.Courses()
	p.readPairs()
	v := p.top.get("roads")
	if !v.given() {
		return
	}
	file, request := v.file(), p.roadsRequest()
	if p.doc.err != nil {
		return
	}
	extract := roads.Extract{Name: file.String(), Open: func() (io.ReadCloser, error) { return p.files.Open(p.ctx, file) }}
	survey, err := roads.Read(p.ctx, extract, request, p.files.RoadCache())
	if err != nil {
		p.failAt(v, err)
		return
	}
	p.RoadMap, p.accuracy = survey.Map, &survey.Accuracy
	for _, drive := range survey.Drives {
		if _, isListed := p.Drives[drive.Link]; !isListed {
			p.Drives[drive.Link] = drive
		}
	}
	p.Courses = append(p.Courses, survey.Courses...) // of two for one link, the shape's is kept
	slices.SortStableFunc(p.Courses, func(a, b transit.Course) int { return transit.CompareLinks(a.Link, b.Link) })
	p.Courses = slices.CompactFunc(p.Courses, func(a, b transit.Course) bool { return a.Link == b.Link })
	if len(survey.Far) > 0 {
		p.warn(v, "%s has no street for a bus near %d of the stops (within %d m of a bus stop, or %d m of another), so no bus is sent to or from them: %s",
			file, len(survey.Far), roads.BusStopFarFromRoad, roads.FarFromRoad, p.stopNames(language.English, survey.Far))
	}
}

func (p *parser) roadsRequest() roads.Request {
	closed := p.closedStretches()
	r := roads.Request{Pairs: p.drivenPairs(closed), Closed: closed, Stretches: p.busStretches()}
	for _, l := range r.Pairs {
		r.Around = append(r.Around, l.From, l.To)
	}
	for _, in := range p.Incidents {
		r.Around = append(r.Around, in.Stops...)
		for _, l := range in.Section {
			r.Around = append(r.Around, l.From, l.To)
		}
	}
	if r.Around == nil {
		for stop, served := range p.served() {
			if served {
				r.Around = append(r.Around, transit.StopIndex(stop))
			}
		}
	}
	r.Around, r.Pairs = sorted(r.Around), slices.Concat(r.Pairs, p.pairs)
	slices.SortFunc(r.Pairs, transit.CompareLinks)
	r.Pairs = slices.DeleteFunc(slices.Compact(r.Pairs), func(l transit.Link) bool { return l.From == l.To })

	headings, stops := p.busHeadings(), slices.Clone(r.Around)
	for _, l := range p.pairs {
		stops = append(stops, l.From, l.To)
	}
	for _, stop := range sorted(slices.AppendSeq(stops, maps.Keys(headings))) {
		r.Stops = append(r.Stops, roads.Stop{Index: stop, Position: p.Network.Stops[stop].Position, Headings: headings[stop]})
	}
	return r
}
