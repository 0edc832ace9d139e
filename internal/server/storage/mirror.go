package storage

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"
	"maps"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/archipel/archipel/internal/cluster/wire"
)

// checkEvery is how often a mirror makes sure that its medium has lost nothing, and tries again after a failure.
const checkEvery = 2 * time.Second

// Mirror holds records in memory, and keeps a medium's copy of them up to date.
//
// Memory is the truth. A change takes effect at once and is saved as soon as the medium
// takes it, so a control room goes on working while Redis is down. A medium that comes
// back empty, or with older records, is filled again. Only what has been deleted here
// is ever removed from it.
type Mirror struct {
	medium Medium // nil if nothing is saved
	log    *slog.Logger
	wake   chan struct{} // signalled at each change

	mu      sync.Mutex
	records map[string]record
	// unsaved numbers the changes that the medium lacks, in the order in which they were made.
	// A key that is not among the records is to be removed.
	unsaved map[string]int
	changes int
	err     error         // of the last round of saving
	round   chan struct{} // closed, and replaced, after each such round
}

type record struct {
	content []byte
	digest  string
}

// Load reads all that a medium has. With a nil medium, the mirror saves nothing.
func Load(ctx context.Context, medium Medium, log *slog.Logger) (*Mirror, error) {
	m := &Mirror{
		medium: medium, log: log, wake: make(chan struct{}, 1),
		records: map[string]record{}, unsaved: map[string]int{}, round: make(chan struct{}),
	}
	if medium == nil {
		return m, nil
	}
	digests, err := medium.Digests(ctx)
	if err != nil {
		return nil, err
	}
	for key := range digests {
		content, err := medium.Read(ctx, key)
		if err != nil {
			return nil, fmt.Errorf("reading %s: %w", key, err)
		}
		m.records[key] = record{content, wire.Hash(content)}
	}
	return m, nil
}

// Under returns the records whose keys start with a prefix, by the rest of their keys.
func (m *Mirror) Under(prefix string) map[string][]byte {
	m.mu.Lock()
	defer m.mu.Unlock()
	found := map[string][]byte{}
	for key, r := range m.records {
		if name, ok := strings.CutPrefix(key, prefix); ok {
			found[name] = r.content
		}
	}
	return found
}

// Get returns a record, if there is one. The caller must not change it.
func (m *Mirror) Get(key string) (content []byte, ok bool) {
	m.mu.Lock()
	defer m.mu.Unlock()
	r, ok := m.records[key]
	return r.content, ok
}

// Put adds or replaces a record. The caller must not change it afterwards.
func (m *Mirror) Put(key string, content []byte) {
	digest := wire.Hash(content)
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.records[key].digest != digest {
		m.records[key] = record{content, digest}
		m.markUnsaved(key)
	}
}

// Delete removes a record.
func (m *Mirror) Delete(key string) {
	m.mu.Lock()
	defer m.mu.Unlock()
	delete(m.records, key)
	m.markUnsaved(key)
}

// markUnsaved is called with m.mu held.
func (m *Mirror) markUnsaved(key string) {
	if m.medium == nil {
		return
	}
	m.changes++
	m.unsaved[key] = m.changes
	select {
	case m.wake <- struct{}{}:
	default:
	}
}

// Err returns why some change has not been saved, or nil if the medium takes them all.
func (m *Mirror) Err() error {
	m.mu.Lock()
	defer m.mu.Unlock()
	if len(m.unsaved) == 0 {
		return nil
	}
	return m.err
}

// Flush waits until the changes made so far are saved. It does not wait for a medium that is failing.
func (m *Mirror) Flush(ctx context.Context) error {
	m.mu.Lock()
	defer m.mu.Unlock()
	made := m.changes
	isWaiting := func(change int) bool { return change <= made }
	for slices.ContainsFunc(slices.Collect(maps.Values(m.unsaved)), isWaiting) {
		if err := cmp.Or(m.err, ctx.Err()); err != nil {
			return err
		}
		round := m.round
		m.mu.Unlock()
		select {
		case <-round:
		case <-ctx.Done():
		}
		m.mu.Lock()
	}
	return nil
}

// LastFlush is for when Run has ended. It tries once more to save what is left or has just been lost, even if the medium has been failing.
func (m *Mirror) LastFlush(ctx context.Context) error {
	if m.medium == nil {
		return nil
	}
	_ = m.findLosses(ctx) // if the medium fails, so does saving any change
	return m.save(ctx)
}

// Run saves the changes until ctx ends.
func (m *Mirror) Run(ctx context.Context) {
	check := time.NewTicker(checkEvery)
	defer check.Stop()
	for m.medium != nil {
		var err error
		select {
		case <-ctx.Done():
			return
		case <-m.wake:
		case <-check.C:
			err = m.findLosses(ctx)
		}
		if err == nil {
			err = m.save(ctx)
		}
		if ctx.Err() == nil {
			m.endRound(err)
		}
	}
}

// findLosses marks as unsaved the records that the medium lacks, or has in an older form.
func (m *Mirror) findLosses(ctx context.Context) error {
	digests, err := m.medium.Digests(ctx)
	if err != nil {
		return err
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	for key, r := range m.records {
		if digest, found := digests[key]; !found || digest != "" && digest != r.digest {
			m.markUnsaved(key)
		}
	}
	return nil
}

// save writes in the order of the changes, so that a record follows the files that it
// names. It removes even if a write has failed, since that may be for want of room.
func (m *Mirror) save(ctx context.Context) error {
	m.mu.Lock()
	unsaved, records := maps.Clone(m.unsaved), map[string]record{}
	for key := range unsaved {
		if r, exists := m.records[key]; exists {
			records[key] = r
		}
	}
	m.mu.Unlock()

	var writeErr, removeErr error
	for _, key := range slices.SortedFunc(maps.Keys(unsaved), func(a, b string) int { return unsaved[a] - unsaved[b] }) {
		r, exists := records[key]
		switch {
		case exists && writeErr == nil:
			writeErr = m.medium.Write(ctx, key, r.digest, r.content)
			m.noteSaved(key, unsaved[key], writeErr)
		case !exists && removeErr == nil:
			removeErr = m.medium.Remove(ctx, key)
			m.noteSaved(key, unsaved[key], removeErr)
		}
	}
	return cmp.Or(writeErr, removeErr)
}

func (m *Mirror) noteSaved(key string, change int, err error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if err == nil && m.unsaved[key] == change {
		delete(m.unsaved, key)
	}
}

func (m *Mirror) endRound(err error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if err != nil && m.err == nil {
		m.log.Warn("cannot save networks and incidents; they are kept in memory meanwhile", "error", err)
	} else if err == nil && m.err != nil {
		m.log.Info("networks and incidents are saved again")
	}
	m.err = err
	close(m.round)
	m.round = make(chan struct{})
}
