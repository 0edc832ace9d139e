package uploads

import (
	"bytes"
	"cmp"
	"context"
	"io"
	"path/filepath"

	"github.com/archipel/archipel/internal/read/gtfs"
	"github.com/archipel/archipel/internal/read/roads"
	"github.com/archipel/archipel/internal/read/scenario"
)

// For returns the files of the scenario with this name. A name in the scenario
// is a key of hashes, or else a hash; it is never opened or fetched.
func (l *Library) For(name string, hashes map[string]string) scenario.Files {
	return &scenarioFiles{library: l, dir: filepath.Dir(name), hashes: hashes, feeds: map[string]*gtfs.Feed{}}
}

// scenarioFiles finds among the uploads the files that one scenario names.
type scenarioFiles struct {
	library *Library
	dir     string // on the client, so that messages read as they do there
	hashes  map[string]string
	feeds   map[string]*gtfs.Feed // by hash, so that a feed listed twice is seen to be the same
}

func (f *scenarioFiles) hash(name string) string { return cmp.Or(f.hashes[name], name) }

func (f *scenarioFiles) Feed(ctx context.Context, name string) (_ *gtfs.Feed, err error) {
	hash, file := f.hash(name), scenario.File{Name: name}
	if _, ok := f.library.Find(hash); !ok {
		return nil, notUploaded(file.String())
	}
	if f.feeds[hash] == nil {
		f.feeds[hash], err = f.library.Feed(ctx, hash, (&scenario.Disk{Dir: f.dir}).Path(name))
	}
	return f.feeds[hash], err
}

func (f *scenarioFiles) Open(_ context.Context, file scenario.File) (io.ReadCloser, error) {
	content, ok := f.library.Content(f.hash(file.Name))
	if !ok {
		return nil, notUploaded(file.String())
	}
	return io.NopCloser(bytes.NewReader(content)), nil
}

func (f *scenarioFiles) RoadCache() *roads.Cache { return &f.library.roads }
