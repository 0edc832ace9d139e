//go:build unix

package main

import (
	"bufio"
	"bytes"
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"
	"time"

	"github.com/creack/pty"

	"github.com/archipel/archipel/internal/demo"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/testenv"
)

// terminal is a pseudo-terminal on which archipel is running.
type terminal struct {
	*testing.T
	cmd      *exec.Cmd
	keyboard *os.File
	screen   *bufio.Scanner // of lines, and of each redrawing of one
}

func onTerminal(t *testing.T, args ...string) terminal {
	program := testenv.Archipel(t)
	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute) // only to end a wait for what will never come
	t.Cleanup(cancel)
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Env = append(os.Environ(), "TERM=xterm")
	device, err := pty.Start(cmd)
	if err != nil {
		testenv.Missing(t, "terminal", err.Error())
	}
	t.Cleanup(func() { device.Close() })
	screen := bufio.NewScanner(device)
	screen.Split(func(data []byte, _ bool) (int, []byte, error) {
		if end := bytes.IndexAny(data, "\r\n"); end >= 0 {
			return end + 1, data[:end], nil
		}
		return 0, nil, nil
	})
	return terminal{t, cmd, device, screen}
}

// await reads on until it has met each pattern in turn.
func (t terminal) await(patterns ...string) {
	t.Helper()
	for _, pattern := range patterns {
		for wanted := regexp.MustCompile(pattern); ; {
			if !t.screen.Scan() {
				t.Fatalf("archipel ended before showing %q", pattern)
			}
			if line := bytes.TrimSpace(t.screen.Bytes()); len(line) > 0 {
				t.Logf("%s", line)
			}
			if wanted.Match(t.screen.Bytes()) {
				break
			}
		}
	}
}

// interrupt presses Ctrl-C, and wants a clean exit.
func (t terminal) interrupt() {
	t.Helper()
	if _, err := t.keyboard.WriteString("\x03"); err != nil {
		t.Fatal(err)
	}
	for t.screen.Scan() {
	}
	if err := t.cmd.Wait(); err != nil {
		t.Fatalf("after Ctrl-C: %v", err)
	}
}

func TestCtrlCGivesTheBestPlanSoFar(t *testing.T) {
	out := forTheReferee(t)
	search := onTerminal(t, "demo", "--out", out, noHurry)
	search.await(`s left, forecast gain [1-9]`)
	search.interrupt()
	if p := planIn(t, out); p.Search.StoppedBy != plan.StoppedByInterrupt || p.Gain <= 0 {
		t.Errorf("stopped by %s with a gain of %.0f", p.Search.StoppedBy, p.Gain)
	}
	checkWithReferee(t, filepath.Join(out, demo.Scenario), out)
}
