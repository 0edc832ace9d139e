package wire

import (
	"encoding/hex"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/migration"
)

var (
	migrants = []migration.Migrant{{From: "w/0", Gain: 1.5, Genes: []byte{7, 8}}, {From: "w/1", Gain: -2}}
	reports  = []plan.IslandReport{
		{Worker: "w", Island: "w/0", Gain: 3, Genes: []byte{9}, Generations: 1, Evaluations: 300, MigrantsAccepted: 2, MigrantsDropped: 4, Done: true},
		{Worker: "w", Island: "w/1"},
	}
	scoredReports = []plan.IslandReport{
		{Worker: "w", Island: "w/0", Gain: 3, Genes: []byte{9}, Generations: 1, Evaluations: 300, MigrantsAccepted: 2, MigrantsDropped: 4, Score: 1.5, Days: 8, Done: true},
		{Worker: "w", Island: "w/3", Estimates: 70, Operators: []plan.Operator{{Name: "ARI", ScoredOn: plan.OnSketch, Tries: 9, Improvements: 2, Gain: 1.5}, {Name: "drop"}}},
		{Worker: "w", Island: "w/1", Genes: []byte{}, Days: 4}, // its best plan says nothing
		{Worker: "w", Island: "w/2", Score: math.Inf(-1)},
	}
)

func TestRoundTrip(t *testing.T) {
	if got, err := DecodeMigrants("j", EncodeMigrants("j", migrants)); err != nil || !reflect.DeepEqual(got, migrants) {
		t.Errorf("got %+v, %v", got, err)
	}
	if got, err := DecodeReports("j", EncodeReports("j", VehicleVersion, reports)); err != nil || !reflect.DeepEqual(got, reports) {
		t.Errorf("got %+v, %v", got, err)
	}
	if got, err := DecodeReports("j", EncodeReports("j", OrderVersion, scoredReports)); err != nil || !reflect.DeepEqual(got, scoredReports) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestLayoutChangesOnlyWithTheVersion(t *testing.T) {
	const report = "016a 0177 03772f30 4008000000000000 0109 01 ac02 02 04 01"
	for want, frame := range map[string][]byte{
		"01 6d 016a 03772f30 3ff8000000000000 020708": EncodeMigrants("j", migrants[:1]),
		"01 72" + report: EncodeReports("j", VehicleVersion, scoredReports[:1]),
		"01 73" + report + "3ff8000000000000 08 01 00 00": EncodeReports("j", OrderVersion, scoredReports[:1]),
	} {
		if got := hex.EncodeToString(frame[:len(frame)-4]); got != strings.ReplaceAll(want, " ", "") {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	if got := Versions(); !slices.Equal(got, []Version{"1.1", "1.2"}) {
		t.Errorf("the versions are %q", got)
	}
}

func TestRefusals(t *testing.T) {
	good := EncodeMigrants("j", migrants)
	bad := [][]byte{
		EncodeMigrants("another job", migrants),
		EncodeReports("j", VehicleVersion, reports),
		EncodeReports("j", OrderVersion, scoredReports),
		EncodeMigrants("j", []migration.Migrant{{Gain: math.NaN()}}),
		writer{format + 1, byte(kindMigrants)}.text("j").withChecksum(),
		newWriter(kindMigrants, "j").count(1 << 30).withChecksum(),
	}
	for i := range good {
		flipped := slices.Clone(good)
		flipped[i] ^= 0x10
		bad = append(bad, flipped, good[:i])
	}
	for _, frame := range bad {
		if got, err := DecodeMigrants("j", frame); err == nil {
			t.Errorf("%x gave %+v", frame, got)
		}
	}
}

// FuzzDecode also adds a checksum to its input, so as to reach the code behind that check.
func FuzzDecode(f *testing.F) {
	for _, frame := range [][]byte{EncodeMigrants("j", migrants), EncodeReports("j", VehicleVersion, reports), EncodeReports("j", OrderVersion, scoredReports)} {
		f.Add(frame[:len(frame)-4])
	}
	f.Fuzz(func(t *testing.T, body []byte) {
		for _, frame := range [][]byte{body, writer(slices.Clone(body)).withChecksum()} {
			survives(t, frame, DecodeMigrants, EncodeMigrants)
			survives(t, frame, DecodeReports, func(job string, r []plan.IslandReport) []byte { return EncodeReports(job, OrderVersion, r) })
		}
	})
}

// survives checks that a frame is refused, or else means the same once encoded again.
func survives[T any](t *testing.T, frame []byte, decode func(string, []byte) (T, error), encode func(string, T) []byte) {
	first, err := decode("j", frame)
	if err != nil {
		return
	}
	if second, err := decode("j", encode("j", first)); err != nil || !reflect.DeepEqual(first, second) {
		t.Errorf("%+v became %+v, %v", first, second, err)
	}
}
