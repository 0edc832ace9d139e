package api

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"path"
	"strconv"
	"time"

	"github.com/archipel/archipel/internal/guard"
	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/server/refusal"
)

// writeTimeout is how long a client may take to read what is written to it.
const writeTimeout = time.Minute

// statusError is an error that sets the HTTP status of the response.
type statusError struct {
	status int
	text   string
}

func statusErrorf(status int, format string, args ...any) error {
	return statusError{status, fmt.Sprintf(format, args...)}
}

func (f statusError) Error() string { return f.text }

// respond turns a handler's error, or its panic, into a response.
func (a *api) respond(h handler) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		err := callGuarded(h, w, r)
		if err == nil {
			return
		}
		code := statusOf(err)
		switch {
		case code == http.StatusTooManyRequests || code == http.StatusServiceUnavailable:
			w.Header().Set("Retry-After", strconv.Itoa(refusal.RetrySeconds(err)))
		case code == http.StatusInternalServerError && r.Context().Err() == nil:
			a.node.Log.Error("request failed", "route", r.Pattern, "error", err)
		}
		l, _ := languageOf(r)
		_ = sendJSON(w, code, map[string]string{"error": refusal.In(err, l)})
	}
}

// Unavailable answers a request that may succeed in a moment.
func Unavailable(w http.ResponseWriter, why string) {
	w.Header().Set("Retry-After", "1")
	_ = sendJSON(w, http.StatusServiceUnavailable, map[string]string{"error": why})
}

func callGuarded(h handler, w http.ResponseWriter, r *http.Request) (err error) {
	defer guard.Recover(&err)
	return h(w, r)
}

func statusOf(err error) int {
	if f, ok := errors.AsType[statusError](err); ok {
		return f.status
	}
	switch {
	case input.IsBad(err), errors.Is(err, refusal.ErrInvalid):
		return http.StatusBadRequest
	case errors.Is(err, refusal.ErrUnknown):
		return http.StatusNotFound
	case errors.Is(err, refusal.ErrConflict):
		return http.StatusConflict
	case errors.Is(err, refusal.ErrBusy):
		return http.StatusTooManyRequests
	case errors.Is(err, refusal.ErrUnavailable), errors.Is(err, context.Canceled): // the latter if the coordinator no longer leads
		return http.StatusServiceUnavailable
	}
	return http.StatusInternalServerError
}

func sendJSON[T any](w http.ResponseWriter, code int, value T) error {
	body, err := json.Marshal(value)
	if err != nil {
		return err
	}
	return send(w, code, "application/json", append(body, '\n'))
}

// send writes a whole response. A client that has gone away is not an error.
func send(w http.ResponseWriter, code int, contentType string, body []byte) error {
	_ = http.NewResponseController(w).SetWriteDeadline(time.Now().Add(writeTimeout))
	w.Header().Set("Content-Type", contentType)
	w.Header().Set("Content-Length", strconv.Itoa(len(body)))
	w.WriteHeader(code)
	_, _ = w.Write(body)
	return nil
}

func sendNothing(w http.ResponseWriter) error {
	w.WriteHeader(http.StatusNoContent)
	return nil
}

var contentTypes = map[string]string{
	".json": "application/json",
	".csv":  "text/csv; charset=utf-8",
	".html": "text/html; charset=utf-8",
	".pb":   "application/x-protobuf",
	".zip":  "application/zip",
}

// sendFile sends a file as the type that its name has.
func sendFile(w http.ResponseWriter, name string, content []byte) error {
	return send(w, http.StatusOK, cmp.Or(contentTypes[path.Ext(name)], "application/octet-stream"), content)
}
