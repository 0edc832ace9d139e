package api

import (
	"context"
	"net/http"

	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/server/incidents"
	"github.com/archipel/archipel/internal/server/uploads"
)

// mostDeskBytes is the size of the largest request to the desk. It has room for a network's text.
const mostDeskBytes = 2 << 20

// call is a request to the desk.
type call struct {
	w        http.ResponseWriter
	r        *http.Request
	desk     *incidents.Desk
	language language.Language // empty for that of the network
}

func (c call) ctx() context.Context { return c.r.Context() }

func (a *api) deskRoutes() map[string]func(call) error {
	const (
		network  = "/v1/desk/networks/{name}"
		incident = "/v1/desk/incidents/{id}"
		order    = incident + "/orders/{number}"
	)
	return map[string]func(call) error{
		"GET /v1/desk":                 a.deskStatus,
		"PUT " + network:               putNetwork,
		"GET /v1/desk/networks":        listNetworks,
		"GET " + network:               getNetwork,
		"DELETE " + network:            deleteNetwork,
		"GET " + network + "/map":      withNetwork(networkMap),
		"GET " + network + "/live":     withNetwork(live),
		"GET " + network + "/vehicles": withNetwork(vehicles),

		"POST /v1/desk/cost":                cost,
		"POST /v1/desk/incidents":           openIncident,
		"GET /v1/desk/incidents":            listIncidents,
		"GET " + incident:                   withIncident(sendIncident),
		"PATCH " + incident:                 changing((*incidents.Incident).Amend),
		"DELETE " + incident:                withIncident(deleteIncident),
		"GET " + incident + "/events":       withIncident(incidentEvents),
		"POST " + incident + "/plans":       changing((*incidents.Incident).Plan),
		"GET " + incident + "/returns":      withIncident(returns),
		"POST " + incident + "/end":         changing((*incidents.Incident).End),
		"GET " + incident + "/files/{name}": withIncident(incidentFile),
		"PATCH " + order:                    changingOrder((*incidents.Incident).Edit),
		"POST " + order + "/state":          changingOrder((*incidents.Incident).Mark),
		"GET " + order + "/choices":         withOrder(choices),
		"POST " + order + "/preview":        withOrder(preview),

		"GET /feeds/{network}/{name}":       func(c call) error { return feed(c, false) },
		"GET /feeds/{network}/drill/{name}": func(c call) error { return feed(c, true) },
	}
}

func (a *api) withDesk(h func(call) error) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		l, err := languageOf(r)
		if err != nil {
			return err
		}
		desk, err := a.desk()
		if err != nil {
			return err
		}
		return h(call{w, r, desk, l})
	}
}

// bodyOf reads a call's JSON.
func bodyOf[T any](c call) (value T, err error) {
	body, err := readBody(c.w, c.r, mostDeskBytes)
	if err != nil {
		return value, err
	}
	return parseJSON[T](body, "what this route takes")
}

// answer sends a value, unless there is an error in its place.
func answer[T any](c call, value T, err error) error {
	if err != nil {
		return err
	}
	return sendJSON(c.w, http.StatusOK, value)
}

type deskStatus struct {
	Storage string          `json:"storage"`
	Unsaved string          `json:"unsaved,omitempty"`
	Example uploads.Example `json:"example"`
}

func (a *api) deskStatus(c call) error {
	s := deskStatus{Storage: "none", Example: a.uploads.DemoNetwork()}
	if a.node.Store != nil {
		s.Storage = "redis"
	} else if a.node.Config.Desk.Data != "" {
		s.Storage = "folder"
	}
	if err := c.desk.Saved.Err(); err != nil {
		s.Unsaved = err.Error()
	}
	return sendJSON(c.w, http.StatusOK, s)
}

// feed answers a trip planner, which has no token.
func feed(c call, ofDrill bool) error {
	name := c.r.PathValue("name")
	content, err := c.desk.Feed(c.r.PathValue("network"), name, ofDrill)
	if err != nil {
		return err
	}
	return sendFile(c.w, name, content)
}
