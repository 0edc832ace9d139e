package report

import (
	"math"
	"slices"

	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/transit"
)

// drawings is the data from which the page's scripts draw. Its form may change freely,
// since each page embeds the scripts that read it.
type drawings struct {
	Now       transit.Seconds `json:"now"`
	Until     transit.Seconds `json:"until"` // the right edge of the diagrams
	Gain      float64         `json:"gain"`
	Estimated bool            `json:"estimated"`

	Places    []place    `json:"places,omitempty"`
	Lines     []line     `json:"lines,omitempty"`
	Incidents []incident `json:"incidents,omitempty"`
	Effects   []effect   `json:"effects,omitempty"`
	Diagrams  []*diagram `json:"diagrams,omitempty"`
	Trips     []trip     `json:"trips,omitempty"`  // as in the plan
	Marks     []mark     `json:"marks,omitempty"`  // one for each instruction
	Orders    [][]int    `json:"orders,omitempty"` // the marks of each order
	OrderWays []orderWay `json:"orderWays,omitempty"`
	Islands   []curve    `json:"islands,omitempty"`
	Backdrop  *backdrop  `json:"backdrop,omitempty"`
	ways
}

// trip is a run with instructions.
type trip struct {
	Path    []placeIndex `json:"path"`
	Detours []link       `json:"detours,omitempty"` // the links of Path that it would not have driven
	Spare   bool         `json:"spare,omitempty"`
	Diagram int          `json:"diagram"`
	Trace   trace        `json:"trace,omitempty"`

	heights map[call]transit.Metres // of its calls, on its diagram
}

// call identifies a visit apart from its times.
type call struct {
	stop     transit.StopIndex
	sequence int32
}

// mark is where an instruction acts.
type mark struct {
	Kind   plan.Kind       `json:"kind"`
	Trip   int             `json:"trip"`
	Place  placeIndex      `json:"place"`
	Time   transit.Seconds `json:"time"`
	Height transit.Metres  `json:"height"`
}

// curve is the gain of one island over time.
type curve struct {
	Name    string   `json:"name"`
	Samples []sample `json:"samples"`
}

type sample struct {
	Seconds  float64 `json:"seconds"`
	Gain     float64 `json:"gain"`
	Migrated bool    `json:"migrated,omitempty"`
}

func newDrawings(o *plan.Outcome, places *places) drawings {
	const pastHorizon = 15 * transit.Minute // that the diagrams show
	ways := newWays(places)
	d := drawings{
		ways: ways, Now: o.Now, Until: o.End + pastHorizon, Gain: o.Plan.Gain, Estimated: o.Plan.DemandEstimated,
		Incidents: newIncidents(o, places), Lines: newLines(o, ways), Effects: places.effects(), Islands: newCurves(o.History),
	}
	runs := instructedRuns(o)
	for _, run := range runs {
		d.Trips = append(d.Trips, trip{Path: places.along(run.Itinerary()), Detours: ways.detours(run.Regulated), Spare: run.Vehicle != ""})
	}
	d.addDiagrams(o, places)
	for _, in := range o.Plan.Instructions {
		d.Marks = append(d.Marks, d.newMark(in, runs[in.Trip], places))
	}
	for i, order := range o.Plan.Orders {
		d.Orders, d.OrderWays = append(d.Orders, order.Instructions), append(d.OrderWays, ways.ofOrder(order.Kind, o.Orders[i]))
	}
	d.Places, d.Backdrop = places.list, newBackdrop(o.Atlas.Streets(), places)
	return d
}

// newMark finds the call that an instruction is about: of those at its stop, the nearest in time.
func (d *drawings) newMark(in plan.Instruction, run *plan.Run, places *places) mark {
	visits := run.Itinerary()
	if in.Kind == plan.Skip {
		visits = run.Baseline
	}
	when, _ := input.Clock(in.Time)
	distance := func(v plan.Visit) transit.Seconds {
		if places.outcome.Stops[v.Stop].ID != in.StopID {
			return transit.Forever
		}
		return max(v.Arrival-when, when-v.Departure, 0)
	}
	v := slices.MinFunc(visits, func(a, b plan.Visit) int { return int(distance(a) - distance(b)) })
	m := mark{Kind: in.Kind, Trip: in.Trip, Place: places.of(v.Stop), Time: v.Departure, Height: d.Trips[in.Trip].heights[call{v.Stop, v.Sequence}]}
	if in.Kind == plan.Skip {
		m.Time = d.Trips[in.Trip].Trace.passes(m.Height, m.Time)
	}
	return m
}

func newCurves(history []plan.Sample) []curve {
	var islands []curve
	indexOf := map[string]int{}
	for _, s := range history {
		if _, known := indexOf[s.Island]; !known {
			indexOf[s.Island], islands = len(islands), append(islands, curve{Name: s.Island})
		}
		is := &islands[indexOf[s.Island]]
		is.Samples = append(is.Samples, sample{math.Round(s.Seconds*1000) / 1000, math.Round(s.Gain), s.Migrated})
	}
	return islands
}
