package main

import (
	"archive/zip"
	"bytes"
	"io"
	"io/fs"
	"testing"
	"time"
)

var sample = []file{{"top/archipel.exe", 0o755, []byte("MZ")}, {"top/docs/deploy.md", 0o644, []byte("# Deploying")}}

func pack(t *testing.T, write func(io.Writer, []file, time.Time) error) []byte {
	t.Helper()
	var packed bytes.Buffer
	if err := write(&packed, sample, time.Date(2026, 3, 10, 7, 45, 0, 0, time.UTC)); err != nil {
		t.Fatal(err)
	}
	return packed.Bytes()
}

func TestZipReadsBack(t *testing.T) {
	packed := pack(t, writeZip)
	archive, err := zip.NewReader(bytes.NewReader(packed), int64(len(packed)))
	if err != nil {
		t.Fatal(err)
	}
	for _, f := range sample {
		if got, err := fs.ReadFile(archive, f.name); err != nil || !bytes.Equal(got, f.content) {
			t.Errorf("%s: got %q, %v", f.name, got, err)
		}
	}
}

func TestPlatforms(t *testing.T) {
	if got, err := parsePlatforms(everyPlatform); err != nil || len(got) != 6 || got[3] != (platform{"darwin", "arm64"}) {
		t.Errorf("got %v, %v", got, err)
	}
	for _, bad := range []string{"", "linux", "linux/amd64,", "../linux/amd64"} {
		if _, err := parsePlatforms(bad); err == nil {
			t.Errorf("%q was accepted", bad)
		}
	}
}
