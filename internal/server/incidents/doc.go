// Package incidents is the control room's desk: the incidents, their orders, and what becomes of each.
//
// An incident is a record, which is replaced whole at each change and saved as JSON. Each change
// is a [turn]: it works on a copy, and the incidents of one network take turns, so that no
// vehicle gets orders from two of them. A turn that fails changes nothing.
//
// An order is kept as its terms, in the timetable's ids, and is put into a problem whenever it is
// needed. There are two such problems, since the two questions about an order differ:
//
//   - What does it mean now? The [present] is the network at this moment, with no passengers. It gives
//     the words, the vehicles that can still obey, the published feeds and the sheets.
//   - What does it gain? The [basis] is the network at the time of the last plan, with its passengers.
//     It stays the same for some minutes, so that the gains before and after a change compare.
//
// Every request that changes something gives the version of the incident that its sender was
// looking at. It is refused if what it acts on has changed since.
package incidents
