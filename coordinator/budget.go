package coordinator

import (
	"math"
	"runtime"
	"time"

	"github.com/archipel/archipel/internal/search/finish"
)

// budget divides a job's time into three parts: the search; the optional work,
// which is the days on the street, the worths and the noise samples; and the final score.
// It estimates them from the processor time that things have taken in this job, and
// from how much the machine's present load slows work down.
type budget struct {
	start, deadline time.Time // the deadline is zero if there is none
	large           bool      // an evaluator takes hundreds of megabytes

	// These are for an idle machine.
	assignment time.Duration // assigning all passengers for the baseline
	day        time.Duration // a guess at one day on the street, once it has been needed
	afterwards time.Duration // the caller's work after the deadline

	slowdown float64 // how many times longer work takes at present; 1 or more
}

const (
	// optionalShare is the largest share of a job's time that is kept for the optional work.
	optionalShare = 0.17
	// streetShare is the most of the job's time that the street's figures get out of that.
	streetShare = 0.07
	// With a limit on orders, judgingShare stands for optionalShare. At most extrasShare of
	// the job's time goes to the instructions' worths and the noise samples.
	judgingShare = 0.22
	extrasShare  = 0.02
	// Judging gets up to mostJudgingShare if the street would otherwise have too few days, as a large problem's always does.
	mostJudgingShare = 0.45
	// afterwardsShare is the most of a job's time that the caller's work gets for being slowed down.
	afterwardsShare = 0.1
	// graceShare is how late a job may be, as a share of its time, so as to give a better plan than the one that is ready.
	graceShare = 0.05
	// With no time for the street, judging gets the time of forecastsOnly assignments.
	forecastsOnly = 3
	// optionalAfterInterrupt is the time for the optional work once somebody has asked for the plan at once.
	optionalAfterInterrupt = 500 * time.Millisecond
	// worthPasses is for how many passes over the instructions time is kept. Dropping one starts a new pass.
	worthPasses = 3
	// mostSamplers is how many noise samples run at once, if there are the cores.
	mostSamplers = 2
	// timePerPerson is about how long it takes to play one person on the street.
	timePerPerson = 800 * time.Nanosecond
	// schedulerSlack allows for a goroutine that is not run as soon as it is ready.
	schedulerSlack = 25 * time.Millisecond
	// unlimited stands for no limit, and can be added to without overflow.
	unlimited = time.Duration(math.MaxInt64 / 4)
)

// left returns the time until the deadline. It is 0 if there is none.
func (b *budget) left() time.Duration {
	if b.deadline.IsZero() {
		return 0
	}
	return max(0, time.Until(b.deadline))
}

// slowed returns how long work should take now, given its time on an idle machine.
func (b *budget) slowed(idle time.Duration) time.Duration {
	return time.Duration(b.slowdown * float64(idle))
}

// end returns when the answer is due. There must be a deadline.
func (b *budget) end() time.Time {
	return b.deadline.Add(-max(0, min(b.slowed(b.afterwards)-b.afterwards, b.share(afterwardsShare))))
}

// finalScoreTime is the time for the one step that cannot be left out: scoring and
// describing the final plan, which may differ much from the last plan scored.
func (b *budget) finalScoreTime() time.Duration {
	return schedulerSlack + b.slowed(b.assignment*3/4)
}

// stopGrace is how long islands may take to stop.
func (b *budget) stopGrace() time.Duration {
	if b.deadline.IsZero() {
		return unlimited
	}
	return min(schedulerSlack+b.slowed(b.assignment/4), time.Until(b.end())-b.finalScoreTime())
}

// samplers is how many noise samples run at once. Each takes as much memory as an
// evaluator, so a large problem runs one at a time.
func (b *budget) samplers() int {
	if b.large {
		return 1
	}
	return min(runtime.GOMAXPROCS(0), mostSamplers)
}

// samplingTime is the time that some noise samples take. Each is a whole assignment
// for its baseline, and about half of one for the plan.
func (b *budget) samplingTime(samples int) time.Duration {
	rounds := (samples + b.samplers() - 1) / b.samplers()
	return time.Duration(rounds) * b.slowed(b.assignment*3/2)
}

// share returns a share of the job's whole time.
func (b *budget) share(of float64) time.Duration {
	if b.deadline.IsZero() {
		return unlimited
	}
	return time.Duration(of * float64(b.deadline.Sub(b.start)))
}

// appraisingTime returns the time to keep for each instruction's worth and the noise samples,
// given the number of actions in the best plan and the time that an evaluation takes.
func (b *budget) appraisingTime(actions int, perEvaluation time.Duration) (optional time.Duration) {
	// No time is kept for optional work that could not be finished in its share.
	share := b.share(optionalShare)
	if onePass := time.Duration(actions) * perEvaluation; onePass <= share {
		optional = min(share, worthPasses*onePass)
	}
	if actions > 0 && optional+b.samplingTime(finish.FewestSamples) <= share {
		optional = min(share, optional+b.samplingTime(finish.MostSamples))
	}
	return optional
}

// judgingTime returns the time to keep for judging orders on the street, given the time for
// any figure at all, for a steady one, and for all that it would like.
func (b *budget) judgingTime(rough, least, wanted time.Duration) time.Duration {
	most := b.share(mostJudgingShare)
	if rough > most {
		return min(forecastsOnly*b.slowed(b.assignment), most)
	}
	if !b.large {
		// On an overloaded machine the search is short of time too, so a rougher figure must do.
		least = max(time.Duration(float64(least)/b.slowdown), 2*rough)
		most = min(max(least, b.share(judgingShare)), most)
	}
	return min(wanted+min(b.samplingTime(finish.FewestSamples), b.share(extrasShare)), most)
}

// searchLeft returns how much longer the search may go on, given the time for the optional work.
func (b *budget) searchLeft(optional time.Duration) time.Duration {
	if b.deadline.IsZero() {
		return unlimited
	}
	return time.Until(b.end()) - b.finalScoreTime() - schedulerSlack - optional
}

// optionalWorkEnd returns the time by which all but the final score must be done.
// It is zero if there is no such time.
func (b *budget) optionalWorkEnd(interrupted bool) time.Time {
	end := b.deadline
	if !end.IsZero() {
		end = b.end().Add(-b.finalScoreTime())
	}
	if soon := time.Now().Add(optionalAfterInterrupt); interrupted && (end.IsZero() || soon.Before(end)) {
		return soon
	}
	return end
}
