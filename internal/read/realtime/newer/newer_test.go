package newer

import (
	"reflect"
	"testing"

	"github.com/archipel/archipel/internal/transit"
)

// The path is the example in the definition of the encoding.
func TestPolyline(t *testing.T) {
	path := []transit.Position{{Lat: 38.5, Lon: -120.2}, {Lat: 40.7, Lon: -120.95}, {Lat: 43.252, Lon: -126.453}}
	if got := polyline(path); got != "_p~iF~ps|U_ulLnnqC_mqNvxq`@" {
		t.Errorf("got %s", got)
	}
}

func TestModificationsAreReadAsTheyWereWritten(t *testing.T) {
	want := TripModifications{
		TripIDs: []string{"a", "b"}, StartTimes: []string{"08:00:00"}, Dates: []string{"20260310"},
		Modifications: []Modification{
			{Start: &StopSelector{Sequence: new(int32(0))}, Stops: []ReplacementStop{{new(int32(-30)), "x"}, {nil, "y"}}},
			{Start: &StopSelector{StopID: "c"}, End: &StopSelector{new(int32(7)), "d"}, Delay: new(int32(-90))},
		},
	}
	if got, found := ModificationsOf(want.Entity("m")); !found || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v", got)
	}
}
