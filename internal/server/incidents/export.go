package incidents

import (
	"archive/zip"
	"bytes"
	"context"
	"path"
	"slices"
	"strconv"
	"time"

	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/output"
	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/read/scenario"
	"github.com/archipel/archipel/internal/server/networks"
	"github.com/archipel/archipel/internal/transit"
)

// TimelineCSV returns the timeline as a table for a spreadsheet.
func (in *Incident) TimelineCSV(l language.Language) ([]byte, error) {
	r := in.record()
	l = r.spoken(l)
	rows := [][]string{{"time", "recorded", "event", "order", "text", "by", "note"}}
	add := func(e event, kind, text string) {
		number := ""
		if e.Order > 0 {
			number = strconv.Itoa(e.Order)
		}
		rows = append(rows, []string{
			r.Clock.instant(e.At).Format(time.DateTime), e.Recorded.Format(time.RFC3339), kind, number,
			input.TextCell(text), input.TextCell(e.By), input.TextCell(e.Note),
		})
	}
	for _, e := range r.Timeline {
		add(e, e.Kind, e.Text.In(l))
	}
	for _, said := range returnsIn(r.Returns, l) {
		last := r.Timeline[len(r.Timeline)-1]
		last.Order, last.Note = 0, ""
		add(last, "returns", l.Say("vehicle.told", "vehicle", said.Subject, "action", said.Action))
	}
	return output.Spreadsheet(rows)
}

// ScenarioZip returns the incident as two scenarios, with every file that they name. Both start when it was
// opened: scenario.yaml has what was known then, and as-it-went.yaml all that was declared later, and its real end.
func (in *Incident) ScenarioZip(ctx context.Context) ([]byte, error) {
	v, err := in.networkVersion(ctx)
	if err != nil {
		return nil, err
	}
	r := in.record()
	first := r.atOpening(r.First, nil)
	for _, reading := range r.Readings {
		data, _ := in.desk.Networks.Files.Content(reading.Hash)
		first.Realtime = append(first.Realtime, networks.Reading{Feed: reading.Feed, Data: data})
	}
	files, err := v.Export("scenario.yaml", first)
	if err != nil {
		return nil, err
	}
	whole := r.atOpening(r.Declared, r.Ended)
	whole.Disturbances, whole.Realtime = slices.Concat(r.Lifted, whole.Disturbances), first.Realtime
	whole.Disturbances = slices.DeleteFunc(whole.Disturbances, func(d scenario.Declaration) bool { return disturbance{Declaration: d}.isOver(r.Opened) })
	later, err := v.Export("as-it-went.yaml", whole)
	if err != nil {
		return nil, err
	}
	return zipOf(append(files, later[0]), in.opened)
}

// atOpening returns the situation when the incident was opened, with a declaration and, unless that is nil, an end.
func (r *record) atOpening(d declaration, end *transit.Seconds) networks.Situation {
	s := networks.Situation{Date: r.Clock.Date, Now: r.Opened, Opened: r.Opened, SpareBuses: d.SpareBuses, Leeway: d.Leeway}
	for _, one := range d.Disturbances {
		if end == nil {
			s.Disturbances = append(s.Disturbances, one.Declaration)
		} else {
			s.Disturbances = append(s.Disturbances, one.endedAt(*end)...)
		}
	}
	return s
}

func zipOf(files []output.File, modified time.Time) ([]byte, error) {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for _, f := range files {
		method := zip.Deflate
		if extension := path.Ext(f.Name); extension == ".zip" || extension == ".pbf" { // which are packed already
			method = zip.Store
		}
		entry, err := archive.CreateHeader(&zip.FileHeader{Name: f.Name, Method: method, Modified: modified})
		if err == nil {
			_, err = entry.Write(f.Data)
		}
		if err != nil {
			return nil, err
		}
	}
	err := archive.Close()
	return packed.Bytes(), err
}
