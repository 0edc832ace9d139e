// Package demand says who travels where: from a table, or else by an estimate
// from the timetable.
package demand

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/archipel/archipel/internal/read/gtfs"
	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/transit"
)

// The limits of demand.
const (
	MaxFlows   = 2_000_000
	MaxPerHour = 10_000_000    // of one row
	maxTotal   = 1_000_000_000 // an hour, of all rows
)

// Flow is a steady stream of passengers from Start up to, not at, End.
type Flow struct {
	Origin, Destination transit.StopIndex
	Start, End          transit.Seconds // -transit.Forever and transit.Forever where there is none
	PerHour             float64
}

var format = input.Format{Required: []string{"origin", "destination", "per_hour"}, MaxRows: MaxFlows, MaxBytes: 256 << 20}

// reader turns the rows of a table into flows.
type reader struct {
	*input.Table
	feed  *gtfs.Feed
	stops map[string]transit.StopIndex // by the name that the table gives them

	origin, destination, perHour, start, end input.Column

	defects input.Defects
}

// row is a flow whose rate is still text. Rates are parsed last, once the whole
// table has shown which decimal mark it uses.
type row struct {
	flow Flow
	rate string
	line int
}

// Read reads a table of origin, destination and per_hour, which may also have
// start and end. Repeated pairs are summed, and those with no passengers left out.
func Read(ctx context.Context, name string, content io.Reader, feed *gtfs.Feed) (flows []Flow, warnings []string, err error) {
	t, err := input.NewTable(ctx, name, content, format)
	if err != nil {
		return nil, nil, err
	}
	r := reader{
		Table: t, feed: feed, stops: map[string]transit.StopIndex{},
		origin: t.Column("origin"), destination: t.Column("destination"), perHour: t.Column("per_hour"),
		start: firstColumn(t, startNames), end: firstColumn(t, endNames),
	}
	var rows []row
	notation := input.Notation{Semicolons: t.Delimiter == ';'}
	for t.Next() {
		flow, err := r.flow()
		if err != nil && r.passesOver(len(rows) == 0) {
			continue
		}
		if err != nil {
			return nil, nil, t.Errorf("%w", err)
		}
		if len(rows) == 0 {
			r.warnOfLookAlikes()
		}
		rows = append(rows, row{flow, t.Text(r.perHour), t.Line})
		notation.Learn(rows[len(rows)-1].rate)
	}
	if t.Err() != nil {
		return nil, nil, t.Err()
	}
	flows, err = sum(name, rows, notation)
	return flows, r.defects.Warnings(), err
}

func (r *reader) flow() (f Flow, err error) {
	if r.Overflows() {
		return f, fmt.Errorf("the row has more values than the header; put quotes round a value with a comma")
	}
	f.Origin, err = r.stop(r.origin)
	if err != nil {
		return f, fmt.Errorf("origin: %w", err)
	}
	f.Destination, err = r.stop(r.destination)
	if err != nil {
		return f, fmt.Errorf("destination: %w", err)
	}
	f.Start, err = r.clock(r.start, -transit.Forever)
	if err != nil {
		return f, fmt.Errorf("start: %w", err)
	}
	f.End, err = r.clock(r.end, transit.Forever)
	if err != nil {
		return f, fmt.Errorf("end: %w", err)
	}
	if input.RunsOvernight(f.Start, f.End) {
		f.End += 24 * transit.Hour
	}
	if f.End < f.Start {
		return f, fmt.Errorf("the end, %v, is before the start, %v; for the next day, write %v", f.End, f.Start, f.End+24*transit.Hour)
	}
	return f, nil
}

func (r *reader) clock(c input.Column, otherwise transit.Seconds) (transit.Seconds, error) {
	if len(r.Bytes(c)) == 0 {
		return otherwise, nil
	}
	return input.Clock(r.Text(c))
}

// stop finds the stop with an id, or else the middle of the place with a name.
func (r *reader) stop(c input.Column) (transit.StopIndex, error) {
	if stop, ok := r.stops[string(r.Bytes(c))]; ok {
		return stop, nil
	}
	stop, ok := r.feed.Stop(r.Text(c))
	if !ok {
		place, err := r.feed.OnePlace(r.Text(c))
		if err != nil {
			return 0, err
		}
		stop = middle(r.feed.Stops, place)
	}
	r.stops[string(r.Bytes(c))] = stop
	return stop, nil
}

// middle returns a place's station, or else its stop nearest to its centre.
func middle(stops []transit.Stop, place []transit.StopIndex) transit.StopIndex {
	var centre transit.Position
	for _, s := range place {
		if stops[s].Kind == transit.Station {
			return s
		}
		centre.Lat += stops[s].Lat / float64(len(place))
		centre.Lon += stops[s].Lon / float64(len(place))
	}
	return slices.MinFunc(place, func(a, b transit.StopIndex) int { return int(stops[a].To(centre) - stops[b].To(centre)) })
}

func sum(name string, rows []row, notation input.Notation) ([]Flow, error) {
	var flows []Flow
	total := 0.0
	index := make(map[Flow]int32, len(rows)) // by flow with no rate
	for _, r := range rows {
		rate, err := notation.Number(r.rate)
		switch {
		case err != nil:
			return nil, input.Errorf(name, r.line, "per_hour: %w", err)
		case rate < 0:
			return nil, input.Errorf(name, r.line, "per_hour may not be negative, as %.40s is", r.rate)
		case rate > MaxPerHour:
			return nil, input.Errorf(name, r.line, "per_hour is more than the limit of %d", MaxPerHour)
		case total+rate > maxTotal:
			return nil, input.Errorf(name, r.line, "the rates add up to more than the limit of %d an hour", maxTotal)
		case rate == 0:
			continue
		}
		total += rate
		i, seen := index[r.flow]
		if !seen {
			i = int32(len(flows))
			index[r.flow], flows = i, append(flows, r.flow)
		}
		flows[i].PerHour += rate
	}
	return flows, nil
}
