package scenario

import (
	"io"
	"path"
	"slices"
	"strings"
	"time"

	"go.yaml.in/yaml/v3"

	"github.com/archipel/archipel/internal/read/gtfs"
	"github.com/archipel/archipel/internal/read/realtime"
	"github.com/archipel/archipel/internal/transit"
)

// readRealtime reads the sources, and takes from them the date and the time
// that the scenario does not give.
func (p *parser) readRealtime() {
	sources := p.top.get("realtime").atMost(MaxSources)
	for _, v := range sources {
		p.open(v, func(name string, content io.Reader) error { return p.readSource(v, name, content) })
	}
	if len(sources) == 0 || p.doc.err != nil {
		return
	}
	hasDate, hasNow := p.top.get("date").given() && !p.following, p.top.get("now").given() && !p.following
	if hasDate && hasNow {
		return
	}
	taken := p.Realtime.Timestamp.In(p.feed.Zone)
	if taken.IsZero() {
		sources[0].fail(`the realtime data has no timestamp, so the scenario needs "date" and "now"`)
		return
	}
	if !hasDate {
		p.day = p.serviceDay(taken)
	}
	if !hasNow {
		p.takeNow(taken, sources)
	}
}

func (p *parser) readSource(source value, name string, content io.Reader) error {
	m, err := realtime.Read(name, content)
	if err != nil {
		return err
	}
	if p.index == nil {
		p.index = realtime.NewIndex(p.feed)
	}
	p.messages = append(p.messages, m)
	if m.Timestamp.After(p.Realtime.Timestamp) {
		p.Realtime.Timestamp = m.Timestamp
	}
	warning, err := p.index.Assign(m, p.feedOf(source))
	if warning != "" {
		p.warn(source, "%s: %s", name, warning)
	}
	return err
}

// feedOf returns the feed that a source says it belongs to, or nil. It may name it
// as the scenario's list does, or by the name of its file alone.
func (p *parser) feedOf(source value) *gtfs.Part {
	if !source.is(yaml.MappingNode) || !source.object().get("feed").given() {
		return nil
	}
	feed, parts := source.object().get("feed"), p.feed.Parts()
	var names []string
	for _, v := range p.top.get("feeds").list() {
		names = append(names, v.text())
	}
	i := slices.Index(names, feed.text())
	if i < 0 {
		i = slices.IndexFunc(names, func(name string) bool {
			base := path.Base(strings.ReplaceAll(name, `\`, "/"))
			return feed.text() == base || feed.text() == strings.TrimSuffix(base, path.Ext(base))
		})
	}
	if i < 0 {
		feed.fail("no feed is named %.100q%s", feed.text(), hint(feed.text(), names))
		return nil
	}
	return &parts[i]
}

// serviceDay returns the latest service day that has begun at an instant.
func (p *parser) serviceDay(t time.Time) time.Time {
	day := time.Date(t.Year(), t.Month(), t.Day(), 0, 0, 0, 0, time.UTC)
	if t.Before(p.feed.Midnight(day)) { // in the hour before clocks go back
		return day.AddDate(0, 0, -1)
	}
	return day
}

func (p *parser) takeNow(taken time.Time, sources []value) {
	const layout, fresh = "2006-01-02 15:04", 10 * time.Minute
	since := taken.Sub(p.feed.Midnight(p.day))
	if since < 0 || since >= time.Duration(maxNow)*time.Second {
		p.top.get("date").fail("the realtime data is stale, or the date is wrong: it was taken at %s", taken.Format(layout))
		return
	}
	p.Now = transit.Seconds(since / time.Second)
	fetched := slices.ContainsFunc(sources, func(v value) bool { return v.file().IsURL() })
	if fetched && !p.following && time.Since(taken) > fresh {
		p.warn(sources[0], "the realtime data is stale: it was taken at %s, and the plan is for that time", taken.Format(layout))
	}
}

// applyRealtime finds where the vehicles are, so that the scenario's incidents hit them there.
func (p *parser) applyRealtime() {
	if p.messages == nil {
		return
	}
	live, err := p.index.Apply(p.messages, p.Network, p.Now, p.end()+transit.Tail)
	if err != nil {
		p.failAt(p.top.get("realtime"), err)
		return
	}
	p.live, p.Network, p.Predictions = live, live.Network, live.Predictions
	p.Realtime.Notices = live.Notices
	p.Realtime.Entities, p.Realtime.Matched, p.Warnings = live.Entities, live.Matched, append(p.Warnings, live.Warnings...)
	if len(p.Network.Trips) == 0 {
		p.failAsNothingRuns()
	}
}

func (p *parser) addLiveIncidents() {
	if p.live == nil {
		return
	}
	for _, c := range p.live.Closures {
		if c.Routes == nil {
			p.add(Incident{Kind: StopClosure, Start: c.Start, End: c.End, Stops: c.Stops})
		} else if links := section(p.patterns(c.Routes), nil, nil); len(links) > 0 {
			p.add(Incident{Kind: Closure, Start: c.Start, End: c.End, Routes: c.Routes, Section: links})
		}
	}
	for _, c := range p.live.Cancellations {
		p.add(Incident{Kind: Cancellation, Start: c.From, End: transit.Forever, Trips: []transit.TripIndex{c.Trip}})
	}
}
