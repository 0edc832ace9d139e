package jobs

import (
	"bytes"
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"strings"
	"time"

	"github.com/archipel/archipel/internal/cluster/store"
	"github.com/archipel/archipel/internal/server/storage"
)

// archive is where jobs are saved for the next coordinator: in Redis, as store.Store
// describes these methods, or in a folder.
type archive interface {
	Save(ctx context.Context, j store.Job, left, ttl time.Duration) error
	SaveBest(ctx context.Context, id string, genes []byte, ttl time.Duration) error
	Saved(ctx context.Context, ttl time.Duration) (finishedByID map[string]bool, err error)
	Load(ctx context.Context, id string) (store.Job, error)
	Delete(ctx context.Context, id string) error
}

// folderArchive names a job's files by its id and these extensions. Nothing in it
// expires by itself: the janitor deletes what has been kept long enough.
type folderArchive struct{ storage.Folder }

const (
	runningFile  = ".running"  // a store.Job in gob
	bestFile     = ".best"     // the genes of a running job's best plan
	finishedFile = ".finished" // a store.Job in gob, which takes the place of the other two
)

// errDamaged means that a job's file cannot be decoded.
var errDamaged = errors.New("its file is damaged")

func (f folderArchive) Save(ctx context.Context, j store.Job, _, _ time.Duration) error {
	var content bytes.Buffer
	if err := gob.NewEncoder(&content).Encode(j); err != nil {
		return err
	}
	if !j.Finished {
		return f.Write(ctx, j.ID+runningFile, "", content.Bytes())
	}
	if err := f.Write(ctx, j.ID+finishedFile, "", content.Bytes()); err != nil {
		return err
	}
	return f.remove(ctx, j.ID, runningFile, bestFile)
}

func (f folderArchive) SaveBest(ctx context.Context, id string, genes []byte, _ time.Duration) error {
	return f.Write(ctx, id+bestFile, "", genes)
}

func (f folderArchive) Saved(ctx context.Context, _ time.Duration) (map[string]bool, error) {
	names, err := f.Digests(ctx)
	finished := map[string]bool{}
	for name := range names {
		if extension := path.Ext(name); extension == runningFile || extension == finishedFile {
			id := strings.TrimSuffix(name, extension)
			finished[id] = finished[id] || extension == finishedFile
		}
	}
	return finished, err
}

func (f folderArchive) Load(ctx context.Context, id string) (j store.Job, err error) {
	content, err := f.Read(ctx, id+finishedFile)
	if errors.Is(err, fs.ErrNotExist) {
		content, err = f.Read(ctx, id+runningFile)
	}
	if errors.Is(err, fs.ErrNotExist) {
		return j, store.ErrGone
	}
	if err == nil {
		err = gob.NewDecoder(bytes.NewReader(content)).Decode(&j)
	}
	if err != nil {
		return j, fmt.Errorf("%w: %w", errDamaged, err)
	}
	if best, _ := f.Read(ctx, id+bestFile); !j.Finished && len(best) > 0 {
		j.Best = best
	}
	return j, nil
}

func (f folderArchive) Delete(ctx context.Context, id string) error {
	return f.remove(ctx, id, bestFile, runningFile, finishedFile)
}

func (f folderArchive) remove(ctx context.Context, id string, extensions ...string) (err error) {
	for _, extension := range extensions {
		err = errors.Join(err, f.Remove(ctx, id+extension))
	}
	return err
}
