package words

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/model/forecast"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/testenv/problemtest"
)

const rules = `flexibility: [{modes: [bus], hold: 3m, may_skip: [B, C], may_serve: [X], reach: 16000, max_extra: 90m}]
reserve: [{id: s, count: 5, stop: C, hold: 9m, reach: 11000, may_serve: [B, C, X]}]`

// calls reads "A C+2 X": stops by id, each with the minutes of its hold. On a
// trip, A to E are its own calls.
func calls(text string, isTrip bool) (list []plan.Call) {
	for word := range strings.FieldsSeq(text) {
		call := plan.Call{StopID: word[:1]}
		if own := strings.Index("ABCDE", call.StopID); isTrip && own >= 0 {
			call.StopSequence = new(own + 1)
		}
		minutes, _ := strconv.Atoi(word[1:])
		call.Hold = 60 * minutes
		list = append(list, call)
	}
	return list
}

func bus(start, stops string) plan.Trip {
	return plan.Trip{TripID: "bus", StartTime: start + ":00", Calls: calls(stops, true)}
}

func spare(name, stops string) plan.Trip { return plan.Trip{Vehicle: name, Calls: calls(stops, false)} }

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// town is one line with a longer horizon, whose files have some text replaced.
func town(oldAndNew ...string) problemtest.Files {
	files := problemtest.OneLine(rules)
	for name, text := range files {
		files[name] = strings.NewReplacer(append(oldAndNew, "horizon: 30m", "horizon: 90m")...).Replace(text)
	}
	return files
}

func described(t *testing.T, files problemtest.Files, trips ...plan.Trip) *plan.Outcome {
	pl := &plan.Plan{Trips: trips}
	o := must(forecast.Check(must(problem.CompileFor(problemtest.Load(t, files.Write(t)), pl)), pl))
	Describe(o)
	return o
}

func texts(orders []plan.Order) (list []string) {
	for _, o := range orders {
		list = append(list, o.Text)
	}
	return list
}

func TestOrdersInWords(t *testing.T) {
	for _, c := range []struct {
		trips []plan.Trip
		want  string
	}{
		{[]plan.Trip{bus("08:00", "A B+2 C D E")}, "Line 1, the 08:00 to Elm: wait 2 min at Birch"},
		{[]plan.Trip{bus("08:00", "A B C-1 D E"), bus("08:10", "A B C-1 D E")}, "Line 1 towards Elm, 08:10 to 08:20: cut the stop at Cedar by 1 min"},
		{[]plan.Trip{bus("08:00", "A D E")}, "Line 1, the 08:00 to Elm: after Alder, go straight to Dogwood, leaving out Birch and Cedar"},
		{[]plan.Trip{bus("08:00", "A C B D E")}, "Line 1, the 08:00 to Elm: after Alder, call at Cedar and Birch in that order, and rejoin at Dogwood"},
		{
			[]plan.Trip{bus("08:00", "A B X+1 D E"), bus("08:10", "A B X+1 D E")},
			"Line 1 towards Elm, 08:05 to 08:15: after Birch, call at Cross, and rejoin at Dogwood, leaving out Cedar\n" +
				"Line 1 towards Elm, 08:22 to 08:32: wait 1 min at Cross, on the detour",
		},
		{[]plan.Trip{spare("s-1", "C X")}, "Spare bus s-1, 08:00: make one run from Cedar to Cross, non-stop"},
		{[]plan.Trip{spare("s-1", "C X"), spare("s-2", "C+4 X")}, "Spare buses s-1 and s-2, 08:00 to 08:04: make one run each from Cedar to Cross, non-stop"},
		{
			[]plan.Trip{spare("s-1", "C X"), spare("s-1", "C+2 X")},
			"Spare bus s-1, 08:00 to 08:03: run one way from Cedar to Cross and back empty, non-stop\n" +
				"Spare bus s-1, the 08:03 to Cross: wait 2 min at Cedar before leaving",
		},
		{
			// The first bus joins on the way, and the others start at both ends.
			[]plan.Trip{spare("s-1", "C X"), spare("s-1", "X C B"), spare("s-2", "X+1 C B"), spare("s-3", "B C X"), spare("s-5", "B C X")},
			"Spare buses s-1 to s-3 and s-5, 08:00 to 08:17: run back and forth between Cross and Birch, calling at Cedar",
		},
	} {
		o := described(t, town("06:10:00,06:10:00", "06:09:00,06:10:00"), c.trips...)
		if got := strings.Join(texts(o.Plan.Orders), "\n"); got != c.want {
			t.Errorf("got\n%s\nwant\n%s", got, c.want)
		}
	}
}

func TestASeriesNamesEachTerminusAndEveryStopLeftOut(t *testing.T) {
	files := town()
	files["feed/trips.txt"] += "1,all,short\n"
	files["feed/stop_times.txt"] += "short,07:55:00,07:55:00,E,0\nshort,08:00:00,08:00:00,A,1\nshort,08:09:00,08:09:00,C,3\nshort,08:14:00,08:14:00,D,4\n"
	o := described(t, files, plan.Trip{TripID: "short", StartTime: "07:55:00", Calls: calls("A X D", true)}, bus("08:00", "A X D E"), bus("08:10", "A X D E"))
	want := []string{"Line 1 towards Dogwood or Elm, 08:00 to 08:10: after Alder, call at Cross, and rejoin at Dogwood, leaving out Birch and Cedar"}
	if got := texts(o.Plan.Orders); !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestStopsOfOneNameAreToldApart(t *testing.T) {
	// X is renamed Cedar, and another trip may call there.
	withTrip := func(route, from, to string) problemtest.Files {
		files := town("X,Cross", "X,CEDAR")
		files["feed/routes.txt"] += "T,T,0\n2,2,3\n"
		files["feed/trips.txt"] += route + ",all,other\n"
		files["feed/stop_times.txt"] += "other,08:50:00,08:50:00," + from + ",1\nother,08:55:00,08:55:00," + to + ",2\n"
		return files
	}
	for _, c := range []struct {
		files      problemtest.Files
		own, added string
	}{
		{town("stop_lon", "stop_lon,platform_code", "45.09,5\n", "45.09,5,1\n", "Cross,45.09,5.001", "Cedar,45.09,5.001,2"), "Cedar (platform 1)", "Cedar (platform 2)"},
		{withTrip("T", "X", "A"), "Cedar (bus 1 stop)", "CEDAR (tram T stop)"},
		{withTrip("1", "X", "A"), "Cedar (bus 1 stop towards Elm)", "CEDAR (bus 1 stop towards Alder)"},
		{withTrip("2", "C", "A"), "Cedar (bus stop)", "CEDAR (east stop, 79 m from the next)"},
		{town("Cross,45.09,5.001", "Cedar,45.09,5"), "Cedar (bus 1 stop)", "Cedar (stop X)"},
	} {
		p := described(t, c.files, bus("08:00", "A B C X D E")).Plan
		want := "after " + c.own + ", call at " + c.added + ", "
		if !strings.HasPrefix(p.Orders[0].Action, want) || !strings.HasPrefix(p.Instructions[0].Action, want) {
			t.Errorf("got %q and %q, want %q", p.Orders[0].Action, p.Instructions[0].Action, want)
		}
	}
}

func TestAnAddedStopIsNotTakenForTheTerminus(t *testing.T) {
	p := described(t, town("X,Cross", "X,Elm"), bus("08:00", "A B C X D E")).Plan
	if !strings.Contains(p.Orders[0].Text, "to Elm: after Cedar, call at Elm (south stop") || !strings.Contains(p.Instructions[0].Text, "call at Elm (south stop") {
		t.Errorf("got %q and %q", p.Orders[0].Text, p.Instructions[0].Text)
	}
}

func TestChangedAndWithdrawnOrdersKeepTheirWords(t *testing.T) {
	files := town()
	first := described(t, files, bus("08:00", "A B+2 C D E"), bus("08:10", "A D E"), spare("s-1", "C+5 X")).Plan
	p := must(problem.Compile(problemtest.Load(t, files.Write(t)), first))
	o := must(forecast.Check(p, &plan.Plan{Trips: []plan.Trip{bus("08:00", "A B+3 C D E"), spare("s-1", "C+5 X")}}))
	shared := o.Earlier
	Describe(o)

	var got []string
	for _, order := range o.Plan.Orders {
		got = append(got, string(order.Status)+"|"+order.Replaces)
	}
	if want := []string{"changed|Line 1, the 08:00 to Elm: wait 2 min at Birch", "kept|"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
	if gone := o.Plan.WithdrawnOrders; !slices.Equal(texts(gone), texts(first.Orders[2:])) || len(gone[0].Instructions) > 0 {
		t.Errorf("withdrawn: %+v", gone)
	}
	if !slices.Equal(texts(o.Earlier.Plan.Orders), texts(first.Orders)) || shared.Plan.Orders[0].Text != "" {
		t.Errorf("the earlier orders are %q, and the shared ones %q", texts(o.Earlier.Plan.Orders), texts(shared.Plan.Orders))
	}
}

func TestNamesThatCountUpBecomeRanges(t *testing.T) {
	got := asRanges(language.English, []string{"r-8", "r-9", "r-10", "r-12", "s-1", "x"})
	if want := []string{"r-8 to r-10", "r-12", "s-1", "x"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
