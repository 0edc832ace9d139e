// Package config holds every setting, with its default, its check and its
// description. A setting comes from a flag, then the environment, then the
// settings file, then its default.
package config

import (
	"slices"
	"time"
)

// Config is all the settings of one command.
type Config struct {
	Search    Search
	Migration Migration

	Out   string // the folder for the output files
	Quiet bool
	Watch Watch

	Node   Node
	API    API
	Redis  Redis
	Gossip Gossip
	Jobs   Jobs
	Desk   Desk
	Log    Log

	given []string // the keys that were not left to their defaults
}

// Watch is how a realtime source is followed.
type Watch struct {
	Interval time.Duration // between two polls
}

// Command is a set of commands. It decides which settings have a flag, and
// the few defaults that differ.
type Command uint8

// The commands that take settings.
const (
	ForSolve Command = 1 << iota
	ForDemo
	ForWatch
	ForCoordinator
	ForWorker

	planCommands   = ForSolve | ForDemo | ForWatch // they write a plan
	searchCommands = planCommands | ForCoordinator // they decide how a job is searched
	nodeCommands   = ForCoordinator | ForWorker    // they run as a node of a cluster
)

// commandDefaults holds, by key, the defaults in which a command differs from solve.
var commandDefaults = map[Command]map[string]string{
	ForDemo:   {keyTimeLimit: "5s"},
	ForWorker: {keyListen: "127.0.0.1:0"},
}

// Default returns the settings that solve has when none is given.
func Default() Config {
	var c Config
	for _, s := range c.settings() {
		s.reset()
	}
	return c
}

// settings lists every setting, each bound to its field of c.
func (c *Config) settings() []setting {
	return slices.Concat(
		c.Search.settings(),
		c.Migration.settings(),
		[]setting{
			text(&c.Out, "out", "archipel-out", "folder for the output files").flag("out", planCommands).placeholder("DIR"),
			boolean(&c.Quiet, "quiet", "show no progress").flag("quiet", planCommands),
			duration(&c.Watch.Interval, "watch.interval", 15*time.Second, "time between two polls of a realtime source").flag("interval", ForWatch|ForCoordinator),
		},
		c.Node.settings(),
		c.API.settings(),
		c.Redis.settings(),
		c.Gossip.settings(),
		c.Jobs.settings(),
		c.Desk.settings(),
		c.Log.settings(),
	)
}
