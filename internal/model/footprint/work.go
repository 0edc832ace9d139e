package footprint

// Feed is what a timetable takes while it is read and afterwards, by the size of its zip file.
func Feed(zipped int) int64 { return 5 * int64(zipped) }

// Scoring is what it takes to hold a problem and to score plans on the forecast. Compiling
// and storing the problem takes as much, since that makes one forecast at a time.
func (s Size) Scoring() int64 { return s.Problem() + s.judge() }

// Search is what the islands of one job take in one process.
type Search struct {
	Shared int64 // by all of them
	Island int64 // for each
	// Start is the least that they take together, until each has made its first report.
	Start int64
}

// Running returns what some islands take once each has reported.
func (s Search) Running(islands int) int64 { return s.Shared + int64(islands)*s.Island }

// Peak returns the most that some islands take.
func (s Search) Peak(islands int) int64 { return max(s.Start, s.Running(islands)) }

// IsPlausible reports whether an estimate that another process has sent can be used.
func (s Search) IsPlausible() bool {
	const most = 1 << 44
	return s.Shared > 0 && s.Island > 0 && s.Start >= 0 && max(s.Shared, s.Island, s.Start) < most
}

// Search returns what a worker's islands take. The population is 0 for the default, which takes next to nothing.
func (s Size) Search(population int) Search {
	search := Search{Shared: s.Problem(), Island: s.individuals(population)}
	switch {
	case !s.limitsOrders:
		search.Island += s.usedForecast()
	case s.sketchesOnly():
		search.Shared += s.sketch()
		search.Island += s.sketcher()
		search.Start = search.Shared + s.forecast() // which tells the damage, once
	default:
		search.Shared += s.sketch() + s.recordings() + s.forecast() // that of the day with no incident
		search.Island += s.sketcher() + s.usedForecast() + s.service() + s.player()
	}
	return search
}

// Coordinator returns the most that a job takes on its coordinator, from its start to its
// answer, with some islands there and some processors.
func (s Size) Coordinator(islands, population, processors int) int64 {
	search, judge := s.Search(population), s.judge()
	searching := s.Scoring()
	if islands > 0 {
		searching = search.Running(islands) + judge
	}
	finishing := s.Scoring() + s.Playing(processors)
	switch {
	case !s.limitsOrders:
		finishing = max(finishing, s.Scoring()+s.samplers(processors)*s.forecast())
	case s.sketchesOnly() && !s.hasStanding: // it lets go of the judge before it plays the plan
		searching += s.survey()
		finishing += s.sketch() - judge
	case islands == 0 || s.sketchesOnly():
		finishing += s.sketch() + s.forecast()
	default:
		finishing += search.Shared - s.Problem()
	}
	return max(searching, finishing)
}

func (s Size) samplers(processors int) int64 {
	if s.isLarge {
		return 1
	}
	return int64(min(processors, mostSamplers))
}
