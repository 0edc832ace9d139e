package networks

import (
	"context"
	"fmt"
	"slices"

	"github.com/archipel/archipel/internal/read/scenario"
	"github.com/archipel/archipel/internal/transit"
)

// Leeway is what an incident lets vehicles do, where its network leaves that open. It only
// grows while the incident lasts, so an order that has been sent stays within the rules.
type Leeway struct {
	Affected []string `json:"affected,omitempty"` // the ids of the stations that have been cut off or crowded
	Depot    string   `json:"depot,omitempty"`    // the first of them ever, where spare buses stand however the list grows
	Rules    []Rule   `json:"rules,omitempty"`    // for a network that has none of its own
}

// Rule is the flexibility of one line.
type Rule struct {
	Route    string         `json:"route"`
	Minutes  int            `json:"minutes"`             // of the longest hold
	MayServe []string       `json:"may_serve,omitempty"` // if there are any, it may skip any stop too
	Reach    transit.Metres `json:"reach,omitempty"`
}

// writtenRule is a Rule as a scenario has it.
type writtenRule struct {
	Routes   []string       `yaml:"routes,flow"`
	Hold     string         `yaml:"hold"`
	MaySkip  []string       `yaml:"may_skip,omitempty,flow"`
	MayServe []string       `yaml:"may_serve,omitempty,flow"`
	Reach    transit.Metres `yaml:"reach,omitempty"`
}

func (l Leeway) rules() []writtenRule {
	written := make([]writtenRule, len(l.Rules))
	for i, r := range l.Rules {
		written[i] = writtenRule{Routes: []string{r.Route}, Hold: fmt.Sprintf("%dm", r.Minutes)}
		if len(r.MayServe) > 0 {
			written[i].MaySkip, written[i].MayServe, written[i].Reach = []string{"all"}, r.MayServe, r.Reach
		}
	}
	return written
}

// Allow returns the leeway with a rule, which adds to any that its line has.
func (l Leeway) Allow(r Rule) Leeway {
	l.Rules = slices.Clone(l.Rules)
	i := slices.IndexFunc(l.Rules, func(old Rule) bool { return old.Route == r.Route })
	if i < 0 {
		l.Rules = append(l.Rules, r)
		return l
	}
	old := l.Rules[i]
	l.Rules[i] = Rule{r.Route, max(old.Minutes, r.Minutes), union(old.MayServe, r.MayServe), max(old.Reach, r.Reach)}
	return l
}

// union returns a list, followed by what another has besides.
func union(first, second []string) []string {
	all := slices.Clone(first)
	for _, item := range second {
		if !slices.Contains(all, item) {
			all = append(all, item)
		}
	}
	return all
}

// Survey returns a situation's leeway, widened to what its disturbances call for, and those disturbances as they have been read.
func (v *Version) Survey(ctx context.Context, s Situation) (Leeway, []scenario.Incident, error) {
	d := withoutPassengers(v.draft.Without("reserve", "flexibility"))
	if v.draft.Has("flexibility") {
		d = v.bare()
	}
	read, err := withSituation(d, s).ReadOngoing(ctx, v.filesOf(s))
	if err != nil {
		return s.Leeway, nil, err
	}
	ids := func(stops []transit.StopIndex) (list []string) {
		for _, stop := range stops {
			list = append(list, read.Network.Stops[stop].ID)
		}
		return list
	}
	leeway := s.Leeway
	// A closure that has grown has the earlier stations within it, in their order.
	affected := ids(read.Affected())
	if len(affected) > len(leeway.Affected) && len(union(affected, leeway.Affected)) == len(affected) {
		leeway.Affected = affected
	} else {
		leeway.Affected = union(leeway.Affected, affected)
	}
	if leeway.Depot == "" && len(affected) > 0 {
		leeway.Depot = affected[0]
	}
	for _, rule := range read.Rules {
		for _, route := range rule.Routes {
			leeway = leeway.Allow(Rule{read.Network.Routes[route].ID, int(rule.Hold / transit.Minute), ids(slices.Concat(rule.MayServe...)), rule.Reach})
		}
	}
	return leeway, read.Incidents, nil
}
