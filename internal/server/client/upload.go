package client

import (
	"context"
	"fmt"
	"net/http"
	"net/url"
	"path/filepath"
	"time"

	"github.com/archipel/archipel/internal/cluster/wire"
	"github.com/archipel/archipel/internal/read/scenario"
	"github.com/archipel/archipel/internal/server/uploads"
)

// lookupTimeout is how long the coordinator may take to say whether it has a file.
const lookupTimeout = 5 * time.Second

// attachment is a file that a scenario names.
type attachment struct {
	scenario.File
	content []byte
	hash    string
}

// readAttachments reads, but does not parse, every file that a job's scenario names.
func readAttachments(ctx context.Context, j Job) ([]attachment, error) {
	files, err := scenario.NamedFiles(j.Name, j.Scenario)
	if err != nil {
		return nil, err
	}
	var all []attachment
	for _, file := range files {
		content, err := uploads.ReadLocal(ctx, filepath.Dir(j.Name), j.Files, file)
		if err != nil {
			// Parsing the scenario here gives a better message, with the line that names the file.
			if _, local := scenario.Parse(ctx, j.Name, j.Scenario, j.Files); local != nil {
				err = local
			}
			return nil, err
		}
		all = append(all, attachment{file, content, wire.Hash(content)})
	}
	return all, nil
}

// upload sends the files that the coordinator does not have, and counts them.
func (c *Client) upload(ctx context.Context, files []attachment) (sent int, err error) {
	for _, f := range files {
		lookup, cancel := context.WithTimeout(ctx, lookupTimeout)
		_, err := c.read(lookup, get("/files/"+f.hash))
		cancel()
		if hasStatus(err, http.StatusNotFound) {
			sent++
			name := url.QueryEscape(filepath.Base(f.String()))
			_, err = c.read(ctx, apiRequest{method: http.MethodPost, path: "/files?name=" + name, contentType: "application/octet-stream", body: f.content})
			if err != nil {
				err = fmt.Errorf("uploading %s: %w", f, err)
			}
		}
		if err != nil {
			return sent, err
		}
	}
	return sent, nil
}
