package gtfs

// The limits of a feed. Each is several times what a capital city needs.
const (
	maxStopTimesBytes = 2 << 30   // unpacked
	maxTableBytes     = 256 << 20 // unpacked, for each other table
	maxFiles          = 10_000    // in a zip file or a folder

	maxStopTimes = 20_000_000
	maxTrips     = 1_000_000
	maxStops     = 500_000
	maxRoutes    = 100_000
	maxServices  = 500_000
	maxRows      = 2_000_000 // of each other table, and pairs of stops in transfers.txt

	maxTripCalls     = 5_000
	maxFrequencyRuns = 5_000_000 // trips that frequencies.txt stands for, over all services
	maxWindowCalls   = 5_000_000 // in a Network
)
