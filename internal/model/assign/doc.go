// Package assign moves passengers through timed runs, and counts what it costs them.
//
// Everybody knows the timetable and takes the cheapest way to their destination. A second on board
// costs 1, a second of waiting or walking 2, and a change of vehicle 300. At any stop they may
// finish instead: they walk the rest of the way or give up, whichever is cheaper. They do not
// foresee crowding. A full vehicle refuses a share of them, who then choose again.
//
// A search asks this of thousands of timetables that differ in a run or two. An [Assignment]
// therefore keeps all its working, and for each new timetable redoes only what has changed:
//
//	a := assign.New(assign.NewNetwork(spec), times) // in full, once
//	a.Set(run, calls)                               // a trial: for each run that differs
//	a.Update()
//	if a.Cost().Total < best {
//		a.Commit()
//	} else {
//		a.Revert()
//	}
//
// # Terms
//
// The timetable (network.go, retime.go, timeline.go):
//
//   - A run is one journey of a vehicle. Its slots are all the calls that it might make.
//   - A node is one slot of one run, whether the call is made or not. Nodes are numbered once, so a
//     new itinerary only relinks them. Each run has one more node, its entry, which leaves at time 0
//     with those who are already on board.
//   - Runs are joined if passengers may stay on board from one to the next. The scans see them as one (joined.go).
//   - A departure is a node that has a next call. A hop is the way from it to that call.
//   - A timeline is a stop's events, sorted by time. Each stop has one of its departures, and one of
//     its feeders: the arrivals within a walk, at the time their passengers are ready to leave it.
//   - An option is the first departure that passengers can reach at one stop within a walk, with
//     the cost of the wait. Later departures need no option, as the first one's label covers them.
//   - A window is the passengers who become ready at a stop between two consecutive departures.
//     They all have the second as their option there.
//
// The passengers (demand.go, cost.go):
//
//   - An [Amount] is a number of passengers, as an integer of very small units.
//   - A lane is a destination, and a block is 64 lanes, which package lanes works on at once.
//     Destinations affect one another only through the room in vehicles.
//   - A step is a moment at which passengers set off: time 0, then the middle of each minute.
//   - A pair is the demand from one origin to one destination. Its choice at a step is the first
//     departure that those passengers take, or none if they finish at once.
//   - A node's boarders are those who want to board there, and its alighters those who leave the
//     vehicle there, lane by lane. Its flow is their sums over all lanes.
//
// The working (backward.go, undo.go):
//
//   - A departure's label has two costs for each lane, from its time to the destination. Ride is for
//     those on board. Best is for those at the stop, who may also wait for a later departure.
//   - Its policy is the two decisions behind these costs: whether to stay on board at the next call,
//     and whether to board this departure or a later one.
//   - A trial is the changes since the last Commit or Revert. A run that it changes is retimed.
//   - A label, choice or boarder is dirty if something that it depends on has changed.
//
// # The two scans
//
// The backward scan labels the departures, latest first, one block at a time:
//
//	leave = the least of finishing at the next call, and wait + Best of each option there
//	Ride  = time to the next call + min(leave, dwell + Ride of the run's next departure)
//	Best  = min(Ride, 2 × gap + Best of the stop's next departure)
//
// Each pair then takes its cheapest option at each step (setoff.go). The forward scan loads the
// departures, earliest first (forward.go). It shares the room among the boarders, follows the
// policies to where they alight, and makes them boarders of the departure that they choose there.
// The refused become boarders of a later departure (refusal.go).
//
// [New] scans everything (full.go). [Assignment.Update] runs the same code from two priority
// queues, which hold only what is dirty, and a scan stops spreading where a result comes out as
// before. The forward scan then moves differences: a group that changes its choice is taken off its
// old departure as a negative amount, and added to the new one.
//
// # Invariants
//
// These hold after New, Update, Commit, Revert and Estimate.
//
//  1. Labels, choices, flows and cost are exactly those that New would give for the same
//     timetable, however it was reached and on any processor. Amounts and costs are integers, so
//     what is added can be taken away without a trace, and ties are broken by a fixed rule: stay on
//     board rather than leave, finish rather than board, then the earlier departure, then the
//     earlier run.
//  2. The cost is a sum of one term for each node, plus the times at which passengers set off and the
//     cost of finishing. A wait or ride is split into its start and its end, each counted at its own
//     node, so a change to one node alters one term.
//  3. Nobody is lost. All who set off or start on board finish, and a vehicle takes on nobody
//     beyond its capacity. Everybody may alight at a run's last call, even at a closed stop.
//  4. A label depends only on departures at the same time or later, and a load only on those at the
//     same time or earlier. Within one second a node may be visited too soon, and is then queued again.
//  5. Whatever a trial overwrites is in an undo log, except for the timelines, which Revert
//     moves back by the log of calls. The logs are reused, so in the long run a trial allocates nothing.
//  6. No cost overflows. A label has sixteen bits and saturates at lanes.Never, while finishing always
//     costs less (see [Farthest]), so nobody chooses a saturated cost. Totals have 128 bits. The
//     caller keeps times within a few times transit.Forever, and demand within [MaxPassengers].
//
// # A worked trial
//
// Stops A, B and C lie 5 km apart in a line, too far to walk. At time 0 ten people stand at A and
// four at B, all bound for C. Giving up would cost 5,601 from A and 4,600 from B. Times are seconds.
//
//	run     leaves      arrives     Ride
//	tram 2  B at 1,500  C at 2,100  600
//	tram 1  B at   900  C at 1,500  600
//	bus     A at   300  B at   900  600 + (300 + 2×600) + 600 = 2,700
//
// A change takes a minute, so the bus just misses tram 1, and its option at B is tram 2. Each of
// the ten bears 2×300 + 2,700 = 3,300, and each of the four 2×900 + 600 = 2,400. That is 42,600 in
// all, or 710 passenger-minutes.
//
// The trial holds tram 1 at B for a minute.
//
//  1. Set rewrites tram 1's two calls, and logs the old ones.
//  2. Update moves its departure to 960 on B's timeline. The bus's passengers are ready at 960,
//     which is now in tram 1's window, so their option becomes tram 1, at a cost of 300 + 2×60.
//  3. The four who board tram 1 are priced at its new times, which adds 4 × 2×60 = 480.
//  4. The backward scan starts at tram 1. Its label is still 600, but it has moved, so the choices
//     in its window are dirty. That queues the bus, whose Ride falls to 600 + 420 + 600 = 1,620.
//     Tram 2 leaves later than all that has changed, and is not labelled again.
//  5. The ten who alight at B choose again: -10 are sent to tram 2, and +10 to tram 1. The choices
//     at the origins A and B are made again too, and come out as before.
//  6. The forward scan loads the two trams, with 14 and with nobody. It does not load the bus again.
//     The ten each save 1,080.
//
// The cost is now 42,600 + 480 - 10,800 = 32,280, or 538 passenger-minutes. Revert would bring back
// 710. TestTheWorkedTrial checks these figures.
//
// # Estimates
//
// [Assignment.Estimate] screens a trial for less work. It labels only the retimed runs, moves
// nobody, and sums the change in cost of those who are on board these runs or start a wait near
// them: here 4 × 120 - 10 × 1,080, which happens to be exact. Where the objective has other
// [Weights] than the passengers, it also follows each of these journeys before and after, to weigh
// its waiting, transfer and riding apart.
package assign
