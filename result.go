package archipel

import (
	"time"

	"github.com/archipel/archipel/internal/output"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/search/cores"
)

// Result is a plan, with all that it takes to publish it.
type Result struct {
	Plan *Plan
	// History is how each island's best gain rose, in time order. Evaluate leaves it empty.
	History []Sample

	outcome *plan.Outcome
	timing  *timing // nil if there was no deadline
}

func newResult(o *plan.Outcome) *Result { return &Result{Plan: o.Plan, History: o.History, outcome: o} }

// Summary returns the plan as the command prints it. It is safe for a terminal.
func (r *Result) Summary() string { return output.Summary(r.Plan) }

// File is one of a result's files: its Name, and its Data.
type File = output.File

// Files returns the files that Write writes, plan.json last. If making them for the first
// time takes a plan from Solve past its deadline, that is added to the plan's lateness.
func (r *Result) Files() ([]File, error) {
	if r.timing == nil {
		return output.Render(r.outcome)
	}
	defer cores.Claim(r, 1)()
	began := time.Now()
	return output.RenderThen(r.outcome, func() {
		r.timing.filesMade.Do(func() { r.timing.noteLateness(r.outcome.Plan, time.Since(began)) })
	})
}

// Write puts plan.json, the report, the tables and the realtime feeds in a folder,
// which it makes if need be. Each file is replaced whole or not at all.
func (r *Result) Write(dir string) error {
	files, err := r.Files()
	if err != nil {
		return err
	}
	return output.Write(dir, files)
}
