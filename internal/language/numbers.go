package language

import (
	"math"
	"strconv"
	"strings"

	"golang.org/x/text/number"
)

// Number rounds a number and groups its digits: -12,345.
func (l Language) Number(x float64) string {
	whole := math.Round(x)
	if whole == 0 {
		whole = 0 // and not -0
	}
	return l.Decimal(whole, 0)
}

// Decimal writes a number with that many digits after the point: 1.50.
func (l Language) Decimal(x float64, places int) string {
	text := l.catalogue().printer.Sprint(number.Decimal(x, number.Scale(places)))
	// The tables of x/text are older than CLDR's change to a narrow space between groups.
	return strings.ReplaceAll(text, "\u00a0", "\u202f")
}

// Significant writes a number with at most that many significant digits: 1.5.
func (l Language) Significant(x float64, digits int) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64)
	return l.shortest(rounded)
}

// shortest writes a number with no more digits after the point than it has.
func (l Language) shortest(x float64) string {
	_, fraction, _ := strings.Cut(strconv.FormatFloat(x, 'f', -1, 64), ".")
	return l.Decimal(x, len(fraction))
}
