package main

import (
	"github.com/spf13/cobra"

	"github.com/archipel/archipel/config"
	"github.com/archipel/archipel/internal/cluster/gossip"
	"github.com/archipel/archipel/internal/cluster/memory"
	"github.com/archipel/archipel/internal/cluster/node"
)

// service is what a node does until its command's context ends.
type service func(*cobra.Command, *node.Node, *node.Server) error

// newNode completes a command that runs as a node of a cluster, until a signal.
func newNode(command config.Command, role gossip.Role, serve service, cmd *cobra.Command) *cobra.Command {
	config.AddFlags(cmd.Flags(), command)
	cmd.Args = wantArgs()
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		cfg, err := config.Load(cmd.Flags(), command)
		if err != nil {
			return err
		}
		return runNode(cmd, cfg, role, serve)
	}
	return cmd
}

func runNode(cmd *cobra.Command, cfg config.Config, role gossip.Role, serve service) error {
	n, err := node.Start(cfg, role, cmd.ErrOrStderr())
	if err != nil {
		return err
	}
	defer n.Close()
	memory.LimitCollector(n.Memory.Limit())
	listener, err := n.Listen()
	if err != nil {
		return err
	}
	return serve(cmd, n, listener)
}
