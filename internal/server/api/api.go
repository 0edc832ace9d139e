// Package api is the coordinator's HTTP interface, as openapi.yaml describes it.
package api

import (
	_ "embed"
	"net/http"
	"slices"
	"strings"

	"github.com/archipel/archipel/internal/cluster/node"
	"github.com/archipel/archipel/internal/server/incidents"
	"github.com/archipel/archipel/internal/server/jobs"
	"github.com/archipel/archipel/internal/server/uploads"
)

//go:embed openapi.yaml
var description []byte

// uploadsOfRoom is how many uploads of the largest size may be arriving at once.
const uploadsOfRoom = 4

// Services are what the API gives access to.
type Services struct {
	Node    *node.Node
	Uploads *uploads.Library
	Jobs    *jobs.Manager
	// Desk returns the desk, or why it is not open yet.
	Desk func() (*incidents.Desk, error)
}

type api struct {
	node    *node.Node
	jobs    *jobs.Manager
	uploads *uploads.Library
	desk    func() (*incidents.Desk, error)
	intake  *intake
}

// handler answers a request, or returns an error before it has written anything.
type handler func(http.ResponseWriter, *http.Request) error

func (a *api) routes() map[string]handler {
	routes := map[string]handler{
		"GET /v1/openapi.yaml":           describe,
		"GET /v1/cluster":                a.cluster,
		"POST /v1/files":                 a.upload,
		"GET /v1/files/{hash}":           a.uploaded,
		"GET /v1/networks":               a.networks,
		"GET /v1/networks/{hash}":        a.network,
		"POST /v1/jobs":                  a.submit,
		"GET /v1/jobs":                   a.list,
		"GET /v1/jobs/{id}":              a.withJob(status),
		"DELETE /v1/jobs/{id}":           a.withJob(a.deleteJob),
		"GET /v1/jobs/{id}/events":       a.withJob(events),
		"POST /v1/jobs/{id}/stop":        a.withJob(stop),
		"GET /v1/jobs/{id}/plan":         a.withJob(a.file),
		"GET /v1/jobs/{id}/files/{name}": a.withJob(a.file),
	}
	for pattern, h := range a.deskRoutes() {
		routes[pattern] = a.withDesk(h)
	}
	return routes
}

// Beside gives all that is under /v1 and /feeds to the API, and every other path to root.
func Beside(api, root http.Handler) http.Handler {
	mux := http.NewServeMux()
	for _, prefix := range []string{"/v1", "/v1/", feedsPrefix} {
		mux.Handle(prefix, api)
	}
	mux.Handle("/", root)
	return mux
}

// feedsPrefix starts the paths that need no token.
const feedsPrefix = "/feeds/"

// New returns the API.
func New(s Services) http.Handler {
	a := &api{node: s.Node, jobs: s.Jobs, uploads: s.Uploads, desk: s.Desk, intake: newIntake(uploadsOfRoom * int64(s.Node.Config.API.MaxUploadMiB) << 20)}
	routes, allowed := http.NewServeMux(), map[string][]string{}
	for pattern, h := range a.routes() {
		routes.Handle(pattern, a.respond(h))
		method, path, _ := strings.Cut(pattern, " ")
		allowed[path] = append(allowed[path], method)
	}
	for path, methods := range allowed {
		routes.Handle(path, a.respond(wrongMethod(slices.Sorted(slices.Values(methods)))))
	}
	routes.Handle("/", a.respond(func(_ http.ResponseWriter, r *http.Request) error {
		return statusErrorf(http.StatusNotFound, "there is no %.100s; /v1/openapi.yaml lists the paths", r.URL.Path)
	}))
	mux := http.NewServeMux()
	mux.Handle("/", a.respond(a.authorize(routes, needsToken)))
	mux.Handle(feedsPrefix, a.respond(a.authorize(routes, isPublic)))
	return mux
}

func wrongMethod(methods []string) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		w.Header()["Allow"] = methods
		return statusErrorf(http.StatusMethodNotAllowed, "%.100s takes %s", r.URL.Path, strings.Join(methods, " or "))
	}
}

func describe(w http.ResponseWriter, _ *http.Request) error {
	return send(w, http.StatusOK, "application/yaml", description)
}
