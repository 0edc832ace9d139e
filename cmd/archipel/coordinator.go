package main

import (
	"time"

	"github.com/spf13/cobra"

	"github.com/archipel/archipel/config"
	"github.com/archipel/archipel/internal/cluster/gossip"
	"github.com/archipel/archipel/internal/cluster/node"
	"github.com/archipel/archipel/internal/server"
)

func newCoordinator() *cobra.Command {
	return newNode(config.ForCoordinator, gossip.Coordinator, coordinate, &cobra.Command{
		Use:   "coordinator",
		Short: "Serve the control room's desk, and answer jobs on time",
		Long: `Take jobs over HTTP and answer each by its time limit, whatever fails.

With --redis, every worker on the same Redis shares the search. Without it, the
coordinator searches alone. Of several coordinators on one Redis, one leads and
the others stand by to take over. The search flags are the defaults of its jobs.

Open its address in a browser for the desk, which has a demo city to try.
Networks, incidents and jobs are kept in Redis, or else in the folder --data.`,
		Example: "  archipel coordinator --data desk --network city.yaml\n  archipel coordinator --redis redis://127.0.0.1:6379",
	})
}

// timeToFetchFiles is how long a coordinator that is shutting down goes on serving,
// so that the clients of the jobs that it has just ended can ask for their files.
const timeToFetchFiles = time.Second

func coordinate(cmd *cobra.Command, n *node.Node, listener *node.Server) error {
	c, err := server.Start(n, listener)
	if err != nil {
		return err
	}
	return serveCoordinator(cmd, c, listener)
}

func serveCoordinator(cmd *cobra.Command, c *server.Coordinator, listener *node.Server) error {
	return listener.Serve(cmd.Context(), c, c.Ready, func() {
		if hadLiveJobs := c.Close(); hadLiveJobs {
			time.Sleep(timeToFetchFiles)
		}
	})
}
