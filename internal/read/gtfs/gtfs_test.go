package gtfs_test

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/archipel/archipel/internal/read/gtfs"
	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/testenv/gtfstest"
	"github.com/archipel/archipel/internal/transit"
)

const hour = transit.Hour

var town, tuesday = gtfstest.Town, gtfstest.Day

func cut(t testing.TB, feed *gtfs.Feed, day time.Time, from, to transit.Seconds) *gtfs.Network {
	t.Helper()
	n, err := feed.Cut(day, from, to)
	if err != nil {
		t.Fatal(err)
	}
	return n
}

// itinerary writes the calls of the first trip with an id, as "A 08:00, B1 08:05".
func itinerary(n *gtfs.Network, id string) string {
	i := slices.IndexFunc(n.Trips, func(t gtfs.Trip) bool { return t.ID == id })
	if i < 0 {
		return ""
	}
	var calls []string
	for _, c := range n.Trips[i].Calls {
		calls = append(calls, n.Stops[c.Stop].ID+" "+strings.TrimSuffix(c.Departure.String(), ":00"))
	}
	return strings.Join(calls, ", ")
}

func readZip(t testing.TB, file []byte) (*gtfs.Feed, error) {
	return gtfs.ReadZip(t.Context(), "town.zip", bytes.NewReader(file), int64(len(file)))
}

func TestFormsGiveTheSameNetwork(t *testing.T) {
	each := func(change func(name, text string) (string, string)) gtfstest.Tables {
		changed := gtfstest.Tables{}
		for name, text := range town() {
			name, text = change(name, text)
			changed[name] = text
		}
		return changed
	}
	reversed := town()
	lines := strings.Split(reversed["stop_times.txt"], "\n")
	slices.SortFunc(lines[1:], func(a, b string) int { return strings.Compare(b[max(0, len(b)-1):], a[max(0, len(a)-1):]) })
	reversed["stop_times.txt"] = strings.Join(lines, "\n")
	datesOnly := town().Add("calendar_dates.txt", "service_id,date,exception_type", "all,20260310,1")
	delete(datesOnly, "calendar.txt")

	want := cut(t, town().Feed(t), tuesday, 6*hour, 26*hour)
	for form, tables := range map[string]gtfstest.Tables{
		"subfolder":   each(func(n, s string) (string, string) { return "a/b/" + n, s }).Add("__MACOSX/stop_times.txt", "x").Add("a/b/._stops.txt", "x"),
		"backslashes": each(func(n, s string) (string, string) { return `gtfs\` + n, s }),
		"upper case":  each(func(n, s string) (string, string) { return strings.ToUpper(n), s }),
		"Windows": each(func(n, s string) (string, string) {
			return n, strings.NewReplacer("\n", "\r\n", "è", "\xe8", "ê", "\xea").Replace(s)
		}),
		"padded":        each(func(n, s string) (string, string) { return n, "\ufeff" + strings.ReplaceAll(s, ",", " , ") }),
		"short hours":   town().Replace("stop_times.txt", ",08:", ",8:"),
		"no seconds":    town().Replace("stop_times.txt", "08:05:00", "8:05"),
		"one time":      town().Replace("stop_times.txt", "08:05:00,08:05:00", ",08:05:00", "08:10:00,08:10:00", "08:10:00,"),
		"blank times":   town().Replace("stop_times.txt", "08:05:00", "", "08:10:00", ""),
		"unsorted":      reversed,
		"decimals":      town().Replace("calendar.txt", ",1,", ",1.0,", "20261231", "20261231.0").Replace("frequencies.txt", "600", "600.00"),
		"dates only":    datesOnly,
		"header only":   town().Add("calendar_dates.txt", "service_id,date,exception_type").Add("transfers.txt", ""),
		"inexact times": town().Replace("frequencies.txt", "secs", "secs,exact_times", "600", "600,0"),
		"bare entrance": town().Add("stops.txt", "E,Way in,,,2,B", "N,,,,3,B"),
	} {
		feed, err := readZip(t, tables.Zip(t))
		if err != nil {
			t.Errorf("%s: %v", form, err)
			continue
		}
		got := cut(t, feed, tuesday, 6*hour, 26*hour)
		for _, trip := range got.Trips {
			for k := range trip.Calls {
				trip.Calls[k].IsInterpolated = false // which only tells the form
			}
		}
		if !reflect.DeepEqual(got, want) || feed.Warnings != nil {
			t.Errorf("%s: another network (%s), or warnings %q", form, itinerary(got, "north"), feed.Warnings)
		}
	}
}

func TestDefectsAreMendedWithAWarning(t *testing.T) {
	const whole, noBirch = "A 08:00, B1 08:05, C 08:10, D 08:15", "A 08:00, C 08:10, D 08:15"
	times := func(pairs ...string) gtfstest.Tables { return town().Replace("stop_times.txt", pairs...) }
	for _, c := range []struct {
		tables        gtfstest.Tables
		want, warning string
	}{
		{times("B1,2\nnorth,08:10", "Z,2\nnorth,08:10"), noBirch, `town/stop_times.txt:3: stop "Z" is not in stops.txt`},
		{times("08:05:00,B1,2", "08:05:00,B1,x"), noBirch, `:3: stop_sequence "x"`},
		{times("08:05:00", "8:65"), whole, `:3: "8:65" or "8:65" is not a time of day`},
		{times("08:10:00,C,3", "08:10:00,C,2"), whole, `:2: trip "north" repeats a stop_sequence`},
		{town().Add("stop_times.txt", "north,08:05:00,08:05:00,B1,2"), whole, "repeats a stop_sequence"},
		{times("08:10:00", "08:04:30"), "A 08:00, B1 08:05, C 08:05, D 08:15", "go a little backwards"},
		{times("08:10:00", "08:02:00"), "A 08:00, B1 08:05, C 08:10, D 08:15", "go backwards"},
		{times("08:05:00", "18:05:00"), whole, "go backwards"},
		{times("08:05:00", "07:05:00"), whole, "go backwards"},
		{times("08:05:00,08:05:00", "08:05:00,18:05:00"), whole, "go backwards"},
		{times("08:00:00", "18:00:00"), whole, "go backwards"},
		{times("08:15:00", "06:15:00"), whole, "go backwards"},
		{town().Add("old/stop_times.txt", "x"), whole, `holds another feed in "old/", which is not read`},
		{town().Add("agency.txt", "Other,Europe/Lisbon"), whole, `town/agency.txt:3: the time zone "Europe/Lisbon" is not the first agency's`},
		{town().Add("calendar.txt", "odd,1,1,1,1,1,1,1,20261231,20260105"), whole, "end_date is before start_date"},
		{town().Add("calendar.txt", "odd,2,1,1,1,1,1,1,20260105,20261231"), whole, "a weekday is 0 or 1"},
		{town().Add("calendar_dates.txt", "service_id,date,exception_type", "all,20260310,2", "all,20260310,1"), whole, "both added and removed"},
		{town().Replace("frequencies.txt", "10:00:00", "07:00:00"), whole, "a later end"},
		{times("stop_sequence", "stop_sequence,pickup_type", "C,3", "C,3,2"), whole, "must be booked by phone"},
		{times("stop_sequence", "stop_sequence,continuous_pickup", "C,3", "C,3,0"), whole, "stopping between stops"},
		{times("stop_sequence", "stop_sequence,location_id").Add("stop_times.txt", "north,,,,5,zone"), whole, "on-demand service (GTFS-Flex) is not modelled"},
		{times("08:15:00", ""), "A 08:00, B1 08:05, C 08:10", "no time at its first or last call"},
		{times("08:00:00", "23:55:00", "08:05:00", "00:00:00", "08:10:00", "", "08:15:00", "00:10:00"), "A 23:55, B1 24:00, C 24:05, D 24:10", "24 hours are added"},
		{town().Add("stop_times.txt", "ghost,,,A,1", "ghost2,,,A,1"), whole, `:15: trip "ghost" is not in trips.txt; its rows are left out (and 1 more like it)`},
		{town().Replace("trips.txt", "tram,all,north", "boat,all,north"), "", `town/trips.txt:2: route "boat" is not in routes.txt`},
		{town().Replace("trips.txt", "tram,all,north", "tram,some,north"), "", `service "some" is in no calendar`},
		{town().Replace("stops.txt", "48.018,7.000", ","), "A 08:00, B1 08:05, D 08:15", `town/stops.txt:6: stop "C" has no valid position`},
		{town().Replace("stops.txt", "48.018,7.000", "0,0"), "A 08:00, B1 08:05, D 08:15", "no valid position"},
		{town().Replace("stops.txt", "48.018,7.000", "NaN,7"), "A 08:00, B1 08:05, D 08:15", "no valid position"},
		{town().Replace("frequencies.txt", "600", "0"), whole, "a positive headway"},
		{town().Replace("stops.txt", "Elm", "\xc2\xff\xe7\xfb"), whole, "save the file as UTF-8"},
		{town().Add("transfers.txt", "from_stop_id,to_stop_id,transfer_type,min_transfer_time", "A,A,2,1.000"), whole, `town/transfers.txt:2: "1.000" is not a whole number`},
		{town().Replace("agency.txt", "Paris", "Parys"), whole, "UTC is used"},
	} {
		feed := c.tables.Feed(t)
		if got := itinerary(cut(t, feed, tuesday, 6*hour, 26*hour), "north"); got != c.want || len(feed.Warnings) != 1 || !strings.Contains(feed.Warnings[0], c.warning) {
			t.Errorf("got %s with %q, want %s with %q", got, feed.Warnings, c.want, c.warning)
		}
	}
}

func TestStationsAndPlatformsLendPositions(t *testing.T) {
	for _, blanked := range []string{"48.009,7.000,1", "48.009,7.0001,0"} {
		feed := town().Replace("stops.txt", blanked, ","+blanked[len(blanked)-2:]).Feed(t)
		if b, b1 := feed.Stops[1], feed.Stops[2]; b.ID != "B" || b1.ID != "B1" || b.Position != b1.Position || b.Lat != 48.009 {
			t.Errorf("got %v and %v", b, b1)
		}
	}
}

func TestRefusals(t *testing.T) {
	without := func(name string) []byte {
		tables := town()
		delete(tables, name)
		return tables.Zip(t)
	}
	var bomb bytes.Buffer
	archive := zip.NewWriter(&bomb)
	for name := range town() {
		archive.CreateRaw(&zip.FileHeader{Name: name, UncompressedSize64: 1 << 40})
	}
	archive.Close()
	for want, file := range map[string][]byte{
		"town.zip: is not a zip file":                                               town().Zip(t)[:300],
		"town.zip: has no stops.txt":                                                without("stops.txt"),
		"town.zip: has no stop_times.txt":                                           without("stop_times.txt"),
		"has neither calendar.txt nor calendar_dates.txt":                           without("calendar.txt"),
		"town.zip/stops.txt: has no rows":                                           gtfstest.Tables{"stops.txt": "", "stop_times.txt": "", "calendar.txt": ""}.Zip(t),
		"routes.txt:100002: there are more rows than the limit":                     town().Add("routes.txt", slices.Repeat([]string{"bus,2,,3,"}, 100_000)...).Zip(t),
		"holds several feeds":                                                       gtfstest.Tables{"a/stop_times.txt": "", "b/stop_times.txt": ""}.Zip(t),
		"town.zip/trips.txt:1: the header lacks service_id":                         town().Replace("trips.txt", "service_id", "service").Zip(t),
		"has no trip with two calls or more; the cause may be town.zip/trips.txt:2": town().Replace("trips.txt", ",all,", ",some,").Zip(t),
		"is larger than the limit of 256 MiB":                                       bomb.Bytes(),
		"more calls than the limit of 5000":                                         town().Add("stop_times.txt", slices.Repeat([]string{"north,,,A,9"}, 5000)...).Zip(t),
		"more trips than the limit of 5000000":                                      town().Add("frequencies.txt", slices.Repeat([]string{"every,00:00:00,99:00:00,1"}, 20)...).Zip(t),
	} {
		if _, err := readZip(t, file); !input.IsBad(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestAWindowIsLimited(t *testing.T) {
	dense := town().Replace("frequencies.txt", "600", "1")
	for i := range 500 {
		dense.Add("stop_times.txt", fmt.Sprintf("every,00:20:00,00:20:00,A,%d", 4+i))
	}
	if _, err := dense.Feed(t).Cut(tuesday, 7*hour, 10*hour); !input.IsBad(err) {
		t.Errorf("got %v", err)
	}
}

func TestReadingStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := gtfs.ReadFS(ctx, "town", town().Add("stop_times.txt", strings.Repeat("\n", 5000)).FS()); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestCalendar(t *testing.T) {
	feed := town().Replace("calendar.txt", "1,1,2026", "0,0,2026").
		Add("calendar_dates.txt", "service_id,date,exception_type", "all,20260311,2", "all,20260315,1").Feed(t)
	if got, want := feed.TripCounts(tuesday, 7), []int{21, 0, 21, 21, 0, 21, 21}; !slices.Equal(got, want) {
		t.Errorf("from Tuesday on: got %v trips, want %v", got, want)
	}
	if got := feed.NoService(tuesday.AddDate(1, 0, 0)).Error(); got != "town has no service on 2027-03-10; it covers 2026-01-05 to 2026-12-31" {
		t.Error(got)
	}
	for today, want := range map[time.Time]string{tuesday.AddDate(0, 0, 1): "2026-03-12", tuesday.AddDate(5, 0, 0): "2026-01-05"} {
		if got := feed.BusyDay(today).Format(time.DateOnly); got != want {
			t.Errorf("on %v the busy day is %s, want %s", today, got, want)
		}
	}
}

func TestNeighbouringDays(t *testing.T) {
	feed := town().Feed(t)
	forward, back := time.Date(2026, 3, 29, 0, 0, 0, 0, time.UTC), time.Date(2026, 10, 25, 0, 0, 0, 0, time.UTC)
	for _, c := range []struct {
		day        time.Time
		from       transit.Seconds
		trip, want string
	}{
		{tuesday, 0, "night", "A 01:30, B1 01:35"},
		{tuesday, 23 * hour, "night", "A 25:30, B1 25:35"},
		{tuesday, 28 * hour, "every", "M1 31:00, 007 31:04, M2 31:15"},
		{forward, 0, "night", "A 02:30, B1 02:35"}, // the day before had 23 hours
		{back, 0, "night", "A 00:30, B1 00:35"},
	} {
		if got := itinerary(cut(t, feed, c.day, c.from, c.from+4*hour), c.trip); got != c.want {
			t.Errorf("%v from %v: got %s, want %s", c.day, c.from, got, c.want)
		}
	}
	if night := cut(t, feed, tuesday, 0, 4*hour).Trips[0]; night.Day != -1 || night.Start.String() != "25:30:00" {
		t.Errorf("yesterday's trip is %+v", night)
	}
}

func TestTripsAreOrderedByDepartureThenRow(t *testing.T) {
	var got []string
	for _, trip := range cut(t, town().Feed(t), tuesday, 8*hour, 8*hour+20*transit.Minute).Trips {
		got = append(got, trip.ID+" "+trip.Start.Clock())
	}
	if want := []string{"every 07:50", "north 08:00", "every 08:00", "every 08:10"}; !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}

func TestModes(t *testing.T) {
	for routeType, want := range map[string]transit.Mode{
		"11": transit.Bus, "204": transit.Bus, "715": transit.Bus, "800": transit.Bus, "5": transit.Tram, "900": transit.Tram,
		"12": transit.Metro, "401": transit.Metro, "2.0": transit.Rail, "109": transit.Rail, "4": transit.Other, "1000": transit.Other,
	} {
		if got := town().Replace("routes.txt", ",3,", ","+routeType+",").Feed(t).Routes[1].Mode; got != want {
			t.Errorf("route_type %s is %v, want %v", routeType, got, want)
		}
	}
}

func TestAFeedThatCannotBeUsedIsCalledWhatItIs(t *testing.T) {
	flexible := town()
	flexible["stop_times.txt"] = "trip_id,location_id,stop_sequence,start_pickup_drop_off_window\nnorth,zone,1,08:00:00\nnorth,zone,2,08:00:00\n"
	zonesOnly := gtfstest.Tables{"stop_times.txt": "x", "calendar.txt": "x", "locations.geojson": "{}"}
	for want, tables := range map[string]gtfstest.Tables{
		"has only on-demand service (GTFS-Flex)":           flexible,
		"no trip with fixed stops and times":               zonesOnly,
		`holds no tables, but "bus.zip" and "in/rail.ZIP"`: {"bus.zip": "x", "in/rail.ZIP": "x"},
		"the header lacks stop_id":                         town().Replace("stop_times.txt", "stop_id", "stop"),
	} {
		if _, err := readZip(t, tables.Zip(t)); !input.IsBad(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestAStationsNameFindsItsPlatforms(t *testing.T) {
	feed := town().Replace("stops.txt", "B1,Birch", "B1,Northbound", "B2,Birch", "B2,Southbound").Feed(t)
	for name, want := range map[string][]transit.StopIndex{"Birch": {1, 2, 3}, "BIRCH": {1, 2, 3}, "Southbound": {3}} {
		if got, err := feed.Place(name); !slices.Equal(got, want) {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
	}
}

func TestPartsHaveNamesForFiles(t *testing.T) {
	var feeds []*gtfs.Feed
	for _, name := range []string{"a/gtfs.zip", "b/GTFS", "../..x: y.zip"} {
		feed, err := gtfs.ReadFS(t.Context(), name, town().FS())
		if err != nil {
			t.Fatal(err)
		}
		feeds = append(feeds, feed)
	}
	n := cut(t, gtfs.Merge(feeds[0], feeds[1:]...), tuesday, 8*hour, 9*hour)
	if last := n.Stops[len(n.Stops)-1]; !slices.Equal(n.Feeds, []string{"gtfs", "GTFS-2", "x__y"}) || last.Own != (transit.OwnID{Feed: 2, ID: "M2"}) {
		t.Errorf("got %q and %+v", n.Feeds, last)
	}
}

func TestMergeKeepsCollidingIDsApart(t *testing.T) {
	east, err := gtfs.ReadFS(t.Context(), "feeds/east.zip", town().Replace("agency.txt", "Paris", "Riga").FS())
	if err != nil {
		t.Fatal(err)
	}
	both := gtfs.Merge(town().Feed(t), east)
	n := cut(t, both, tuesday, 6*hour, 9*hour)
	if got := itinerary(n, "north") + "; " + itinerary(n, "east:north"); got != "A 08:00, B1 08:05, C 08:10, D 08:15; east:A 07:00, east:B1 07:05, east:C 07:10, east:D 07:15" {
		t.Error(got)
	}
	if place, err := both.Place("east:B"); len(place) != 3 || len(both.Warnings) != 1 {
		t.Errorf("got %v, %v and warnings %q", place, err, both.Warnings)
	}
}

// FuzzRead spoils one table, and holds what is read to the promises of Network.
func FuzzRead(f *testing.F) {
	clean := town().Add("transfers.txt", "from_stop_id,to_stop_id,transfer_type", "B,A,3").Add("calendar_dates.txt", "service_id,date,exception_type", "all,20260310,1")
	names := slices.Sorted(maps.Keys(clean))
	for i, name := range names {
		f.Add(uint8(i), clean[name])
	}
	f.Fuzz(func(t *testing.T, which uint8, text string) {
		tables := maps.Clone(clean)
		tables[names[int(which)%len(names)]] = text
		feed, err := gtfs.ReadFS(t.Context(), "town", tables.FS())
		if err != nil {
			if !input.IsBad(err) {
				t.Fatal(err)
			}
			return
		}
		feed.BusyDay(tuesday)
		for _, trip := range cut(t, feed, tuesday, 0, 26*hour).Trips {
			for i, call := range trip.Calls {
				before := trip.Calls[max(0, i-1)]
				if lat := feed.Stops[call.Stop].Lat; !(lat >= -90 && lat <= 90) || len(trip.Calls) < 2 || call.Departure < call.Arrival ||
					i > 0 && (call.Sequence <= before.Sequence || call.Arrival < before.Departure) {
					t.Fatalf("call %d of %+v", i, trip)
				}
			}
		}
	})
}
