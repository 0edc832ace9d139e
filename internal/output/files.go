// Package output turns a plan into what people and other systems read: files,
// a summary and a progress bar.
package output

import (
	"encoding/json"
	"fmt"
	"slices"
	"time"

	"github.com/archipel/archipel/internal/output/report"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/roadmap"
)

// The names of the plan file, and of the page that shows it.
const (
	PlanName   = "plan.json"
	ReportName = "report.html"
)

// File is one output.
type File struct {
	Name string // a relative path, with slashes
	Data []byte
}

// format is an output file, and the way to make it.
type format struct {
	name   string
	render func(*plan.Outcome) ([]byte, error)
}

// formats lists the output files for a network of some feeds. The plan is last, so
// that whoever sees a new plan file finds the others new too.
func formats(feeds []string) []format {
	tables := []format{{"orders.csv", ordersCSV}, {"instructions.csv", instructionsCSV}}
	return slices.Concat(tables, realtimeFormats(feeds, nil), []format{{ReportName, report.Render}, {PlanName, planJSON}})
}

// realtimeFormats lists the GTFS Realtime files: those for all of some feeds together, and then those for each.
func realtimeFormats(feeds []string, isOrdered func(*plan.Run) bool) (list []format) {
	add := func(prefix string, feed int) {
		file := func(name string, render func(audience) ([]byte, error)) format {
			return format{prefix + name, func(o *plan.Outcome) ([]byte, error) { return render(audience{o, feed, isOrdered}) }}
		}
		list = append(list, file("trip-updates.pb", tripUpdates), file("trip-modifications.pb", tripModifications), file("alerts.pb", alerts))
	}
	add("", allFeeds)
	for i, name := range feeds {
		add(name+".", i)
	}
	return list
}

// Names lists the files that Render returns for every plan. With several feeds it returns more.
func Names() []string { return namesOf(formats(nil)) }

func namesOf(list []format) (names []string) {
	for _, format := range list {
		names = append(names, format.name)
	}
	return names
}

// Render returns every file of a plan, in the order in which to write them.
func Render(o *plan.Outcome) ([]File, error) { return renderEach(o, formats(o.Feeds)) }

// RenderThen is Render, except that it calls a function when all but the plan file have been made.
func RenderThen(o *plan.Outcome, beforePlan func()) ([]File, error) {
	list := formats(o.Feeds)
	list[len(list)-1].render = func(o *plan.Outcome) ([]byte, error) {
		beforePlan()
		return planJSON(o)
	}
	return renderEach(o, list)
}

func renderEach(o *plan.Outcome, list []format) (files []File, err error) {
	for _, format := range list {
		data, err := format.render(o)
		if err != nil {
			return nil, fmt.Errorf("making %s: %w", format.name, err)
		}
		files = append(files, File{format.name, data})
	}
	return files, nil
}

// TimeToWrite is the time that a search must leave for rendering and writing the files
// of a problem with that many runs and that atlas, and for ending the process.
func TimeToWrite(runs int, atlas *roadmap.Atlas) time.Duration {
	const fixed, perRun, perRoad = 50 * time.Millisecond, 20 * time.Microsecond, 3 * time.Microsecond
	needed := fixed + time.Duration(runs)*perRun
	if streets := atlas.Streets(); streets != nil {
		needed += time.Duration(len(streets.Roads)) * perRoad
	}
	return needed
}

func planJSON(o *plan.Outcome) ([]byte, error) {
	p := *o.Plan
	p.Instructions, p.Trips, p.Warnings = nonNil(p.Instructions), nonNil(p.Trips), nonNil(p.Warnings)
	p.Orders, p.Search.Workers = nonNil(p.Orders), nonNil(p.Search.Workers)
	data, err := json.MarshalIndent(p, "", "  ")
	return append(data, '\n'), err
}

// nonNil makes an empty list come out as [] and not as null.
func nonNil[T any](list []T) []T {
	if list == nil {
		return []T{}
	}
	return list
}
