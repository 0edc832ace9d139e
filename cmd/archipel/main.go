// Archipel finds what to tell the drivers when a transit network is disturbed.
package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/archipel/archipel/internal/read/input"
)

// started is the instant from which a command's time limit counts.
var started = time.Now()

// The exit statuses.
const (
	exitOK = iota
	exitFailure
	exitBadInput
)

// gcPercent makes the garbage collector run more often than by default. The heap is
// a few large arrays, so a collection is quick, while letting it double would cost much memory.
const gcPercent = 30

func main() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(gcPercent)
	}
	// The first signal asks the command to finish with what it has. A second one ends it.
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop)
	os.Exit(run(ctx, newRoot()))
}

// run executes a command line, and returns its exit status.
func run(ctx context.Context, root *cobra.Command) int {
	parsed := false // an error before the command line is parsed is one of usage
	root.PersistentPreRunE = func(cmd *cobra.Command, _ []string) error {
		if err := cmd.ValidateRequiredFlags(); err != nil {
			return err
		}
		parsed = true
		return nil
	}
	cmd, err := root.ExecuteContextC(ctx)
	switch {
	case err == nil:
		return exitOK
	case !parsed:
		printLine(root.ErrOrStderr(), "archipel: %s (see %s --help)", input.WithoutSecrets(strings.Join(strings.Fields(err.Error()), " ")), cmd.CommandPath())
		return exitBadInput
	}
	printLine(root.ErrOrStderr(), "archipel: %v", err)
	if input.IsBad(err) {
		return exitBadInput
	}
	return exitFailure
}

// printLine prints one line. Control characters, which may come from the user's files, become spaces.
func printLine(w io.Writer, format string, args ...any) {
	fmt.Fprintln(w, input.Printable(fmt.Sprintf(format, args...)))
}

func warn(cmd *cobra.Command, warnings ...string) {
	for _, warning := range warnings {
		printLine(cmd.ErrOrStderr(), "warning: %s", warning)
	}
}
