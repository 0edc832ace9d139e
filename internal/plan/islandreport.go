package plan

// IslandReport is an island's best plan so far, and its running totals. Islands
// send these to the coordinator.
type IslandReport struct {
	Worker, Island string // the names of the process and of the island
	Gain           float64
	Genes          []byte // the encoded plan; nil if it is the one last reported

	Generations, Evaluations          int
	MigrantsAccepted, MigrantsDropped int
	Estimates                         int
	Operators                         []Operator

	// In a search over orders, Gain is still the forecast's, and the island goes by Score. That is
	// a mean over some Days, of which the forecast is one, or else is the sketch's. A score over fewer days is the
	// more flattered. If a problem is too large for anything but the sketch, Gain and Days are the sketch's too.
	Score float64
	Days  int
	Done  bool // the island has stopped
}

// IsOlderThan reports whether an island made a report before another.
func (r IslandReport) IsOlderThan(o IslandReport) bool {
	return r.Evaluations < o.Evaluations || r.Estimates < o.Estimates || r.Generations < o.Generations
}
