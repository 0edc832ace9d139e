package report

import (
	"html/template"

	"github.com/archipel/archipel/internal/plan"
)

// handout is the page of the orders that a desk has sent.
type handout struct {
	*plan.Plan
	Title, Day, From string
	Rows             []orderRow
	Sheets           sheets
	Style            template.CSS
}

// Sheets returns a page to print, with an outcome's orders and then the drivers' sheets. The orders go by
// the given numbers, one for each. The page has no script.
func Sheets(o *plan.Outcome, title string, numbers []int, isDrill bool) ([]byte, error) {
	l := o.Language
	h := handout{Plan: o.Plan, Title: title, Day: longDate(l, o.Plan.Date), From: l.Clock(o.Now), Sheets: newSheets(o), Style: template.CSS(Style())}
	for i := range o.Orders {
		h.Rows = append(h.Rows, newOrderRow(o, i))
	}
	renumber := func(row *orderRow) { row.Number, row.Status = numbers[row.Index], "" }
	for i := range h.Rows {
		renumber(&h.Rows[i])
	}
	for i := range h.Sheets.Detours {
		renumber(&h.Sheets.Detours[i].orderRow)
	}
	for _, spare := range h.Sheets.Spares {
		for i := range spare.Orders {
			renumber(&spare.Orders[i])
		}
	}
	if isDrill { // every sheet says so, since each goes to another driver
		h.Day = l.Say("sheet.drill", "day", h.Day)
	}
	return fill("handout.html", l, h)
}
