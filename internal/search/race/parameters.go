package race

// The rules by which an order earns its place.
const (
	// leastWorth is the share of the damage that each order must win.
	leastWorth = 0.005
	// CalmShare is the share of its worth that an order must not reach on a day with no incident.
	CalmShare = 0.5
)

// How many days a score is the mean of.
const (
	// recordedPeople sets the most days, and so bounds the memory of their recordings.
	// A small problem's days are noisy, but it gets many.
	recordedPeople = 3_000_000
	// The first days are this many times fewer than the most, but not under fewestDays.
	growth     = 16
	fewestDays = 2
	// borneOutShare is the share of a plan's guess under which the street's gain shows
	// guesses to be a poor guide.
	borneOutShare = 0.5
)

// How a race is decided.
const (
	// benefitOfTheDoubt is by how many standard errors a plan may be behind and still go on.
	// It is small, since trying another plan is of more use than making sure of this one.
	benefitOfTheDoubt = 0.5
	// firstSpread is the standard deviation of one day's difference between two plans, as a
	// share of the damage, until it has been measured.
	firstSpread = 0.015
	// varianceMemory is about how many races that measure is taken over.
	varianceMemory = 50
)

// A plan's guess is sketchShare of its gain on guessSketchDays of the sketch, and the rest
// of that on the forecast. In a score it counts for guessDays on the street.
const (
	sketchShare     = 0.6
	guessSketchDays = 4
	guessDays       = 2.0
)

// How the sketch is used.
const (
	// sketchDoubt is by what share of the damage a plan may be behind on the sketch and still go on.
	sketchDoubt = 0.003
	// A sketcher's scores are over firstSketchDays at first, and over mostSketchDays in the end.
	firstSketchDays = 2
	mostSketchDays  = 16
	// worthLasts is for how many repairs the worth of a row is remembered.
	worthLasts = 100
)

// mostEntries bounds the plans whose days an evaluator remembers.
const mostEntries = 1 << 14

// mostLuck is the share of the damage by which an honest score may exceed twice the one
// that the same plan gets on other days.
const mostLuck = 0.5

// flattery is the share of the damage by which the best of many scores over one day is about too high.
const flattery = 0.1
