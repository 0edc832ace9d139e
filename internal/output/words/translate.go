package words

import (
	"cmp"
	"slices"

	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/plan"
)

// Translate returns a copy of a described outcome, described in another language. Of what
// cannot be said again, it keeps the words: warnings about input, and withdrawn
// instructions that can no longer be carried out.
func Translate(o *plan.Outcome, l language.Language) *plan.Outcome {
	t := withOwnTexts(o, l)
	Describe(t)
	t.Plan.Warnings = o.Plan.WarningsIn(l)
	t.Plan.DerivedFlexibility = cmp.Or(o.DerivedTexts.In(l), o.Plan.DerivedFlexibility)
	t.Incidents, t.Plan.Incidents = slices.Clone(o.Incidents), nil
	for i, in := range o.Incidents {
		t.Incidents[i].Text = cmp.Or(in.Texts.In(l), in.Text)
		t.Plan.Incidents = append(t.Plan.Incidents, t.Incidents[i].Text)
	}
	t.Plan.Withdrawn = slices.Clone(o.Plan.Withdrawn)
	if o.Earlier != nil {
		reword(t.Plan.Withdrawn, o.Earlier.Plan.Instructions, t.Earlier.Plan.Instructions)
	}
	return t
}

// reword translates those withdrawn instructions that are in a list, given its translation.
func reword(withdrawn []plan.GivenInstruction, list, translated []plan.Instruction) {
	type wording struct{ vehicle, action string }
	indexOf := map[wording]int{}
	for i, in := range list {
		indexOf[wording{in.Vehicle, in.Action}] = i
	}
	for k, w := range withdrawn {
		if i, found := indexOf[wording{w.Vehicle, w.Action}]; found {
			withdrawn[k].Vehicle, withdrawn[k].Action = translated[i].Vehicle, translated[i].Action
		}
	}
}

// Supersede is the outcome's own Supersede, for instructions that may have been given in another language.
func Supersede(o *plan.Outcome, given plan.GivenInstructions) {
	if len(given.List) == 0 || given.Language.String() == o.Language.String() {
		o.Supersede(given)
		return
	}
	asGiven := Translate(o, given.Language)
	asGiven.Supersede(given)
	o.Plan.Withdrawn = Translate(asGiven, o.Language).Plan.Withdrawn
}
