package search

import (
	"time"

	"github.com/archipel/archipel/island"
)

// This file holds the numbers that steer an island. Those of the moves are in
// moves/parameters.go. Gains and temperatures are in passenger-minutes.

// The settings of each mode, where the configuration gives none. The paper gives no values.
var (
	// Over orders. The paper's mode has the same for its drafts.
	paperOrderDefaults   = island.Settings{Population: 20, PCross: 0.6, PMut: 1}
	memeticDraftDefaults = island.Settings{Population: 4, PCross: 1, PWholeRows: 0.85, PMut: 0.1, Moves: 8, LeaderMoves: 6, KeepLineages: true, KinDistance: 6}
	memeticOrderDefaults = island.Settings{Population: 4, PCross: 0.5, PWholeRows: 0.85, PMut: 0.1, Moves: 8}

	// With no limit on orders. A plan then has hundreds of instructions that fit one another, and
	// crossover mostly breaks it, so the memetic mode leaves most of the work to its local search.
	paperDefaults   = island.Settings{Population: 20, PCross: 0.3, PMut: 0.4}
	memeticDefaults = island.Settings{Population: 4, PCross: 0.15, PMut: 0.1, Moves: 100}
)

// How drafts evolve.
const (
	// They start from the best of fullPlans random plans.
	fullPlans = 32
	// The sketch is lenient until it has scored lenientEstimates plans, and the drafts are handed over at
	// draftEstimates. Either comes sooner after draftPatience generations with no new best.
	lenientEstimates = 350
	draftEstimates   = 2500
	draftPatience    = 30
	// draftShare is the most of the time until the deadline that passes before they are handed over.
	draftShare = 0.35
	// Once they have been handed over, they start afresh after restartPatience generations with no new best.
	restartPatience = 15
	// A plan of the playbook is scored on the street unless the best draft leads it by playbookDoubt of the damage.
	playbookDoubt = 0.1
)

// How a search over orders goes on.
const (
	// generationsPerDistrict is for how long an island keeps to one district.
	generationsPerDistrict = 3

	// It reviews its progress after reviewEvaluations for each day of its scores, or after
	// reviewGenerations if that comes first. Progress is clear if it is more than
	// clearProgress standard errors.
	reviewEvaluations = 100
	reviewGenerations = 60
	clearProgress     = 1
)

// hillClimbing is the phase that accepts no loss, and the only one of the paper's
// mode. Its gain rate starts high, so that a search climbs before it anneals.
var hillClimbing = phase{generations: 1, gainRate: 1000}

// memeticPhases are the phases among which the memetic mode chooses. A cool one
// finds holds that pay only together, and a hot one reshapes a shuttle.
var memeticPhases = []phase{
	hillClimbing,
	{temperature: 150, generations: 3, restricted: true, reset: true, gainRate: 15},
	{temperature: 300, generations: 3, restricted: true, gainRate: 15},
	{temperature: 50, generations: 12, gainRate: 10},
	{temperature: 400, generations: 16, gainRate: 10},
	{temperature: 2000, generations: 20, gainRate: 10},
}

// How a phase is drawn, run and rated.
const (
	// gainRateBonus is added to each phase's gain rate when one is drawn, so that
	// a phase that has gained nothing is still tried now and then.
	gainRateBonus = 1

	// A phase over all vehicles whose temperature is above tooHotShare of the best
	// gain mostly wrecks the plan. Its weight is divided by tooHotPenalty.
	tooHotShare   = 0.04
	tooHotPenalty = 30

	// coolingShare is the part of a phase in which the temperature falls to 0. The
	// rest of the phase climbs.
	coolingShare = 0.5

	// After a phase of n generations, its gain rate moves towards the rate just
	// seen by the share (n + newRateWeight) / (n + newRateWeight + oldRateWeight).
	// A long phase is better evidence, so it counts for more.
	newRateWeight = 2
	oldRateWeight = 23
)

// triesPerChoice sets when an island has converged: after about this many tries
// with no new best for each way to change one cell.
// Orders have far fewer combinations than instructions do.
const (
	triesPerChoice      = 2000
	triesPerOrderChoice = 10
)

// claimTolerance is the most by which a migrant's gain may differ from the one
// that its sender states. It allows for rounding on another processor.
const claimTolerance = 1e-3

// The time between two reports of an island.
const (
	minReportInterval = 50 * time.Millisecond  // when it has a new best
	maxReportInterval = 400 * time.Millisecond // when it has none
	// A report of a draft takes a forecast. The next waits reportSpacing times as long as that took, within a bound.
	reportSpacing        = 20
	longestReportSpacing = 1200 * time.Millisecond
)

// pauseShare is the most of its time for which an island gives way to the work of other jobs.
const pauseShare = 0.5
