package traffic

import "github.com/archipel/archipel/internal/transit"

// How vehicles and people behave at stops.
const (
	// UsualStop is the time at a stop that the timetable allows for, beyond the dwell.
	UsualStop transit.Seconds = 20
	// Layover is how long before it is due a vehicle stands at its terminus with its
	// doors open, if nothing says where it comes from.
	Layover = 3 * transit.Minute
	// Patience is how long after their vehicle was expected people choose again.
	Patience = 2 * transit.Minute
	// Overdue is how long a late vehicle stays on the departure boards.
	Overdue = 20 * transit.Minute
	// MostRefusals is how often people let themselves be refused at one stop.
	MostRefusals = 2
)

// Doors is the seconds that one passenger takes to board and to alight.
type Doors struct{ Boarding, Alighting float32 }

var doorsByMode = [transit.Modes]struct{ boarding, alighting float64 }{
	transit.Bus:   {2, 1},
	transit.Tram:  {0.5, 0.3},
	transit.Metro: {0.1, 0.1},
	transit.Rail:  {0.15, 0.15},
	transit.Other: {0.5, 0.3},
}

// DoorsOf returns a mode's times at the doors, multiplied by a factor.
func DoorsOf(mode transit.Mode, factor float64) Doors {
	d := doorsByMode[mode]
	return Doors{float32(d.boarding * factor), float32(d.alighting * factor)}
}
