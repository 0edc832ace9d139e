package demand

import (
	"slices"
	"strings"

	"github.com/archipel/archipel/internal/read/input"
)

// The headings that are read as start and end, the preferred one first.
var (
	startNames = []string{"start", "start_time", "starttime", "begin", "from_time", "time_from"}
	endNames   = []string{"end", "end_time", "endtime", "until", "to_time", "time_to"}
)

// totalNames are the words that mark a row of totals, as input.Fold writes them.
var totalNames = []string{"total", "totals", "subtotal", "sum", "totaux", "somme", "summe", "gesamt", "totale", "totaal", "suma"}

func firstColumn(t *input.Table, names []string) input.Column {
	for _, name := range names {
		if c := t.Column(name); c >= 0 {
			return c
		}
	}
	return -1
}

// warnOfLookAlikes names each column that is not read, and whose heading or first value
// suggests that it was meant to be.
func (r *reader) warnOfLookAlikes() {
	ours := slices.Concat(format.Required, startNames[:1], endNames[:1])
	for i, heading := range r.Header() {
		c := input.Column(i)
		if slices.Contains([]input.Column{r.origin, r.destination, r.perHour, r.start, r.end}, c) {
			continue
		}
		_, notATime := input.Clock(r.Text(c))
		lacksPeriod := r.start < 0 || r.end < 0
		saysTime := notATime == nil || slices.ContainsFunc([]string{"start", "end", "time", "period", "hour"}, func(word string) bool {
			return slices.Contains(strings.Split(heading, "_"), word)
		})
		if input.Suggest(heading, slices.Values(ours)) != "" || lacksPeriod && saysTime {
			r.defects.Add(r.Name, 0, "the column %.60q is not read; those that are read are %s", heading, input.List(ours, "and"))
		}
	}
}

// passesOver reports whether the current row, which is no flow, gives totals or
// the units of the columns. It warns of such a row.
func (r *reader) passesOver(isFirst bool) bool {
	isTotal := func(c input.Column) bool {
		_, unknown := r.stop(c)
		words := strings.Fields(input.Fold(r.Text(c)))
		return unknown != nil && slices.ContainsFunc(words, func(word string) bool { return slices.Contains(totalNames, word) })
	}
	_, unknownOrigin := r.stop(r.origin)
	rate := r.Text(r.perHour)
	switch {
	case isFirst && unknownOrigin != nil && rate != "" && !strings.ContainsAny(rate[:1], "0123456789-+.,"):
		r.defects.Add(r.Name, r.Line, "the row is taken to give units, and is passed over")
	case isTotal(r.origin) || isTotal(r.destination) || r.Text(r.origin)+r.Text(r.destination) == "":
		r.defects.Add(r.Name, r.Line, "the row is taken to give totals, and is passed over")
	default:
		return false
	}
	return true
}
