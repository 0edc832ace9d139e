package api

import (
	"net/http"
	"time"

	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/server/uploads"
)

// longestName is the most bytes in a name or a key that a client gives.
const longestName = 1024

func (a *api) upload(w http.ResponseWriter, r *http.Request) error {
	name := input.Printable(r.URL.Query().Get("name"))
	if len(name) > longestName {
		return input.TooLarge("name", longestName)
	}
	body := a.intake.admit(r.Body, func() { _ = http.NewResponseController(w).SetReadDeadline(time.Now()) })
	defer body.release()
	r.Body = body
	content, err := readBody(w, r, int64(a.node.Config.API.MaxUploadMiB)<<20)
	if err != nil {
		return err
	}
	file, err := a.uploads.Add(name, content)
	if err != nil {
		return err
	}
	w.Header().Set("Location", "/v1/files/"+file.Hash)
	return sendJSON(w, http.StatusCreated, file)
}

func (a *api) uploaded(w http.ResponseWriter, r *http.Request) error {
	file, err := a.findUpload(r)
	if err != nil {
		return err
	}
	return sendJSON(w, http.StatusOK, file)
}

func (a *api) findUpload(r *http.Request) (uploads.File, error) {
	file, ok := a.uploads.Find(r.PathValue("hash"))
	if !ok {
		return file, statusErrorf(http.StatusNotFound, "no uploaded file has the SHA-256 %.64q", r.PathValue("hash"))
	}
	return file, nil
}
