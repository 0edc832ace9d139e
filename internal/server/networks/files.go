package networks

import (
	"maps"
	"slices"
	"strconv"
	"sync"

	"github.com/archipel/archipel/internal/server/refusal"
	"github.com/archipel/archipel/internal/server/storage"
)

// filePrefix starts the key of a file's record, and its hash follows.
const filePrefix = "files/"

// Files keeps files, by hash, for as long as some network or incident holds them.
type Files struct {
	saved *storage.Mirror
	room  int // in bytes

	mu      sync.Mutex
	holders map[string][]string // the hashes that each holds, by the key of its own record
	// deletes is set once every saved record has said what it holds, unless one cannot be read.
	deletes, keepsAll bool
}

func newFiles(saved *storage.Mirror, room int) *Files {
	return &Files{saved: saved, room: room, holders: map[string][]string{}}
}

// Content returns a file, if it is kept.
func (f *Files) Content(hash string) ([]byte, bool) { return f.saved.Get(filePrefix + hash) }

// Hold says which files a record needs from now on.
func (f *Files) Hold(holder string, hashes []string) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.hold(holder, hashes)
}

// Add keeps more files for a record, whatever room they take: no incident is refused for want of that.
func (f *Files) Add(holder string, contents map[string][]byte) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.put(contents)
	f.holders[holder] = slices.AppendSeq(f.holders[holder], maps.Keys(contents))
}

// Replace keeps some files for a record in place of those that it held, if there is room. In between, it calls save for the record itself.
func (f *Files) Replace(holder string, contents map[string][]byte, save func()) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	after := maps.Clone(contents)
	for other, hashes := range f.holders {
		for _, hash := range hashes {
			if content, found := f.Content(hash); found && other != holder {
				after[hash] = content
			}
		}
	}
	size := 0
	for _, content := range after {
		size += len(content)
	}
	if size > f.room {
		return refusal.Say(refusal.ErrConflict, "desk.refusal.no_room", "limit", strconv.Itoa(f.room>>20))
	}
	f.put(contents)
	save()
	f.hold(holder, slices.Collect(maps.Keys(contents)))
	return nil
}

func (f *Files) put(contents map[string][]byte) {
	for hash, content := range contents {
		if _, isKept := f.Content(hash); !isKept {
			f.saved.Put(filePrefix+hash, content)
		}
	}
}

func (f *Files) hold(holder string, hashes []string) {
	f.holders[holder] = hashes
	if len(hashes) == 0 {
		delete(f.holders, holder)
	}
	f.deleteUnheld()
}

// KeepAll is for when a record cannot be read. It may hold any file, so from then on none is deleted.
func (f *Files) KeepAll() {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.keepsAll = true
}

// AllAreHeld is called once every saved record has said what it holds. No file is deleted before that.
func (f *Files) AllAreHeld() {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.deletes = true
	f.deleteUnheld()
}

func (f *Files) deleteUnheld() {
	if !f.deletes || f.keepsAll {
		return
	}
	unheld := f.saved.Under(filePrefix)
	for _, hashes := range f.holders {
		for _, hash := range hashes {
			delete(unheld, hash)
		}
	}
	for hash := range unheld {
		f.saved.Delete(filePrefix + hash)
	}
}
