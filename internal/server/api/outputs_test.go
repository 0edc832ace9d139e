package api

import (
	"archive/zip"
	"bytes"
	"io"
	"path/filepath"
	"testing"

	rt "github.com/MobilityData/gtfs-realtime-bindings/golang/gtfs"

	"github.com/archipel/archipel"
	"github.com/archipel/archipel/config"
	"github.com/archipel/archipel/internal/output"
	"github.com/archipel/archipel/internal/plan"
)

// tripsIn lists a feed's trips, each with the stops at which it calls.
func tripsIn(feed *rt.FeedMessage) (trips []string) {
	for _, e := range feed.Entity {
		if u := e.TripUpdate; u != nil {
			text := u.Trip.GetTripId() + " " + u.Trip.GetStartTime() + ":"
			for _, call := range u.StopTimeUpdate {
				if call.GetScheduleRelationship() != rt.TripUpdate_StopTimeUpdate_SKIPPED {
					text += " " + call.GetStopId()
				}
			}
			trips = append(trips, text)
		}
	}
	return trips
}

func alertsIn(feed *rt.FeedMessage) (headers []string) {
	for _, e := range feed.Entity {
		headers = append(headers, e.Alert.HeaderText.Translation[0].GetText())
	}
	return headers
}

func unzip(t *testing.T, packed []byte) (files []output.File) {
	archive, err := zip.NewReader(bytes.NewReader(packed), int64(len(packed)))
	must(t, err)
	for _, entry := range archive.File {
		r, err := entry.Open()
		must(t, err)
		data, err := io.ReadAll(r)
		must(t, err)
		files = append(files, output.File{Name: entry.Name, Data: data})
	}
	return files
}

func load(t *testing.T, files []output.File, name string) *archipel.Scenario {
	dir := t.TempDir()
	must(t, output.Write(dir, files))
	s, err := archipel.Load(t.Context(), filepath.Join(dir, name))
	must(t, err)
	return s
}

// evaluated returns the figures, with no order, of a scenario among some files.
func evaluated(t *testing.T, files []output.File, name string) *plan.Plan {
	result, err := archipel.Evaluate(t.Context(), load(t, files, name), nil)
	must(t, err)
	return result.Plan
}

// replayed returns the plan that a search finds for a scenario among some files.
func replayed(t *testing.T, files []output.File, name string) *plan.Plan {
	c := config.Default()
	briefSearches(&c)
	result, err := archipel.Solve(t.Context(), load(t, files, name), c)
	must(t, err)
	return result.Plan
}
