package realtime

import (
	"bytes"
	"strings"
	"testing"
	"time"

	"github.com/archipel/archipel/internal/read/gtfs"
	"github.com/archipel/archipel/internal/testenv/gtfstest"
	"github.com/archipel/archipel/internal/transit"
)

var field, number = gtfstest.Field, gtfstest.Number

// withEntity returns a message of 08:00 that has an entity, given by its encoded fields.
func withEntity(t testing.TB, fields ...string) []byte {
	return append(gtfstest.Realtime(t, "08:00", ""), field(2, fields...)...)
}

// modified returns a message with TripModifications for a trip on the town's day.
func modified(t testing.TB, trip string, modifications ...string) []byte {
	return withEntity(t, field(1, "m"), field(8, field(1, field(1, trip)), field(3, "20260310"), strings.Join(modifications, "")))
}

// detour replaces the second call by one at Elm, 7 min after the first, and adds 4 min.
func detour() string {
	return field(4, field(1, number(1, 2)), field(2, field(2, "B1")), number(3, 240), field(4, number(1, 420), field(2, "007")))
}

func TestTripModifications(t *testing.T) {
	lateAtCedar := field(2, number(1, 3), field(2, number(1, 60)))
	asModified := field(2, field(3, field(1, field(7, field(1, "m"), field(2, "north"))), lateAtCedar))
	asPublished := field(2, field(3, field(1, field(1, "north")), field(2, number(1, 4), field(2, number(1, 600)))))
	for name, c := range map[string]struct {
		message []byte
		want    string
	}{
		"a detour":            {modified(t, "north", detour()), "north 08:00: A@08:00 007@08:07 C@08:14 D@08:19"},
		"an added stop":       {modified(t, "north", field(4, field(1, number(1, 4)), field(4, field(2, "007")))), "north 08:00: A@08:00 B1@08:05 C@08:10 007@08:12 D@08:15"},
		"another road":        {modified(t, "north", field(4, field(1, number(1, 2)), number(3, 60))), "north 08:00: A@08:00 B1@08:05 C@08:11 D@08:16"},
		"no last stops":       {modified(t, "north", field(4, field(1, number(1, 3)), field(2, number(1, 4)))), "north 08:00: A@08:00 B1@08:05"},
		"two that overlap":    {modified(t, "north", detour(), detour()), ""},
		"on another day":      {bytes.Replace(modified(t, "north", detour()), []byte("0310"), []byte("0311"), 1), ""},
		"with its own update": {append(modified(t, "north", detour()), asPublished+asModified+asPublished...), "north 08:00: A@08:00 007@08:07 C@08:15 D@08:20"},
		"with a plain update": {append(modified(t, "north", detour()), asPublished...), "north 08:00: A@08:00 007@08:07 C@08:14 D@08:25"},
	} {
		if got, _, err := at(t, eight, c.message, town(t)); got != c.want {
			t.Errorf("%s: got %q, %v; want %q", name, got, err, c.want)
		}
	}
}

func TestAnAlertActsInItsImpactPeriod(t *testing.T) {
	from := func(clock string) string { return number(1, gtfstest.Instant(t, clock)) }
	active, communication, impact := field(1, from("08:10")), field(2, from("07:00")), field(3, from("08:20"))
	for periods, want := range map[string]string{
		active + communication + impact: "routes [] stops [0] from 08:20:00 to 999:00:00",
		active + communication:          "routes [] stops [0] from 08:10:00 to 999:00:00",
		communication:                   "",
	} {
		if got, _, err := at(t, eight, withEntity(t, field(5, periods, field(5, field(5, "A")), number(7, 1))), town(t)); got != want {
			t.Errorf("got %q, %v; want %q", got, err, want)
		}
	}
}

func TestAnAlertKeepsToItsAgency(t *testing.T) {
	two := gtfstest.Town().Replace("agency.txt", "agency_name", "agency_id").Add("agency.txt", "Shire,Europe/Paris").
		Replace("routes.txt", "route_color", "route_color,agency_id", "AA0000", "AA0000,Town", "Markets,3,", "Markets,3,,Shire").Feed(t)
	for _, c := range []struct {
		feed           *gtfs.Feed
		selector, want string
	}{
		{two, `agency_id: "Shire"`, "routes [1] stops [] from 08:00:00 to 999:00:00"},
		{two, `agency_id: "Shire" route_type: 0`, ""},
		{two, `agency_id: "Shire" route_id: "tram"`, ""},
		{two, `agency_id: "Shire" stop_id: "C"`, ""},
		{two, `agency_id: "Town" stop_id: "C"`, "north 08:00: 0 0 0x 0; south 08:20: 0 0x 0 0"},
		{two, `agency_id: "Other" stop_id: "C"`, ""},
		{town(t), `agency_id: "1" stop_id: "C"`, "routes [] stops [4] from 08:00:00 to 999:00:00"},
	} {
		if got, _, err := at(t, eight, gtfstest.Realtime(t, "08:00", noService("informed_entity {"+c.selector+"}")), c.feed); got != c.want {
			t.Errorf("%s: got %q, %v; want %q", c.selector, got, err, c.want)
		}
	}
}

func TestTripsAtOtherHours(t *testing.T) {
	for _, c := range []struct{ now, entities, want string }{
		{"01:20", update(`trip_id: "night" start_date: "20260309"`, lateAtBirch), "night 01:30: 0 60"},
		{"01:20", update(`trip_id: "night" start_date: "20260310"`, lateAtBirch), "night 01:30: 0 60"},
		{"01:20", update(`route_id: "tram" start_time: "01:30:00"`, lateAtBirch), "night 01:30: 0 60"},
		{"10:00", update(north, "stop_sequence: 3 arrival {time: @10:10}"), "north 08:00: - - 7200 7200"},
	} {
		now := transit.Seconds(gtfstest.Instant(t, c.now) - gtfstest.Instant(t, "00:00"))
		if got, _, err := at(t, now, gtfstest.Realtime(t, c.now, c.entities), town(t)); got != c.want {
			t.Errorf("%s: got %q, %v; want %q", c.entities, got, err, c.want)
		}
	}
}

func TestWhatIsNotUsedIsCounted(t *testing.T) {
	detoured := `entity {id: "d" alert {effect: DETOUR informed_entity {route_id: "bus"}}}`
	for entities, want := range map[string]string{
		detoured + detoured:                                                 `alert "d" says only in words how the service is changed (DETOUR), and is not modelled (and 1 more like it)`,
		noService(`informed_entity {stop_id: "Z"}`):                         "closes something that the timetable does not have",
		`entity {vehicle {}}`:                                               "vehicle positions are not used, and it has 1",
		update(north, lateAtBirch, toDogwood, fromElm):                      "names a stop at which it does not call",
		update(north, fromElm):                                              "do not fit the timetable",
		update(`trip_id: "every"`, lateAtBirch):                             "could be for any of its departures",
		update(`trip_id: "night"`, `stop_id: "A" departure {time: @08:10}`): "is predicted to run now, but the timetable has it on another day",
		update(`trip_id: "x" route_id: "ship"`+isNew, fromElm, toDogwood):   `the added trip "x" lacks a known route`,
		update(north + " schedule_relationship: 9"):                         "schedule_relationship 9",
	} {
		if _, warnings, err := at(t, eight, gtfstest.Realtime(t, "08:00", entities), town(t)); !strings.Contains(warnings, want) {
			t.Errorf("got %q, %v; want %s", warnings, err, want)
		}
	}
}

func TestJoinPrefersTheLaterMessage(t *testing.T) {
	read := func(entities string) *Message {
		m, err := Read("rt.pb", bytes.NewReader(gtfstest.Realtime(t, "07:00", entities)))
		if err != nil {
			t.Fatal(err)
		}
		return m
	}
	earlier := read(update(north+" schedule_relationship: CANCELED") + update(loop, "stop_sequence: 40 arrival {delay: 30}"))
	joined := Join(time.Unix(int64(gtfstest.Instant(t, "08:00")), 0), earlier, read(update(north, lateAtBirch)))
	if got, _, err := at(t, eight, joined, town(t)); got != "loop 07:50: - 0 0 30; north 08:00: 0 60 60 60" {
		t.Errorf("got %q, %v", got, err)
	}
}
