//go:build linux

package test

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/archipel/archipel/internal/demo"
)

// timetable returns the demo city's feed as a zip file.
func timetable(t *testing.T) []byte {
	var zipped bytes.Buffer
	archive := zip.NewWriter(&zipped)
	for path, content := range demo.Files() {
		if name, ok := strings.CutPrefix(path, demo.Feed+"/"); ok {
			file, err := archive.Create(name)
			check(t, err)
			_, err = file.Write(content)
			check(t, err)
		}
	}
	check(t, archive.Close())
	return zipped.Bytes()
}

// putNetwork sets up the demo city under a name.
func (c client) putNetwork(t *testing.T, name string) {
	t.Helper()
	answer, ok := c.send(http.MethodPost, "/v1/files?name=gtfs.zip", "application/zip", timetable(t))
	var file struct{ Hash string }
	if !ok || json.Unmarshal([]byte(answer), &file) != nil {
		t.Fatalf("the upload gave %s", answer)
	}
	setup := fmt.Appendf(nil, `{"scenario": "feeds: [gtfs.zip]", "files": {"gtfs.zip": %q}}`, file.Hash)
	if answer, ok := c.send(http.MethodPut, "/v1/desk/networks/"+name, "application/json", setup); !ok {
		t.Fatalf("setting up %s gave %s", name, answer)
	}
}

// awaitNetworks waits until these networks and no others can be used, and reads a feed of each with no token.
func (c client) awaitNetworks(t *testing.T, names ...string) {
	t.Helper()
	type network struct {
		Name   string
		Usable bool
	}
	await(t, c, "/v1/desk/networks", fmt.Sprint("the networks are ", names), func(list struct{ Networks []network }) bool {
		return slices.EqualFunc(list.Networks, names, func(n network, name string) bool { return n.Name == name && n.Usable })
	})
	for _, name := range names {
		if answer, ok := (client{url: c.url}).get("/feeds/" + name + "/alerts.pb"); !ok {
			t.Errorf("a trip planner cannot read the alerts of %s: %s", name, answer)
		}
	}
}
