package playbook

import (
	"cmp"
	"slices"

	"github.com/archipel/archipel/internal/transit"
)

// passing is a run at one of its own calls, with no plan.
type passing struct {
	run             int32
	call            int
	time, scheduled transit.Seconds
}

// departures returns those before the horizon, or up to some time after, by stop and in order.
func (d *draft) departures(after transit.Seconds) [][]passing {
	byStop := make([][]passing, len(d.Stops))
	for r := range d.Runs {
		times := d.baseline.Times[r]
		for i, c := range d.Runs[r].Calls {
			if i+1 < len(times) && times[i].Departure < d.End+after {
				byStop[c.Stop] = append(byStop[c.Stop], passing{int32(r), i, times[i].Departure, c.Departure})
			}
		}
	}
	for _, list := range byStop {
		slices.SortStableFunc(list, func(a, b passing) int { return cmp.Compare(a.time, b.time) })
	}
	return byStop
}

// evenOutHeadways holds a vehicle of a disturbed line that is much closer to the
// one ahead than to the one behind, for half the difference.
func evenOutHeadways(d *draft) {
	disturbed := map[transit.RouteIndex]bool{}
	for _, in := range d.Incidents {
		for _, route := range in.Routes {
			disturbed[route] = true
		}
	}
	for r := range d.Runs {
		if run := &d.Runs[r]; !run.IsSpare() && d.baseline.Times[r][0].Departure-run.Calls[0].Departure >= 2*transit.Minute {
			disturbed[run.Trip.Route] = true
		}
	}
	type hold struct {
		passing
		length transit.Seconds
	}
	var holds []hold
	for _, list := range d.departures(transit.CoolDown) {
		ahead := map[transit.RouteIndex][]passing{}
		for _, behind := range list {
			route := d.Runs[behind.run].Trip.Route
			if line := ahead[route]; len(line) > 0 && disturbed[route] {
				p, gapAhead := line[len(line)-1], line[len(line)-1].time-d.Now
				if len(line) > 1 {
					gapAhead = p.time - line[len(line)-2].time
				}
				if gapBehind := behind.time - p.time; gapBehind >= 2*gapAhead {
					holds = append(holds, hold{p, (gapBehind - gapAhead) / 2})
				}
			}
			ahead[route] = append(ahead[route], behind)
		}
	}
	slices.SortStableFunc(holds, func(a, b hold) int { return cmp.Compare(a.time, b.time) })
	for _, h := range holds {
		d.hold(h.run, h.call, int16(h.length/transit.Minute))
	}
}

// holdForConnections holds a vehicle that a late one of another line was
// scheduled to meet at a stop, and now just misses.
func holdForConnections(d *draft) {
	departures := d.departures(0)
	for r := range d.Runs {
		for i, c := range d.Runs[r].Calls {
			planned, ready := c.Arrival+transit.Minute, d.baseline.Times[r][i].Arrival+transit.Minute
			if ready == planned {
				continue
			}
			for _, p := range departures[c.Stop] {
				minutes := int16((ready - p.time + transit.Minute - 1) / transit.Minute)
				row := d.RowOf(p.run)
				if p.scheduled >= planned && row >= 0 && minutes <= d.Vehicle(row).Hold && d.Runs[p.run].Trip.Route != d.Runs[r].Trip.Route {
					d.hold(p.run, p.call, minutes)
				}
			}
		}
	}
}
