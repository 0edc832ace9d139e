package gtfs_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/archipel/archipel/internal/testenv/gtfstest"
	"github.com/archipel/archipel/internal/transit"
)

func transfers(rows ...string) gtfstest.Tables {
	const header = "from_stop_id,to_stop_id,transfer_type,min_transfer_time,from_route_id,to_route_id,from_trip_id,to_trip_id"
	return town().Add("transfers.txt", header).Add("transfers.txt", rows...)
}

// withPathways adds a hall N, with no position, and a boarding area B1a to Birch.
func withPathways(tables gtfstest.Tables, rows ...string) gtfstest.Tables {
	return tables.Add("stops.txt", "N,,,,3,B", "B1a,,,,4,B1").
		Add("pathways.txt", "from_stop_id,to_stop_id,is_bidirectional,traversal_time,length,stair_count").Add("pathways.txt", rows...)
}

func TestChanges(t *testing.T) {
	twoLinesToBirch := func(tables gtfstest.Tables) gtfstest.Tables {
		return tables.Add("routes.txt", "boat,3,,4,").Add("trips.txt", "boat,all,ferry,0").
			Add("stop_times.txt", "ferry,08:00:00,08:00:00,D,1", "ferry,08:09:00,08:09:00,B1,2")
	}
	for name, c := range map[string]struct {
		tables        gtfstest.Tables
		want, warning string
	}{
		"a station stands for its platforms": {transfers("B,M1,2,200"), "B1>M1 200, B2>M1 200, B>M1 200", ""},
		"a platform's row wins":              {transfers("B2,M1,3", "B,M1,2,200"), "B1>M1 200, B2>M1 -1, B>M1 200", ""},
		"of equals the last wins":            {transfers("A,C,3", "A,C,2,99"), "A>C 99", ""},
		"listed with no time":                {transfers("A,D,0"), "A>D 0", ""},
		"a time that does not count":         {transfers("A,D,0,99"), "A>D 0", "min_transfer_time is used only with transfer_type 2"},
		"timed":                              {transfers("A,D,1"), "A>D 0", "a timed transfer is taken as an ordinary one"},
		"for the only routes there":          {transfers("B1,M1,2,300,tram,bus", "B1,M1,2,100"), "B1>M1 300", ""},
		"for each route alike":               {twoLinesToBirch(transfers("B1,M1,3,,tram", "B1,M1,3,,boat")), "B1>M1 -1", ""},
		"for one route of two":               {twoLinesToBirch(transfers("B1,M1,2,100", "B1,M1,2,300,tram,bus")), "B1>M1 100", "transfers.txt:3: a rule for some routes is not obeyed"},
		"for a trip":                         {transfers("B1,M1,2,300,,,north"), "", "a rule for changing from or to one trip is not obeyed"},
		"of no known type":                   {transfers("A,C,9"), "", "transfer_type 9 does not exist"},
		"for no known route":                 {transfers("A,C,2,9,ship"), "", `route "ship" is not in routes.txt`},
		"through a hall, one way":            {withPathways(town(), "B1a,N,1,100", "N,B2,0,,80.4", "B1,B2,0,400"), "B1>B2 180", ""},
		"by stairs, and a straight line":     {withPathways(town(), "B1,B2,0,,,-40", "B2,B1,0"), "B1>B2 40, B2>B1 15", ""},
		"pathways with no ends":              {town().Add("pathways.txt", "from,to", "B1,B2"), "", "the header lacks from_stop_id and to_stop_id; the rest of that table is not used"},
		"a time overrides a pathway":         {withPathways(transfers("B1,B2,2,90", "B2,B1,0"), "B1,B2,1,300"), "B1>B2 90, B2>B1 300", ""},
	} {
		feed := c.tables.Feed(t)
		var changes []string
		for link, time := range cut(t, feed, tuesday, 0, hour).Changes {
			changes = append(changes, fmt.Sprintf("%s>%s %d", feed.Stops[link.From].ID, feed.Stops[link.To].ID, time))
		}
		slices.Sort(changes)
		warnings := strings.Join(feed.Warnings, "\n")
		if got := strings.Join(changes, ", "); got != c.want || !strings.Contains(warnings, c.warning) || len(feed.Warnings) != min(1, len(c.warning)) {
			t.Errorf("%s: got %s with %q", name, got, warnings)
		}
	}
}

func TestOnwardTrips(t *testing.T) {
	feed := transfers(",,4,,,,north,south", ",,4,,,,north,night", ",,4,,,,south,north", ",,4,,,,every,night", ",,5,,,,south,night").Feed(t)
	n := cut(t, feed, tuesday, 8*hour, 26*hour)
	var got []string
	for from, to := range n.OnwardTrips() {
		got = append(got, n.Trips[from].ID+">"+n.Trips[to].ID)
	}
	if !slices.Equal(got, []string{"north>south"}) || len(feed.Warnings) != 2 {
		t.Errorf("got %q with %q", got, feed.Warnings)
	}
}

func TestModesAndTrolleybuses(t *testing.T) {
	for routeType, want := range map[string]transit.Mode{"300": transit.Rail, "500": transit.Metro, "600": transit.Metro, "11": transit.Bus, "800": transit.Bus} {
		route := town().Replace("routes.txt", "Forêt,0", "Forêt,"+routeType).Feed(t).Routes[0]
		if route.Mode != want || route.IsTrolleybus() != (want == transit.Bus) {
			t.Errorf("route_type %s is %v", routeType, route.Mode)
		}
	}
}
