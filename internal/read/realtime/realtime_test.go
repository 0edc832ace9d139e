package realtime

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/archipel/archipel/internal/read/gtfs"
	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/testenv/gtfstest"
	"github.com/archipel/archipel/internal/transit"
)

// town has a loop, beside its other trips.
func town(t testing.TB) *gtfs.Feed {
	return gtfstest.Town().Add("trips.txt", "tram,all,loop,1").
		Add("stop_times.txt", "loop,07:50:00,,A,10", "loop,08:01:00,,C,20", "loop,08:10:00,,A,30", "loop,08:20:00,,D,40").Feed(t)
}

const eight = 8 * transit.Hour

// at applies a message, and writes what it says. A trip is "north 08:00: - 60 0/60 60x": for each call a dash
// if it is made, or else its lateness on leaving, after that on arriving if it differs, and x if it is skipped.
// A trip with calls or times of its own has their stops and times instead.
func at(t testing.TB, now transit.Seconds, message []byte, feeds ...*gtfs.Feed) (state, warnings string, err error) {
	feed := gtfs.Merge(feeds[0], feeds[1:]...)
	n, err := feed.Cut(gtfstest.Day, now-LookBack, now+3*transit.Hour)
	if err != nil {
		t.Fatal(err)
	}
	m, err := Read("rt.pb", bytes.NewReader(message))
	if err != nil {
		return "", "", err
	}
	index := NewIndex(feed)
	if _, err := index.Assign(m, nil); err != nil {
		return "", "", err
	}
	live, err := index.Apply([]*Message{m}, n, now, now+3*transit.Hour)
	if err != nil {
		return "", "", err
	}
	n = live.Network
	name := func(trip transit.TripIndex) string { return n.Trips[trip].ID + " " + n.Trips[trip].Start.Clock() }
	var facts []string
	for _, p := range live.Predictions {
		checkOrder(t, p, now)
		facts = append(facts, name(p.Trip)+":"+describe(p, n))
	}
	for _, c := range live.Cancellations {
		facts = append(facts, name(c.Trip)+" cancelled from "+c.From.Clock())
	}
	for _, c := range live.Closures {
		facts = append(facts, fmt.Sprintf("routes %v stops %v from %v to %v", c.Routes, c.Stops, c.Start, c.End))
	}
	return strings.Join(facts, "; "), strings.Join(live.Warnings, "\n"), nil
}

func describe(p Prediction, n *gtfs.Network) (text string) {
	for k, c := range p.Calls {
		switch arrivesLate := c.Arrives - c.Arrival; {
		case k < p.Next:
			text += " -"
		case p.Change != transit.AsPublished:
			text += " " + n.Stops[c.Stop].ID + "@" + c.Leaves.Clock()
		case arrivesLate != c.Late():
			text += fmt.Sprintf(" %d/%d", arrivesLate, c.Late())
		default:
			text += fmt.Sprintf(" %d", c.Late())
		}
		if c.Skipped {
			text += "x"
		}
	}
	return text
}

// checkOrder holds a prediction to what Prediction and PredictedCall promise.
func checkOrder(t testing.TB, p Prediction, now transit.Seconds) {
	for k, c := range p.Ahead() {
		before := p.Ahead()[max(0, k-1)]
		if c.Leaves < max(now, c.Arrives) || c.Departure < c.Arrival || c.Late() < 0 && !c.Skipped ||
			k > 0 && (c.Arrives < before.Leaves || c.Arrival < before.Departure || c.Sequence <= before.Sequence) {
			t.Errorf("call %d of those ahead is out of order: %+v", k, p)
		}
	}
}

// update writes a trip update. Its first argument is the descriptor's fields.
func update(trip string, stops ...string) string {
	text := "entity {trip_update {trip {" + trip + "}"
	for _, stop := range stops {
		text += " stop_time_update {" + stop + "}"
	}
	return text + "}}"
}

func noService(fields string) string { return "entity {alert {effect: NO_SERVICE " + fields + "}}" }

const (
	north, loop   = `trip_id: "north"`, `trip_id: "loop"`
	lateAtBirch   = "stop_sequence: 2 departure {delay: 60}"
	fromElm       = `stop_id: "007" departure {time: @08:30}`
	toDogwood     = `stop_id: "D" arrival {time: @08:40}`
	isReplacement = " schedule_relationship: 5"
	isNew         = " schedule_relationship: 8"
)

var cases = []struct{ name, entities, want string }{
	{"a delay carries on", update(north, lateAtBirch), "north 08:00: 0 60 60 60"},
	{"by stop", update(north, `stop_id: "B1" arrival {delay: 60}`), "north 08:00: 0 60 60 60"},
	{"at another platform", update(north, `stop_id: "B2" arrival {delay: 60}`), "north 08:00: 0 60 60 60"},
	{"numbered otherwise", update(north, `stop_id: "B1" stop_sequence: 1 arrival {delay: 60}`), "north 08:00: 0 60 60 60"},
	{"a time overrides a delay", update(north, "stop_sequence: 2 departure {delay: 5 time: @08:06}"), "north 08:00: 0 60 60 60"},
	{"across a skip", update(north, lateAtBirch, "stop_sequence: 3 schedule_relationship: SKIPPED"), "north 08:00: 0 60 60x 60"},
	{"until no data", update(north, lateAtBirch, "stop_sequence: 3 schedule_relationship: NO_DATA"), "north 08:00: 0 60 60 60"},
	{"no data since a call that is made", update(loop, "stop_sequence: 10 departure {delay: 60}", "stop_sequence: 20 schedule_relationship: NO_DATA"), ""},
	{"a call that was due is still ahead", update(loop, "stop_sequence: 10 departure {time: @08:02}"), "loop 07:50: 720 720 720 720"},
	{"a call that is due has been made", update(loop, "stop_sequence: 20 departure {time: @07:59}"), "loop 07:50: - - -120/0 0"},
	{"an early vehicle waits", update(north, "stop_sequence: 2 arrival {delay: -60}"), "north 08:00: 0 -60/0 0 0"},
	{"lateness falls on a link", update(north, "stop_sequence: 2 arrival {delay: 240}", "stop_sequence: 3 arrival {delay: 30}"), "north 08:00: 0 240 30 30"},
	{"but not faster than time", update(north, "stop_sequence: 2 arrival {delay: 400}", "stop_sequence: 3 arrival {delay: 0}"), "north 08:00: 0 400 100 0"},
	{"in two entities", update(north, lateAtBirch) + update(north, "stop_sequence: 4 arrival {delay: 90}"), "north 08:00: 0 60 60 90"},
	{"unsorted, and then early", update(north, "stop_sequence: 4 arrival {delay: -30}", lateAtBirch), "north 08:00: 0 60 60 -30/0"},
	{"the trip's own delay", `entity {trip_update {trip {trip_id: "north"} delay: 90}}`, "north 08:00: 90 90 90 90"},
	{"by route and start", update(`route_id: "tram" direction_id: 0 start_time: "08:00:00"`, lateAtBirch), "north 08:00: 0 60 60 60"},
	{"another day's", update(north+` start_date: "20260311"`, lateAtBirch), ""},
	{"a loop, by time", update(`trip_id: "loop"`, `stop_id: "A" arrival {time: @08:12}`), "loop 07:50: - 0 120 120"},
	{"a loop, by what is to come", update(`trip_id: "loop"`, `stop_id: "A" arrival {delay: 120}`), "loop 07:50: - 0 120 120"},
	{"a headway's start is a name", update(`trip_id: "every" start_time: "8:13:00"`, "stop_sequence: 2 arrival {time: @08:15}"), "every 08:13: M1@08:13 007@08:15 M2@08:26"},
	{"a headway, by time", update(`trip_id: "every"`, "stop_sequence: 2 arrival {time: @08:23}"), "every 08:20: M1@08:20 007@08:23 M2@08:34"},
	{"two vehicles near one start", update(`trip_id: "every" start_time: "08:11:00"`) + update(`trip_id: "every" start_time: "08:13:00"`),
		"every 08:11: M1@08:11 007@08:15 M2@08:26; every 08:13: M1@08:13 007@08:17 M2@08:28"},
	{"more vehicles than starts", update(`trip_id: "every" start_time: "09:51:00"`) + update(`trip_id: "every" start_time: "09:53:00"`),
		"every 09:51: M1@09:51 007@09:55 M2@10:06; every 09:53: M1@09:53 007@09:57 M2@10:08"},
	{"replaced", update(north+isReplacement, `stop_id: "A" departure {time: @07:59}`, fromElm, toDogwood), "north 08:00: - 007@08:30 D@08:40"},
	{"replaced, with delays", update(north+isReplacement, `stop_id: "A" departure {delay: 60}`, `stop_id: "D" arrival {delay: 0}`), "north 08:00: A@08:01 D@08:15"},
	{"new", update(`trip_id: "x" route_id: "bus"`+isNew, fromElm, toDogwood), "x 08:30: 007@08:30 D@08:40"},
	{"added, on the route that goes that way", update(`trip_id: "x" schedule_relationship: ADDED`, `stop_id: "C" departure {time: @08:35}`, toDogwood), "x 08:35: C@08:35 D@08:40"},
	{"duplicated", `entity {trip_update {trip {trip_id: "night" schedule_relationship: DUPLICATED} trip_properties {trip_id: "x" start_date: "20260310" start_time: "08:30:00"}
		stop_time_update {stop_sequence: 2 arrival {delay: 60}}}}`, "x 08:30: A@08:30 B1@08:36"},
	{"cancelled", update(north + " schedule_relationship: CANCELED"), "north 08:00 cancelled from 08:00"},
	{"deleted, which the bindings lack", update(north + " schedule_relationship: 7"), "north 08:00 cancelled from 08:00"},
	{"a station closed", noService(`informed_entity {stop_id: "B"} active_period {start: @07:00 end: @08:30}`), "routes [] stops [1 2 3] from 08:00:00 to 08:30:00"},
	{"a line closed later", noService(`informed_entity {route_id: "bus"} active_period {start: @08:20}`), "routes [1] stops [] from 08:20:00 to 999:00:00"},
	{"a mode closed", noService(`informed_entity {route_type: 0}`), "routes [0] stops [] from 08:00:00 to 999:00:00"},
	{"a closure that is over", noService(`informed_entity {stop_id: "B"} active_period {end: @07:59}`), ""},
	{"a stop closed to a line", noService(`informed_entity {route_id: "tram" stop_id: "B"} active_period {end: @08:10}`), "north 08:00: 0 0x 0 0"},
	{"a direction closed", noService(`informed_entity {route_id: "tram" direction_id: 0}`), "north 08:00 cancelled from 08:00"},
	{"a trip closed", noService(`informed_entity {trip {trip_id: "south"}}`), "south 08:20 cancelled from 08:00"},
	{"a stop of an unknown line", noService(`informed_entity {route_id: "boat" stop_id: "B"}`), ""},
	{"a trip closed later", noService(`informed_entity {trip {trip_id: "south"}} active_period {start: @08:28}`), "south 08:20 cancelled from 08:28"},
	{"a trip of another line", noService(`informed_entity {route_id: "bus" trip {trip_id: "south"}}`), ""},
	{"a line of another type", noService(`informed_entity {route_id: "bus" route_type: 0}`), ""},
	{"a stop closed to a late vehicle", update(north, lateAtBirch) + noService(`informed_entity {route_id: "tram" stop_id: "B"} active_period {start: @08:06 end: @08:10}`), "north 08:00: 0 60x 60 60"},
	{"a mere notice", `entity {alert {effect: DETOUR informed_entity {route_id: "bus"}}}`, ""},
}

func TestState(t *testing.T) {
	for _, c := range cases {
		if got, _, err := at(t, eight, gtfstest.Realtime(t, "08:00", c.entities), town(t)); err != nil || got != c.want {
			t.Errorf("%s: got %q, %v; want %q", c.name, got, err, c.want)
		}
	}
}

func TestSummaries(t *testing.T) {
	entities := update(north, lateAtBirch) + update(`trip_id: "night"`) + update(`trip_id: "ghost"`)
	for taken, want := range map[string]string{
		"08:00": "north 08:00: 0 60 60 60|rt.pb: 2 of 3 trip updates match the timetable",
		"07:40": "60 60 60|rt.pb: 2 of 3 trip updates match the timetable; it is stale, taken at 2026-03-10 07:40, 20 min from now",
		"06:00": "|rt.pb: no trip update or alert is in force; it is stale, taken at 2026-03-10 06:00, 120 min from now, so its trip updates are left out",
	} {
		if state, summary, err := at(t, eight, gtfstest.Realtime(t, taken, entities), town(t)); err != nil || !strings.HasSuffix(state+"|"+summary, want) {
			t.Errorf("got %s|%s, %v", state, summary, err)
		}
	}
}

func TestGzip(t *testing.T) {
	var zipped bytes.Buffer
	w := gzip.NewWriter(&zipped)
	w.Write(gtfstest.Realtime(t, "08:00", cases[0].entities))
	w.Close()
	if got, _, err := at(t, eight, zipped.Bytes(), town(t)); got != cases[0].want {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestAMessageFindsItsOwnFeed(t *testing.T) {
	other := gtfstest.Town().Replace("trips.txt", "south", "west").Replace("stop_times.txt", "south", "west").Feed(t)
	message := gtfstest.Realtime(t, "08:00", update(north, `stop_id: "C" arrival {delay: 60}`)+update(`trip_id: "west"`))
	if got, _, err := at(t, eight, message, town(t), other); got != "town:north 08:00: 0 0 60 60" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestRefusals(t *testing.T) {
	good := gtfstest.Realtime(t, "08:00", cases[0].entities)
	const elm = `stop_id: "007" arrival {delay: 1}`
	for want, message := range map[string][]byte{
		"is empty":                           nil,
		"is an HTML or XML page":             []byte("\n<html><body>502"),
		"is JSON":                            []byte(`{"header": {}}`),
		"is cut short":                       good[:len(good)-3],
		"0 of its 1 trip updates match":      gtfstest.Realtime(t, "08:00", update(`trip_id: "ghost"`)),
		"3 of its 3 trip updates do not fit": gtfstest.Realtime(t, "08:00", update(north, elm)+update(`trip_id: "south"`, elm)+update(`trip_id: "loop"`, elm)),
		"more entities than the limit":       slices.Concat(good, bytes.Repeat([]byte("\x12\x00"), maxEntities)),
	} {
		if _, _, err := at(t, eight, message, town(t)); !input.IsBad(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func FuzzApply(f *testing.F) {
	for _, c := range cases {
		f.Add(gtfstest.Realtime(f, "08:00", c.entities))
	}
	f.Add(modified(f, "north", detour()))
	feed := town(f)
	f.Fuzz(func(t *testing.T, message []byte) {
		if state, _, err := at(t, eight, message, feed); err != nil && !input.IsBad(err) {
			t.Errorf("got %s, %v", state, err)
		}
	})
}
