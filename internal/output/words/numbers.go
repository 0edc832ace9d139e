// Package words writes orders, instructions and numbers as people read them.
package words

import (
	"math"
	"strconv"

	"github.com/archipel/archipel/internal/plan"
)

// Thousands rounds a number and groups its digits: -12,345.
func Thousands(x float64) string {
	digits := strconv.FormatFloat(math.Round(math.Abs(x)), 'f', 0, 64)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	if math.Round(x) < 0 {
		return "-" + digits
	}
	return digits
}

// Counted writes a number of things: "1 plan", "1,200 plans".
func Counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return Thousands(float64(n)) + " " + noun
}

// Scored says how many plans a search has tried: "4,200 plans scored", or "9,000 plans sketched and 310 scored".
func Scored(s plan.Search) string {
	switch {
	case s.Estimates == 0:
		return Counted(s.Evaluations, "plan") + " scored"
	case s.Evaluations == 0:
		return Counted(s.Estimates, "plan") + " sketched"
	}
	return Counted(s.Estimates, "plan") + " sketched and " + Thousands(float64(s.Evaluations)) + " scored"
}
