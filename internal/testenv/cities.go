package testenv

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"
)

// CitiesWithRoads are the names that ScenarioWithRoads knows.
var CitiesWithRoads = []string{"milan", "porto-alegre", "helsinki"}

// roadScenarios each close a railway. %[1]s stands for the reference material's folder.
var roadScenarios = map[string]string{
	"milan": `feeds: [%[1]s/data/gtfs/milan-2014.zip]
roads: %[1]s/data/osm/milan-2015.osm.pbf
demand: %[1]s/scenarios/demand/milan-am.csv
date: 2014-10-21
now: "08:00"
incidents: [{kind: closure, routes: [M2], from: CADORNA F.N., to: ROMOLO, end: "09:00"}]
flexibility: [{modes: [bus], hold: 3m, may_skip: [all], may_serve: &closed [CADORNA F.N., S.AMBROGIO, S.AGOSTINO, P.TA GENOVA F.S., ROMOLO]}]
reserve: [{id: relay, count: 6, stop: ROMOLO, available: "08:05", reach: 5000, may_serve: *closed}]
`,
	"porto-alegre": `feeds: [%[1]s/data/gtfs/porto-alegre-bus-2019.zip, %[1]s/data/gtfs/porto-alegre-rail-2019.zip]
roads: %[1]s/data/osm/porto-alegre-2020.osm.pbf
date: 2019-05-14
now: "14:00"
incidents: [{kind: closure, routes: [LINHA1], from: MR, to: SP, end: "15:00"}]
reserve: [{id: relay, count: 4, stop: MR, available: "14:05", reach: 5000, may_serve: [MR, RD, SP]}]
`,
	"helsinki": `feeds: [%[1]s/data/osm/helsinki-2022.gtfs.zip]
roads: %[1]s/data/osm/helsinki-2019.osm.pbf
date: 2022-02-22
now: "08:00"
incidents: [{kind: closure, routes: [M1, M2], from: Kamppi, to: Hakaniemi, end: "09:00"}]
`,
}

// ScenarioWithRoads writes a scenario on a real city and its streets, and returns its path.
func ScenarioWithRoads(t testing.TB, city string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), city+".yaml")
	text := fmt.Sprintf(roadScenarios[city], filepath.Dir(Shared(t, "data"))) + "horizon: 45m\n"
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}
