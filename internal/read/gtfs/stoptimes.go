package gtfs

import (
	"bytes"
	"cmp"
	"math"
	"slices"

	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/transit"
)

// What clock returns in place of a time of day.
const (
	blank      transit.Seconds = -1
	unreadable transit.Seconds = -2
)

const day = 24 * transit.Hour

// clock reads a time of day. A feed has millions, so HH:MM:SS and H:MM:SS have a fast path.
func clock(b []byte) transit.Seconds {
	n := len(b)
	if n == 0 {
		return blank
	}
	if (n == 7 || n == 8) && b[n-3] == ':' && b[n-6] == ':' {
		h10, h, m10, m, s10, s := byte(0), b[n-7]-'0', b[n-5]-'0', b[n-4]-'0', b[n-2]-'0', b[n-1]-'0'
		if n == 8 {
			h10 = b[0] - '0'
		}
		if max(h10, h, m, s) <= 9 && max(m10, s10) <= 5 {
			return transit.Seconds(h10*10+h)*transit.Hour + transit.Seconds(m10*10+m)*transit.Minute + transit.Seconds(s10*10+s)
		}
	}
	if t, err := input.Clock(string(b)); err == nil {
		return t
	}
	return unreadable
}

type callColumns struct {
	stop, sequence, arrival, departure, pickup, dropOff input.Column
	// These have only the columns that the table has.
	flexible, continuous []input.Column
}

// present returns those of some columns that a table has.
func present(t *input.Table, names ...string) (columns []input.Column) {
	for _, name := range names {
		if c := t.Column(name); c >= 0 {
			columns = append(columns, c)
		}
	}
	return columns
}

func hasAny(t *input.Table, columns []input.Column) bool {
	return slices.ContainsFunc(columns, func(c input.Column) bool { return len(t.Bytes(c)) > 0 })
}

func (r *reader) readStopTimes(t *input.Table) error {
	id := t.Column("trip_id")
	columns := callColumns{
		t.Column("stop_id"), t.Column("stop_sequence"), t.Column("arrival_time"), t.Column("departure_time"),
		t.Column("pickup_type"), t.Column("drop_off_type"),
		present(t, "location_id", "location_group_id", "start_pickup_drop_off_window", "end_pickup_drop_off_window"),
		present(t, "continuous_pickup", "continuous_drop_off"),
	}
	if columns.stop < 0 && columns.flexible == nil && id >= 0 {
		return input.Errorf(t.Name, 1, "the header lacks stop_id")
	}
	// A trip's rows mostly stand together: gathering them saves a look-up for
	// each, and gives the trip a slice of just the right size.
	var (
		trip     *tripRow
		tripID   []byte
		gathered []Call
	)
	flush := func() {
		if trip != nil {
			trip.Calls, gathered = append(trip.Calls, gathered...), gathered[:0]
		}
	}
	for t.Next() {
		if tripID == nil || !bytes.Equal(tripID, t.Bytes(id)) {
			flush()
			trip, tripID = r.tripOf(t, id), append(tripID[:0], t.Bytes(id)...)
		}
		if trip == nil {
			continue
		}
		trip.line = cmp.Or(trip.line, int32(t.Line))
		if call, ok := r.readCall(t, &columns); ok {
			gathered = append(gathered, call)
		}
		if len(trip.Calls)+len(gathered) > maxTripCalls {
			return t.Errorf("trip %.60q has more calls than the limit of %d", trip.ID, maxTripCalls)
		}
	}
	flush()
	for i := 0; i < len(r.trips) && t.Err() == nil; i++ {
		r.repair(t.Name, &r.trips[i])
	}
	return nil
}

func (r *reader) readCall(t *input.Table, c *callColumns) (call Call, ok bool) {
	if hasAny(t, c.flexible) && len(t.Bytes(c.arrival))+len(t.Bytes(c.departure)) == 0 {
		r.isFlexible = true
		r.warn(t, "on-demand service (GTFS-Flex) is not modelled; the call is left out")
		return call, false
	}
	r.noteContinuousStopping(t, c.continuous)
	call.Stop, ok = lookUp(r.names.byID, t, c.stop)
	if !ok {
		if id := t.Text(c.stop); r.withoutPosition[id].line == 0 {
			r.warn(t, "stop %.60q is not in stops.txt; the call is left out", id)
		}
		return call, false
	}
	call.Sequence, ok = wholeNumber(t.Bytes(c.sequence))
	if !ok || call.Sequence > math.MaxInt32-maxTripCalls {
		r.warn(t, "stop_sequence %.40q is not a whole number; the call is left out", t.Text(c.sequence))
		return call, false
	}
	call.Arrival, call.Departure = clock(t.Bytes(c.arrival)), clock(t.Bytes(c.departure))
	if call.Arrival == unreadable || call.Departure == unreadable {
		r.warn(t, "%.40q or %.40q is not a time of day; it is taken as blank", t.Text(c.arrival), t.Text(c.departure))
	}
	if call.Arrival < 0 {
		call.Arrival = call.Departure
	} else if call.Departure < 0 {
		call.Departure = call.Arrival
	}
	const none, byPhone = 1, 2 // values of pickup_type and drop_off_type
	pickup, dropOff := r.optionalNumber(t, c.pickup), r.optionalNumber(t, c.dropOff)
	call.NoBoard, call.NoAlight = pickup == none, dropOff == none
	if pickup == byPhone || dropOff == byPhone {
		r.warn(t, "a call that must be booked by phone is taken as a regular one")
	}
	return call, true
}
