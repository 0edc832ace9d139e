package storage

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/gofrs/flock"

	"github.com/archipel/archipel/internal/output"
	"github.com/archipel/archipel/internal/read/input"
)

// Lock makes a data folder if need be, and keeps every other process out of it until
// unlock is called or this one ends.
func Lock(dir string) (unlock func() error, err error) {
	if err := os.MkdirAll(dir, 0o700); err != nil { // a network may hold an API key
		return nil, input.Errorf("", 0, "--data: %w", err)
	}
	lock := flock.New(filepath.Join(dir, "lock"))
	locked, err := lock.TryLock()
	if err != nil {
		return nil, input.Errorf("", 0, "--data: %w", err)
	}
	if !locked {
		return nil, input.Errorf(dir, 0, "is in use by another coordinator; stop that one, or give this one another --data folder")
	}
	return lock.Unlock, nil
}

// Folder is a Medium with a file for each record. A file is replaced whole or not at all.
type Folder string

// Digests implements Medium. They are empty.
func (f Folder) Digests(context.Context) (map[string]string, error) {
	keys := map[string]string{}
	err := fs.WalkDir(os.DirFS(string(f)), ".", func(key string, entry fs.DirEntry, err error) error {
		switch {
		case errors.Is(err, fs.ErrNotExist):
			return nil
		case err == nil && entry.Type().IsRegular() && !strings.HasPrefix(entry.Name(), "."): // a hidden one is half written
			keys[key] = ""
		}
		return err
	})
	return keys, err
}

// Read implements Medium.
func (f Folder) Read(_ context.Context, key string) ([]byte, error) { return os.ReadFile(f.path(key)) }

// Write implements Medium.
func (f Folder) Write(_ context.Context, key, _ string, content []byte) error {
	if err := output.Write(string(f), []output.File{{Name: key, Data: content}}); err != nil {
		return err
	}
	// The new name lasts through a power cut only once its folder is on the disk. Windows has no way to ask for that.
	if parent, err := os.Open(filepath.Dir(f.path(key))); err == nil {
		_ = parent.Sync()
		parent.Close()
	}
	return nil
}

// Remove implements Medium.
func (f Folder) Remove(_ context.Context, key string) error {
	if err := os.Remove(f.path(key)); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

func (f Folder) path(key string) string { return filepath.Join(string(f), filepath.FromSlash(key)) }
