package incidents

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"time"

	"github.com/archipel/archipel/internal/cluster/memory"
	"github.com/archipel/archipel/internal/cluster/node"
	"github.com/archipel/archipel/internal/guard"
	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/model/footprint"
	"github.com/archipel/archipel/internal/model/orders"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/server/jobs"
	"github.com/archipel/archipel/internal/server/networks"
	"github.com/archipel/archipel/internal/server/refusal"
	"github.com/archipel/archipel/internal/transit"
)

// search is one time that a plan was asked for.
type search struct {
	Number  int             `json:"number"`
	Job     string          `json:"job,omitempty"`
	Version int             `json:"version"` // of the incident that it is for
	At      transit.Seconds `json:"at"`
	State   jobs.State      `json:"state"` // searching, done or failed

	Error    string   `json:"error,omitempty"`
	Warnings []string `json:"warnings,omitempty"`
	Changes  Changes  `json:"changes"`
}

// Changes counts what a search did to the proposals.
type Changes struct {
	New     int `json:"new"`
	Changed int `json:"changed"`
	Dropped int `json:"dropped"`
}

func (r *record) searchUnderWay() *search {
	if n := len(r.Searches); n > 0 && r.Searches[n-1].State == jobs.Searching {
		return &r.Searches[n-1]
	}
	return nil
}

// Planning asks for a plan.
type Planning struct {
	Act
	TimeLimitSeconds float64 `json:"time_limit_seconds"` // 0 for the coordinator's
}

// Plan starts a search. It keeps the sent orders, repeats no refused one, and its result takes the place of the proposals.
func (in *Incident) Plan(ctx context.Context, p Planning) error {
	var started search
	err := in.change(ctx, p.Act, func(t *turn) (err error) {
		started, err = t.startSearch(p.TimeLimitSeconds)
		return err
	})
	if err == nil {
		in.follow(started)
	} else {
		in.desk.stopJob(started.Job)
		in.resumeAppraisal()
	}
	return err
}

// planAtOnce starts the search of an incident that has not started yet. A failure goes in its record, since it is open all the same.
func (in *Incident) planAtOnce(ctx context.Context, a Act) {
	_, _ = in.take(context.WithoutCancel(ctx), a, true, func(t *turn) error {
		t.Version++
		if _, err := t.startSearch(0); err != nil {
			t.Searches = append(t.Searches, search{Number: len(t.Searches) + 1, Version: t.Version, At: t.now})
			t.failSearch(err)
		}
		return nil
	})
}

func (t *turn) startSearch(seconds float64) (s search, err error) {
	d := t.incident.desk
	if t.searchUnderWay() != nil {
		return s, refusal.Say(refusal.ErrConflict, "desk.refusal.searching")
	}
	if err := t.requireAllSeen(); err != nil {
		return s, err
	}
	settings := map[string]string{}
	if seconds != 0 {
		settings["search.time_limit"] = fmt.Sprintf("%fs", seconds)
	}
	t.incident.endAppraisal() // the search needs the processors
	j, err := d.jobs.SubmitSource(t.ctx, t.Network, settings, func() (jobs.Source, error) {
		v, err := t.incident.networkVersion(t.ctx)
		if err == nil {
			err = t.survey(v)
		}
		if err != nil {
			return jobs.Source{}, err
		}
		return d.source(t.ctx, v, t.record, t.now, (*networks.Version).Read)
	})
	if err != nil {
		return s, withoutFile(err)
	}
	status, _ := j.Status()
	s = search{Number: len(t.Searches) + 1, Job: status.ID, Version: t.Version, At: t.now, State: jobs.Searching}
	t.Searches = append(t.Searches, s)
	t.note("asked", 0, nil)
	return s, nil
}

func (t *turn) failSearch(err error) {
	s := &t.Searches[len(t.Searches)-1]
	s.State, s.Error = jobs.Failed, err.Error()
	t.note("failed", 0, language.Text{language.English: s.Error})
}

// follow waits, in the background, for a search's job, and then proposes its orders.
func (in *Incident) follow(s search) {
	in.desk.background(in, "following its search", func() {
		found := new(result)
		defer func() { found.claim.Release() }()
		var fault error
		if panicked := guard.Run(func() { fault = in.await(s, found) }); panicked != nil {
			fault = panicked
		}
		if in.running.Err() != nil {
			return
		}
		r, err := in.conclude(found, fault)
		if err != nil && fault == nil {
			r, err = in.conclude(nil, err)
		}
		found.claim.Release() // the appraisal may need the room
		if err == nil && r.Ended == nil {
			in.reappraise()
		}
	})
}

// conclude ends the search that is under way, with its result or its fault.
func (in *Incident) conclude(found *result, fault error) (*record, error) {
	return in.take(in.running, Act{}, true, func(t *turn) error {
		s := t.searchUnderWay()
		if s == nil { // the incident has been ended meanwhile
			return nil
		}
		t.Version++
		if fault != nil {
			t.failSearch(fault)
			return nil
		}
		if err := t.propose(s, found); err != nil {
			return err
		}
		t.bringUpToDate()
		return nil
	})
}

// result is what a search has found.
type result struct {
	plan      *plan.Plan
	proposals []proposal
	basis     *basis        // without its book
	claim     *memory.Claim // of the basis; nil once the incident has taken that over
}

type proposal struct {
	terms plan.Terms
	worth *float64 // on the street, if that is known
}

// await fills in a search's result once its job is done.
func (in *Incident) await(s search, r *result) error {
	const retryEvery = 500 * time.Millisecond
	j, err := in.desk.jobs.Find(s.Job)
	for errors.Is(err, refusal.ErrUnavailable) && node.Sleep(in.running, retryEvery) {
		j, err = in.desk.jobs.Find(s.Job)
	}
	if err != nil {
		return errors.New("the search was lost when the coordinator restarted")
	}
	if status := j.Wait(in.running); status.State != jobs.Done {
		return errors.New(status.Error)
	}
	r.claim = j.InheritClaim()
	p, found, err := j.Result()
	if err == nil && r.claim == nil {
		r.claim, err = in.desk.jobs.AwaitClaim(in.running, footprint.Of(p).Scoring())
	}
	if err != nil {
		return err
	}
	r.plan, r.basis = found, newBasis(p, found.Street, r.claim)
	x, list, err := r.basis.judge.Orders(found)
	for i, o := range list {
		news := orders.News(p, x, o)
		if o.IsInner() || len(news.Parts) == 0 {
			continue
		}
		one := proposal{terms: orders.TermsOf(p, x, news)}
		if said := found.Orders[i]; len(news.Parts) == len(o.Parts) && !said.WorthIsForecast {
			one.worth = said.Worth
		}
		r.proposals = append(r.proposals, one)
	}
	return err
}

// propose puts a search's orders in place of the proposals. Those that a dispatcher has changed during the search stay.
func (t *turn) propose(s *search, found *result) error {
	p, err := t.see()
	if err != nil {
		return err
	}
	var stale []int // the numbers of the proposals that go, unless the search makes them again
	for _, o := range t.inState(Proposed) {
		if o.Version < s.Version {
			stale = append(stale, o.Number)
		}
	}
	t.forgetWorths()
	a, events := p.planned(t.record, stale...), map[int]string{}
	for _, one := range found.proposals {
		// The dispatchers may have sent or refused such an order during the search.
		if _, err := a.Clone().Give(one.terms); p.problem.Refuses(func() plan.Terms { return one.terms }) || isClash(err) {
			continue
		}
		var o *order
		o, stale = t.proposalLike(one.terms, stale)
		if !reflect.DeepEqual(o.Terms, one.terms) {
			events[o.Number], o.Terms, o.Search = "revised", one.terms, s.Number
		}
		if o.State == "" {
			events[o.Number], o.State = string(Proposed), Proposed
		}
		o.Worth = one.worth
		_ = a.add(o.Number, o.Terms)
	}
	t.noteProposals(s, p.describe(a).wordings(), events, stale)
	s.State, s.Warnings = jobs.Done, found.plan.Warnings
	if t.SentVersion < s.Version && t.Declared.Version < s.Version {
		found.basis.book, found.basis.declared = newBook(found.basis.problem, t.record), t.Declared.Version
		t.incident.setBasis(found.basis)
		found.claim = nil
	}
	return nil
}

func isClash(err error) bool {
	return errors.Is(err, orders.ErrNoVehicle) || errors.Is(err, orders.ErrTaken) || errors.Is(err, orders.ErrBuses)
}

// proposalLike returns the one of some proposals that some terms repeat, and the others. If there is none, it adds an order with only a number.
func (t *turn) proposalLike(terms plan.Terms, numbers []int) (o *order, others []int) {
	for i, number := range numbers {
		if o := &t.Orders[number-1]; o.Replaces == 0 && o.Terms.Repeats(terms) {
			return o, slices.Delete(numbers, i, i+1)
		}
	}
	t.Orders = append(t.Orders, order{Number: len(t.Orders) + 1})
	return &t.Orders[len(t.Orders)-1], numbers
}

// noteProposals writes into the timeline what a search has done: an event for each order by its number, and the dropping of some others.
func (t *turn) noteProposals(s *search, words map[int]wording, events map[int]string, dropped []int) {
	t.note("planned", 0, nil)
	for _, number := range dropped {
		o := &t.Orders[number-1]
		o.State = Withdrawn
		t.stampOrder(o, "dropped")
	}
	s.Changes.Dropped = len(dropped)
	for _, number := range slices.Sorted(maps.Keys(events)) {
		o := &t.Orders[number-1]
		o.Words = words[number]
		t.stampOrder(o, events[number])
		if events[number] == string(Proposed) {
			s.Changes.New++
		} else {
			s.Changes.Changed++
		}
	}
}
