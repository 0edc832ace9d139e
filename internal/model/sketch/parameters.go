package sketch

import "github.com/archipel/archipel/internal/transit"

// The times that a survey covers.
const (
	// People appear until lastAppearance after the horizon, and vehicles leave until surveyBeyond after it.
	lastAppearance = 15 * transit.Minute
	surveyBeyond   = 75 * transit.Minute
	// settling is about how long it takes for a plan's first passengers to get off again.
	settling = 10 * transit.Minute
	// usualApproach is for how long traffic acts on a vehicle before its detour.
	usualApproach = 3 * transit.Minute
)

// Over how many journeys a usual cost is taken.
const (
	lookEvery   = 8 * transit.Minute // for a group
	mostLooks   = 6                  // likewise
	hubLooks    = 32
	originLooks = 8
)

// Costs, in passenger-seconds.
const (
	// longestJourney stands in a mean for any journey that is dearer, or cannot be made.
	longestJourney = 20_000
	// Somebody who must do without their route loses at most mostLoss, and usualLoss where that is not worked out.
	mostLoss  = 5000
	usualLoss = 900
)

// Who is played.
const (
	// mostParties is how many are drawn for one district and day.
	mostParties = 1500
	// A group is drawn in proportion to what it could save, up to greatSaving passenger-seconds.
	// One that could save anything is drawn at least leastImportance as often as that.
	greatSaving     = 1500
	leastImportance = 0.15
)

// The numbers below stand for what a sketch does not play. They were fitted so that it ranks
// plans as the street does, on closures in four cities. docs/performance.md says how well it does.
const (
	// A vehicle refuses people on some days once its mean load is crowdedShare of its capacity.
	// Each refusal costs refusalCost passenger-seconds.
	crowdedShare = 0.75
	refusalCost  = 3500

	// A party takes a service if it expects to save leastSaving passenger-seconds. What its journey
	// costs with no plan differs from its group's by a standard deviation of tasteSpread.
	leastSaving = 100
	tasteSpread = 200

	// A diverted vehicle keeps ownRidersShare of its own riders, and has room for at least leastRoom of its capacity.
	ownRidersShare = 0.6
	leastRoom      = 0.1

	// The factors on the harm of stops that are left out, of the walk back from the nearest stop
	// that is served (per metre), and of uneven waits.
	skipFactor = 0.7
	walkFactor = 1.5
	waitFactor = 1.3
)
