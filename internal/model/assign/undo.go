package assign

import (
	"slices"

	"github.com/archipel/archipel/internal/model/assign/lanes"
)

// saved is an item as it was before a trial changed it.
type saved[T any] struct {
	index int32
	old   T
}

// appendLog is append for an undo log. One trial can make that very long, so it doubles when it is
// full, where append would copy it again for each quarter that it grows.
func appendLog[T any](log []T, record T) []T {
	if len(log) == cap(log) {
		log = slices.Grow(log, len(log))
	}
	return append(log, record)
}

// undoSlice is a slice with an undo log, which has a record for every change.
type undoSlice[T any] struct {
	at  []T
	log []saved[T]
}

func (l *undoSlice[T]) set(i int32, value T) {
	l.log = append(l.log, saved[T]{i, l.at[i]})
	l.at[i] = value
}

func (l *undoSlice[T]) commit() { l.log = l.log[:0] }

func (l *undoSlice[T]) revert() {
	for i := len(l.log) - 1; i >= 0; i-- {
		l.at[l.log[i].index] = l.log[i].old
	}
	l.commit()
}

// nodeSlice is an undoSlice, by node, that logs each item only once however often a trial edits
// it. Its log therefore also lists what the trial has changed.
type nodeSlice[T any] struct {
	undoSlice[T]
	edited []bool
}

func newNodeSlice[T any](n int) nodeSlice[T] {
	return nodeSlice[T]{undoSlice[T]{at: lanes.MakeLarge[T](n)}, make([]bool, n)}
}

func (j *nodeSlice[T]) edit(c node) *T {
	if !j.edited[c] {
		j.edited[c] = true
		j.log = appendLog(j.log, saved[T]{int32(c), j.at[c]})
	}
	return &j.at[c]
}

func (j *nodeSlice[T]) commit() {
	for i := range j.log {
		j.edited[j.log[i].index] = false
	}
	j.undoSlice.commit()
}

func (j *nodeSlice[T]) revert() {
	for i := range j.log {
		j.at[j.log[i].index] = j.log[i].old
	}
	j.commit()
}
