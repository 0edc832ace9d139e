package gtfs

import (
	"bytes"
	"context"
	"io"

	"github.com/archipel/archipel/internal/read/input"
)

// The limits of a feed. Each is several times what a capital city needs.
const (
	maxStopTimesBytes = 2 << 30 // unpacked
	maxShapesBytes    = 512 << 20
	maxTableBytes     = 256 << 20 // unpacked, for each other table
	maxFiles          = 10_000    // in a zip file or a folder

	maxStopTimes   = 20_000_000
	maxShapePoints = 10_000_000
	maxTrips       = 1_000_000
	maxStops       = 500_000
	maxRoutes      = 100_000
	maxServices    = 500_000
	maxRows        = 2_000_000 // of each other table, and pairs of stops in transfers.txt

	maxTripCalls     = 5_000
	maxFrequencyRuns = 5_000_000 // trips that frequencies.txt stands for, over all services
	maxPathwaySteps  = 5_000_000 // to find the ways between all platforms
	maxWindowCalls   = 5_000_000 // in a Network
)

// checkSize refuses a file that is past its table's limits, before any of it is
// parsed. It counts lines only in a file that is large enough to have too many.
func (t table) checkSize(ctx context.Context, name string, f file) error {
	const shortRow = 8 // bytes
	if f.size > t.maxBytes {
		return input.TooLarge(name, t.maxBytes)
	}
	if f.size <= shortRow*int64(t.maxRows) {
		return nil
	}
	content, err := f.open()
	if err != nil {
		return input.Unreadable(name, err)
	}
	defer content.Close()
	block := make([]byte, input.MaxLine)
	for lines := 0; err == nil && ctx.Err() == nil; { // a read error is reported later, when the rows are parsed
		var n int
		n, err = io.ReadFull(content, block)
		ends := bytes.Count(block[:n], []byte("\n"))
		if ends == 0 {
			break // so is a line that is too long
		}
		lines += ends
		if lines > t.maxRows+1 {
			return input.TooManyRows(name, t.maxRows)
		}
	}
	return ctx.Err()
}
