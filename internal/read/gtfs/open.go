package gtfs

import (
	"archive/zip"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/archipel/archipel/internal/read/input"
)

// file is a table of a feed, not yet opened.
type file struct {
	path string // within the feed, with forward slashes
	size int64
	open func() (io.ReadCloser, error)
}

// Open reads the feed in a zip file or a folder.
func Open(ctx context.Context, name string) (*Feed, error) {
	f, err := os.Open(name)
	if err != nil {
		return nil, input.Unreadable(name, err)
	}
	defer f.Close()
	info, err := f.Stat()
	if err != nil {
		return nil, input.Unreadable(name, err)
	}
	if info.IsDir() {
		return ReadFS(ctx, name, os.DirFS(name))
	}
	return ReadZip(ctx, name, f, info.Size())
}

// OpenAll reads one or more feeds as one.
func OpenAll(ctx context.Context, names []string) (*Feed, error) {
	feeds := make([]*Feed, len(names))
	for i, name := range names {
		var err error
		feeds[i], err = Open(ctx, name)
		if err != nil {
			return nil, err
		}
	}
	return Merge(feeds[0], feeds[1:]...), nil
}

// ReadZip reads a zipped feed. The name is for messages.
func ReadZip(ctx context.Context, name string, r io.ReaderAt, size int64) (*Feed, error) {
	archive, err := zip.NewReader(r, size)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // nothing is unpacked to disk
		return nil, input.Errorf(name, 0, "is not a zip file, or is cut short; a feed is a GTFS zip or a folder of its tables")
	}
	if len(archive.File) > maxFiles {
		return nil, tooManyFiles(name)
	}
	var files []file
	for _, f := range archive.File {
		files = append(files, file{strings.ReplaceAll(f.Name, `\`, "/"), int64(min(f.UncompressedSize64, 1<<62)), f.Open})
	}
	return read(ctx, name, files)
}

// ReadFS reads an unzipped feed. The name is for messages.
func ReadFS(ctx context.Context, name string, folder fs.FS) (*Feed, error) {
	var files []file
	err := fs.WalkDir(folder, ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return input.Unreadable(name, err)
		}
		if len(files) > maxFiles {
			return tooManyFiles(name)
		}
		if info, err := fs.Stat(folder, path); err == nil && info.Mode().IsRegular() {
			files = append(files, file{path, info.Size(), func() (io.ReadCloser, error) { return folder.Open(path) }})
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return read(ctx, name, files)
}

func tooManyFiles(name string) error {
	return input.Errorf(name, 0, "holds more files than the limit of %d", maxFiles)
}

// findTables returns, by name in lower case, the files that lie beside the
// topmost stop_times.txt, and the folders of any deeper ones.
func findTables(name string, files []file) (tables map[string]file, deeper []string, err error) {
	var zips []string
	folders := map[string]map[string]file{}
	for _, f := range files {
		folder, base := path.Split(f.path)
		if strings.Contains(folder, "__MACOSX") {
			continue
		}
		if strings.EqualFold(path.Ext(base), ".zip") {
			zips = append(zips, fmt.Sprintf("%.100q", f.path))
		}
		if folders[folder] == nil {
			folders[folder] = map[string]file{}
		}
		folders[folder][strings.ToLower(base)] = f
	}
	maps.DeleteFunc(folders, func(_ string, tables map[string]file) bool { return tables["stop_times.txt"].open == nil })
	depth := func(folder string) int { return strings.Count(folder, "/") }
	found := slices.Sorted(maps.Keys(folders))
	slices.SortStableFunc(found, func(a, b string) int { return depth(a) - depth(b) })
	const zipsNamed = 8
	switch {
	case len(found) == 0 && len(zips) > 0:
		return nil, nil, input.Errorf(name, 0, "holds no tables, but %s; take each zip out, and name it as a feed",
			input.List(zips[:min(len(zips), zipsNamed)], "and"))
	case len(found) == 0:
		return nil, nil, input.Errorf(name, 0, "has no stop_times.txt, so it is not a GTFS feed")
	case len(found) > 1 && depth(found[0]) == depth(found[1]):
		return nil, nil, input.Errorf(name, 0, "holds several feeds, in %q and %q; name each by itself", found[0], found[1])
	}
	return folders[found[0]], found[1:], nil
}
