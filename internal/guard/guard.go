// Package guard turns a panic into an error, so that a bug met by one job ends
// neither the process nor any other job.
//
// A panic can be caught only in its own goroutine. So every goroutine that works
// for a job is started with [Go] or [Each], or calls [Run] or defers [Recover] first.
package guard

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"
	"path"
	"runtime"
	"runtime/debug"
	"strings"
	"sync"
)

// Run calls work. If that panics, it returns the panic as an error.
func Run(work func()) (err error) {
	defer Recover(&err)
	work()
	return nil
}

// Go calls work in a new goroutine. If that panics, the same goroutine calls failed.
func Go(work func(), failed func(error)) {
	go func() {
		if err := Run(work); err != nil {
			failed(err)
		}
	}()
}

// Repeat calls loop again and again until ctx ends. After each panic it calls failed.
func Repeat(ctx context.Context, loop func(), failed func(error)) {
	for ctx.Err() == nil {
		if err := Run(loop); err != nil {
			failed(err)
		}
	}
}

// Each calls work with each number below n, all at once, and waits for them. If any
// panics, so does Each, with the error of the lowest number.
func Each(n int, work func(i int)) {
	var running sync.WaitGroup
	faults := make([]error, n)
	for i := range n {
		running.Go(func() { faults[i] = Run(func() { work(i) }) })
	}
	running.Wait()
	if err := cmp.Or(faults...); err != nil {
		panic(err)
	}
}

// Recover ends a panic and stores it in *err. It works only if it is itself the
// deferred call:
//
//	defer guard.Recover(&err)
func Recover(err *error) {
	if value := recover(); value != nil {
		*err = &panicError{message: fmt.Sprint(value), place: panicPlace(), stack: string(debug.Stack())}
	}
}

// panicError is a recovered panic. Its text is one line, fit for a plan's
// warning. Given to a logger, it shows its stack too.
type panicError struct {
	message string
	place   string // file and line
	stack   string
}

func (p *panicError) Error() string {
	return fmt.Sprintf("internal error at %s: %s", p.place, p.message)
}

func (p *panicError) LogValue() slog.Value {
	return slog.GroupValue(slog.String("message", p.Error()), slog.String("stack", p.stack))
}

// panicPlace returns the file and line of the code that panicked. Only Recover may call it.
func panicPlace() string {
	const ownFrames = 3 // runtime.Callers, panicPlace and Recover
	var callers [16]uintptr
	frames := runtime.CallersFrames(callers[:runtime.Callers(ownFrames, callers[:])])
	for {
		frame, more := frames.Next()
		inRuntime := strings.HasPrefix(frame.Function, "runtime.") || strings.HasPrefix(frame.Function, "internal/runtime/")
		if !inRuntime || !more {
			return fmt.Sprintf("%s:%d", path.Base(frame.File), frame.Line)
		}
	}
}
