// Package report writes a plan as one web page that needs no other file.
//
// All that is words and figures is HTML, and reads without scripts. The map and
// the charts are drawn in the browser, from data in the page.
package report

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"html/template"
	"io/fs"
	"math"
	"strings"
	"time"

	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/output/words"
	"github.com/archipel/archipel/internal/plan"
)

//go:embed assets
var assets embed.FS

// ScriptSections are the sections of a catalogue that Script says its messages from.
var ScriptSections = []string{"language", "unit", "drawing"}

// Script defines the code that draws, and runs none of it. Call its useLanguage first. Its
// drawPlan takes a report's <article>, which may have been moved to another page.
func Script() string { return "\"use strict\";\n" + Bundle(assets, "assets/*.js") }

// Style is the style sheet of a report.
func Style() string { return Bundle(assets, "assets/*.css") }

// Bundle joins embedded files in the order of their names.
func Bundle(files embed.FS, pattern string) string {
	var all []byte
	names, _ := fs.Glob(files, pattern)
	for _, name := range names {
		text, _ := files.ReadFile(name)
		all = append(all, text...)
	}
	// A browser drops a Windows checkout's carriage returns before it takes a script's hash.
	return strings.ReplaceAll(string(all), "\r", "")
}

// page is what the templates are given.
type page struct {
	*plan.Plan
	Day, From, Until string

	Verdict     verdict
	OrderGroups []orderGroup
	ByVehicle   instructionList
	IsLong      bool // the plan is better read vehicle by vehicle
	Sheets      sheets
	Passengers  passengers

	Style      template.CSS
	Script     template.JS
	ScriptHash string
	Drawings   template.JS
}

// Render returns the page.
func Render(o *plan.Outcome) ([]byte, error) {
	places := newPlaces(o)
	drawings, err := json.Marshal(newDrawings(o, places)) // which escapes "<", so no name can end the element
	if err != nil {
		return nil, err
	}
	l := o.Language
	script := Script() + fmt.Sprintf("useLanguage(%q, %s);\ndrawPlan(document.querySelector('article'));\n", l, l.JSON(ScriptSections...))
	hash := sha256.Sum256([]byte(script))
	return fill("report.html", l, page{
		Plan: o.Plan, Day: longDate(l, o.Plan.Date), From: l.Clock(o.Now), Until: l.Clock(o.End),
		Verdict: newVerdict(o.Plan), OrderGroups: newOrderGroups(o), ByVehicle: newInstructionList(o), IsLong: words.IsLong(o.Plan),
		Sheets: newSheets(o), Passengers: newPassengers(o, places),
		Style: template.CSS(Style()), Drawings: template.JS(drawings),
		Script: template.JS(script), ScriptHash: base64.RawURLEncoding.EncodeToString(hash[:]),
	})
}

// fill executes one of the templates in a language.
func fill[T any](name string, l language.Language, data T) ([]byte, error) {
	layout, err := template.New(name).Funcs(templateFuncs(l)).ParseFS(assets, "assets/*.html")
	if err != nil {
		return nil, err
	}
	var html bytes.Buffer
	err = layout.Execute(&html, data)
	return html.Bytes(), err
}

func longDate(l language.Language, date string) string {
	day, err := time.Parse(time.DateOnly, date)
	if err != nil {
		return date
	}
	return l.Date(day)
}

// percent is how much of a bar's length a part takes.
func percent(part, whole float64) float64 {
	if whole <= 0 {
		return 0
	}
	return math.Round(1000*min(max(part/whole, 0), 1)) / 10
}
