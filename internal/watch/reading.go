package watch

import (
	"bytes"
	"context"
	"errors"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"time"

	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/read/realtime"
	"github.com/archipel/archipel/internal/read/scenario"
)

// Reading is a scenario as one poll found it.
type Reading struct {
	Scenario *scenario.Scenario // at the time of the realtime data
	Text     []byte
	Files    scenario.Files // gives the same realtime data again, without fetching it

	snapshot snapshot
}

// Data returns what stands of one source, as GTFS Realtime, or nil if nothing does.
func (r Reading) Data(source scenario.File) []byte {
	d := r.snapshot.realtime[source.Name]
	if d.messages == nil {
		return nil
	}
	return realtime.Join(d.taken, d.messages...)
}

func (r Reading) taken() time.Time { return r.Scenario.Realtime.Timestamp }

func (r Reading) stamp(news string) string { return r.Scenario.Now.Clock() + "  " + news }

// data is what stands of one source, as of a time. Its zero value is nothing.
type data struct {
	taken    time.Time
	messages []*realtime.Message
}

// snapshot is some Files whose realtime sources give some data.
type snapshot struct {
	scenario.Files
	realtime map[string]data // by the name in the scenario
}

func (s snapshot) Open(ctx context.Context, file scenario.File) (io.ReadCloser, error) {
	if file.Role != scenario.RealtimeFile {
		return s.Files.Open(ctx, file)
	}
	d := s.realtime[file.Name]
	return io.NopCloser(bytes.NewReader(realtime.Join(d.taken, d.messages...))), nil
}

// at returns the same data, as if it had been taken at another time.
func (s snapshot) at(t time.Time) snapshot {
	moved := snapshot{s.Files, map[string]data{}}
	for name, d := range s.realtime {
		moved.realtime[name] = data{t, d.messages}
	}
	return moved
}

// saysTheSame reports whether two snapshots differ in nothing but their timestamps.
func (s snapshot) saysTheSame(other snapshot) bool {
	return maps.EqualFunc(s.realtime, other.realtime, func(a, b data) bool {
		return bytes.Equal(realtime.Join(time.Time{}, a.messages...), realtime.Join(time.Time{}, b.messages...))
	})
}

// usualPatience is how long a poll waits for a source.
const usualPatience = 2 * time.Second

// reader reads a scenario again and again. Its text is read each time, so that
// a dispatcher can add an incident to it; its timetables only once.
type reader struct {
	path     string
	text     func(path string) ([]byte, error)
	files    scenario.Files
	patience time.Duration
	sources  []*source
}

func newReader(path string) *reader {
	return &reader{path: path, text: scenario.ReadFile, files: &scenario.Disk{Dir: filepath.Dir(path)}, patience: usualPatience}
}

// errNoData is the error of a reading for which no source has given anything. Their warnings say why.
var errNoData = errors.New("no realtime source has given any data")

func (r *reader) read(ctx context.Context, now time.Time) (Reading, error) {
	text, err := r.text(r.path)
	if err != nil {
		return Reading{}, err
	}
	if err := r.findSources(text); err != nil {
		return Reading{}, err
	}
	before := map[*source]trust{}
	for _, s := range r.sources {
		before[s] = s.trust
	}
	gather(ctx, r.sources, r.files, r.patience, now)
	// Only the timetable can show that an answer is of no use. Its source then falls back on what stood before.
	for {
		files := r.settle(now)
		s, err := r.follow(ctx, text, files)
		i := slices.IndexFunc(r.sources, func(s *source) bool { return s.good != nil && liesIn(err, s.file.String()) })
		if i < 0 {
			return Reading{s, text, files, files}, err
		}
		bad := r.sources[i]
		bad.trust, before[bad] = before[bad], trust{}
		bad.fail(err)
	}
}

// follow reads the scenario with some data.
func (r *reader) follow(ctx context.Context, text []byte, files snapshot) (*scenario.Scenario, error) {
	if len(r.sources) > 0 && !slices.ContainsFunc(r.sources, func(s *source) bool { return s.good != nil }) {
		return scenario.Follow(ctx, r.path, text, noData{r.files}) // for the faults of the scenario itself
	}
	return scenario.Follow(ctx, r.path, text, files)
}

// noData is some Files whose realtime sources all fail.
type noData struct{ scenario.Files }

func (n noData) Open(ctx context.Context, file scenario.File) (io.ReadCloser, error) {
	if file.Role == scenario.RealtimeFile {
		return nil, errNoData
	}
	return n.Files.Open(ctx, file)
}

// findSources lists the sources that a scenario names. One that it named before keeps its data.
func (r *reader) findSources(text []byte) error {
	files, err := scenario.NamedFiles(r.path, text)
	if err != nil {
		return err
	}
	var sources []*source
	for _, file := range files {
		isIt := func(s *source) bool { return s.file.Name == file.Name }
		if file.Role != scenario.RealtimeFile || slices.ContainsFunc(sources, isIt) || len(sources) == scenario.MaxSources {
			continue
		}
		s := new(source)
		if i := slices.IndexFunc(r.sources, isIt); i >= 0 {
			s = r.sources[i]
		}
		s.file, sources = file, append(sources, s)
	}
	r.sources = sources
	return nil
}

// settle returns the data that stands now.
func (r *reader) settle(now time.Time) snapshot {
	at, anyIsLive := moment{ours: now}, false
	for _, s := range r.sources {
		anyIsLive = anyIsLive || s.isLive()
		if taken := s.data().taken; taken.After(at.data) {
			at.data = taken
		}
	}
	files := snapshot{r.files, map[string]data{}}
	for _, s := range r.sources {
		s.settle(at, anyIsLive)
		files.realtime[s.file.Name] = s.data()
	}
	return files
}

// warnings say what is wrong with each source that is at fault.
func (r *reader) warnings() (warnings []string) {
	for _, s := range r.sources {
		if w := s.warning(); w != "" {
			warnings = append(warnings, w)
		}
	}
	return warnings
}

// liesIn reports whether an error is one of a file's content.
func liesIn(err error, file string) bool {
	for {
		bad, ok := errors.AsType[*input.Error](err)
		if !ok || bad.File == file {
			return ok
		}
		err = bad.Err
	}
}
