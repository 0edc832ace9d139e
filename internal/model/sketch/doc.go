// Package sketch estimates what a plan wins on the street, in about a hundredth of the time
// that it takes to play a day there. It is for a search to tell promising plans from poor
// ones. No reported figure comes from it.
//
// The street plays every passenger on every vehicle. A sketch looks at the city once, with
// no plan, and from then on plays only what a plan adds to it. So its work follows the size
// of the disturbed area, and not that of the city.
//
// # Terms
//
// A hub is a stop that a plan may add. A service is a spare run, or a detour through hubs.
// People reach a service at a hub, or else at its gate: the call at which a detour leaves its
// route, to which they ride as usual. A party is a few passengers who travel as one.
//
// A district is the incidents that are near one another, with the vehicles that may answer
// them. Nobody is played in two districts at once, so each has a gain of its own.
//
// # The survey
//
// [New] labels the timetable with no plan, and follows a few journeys of each flow. That gives
// what each journey costs, who uses each call, and the usual cost from each origin to each hub
// and from each hub to each destination. These are means over the horizon, so a sketch knows
// nothing of a particular connection outside its services.
//
// # A plan's gain
//
// It has two parts.
//
//   - What the services win. Each party that expects to save by one goes there, and is played
//     event by event, with the street's traffic, doors and queues. If it is refused, it waits
//     again or goes on as it would with no plan. A party that leaves crowded vehicles also
//     wins what it would have cost others.
//   - The harm to those who use the changed lines with no plan: longer rides, uneven waits and
//     stops that are left out. That is worked out from their numbers, and nobody is played.
//
// All times in this package count from the problem's Now.
package sketch
