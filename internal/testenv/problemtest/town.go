// Package problemtest makes small problems and random plans for tests.
package problemtest

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/archipel/archipel/internal/transit"
)

// Size is how large a random town is.
type Size struct {
	Side    int // stops along each side of its grid
	Lines   int
	Pairs   int // of demand
	Horizon int // minutes
	Headway int // minutes, at least
	Spares  int
	// Rigid keeps to holds and added stops on a single line, so that there are few plans.
	Rigid bool
	// BeyondReferee adds what the referee does not know: passengers who stay on board for the
	// way back, long transfers, closed termini, and a line with headways and no timetable.
	BeyondReferee bool
}

// Sizes for tests. Large has more than one block of destinations.
var (
	Small = Size{Side: 5, Lines: 5, Pairs: 40, Horizon: 30, Headway: 5, Spares: 2}
	Large = Size{Side: 10, Lines: 12, Pairs: 400, Horizon: 30, Headway: 6, Spares: 3}
	Odd   = Size{Side: 5, Lines: 5, Pairs: 40, Horizon: 30, Headway: 5, Spares: 2, BeyondReferee: true}
)

// town is a random network being written. Its times are mostly whole minutes
// and its vehicles small, so that ties and refusals are common.
type town struct {
	Size
	rng   *rand.Rand
	files map[string]*strings.Builder
	lines [][]int // stops
}

// Town returns the files of a random scenario, the same for the same seed.
func Town(seed uint64, size Size) Files {
	t := &town{Size: size, rng: rand.New(rand.NewPCG(seed, 0)), files: map[string]*strings.Builder{}}
	t.writeStops()
	t.write("feed/routes.txt", "route_id,route_short_name,route_type")
	t.write("feed/trips.txt", "route_id,service_id,trip_id,block_id")
	t.write("feed/stop_times.txt", "trip_id,arrival_time,departure_time,stop_id,stop_sequence,pickup_type,drop_off_type")
	for line := range size.Lines {
		t.writeLine(line)
	}
	t.writeDemand()
	t.writeScenario()
	files := Files{"feed/agency.txt": agency, "feed/calendar.txt": calendar}
	for name, text := range t.files {
		files[name] = text.String()
	}
	return files
}

func (t *town) write(name, format string, args ...any) {
	if t.files[name] == nil {
		t.files[name] = new(strings.Builder)
	}
	fmt.Fprintf(t.files[name], format+"\n", args...)
}

func (t *town) oneIn(n int) bool { return t.rng.IntN(n) == 0 }
func (t *town) anyStop() int     { return t.rng.IntN(t.Side * t.Side) }

func (t *town) writeStops() {
	t.write("feed/stops.txt", "stop_id,stop_name,stop_lat,stop_lon")
	t.write("feed/transfers.txt", "from_stop_id,to_stop_id,transfer_type,min_transfer_time,from_trip_id,to_trip_id")
	for i := range t.Side * t.Side {
		// Every other pair of columns is within a walk.
		north, east := float64(i/t.Side)*0.009, float64(i%t.Side/2)*0.016+float64(i%t.Side%2)*0.004
		t.write("feed/stops.txt", "s%d,Stop %d,%.4f,%.4f", i, i, 45+north, 5+east)
		if t.oneIn(6) {
			t.write("feed/transfers.txt", "s%d,s%d,%d,%d", i, i-i%t.Side%2, 2+t.rng.IntN(2), 60*t.rng.IntN(5))
		}
		if t.BeyondReferee && t.oneIn(4) {
			t.write("feed/transfers.txt", "s%d,s%d,2,%d", i, t.anyStop(), 60*t.rng.IntN(5))
		}
	}
}

// writeLine lays a line as a random walk across the grid. The first is a tram.
func (t *town) writeLine(line int) {
	stops, seen := []int{t.anyStop()}, map[int]bool{}
	for length := 4 + t.rng.IntN(t.Side); len(stops) < length; {
		at := stops[len(stops)-1]
		seen[at] = true
		row, column := at/t.Side+t.rng.IntN(3)-1, at%t.Side+t.rng.IntN(5)-2
		next := min(max(row, 0), t.Side-1)*t.Side + min(max(column, 0), t.Side-1)
		if loops := line > 1 && t.oneIn(20); next != at && (!seen[next] || loops) || t.oneIn(200) && !seen[next] {
			stops = append(stops, next)
		} else if t.oneIn(200) {
			stops, seen = []int{t.anyStop()}, map[int]bool{}
		}
	}
	t.lines = append(t.lines, stops)
	t.write("feed/routes.txt", "r%d,%d,%d", line, line, []int{0, 3}[min(line, 1)])

	headway, blocks := transit.Seconds(t.Headway+t.rng.IntN(6))*transit.Minute, t.rng.IntN(2)*(2+t.rng.IntN(4))
	for n, start := 0, 7*transit.Hour+transit.Seconds(t.rng.IntN(5))*transit.Minute; start < 11*transit.Hour; n, start = n+1, start+headway {
		block := ""
		if blocks > 0 {
			block = fmt.Sprintf("b%d-%d", line, n%blocks)
		}
		for back := range 2 {
			id := fmt.Sprintf("t%d-%d-%d", line, n, back)
			t.write("feed/trips.txt", "r%d,all,%s,%s", line, id, block)
			t.writeCalls(id, stops, back == 1, start+transit.Seconds(back)*15*transit.Minute)
		}
		const withHeadways = 3
		if t.BeyondReferee && line == withHeadways {
			t.write("feed/frequencies.txt", "trip_id,start_time,end_time,headway_secs\nt%d-0-0,07:00:00,11:00:00,%d\nt%[1]d-0-1,07:03:00,11:00:00,%d", line, headway)
			return
		}
		if t.BeyondReferee && t.oneIn(2) {
			// The vehicle goes on as a trip of its own line, or of the line before.
			t.write("feed/transfers.txt", ",,4,,t%d-%d-0,t%d-%d-1", line, n, max(0, line-t.rng.IntN(2)), n)
		}
	}
}

func (t *town) writeCalls(trip string, stops []int, back bool, at transit.Seconds) {
	for i := range stops {
		stop := stops[i]
		if back {
			stop = stops[len(stops)-1-i]
		}
		leaves := at + []transit.Seconds{0, 0, 0, 0, 0, 20, 60, 120}[t.rng.IntN(8)]
		flag := func() int { return t.rng.IntN(40) / 39 } // pickup_type or drop_off_type: 1 at one call in 40
		t.write("feed/stop_times.txt", "%s,%s,%s,s%d,%d,%d,%d", trip, at, leaves, stop, 2*i+1, flag(), flag())
		at = leaves + []transit.Seconds{0, 60, 120, 120, 180, 180, 200}[t.rng.IntN(7)]
	}
}

func (t *town) writeDemand() {
	t.write("demand.csv", "origin,destination,per_hour,start,end")
	for range t.Pairs {
		line, window := t.lines[t.rng.IntN(len(t.lines))], ","
		if t.oneIn(5) {
			window = fmt.Sprintf("07:%02d,08:%02d", 30+t.rng.IntN(30), t.rng.IntN(50))
		}
		from, to := line[t.rng.IntN(len(line))], t.anyStop()
		if t.Rigid || t.oneIn(3) {
			to = line[t.rng.IntN(len(line))]
		}
		if from != to {
			t.write("demand.csv", "s%d,s%d,%.1f,%s", from, to, 5+100*t.rng.Float64(), window)
		}
	}
}

func (t *town) writeScenario() {
	const name = "scenario.yaml"
	tram := t.lines[0]
	section := fmt.Sprintf("[s%d, s%d, s%d]", tram[1], tram[2], tram[3])
	t.write(name, "feeds: [feed]\ndate: 2026-03-10\nnow: \"08:00\"\nhorizon: %dm\ndemand: demand.csv", t.Horizon)
	t.write(name, "capacity: {bus: %d, tram: %d}\nincidents:", 15+t.rng.IntN(60), 40+t.rng.IntN(100))
	t.write(name, "  - {kind: closure, routes: [r0], from: s%d, to: s%d, end: \"08:%d\"}", tram[1], tram[3], 20+t.rng.IntN(39))
	// Trip number late of any line starts after now.
	late := 60/t.Headway + 1
	t.write(name, "  - {kind: delay, trip: t1-%d-0, stop: s%d, by: %dm}", late, t.lines[1][1], 1+t.rng.IntN(12))
	t.write(name, "  - {kind: cancellation, trip: t1-%d-1}", late-t.rng.IntN(2))
	if t.oneIn(3) {
		closed, end := t.lines[1][2], 10+t.rng.IntN(40)
		endsThere := func(line []int) bool { return line[0] == closed || line[len(line)-1] == closed }
		if endsARun := slices.ContainsFunc(t.lines, endsThere) || endsThere(tram[1:4]); t.BeyondReferee || !endsARun {
			t.write(name, "  - {kind: stop_closure, stops: [s%d], end: \"08:%d\"}", closed, end)
		}
	}
	t.write(name, "flexibility:")
	if t.Rigid {
		t.write(name, "  - {routes: [r1], hold: %dm, may_serve: [s%d, s%d], reach: 6000, max_extra: 30m}", 1+t.rng.IntN(2), tram[1], tram[2])
		return
	}
	t.write(name, "  - {routes: [r1], hold: 2m, may_skip: [s%d, s%d], may_serve: %s, reach: 4000, max_extra: 25m}", t.lines[1][1], t.lines[1][3], section)
	t.write(name, "  - {modes: [bus], hold: 3m, may_skip: [all], may_serve: %s, reach: 3000}\n  - {modes: [tram], hold: 4m}", section)
	t.write(name, "reserve:\n  - {id: spare, count: %d, stop: s%d, available: \"08:04\", hold: 6m, reach: 4000, may_serve: %s}", t.Spares, t.anyStop(), section)
}
