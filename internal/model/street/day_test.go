package street

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/archipel/archipel/internal/model/traffic"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/testenv/problemtest"
	"github.com/archipel/archipel/internal/transit"
)

var trip = problemtest.Trip

// smallTown is problemtest.OneLine with one more stop, F, which lies 3,931 m east of C. A bus
// takes four minutes to it from C or X, and four from it to D. A spare bus waits at X.
func smallTown(rest string) problemtest.Files {
	files := problemtest.OneLine(`links: links.csv
flexibility: [{modes: [bus], hold: 5m, may_skip: [all], may_serve: [F], reach: 11000, max_extra: 90m}]
reserve: [{id: s, count: 1, stop: X, hold: 20m, reach: 5000, may_serve: [X, F]}]
` + rest)
	files["feed/stops.txt"] += "F,Farm,45.09,5.05\n"
	files["links.csv"] = "from,to,seconds\nC,F,240\nX,F,240\nF,X,240\nF,D,240\n"
	files["demand.csv"] += "A,B,1\nA,C,1\nA,F,1\nA,X,1\n"
	return files
}

// group is some people who appear together.
type group struct {
	people   int
	minute   seconds // after 08:00
	from, to string
	belief   uint8
}

// dayOf returns a day with only some people, who are given in order of time.
func dayOf(s *Street, groups []group) *Day {
	stop := func(id string) transit.StopIndex {
		return transit.StopIndex(slices.IndexFunc(s.problem.Stops, func(s transit.Stop) bool { return s.ID == id }))
	}
	d := s.Day(1, 0)
	d.travellers = nil
	for _, g := range groups {
		one := traveller{g.minute * transit.Minute, int32(stop(g.from)), s.network.Lane(stop(g.to)), g.belief}
		d.travellers = append(d.travellers, slices.Repeat([]traveller{one}, g.people)...)
	}
	return d
}

// givingUp returns the minutes that it costs at some distance from the destination.
func givingUp(metres int) float64 { return float64(3600+metres/5) / 60 }

func TestDaysWorkedByHand(t *testing.T) {
	const (
		exact      = "street: {noise: 0, dwell: 0, obeyed: 1}\n"
		disobeyed  = "street: {noise: 0, dwell: 0, obeyed: 0}\n"
		withDoors  = "street: {noise: 0, dwell: 1, obeyed: 1}\n"
		viaFarm    = "A B C F D E" // at F 14 minutes after it starts, and at E after 23
		spareAt815 = "X+++++++++++++++ F"
	)
	lastBusAt8 := func(f problemtest.Files) {
		f["feed/frequencies.txt"] = strings.Replace(f["feed/frequencies.txt"], "12:00:00", "08:01:00", 1)
	}
	for _, c := range []struct {
		name, scenario string
		edit           func(problemtest.Files)
		trips          []plan.Trip
		groups         []group
		want           plan.Cost
	}{{
		name: "the last stretch is walked", scenario: exact,
		groups: []group{{1, 1, "A", "X", informed}},
		want:   plan.Cost{Waiting: 9, Riding: 10, Walking: 79.0 / 60},
	}, {
		name: "a hold counts twice for those on board, and once for those who wait", scenario: exact,
		trips:  []plan.Trip{trip("08:00", "A B++ C D E")},
		groups: []group{{3, 0, "A", "E", uninformed}, {1, 5, "B", "E", informed}},
		want:   plan.Cost{Waiting: 2, Riding: 3*22 + 15, Delayed: 3 * 2},
	}, {
		name: "a driver overlooks a hold, and leaves without somebody who counted on it", scenario: disobeyed,
		trips:  []plan.Trip{trip("08:00", "A B++ C D E")},
		groups: []group{{3, 0, "A", "E", uninformed}, {1, 6, "B", "E", informed}},
		want:   plan.Cost{Waiting: 9, Riding: 3*20 + 15},
	}, {
		name: "a spare bus always holds, and everybody knows of it", scenario: disobeyed,
		trips:  []plan.Trip{trip("s-1", spareAt815)},
		groups: []group{{1, 0, "A", "F", uninformed}},
		want:   plan.Cost{Riding: 10 + 4, Transfer: 5, Changes: 1},
	}, {
		name: "a forbidden change is not made", scenario: exact,
		edit:   func(f problemtest.Files) { f["feed/transfers.txt"] = "from_stop_id,to_stop_id,transfer_type\nC,X,3\n" },
		trips:  []plan.Trip{trip("s-1", spareAt815)},
		groups: []group{{1, 0, "A", "F", informed}},
		want:   plan.Cost{Riding: 10, Abandoned: givingUp(3926), GaveUp: 1},
	}, {
		// It leaves at 0, 2 s × 40 − 20 = 60 s late, and is at F at 5:00. Its 40 riders
		// take 40 s to alight, so it is back at X at 9:40.
		name: "a spare bus's next run starts when it has come back empty", scenario: withDoors,
		trips:  []plan.Trip{trip("s-1", "X F"), trip("s-1", "X F")},
		groups: []group{{40, 0, "X", "F", informed}, {1, 2, "X", "F", informed}},
		want:   plan.Cost{Waiting: 7 + 40.0/60, Riding: 40*5 + 4},
	}, {
		name: "the last to come is refused", scenario: exact + "capacity: {bus: 2}",
		groups: []group{{2, 1, "A", "E", informed}, {1, 2, "A", "B", informed}},
		want:   plan.Cost{Waiting: 2*9 + 18, Riding: 2*20 + 5, Refused: 1},
	}, {
		name: "those who are refused twice, with nowhere else to go, give up", scenario: exact + "capacity: {bus: 1}",
		groups: []group{{4, 1, "A", "E", informed}},
		want:   plan.Cost{Waiting: 9 + 3*19, Riding: 2 * 20, Refused: 3 + 2, Abandoned: 2 * givingUp(20015), GaveUp: 2},
	}, {
		// The fifth would wait 49 minutes, which with the ride costs more than giving up.
		name: "a full queue puts people off", scenario: exact + "capacity: {bus: 1}",
		groups: []group{{4, 1, "A", "E", informed}, {1, 1, "A", "B", informed}},
		want:   plan.Cost{Waiting: 9 + 3*19, Riding: 2 * 20, Refused: 3 + 2, Abandoned: 2*givingUp(20015) + givingUp(5004), GaveUp: 3},
	}, {
		// Boarding at B takes 60 s and alighting at C 30 s, and the timetable allows 20 s for each.
		name: "doors delay a bus", scenario: withDoors,
		groups: []group{{1, 0, "A", "E", informed}, {30, 1, "B", "C", informed}},
		want:   plan.Cost{Waiting: 30 * 4, Riding: 20 + 50.0/60 + 30*(5+40.0/60)},
	}, {
		// Of 230 s, the layover covers 180 and the timetable 20.
		name: "at the terminus the doors open early", scenario: withDoors + "capacity: {bus: 200}",
		groups: []group{{115, 1, "A", "B", informed}},
		want:   plan.Cost{Waiting: 115 * 9, Riding: 115 * 5.5},
	}, {
		name: "only the informed know of one bus's detour", scenario: exact,
		trips:  []plan.Trip{trip("08:00", viaFarm)},
		groups: []group{{1, 1, "F", "E", informed}, {1, 1, "F", "E", uninformed}},
		want:   plan.Cost{Waiting: 13, Riding: 9, Abandoned: givingUp(10749), GaveUp: 1},
	}, {
		name: "everybody knows of a detour of two buses in a row", scenario: exact,
		trips:  []plan.Trip{trip("08:00", viaFarm), trip("08:10", viaFarm)},
		groups: []group{{1, 1, "F", "E", informed}, {1, 1, "F", "E", uninformed}},
		want:   plan.Cost{Waiting: 2 * 13, Riding: 2 * 9},
	}, {
		name: "the uninformed see that a bus will skip their stop, and take the next", scenario: exact,
		trips:  []plan.Trip{trip("08:00", "A C D E")},
		groups: []group{{1, 0, "A", "B", uninformed}},
		want:   plan.Cost{Waiting: 10, Riding: 5},
	}, {
		// It is due at 08:05. They think again at 08:07, 08:09 and 08:11, by when it has left C.
		name: "the uninformed wait in vain for a bus that skips their stop", scenario: exact, edit: lastBusAt8,
		trips:  []plan.Trip{trip("08:00", "A C D E")},
		groups: []group{{1, 1, "B", "E", uninformed}, {1, 1, "B", "E", informed}},
		want:   plan.Cost{Waiting: 10, Abandoned: 2 * givingUp(15011), GaveUp: 2},
	}, {
		name: "nobody boards at a closed stop", scenario: exact + `incidents: [{kind: stop_closure, stops: [B], end: "08:10"}]`,
		groups: []group{{1, 1, "B", "E", informed}},
		want:   plan.Cost{Waiting: 14, Riding: 15},
	}, {
		name:     "people stay on a bus that is delayed past the end, if it is their best way",
		scenario: exact + `incidents: [{kind: delay, trip: bus, start_time: "08:00", stop: B, by: 3h}]`,
		edit: func(f problemtest.Files) {
			lastBusAt8(f)
			f["feed/stops.txt"] = strings.Replace(f["feed/stops.txt"], "45.18", "47", 1)
		},
		groups: []group{{1, 0, "A", "E", informed}},
		want:   plan.Cost{Riding: 200},
	}} {
		t.Run(c.name, func(t *testing.T) {
			files := smallTown(c.scenario)
			if c.edit != nil {
				c.edit(files)
			}
			p := problemtest.Compile(t, files.Write(t))
			s := New(p)
			day, want := dayOf(s, c.groups), p.Weigh(c.want)
			want.Passengers = float64(len(day.travellers))
			want.Delivered = want.Passengers - want.GaveUp
			if got := s.NewPlayer().Play(s.NewService(problemtest.Code(t, p, c.trips...)), day); rounded(got) != rounded(want) {
				t.Errorf("\n got %+v\nwant %+v", rounded(got), rounded(want))
			}
		})
	}
}

func rounded(c plan.Cost) plan.Cost {
	for _, minutes := range []*float64{&c.Total, &c.Waiting, &c.Transfer, &c.Riding, &c.Delayed, &c.Walking, &c.Abandoned} {
		*minutes = math.Round(*minutes*1000) / 1000
	}
	return c
}

func TestDaysHaveTheDemandsPassengers(t *testing.T) {
	files := problemtest.OneLine("street: {informed: 0.25}\nincidents: [{kind: surge, stops: [B], per_hour: 6000, end: \"08:30\"}]")
	files["demand.csv"] = "origin,destination,per_hour\nA,E,3000\n"
	p := problemtest.Compile(t, files.Write(t))
	s := New(p)
	var sizes []float64
	people, knowing := 0, 0
	for number := range 2 * traffic.Cycle {
		travellers := s.Day(7, number).travellers
		if !slices.IsSortedFunc(travellers, func(a, b traveller) int { return int(a.time - b.time) }) {
			t.Errorf("day %d is not in order of time", number)
		}
		for _, who := range travellers {
			people++
			if who.belief == informed {
				knowing++
			}
		}
		sizes = append(sizes, float64(len(travellers)))
	}
	if mean, want := Mean(sizes), p.Passengers(); math.Abs(mean-want) > 0.01*want || want < 6000 {
		t.Errorf("a day has %.0f people on average, want %.0f", mean, want)
	}
	if share := float64(knowing) / float64(people); math.Abs(share-0.25) > 0.01 {
		t.Errorf("%.3f of them are informed, want 0.25", share)
	}
	spread := slices.Max(sizes) - slices.Min(sizes)
	for number, size := range sizes[:traffic.Cycle] {
		if again := sizes[number+traffic.Cycle]; math.Abs(size-again) > spread/5 {
			t.Errorf("day %d has %.0f people, and a cycle later there are %.0f", number, size, again)
		}
	}
}

func TestPeopleStayOnBoardForTheVehiclesNextTrip(t *testing.T) {
	files := problemtest.OneLine("street: {noise: 0, dwell: 0}")
	delete(files, "feed/frequencies.txt")
	files["feed/trips.txt"] = "route_id,service_id,trip_id\n1,all,in\n1,all,out\n"
	files["feed/stop_times.txt"] = "trip_id,departure_time,stop_id,stop_sequence\nin,08:10,A,1\nin,08:20,C,2\nout,08:20:30,C,1\nout,08:30,E,2\n"
	files["feed/transfers.txt"] = "transfer_type,from_trip_id,to_trip_id\n4,in,out\n"
	files["demand.csv"] = "origin,destination,per_hour,start,end\nA,E,600,08:00,08:05\n"
	s := New(problemtest.Compile(t, files.Write(t)))
	c := s.NewPlayer().Play(s.NewService(s.problem.Idle()), s.Day(1, 0))
	if c.Passengers == 0 || c.Delivered != c.Passengers || c.Changes != 0 || c.Riding != 20*c.Passengers {
		t.Errorf("got %+v, want everybody to ride 20 min with no change", c)
	}
}
