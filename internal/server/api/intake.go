package api

import (
	"io"
	"sync"
	"time"
)

// intake limits the memory that arriving uploads take together. None of them waits for
// another: when they outgrow their room, the one that has been silent longest is cut off.
type intake struct {
	room int64 // in bytes

	mu       sync.Mutex
	arriving map[*arrival]bool
}

func newIntake(room int64) *intake { return &intake{room: room, arriving: map[*arrival]bool{}} }

// arrival is the body of one upload.
type arrival struct {
	io.ReadCloser
	intake *intake
	cutOff func() // makes its reads fail

	// These are guarded by the intake's mutex.
	bytes int64
	heard time.Time
}

// admit counts a body against the room until it is released.
func (in *intake) admit(body io.ReadCloser, cutOff func()) *arrival {
	a := &arrival{ReadCloser: body, intake: in, cutOff: cutOff, heard: time.Now()}
	in.mu.Lock()
	defer in.mu.Unlock()
	in.arriving[a] = true
	return a
}

func (a *arrival) Read(p []byte) (int, error) {
	n, err := a.ReadCloser.Read(p)
	in := a.intake
	in.mu.Lock()
	defer in.mu.Unlock()
	a.bytes, a.heard = a.bytes+int64(n), time.Now()
	for silent := in.overflowing(); silent != nil; silent = in.overflowing() {
		delete(in.arriving, silent)
		silent.cutOff()
	}
	return n, err
}

// overflowing returns the upload that has been silent longest, or nil if they all have room.
func (in *intake) overflowing() (silent *arrival) {
	var total int64
	for a := range in.arriving {
		total += a.bytes
		if a.bytes > 0 && (silent == nil || a.heard.Before(silent.heard)) {
			silent = a
		}
	}
	if total <= in.room {
		return nil
	}
	return silent
}

// release gives the upload's room back.
func (a *arrival) release() {
	a.intake.mu.Lock()
	defer a.intake.mu.Unlock()
	delete(a.intake.arriving, a)
}
