package coordinator

import (
	"context"
	"sync"
	"time"

	"github.com/archipel/archipel/internal/guard"
	"github.com/archipel/archipel/internal/plan"
)

// keeper keeps a job's deadline. The solver's steps cannot be stopped halfway, and on an overloaded
// machine any of them may take too long. So the solver has a goroutine of its own, and offers
// answers as it goes. The goroutine that calls Run only waits, and calls the job's functions.
type keeper struct {
	waiting context.Context // ends when Run returns
	calls   chan func()
	offers  chan answer // holds the latest that has not been read
}

// answer is what Run could return.
type answer struct {
	outcome *plan.Outcome // never changed once it has been offered
	err     error
	due     time.Time // when to give it if no other has come; zero for at once

	firstAt  time.Time // when the job had its first answer
	search   plan.Search
	history  []plan.Sample
	warnings []string
}

func newKeeper(waiting context.Context) *keeper {
	return &keeper{waiting: waiting, calls: make(chan func()), offers: make(chan answer, 1)}
}

// offer replaces the last answer. Only the solver's goroutine calls it.
func (k *keeper) offer(a answer) {
	select {
	case <-k.offers:
	default:
	}
	k.offers <- a
}

// await returns the latest answer as soon as it is due. It waits for the first however long that takes.
func (k *keeper) await() (latest answer) {
	var due <-chan time.Time
	for {
		select {
		case call := <-k.calls:
			call()
		case latest = <-k.offers:
			due = time.After(time.Until(latest.due))
		case <-due:
			if len(k.offers) == 0 {
				return latest
			}
		}
	}
}

// call runs a function in the goroutine that awaits the answer, unless that has been given. A panic is repeated in the caller's.
func (k *keeper) call(f func()) {
	done := make(chan error, 1)
	select {
	case k.calls <- func() { done <- guard.Run(f) }:
		if err := <-done; err != nil {
			panic(err)
		}
	case <-k.waiting.Done():
	}
}

// relay returns a job whose functions go through call. It also returns Searched, for a
// search that the deadline has overtaken. That does nothing if it has been called before.
func (k *keeper) relay(job Job) (relayed Job, searched func()) {
	relayed, searched = job, func() {}
	if job.Progress != nil {
		relayed.Progress = func(p Progress) { k.call(func() { job.Progress(p) }) }
	}
	if job.Panicked != nil {
		relayed.Panicked = func(err error) { k.call(func() { job.Panicked(err) }) }
	}
	if job.Searched != nil {
		var once sync.Once
		searched = func() { once.Do(job.Searched) }
		relayed.Searched = func() { k.call(searched) }
	}
	return relayed, searched
}

// result returns the answer as Run gives it.
func (a answer) result() (*plan.Outcome, error) {
	if a.err != nil {
		return nil, a.err
	}
	out := a.outcome.Clone()
	out.History, out.Plan.Search, out.FirstAnswer = a.history, a.search, a.firstAt
	out.Plan.Warnings = append(out.Plan.Warnings, a.warnings...)
	return out, nil
}
