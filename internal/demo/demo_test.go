package demo

import (
	"path/filepath"
	"slices"
	"testing"

	"github.com/archipel/archipel/internal/output"
	"github.com/archipel/archipel/internal/testenv"
)

func TestEveryPlaceIsServed(t *testing.T) {
	for _, p := range places {
		if !slices.ContainsFunc(lines, func(l line) bool { return slices.Contains(l.stops, p.name) }) {
			t.Errorf("no line calls at %s", p.name)
		}
	}
}

func TestTheCityWorksUntilItsMetroBreaks(t *testing.T) {
	folder := t.TempDir()
	files := Files()
	files[Scenario] = testenv.WithoutRoads(files[Scenario])
	for name, data := range files {
		if err := output.Write(folder, []output.File{{Name: name, Data: data}}); err != nil {
			t.Fatal(err)
		}
	}
	v, err := testenv.Referee(t, filepath.Join(folder, Scenario), "")
	if calm := v.Undisturbed; err != nil || calm.GaveUp+calm.Refused > calm.Passengers/100 || v.Damage < calm.Total/50 {
		t.Errorf("got %+v, %v", v, err)
	}
}
