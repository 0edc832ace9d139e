// Package demo makes a small invented city with a metro breakdown, as the
// ordinary files that a user would bring.
package demo

import (
	_ "embed"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/archipel/archipel/internal/transit"
)

// The names of the scenario, and of the feed, the demand and the streets that it names.
const (
	Scenario = "scenario.yaml"
	Feed     = "selmouth" // a folder
	Demand   = "demand.csv"
	Roads    = "streets.osm.pbf"
)

// NetworkName is the name of the file that holds Network. A desk names the network after it.
const NetworkName = "selmouth.yaml"

// Network is the city as a desk's network. It names the same files as the scenario.
//
//go:embed network.yaml
var Network string

//go:embed scenario.yaml
var scenario string

// Files returns the content of each file, by its path with slashes.
func Files() map[string][]byte {
	files := tables{}
	files.add(Scenario, "%s", strings.TrimSpace(scenario))
	files.addAgency()
	files.addStops()
	files.addLines()
	files.addDemand()
	files[Roads] = streets()
	return files
}

// tables are files that grow by a line at a time. No name in the city needs quotes.
type tables map[string][]byte

func (t tables) add(name, format string, args ...any) {
	t[name] = fmt.Appendf(t[name], format+"\n", args...)
}

const (
	agencyFile      = Feed + "/agency.txt"
	calendarFile    = Feed + "/calendar.txt"
	stopsFile       = Feed + "/stops.txt"
	routesFile      = Feed + "/routes.txt"
	tripsFile       = Feed + "/trips.txt"
	stopTimesFile   = Feed + "/stop_times.txt"
	frequenciesFile = Feed + "/frequencies.txt"
)

func (t tables) addAgency() {
	t.add(agencyFile, "agency_id,agency_name,agency_url,agency_timezone")
	t.add(agencyFile, "selmouth,Selmouth Transit,https://example.org,Etc/UTC")
	t.add(calendarFile, "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date")
	t.add(calendarFile, "daily,1,1,1,1,1,1,1,20260101,20351231")
}

func (t tables) addStops() {
	t.add(stopsFile, "stop_id,stop_name,stop_lat,stop_lon")
	for _, p := range places {
		at := spot{p.east, p.north}.position()
		t.add(stopsFile, "%s,%s,%.5f,%.5f", p.id(), p.name, at.Lat, at.Lon)
	}
}

func (t tables) addLines() {
	t.add(routesFile, "route_id,agency_id,route_short_name,route_long_name,route_type,route_color,route_text_color")
	t.add(tripsFile, "route_id,service_id,trip_id,trip_headsign,direction_id")
	t.add(stopTimesFile, "trip_id,arrival_time,departure_time,stop_id,stop_sequence")
	t.add(frequenciesFile, "trip_id,start_time,end_time,headway_secs,exact_times")
	for i, l := range lines {
		stops := make([]place, len(l.stops))
		for k, name := range l.stops {
			stops[k] = places[slices.IndexFunc(places, func(p place) bool { return p.name == name })]
		}
		t.add(routesFile, "%s,selmouth,%[1]s,%s - %s,%d,%s,FFFFFF", l.name, l.stops[0], l.stops[len(stops)-1], l.routeType, l.colour)
		for direction := range 2 {
			// The lines start some minutes apart, as real ones do.
			t.addTrip(l, direction, stops, 5*transit.Hour+transit.Seconds(i+3*direction)*transit.Minute)
			slices.Reverse(stops)
		}
	}
}

func (t tables) addTrip(l line, direction int, stops []place, start transit.Seconds) {
	last := len(stops) - 1
	id := l.name + "-to-" + stops[last].id()
	t.add(tripsFile, "%s,daily,%s,%s,%d", l.name, id, stops[last].name, direction)
	t.add(frequenciesFile, "%s,%v,24:00:00,%d,1", id, start, 60*l.headway)
	departure := start
	for k, stop := range stops {
		arrival := departure
		if k > 0 {
			arrival += 10 * transit.Seconds(math.Round(100*stops[k-1].kmTo(stop)/l.speed)) // to the nearest 10 s
		}
		departure = arrival
		if 0 < k && k < last {
			departure += transit.Seconds(l.dwell)
		}
		t.add(stopTimesFile, "%s,%v,%v,%s,%d", id, arrival, departure, stop.id(), k+1)
	}
}

// addDemand draws passengers from homes to jobs, and fewer the further apart they are.
func (t tables) addDemand() {
	const (
		scale    = 0.55 // passengers an hour, for each unit of homes times jobs
		decayKm  = 6.0  // over which the demand falls by a factor of e
		walkedKm = 0.8  // shorter journeys are made on foot
	)
	t.add(Demand, "origin,destination,per_hour")
	for _, from := range places {
		for _, to := range places {
			km := from.kmTo(to)
			if perHour := math.Round(scale * from.homes * to.jobs * math.Exp(-km/decayKm)); perHour > 0 && km > walkedKm {
				t.add(Demand, "%s,%s,%.0f", from.id(), to.id(), perHour)
			}
		}
	}
}

func (p place) id() string { return strings.ReplaceAll(strings.ToLower(p.name), " ", "-") }

func (p place) kmTo(q place) float64 { return math.Hypot(q.east-p.east, q.north-p.north) }
