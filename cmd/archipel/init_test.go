package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/archipel/archipel/internal/testenv"
	"github.com/archipel/archipel/internal/testenv/gtfstest"
)

// workspace is a folder in which a planner runs commands.
type workspace struct {
	*testing.T
	dir string
}

func (w workspace) try(args ...string) (stdout, stderr string, status int) {
	var out, messages bytes.Buffer
	cmd := exec.CommandContext(w.Context(), testenv.Archipel(w), args...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = w.dir, &out, &messages
	cmd.Run()
	return out.String(), messages.String(), cmd.ProcessState.ExitCode()
}

func (w workspace) run(args ...string) string {
	w.Helper()
	stdout, stderr, status := w.try(args...)
	if status != 0 {
		w.Fatalf("%v: exit %d\n%s", args, status, stderr)
	}
	return stdout
}

func (w workspace) write(name string, content []byte) {
	if err := os.WriteFile(filepath.Join(w.dir, name), content, 0o666); err != nil {
		w.Fatal(err)
	}
}

// gain returns what evaluate makes of the plan of a brief search for scenario.yaml. A
// search with no limit on orders is held to a few instructions, because each one's
// worth is then computed.
func (w workspace) gain(maxOrders string) float64 {
	w.Helper()
	text := read(w.T, filepath.Join(w.dir, "scenario.yaml"))
	if maxOrders == "unlimited" {
		text = append(text, "\nmax_actions: 6\n"...)
	}
	w.write("brief.yaml", text)
	w.run("solve", "brief.yaml", "--max-orders", maxOrders, "--islands", "1", "--seed", "1", "--generations", "1", "--population", "4", noHurry)
	gain := testenv.ParseVerdict(w, []byte(w.run("evaluate", "scenario.yaml", "archipel-out/plan.json", "--json"))).Gain
	w.Logf("gain %.0f", gain)
	return gain
}

func TestInitThenSolveGainsOnEachPublishedFeed(t *testing.T) {
	for _, feed := range networks(t, filepath.Join(testenv.Shared(t, "data", "gtfs"), "*.zip")) {
		t.Run(filepath.Base(feed), func(t *testing.T) {
			t.Parallel()
			w := workspace{t, t.TempDir()}
			w.run("init", feed)
			if !isSearched(feed) {
				if p := testenv.ParseVerdict(w, []byte(w.run("evaluate", "scenario.yaml", "--json", "--days", "1"))); p.Baseline.Total <= 0 {
					t.Errorf("the sample incident's baseline is %v", p.Baseline.Total)
				}
				return
			}
			gain := w.gain("12")
			// A closure of a quiet line may cost nothing on the street, and then needs no order.
			if gain == 0 && planIn(t, filepath.Join(w.dir, "archipel-out")).Street.Damage <= 0 {
				gain = w.gain("unlimited")
			}
			if gain <= 0 {
				t.Errorf("the gain is %v", gain)
			}
		})
	}
}

func TestRealtimeAloneGivesAPlan(t *testing.T) {
	for feed, mustGain := range map[string]bool{"halifax-2025": true, "bart-2019": false} {
		t.Run(feed, func(t *testing.T) {
			t.Parallel()
			w, data := workspace{t, t.TempDir()}, testenv.Shared(t, "data")
			city, _, _ := strings.Cut(feed, "-")
			source := filepath.Join(data, "realtime", city)
			w.write("scenario.yaml", fmt.Appendf(nil, "feeds: [%q]\nrealtime: [%q, %q]",
				filepath.Join(data, "gtfs", feed+".zip"), source+"-trip-updates.pb", source+"-alerts.pb"))
			if gain := w.gain("unlimited"); gain < 0 || gain == 0 && mustGain {
				t.Errorf("with no limit on orders the gain is %v", gain)
			}
			// Everyday lateness may well have no order that earns its place.
			if gain := w.gain("12"); gain < 0 {
				t.Errorf("the gain is %v", gain)
			}
		})
	}
}

func TestInspectAndInitAsAPlannerUsesThem(t *testing.T) {
	w := workspace{t, t.TempDir()}
	w.write("town.zip", gtfstest.Town().Zip(t))
	const counts = `"trips": 21, "stops": 9, "routes": 2, "warnings": []`
	if got := w.run("inspect", "town.zip", "--date", "2026-03-10", "--json"); !strings.Contains(strings.Join(strings.Fields(got), " "), counts) {
		t.Errorf("got %s, want %s", got, counts)
	}
	w.run("init", "town.zip", "--out", "elsewhere")
	w.run("evaluate", "elsewhere/scenario.yaml")

	w.write("scenario.yaml", []byte("mine"))
	_, stderr, status := w.try("init", "town.zip")
	if kept, _ := os.ReadFile(filepath.Join(w.dir, "scenario.yaml")); status != exitBadInput || string(kept) != "mine" {
		t.Errorf("init over a scenario: exit %d with %q, and it now holds %q", status, stderr, kept)
	}
}
