package networks

import (
	"context"
	"errors"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/archipel/archipel/internal/cluster/node"
	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/read/scenario"
	"github.com/archipel/archipel/internal/server/uploads"
)

// A network of the settings has its files read again at these intervals, so that a new timetable is taken up.
const (
	refreshEvery    = 6 * time.Hour
	retryEvery      = time.Minute // after a failure
	downloadTimeout = 5 * time.Minute
)

// Configured is a network that the settings name. Unlike one from the API, it may name paths, and URLs of its own choosing.
type Configured struct {
	name, dir string
	text      string
	files     []scenario.File // all but its realtime sources
}

// ReadConfigured reads the networks' texts at some paths, and makes sure of the files on disk that they name.
func ReadConfigured(paths []string) (all []Configured, err error) {
	for _, path := range paths {
		c, err := readConfigured(path)
		if err != nil {
			return nil, err
		}
		if slices.ContainsFunc(all, func(other Configured) bool { return other.name == c.name }) {
			return nil, input.Errorf(path, 0, "two networks would have the name %s; rename one file", c.name)
		}
		all = append(all, c)
	}
	return all, nil
}

func readConfigured(path string) (c Configured, err error) {
	base := filepath.Base(path)
	c = Configured{name: strings.ToLower(strings.TrimSuffix(base, filepath.Ext(base))), dir: filepath.Dir(path)}
	if !validName.MatchString(c.name) {
		return c, input.Errorf(path, 0, "a network is named after its file, in up to 64 letters from a to z, digits, hyphens and underscores")
	}
	text, err := scenario.ReadFile(path)
	if err != nil {
		return c, err
	}
	named, err := scenario.NamedFiles(path, text)
	if err != nil {
		return c, err
	}
	c.text, c.files = input.Decode(text), slices.DeleteFunc(named, func(f scenario.File) bool { return f.Role == scenario.RealtimeFile })
	for _, file := range c.files {
		local := (&scenario.Disk{Dir: c.dir}).Path(file.Name)
		if _, err := os.Stat(local); err != nil && !file.IsURL() {
			return c, input.Unreadable(local, err)
		}
	}
	return c, nil
}

var errDownloading = errors.New("its files are being downloaded")

// adopt lists a network of the settings, and keeps it up to date. If it has files to download, its
// saved record, which may be nil, serves meanwhile, as long as that has the same text.
func (r *Registry) adopt(c Configured, saved []byte) {
	last, err := parseRecord(saved)
	if err == nil && last.Scenario == c.text {
		r.restore(c.name, saved, true)
	} else {
		r.Files.Hold(recordPrefix+c.name, slices.Collect(maps.Values(last.Files)))
		r.install(&Network{Name: c.name, Setup: Setup{c.text, map[string]string{}}, FromSettings: true, Fault: errDownloading})
	}
	var wait time.Duration
	if !slices.ContainsFunc(c.files, scenario.File.IsURL) {
		wait = r.refresh(c)
	}
	r.background(c.name, "reading its files", func() {
		for node.Sleep(r.running, wait) {
			wait = r.refresh(c)
		}
	})
}

// refresh reads a network's files, and sets it up again if they have changed. It returns when to do so next.
func (r *Registry) refresh(c Configured) time.Duration {
	setup, err := r.readFiles(r.running, c)
	r.changing.Lock()
	defer r.changing.Unlock()
	old, _ := r.Find(c.name)
	if err == nil && (old.Version == nil || !setup.equal(old.Setup)) {
		err = r.set(r.running, &Network{Name: c.name, Setup: setup, FromSettings: true})
		if err == nil {
			return refreshEvery
		}
	}
	same := *old
	same.Fault = err
	r.install(&same)
	if err == nil {
		return refreshEvery
	}
	if r.running.Err() == nil {
		r.log.Error("cannot set up a network of the settings", "network", c.name, "error", err)
	}
	return retryEvery
}

// readFiles puts a network's files among the uploads.
func (r *Registry) readFiles(ctx context.Context, c Configured) (Setup, error) {
	setup := Setup{c.text, map[string]string{}}
	for _, file := range c.files {
		content, err := r.readFile(ctx, c.dir, file)
		if err != nil {
			return setup, err
		}
		upload, err := r.uploads.Add(filepath.Base(file.String()), content)
		if err != nil {
			return setup, err
		}
		setup.Files[file.Name] = upload.Hash
	}
	return setup, nil
}

func (r *Registry) readFile(ctx context.Context, dir string, file scenario.File) ([]byte, error) {
	if !file.IsURL() {
		return uploads.ReadLocal(ctx, dir, &scenario.Disk{Dir: dir}, file)
	}
	file.Timeout = downloadTimeout
	body, err := r.fetcher(true).Fetch(ctx, file)
	if err != nil {
		return nil, err
	}
	defer body.Close()
	return input.ReadAll(file.String(), body, int64(r.config.API.MaxUploadMiB)<<20)
}
