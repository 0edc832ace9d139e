package api

import (
	"net/http"
	"time"

	"github.com/archipel/archipel/internal/server/networks"
)

func listNetworks(c call) error {
	views := []networks.View{}
	for _, n := range c.desk.Networks.List() {
		views = append(views, n.View(time.Now()))
	}
	return sendJSON(c.w, http.StatusOK, map[string][]networks.View{"networks": views})
}

func getNetwork(c call) error {
	n, err := c.desk.Networks.Find(c.r.PathValue("name"))
	if err != nil {
		return err
	}
	return sendJSON(c.w, http.StatusOK, n.ViewWithSetup(time.Now()))
}

func putNetwork(c call) error {
	setup, err := bodyOf[networks.Setup](c)
	if err != nil {
		return err
	}
	n, isNew, err := c.desk.Networks.Put(c.ctx(), c.r.PathValue("name"), setup)
	if err != nil {
		return err
	}
	_ = c.desk.Saved.Flush(c.ctx()) // a failure shows in the desk's status
	return sendJSON(c.w, createdOrOK(isNew), n.ViewWithSetup(time.Now()))
}

func deleteNetwork(c call) error {
	if err := c.desk.DeleteNetwork(c.ctx(), c.r.PathValue("name")); err != nil {
		return err
	}
	_ = c.desk.Saved.Flush(c.ctx()) // a failure shows in the desk's status
	return sendNothing(c.w)
}

// withNetwork gives a handler the network that the path names, if that can be used.
func withNetwork(h func(call, *networks.Network) error) func(call) error {
	return func(c call) error {
		n, err := c.desk.Networks.Usable(c.r.PathValue("name"))
		if err != nil {
			return err
		}
		return h(c, n)
	}
}

func networkMap(c call, n *networks.Network) error {
	return send(c.w, http.StatusOK, "application/json", n.Map)
}

func live(c call, n *networks.Network) error {
	at, err := timeAsked(c, n)
	return answer(c, n.LiveView(at, c.language), err)
}

func vehicles(c call, n *networks.Network) error {
	at, err := timeAsked(c, n)
	if err != nil {
		return err
	}
	list, err := n.Vehicles(c.r.URL.Query().Get("route"), at)
	return answer(c, map[string][]networks.Vehicle{"vehicles": list}, err)
}

// timeAsked returns the time of a drill if the request gives one, and otherwise the present.
func timeAsked(c call, n *networks.Network) (time.Time, error) {
	if at := c.r.URL.Query().Get("at"); at != "" {
		return n.Version.ParseTime(at)
	}
	return time.Now(), nil
}
