// Package server puts a coordinator together: its jobs, its desk, its API and its console.
package server

import (
	"net/http"

	"github.com/archipel/archipel/internal/cluster/node"
	"github.com/archipel/archipel/internal/server/api"
	"github.com/archipel/archipel/internal/server/console"
	"github.com/archipel/archipel/internal/server/jobs"
	"github.com/archipel/archipel/internal/server/networks"
	"github.com/archipel/archipel/internal/server/storage"
	"github.com/archipel/archipel/internal/server/uploads"
)

// Coordinator serves the API and the console.
type Coordinator struct {
	http.Handler
	jobs   *jobs.Manager
	desk   *deskKeeper
	unlock func() error
}

// Start takes up the jobs, networks and incidents of an earlier coordinator. The desk opens in the background.
func Start(n *node.Node) (*Coordinator, error) {
	configured, err := networks.ReadConfigured(n.Config.Desk.Networks)
	if err != nil {
		return nil, err
	}
	library, err := uploads.New(n.Config.Jobs.MaxUploadsMiB << 20)
	if err != nil {
		return nil, err
	}
	c := &Coordinator{unlock: func() error { return nil }}
	if data := n.Config.Desk.Data; data != "" {
		c.unlock, err = storage.Lock(data)
		if err != nil {
			return nil, err
		}
	}
	c.jobs = jobs.Start(n, library)
	c.desk = keepDesk(n, configured, library, c.jobs)
	c.Handler = api.New(api.Services{Node: n, Uploads: library, Jobs: c.jobs, Desk: c.desk.get}, console.Handler())
	return c, nil
}

// Close ends the live jobs early, and saves all. It reports whether there were any.
func (c *Coordinator) Close() (hadLiveJobs bool) {
	c.desk.close()
	hadLiveJobs = c.jobs.Close()
	_ = c.unlock() // the end of the process does as much
	return hadLiveJobs
}
