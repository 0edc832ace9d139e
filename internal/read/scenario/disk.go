package scenario

import (
	"context"
	"io"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"github.com/archipel/archipel/internal/read/gtfs"
	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/read/roads"
)

// Disk is the Files of a scenario on this machine. It reads each feed once, and
// any other file or URL afresh each time.
type Disk struct {
	Dir   string   // to which names are relative
	feeds sync.Map // of *gtfs.Feed, by name

	findCache sync.Once
	roads     roads.Cache
}

// Path returns where a file that the scenario names lies.
func (d *Disk) Path(name string) string {
	if filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(d.Dir, strings.ReplaceAll(name, `\`, "/"))
}

// Feed implements Files.
func (d *Disk) Feed(ctx context.Context, name string) (*gtfs.Feed, error) {
	if feed, ok := d.feeds.Load(name); ok {
		return feed.(*gtfs.Feed), nil
	}
	if file := (File{Name: name}); file.IsURL() {
		return nil, input.Errorf("", 0, "download %s and name the file: only realtime data is read from a URL", file)
	}
	feed, err := gtfs.Open(ctx, d.Path(name))
	if err == nil {
		d.feeds.Store(name, feed)
	}
	return feed, err
}

// RoadCache implements Files. It is in the user's folder for caches, if there is one.
func (d *Disk) RoadCache() *roads.Cache {
	d.findCache.Do(func() {
		if dir, err := os.UserCacheDir(); err == nil {
			d.roads.Dir = filepath.Join(dir, "archipel")
		}
	})
	return &d.roads
}

// Open implements Files.
func (d *Disk) Open(ctx context.Context, file File) (io.ReadCloser, error) {
	if file.Role == RealtimeFile && file.IsURL() {
		return Fetcher{IsTrusted: true}.Fetch(ctx, file)
	}
	f, err := os.Open(d.Path(file.Name))
	if err != nil {
		return nil, input.Unreadable(d.Path(file.String()), err)
	}
	return f, nil
}
