package api

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"os"
	"strings"

	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/read/input"
)

// readBody returns a body of up to limit bytes.
func readBody(w http.ResponseWriter, r *http.Request, limit int64) ([]byte, error) {
	tooLarge := statusError{http.StatusRequestEntityTooLarge, input.TooLarge("the request", limit).Error()}
	if r.ContentLength > limit {
		return nil, tooLarge
	}
	body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, limit))
	if _, over := errors.AsType[*http.MaxBytesError](err); over {
		return nil, tooLarge
	} else if errors.Is(err, os.ErrDeadlineExceeded) {
		return nil, statusErrorf(http.StatusRequestTimeout, "the request took too long to arrive")
	} else if err != nil {
		return nil, statusErrorf(http.StatusBadRequest, "the request was cut short")
	}
	return body, nil
}

// errNoObject is the fault of a body that is empty, or is JSON of another kind.
var errNoObject = input.Errorf("the request", 0, "must be a JSON object")

// parseJSON reads a body that is one JSON object, with no field that T lacks. What names T in a message.
func parseJSON[T any](body []byte, what string) (value T, err error) {
	decoder := json.NewDecoder(bytes.NewReader(body))
	decoder.DisallowUnknownFields()
	err = decoder.Decode(&value)
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok && wrong.Field != "" {
		field := strings.TrimPrefix(wrong.Field, "Act.") // which is embedded
		return value, input.Errorf("the request", 0, "a JSON %.40s cannot stand in %.100q; /v1/openapi.yaml gives the types", wrong.Value, field)
	} else if ok || errors.Is(err, io.EOF) {
		return value, errNoObject
	} else if err != nil {
		return value, input.Errorf("the request", 0, "is not %s in JSON: %.200s", what, strings.TrimPrefix(err.Error(), "json: "))
	}
	if _, err := decoder.Token(); !errors.Is(err, io.EOF) {
		return value, input.Errorf("the request", 0, "goes on after its JSON object")
	}
	return value, nil
}

// languageOf returns the language that a request asks for, which is empty if it asks for none.
func languageOf(r *http.Request) (language.Language, error) {
	tag := r.URL.Query().Get("language")
	if tag == "" {
		return "", nil
	}
	l, err := language.Parse(tag)
	if err != nil {
		return "", input.Errorf("", 0, "language: %w", err)
	}
	return l, nil
}
