package gtfs

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/transit"
)

// boardingArea is the location_type of a part of a platform.
const boardingArea = 4

var nowhere = transit.Position{Lat: math.NaN()}

func hasPosition(s transit.Stop) bool { return !math.IsNaN(s.Lat) }

func (r *reader) readStops(t *input.Table) error {
	id, name, parent, kind := t.Column("stop_id"), t.Column("stop_name"), t.Column("parent_station"), t.Column("location_type")
	lat, lon, platform := t.Column("stop_lat"), t.Column("stop_lon"), t.Column("platform_code")
	lines := map[string]int{}
	for t.Next() {
		stop := transit.Stop{ID: t.Text(id), Parent: t.Text(parent), PlatformCode: t.Text(platform), Position: position(t.Text(lat), t.Text(lon))}
		if lines[stop.ID] != 0 || stop.ID == "" {
			r.warn(t, "stop_id %.60q is blank or listed again; the row is left out", stop.ID)
			continue
		}
		if input.InUnknownEncoding(t.Bytes(name)) {
			r.warn(t, "the name %.60q is in an unknown encoding; save the file as UTF-8", t.Text(name))
		}
		locationType := r.optionalNumber(t, kind)
		stop.Name, stop.Kind = cmp.Or(t.Text(name), stop.ID), transit.StopKind(min(locationType, int32(transit.Passage)))
		if locationType == boardingArea {
			r.boardingAreas[stop.ID] = stop.Parent
		}
		lines[stop.ID] = t.Line
		r.Stops = append(r.Stops, stop)
	}
	dropZeroPositions(r.Stops)
	fillMissingPositions(r.Stops)
	r.Stops = slices.DeleteFunc(r.Stops, func(s transit.Stop) bool {
		if !hasPosition(s) && s.Kind == transit.Platform {
			r.defects.Add(t.Name, lines[s.ID], "stop %.60q has no valid position; it is left out, with its calls", s.ID)
			r.withoutPosition[s.ID], r.withoutPosition[s.Name] = location{t.Name, lines[s.ID]}, location{t.Name, lines[s.ID]}
		}
		return !hasPosition(s)
	})
	r.names = indexNames(r.Stops)
	return nil
}

func position(lat, lon string) transit.Position {
	north, errLat := strconv.ParseFloat(strings.Replace(lat, ",", ".", 1), 64)
	east, errLon := strconv.ParseFloat(strings.Replace(lon, ",", ".", 1), 64)
	if errLat == nil && errLon == nil && math.Abs(north) <= 90 && math.Abs(east) <= 180 {
		return transit.Position{Lat: north, Lon: east}
	}
	return nowhere
}

// dropZeroPositions treats the position 0, 0 as unknown, unless other stops lie within a degree of it.
func dropZeroPositions(stops []transit.Stop) {
	var zero transit.Position
	if slices.ContainsFunc(stops, func(s transit.Stop) bool { return s.Position != zero && math.Abs(s.Lat) < 1 && math.Abs(s.Lon) < 1 }) {
		return
	}
	for i := range stops {
		if stops[i].Position == zero {
			stops[i].Position = nowhere
		}
	}
}

// fillMissingPositions puts a station that has no position at its first platform,
// and a platform that has none at its station.
func fillMissingPositions(stops []transit.Stop) {
	stations := map[string]transit.Position{}
	for _, s := range slices.Backward(stops) {
		if hasPosition(s) && s.Kind == transit.Platform && s.Parent != "" {
			stations[s.Parent] = s.Position
		}
	}
	for _, s := range stops {
		if hasPosition(s) && s.Kind == transit.Station {
			stations[s.ID] = s.Position
		}
	}
	for i, s := range stops {
		if at, ok := stations[cmp.Or(s.Parent, s.ID)]; ok && !hasPosition(s) && s.Kind != transit.Passage {
			stops[i].Position = at
		}
	}
}
