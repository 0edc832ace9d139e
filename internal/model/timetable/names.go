package timetable

import (
	"slices"

	"github.com/archipel/archipel/internal/plan"
)

// Name returns how an order names the trip.
func (t *Trip) Name() plan.TripName { return plan.TripName{ID: t.ID, Start: t.Start.String()} }

// IsAmong reports whether the trip has one of some names. A vehicle of a service with
// headways also has the start that it had before realtime data named it.
func (t *Trip) IsAmong(names []plan.TripName) bool {
	return slices.ContainsFunc(names, func(n plan.TripName) bool {
		return n.ID == t.ID && (n.Start == t.Start.String() || t.Identity.StartText != "" && n.Start == t.Nominal.String())
	})
}
