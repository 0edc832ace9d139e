package watch

import (
	"context"
	"errors"
	"time"

	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/read/scenario"
	"github.com/archipel/archipel/internal/transit"
)

// Monitor is a watch that makes no plans: it only tells its caller what it sees. It is for one goroutine.
type Monitor struct {
	reader *reader
	known  []disturbance
}

// Finding is a disturbance that realtime data shows.
type Finding struct {
	Key    string // the same from one poll to the next
	Text   language.Text
	Routes []transit.RouteIndex
	Stops  []transit.StopIndex
}

// NewMonitor follows the realtime sources of a scenario's text. The name is for messages.
func NewMonitor(name string, text []byte, files scenario.Files) *Monitor {
	return &Monitor{reader: &reader{path: name, text: func(string) ([]byte, error) { return text, nil }, files: files, patience: usualPatience}}
}

// Poll reads the sources. It lists the incidents that they declare, and then the other disturbances
// from the largest down. If no data can be used, the reading has no scenario, and the warnings say why.
func (m *Monitor) Poll(ctx context.Context, now time.Time) (r Reading, findings []Finding, warnings []string) {
	r, err := m.reader.read(ctx, now)
	warnings = m.reader.warnings()
	if err != nil {
		if !errors.Is(err, errNoData) {
			warnings = append(warnings, err.Error())
		}
		return Reading{}, nil, warnings
	}
	m.known = detect(r.Scenario, m.known)
	for _, d := range m.known {
		findings = append(findings, Finding{d.key, d.text, d.routes, d.stops})
	}
	return r, findings, warnings
}
