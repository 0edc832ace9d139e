package scenario

import (
	"cmp"
	"slices"

	"github.com/archipel/archipel/internal/transit"
)

// The defaults of max_extra and reach.
const (
	defaultMaxExtra                = 15 * transit.Minute
	defaultReach    transit.Metres = 2000
)

func (p *parser) readFlexibility() {
	flexibility := p.top.get("flexibility")
	if !flexibility.given() {
		// Reading the text back makes sure that pasting it gives the same rules.
		p.DerivedTexts = p.deriveRules()
		p.DerivedRules = p.DerivedTexts.In(p.Language)
		root, err := parseYAML("the derived flexibility", []byte(p.DerivedRules))
		if err != nil {
			p.doc.fail(err)
			return
		}
		root.doc = p.doc
		flexibility = root.object().get("flexibility")
	}
	for _, v := range flexibility.atMost(maxRules) {
		o := v.labelled("a flexibility rule").object(ruleKeys...)
		rule := Rule{Routes: p.routes(o.get("routes")), Modes: o.get("modes").modes(), Freedom: p.freedom(o)}
		if len(rule.Routes)+len(rule.Modes) == 0 {
			o.fail(`a flexibility rule needs "routes" or "modes"`)
		}
		p.Rules = append(p.Rules, rule)
	}
}

func (p *parser) readReserve() {
	spares := 0
	for _, v := range p.top.get("reserve").atMost(MaxSpares) {
		o := v.labelled("a group of spare buses").object(reserveKeys...)
		group := Reserve{ID: cmp.Or(o.get("id").text(), "spare"), Count: o.need("count").count(0, MaxSpares), Freedom: p.freedom(o)}
		if stops := p.place(o.need("stop")); stops != nil {
			group.Stop = stops[0]
		}
		group.Available = max(p.Now, p.afterMidnight(o.get("available").clock(p.Now), p.end()))
		spares += group.Count
		switch {
		case spares > MaxSpares:
			o.fail("there are more spare buses than the limit of %d", MaxSpares)
		case slices.ContainsFunc(p.Reserve, func(other Reserve) bool { return other.ID == group.ID }):
			o.fail("two groups of spare buses have the id %.60q", group.ID)
		case len(slices.Concat(group.MayServe...)) < 2:
			p.warn(v, "the spare buses %q cannot be used: a run needs two stops in may_serve", group.ID)
		case group.Available >= p.end():
			p.warn(v, "the spare buses %q cannot be used: they are available only after the horizon", group.ID)
		}
		if group.Count > 0 {
			p.Reserve = append(p.Reserve, group)
		}
	}
}

func (p *parser) freedom(o object) Freedom {
	extra, reach := o.get("max_extra"), o.get("reach")
	f := Freedom{
		Hold:     o.get("hold").duration(0, maxHold),
		MaxExtra: positive(extra, extra.duration(defaultMaxExtra, maxLength)),
		Reach:    positive(reach, transit.Metres(reach.count(int(defaultReach), maxReach))),
	}
	for _, v := range o.get("may_skip").list() {
		if v.text() == "all" {
			f.MaySkipAll = true
		} else {
			f.MaySkip = append(f.MaySkip, p.stopsNamed(v)...) // a bus can skip only those of its own route
		}
	}
	f.MaySkip = sorted(f.MaySkip)
	for _, v := range o.get("may_serve").list() {
		f.MayServe = append(f.MayServe, p.servable(v))
	}
	return f
}

// servable returns the stops of a place to which a bus can be sent.
func (p *parser) servable(v value) []transit.StopIndex {
	if v.text() != "all" {
		stops := p.place(v)
		if len(stops) == 1 {
			return stops
		}
		return slices.DeleteFunc(slices.Clone(stops), func(s transit.StopIndex) bool { return p.Network.Stops[s].Kind == transit.Passage })
	}
	var stops []transit.StopIndex
	for stop, served := range p.served() {
		if served && p.doc.err == nil {
			stops = append(stops, transit.StopIndex(stop))
		}
	}
	return p.countListed(v, stops)
}
