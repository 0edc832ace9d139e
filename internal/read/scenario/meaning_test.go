package scenario

import (
	"fmt"
	"strings"
	"testing"

	"github.com/archipel/archipel/internal/testenv/gtfstest"
)

func TestAClosureIsBothWays(t *testing.T) {
	// Southbound trams call at platforms of other names, which belong to no station.
	tables := gtfstest.Town().Replace("stops.txt", "B1,Birch,48.009,7.0001,0,B", "B1,Birch North,48.009,7.0001,,", "B2,Birch,48.009,6.9999,0,B", "B2,Church,48.0085,6.9999,,").
		Add("stops.txt", "C2,School,48.0185,7.000,,").Replace("stop_times.txt", "08:25:00,C,", "08:25:00,C2,")
	for ends, want := range map[string]string{
		"from: Birch North, to: Cèdre":   "B1>C C2>B2 ",
		"from: Cèdre, to: Birch North":   "B1>C C2>B2 ",
		"from: School, to: Church":       "B1>C C2>B2 ",
		"from: Birch North, to: Dogwood": "B1>C C>D D>C2 C2>B2 ",
		"from: B1, to: C":                "B1>C s.yaml:6: the closure names platforms",
	} {
		s, got := inTown(t, tables).parse(t, incident("closure, routes: [tram], "+ends)), ""
		for _, link := range s.Incidents[0].Section {
			got += s.ids(link.From, link.To) + " "
		}
		if got += strings.Join(s.Warnings, ""); !strings.HasPrefix(got, want) || s.Warnings != nil && strings.HasSuffix(want, " ") {
			t.Errorf("%s: got %s, want %s", ends, got, want)
		}
	}
}

func TestATextThatMayMeanAnotherLineIsWarnedOf(t *testing.T) {
	swapped := gtfstest.Town().Replace("routes.txt", "bus,2", "bus,tram")
	twoAgencies := gtfstest.Town().Replace("agency.txt", "agency_name", "agency_id").Add("agency.txt", "Shire,Europe/Paris").
		Replace("routes.txt", "route_color", "route_color,agency_id", "AA0000", "AA0000,Town", "bus,2,Markets,3,", "bus,1,Markets,3,,Shire")
	for _, c := range []struct {
		tables     gtfstest.Tables
		name, want string
	}{
		{swapped, "tram", `[s.yaml:6: "tram" is taken as the id of line 1, but it is also the name of the line whose id is "bus"]`},
		{twoAgencies, "1", `[s.yaml:6: "1" names lines of several agencies, such as those whose ids are "tram" and "bus", and all are taken; write an id to mean one]`},
		{twoAgencies, "bus", "[]"},
	} {
		if s := inTown(t, c.tables).parse(t, incident("closure, routes: ["+c.name+"]")); fmt.Sprint(s.Warnings) != c.want {
			t.Errorf("got %q", s.Warnings)
		}
	}
}

func TestDerivedRulesLeaveTrolleybusesOnTheirWires(t *testing.T) {
	for routeType, diverted := range map[string]bool{"3": true, "11": false, "800": false} {
		s := inTown(t, gtfstest.Town().Replace("routes.txt", "Markets,3", "Markets,"+routeType)).parse(t, incident("closure, routes: [tram], from: B, to: C"))
		if strings.Contains(s.DerivedRules, "may_serve") != diverted {
			t.Errorf("route_type %s gives\n%s", routeType, s.DerivedRules)
		}
	}
}

func TestAnEndIsTomorrowOnlyIfThatIsPlausible(t *testing.T) {
	town := inTown(t, gtfstest.Town().Replace("frequencies.txt", "10:00:00", "30:00:00"))
	for _, c := range []struct{ now, period, want string }{
		{"23:00", "end: 00:30", "24:30:00"},
		{"19:00", "end: 05:00", "29:00:00"},
		{"23:30", "start: 00:30, end: 01:30", "25:30:00"},
		{"23:30", "start: 23:40, end: 01:30", "25:30:00"},
		{"20:00", "end: 07:50", "for tomorrow, write 31:50"},
		{"20:00", "end: 31:50", "31:50:00"},
		{"08:00", "start: 08:10, end: 07:50", "is not after now"},
		{"22:00", "start: 07:00, end: 07:50", "is not after now"},
	} {
		s, err := Parse(t.Context(), "s.yaml", []byte(strings.Replace(incident("stop_closure, stops: [C], "+c.period), "08:00", c.now, 1)), town)
		got := fmt.Sprint(err)
		if err == nil {
			got = s.Incidents[0].End.String()
		}
		if !strings.Contains(got, c.want) {
			t.Errorf("%s at %s: got %s, want %s", c.period, c.now, got, c.want)
		}
	}
}
