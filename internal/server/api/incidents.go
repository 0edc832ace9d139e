package api

import (
	"context"
	"net/http"
	"strconv"

	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/server/incidents"
)

func cost(c call) error {
	opening, err := bodyOf[incidents.Opening](c)
	if err != nil {
		return err
	}
	cost, err := c.desk.Cost(c.ctx(), opening, c.language)
	return answer(c, cost, err)
}

func openIncident(c call) error {
	opening, err := bodyOf[incidents.Opening](c)
	if err != nil {
		return err
	}
	key := c.r.Header.Get("Idempotency-Key")
	if len(key) > longestName {
		return input.TooLarge("Idempotency-Key", longestName)
	}
	in, isNew, err := c.desk.Open(c.ctx(), key, opening)
	if err != nil {
		return err
	}
	view, _ := in.View(c.language)
	c.w.Header().Set("Location", "/v1/desk/incidents/"+view.ID)
	return sendJSON(c.w, createdOrOK(isNew), view)
}

func createdOrOK(isNew bool) int {
	if isNew {
		return http.StatusCreated
	}
	return http.StatusOK
}

func listIncidents(c call) error {
	query, summaries := c.r.URL.Query(), []incidents.Summary{}
	network, state := query.Get("network"), query.Get("state")
	if state != "" && state != "open" && state != "ended" {
		return input.Errorf("", 0, "state must be open or ended, not %.40q", state)
	}
	for _, in := range c.desk.List() {
		s := in.Summary(c.language)
		if (network == "" || s.Network == network) && (state == "" || (state == "open") == (s.Ended == nil)) {
			summaries = append(summaries, s)
		}
	}
	return sendJSON(c.w, http.StatusOK, map[string][]incidents.Summary{"incidents": summaries})
}

// withIncident gives a handler the incident that the path names.
func withIncident(h func(call, *incidents.Incident) error) func(call) error {
	return func(c call) error {
		in, err := c.desk.Find(c.r.PathValue("id"))
		if err != nil {
			return err
		}
		return h(c, in)
	}
}

// withOrder gives a handler the incident and the number of the order that the path names.
func withOrder(h func(call, *incidents.Incident, int) error) func(call) error {
	return withIncident(func(c call, in *incidents.Incident) error {
		number, err := strconv.Atoi(c.r.PathValue("number"))
		if err != nil {
			return statusErrorf(http.StatusNotFound, "%.40q is not the number of an order", c.r.PathValue("number"))
		}
		return h(c, in, number)
	})
}

func sendIncident(c call, in *incidents.Incident) error {
	view, _ := in.View(c.language)
	return sendJSON(c.w, http.StatusOK, view)
}

// changing returns a handler that gives its body to one of an incident's methods, and answers with the incident.
func changing[T any](change func(*incidents.Incident, context.Context, T) error) func(call) error {
	return withIncident(func(c call, in *incidents.Incident) error {
		return applyBody(c, in, func(body T) error { return change(in, c.ctx(), body) })
	})
}

// changingOrder is changing for a method that takes an order's number.
func changingOrder[T any](change func(*incidents.Incident, context.Context, int, T) error) func(call) error {
	return withOrder(func(c call, in *incidents.Incident, number int) error {
		return applyBody(c, in, func(body T) error { return change(in, c.ctx(), number, body) })
	})
}

func applyBody[T any](c call, in *incidents.Incident, change func(T) error) error {
	body, err := bodyOf[T](c)
	if err != nil {
		return err
	}
	if err := change(body); err != nil {
		return err
	}
	return sendIncident(c, in)
}

func deleteIncident(c call, in *incidents.Incident) error {
	if err := c.desk.Delete(c.ctx(), in); err != nil {
		return err
	}
	_ = c.desk.Saved.Flush(c.ctx()) // a failure shows in the desk's status
	return sendNothing(c.w)
}

func returns(c call, in *incidents.Incident) error {
	said, err := in.Returns(c.ctx(), c.language)
	return answer(c, map[string][]incidents.Said{"returns": said}, err)
}

func choices(c call, in *incidents.Incident, number int) error {
	open, err := in.Choices(c.ctx(), number)
	return answer(c, open, err)
}

func preview(c call, in *incidents.Incident, number int) error {
	edit, err := bodyOf[incidents.Edit](c)
	if err != nil {
		return err
	}
	p, err := in.Preview(c.ctx(), number, edit, c.r.URL.Query().Get("street") != "false", c.language)
	return answer(c, p, err)
}

func incidentFile(c call, in *incidents.Incident) (err error) {
	var content []byte
	name := c.r.PathValue("name")
	switch name {
	case "sheets.html":
		content, err = in.Sheets(c.ctx(), c.language)
	case "timeline.csv":
		content, err = in.TimelineCSV(c.language)
	case "scenario.zip":
		content, err = in.ScenarioZip(c.ctx())
	default:
		err = statusErrorf(http.StatusNotFound, "there is no file %.40q; an incident has sheets.html, timeline.csv and scenario.zip", name)
	}
	if err != nil {
		return err
	}
	return sendFile(c.w, name, content)
}
