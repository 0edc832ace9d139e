package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"time"
)

// archive packs a platform's binary and the manual, in one folder named like the archive.
func archive(c *checkout, version string, p platform) (name string, content []byte, err error) {
	binary, err := c.compile(version, p)
	if err != nil {
		return "", nil, err
	}
	folder := fmt.Sprintf("archipel_%s_%s_%s", version, p.os, p.arch)
	files := append([]file{binary}, c.manual...)
	for i := range files {
		files[i].name = folder + "/" + files[i].name
	}
	write, extension := writeTar, ".tar.gz"
	if p.os == "windows" {
		write, extension = writeZip, ".zip"
	}
	var packed bytes.Buffer
	err = write(&packed, files, c.committed.UTC())
	return folder + extension, packed.Bytes(), err
}

func writeTar(w io.Writer, files []file, modified time.Time) error {
	compressed := gzip.NewWriter(w)
	t := tar.NewWriter(compressed)
	for _, f := range files {
		if err := t.WriteHeader(&tar.Header{Name: f.name, Mode: int64(f.mode), Size: int64(len(f.content)), ModTime: modified}); err != nil {
			return err
		}
		if _, err := t.Write(f.content); err != nil {
			return err
		}
	}
	return errors.Join(t.Close(), compressed.Close())
}

func writeZip(w io.Writer, files []file, modified time.Time) error {
	z := zip.NewWriter(w)
	for _, f := range files {
		entry, err := z.CreateHeader(&zip.FileHeader{Name: f.name, Method: zip.Deflate, Modified: modified})
		if err != nil {
			return err
		}
		if _, err := entry.Write(f.content); err != nil {
			return err
		}
	}
	return z.Close()
}
