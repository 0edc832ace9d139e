package scenario

import (
	"io"
	"math"

	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/transit"
)

var linksFormat = input.Format{Required: []string{"from", "to", "seconds"}, MaxRows: maxLinks, MaxBytes: 128 << 20}

func (p *parser) readLinks() {
	p.Drives = map[transit.Link]transit.Drive{}
	if file := p.top.get("links"); file.given() {
		p.open(file, p.readLinksTable)
	}
}

func (p *parser) readLinksTable(name string, content io.Reader) error {
	t, err := input.NewTable(p.ctx, name, content, linksFormat)
	if err != nil {
		return err
	}
	from, to, seconds, length := t.Column("from"), t.Column("to"), t.Column("seconds"), t.Column("metres")
	hasWarned := false // of a distance, which a link can do without
	for pairs := 0; t.Next(); {
		if t.Overflows() {
			return t.Errorf("the row has more values than the header; put quotes round a value with a comma")
		}
		origins, err := p.placeInCell(t.Text(from))
		if err != nil {
			return t.Errorf("from: %w", err)
		}
		targets, err := p.placeInCell(t.Text(to))
		if err != nil {
			return t.Errorf("to: %w", err)
		}
		time, err := roadTime(t, seconds)
		if err != nil {
			return err
		}
		metres, err := roadLength(t, length)
		if err != nil && !hasWarned {
			p.Warnings, hasWarned = append(p.Warnings, err.Error()+"; such a row's distance is taken to be the straight line"), true
		}
		pairs += len(origins) * len(targets)
		if pairs > maxLinks {
			return t.Errorf("the links join more pairs of stops than the limit of %d", maxLinks)
		}
		for _, a := range origins {
			for _, b := range targets {
				link := transit.Link{From: a, To: b}
				p.Drives[link] = transit.Drive{Link: link, Time: time, Metres: metres}
			}
		}
	}
	return t.Err()
}

func roadTime(t *input.Table, c input.Column) (transit.Seconds, error) {
	if input.Fold(t.Text(c)) == "forbidden" {
		return transit.Forbidden, nil
	}
	seconds, err := input.Notation{Semicolons: t.Delimiter == ';'}.Number(t.Text(c))
	if err != nil {
		return 0, t.Errorf("seconds: %w", err)
	}
	if seconds < 0 || seconds > float64(maxLength) {
		return 0, t.Errorf("seconds must be from 0 to %d, or the word forbidden, not %s", maxLength, t.Text(c))
	}
	return transit.Seconds(math.Round(seconds)), nil
}

// roadLength returns 0 for a row that gives none.
func roadLength(t *input.Table, c input.Column) (transit.Metres, error) {
	if len(t.Bytes(c)) == 0 {
		return 0, nil
	}
	metres, err := input.Notation{Semicolons: t.Delimiter == ';'}.Number(t.Text(c))
	if err != nil {
		return 0, t.Errorf("metres: %w", err)
	}
	if metres < 0 || metres > transit.LongestDrive {
		return 0, t.Errorf("metres must be from 0 to %d, not %s", transit.LongestDrive, t.Text(c))
	}
	return transit.Metres(math.Round(metres)), nil
}

// placeInCell finds a place whose name may have had apostrophes put in, to keep a spreadsheet from taking it for a formula.
func (p *parser) placeInCell(text string) ([]transit.StopIndex, error) {
	stops, err := p.feed.OnePlace(text)
	bare := input.FromTextCell(text)
	if _, isID := p.feed.Stop(bare); isID && (err != nil || p.feed.Stops[stops[0]].ID != text) {
		return p.feed.OnePlace(bare)
	}
	return stops, err
}
