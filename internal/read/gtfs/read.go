package gtfs

import (
	"cmp"
	"context"
	"math"
	"regexp"
	"slices"
	"strings"
	"time"
	_ "time/tzdata" // a container may have no zone files

	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/transit"
)

// reader builds a Feed, table by table.
type reader struct {
	*Feed
	defects       input.Defects
	hasZone       bool // agency.txt has given the time zone
	routeIndex    map[string]transit.RouteIndex
	serviceIndex  map[string]int32
	tripIndex     map[string]int32
	boardingAreas map[string]string // the id of each one's platform, by its own
	shapes        map[string]Shape
	isFlexible    bool // the feed has GTFS-Flex's files or rows
}

// table is a file of a feed and the way to read it.
type table struct {
	name     string
	need     need
	columns  string // those that it must have
	maxRows  int
	maxBytes int64
	read     func(*reader, *input.Table) error
}

// need says how much a feed needs a table.
type need uint8

const (
	required    need = iota
	optional         // it may be missing, but not unreadable
	dispensable      // a plan can do without it, so a fault in it is only a warning
)

// tables is in the order of reading: each refers only to those before it.
var tables = []table{
	{"agency.txt", optional, "", maxRoutes, maxTableBytes, (*reader).readAgency},
	{"stops.txt", required, "stop_id stop_lat stop_lon", maxStops, maxTableBytes, (*reader).readStops},
	{"routes.txt", required, "route_id route_type", maxRoutes, maxTableBytes, (*reader).readRoutes},
	{"calendar.txt", optional, "service_id monday tuesday wednesday thursday friday saturday sunday start_date end_date", maxServices, maxTableBytes, (*reader).readCalendar},
	{"calendar_dates.txt", optional, "service_id date exception_type", maxRows, maxTableBytes, (*reader).readCalendarDates},
	{"shapes.txt", dispensable, "shape_id shape_pt_lat shape_pt_lon shape_pt_sequence", maxShapePoints, maxShapesBytes, (*reader).readShapes},
	{"trips.txt", required, "route_id service_id trip_id", maxTrips, maxTableBytes, (*reader).readTrips},
	{"frequencies.txt", optional, "trip_id start_time end_time headway_secs", maxRows, maxTableBytes, (*reader).readFrequencies},
	{"stop_times.txt", required, "trip_id stop_sequence", maxStopTimes, maxStopTimesBytes, (*reader).readStopTimes},
	{"pathways.txt", dispensable, "from_stop_id to_stop_id", maxRows, maxTableBytes, (*reader).readPathways},
	{"transfers.txt", optional, "transfer_type", maxRows, maxTableBytes, (*reader).readTransfers},
}

func read(ctx context.Context, name string, files []file) (*Feed, error) {
	found, ignored, err := findTables(name, files)
	if err != nil {
		return nil, err
	}
	if found["calendar.txt"].open == nil && found["calendar_dates.txt"].open == nil {
		return nil, input.Errorf(name, 0, "has neither calendar.txt nor calendar_dates.txt")
	}
	r := &reader{
		Feed:       &Feed{Name: name, Zone: time.UTC, changes: map[transit.Link]transit.Seconds{}, withoutPosition: map[string]location{}},
		routeIndex: map[string]transit.RouteIndex{}, serviceIndex: map[string]int32{}, tripIndex: map[string]int32{}, boardingAreas: map[string]string{},
	}
	for _, folder := range ignored {
		r.defects.Add(name, 0, "holds another feed in %.100q, which is not read", folder)
	}
	r.isFlexible = found["locations.geojson"].open != nil || found["location_groups.txt"].open != nil
	for _, t := range tables {
		var err error
		if f, ok := found[t.name]; ok {
			err = r.readFile(ctx, f, t)
		} else if t.need == required {
			err = r.lacking(name, "has no "+t.name)
		}
		if t.need == dispensable && input.IsBad(err) {
			r.defects.Add("", 0, "%v; the rest of that table is not used", err)
		} else if err != nil {
			return nil, err
		}
	}
	r.trips = slices.DeleteFunc(r.trips, func(t tripRow) bool { return len(t.Calls) < 2 })
	if !r.hasZone {
		r.defects.Add(name, 0, "agency.txt gives no known time zone; UTC is used")
	}
	r.Warnings = r.defects.Warnings()
	if len(r.trips) == 0 {
		return nil, r.lacking(name, "has no trip with two calls or more"+r.PossibleCause())
	}
	return r.Feed, nil
}

// lacking returns the error for a file that lacks what a timetable needs, as a feed of on-demand service may.
func (r *reader) lacking(file, what string) error {
	if r.isFlexible {
		return input.Errorf(r.Name, 0, "has only on-demand service (GTFS-Flex), and no trip with fixed stops and times to regulate")
	}
	return input.Errorf(file, 0, "%s", what)
}

func (r *reader) readFile(ctx context.Context, f file, t table) error {
	name := strings.TrimSuffix(r.Name, "/") + "/" + input.Printable(f.path)
	if err := t.checkSize(ctx, name, f); err != nil {
		return err
	}
	content, err := f.open()
	if err != nil {
		return input.Unreadable(name, err)
	}
	defer content.Close()
	rows, err := input.NewTable(ctx, name, content, input.Format{Required: strings.Fields(t.columns), MaxRows: t.maxRows, MaxBytes: t.maxBytes, MayBeBlank: true})
	if err != nil {
		return err
	}
	if err := cmp.Or(t.read(r, rows), rows.Err()); err != nil {
		return err
	}
	if t.need == required && rows.Line == 0 {
		return r.lacking(name, "has no rows")
	}
	return nil
}

// warn counts a defect of the current row.
func (r *reader) warn(t *input.Table, format string, args ...any) {
	r.defects.Add(t.Name, t.Line, format, args...)
}

// lookUp finds the row's value in an index. It tries the raw bytes first, which
// allocates nothing, and then the value decoded to UTF-8.
func lookUp[V any](index map[string]V, t *input.Table, c input.Column) (V, bool) {
	v, ok := index[string(t.Bytes(c))]
	if !ok {
		v, ok = index[t.Text(c)]
	}
	return v, ok
}

func (r *reader) readAgency(t *input.Table) error {
	id, zoneName := t.Column("agency_id"), t.Column("agency_timezone")
	for t.Next() {
		r.agencies = append(r.agencies, t.Text(id))
		switch name := t.Text(zoneName); {
		case name == "" || name == "Local" || r.hasZone && name == r.Zone.String():
		case r.hasZone:
			r.warn(t, "the time zone %.60q is not the first agency's; GTFS allows one, so all times are taken to be in %s", name, r.Zone)
		default:
			if zone, err := time.LoadLocation(name); err == nil {
				r.Zone, r.hasZone = zone, true
			}
		}
	}
	return nil
}

var colourForm = regexp.MustCompile(`^[0-9A-Fa-f]{6}$`)

func (r *reader) readRoutes(t *input.Table) error {
	id, short, long := t.Column("route_id"), t.Column("route_short_name"), t.Column("route_long_name")
	kind, colour := t.Column("route_type"), t.Column("route_color")
	agency, continuous := t.Column("agency_id"), []input.Column{t.Column("continuous_pickup"), t.Column("continuous_drop_off")}
	for t.Next() {
		route := transit.Route{ID: t.Text(id), LongName: t.Text(long), Type: -1, Mode: transit.Other}
		if _, repeated := r.routeIndex[route.ID]; repeated {
			r.warn(t, "route %.60q is listed again; its first row is used", route.ID)
			continue
		}
		route.Agency = t.Text(agency)
		if len(r.agencies) == 1 {
			route.Agency = r.agencies[0]
		}
		r.noteContinuousStopping(t, continuous)
		route.Name = cmp.Or(t.Text(short), route.LongName, route.ID)
		if routeType, ok := wholeNumber(t.Bytes(kind)); ok {
			route.Type, route.Mode = routeType, modeOf(routeType)
		} else {
			r.warn(t, "route_type %.40q is not a number; the mode is taken as other", t.Text(kind))
		}
		if hex := strings.TrimPrefix(t.Text(colour), "#"); colourForm.MatchString(hex) {
			route.Colour = hex
		}
		r.routeIndex[route.ID] = transit.RouteIndex(len(r.Routes))
		r.Routes = append(r.Routes, route)
	}
	return nil
}

// modeOf knows the basic route types and the extended ones, which go by hundreds.
func modeOf(routeType int32) transit.Mode {
	if routeType >= 100 {
		routeType -= routeType % 100
	}
	switch routeType {
	case 3, 11, 200, 700, 800:
		return transit.Bus
	case 0, 5, 900:
		return transit.Tram
	case 1, 12, 400, 500, 600:
		return transit.Metro
	case 2, 100, 300:
		return transit.Rail
	}
	return transit.Other
}

func (r *reader) readTrips(t *input.Table) error {
	id, route, service := t.Column("trip_id"), t.Column("route_id"), t.Column("service_id")
	block, direction := t.Column("block_id"), t.Column("direction_id")
	shape := t.Column("shape_id")
	for t.Next() {
		trip := tripRow{Trip: Trip{ID: t.Text(id), Block: t.Text(block), Direction: t.Text(direction)}}
		if _, repeated := r.tripIndex[trip.ID]; repeated {
			r.warn(t, "trip %.60q is listed again; its first row is used", trip.ID)
			continue
		}
		trip.Shape, _ = lookUp(r.shapes, t, shape)
		var hasRoute, hasService bool
		trip.Route, hasRoute = lookUp(r.routeIndex, t, route)
		trip.service, hasService = lookUp(r.serviceIndex, t, service)
		r.tripIndex[trip.ID] = leftOut
		switch {
		case !hasRoute:
			r.warn(t, "route %.60q is not in routes.txt; the trip is left out", t.Text(route))
		case !hasService:
			r.warn(t, "service %.60q is in no calendar; the trip is left out", t.Text(service))
		default:
			r.tripIndex[trip.ID] = int32(len(r.trips))
			r.trips = append(r.trips, trip)
		}
	}
	return nil
}

// leftOut is the index of a trip whose defect has been counted already.
const leftOut = -1

// tripOf returns the trip that the current row names, or nil.
func (r *reader) tripOf(t *input.Table, id input.Column) *tripRow {
	i, ok := lookUp(r.tripIndex, t, id)
	if !ok {
		r.warn(t, "trip %.60q is not in trips.txt; its rows are left out", t.Text(id))
	}
	if !ok || i == leftOut {
		return nil
	}
	return &r.trips[i]
}

func (r *reader) readFrequencies(t *input.Table) error {
	id, start, end, headway := t.Column("trip_id"), t.Column("start_time"), t.Column("end_time"), t.Column("headway_secs")
	exact, total := t.Column("exact_times"), 0
	for t.Next() {
		trip := r.tripOf(t, id)
		if trip == nil {
			continue
		}
		trip.Frequency, trip.Block = true, ""
		every, ok := wholeNumber(t.Bytes(headway))
		p := period{clock(t.Bytes(start)), clock(t.Bytes(end)), transit.Seconds(every), r.optionalNumber(t, exact) == 1}
		if !ok || every == 0 || p.headway > transit.Forever || p.start < 0 || p.end <= p.start {
			r.warn(t, "a period needs a start, a later end and a positive headway; the row is left out")
			continue
		}
		total += p.trips()
		if total > maxFrequencyRuns {
			return t.Errorf("the frequencies stand for more trips than the limit of %d", maxFrequencyRuns)
		}
		trip.periods = append(trip.periods, p)
	}
	return nil
}

// noteContinuousStopping warns of a row that lets passengers on or off between stops.
func (r *reader) noteContinuousStopping(t *input.Table, columns []input.Column) {
	for _, c := range columns {
		if value := t.Bytes(c); len(value) > 0 && value[0] != '1' {
			r.warn(t, "stopping between stops (continuous_pickup, continuous_drop_off) is not modelled")
			return
		}
	}
}

// wholeNumber reads a number that is not negative. A spreadsheet may have given it a ".0".
func wholeNumber(b []byte) (int32, bool) {
	var n int64
	for i, c := range b {
		if c < '0' || c > '9' {
			return int32(n), i > 0 && slices.Contains([]string{".0", ",0", ".00", ",00"}, string(b[i:]))
		}
		n = n*10 + int64(c-'0')
		if n > math.MaxInt32 {
			return 0, false
		}
	}
	return int32(n), len(b) > 0
}

// optionalNumber reads a number whose column may be blank for 0.
func (r *reader) optionalNumber(t *input.Table, c input.Column) int32 {
	n, ok := wholeNumber(t.Bytes(c))
	if !ok && len(t.Bytes(c)) > 0 {
		r.warn(t, "%.40q is not a whole number; it is taken as 0", t.Text(c))
		return 0
	}
	return n
}
