package scenario

import "github.com/archipel/archipel/internal/transit"

// MaxBytes is the most that a scenario's text may hold.
const MaxBytes = 1 << 20

// MaxSources is the most realtime sources that it may name.
const MaxSources = 16

// MaxSpares is the most spare buses, in all of its groups.
const MaxSpares = 1000

// The other limits of a scenario. Each is several times what a capital city needs.
const (
	maxDepth  = 10      // of YAML nesting
	maxValues = 100_000 // once aliases are expanded

	maxFeeds     = 32
	maxIncidents = 1000
	maxRules     = 1000
	maxListed    = 1_000_000 // stops that all the lists of places stand for
	maxLinks     = 1_000_000 // pairs of stops

	maxHorizon = 6 * transit.Hour
	maxNow     = 48 * transit.Hour
	maxHold    = 2 * transit.Hour
	maxLength  = 24 * transit.Hour // any other length of time

	maxReach        = 1_000_000 // metres
	maxFactor       = 100
	maxOrders       = 1000
	maxStreetFactor = 10
	maxAmount       = 1e9 // any other number
)
