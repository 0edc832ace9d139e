package incidents

import (
	"context"
	"slices"
	"time"

	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/output"
	"github.com/archipel/archipel/internal/output/report"
	"github.com/archipel/archipel/internal/output/words"
	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/server/refusal"
)

// Feed returns one of a network's GTFS Realtime files, with what has been sent in
// its real incidents, or else in its last drill. It does no more work than to join them.
func (d *Desk) Feed(network, name string, ofDrill bool) ([]byte, error) {
	n, err := d.Networks.Find(network)
	if err != nil {
		return nil, err
	}
	var parts [][]byte
	at, isKnown := time.Now(), slices.Contains(n.FeedNames(), name)
	for _, in := range d.List() {
		if in.network != network {
			continue
		}
		in.mu.Lock()
		r, published := in.current, in.published
		in.mu.Unlock()
		if r.Clock.IsDrill != ofDrill || !r.isActive() {
			continue
		}
		if i := slices.IndexFunc(published, func(f output.File) bool { return f.Name == name }); i >= 0 {
			parts, isKnown = append(parts, published[i].Data), true
		}
		if ofDrill {
			at = at.Add(r.Clock.Ahead)
			break
		}
	}
	if !isKnown {
		return nil, refusal.Errorf(refusal.ErrUnknown, "there is no feed %.80q; the network has %s", name, input.List(n.FeedNames(), "and"))
	}
	return output.JoinFeeds(at, parts)
}

// Sheets returns a page to print: the orders in force, and a sheet for each detour and each spare bus.
func (in *Incident) Sheets(ctx context.Context, l language.Language) (page []byte, err error) {
	err = in.look(ctx, func(t *turn) error {
		p, err := t.see()
		if err != nil {
			return withoutFile(err)
		}
		l = t.spoken(l)
		sent := p.describe(p.sent(t.record))
		page, err = report.Sheets(words.Translate(sent.Outcome, l), t.titleIn(l), sent.numbers, t.Clock.IsDrill)
		return err
	})
	return page, err
}
