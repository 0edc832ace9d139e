package report

import (
	"github.com/archipel/archipel/internal/plan"
)

// instructionList is the plan vehicle by vehicle.
type instructionList struct {
	Shortlist []instructionRow // in time order
	Vehicles  []vehicle        // in the order of their first instructions
}

type vehicle struct {
	Name string
	Line badge
	Rows []instructionRow
}

// instructionRow is an instruction in that list.
type instructionRow struct {
	Index       int // in the plan
	Clock       string
	Vehicle     string
	Line        badge
	Action      string
	Worth       string
	Given       bool
	Shortlisted bool
}

func newInstructionList(o *plan.Outcome) instructionList {
	var s instructionList
	rows, indexOf := newInstructionRows(o), map[string]int{}
	for _, row := range rows {
		if row.Shortlisted {
			s.Shortlist = append(s.Shortlist, row)
		}
		v, known := indexOf[row.Vehicle]
		if !known {
			v = len(s.Vehicles)
			indexOf[row.Vehicle], s.Vehicles = v, append(s.Vehicles, vehicle{Name: row.Vehicle, Line: row.Line})
		}
		s.Vehicles[v].Rows = append(s.Vehicles[v].Rows, row)
	}
	return s
}

func newInstructionRows(o *plan.Outcome) []instructionRow {
	rows, runs := make([]instructionRow, len(o.Plan.Instructions)), instructedRuns(o)
	for i, in := range o.Plan.Instructions {
		rows[i] = instructionRow{Index: i, Clock: plan.Clock(o.Language, in.Time), Vehicle: in.Vehicle, Line: badgeOf(o, runs[in.Trip]), Action: in.Action, Worth: worth(o.Language, in.Worth), Given: in.Given}
	}
	if list := o.Plan.Shortlist; list != nil {
		for _, i := range list.Instructions {
			rows[i].Shortlisted = true
		}
	}
	return rows
}

// instructedRuns returns the run of each of the plan's trips.
func instructedRuns(o *plan.Outcome) []*plan.Run {
	runs := make([]*plan.Run, len(o.Plan.Trips))
	for i := range o.Runs {
		if run := &o.Runs[i]; run.Trip >= 0 {
			runs[run.Trip] = run
		}
	}
	return runs
}
