package sketch

import (
	"math/rand/v2"
	"sync"

	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/model/traffic"
)

// Days is how many days a Model has.
const Days = 8 * traffic.Cycle

// Model is what all sketches of one problem share. It is safe for concurrent use.
type Model struct {
	problem   *problem.Problem
	division  division
	districts []*district
	days      [][Days]func() *day // by district; each is drawn when it is first needed

	// These are kept from the survey.
	calls []call
	first []int32
	usage []usage
}

// Suits reports whether a problem has any hub. A sketch is of no use without one.
func Suits(p *problem.Problem) bool {
	for row := range p.Rows {
		if len(p.Vehicle(row).Extra) > 0 {
			return p.Network().Blocks() > 0
		}
	}
	return false
}

// New surveys a problem that it suits. The seed picks the days.
func New(p *problem.Problem, seed uint64) *Model {
	s, chance := newSurvey(p), traffic.New(p.Street)
	m := &Model{problem: p, division: divide(p), calls: s.calls, first: s.first, usage: s.usage}
	rows := make([][]int, m.division.districts)
	for row, of := range m.division.ofRow {
		rows[of] = append(rows[of], row)
	}
	for _, some := range rows {
		d := s.newDistrict(some)
		var days [Days]func() *day
		for number := range days {
			days[number] = sync.OnceValue(func() *day { return d.draw(chance.Day(seed, number), rand.New(rand.NewPCG(seed, uint64(number)))) })
		}
		m.districts, m.days = append(m.districts, d), append(m.days, days)
	}
	return m
}

// Districts returns how many districts there are. They are numbered from 0.
func (m *Model) Districts() int { return len(m.districts) }

// DistrictOf returns the district of one of the problem's rows. All runs of a route have the same.
func (m *Model) DistrictOf(row int) int { return m.division.ofRow[row] }

// Riders returns how many, with no plan, board or alight at a row's own cell, and how many are on board as it is left.
func (m *Model) Riders(row, cell int) (boarded, alighted, leaving float64) {
	v := m.problem.Vehicle(row)
	call := m.first[v.RunIndex] + 1 + int32(v.Slot(cell))
	if call >= m.first[v.RunIndex+1] {
		return 0, 0, 0
	}
	u := &m.usage[call]
	return float64(u.boarded), float64(u.alighted), float64(u.leaving)
}
