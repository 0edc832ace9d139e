package scenario

import (
	"cmp"
	"context"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/read/roads"
	"github.com/archipel/archipel/internal/transit"
)

// RoadTimes is how a scenario times buses that are off their routes.
type RoadTimes struct {
	Stops []transit.Stop
	// Drives has no Metres where the time is the straight line's, or a links file gives none.
	Drives   []transit.Drive
	Accuracy *roads.Accuracy // nil if there is no extract
	Warnings []string
}

// LoadRoadTimes reads a scenario on disk, and returns the road times that it uses. As a links
// file, they give the same result with no extract. With a file of pairs, it returns those instead.
func LoadRoadTimes(ctx context.Context, path, pairsFile string) (*RoadTimes, error) {
	text, err := ReadFile(path)
	if err != nil {
		return nil, err
	}
	p := &parser{ctx: ctx, files: &Disk{Dir: filepath.Dir(path)}, pairsFile: pairsFile}
	s, err := p.parse(path, text)
	if err != nil {
		return nil, err
	}
	pairs := p.pairs
	if pairsFile == "" {
		pairs = p.pairsInUse()
	}
	times := &RoadTimes{Stops: s.Network.Stops, Accuracy: p.accuracy, Warnings: s.Warnings}
	for _, pair := range pairs {
		drive, known := s.Drives[pair]
		if !known && pair.From != pair.To {
			drive.Time = transit.StraightTime(times.Stops[pair.From].To(times.Stops[pair.To].Position))
		}
		drive.Link = pair
		times.Drives = append(times.Drives, drive)
	}
	return times, p.doc.err
}

// pairsInUse lists stations before platforms, since in a links file a station's row is for its platforms too.
func (p *parser) pairsInUse() []transit.Link {
	pairs := slices.Collect(maps.Keys(p.Drives))
	if p.RoadMap == nil {
		// A time in a links file would be taken for the way round a closed road.
		closed := p.closedStretches()
		isClosed := func(l transit.Link) bool {
			return slices.ContainsFunc(closed, func(stops []transit.StopIndex) bool {
				return slices.Contains(stops, l.From) && slices.Contains(stops, l.To)
			})
		}
		pairs = append(pairs, slices.DeleteFunc(p.drivenPairs(closed), isClosed)...)
	}
	stations := func(l transit.Link) (n int) {
		for _, stop := range []transit.StopIndex{l.From, l.To} {
			if p.Network.Stops[stop].Kind == transit.Station {
				n++
			}
		}
		return n
	}
	slices.SortFunc(pairs, func(a, b transit.Link) int { return cmp.Or(stations(b)-stations(a), transit.CompareLinks(a, b)) })
	return slices.Compact(pairs)
}

var pairsFormat = input.Format{Required: []string{"from", "to"}, MaxRows: maxLinks, MaxBytes: linksFormat.MaxBytes}

func (p *parser) readPairs() {
	if p.pairsFile == "" {
		return
	}
	content, err := os.Open(p.pairsFile)
	if err != nil {
		p.doc.fail(input.Unreadable(p.pairsFile, err))
		return
	}
	defer content.Close()
	t, err := input.NewTable(p.ctx, p.pairsFile, content, pairsFormat)
	for err == nil && t.Next() {
		err = p.readPair(t)
	}
	if err == nil {
		err = t.Err()
	}
	p.doc.fail(err)
}

// readPair adds the pairs of a row. An id stands for its own stop alone, and a name for each stop that has it.
func (p *parser) readPair(t *input.Table) error {
	var ends [2][]transit.StopIndex
	for i, column := range pairsFormat.Required {
		text := t.Text(t.Column(column))
		stops, err := p.placeInCell(text)
		if err != nil {
			return t.Errorf("%s: %w", column, err)
		}
		ends[i] = stops
		if stop, isID := p.feed.Stop(text); isID {
			ends[i] = []transit.StopIndex{stop}
		}
	}
	if len(p.pairs)+len(ends[0])*len(ends[1]) > maxLinks {
		return t.Errorf("there are more pairs of stops than the limit of %d", maxLinks)
	}
	for _, from := range ends[0] {
		for _, to := range ends[1] {
			p.pairs = append(p.pairs, transit.Link{From: from, To: to})
		}
	}
	return nil
}
