package sketch

import (
	"slices"

	"github.com/archipel/archipel/internal/model/assign/lanes"
	"github.com/archipel/archipel/internal/model/timetable"
	"github.com/archipel/archipel/internal/transit"
	"github.com/archipel/archipel/island"
)

// Sketch estimates the gains of one plan after another. It is not safe for concurrent use.
type Sketch struct {
	model   *Model
	players []*player // by district
	// played has what some services have won, so that a district is played again only when its own change.
	played map[playing]float64

	// The last plan, and what is known of it.
	plan   island.Individual
	clock  *timetable.Clock
	harm   *harm
	harmed float64
	hashes []uint64 // of each district's services

	visits []timetable.Visit
	rows   []int
}

// playing is one district's services on one day.
type playing struct {
	services uint64
	day      int
}

// mostPlayings bounds what a Sketch remembers.
const mostPlayings = 1 << 14

// NewSketch returns a sketch of the model's problem.
func (m *Model) NewSketch() *Sketch {
	p := m.problem
	s := &Sketch{
		model: m, played: map[playing]float64{}, hashes: make([]uint64, len(m.districts)),
		plan: slices.Clone(p.Idle()), clock: timetable.NewClock(&p.Timetable), harm: m.newHarm(),
	}
	end := p.End - p.Now + transit.CoolDown
	steps := int(end / outlookStep)
	for _, d := range m.districts {
		s.players = append(s.players, &player{events: newCalendar(end), services: &services{
			district: d, model: m, atHub: make([][]int32, len(d.hubs)), steps: steps,
			leaving: make([]lanes.Costs, len(d.hubs)*d.blocks), outlook: make([]lanes.Costs, len(d.hubs)*steps*d.blocks),
		}})
	}
	return s
}

// SetLenient says whether those who give up on a service are taken to have foreseen that, and so to lose nothing.
//
// A few buses across a closure draw more people than they can carry, and do harm where many do good.
// A lenient sketch has no such trough: each bus wins what it carries.
func (s *Sketch) SetLenient(lenient bool) {
	clear(s.played)
	for _, p := range s.players {
		p.lenient = lenient
	}
}

// Gain returns about what a plan wins on one of the Days, in passenger-minutes and before the
// cost of its instructions. The plan breaks no rule. It takes the less work, the closer the plan is to the last.
func (s *Sketch) Gain(x island.Individual, day int) float64 {
	s.follow(x)
	gain := -s.harmed * s.model.days[0][day]().traffic.Volume
	for district, p := range s.players {
		key := playing{s.hashes[district], day}
		won, known := s.played[key]
		if !known {
			if len(s.played) >= mostPlayings {
				clear(s.played)
			}
			won = p.play(s.model.days[district][day]())
			s.played[key] = won
		}
		gain += won
	}
	return gain / float64(transit.Minute)
}

// follow times a plan, works out its harm, and lists its services.
func (s *Sketch) follow(x island.Individual) {
	if slices.Equal(x, s.plan) {
		return
	}
	p := s.model.problem
	for r, row := range x {
		if !row.Equal(s.plan[r]) {
			s.visits = p.Vehicle(r).AppendVisits(s.visits[:0], row)
			s.clock.Set(p.Rows[r].RunIndex, s.visits)
		}
	}
	copy(s.plan, x)
	for _, run := range s.clock.Update() {
		s.harm.retime(run, s.clock.Times[run], s.clock.Itinerary(run))
	}
	s.harmed = s.harm.total()
	for district, pl := range s.players {
		s.rows = s.rows[:0]
		for _, r := range pl.district.rows {
			if x[r] != p.Idle()[r] {
				s.rows = append(s.rows, r)
			}
		}
		pl.follow(s.clock, s.rows)
		s.hashes[district] = pl.hash()
	}
}
