package api

import (
	"fmt"
	"net/http"
	"slices"

	"github.com/archipel/archipel/internal/cluster/gossip"
	"github.com/archipel/archipel/internal/cluster/wire"
)

type cluster struct {
	Coordinator member   `json:"coordinator"`
	Standbys    []member `json:"standbys"`
	Workers     []member `json:"workers"`
	Redis       string   `json:"redis"`
	RedisFull   bool     `json:"redis_full"`
}

type member struct {
	Name    string         `json:"name"`
	Address string         `json:"address,omitempty"`
	Islands int            `json:"islands"`
	Format  wire.Version   `json:"format"`
	Formats []wire.Version `json:"formats"`
	Idle    string         `json:"idle,omitempty"`    // why it takes no part
	Limited string         `json:"limited,omitempty"` // why it takes part only in some jobs
}

func (a *api) cluster(w http.ResponseWriter, _ *http.Request) error {
	c := cluster{Coordinator: describeMember(a.node.Member), Standbys: []member{}, Workers: []member{}, Redis: "up", RedisFull: a.node.Store != nil && a.node.Store.IsFull()}
	for _, m := range a.node.Members() {
		if m.Role != gossip.Coordinator {
			c.Workers = append(c.Workers, describeMember(m))
		} else if m.Name != a.node.Name {
			c.Standbys = append(c.Standbys, describeMember(m))
		}
	}
	if a.node.Store == nil {
		c.Redis = "none"
	} else if a.node.Store.Err() != nil {
		c.Redis = "down"
	}
	return sendJSON(w, http.StatusOK, c)
}

func describeMember(m gossip.Member) member {
	shown := member{Name: m.Name, Address: m.Address, Islands: m.Islands, Format: m.Format, Formats: m.Formats}
	if len(m.Formats) == 0 {
		shown.Formats = []wire.Version{m.Format}
	}
	switch {
	case !slices.ContainsFunc(wire.Versions(), m.WorksWith):
		shown.Idle = fmt.Sprintf("it has wire format %q and the coordinator has %q", shown.Formats, wire.Versions())
	case !m.WorksWith(wire.OrderVersion):
		shown.Limited = fmt.Sprintf("it lacks wire format %q, so it works only on jobs with max_orders: unlimited", wire.OrderVersion)
	}
	return shown
}
