package gtfs_test

import (
	"fmt"
	"strings"
	"testing"
)

func TestShapesAreCutAtTheStops(t *testing.T) {
	// The bus turns a corner between each two of its stops. The rows are in no order.
	const header, trips = "shape_id,shape_pt_sequence,shape_pt_lat,shape_pt_lon", "route_id,service_id,trip_id,shape_id\nbus,all,every,s\ntram,all,north,none\n"
	points := []string{"s,30,48.018,7.020", "s,1,48.009,7.002", "s,2,48.018,7.002", "s,100,48.050,7.020"}
	for name, c := range map[string]struct {
		shapes        []string
		want, warning string
	}{
		"whole":            {append([]string{header}, points...), "M1>007 3, 007>M2 3", ""},
		"with a bad point": {append([]string{header, "s,3,north,7"}, points...), "M1>007 3, 007>M2 3", "it is not drawn"},
		"of another place": {[]string{header, "s,1,10,10", "s,2,10,11"}, "", ""},
		"with no position": {[]string{"shape_id,x,y", "s,1,2"}, "", "the rest of that table is not used"},
	} {
		tables := town().Add("shapes.txt", c.shapes...)
		tables["trips.txt"] = trips + "tram,all,south,\ntram,all,night,\n"
		feed := tables.Feed(t)
		network := cut(t, feed, tuesday, 7*hour, 9*hour)
		var got []string
		for _, course := range network.Courses() {
			got = append(got, fmt.Sprintf("%s>%s %d", network.Stops[course.From].ID, network.Stops[course.To].ID, len(course.Path)))
		}
		warnings := strings.Join(feed.Warnings, "\n")
		if strings.Join(got, ", ") != c.want || !strings.Contains(warnings, c.warning) || (warnings == "") != (c.warning == "") {
			t.Errorf("%s: the links have these numbers of points: %q; warnings: %s", name, got, warnings)
		}
	}
}
