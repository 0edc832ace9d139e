package input

import "regexp"

// formulaStart matches what a spreadsheet takes for the start of a formula. It matches
// after a semicolon too, where spreadsheets set to a European language start a new cell.
var (
	formulaStart = regexp.MustCompile(`(^|;)([\s"]*[-=+@])`)
	guardedStart = regexp.MustCompile(`(^|;)'([\s"]*[-=+@])`)
)

// TextCell keeps a spreadsheet from taking text for a formula.
func TextCell(text string) string { return formulaStart.ReplaceAllString(Printable(text), "$1'$2") }

// FromTextCell takes out the apostrophes that TextCell puts in.
func FromTextCell(cell string) string { return guardedStart.ReplaceAllString(cell, "$1$2") }
