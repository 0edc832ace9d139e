//go:build unix

package main

import (
	"testing"

	"github.com/archipel/archipel/internal/clustertest"
	"github.com/archipel/archipel/internal/testenv"
)

func TestWatchPlansOnACoordinator(t *testing.T) {
	address := "127.0.0.1:" + clustertest.FreePort(t)
	coordinator := clustertest.Start(t, nil, testenv.Archipel(t), "coordinator", "--listen", address)
	coordinator.Await("listening")
	replayIncident(t, "--coordinator", "http://"+address)
	coordinator.Await("job done")
}
