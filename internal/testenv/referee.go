package testenv

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"
)

// Verdict is the referee's score of a scenario and a plan.
type Verdict struct {
	Undisturbed    Cost    `json:"undisturbed"`
	Baseline       Cost    `json:"baseline"`
	Regulated      Cost    `json:"regulated"`
	Damage         float64 `json:"damage"`
	Actions        int     `json:"actions"`
	Gain           float64 `json:"gain"`
	SecondsPerPlan float64 `json:"seconds_per_plan"`
}

// Cost has the fields of plan.Cost, and so converts to it.
type Cost struct {
	Total      float64 `json:"total"`
	Waiting    float64 `json:"waiting"`
	Transfer   float64 `json:"transfer"`
	Riding     float64 `json:"riding"`
	Delayed    float64 `json:"delayed"`
	Walking    float64 `json:"walking"`
	Abandoned  float64 `json:"abandoned"`
	Changes    float64 `json:"changes"`
	Refused    float64 `json:"refused"`
	Passengers float64 `json:"passengers"`
	Delivered  float64 `json:"delivered"`
	GaveUp     float64 `json:"gave_up"`
}

// Referee runs the model's separate implementation on a scenario file and a
// plan file, which may be "". The error is the referee's reason to refuse them.
func Referee(t testing.TB, scenario, plan string) (Verdict, error) {
	t.Helper()
	out, err := RunReferee(t, scenario, plan)
	if err != nil {
		return Verdict{}, err
	}
	return ParseVerdict(t, out), nil
}

// RunReferee is Referee with any arguments, and returns what the referee prints.
func RunReferee(t testing.TB, args ...string) ([]byte, error) {
	t.Helper()
	Shared(t, "referee")
	program, err := buildReferee()
	if err != nil {
		t.Fatal(err)
	}
	var reason bytes.Buffer
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Stderr = &reason
	out, err := cmd.Output()
	if err != nil && cmd.ProcessState.ExitCode() == 1 {
		return nil, errors.New(strings.TrimSpace(reason.String()))
	} else if err != nil {
		t.Fatalf("the referee failed: %v\n%s", err, &reason)
	}
	return out, nil
}

// ParseVerdict reads the score in a plan file, or in what evaluate or the referee prints.
func ParseVerdict(t testing.TB, data []byte) Verdict {
	t.Helper()
	var v Verdict
	if err := json.Unmarshal(data, &v); err != nil {
		t.Fatalf("reading a score: %v", err)
	}
	return v
}

// Agree fails the test unless the referee accepts a plan file and agrees with
// the baseline and the gain that it states.
func Agree(t testing.TB, scenario, plan string) Verdict {
	t.Helper()
	data, err := os.ReadFile(plan)
	if err != nil {
		t.Fatal(err)
	}
	verdict, err := Referee(t, scenario, plan)
	if err == nil {
		ours := ParseVerdict(t, data)
		err = verdict.Agrees(ours.Baseline.Total, ours.Gain)
	}
	if err != nil {
		t.Fatalf("%s: %v", scenario, err)
	}
	return verdict
}

// Agrees returns an error unless baseline is within 0.1% of the verdict's, and
// gain within 1%, or 0.005% of the baseline if that is more.
func (v Verdict) Agrees(baseline, gain float64) error {
	if !within(baseline, v.Baseline.Total, 0.001*v.Baseline.Total) {
		return fmt.Errorf("the baseline is %.2f, and the referee's %.2f", baseline, v.Baseline.Total)
	}
	if !within(gain, v.Gain, max(0.01*math.Abs(v.Gain), 0.00005*v.Baseline.Total)) {
		return fmt.Errorf("the gain is %.2f, and the referee's %.2f", gain, v.Gain)
	}
	return nil
}

// within is false if either number is NaN.
func within(a, b, tolerance float64) bool { return math.Abs(a-b) <= tolerance }

var roadsKey = regexp.MustCompile(`(?m)^roads:.*\n`)

// WithoutRoads returns a scenario's text without its extract, which the referee cannot read.
func WithoutRoads(scenario []byte) []byte { return roadsKey.ReplaceAll(scenario, nil) }
