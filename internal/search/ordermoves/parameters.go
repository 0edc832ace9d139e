package ordermoves

import (
	"github.com/archipel/archipel/internal/search/series"
)

// How moves are drawn.
const (
	// attempts is how many moves are drawn for one proposal. Most do not apply to a
	// given plan, and that takes little work to find out.
	attempts = 40
	// How many proposals a move's payoff remembers, and the overall one, roughly.
	moveMemory    = 60
	overallMemory = 300
	// A move starts as if it had been tried this often at the overall payoff.
	priorTries = 15
	// mostPromise bounds the factor on a move's weight, so that none takes all the draws.
	mostPromise = 3
)

// A Screen chooses between broodSize proposals. With the chance unscreened it is given only one,
// so that a change which it misjudges is still tried.
const (
	broodSize  = 10
	unscreened = 0.1
)

// What is remembered of changes that lost.
const (
	// A change is tabu until the plan has gained its loss divided by tabuRelease.
	tabuRelease = 0.2
	tabuLifted  = 0.02    // the chance that it is tried all the same
	mostTrials  = 1 << 15 // that are remembered
	// roomDraws is among how many orders the weakest is dropped to make room for a new one.
	roomDraws = 6
)

// Detours.
const (
	// mostDetourDraws is the most detours that are drawn for the most promising to be tried.
	// The number varies, so that one which promises little still gets its turn.
	mostDetourDraws = 12
	// fullPlanDraws is how many are drawn for each line, for each order of a full plan.
	fullPlanDraws = 3

	// The chances that ARI finds the itinerary, in place of the stops keeping the order in
	// which they were drawn. ARI takes the shortest way, which may serve them in either direction.
	ariRoutesNewDetour     = 0.25
	ariRoutesChangedDetour = 0.4

	expressDetour    = 0.2  // the chance that a detour serves only the two ends of its stretch
	outAndBackDetour = 0.3  // the chance that it serves some of the stretch on its way back
	replaceDetour    = 0.85 // the chance that a new detour takes the place of the line's old one
	changeAtAnEnd    = 0.6  // the chance that a detour is changed at its first or last stop
)

// The guess at what a detour does, which only decides what is tried first.
const (
	// What each second that it adds costs, in passenger-seconds: for one who is on board,
	// for one who boards further on, and for the vehicle itself, whose next trip may be late.
	aboardHarm  = 2
	laterHarm   = 0.5
	vehicleHarm = 5
	// skipHarm is what it costs one who would have used a stop that is left out.
	skipHarm = 900
	// seatWorth is what a free place wins at one added stop. It grows with the root of their number.
	seatWorth = 600

	// The standard deviations of the logarithms of skipHarm and of the whole harm, from one
	// draw to the next. They let a detour be placed otherwise than the guess would have it.
	skipHarmSpread  = 0.7
	placementSpread = 0.15
)

// Holds and skips: the chances that one is for …
const (
	disturbedLine   = 0.75 // a line that is disturbed itself, not one that connects with it
	holdAtStart     = 0.2  // the line's first stop, where few are on board
	wholeSeries     = 0.25 // all of the line's vehicles
	nextToDisturbed = 0.6  // a disturbed vehicle, or the one before or after it
	oneVehicle      = 0.7  // a single vehicle, if it is not for all
)

// Shuttles.
const (
	replaceShuttle = 0.5 // the chance that a new line takes all the buses of an old one
	shortTurn      = 0.5 // the chance, at each end, that a new line stops short of it
)

var (
	// stoppingShares are the shares of the stops between its ends that a new line may serve.
	stoppingShares = []float64{0, 0.5, 1, 1}
	// startSettings are the cells that say how a shuttle starts, each as often as it is to be drawn.
	startSettings = []int{series.Against, series.Against, series.Spacing, series.Spacing, series.Join, series.Join, series.OneWay, series.Wait}
)
