//go:build unix

// Package clustertest runs real Redis servers, coordinators and workers on
// loopback. Its own tests are those of the cluster as a whole.
package clustertest

import (
	"bytes"
	"net"
	"os"
	"os/exec"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"
)

// Process is a child of a test, which ends with the test.
type Process struct {
	t        testing.TB
	cmd      *exec.Cmd
	exited   chan struct{}
	mayPanic bool // it has been built to

	mu     sync.Mutex
	output bytes.Buffer
}

// Start runs a program with more in its environment. Its output is shown if the test fails.
func Start(t testing.TB, env []string, program string, args ...string) *Process {
	t.Helper()
	p := &Process{t: t, cmd: exec.Command(program, args...), exited: make(chan struct{})}
	p.cmd.Env, p.cmd.Stdout, p.cmd.Stderr = append(os.Environ(), env...), p, p
	if err := p.cmd.Start(); err != nil {
		t.Fatal(err)
	}
	go func() {
		_ = p.cmd.Wait()
		close(p.exited)
	}()
	t.Cleanup(func() {
		p.Kill()
		output := p.Output()
		if strings.Contains(output, "DATA RACE") || strings.Contains(output, "panic") && !p.mayPanic {
			t.Errorf("%s has a race or a panic:\n%s", args[0], output)
		} else if t.Failed() {
			t.Logf("%s %s:\n%s", program, strings.Join(args, " "), output[max(0, len(output)-3000):])
		}
	})
	return p
}

func (p *Process) Write(b []byte) (int, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.output.Write(b)
}

// Output returns all that the process has written so far.
func (p *Process) Output() string {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.output.String()
}

// Await waits until the process has written some text.
func (p *Process) Await(text string) {
	p.t.Helper()
	Eventually(p.t, "a process writes "+text, func() bool { return strings.Contains(p.Output(), text) })
}

// Signal sends a signal, unless the process has ended.
func (p *Process) Signal(s syscall.Signal) { _ = p.cmd.Process.Signal(s) }

// Kill ends the process with no warning.
func (p *Process) Kill() {
	p.Signal(syscall.SIGKILL)
	<-p.exited
}

// Wait returns the exit status.
func (p *Process) Wait() int {
	p.t.Helper()
	select {
	case <-p.exited:
	case <-time.After(Patience):
		p.t.Fatal("a process does not end")
	}
	return p.cmd.ProcessState.ExitCode()
}

// Patience is how long a test waits for an event before it fails. It is long, since
// a busy machine is slow, and only a failing test waits it out.
const Patience = 3 * time.Minute

// Eventually waits until something holds, and fails the test if it never does.
func Eventually(t testing.TB, what string, holds func() bool) {
	t.Helper()
	for end := time.Now().Add(Patience); !holds(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(end) {
			t.Fatalf("waited in vain until %s", what)
		}
	}
}

// FreePort returns a port of loopback on which nothing listens.
func FreePort(t testing.TB) string {
	t.Helper()
	l, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer l.Close()
	_, port, _ := net.SplitHostPort(l.Addr().String())
	return port
}
