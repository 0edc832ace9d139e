// Package server puts a coordinator together: its jobs, its desk, its API and its console.
// With Redis, several coordinators may run. One of them serves, and the others pass their requests on to it.
package server

import (
	"context"
	"errors"
	"net/http"
	"sync"

	"github.com/archipel/archipel/internal/cluster/election"
	"github.com/archipel/archipel/internal/cluster/gossip"
	"github.com/archipel/archipel/internal/cluster/node"
	"github.com/archipel/archipel/internal/guard"
	"github.com/archipel/archipel/internal/server/api"
	"github.com/archipel/archipel/internal/server/console"
	"github.com/archipel/archipel/internal/server/networks"
	"github.com/archipel/archipel/internal/server/storage"
	"github.com/archipel/archipel/internal/server/uploads"
)

// Coordinator serves the API and the console.
type Coordinator struct {
	http.Handler
	node       *node.Node
	configured []networks.Configured
	uploads    *uploads.Library

	election  *election.Election // nil with no Redis
	forwarder *forwarder         // likewise
	release   func()             // gives up the lease, or the data folder
	ending    sync.WaitGroup     // counts the terms that have been dropped, and are still stopping

	mu                    sync.Mutex
	term                  *term // nil on a standby
	isClosed, hasResigned bool
}

// Start takes up the jobs, networks and incidents of an earlier coordinator, or else stands by.
// The listener is that on which it will be served, and is needed only with Redis.
func Start(n *node.Node, listener *node.Server) (c *Coordinator, err error) {
	c = &Coordinator{node: n, release: func() {}}
	c.configured, err = networks.ReadConfigured(n.Config.Desk.Networks)
	if err != nil {
		return nil, err
	}
	c.uploads, err = uploads.New(n.Config.Jobs.MaxUploadsMiB << 20)
	if err != nil {
		return nil, err
	}
	c.Handler = api.Beside(http.HandlerFunc(c.serveAPI), console.Handler())
	if n.Store != nil {
		c.elect(listener.Serving())
		return c, nil
	}
	if data := n.Config.Desk.Data; data != "" {
		unlock, err := storage.Lock(data)
		if err != nil {
			return nil, err
		}
		c.release = func() { _ = unlock() } // the end of the process does as much
	}
	c.Serve(n)
	return c, nil
}

func (c *Coordinator) elect(serving gossip.Serving) {
	ctx, stop := context.WithCancel(context.Background())
	c.election = election.Start(ctx, c.node, serving, c)
	c.forwarder = newForwarder(func() *gossip.Member {
		if c.currentTerm() != nil {
			return nil
		}
		return c.election.Rival()
	})
	var electing sync.WaitGroup
	electing.Go(func() {
		guard.Repeat(ctx, func() { c.election.Run(ctx) }, func(err error) { c.node.LogPanic("keeping the lease", err) })
	})
	c.release = func() {
		stop()
		electing.Wait()
		c.election.Resign(context.Background())
		c.mu.Lock()
		defer c.mu.Unlock()
		c.hasResigned = true
	}
}

// Serve implements election.Roles.
func (c *Coordinator) Serve(n *node.Node) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if !c.isClosed {
		c.term = startTerm(n, c.configured, c.uploads)
	}
}

// StandBy implements election.Roles.
func (c *Coordinator) StandBy() {
	c.mu.Lock()
	defer c.mu.Unlock()
	dropped := c.term
	c.term = nil
	if dropped == nil {
		return
	}
	dropped.endRequests()
	if !c.isClosed { // otherwise Close is at it
		c.ending.Go(func() { _ = guard.Run(func() { dropped.close() }) })
	}
}

// currentTerm returns nil if requests are to be passed on. A coordinator that is about to exit does that once it has a successor.
func (c *Coordinator) currentTerm() *term {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.hasResigned && c.election.Rival() != nil {
		return nil
	}
	return c.term
}

func (c *Coordinator) serveAPI(w http.ResponseWriter, r *http.Request) {
	if c.election != nil {
		c.election.Confirm(r.Context())
	}
	if t := c.currentTerm(); t != nil {
		t.ServeHTTP(w, r)
	} else {
		c.forwarder.ServeHTTP(w, r)
	}
}

// Ready returns why requests should go to another coordinator. One that serves is ready even without Redis.
func (c *Coordinator) Ready() error {
	if c.currentTerm() == nil && c.election.Rival() == nil {
		return errors.New("standing by, and no leader is known; check that the coordinators can gossip")
	}
	return nil
}

// Close ends the live jobs early, saves all, and lets a standby take over. It reports whether there were live jobs.
func (c *Coordinator) Close() (hadLiveJobs bool) {
	c.mu.Lock()
	c.isClosed = true
	t := c.term
	c.mu.Unlock()
	if t != nil {
		hadLiveJobs = t.close()
	}
	c.release()
	c.ending.Wait()
	return hadLiveJobs
}
