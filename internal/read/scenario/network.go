package scenario

import (
	"slices"
	"strconv"

	"go.yaml.in/yaml/v3"

	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/transit"
)

// A network's file is a scenario that is to serve for any incident. So its rules
// and its spare buses may leave two things open, which Fitted fills in.

// affectedWord stands, in may_serve or as a group's stop, for the stations that an incident cuts off or crowds.
const affectedWord = "affected"

// usualReserve is the group of spare buses of a network that names none.
const usualReserve = `reserve: [{id: spare, count: 0, stop: affected, available: 10m, hold: 10m, reach: 20000}]`

// Fit is what one incident brings to a network's rules and spare buses.
type Fit struct {
	Affected []string        // stops' ids, along the line
	Depot    string          // the id of the stop at which a group stands that is at the affected ones; empty for the first that it may serve
	Opened   transit.Seconds // from which a group that is available after a length of time counts
	AllReady bool            // every group is available when the incident is opened, whatever it says
	Buses    *int            // in all; nil for as many as the network has
}

// Fitted returns a network's draft as a scenario has it. Too many buses are taken from
// the last groups, and more are added to the first. A group with no two stops to serve is left out.
func (d Draft) Fitted(f Fit) (Draft, error) {
	if f.Buses != nil && len(d.root().object().get("reserve").list()) == 0 {
		usual, _ := ReadDraft(d.name, []byte(usualReserve))
		d = d.withNode("reserve", usual.values["reserve"])
	}
	top := d.root().object()
	if d.Has("flexibility") {
		rules := &yaml.Node{Kind: yaml.SequenceNode}
		for _, v := range top.get("flexibility").atMost(maxRules) {
			o := v.labelled("a flexibility rule").object(ruleKeys...)
			rules.Content = append(rules.Content, o.with(ruleKeys, map[string]*yaml.Node{"may_serve": f.places(o.get("may_serve"))}))
		}
		d = d.withNode("flexibility", rules)
	}
	var groups []object
	for _, v := range top.get("reserve").atMost(MaxSpares) {
		groups = append(groups, v.labelled("a group of spare buses").object(reserveKeys...))
	}
	reserve := &yaml.Node{Kind: yaml.SequenceNode}
	for i, count := range f.counts(groups) {
		if group := f.group(groups[i], count); group != nil {
			reserve.Content = append(reserve.Content, group)
		}
	}
	return d.withNode("reserve", reserve), top.doc.err
}

// counts returns how many buses each group has.
func (f Fit) counts(groups []object) (counts []int) {
	left := MaxSpares
	if f.Buses != nil {
		left = *f.Buses
	}
	for _, o := range groups {
		count := o.need("count").count(0, MaxSpares)
		if f.Buses != nil {
			count = min(count, left)
		}
		counts, left = append(counts, count), left-count
	}
	if f.Buses != nil {
		counts[0] += left
	}
	return counts
}

// group returns a group of spare buses as a scenario has it, or nil if it is of no use.
func (f Fit) group(o object, count int) *yaml.Node {
	changes := map[string]*yaml.Node{"count": {Kind: yaml.ScalarNode, Value: strconv.Itoa(count)}, "may_serve": f.places(o.get("may_serve"))}
	if !o.get("may_serve").given() {
		changes["may_serve"] = f.places(o.doc.value("may_serve", scalar(affectedWord)))
	}
	line := changes["may_serve"].Content
	if len(line) == 0 || len(line) == 1 && line[0].Value != "all" {
		return nil
	}
	if o.get("stop").text() == affectedWord {
		changes["stop"] = line[0]
		if f.Depot != "" {
			changes["stop"] = scalar(f.Depot)
		}
	}
	available := o.get("available").text()
	_, clockErr := input.Clock(available)
	after, lengthErr := input.Duration(available)
	switch {
	case f.AllReady && (clockErr == nil || lengthErr == nil):
		changes["available"] = scalar(f.Opened.String())
	case clockErr != nil && lengthErr == nil:
		changes["available"] = scalar((f.Opened + after).String())
	}
	return o.with(reserveKeys, changes)
}

// places returns a list of places with the affected ones in place of their word.
func (f Fit) places(v value) *yaml.Node {
	if !v.given() {
		return nil
	}
	list := &yaml.Node{Kind: yaml.SequenceNode, Style: yaml.FlowStyle, Line: v.line}
	for _, place := range v.list() {
		if place.text() != affectedWord {
			list.Content = append(list.Content, place.node)
			continue
		}
		for _, id := range f.Affected {
			list.Content = append(list.Content, scalar(id))
		}
	}
	return list
}

// with returns an object as a tree, with other values for some of its keys.
func (o object) with(keys []string, changes map[string]*yaml.Node) *yaml.Node {
	for key, member := range o.members {
		if _, isChanged := changes[key]; !isChanged {
			changes[key] = member.node
		}
	}
	n := mapping(keys, changes)
	n.Line = o.line
	return n
}

// Affected returns the stations that the incidents cut off or crowd, each incident's along its line from its first end.
func (s *Scenario) Affected() (stops []transit.StopIndex) {
	p := &parser{Scenario: s}
	for i, in := range s.Incidents {
		own := in.Stops
		switch in.Kind {
		case Closure, Slowdown:
			own = p.stationsOf(&s.Incidents[i])
			if in.Ends != nil && len(own) > 0 && s.metresBetween(in.Ends[0], own[0]) > s.metresBetween(in.Ends[1], own[0]) {
				slices.Reverse(own)
			}
		case Surge:
		default:
			continue
		}
		for _, stop := range own {
			if p.served()[stop] && !slices.Contains(stops, stop) {
				stops = append(stops, stop)
			}
		}
	}
	return stops
}

func (s *Scenario) metresBetween(a, b transit.StopIndex) transit.Metres {
	return s.Network.Stops[a].To(s.Network.Stops[b].Position)
}

// SpareBuses returns how many a network's draft has in all.
func (d Draft) SpareBuses() (buses int) {
	for _, v := range d.root().object().get("reserve").list() {
		buses += v.object().get("count").count(0, MaxSpares)
	}
	return buses
}
