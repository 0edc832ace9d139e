package storage

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"sync"
	"testing"
	"testing/synctest"
	"time"
)

var errFull = errors.New("full")

// memory is a Medium that a test can fill, empty and break.
type memory struct {
	mu      sync.Mutex
	records map[string]record
	written []string // the keys, in turn
	isFull  bool
}

func (m *memory) change(work func()) {
	m.mu.Lock()
	defer m.mu.Unlock()
	work()
}

func (m *memory) Digests(context.Context) (map[string]string, error) {
	digests := map[string]string{}
	m.change(func() {
		for key, r := range m.records {
			digests[key] = r.digest
		}
	})
	return digests, nil
}

func (m *memory) Read(_ context.Context, key string) (content []byte, _ error) {
	m.change(func() { content = m.records[key].content })
	return content, nil
}

func (m *memory) Write(_ context.Context, key, digest string, content []byte) error {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.isFull {
		return errFull
	}
	m.records[key], m.written = record{content, digest}, append(m.written, key)
	return nil
}

func (m *memory) Remove(_ context.Context, key string) error {
	m.change(func() { delete(m.records, key) })
	return nil
}

func load(t *testing.T, medium Medium) *Mirror {
	m, err := Load(t.Context(), medium, slog.New(slog.DiscardHandler))
	must(t, err)
	return m
}

// wantSaved checks what a mirror that is loaded afresh has.
func wantSaved(t *testing.T, medium Medium, want string) {
	t.Helper()
	if got := fmt.Sprintf("%s", load(t, medium).Under("")); got != want {
		t.Errorf("the medium has %s, want %s", got, want)
	}
}

// withMirror runs a test on a simulated clock, with a mirror that has saved a and b.
func withMirror(t *testing.T, test func(*testing.T, *Mirror, *memory)) {
	synctest.Test(t, func(t *testing.T) {
		medium := &memory{records: map[string]record{}}
		m := load(t, medium)
		go m.Run(t.Context())
		m.Put("a", []byte("1"))
		m.Put("b", []byte("2"))
		must(t, m.Flush(t.Context()))
		test(t, m, medium)
	})
}

func awaitCheck() {
	time.Sleep(checkEvery)
	synctest.Wait()
}

func TestAMirrorSavesOnlyChangesAndInTheirOrder(t *testing.T) {
	withMirror(t, func(t *testing.T, m *Mirror, medium *memory) {
		m.Put("z", []byte("3"))
		m.Put("a", []byte("1"))
		m.Put("c", []byte("4"))
		m.Delete("b")
		must(t, m.Flush(t.Context()))
		wantSaved(t, medium, "map[a:1 c:4 z:3]")
		awaitCheck()
		if !slices.Equal(medium.written, []string{"a", "b", "z", "c"}) {
			t.Errorf("it wrote %q", medium.written)
		}
	})
}

func TestAMirrorGoesOnWhileItsMediumFails(t *testing.T) {
	withMirror(t, func(t *testing.T, m *Mirror, medium *memory) {
		medium.change(func() { medium.isFull = true })
		m.Put("a", []byte("new"))
		m.Delete("b")
		if err := m.Flush(t.Context()); !errors.Is(err, errFull) || !errors.Is(m.Err(), errFull) {
			t.Errorf("the errors are %v and %v", err, m.Err())
		}
		if content, _ := m.Get("a"); string(content) != "new" {
			t.Errorf("it has %q", content)
		}
		synctest.Wait()
		wantSaved(t, medium, "map[a:1]")

		medium.change(func() { medium.isFull = false })
		awaitCheck()
		must(t, m.Err())
		wantSaved(t, medium, "map[a:new]")
	})
}

func TestTheLastFlushTriesAMediumThatHasFailedBefore(t *testing.T) {
	withMirror(t, func(t *testing.T, m *Mirror, medium *memory) {
		medium.change(func() { medium.isFull = true })
		m.Put("a", []byte("new"))
		synctest.Wait()
		medium.change(func() { medium.isFull = false })
		must(t, m.LastFlush(t.Context()))
		wantSaved(t, medium, "map[a:new b:2]")
	})
}

func TestTheLastFlushRestoresWhatHasJustBeenLost(t *testing.T) {
	withMirror(t, func(t *testing.T, m *Mirror, medium *memory) {
		medium.change(func() { clear(medium.records) })
		must(t, m.LastFlush(t.Context()))
		wantSaved(t, medium, "map[a:1 b:2]")
	})
}

func TestAMirrorRestoresWhatItsMediumLosesAndRemovesNothingElse(t *testing.T) {
	withMirror(t, func(t *testing.T, _ *Mirror, medium *memory) {
		medium.change(func() { medium.records = map[string]record{"a": {[]byte("old"), "x"}, "other": {[]byte("5"), "y"}} })
		awaitCheck()
		wantSaved(t, medium, "map[a:1 b:2 other:5]")
	})
}
