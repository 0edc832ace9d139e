package street

import (
	"slices"

	"github.com/archipel/archipel/internal/model/orders"
	"github.com/archipel/archipel/internal/model/timetable"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/transit"
	"github.com/archipel/archipel/island"
)

// Service is a plan that is ready to be played. Any number of players may play it
// at once, as long as nobody calls Set.
type Service struct {
	street *Street
	orders *orders.Reader
	// beliefs has the same one twice when all of the plan can be announced.
	beliefs   [beliefs]*belief
	announced *belief // nil until a plan has needed it
	runs      []run
}

// run is a run as the plan has it.
type run struct {
	calls    []call           // empty for a spare run that is not made
	previous int32            // the run that its vehicle makes before it, or timetable.None
	key      int32            // names it to the traffic: the same for a trip, or a spare bus's nth run, under any plan
	start    [beliefs]seconds // when it is thought to leave its first call
	// isLabelled says, by belief, that the labels tell where to get off. They do if the run is
	// thought to make the very calls that it does, at the same times, and all before Street.end.
	isLabelled [beliefs]bool

	// What calls was made from.
	times, announcedTimes []timetable.TimedCall
	itinerary             []timetable.Visit
}

// call is one call of a run.
type call struct {
	stop               transit.StopIndex
	node               node
	arrival, departure seconds // on the forecast
	hold               seconds
	onward             int32 // at a run's last call, the run for which people may stay on board; otherwise 0

	// The place and the departure of the same call in the announced timetable, or -1.
	announcedDeparture seconds
	announcedIndex     int16
	slot               int16

	noBoard, noAlight bool
	offRoute          bool
}

// NewService makes a plan ready to be played.
func (s *Street) NewService(x island.Individual) *Service {
	service := &Service{street: s, orders: orders.NewReader(s.problem), runs: make([]run, len(s.runs))}
	service.beliefs[informed] = newBelief(s, x)
	service.Set(x)
	return service
}

// Set puts another plan in the place of the service's. That takes the less work,
// the closer the two are.
func (s *Service) Set(x island.Individual) {
	whole := s.beliefs[informed]
	whole.follow(x)
	switch announced := orders.Announced(s.street.problem, x, s.orders.Read(x)); {
	case announced.Equal(x):
		s.beliefs[uninformed] = whole
	case s.announced == nil:
		s.announced = newBelief(s.street, announced)
		s.beliefs[uninformed] = s.announced
	default:
		s.announced.follow(announced)
		s.beliefs[uninformed] = s.announced
	}
	for r := range s.runs {
		s.updateRun(int32(r))
	}
	s.chainRuns()
}

// isAnnounced reports whether everybody knows the whole plan.
func (s *Service) isAnnounced() bool { return s.beliefs[uninformed] == s.beliefs[informed] }

func (s *Service) updateRun(r int32) {
	p, run := s.street.problem, &s.runs[r]
	clock := s.beliefs[informed].clock
	times, itinerary, announced := clock.Times[r], clock.Itinerary(r), s.beliefs[uninformed].clock.Times[r]
	if slices.Equal(times, run.times) && slices.Equal(announced, run.announcedTimes) && slices.Equal(itinerary, run.itinerary) {
		return
	}
	run.times, run.announcedTimes = append(run.times[:0], times...), append(run.announcedTimes[:0], announced...)
	run.itinerary, run.calls = append(run.itinerary[:0], itinerary...), run.calls[:0]
	for i, t := range times {
		c := call{
			stop: p.Runs[r].Stop(int(t.Slot)), node: s.street.network.Node(r, t.Slot), slot: t.Slot,
			arrival: t.Arrival - p.Now, departure: t.Departure - p.Now, hold: seconds(itinerary[i].Hold) * transit.Minute,
			noBoard: t.NoBoard, noAlight: t.NoAlight && i < len(times)-1, offRoute: p.Runs[r].Sequence(int(t.Slot)) == plan.Added,
		}
		c.announcedIndex = int16(slices.IndexFunc(announced, func(a timetable.TimedCall) bool { return a.Slot == t.Slot }))
		if c.announcedIndex >= 0 {
			c.announcedDeparture = announced[c.announcedIndex].Departure - p.Now
		}
		run.calls = append(run.calls, c)
	}
	if len(times) > 0 {
		run.calls[len(times)-1].onward = int32(s.street.network.Runs[r].Onward)
		run.start = [beliefs]seconds{times[0].Departure - p.Now, announced[0].Departure - p.Now}
		inTime := run.calls[len(times)-1].arrival < s.street.end
		run.isLabelled = [beliefs]bool{inTime, inTime && slices.Equal(times, announced)}
	}
}

// runsPerBus is more than any spare bus makes.
const runsPerBus = 1 << 10

// chainRuns gives each run its key, and the run before it that is really made.
func (s *Service) chainRuns() {
	p := s.street.problem
	trips := int32(0)
	for ; int(trips) < len(p.Runs) && !p.Runs[trips].IsSpare(); trips++ {
		s.runs[trips].key, s.runs[trips].previous = trips, p.Runs[trips].Previous
	}
	for n, bus := range p.Buses {
		key, previous := trips+int32(n)*runsPerBus, int32(timetable.None)
		for _, row := range p.Rows[bus.First:][:bus.Rows] {
			if run := &s.runs[row.RunIndex]; len(run.calls) > 0 {
				run.key, run.previous = key, previous
				key, previous = key+1, row.RunIndex
			}
		}
	}
}
