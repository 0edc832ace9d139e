package incidents

import (
	"context"
	"slices"

	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/output/words"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/server/jobs"
)

// vehicleReturn says how one vehicle, or one line, returns to normal.
type vehicleReturn struct {
	Subject language.Text `json:"subject"`
	Action  language.Text `json:"action"`
}

// returns says how the vehicles of some orders in force return to normal, if those are withdrawn now.
func (p *present) returns(r *record, withdrawn []*order) []vehicleReturn {
	var numbers []int
	var terms []plan.Terms
	for _, o := range withdrawn {
		numbers, terms = append(numbers, o.Number), append(terms, p.termsOf(o))
	}
	if len(withdrawn) == len(r.inState(Sent)) {
		terms = append(terms, p.finishing)
	}
	return p.returnsBetween(p.sent(r), p.sent(r, numbers...), terms)
}

// returnsBetween says how the vehicles of some terms return to normal, when one arrangement takes the place of another.
func (p *present) returnsBetween(old, next *arrangement, terms []plan.Terms) (list []vehicleReturn) {
	before, after := p.describe(old).Outcome, p.describe(next).Outcome
	for _, l := range language.All() {
		for i, said := range words.Returns(l, terms, before, after) {
			if i == len(list) {
				list = append(list, vehicleReturn{language.Text{}, language.Text{}})
			}
			list[i].Subject[l], list[i].Action[l] = said.Subject, said.Action
		}
	}
	return list
}

// End ends an incident: its disturbances are over, and every order is withdrawn.
func (in *Incident) End(ctx context.Context, a Act) error {
	var job string
	err := in.change(ctx, a, func(t *turn) error {
		if err := t.requireAllSeen(); err != nil {
			return err
		}
		if s := t.searchUnderWay(); s != nil {
			job, s.State, s.Error = s.Job, jobs.Failed, "the incident was ended"
		}
		t.end()
		return nil
	})
	if err == nil {
		in.desk.stopJob(job)
	}
	return err
}

// Returns says how each vehicle would return to normal if the incident were ended now.
func (in *Incident) Returns(ctx context.Context, l language.Language) ([]Said, error) {
	r, err := in.take(ctx, Act{}, false, func(t *turn) error {
		if t.Ended == nil {
			t.end()
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return returnsIn(r.Returns, r.spoken(l)), nil
}

// end never fails: an incident that has been left open for days, and can no longer be compiled, has no vehicle left to tell.
func (t *turn) end() {
	sent := inSendingOrder(t.inState(Sent))
	p, err := t.see()
	if err == nil {
		t.Returns = append(p.reopenings(), p.returns(t.record, sent)...)
	}
	t.note("ended", 0, nil)
	t.act.Note = "" // it is the ending's, and not each order's
	for _, o := range slices.Concat(sent, t.inState(Proposed)) {
		t.mark(o, Withdrawn)
	}
	if err == nil {
		t.recordSent(p)
	}
	t.Ended, t.present = new(t.now), nil // whose disturbances are now over
}

// reopenings says which lines and stops are back in service.
func (p *present) reopenings() (list []vehicleReturn) {
	for _, in := range p.problem.Incidents {
		var names []string
		for _, stop := range in.Stops {
			if name := p.problem.Stops[stop].Name; in.Kind == "stop_closure" && !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
		say := func(subject, action string, pairs ...string) {
			list = append(list, vehicleReturn{
				language.Each(func(l language.Language) string { return l.Say(subject, pairs...) }),
				language.Each(func(l language.Language) string { return l.Say(action, pairs...) }),
			})
		}
		for _, name := range names {
			say("return.all_lines", "return.call_again", "stop", name)
		}
		for _, route := range in.Routes {
			if in.Kind == "closure" || in.Kind == "road_closure" {
				say("return.whole_line", "return.run_through", "line", p.problem.Routes[route].Name)
			}
		}
	}
	return list
}
