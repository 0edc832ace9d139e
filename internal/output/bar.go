package output

import (
	"fmt"
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/archipel/archipel/internal/language"
)

// IsTerminal reports whether w is a terminal that can redraw a line.
func IsTerminal(w io.Writer) bool {
	f, ok := w.(*os.File)
	return ok && term.IsTerminal(int(f.Fd())) && os.Getenv("TERM") != "dumb"
}

// Bar shows the time left and the forecast's gain of the best plan so far, on one line that it redraws.
type Bar struct {
	bar   *progressbar.ProgressBar
	limit time.Duration
}

// NewBar starts a bar for a job with this time limit.
func NewBar(w io.Writer, limit time.Duration) *Bar {
	return &Bar{limit: limit, bar: progressbar.NewOptions64(limit.Milliseconds()+1,
		progressbar.OptionSetWriter(w),
		progressbar.OptionSetDescription("reading"),
		progressbar.OptionSetWidth(20),
		progressbar.OptionShowDescriptionAtLineEnd(),
		progressbar.OptionSetPredictTime(false),
		progressbar.OptionSetElapsedTime(false),
		progressbar.OptionSetRenderBlankState(true),
	)}
}

// Show redraws the bar. A terminal that has gone away is no reason to stop a search.
func (b *Bar) Show(gain float64, left time.Duration) {
	left = min(max(left, 0), b.limit)
	b.bar.Describe(fmt.Sprintf("%v left, forecast gain %s", left.Round(time.Second), language.English.Number(gain)))
	_ = b.bar.Set64((b.limit - left).Milliseconds())
}

// Close wipes the bar off its line.
func (b *Bar) Close() { _ = b.bar.Clear() }
