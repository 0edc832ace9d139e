package main

import (
	"bytes"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/archipel/archipel/config"
	"github.com/archipel/archipel/internal/cluster/gossip"
	"github.com/archipel/archipel/internal/cluster/node"
	"github.com/archipel/archipel/internal/demo"
	"github.com/archipel/archipel/internal/output"
	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/server"
)

func newDemo() *cobra.Command {
	var serves bool
	cmd := &cobra.Command{
		Use:   "demo",
		Short: "Solve a metro breakdown in a built-in city",
		Long: `Write a built-in city to --out, as a GTFS feed, a demand file and a scenario,
and solve it. Files that you have edited there are kept, and used.

With --serve, open the control room's desk on that city instead. Its incidents
are kept in --out too.`,
		Example: "  archipel demo\n  archipel demo --serve",
		Args:    wantArgs(),
		RunE: func(cmd *cobra.Command, _ []string) error {
			if serves {
				return serveDemo(cmd)
			}
			p, err := newPlanner(cmd, config.ForDemo)
			if err != nil {
				return err
			}
			if err := writeCity(cmd, p.cfg.Out, demo.Files()); err != nil {
				return err
			}
			path := filepath.Join(p.cfg.Out, demo.Scenario)
			if err := p.solve(path); err != nil {
				return err
			}
			printLine(cmd.OutOrStdout(), "To try another incident, edit the scenario and run: archipel solve %s", path)
			return nil
		},
	}
	addPlannerFlags(cmd, config.ForDemo)
	cmd.Flags().BoolVar(&serves, "serve", false, "open the desk on the city, at --listen")
	return cmd
}

// serveDemo runs a coordinator that has the city as a network, and needs nothing else.
func serveDemo(cmd *cobra.Command) error {
	cfg, err := config.Load(cmd.Flags(), config.ForDemo)
	if err != nil {
		return err
	}
	if cmd.Flags().Changed(fromFlag) || cfg.API.URL != "" {
		return input.Errorf("", 0, "--serve goes with neither --from nor --coordinator")
	}
	if _, err := config.Load(cmd.Flags(), config.ForCoordinator); err != nil { // which refuses an open address with no token
		return err
	}
	cfg.Redis.URL, cfg.Desk.Data, cfg.Desk.Networks = "", filepath.Join(cfg.Out, "data"), []string{filepath.Join(cfg.Out, demo.NetworkName)}
	if cfg.Log.Level == config.Default().Log.Level {
		cfg.Log.Level = "warn" // so that the address is not lost among other lines
	}
	city := demo.Files()
	city[demo.NetworkName] = []byte(demo.Network)
	if err := writeCity(cmd, cfg.Out, city); err != nil {
		return err
	}
	return runNode(cmd, cfg, gossip.Coordinator, func(cmd *cobra.Command, n *node.Node, listener *node.Server) error {
		c, err := server.Start(n, listener)
		if err != nil {
			return err
		}
		printLine(cmd.OutOrStdout(), "Open %s in a browser, and start the drill. Ctrl-C stops the desk.", listener.URL)
		return serveCoordinator(cmd, c, listener)
	})
}

// writeCity writes those of the city's files that the folder lacks.
func writeCity(cmd *cobra.Command, folder string, city map[string][]byte) error {
	var missing []output.File
	for _, name := range slices.Sorted(maps.Keys(city)) {
		path := filepath.Join(folder, name)
		if there, err := os.ReadFile(path); os.IsNotExist(err) {
			missing = append(missing, output.File{Name: name, Data: city[name]})
		} else if err == nil && !bytes.Equal(there, city[name]) {
			warn(cmd, path+" is not the demo's own, and is used as it is; delete it to start afresh")
		}
	}
	return output.Write(folder, missing)
}
