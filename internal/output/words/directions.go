package words

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/archipel/archipel/internal/roadmap"
)

var moves = map[roadmap.Move]string{
	roadmap.SetOff: "along", roadmap.GoOn: "straight on into", roadmap.BearLeft: "bear left into", roadmap.BearRight: "bear right into",
	roadmap.TurnLeft: "left into", roadmap.TurnRight: "right into", roadmap.TurnBack: "turn round into",
}

// Directions tells a driver the way, street by street. It is empty for no steps.
func Directions(steps []roadmap.Step) string {
	if len(steps) == 0 {
		return ""
	}
	parts := make([]string, len(steps))
	for i, step := range steps {
		move := moves[step.Move]
		if step.Move == roadmap.TakeExit {
			move = fmt.Sprintf("at the roundabout, exit %d into", step.Exit)
		}
		parts[i] = fmt.Sprintf("%s %s (%s)", move, cmp.Or(step.Street, "an unnamed road"), distance(step.Metres))
	}
	text := strings.Join(parts, "; ")
	return strings.ToUpper(text[:1]) + text[1:] + "."
}

// distance is as exact as a driver can use.
func distance(metres float64) string {
	rounded := max(10, 10*math.Round(metres/10))
	if rounded >= 1000 {
		return fmt.Sprintf("%.1f\u00a0km", metres/1000)
	}
	return fmt.Sprintf("%.0f\u00a0m", rounded)
}
