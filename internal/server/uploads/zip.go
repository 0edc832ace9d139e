package uploads

import (
	"archive/zip"
	"bytes"
	"cmp"
	"compress/flate"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path"
	"strings"

	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/read/scenario"
)

// zipSignature is how a zip file begins.
const zipSignature = "PK\x03\x04"

// checkZip refuses a file that begins as a zip does, but lacks the list of files with which a zip ends.
func checkZip(name string, content []byte) error {
	if !bytes.HasPrefix(content, []byte(zipSignature)) {
		return nil
	}
	if _, err := zip.NewReader(bytes.NewReader(content), int64(len(content))); err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return input.Errorf(cmp.Or(name, "the upload"), 0, "is a zip file that is cut short or damaged; download it again")
	}
	return nil
}

// mostLocalBytes is the most that ReadLocal reads of one file.
const mostLocalBytes = 1 << 30

// ReadLocal returns, as it would be uploaded, a file that a scenario in some folder names. A feed that is a folder is zipped.
func ReadLocal(ctx context.Context, dir string, files scenario.Files, file scenario.File) ([]byte, error) {
	path := (&scenario.Disk{Dir: dir}).Path(file.Name)
	if info, err := os.Stat(path); err == nil && info.IsDir() && file.Role == scenario.FeedFile {
		return Zip(os.DirFS(path))
	}
	source, err := files.Open(ctx, file)
	if err != nil {
		return nil, err
	}
	defer source.Close()
	return input.ReadAll(file.String(), source, mostLocalBytes)
}

// Zip packs the tables of an unzipped feed. It leaves out their dates, so that
// the same tables have the same hash.
func Zip(folder fs.FS) ([]byte, error) {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	archive.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) { return flate.NewWriter(w, flate.BestSpeed) })
	err := fs.WalkDir(folder, ".", func(name string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.EqualFold(path.Ext(name), ".txt") {
			return err
		}
		if info, err := fs.Stat(folder, name); err != nil || !info.Mode().IsRegular() {
			return nil
		}
		table, err := folder.Open(name)
		if err != nil {
			return err
		}
		defer table.Close()
		return pack(archive, name, table)
	})
	if err != nil {
		return nil, err
	}
	err = archive.Close()
	return packed.Bytes(), err
}

func pack(archive *zip.Writer, name string, table io.Reader) error {
	entry, err := archive.Create(name)
	if err == nil {
		_, err = io.Copy(entry, table)
	}
	return err
}
