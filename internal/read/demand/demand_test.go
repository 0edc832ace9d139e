package demand

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/archipel/archipel/internal/read/gtfs"
	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/testenv"
	"github.com/archipel/archipel/internal/testenv/gtfstest"
	"github.com/archipel/archipel/internal/transit"
)

const (
	header              = "origin,destination,per_hour,start,end\n"
	a, b, b1, c, d, elm = 0, 1, 2, 4, 5, 7
	hour                = transit.Hour
)

func allDay(origin, destination transit.StopIndex, perHour float64) Flow {
	return Flow{origin, destination, -transit.Forever, transit.Forever, perHour}
}

func TestFormsGiveTheSameFlows(t *testing.T) {
	want := []Flow{allDay(elm, c, 7.125), {b, a, 23 * hour, 25 * hour, 1500}}
	for form, text := range map[string]string{
		"clean":       header + "007,C,7.125\nB,A,1500,23:00,25:00\n",
		"spreadsheet": "Survey 2026;;\n\nOrigin;Destination;Per hour;Start;End\n007;C;7,125;;\n;;;;\nB;A;1 500;23h;1h00\n",
		"tabs":        "per_hour\torigin\tdestination\tstart\tend\n7,125\t007\tC\n1500,0\tB\tA\t23:00\t25:00\n",
		"names":       header + "elm,cedre,7.125\nBirch,Alder,\"1,500.0\",23:00,25:00\n",
		"fenced":      "```csv\n" + header + "007,C,7.125\nB,A,1500,23:00,25:00\n```\n",
		"Markdown":    "| origin | destination | per_hour | start | end |\n| --- | :-: | --: | - | - |\n| 007 | C | 7.125 |\n| B | A | 1500 | 23:00 | 25:00 |\n",
		"other names": "origin,destination,per_hour,Start time,End time\n007,C,7.125\nB,A,1500,23:00,25:00\n",
		"thousands":   "origin;destination;per_hour;start;end\n007;C;7,1250\nB;A;1.500;23:00;25:00\n",
		"repeats":     header + "007,C,7\nA,D,0\nB,A,1500,23:00,25:00\nElm,C,0.125\n",
	} {
		if got, warnings, err := Read(t.Context(), "d.csv", strings.NewReader(text), gtfstest.Town().Feed(t)); err != nil || warnings != nil || !slices.Equal(got, want) {
			t.Errorf("%s: got %v, %q, %v", form, got, warnings, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	for text, want := range map[string]string{
		"":                                         "d.csv: is empty",
		"from,to,per_hour\n":                       "d.csv:1: the header lacks origin and destination",
		header + "A,C,1\nA,D,-2\n":                 "d.csv:3: per_hour may not be negative",
		header + "A,C,many\n":                      `d.csv:2: per_hour: "many" is not a number`,
		header + "A,C\n":                           `d.csv:2: per_hour: "" is not a number`,
		header + "A,C,1e30\n":                      "more than the limit",
		header + "A,C,\"1,200\"\n":                 "is ambiguous",
		header + "A,C,2,5\n":                       `start: "5" is not a time of day`,
		header + "A,C,1,9:00,8:00\n":               "is before the start",
		header + "A,C,1,19:50,07:50\n":             "for the next day, write 31:50:00",
		"origin;destination;per_hour\nA;C;1.200\n": `"1.200" is ambiguous`,
		header + strings.Repeat("A,C,1e7\n", 101):  "d.csv:102: the rates add up to more than the limit",
		header + "A,Dogwod,1\n":                    `d.csv:2: destination: no stop is named "Dogwod"; did you mean "Dogwood"?`,
		header + "Market,A,1\n":                    `origin: "Market" is ambiguous`,
		header + "7,A,1\n":                         `no stop is named "7"; did you mean "007"?`,
		"origin,destination,per_hour\nA,C,2,5\n":   "more values than the header",
	} {
		if _, _, err := Read(t.Context(), "d.csv", strings.NewReader(text), gtfstest.Town().Feed(t)); !input.IsBad(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestWhatIsPassedOverIsWarnedOf(t *testing.T) {
	for text, want := range map[string]string{
		header + "stop,stop,pax/h\nA,C,5\n":                 "d.csv:2: the row is taken to give units",
		header + "A,C,5\nGrand total,,5\n":                  "d.csv:3: the row is taken to give totals",
		header + "A,C,5\n,,5\n":                             "d.csv:3: the row is taken to give totals",
		"origin,destination,per_hour,strat\nA,C,5,\n":       `the column "strat" is not read`,
		"origin,destination,per_hour,dès\nA,C,5,08:00\n":    `the column "des" is not read`,
		"origin,destination,per_hour,per_hours\nA,C,5,7\n":  `the column "per_hours" is not read`,
		"origin,destination,per_hour,source\nA,C,5,count\n": "",
	} {
		flows, warnings, err := Read(t.Context(), "d.csv", strings.NewReader(text), gtfstest.Town().Feed(t))
		if !slices.Equal(flows, []Flow{allDay(a, c, 5)}) || len(warnings) != min(1, len(want)) || !strings.Contains(fmt.Sprint(warnings), want) {
			t.Errorf("got %v, %q, %v; want %s", flows, warnings, err, want)
		}
	}
}

func TestShares(t *testing.T) {
	n, err := gtfstest.Town().Feed(t).Cut(gtfstest.Day, 8*hour, 9*hour)
	if err != nil {
		t.Fatal(err)
	}
	birch := []transit.StopIndex{b, b1, b1 + 1}
	for _, test := range [][2][]Flow{
		{{allDay(b1, c, 1), allDay(b1, d, 3), allDay(a, elm, 9)}, {allDay(b1, c, 0.25), allDay(b1, d, 0.75)}},
		{{allDay(a, b1, 5), allDay(a, elm, 9)}, {allDay(b, elm, 1)}},
		{nil, {allDay(b, a, 0.5), allDay(b, d, 0.5)}},
	} {
		if got := Shares(n, test[0], birch); !slices.Equal(got, test[1]) {
			t.Errorf("with %v got %v, want %v", test[0], got, test[1])
		}
	}
}

func TestEstimateIsSmallSteadyAndFocused(t *testing.T) {
	feed, err := gtfs.Open(t.Context(), testenv.Shared(t, "data", "gtfs", "mexico-2018.zip"))
	if err != nil {
		t.Fatal(err)
	}
	n, err := feed.Cut(time.Date(2018, 10, 16, 0, 0, 0, 0, time.UTC), 7*hour, 10*hour)
	if err != nil {
		t.Fatal(err)
	}
	focus := n.Trips[len(n.Trips)/2].Calls[1].Stop
	setting := Setting{From: 7 * hour, To: 10 * hour, Capacity: [transit.Modes]float64{90, 280, 1000, 1200, 200}, Focus: []transit.StopIndex{focus}}
	flows := Estimate(n, setting)
	ends, focusServed := map[transit.StopIndex]bool{}, false
	for _, f := range flows {
		if !(f.PerHour > 0) || f.Origin == f.Destination {
			t.Fatalf("flow %+v", f)
		}
		ends[f.Destination] = true
		focusServed = focusServed || n.Stops[f.Destination].To(n.Stops[focus].Position) < 600
	}
	if len(flows) < 5000 || len(flows) > 25_000 || len(ends) > maxDestinations || !focusServed {
		t.Errorf("%d flows to %d destinations; one is at the focus: %v", len(flows), len(ends), focusServed)
	}
	if !slices.Equal(flows, Estimate(n, setting)) {
		t.Error("a second estimate differs")
	}
}
