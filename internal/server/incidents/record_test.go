package incidents

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/archipel/archipel/internal/testenv"
	"github.com/archipel/archipel/internal/transit"
)

func TestAStoredRecordLosesNothingWhenItIsSavedAgain(t *testing.T) {
	paths, _ := filepath.Glob(testenv.Root("testdata", "desk", "format1", "desk", "incidents", "*"))
	if len(paths) == 0 {
		t.Fatal("there are no samples")
	}
	for _, path := range paths {
		stored, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		r, err := parseRecord(filepath.Base(path), stored)
		if again, _ := json.Marshal(r); err != nil || string(again) != string(stored) {
			t.Errorf("%s is saved again as %s: %v", path, again, err)
		}
	}
}

func TestAVehicleStaysAnIncidentsUntilItsRunEnds(t *testing.T) {
	stored, err := os.ReadFile(testenv.Root("testdata", "desk", "format1", "desk", "incidents", "3fzusvzdsrlx"))
	if err != nil {
		t.Fatal(err)
	}
	r, err := parseRecord("3fzusvzdsrlx", stored) // which was ended at 08:13, with three buses on their way
	if err != nil {
		t.Fatal(err)
	}
	for minutes, want := range map[transit.Seconds]string{
		17: "{[{2-south 08:02:00}] [spare-1 spare-2]}", 20: "{[{2-south 08:02:00}] [spare-2]}", 30: "{[{2-south 08:02:00}] []}", 34: "{[] []}",
	} {
		busy := r.busyAt(8*transit.Hour + minutes*transit.Minute)
		busy.Trips, busy.Buses = slices.Compact(busy.Trips), slices.Compact(slices.Sorted(slices.Values(busy.Buses)))
		if got := fmt.Sprint(busy); got != want {
			t.Errorf("at 08:%d they are %s, want %s", minutes, got, want)
		}
	}
}
