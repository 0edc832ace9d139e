// Package uploads keeps the files that clients have sent, by hash, and keeps
// the feeds among them parsed. They are all that a submitted scenario can name.
package uploads

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/archipel/archipel/internal/cluster/memory"
	"github.com/archipel/archipel/internal/cluster/wire"
	"github.com/archipel/archipel/internal/model/footprint"
	"github.com/archipel/archipel/internal/read/gtfs"
	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/read/roads"
)

const (
	mostParsed = 8        // feeds kept parsed; the others are parsed again when needed
	leastSize  = 64 << 10 // a smaller file counts as this many bytes, so that the number of files is limited too
)

// File describes an upload.
type File struct {
	Hash    string   `json:"hash"`
	Name    string   `json:"name"`
	Bytes   int      `json:"bytes"`
	Example *Example `json:"example,omitempty"`
}

// Example is a scenario that comes with a built-in network, ready to submit.
type Example struct {
	Scenario string            `json:"scenario"`
	Files    map[string]string `json:"files"`
}

// Library holds uploads in memory.
type Library struct {
	capacity    int           // in bytes
	parsing     chan struct{} // a semaphore: one feed is parsed at a time, to limit memory
	roads       roads.Cache
	demoNetwork Example
	budget      atomic.Pointer[memory.Budget] // nil until CountIn

	mu    sync.Mutex
	files map[string]*upload // by hash
}

type upload struct {
	File
	content []byte
	builtIn bool // it never expires
	used    time.Time
	feed    *gtfs.Feed // nil unless parsed
}

// New returns a library with a capacity in bytes, and the demo city in it.
func New(capacity int) (*Library, error) {
	l := &Library{capacity: capacity, parsing: make(chan struct{}, 1), files: map[string]*upload{}}
	return l, l.addDemo()
}

// CountIn makes the files and the parsed feeds count in a budget, from now on.
func (l *Library) CountIn(b *memory.Budget) { l.budget.Store(b) }

// Budget returns that of CountIn, or nil.
func (l *Library) Budget() *memory.Budget { return l.budget.Load() }

// Add keeps a file, and evicts the least recently used if need be. The name is only a label.
func (l *Library) Add(name string, content []byte) (File, error) {
	if len(content) > l.capacity {
		return File{}, input.TooLarge(name, int64(l.capacity))
	}
	if err := checkZip(name, content); err != nil {
		return File{}, err
	}
	hash := wire.Hash(content)
	l.mu.Lock()
	defer l.mu.Unlock()
	u := l.put(hash, name, content)
	size := 0
	for _, other := range l.newestFirst() {
		size += max(other.Bytes, leastSize)
		if size > l.capacity && other != u && !other.builtIn {
			delete(l.files, other.Hash)
		}
	}
	return u.File, nil
}

func (l *Library) put(hash, name string, content []byte) *upload {
	u := l.files[hash]
	if u == nil {
		u = &upload{File: File{Hash: hash, Name: cmp.Or(name, hash), Bytes: len(content)}, content: content}
		l.files[hash] = u
		memory.Keep(l.Budget(), u, int64(len(content)))
	}
	u.used = time.Now()
	return u
}

func (l *Library) newestFirst() []*upload {
	return slices.SortedFunc(maps.Values(l.files), func(a, b *upload) int { return b.used.Compare(a.used) })
}

// Find returns the file with this hash. It counts as a use.
func (l *Library) Find(hash string) (File, bool) {
	u, ok := l.use(hash)
	return u.File, ok
}

// Content returns the content of the file with this hash. It counts as a use.
func (l *Library) Content(hash string) ([]byte, bool) {
	u, ok := l.use(hash)
	return u.content, ok
}

// use marks an upload as recently used, and returns a copy of it.
func (l *Library) use(hash string) (upload, bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	u := l.files[hash]
	if u == nil {
		return upload{}, false
	}
	u.used = time.Now()
	return *u, true
}

// Networks lists the zip files, the last used first.
func (l *Library) Networks() []File {
	l.mu.Lock()
	defer l.mu.Unlock()
	networks := []File{}
	for _, u := range l.newestFirst() {
		if bytes.HasPrefix(u.content, []byte(zipSignature)) {
			networks = append(networks, u.File)
		}
	}
	return networks
}

// Expire drops the files that have not been used since then.
func (l *Library) Expire(since time.Time) {
	l.mu.Lock()
	defer l.mu.Unlock()
	maps.DeleteFunc(l.files, func(_ string, u *upload) bool { return !u.builtIn && u.used.Before(since) })
}

// Feed returns an upload as a timetable. The name is for messages.
func (l *Library) Feed(ctx context.Context, hash, name string) (*gtfs.Feed, error) {
	u, ok := l.use(hash)
	if !ok {
		return nil, notUploaded(name)
	}
	if u.feed == nil {
		var err error
		u.feed, err = l.parse(ctx, u, name)
		if err != nil {
			return nil, err
		}
	}
	renamed := *u.feed
	renamed.Name = name
	return &renamed, nil
}

func (l *Library) parse(ctx context.Context, u upload, name string) (*gtfs.Feed, error) {
	select {
	case l.parsing <- struct{}{}:
		defer func() { <-l.parsing }()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	if meanwhile, _ := l.use(u.Hash); meanwhile.feed != nil {
		return meanwhile.feed, nil
	}
	feed, err := l.ParseFeed(ctx, name, u.content)
	if err == nil {
		l.keepParsed(u.Hash, feed)
	}
	return feed, err
}

// ParseFeed reads a zipped feed once there is memory for it. The feed counts in the budget for as long as it is in use.
func (l *Library) ParseFeed(ctx context.Context, name string, content []byte) (*gtfs.Feed, error) {
	const smallShare = 50 // a feed of under a fiftieth of the memory fits beside the claims, and need not wait
	size, budget := footprint.Feed(len(content)), l.Budget()
	if budget != nil && size > budget.Limit()/smallShare {
		claim := budget.Queue(size, time.Now())
		defer claim.Release()
		if err := claim.Wait(ctx); errors.Is(err, memory.ErrTooLarge) {
			return nil, input.Errorf(name, 0, "takes about %s to read, for which the coordinator has too little memory; raise its --memory", memory.Text(size))
		} else if err != nil {
			return nil, err
		}
	}
	feed, err := gtfs.ReadZip(ctx, name, bytes.NewReader(content), int64(len(content)))
	if err == nil {
		memory.Keep(budget, feed, size)
	}
	return feed, err
}

func (l *Library) keepParsed(hash string, feed *gtfs.Feed) {
	l.mu.Lock()
	defer l.mu.Unlock()
	parsed := 1
	for _, u := range l.newestFirst() {
		if u.Hash == hash {
			u.feed = feed
		} else if u.feed != nil {
			parsed++
			if parsed > mostParsed {
				u.feed = nil
			}
		}
	}
}

func notUploaded(name string) error {
	return input.Errorf(name, 0, `is not an uploaded file; send it to /v1/files, and give its hash under "files"`)
}
