package server

import (
	"context"
	"net/http"

	"github.com/archipel/archipel/internal/cluster/node"
	"github.com/archipel/archipel/internal/guard"
	"github.com/archipel/archipel/internal/server/api"
	"github.com/archipel/archipel/internal/server/jobs"
	"github.com/archipel/archipel/internal/server/networks"
	"github.com/archipel/archipel/internal/server/uploads"
)

// term is the jobs and the desk of a coordinator, from when it starts to serve until it stops or stands by.
type term struct {
	current     context.Context // ends when another coordinator takes over
	endRequests context.CancelFunc

	started chan struct{} // closed once the fields below are set
	jobs    *jobs.Manager
	desk    *deskKeeper
	api     http.Handler
}

// startTerm returns at once. Requests wait until the saved jobs have been read, or have failed to be.
func startTerm(n *node.Node, configured []networks.Configured, library *uploads.Library) *term {
	t := &term{started: make(chan struct{})}
	t.current, t.endRequests = context.WithCancel(context.Background())
	guard.Go(func() {
		defer close(t.started)
		t.jobs = jobs.Start(n, library)
		t.desk = keepDesk(n, configured, library, t.jobs)
		t.api = api.New(api.Services{Node: n, Uploads: library, Jobs: t.jobs, Desk: t.desk.get})
	}, func(err error) { n.LogPanic("starting to serve", err) })
	return t
}

// ServeHTTP ends a request early if the term does, so that a client which follows a job or an incident asks again.
func (t *term) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	ctx, cancel := context.WithCancel(r.Context())
	defer cancel()
	defer context.AfterFunc(t.current, cancel)()
	select {
	case <-t.started:
		t.api.ServeHTTP(w, r.WithContext(ctx))
	case <-ctx.Done():
		api.Unavailable(w, "another coordinator is taking over")
	}
}

func (t *term) close() (hadLiveJobs bool) {
	<-t.started
	t.desk.close()
	return t.jobs.Close()
}
