package input

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

var (
	plainNumber = regexp.MustCompile(`^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,2})?$`)
	// ambiguousNumber matches a number such as 1,234, whose mark may be for decimals or for thousands.
	ambiguousNumber = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}[.,]\d{3}$`)
	thousands       = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(_\d{3})+(\.\d*)?$`)

	// markGroups writes every kind of thousands separator as an underscore.
	markGroups = strings.NewReplacer(",", "_", " ", "_", "\u00a0", "_", "\u202f", "_", "'", "_", "’", "_")
	swapMarks  = strings.NewReplacer(",", ".", ".", ",")
)

// Notation is how a file writes its numbers. In its zero value the decimal mark is unknown.
type Notation struct {
	// Semicolons is set for a file whose delimiter is the semicolon. Spreadsheets
	// write those in countries where the comma marks decimals.
	Semicolons   bool
	point, comma bool // whether each has been seen as a decimal mark
}

// Learn records a number's decimal mark, unless the number is ambiguous.
func (n *Notation) Learn(number string) {
	switch decimalMark(number) {
	case '.':
		n.point = true
	case ',':
		n.comma = true
	}
}

// decimalMark returns the mark that the number itself shows to be for decimals, or 0.
func decimalMark(number string) byte {
	last := strings.LastIndexAny(number, ".,")
	switch {
	case last < 0 || ambiguousNumber.MatchString(number):
		return 0
	case strings.IndexByte(number, number[last]) < last: // repeated, so for thousands
		return swapMarks.Replace(number[last:])[0]
	}
	return number[last]
}

// Number reads a finite number. An ambiguous one, such as 1,234, is read with the
// decimal mark of the file's other numbers, and refused if they do not settle it.
func (n Notation) Number(s string) (float64, error) {
	mark := decimalMark(s)
	if mark == 0 && ambiguousNumber.MatchString(s) {
		hasComma := strings.Contains(s, ",")
		switch {
		case !n.point && (n.comma || hasComma && n.Semicolons):
			mark = ','
		case !n.comma && (n.point || !hasComma && !n.Semicolons):
			mark = '.'
		default:
			return 0, fmt.Errorf("%q is ambiguous; write %s or %s0", s, strings.NewReplacer(",", "", ".", "").Replace(s), s)
		}
	}
	plain := s
	if mark == ',' {
		plain = swapMarks.Replace(s)
	}
	if grouped := markGroups.Replace(plain); !strings.Contains(plain, "_") && thousands.MatchString(grouped) {
		plain = strings.ReplaceAll(grouped, "_", "")
	}
	value, err := strconv.ParseFloat(plain, 64)
	if err != nil || !plainNumber.MatchString(plain) {
		return 0, fmt.Errorf("%.40q is not a number", s)
	}
	return value, nil
}
