package roads

import (
	"bytes"
	"crypto/sha256"
	"encoding/gob"
	"encoding/hex"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"
)

// cacheVersion is part of every key. Raise it with any change to what is worked out from an extract.
const cacheVersion = 1

// How many results are kept, the least recently used being dropped first.
const keptInMemory, keptOnDisk = 4, 32

// Cache keeps what has been worked out from extracts, under a hash of all that it depends on. A fault
// of its own only costs time. It is safe for concurrent use, and its zero value keeps results in memory alone.
type Cache struct {
	Dir string // where results are also kept, unless it is empty

	mu     sync.Mutex
	recent []cached // the most recently used last
}

type cached struct {
	key  string
	data []byte
}

// keyOf hashes some values by their printed form, which for those used here has all that is in them.
func keyOf[T any](earlier string, values T) string {
	hash := sha256.New()
	fmt.Fprint(hash, cacheVersion, " ", earlier, " ", values)
	return hex.EncodeToString(hash.Sum(nil))
}

// remember returns the result under a key if the cache has a valid one, and otherwise works it out and keeps it.
func remember[T any](c *Cache, key string, isValid func(*T) bool, work func() (*T, error)) (*T, error) {
	if result := new(T); gob.NewDecoder(bytes.NewReader(c.get(key))).Decode(result) == nil && isValid(result) {
		return result, nil
	}
	result, err := work()
	var data bytes.Buffer
	if err == nil && gob.NewEncoder(&data).Encode(result) == nil {
		c.keepInMemory(key, data.Bytes())
		c.keepOnDisk(key, data.Bytes())
	}
	return result, err
}

func (c *Cache) path(key string) string { return filepath.Join(c.Dir, key+".roads") }

// get returns nil if there is nothing under a key. A file starts with a hash of the rest, to show that it is whole.
func (c *Cache) get(key string) (data []byte) {
	c.mu.Lock()
	if i := slices.IndexFunc(c.recent, func(e cached) bool { return e.key == key }); i >= 0 {
		data = c.recent[i].data
	}
	c.mu.Unlock()
	if data == nil && c.Dir != "" {
		file, _ := os.ReadFile(c.path(key))
		if len(file) < sha256.Size || [sha256.Size]byte(file) != sha256.Sum256(file[sha256.Size:]) {
			return nil
		}
		data = file[sha256.Size:]
		_ = os.Chtimes(c.path(key), time.Time{}, time.Now())
	}
	if data != nil {
		c.keepInMemory(key, data)
	}
	return data
}

func (c *Cache) keepInMemory(key string, data []byte) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.recent = append(slices.DeleteFunc(c.recent, func(e cached) bool { return e.key == key }), cached{key, data})
	c.recent = slices.Delete(c.recent, 0, max(0, len(c.recent)-keptInMemory))
}

func (c *Cache) keepOnDisk(key string, data []byte) {
	if c.Dir == "" || os.MkdirAll(c.Dir, 0o700) != nil {
		return
	}
	sum := sha256.Sum256(data)
	_ = os.WriteFile(c.path(key), slices.Concat(sum[:], data), 0o600)

	entries, _ := os.ReadDir(c.Dir)
	var files []os.FileInfo
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && filepath.Ext(entry.Name()) == ".roads" {
			files = append(files, info)
		}
	}
	slices.SortFunc(files, func(a, b os.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	for _, old := range files[min(len(files), keptOnDisk):] {
		_ = os.Remove(filepath.Join(c.Dir, old.Name()))
	}
}
