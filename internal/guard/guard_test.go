package guard

import (
	"log/slog"
	"regexp"
	"strings"
	"testing"
)

func TestRunReturnsAPanicWithItsPlace(t *testing.T) {
	var noSlice []int
	var noMap map[int]int
	for cause, work := range map[string]func(){
		"broken":             func() { panic("broken") },
		"index out of range": func() { noSlice[1]++ },
		"nil map":            func() { noMap[1]++ },
	} {
		want := regexp.MustCompile(`^internal error at guard_test\.go:\d+: .*` + cause + `.*$`)
		if err := Run(work); err == nil || !want.MatchString(err.Error()) {
			t.Errorf("got %v, want %v", err, want)
		}
	}
	if err := Run(func() {}); err != nil {
		t.Errorf("with no panic: %v", err)
	}
}

func TestGoHandsOverAPanicWhoseLogHasTheStack(t *testing.T) {
	failed := make(chan error)
	Go(func() { panic("broken") }, func(err error) { failed <- err })
	var log strings.Builder
	slog.New(slog.NewTextHandler(&log, nil)).Error("failed", "error", <-failed)
	if text := log.String(); !strings.Contains(text, "broken") || !strings.Contains(text, t.Name()) {
		t.Errorf("the log lacks the cause or the stack: %s", text)
	}
}

func TestEachEndsAllItsWorkAndThenRepeatsAPanic(t *testing.T) {
	var done [3]bool
	err := Run(func() {
		Each(len(done), func(i int) {
			done[i] = true
			if i == 1 {
				panic("broken")
			}
		})
	})
	if err == nil || !strings.Contains(err.Error(), "broken") || done != [3]bool{true, true, true} {
		t.Errorf("got %v, after %v", err, done)
	}
}
