package api

import (
	"bytes"
	"encoding/json"
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/getkin/kin-openapi/openapi3filter"
	"github.com/getkin/kin-openapi/routers"
	"github.com/getkin/kin-openapi/routers/legacy"

	"github.com/archipel/archipel/config"
	"github.com/archipel/archipel/internal/cluster/gossip"
	"github.com/archipel/archipel/internal/cluster/node"
	"github.com/archipel/archipel/internal/server/incidents"
	"github.com/archipel/archipel/internal/server/jobs"
	"github.com/archipel/archipel/internal/server/networks"
	"github.com/archipel/archipel/internal/server/storage"
	"github.com/archipel/archipel/internal/server/uploads"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// loadDescription returns openapi.yaml, made strict: an answer may have no field that it lacks.
func loadDescription(t *testing.T) *openapi3.T {
	doc, err := openapi3.NewLoader().LoadFromData(description)
	must(t, err)
	must(t, doc.Validate(t.Context()))
	for _, schema := range doc.Components.Schemas {
		if more := &schema.Value.AdditionalProperties; more.Has == nil {
			more.Has = new(false)
		}
	}
	return doc
}

func TestDescriptionHasEveryRouteAndNoOther(t *testing.T) {
	var described []string
	for path, item := range loadDescription(t).Paths.Map() {
		for method := range item.Operations() {
			described = append(described, method+" "+path)
		}
	}
	slices.Sort(described)
	if served := slices.Sorted(maps.Keys(new(api).routes())); !slices.Equal(described, served) {
		t.Errorf("described: %q\nserved: %q", described, served)
	}
}

// server is a coordinator with no Redis, every exchange with which is held to the description.
type server struct {
	t      *testing.T
	url    string
	router routers.Router
	jobs   *jobs.Manager
}

func newServer(t *testing.T, change func(*config.Config)) *server {
	c := config.Default()
	// A job searches until the test stops it, unless its request says otherwise.
	c.Search.Islands, c.Search.TimeLimit, c.Search.Generations = 1, c.Jobs.MaxTimeLimit, 1e9
	change(&c)
	n, err := node.Start(c, gossip.Coordinator, io.Discard)
	must(t, err)
	library, err := uploads.New(1 << 24)
	must(t, err)
	manager := jobs.Start(n, library)
	saved, err := storage.Load(t.Context(), nil, n.Log)
	must(t, err)
	configured, err := networks.ReadConfigured(c.Desk.Networks)
	must(t, err)
	registry := networks.Open(t.Context(), c, configured, library, saved, n.Log)
	desk := incidents.Open(t.Context(), c, registry, manager, saved, n.Log)
	services := Services{Node: n, Uploads: library, Jobs: manager, Desk: func() (*incidents.Desk, error) { return desk, nil }}
	web := httptest.NewUnstartedServer(Beside(New(services), http.NotFoundHandler()))
	web.Config.ReadTimeout, web.Config.ReadHeaderTimeout, web.Config.IdleTimeout = c.API.ReadTimeout, time.Hour, time.Hour
	web.Start()
	t.Cleanup(func() {
		desk.Close()
		registry.Close()
		manager.Close()
		web.Close()
	})
	router, err := legacy.NewRouter(loadDescription(t))
	must(t, err)
	return &server{t, web.URL, router, manager}
}

// do sends a request such as "GET /v1/jobs", with headers such as "Host: x".
func (s *server) do(line, body string, headers ...string) (int, []byte) {
	s.t.Helper()
	method, path, _ := strings.Cut(line, " ")
	build := func() *http.Request {
		request, err := http.NewRequestWithContext(s.t.Context(), method, s.url+path, strings.NewReader(body))
		must(s.t, err)
		request.Header.Set("Content-Type", "application/octet-stream")
		if !strings.HasPrefix(path, "/v1/files") {
			request.Header.Set("Content-Type", "application/json")
		}
		for _, header := range headers {
			name, value, _ := strings.Cut(header, ": ")
			request.Header.Set(name, value)
			if name == "Host" {
				request.Host = value
			}
		}
		return request
	}
	response, err := http.DefaultClient.Do(build())
	must(s.t, err)
	defer response.Body.Close()
	answer, err := io.ReadAll(response.Body)
	must(s.t, err)
	if err := s.validate(build(), response, answer); err != nil {
		s.t.Errorf("%s departs from the description: %v", line, err)
	}
	return response.StatusCode, answer
}

func (s *server) validate(request *http.Request, response *http.Response, answer []byte) error {
	route, parameters, err := s.router.FindRoute(request)
	if err != nil {
		if response.StatusCode >= http.StatusBadRequest {
			return nil
		}
		return err
	}
	options := &openapi3filter.Options{IncludeResponseStatus: true, AuthenticationFunc: openapi3filter.NoopAuthenticationFunc}
	in := &openapi3filter.RequestValidationInput{Request: request, PathParams: parameters, Route: route, Options: options}
	if err := openapi3filter.ValidateRequest(s.t.Context(), in); err != nil && response.StatusCode < http.StatusBadRequest {
		return err
	}
	return openapi3filter.ValidateResponse(s.t.Context(), &openapi3filter.ResponseValidationInput{
		RequestValidationInput: in, Status: response.StatusCode, Header: response.Header, Body: io.NopCloser(bytes.NewReader(answer)), Options: options,
	})
}

// want returns the JSON answer to a request, which must have this status.
func want[T any](s *server, status int, line, body string, headers ...string) (answer T) {
	s.t.Helper()
	got, text := s.do(line, body, headers...)
	if err := json.Unmarshal(text, &answer); err != nil || got != status {
		s.t.Fatalf("%s: got %d %.300s, want %d", line, got, text, status)
	}
	return answer
}

// refuses checks the status of a request, and some words of its message.
func (s *server) refuses(status int, words, line, body string, headers ...string) {
	s.t.Helper()
	if got := want[struct{ Error string }](s, status, line, body, headers...); !strings.Contains(got.Error, words) {
		s.t.Errorf("%s: got %q, want %q", line, got.Error, words)
	}
}

// file returns the answer to a GET, which must succeed.
func (s *server) file(path string) []byte {
	s.t.Helper()
	status, content := s.do("GET "+path, "")
	if status != http.StatusOK {
		s.t.Fatalf("%s: got %d %.300s", path, status, content)
	}
	return content
}

func (s *server) deletes(path string) {
	s.t.Helper()
	if status, text := s.do("DELETE "+path, ""); status != http.StatusNoContent {
		s.t.Fatalf("deleting %s: got %d %s", path, status, text)
	}
}
